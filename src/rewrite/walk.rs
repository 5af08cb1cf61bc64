//! Applies a set of rules to a formula. Derived operators go through their definitions, so they need no rules.

use super::rules::{Applied, Rule, Rules, rule};
use crate::collections::{Map, Set};
use crate::logic::{Binary, Bounded, Connective, Direction, Id, Node, Ports, Sign, Store, Unary};

const BOOLEAN: Rule = rule("connective", "operands are rewritten; a negated one takes the other sign");
const COUNTED: Rule = rule("bounded", "only the steps of the component are counted");
const CHOICE: Rule = rule("if-then-else", "ite(φ, u, v) ↦ ite(φ⁺, u, ite((!φ)⁺, v, default))");

#[derive(Clone, Debug)]
pub struct Rewritten {
    pub formula: Id,
    /// Operands before the formulas that use them. The last step is the rule for the whole formula.
    pub steps: Vec<Step>,
}

/// One subformula or subterm, and what it became.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub original: Id,
    /// `None` for a term, and in the rewriting under fairness, where signs make no difference.
    pub sign: Option<Sign>,
    pub result: Id,
    pub rule: Rule,
    /// For a derived operator, the definition through which `rule` applies.
    pub definition: Option<&'static str>,
}

/// What becomes of `F<=n`, `G<=n`, `O<=n` and `H<=n`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bounds {
    /// As the paper has it, for a reader.
    Unfolded,
    /// For a search: one operator that counts the component's steps.
    Counted,
}

struct Walk<'a, R> {
    store: &'a mut Store,
    rules: &'a R,
    shortcuts: bool,
    bounds: Bounds,
    results: Map<(Id, Sign), Id>,
    tolerant: Set<Id>,
    /// The nodes that hold an input, a `next` or an `@F`.
    need_a_step: Set<Id>,
}

pub fn apply<R: Rules>(
    store: &mut Store,
    rules: &R,
    formula: Id,
    ports: &Ports,
    shortcuts: bool,
    bounds: Bounds,
) -> Rewritten {
    let readings = store.readings(formula);
    let (results, tolerant, need_a_step) = Default::default();
    let mut walk = Walk { store, rules, shortcuts, bounds, results, tolerant, need_a_step };
    let mut steps = Vec::new();
    for (original, sign) in readings {
        let node = walk.store[original];
        let key = walk.key(original, sign);
        if walk.results.contains_key(&key) {
            continue;
        }
        walk.classify(original, ports);
        let (result, applied) = if node.is_formula() {
            let (rule, result) = walk.formula(original, key.1);
            (result, Some(rule))
        } else {
            walk.term(node)
        };
        walk.results.insert(key, result);
        let sign = (R::IS_SIGNED && node.is_formula()).then_some(sign);
        steps.extend(applied.map(|rule| Step { original, sign, result, rule, definition: definition(node) }));
    }
    let inner = walk.get(formula, Sign::Weak);
    let tolerant = walk.may_shorten([formula]);
    let (rule, result) = rules.whole(store, tolerant, inner);
    steps.push(Step { original: formula, sign: R::IS_SIGNED.then_some(Sign::Weak), result, rule, definition: None });
    Rewritten { formula: result, steps }
}

fn definition(node: Node) -> Option<&'static str> {
    Some(match node {
        Node::Next { .. } => "u' is u @F true",
        Node::Connect(Connective::Iff, ..) => "a <-> b is (a -> b) & (b -> a)",
        Node::Connect(Connective::Xor, ..) => "a xor b is !(a <-> b)",
        Node::Unary(operator, _) => match operator {
            Unary::Next | Unary::Yesterday => return None,
            Unary::Eventually => "F a is true U a",
            Unary::Always => "G a is !(true U !a)",
            Unary::WeakYesterday => "Z a is !Y !a",
            Unary::Once => "O a is true S a",
            Unary::Historically => "H a is !(true S !a)",
        },
        Node::Binary(operator, ..) => match operator {
            Binary::Until | Binary::Since => return None,
            Binary::Release => "a R b is !(!a U !b)",
            Binary::WeakUntil => "a W b is !(!b U !(a | b))",
            Binary::Triggered => "a T b is !(!a S !b)",
        },
        Node::Bounded(Bounded { operator, .. }, _) => match operator {
            Unary::Next => "X^n a is X X … a",
            Unary::Yesterday => "Y^n a is Y Y … a",
            Unary::WeakYesterday => "Z^n a is !Y Y … !a",
            Unary::Eventually => "F<=n a is a | X (a | X …)",
            Unary::Always => "G<=n a is a & X (a & X …)",
            Unary::Once => "O<=n a is a | Y (a | Y …)",
            Unary::Historically => "H<=n a is a & Z (a & Z …)",
        },
        _ => return None,
    })
}

impl<R: Rules> Walk<'_, R> {
    fn key(&self, id: Id, sign: Sign) -> (Id, Sign) {
        (id, if R::IS_SIGNED && self.store[id].is_formula() { sign } else { Sign::Weak })
    }

    fn get(&self, id: Id, sign: Sign) -> Id {
        self.results[&self.key(id, sign)]
    }

    fn may_shorten(&self, operands: impl IntoIterator<Item = Id>) -> bool {
        self.shortcuts && operands.into_iter().all(|operand| self.tolerant.contains(&operand))
    }

    fn classify(&mut self, id: Id, ports: &Ports) {
        let node = self.store[id];
        let needs_a_step = match node {
            Node::Var(variable) => ports.inputs.contains(&variable),
            Node::Next { .. } | Node::At { direction: Direction::Future, .. } => true,
            _ => node.operands().any(|operand| self.need_a_step.contains(&operand)),
        };
        let operands_are = node.operands().all(|operand| self.tolerant.contains(&operand));
        let is_tolerant = match node {
            Node::Var(_) => !needs_a_step,
            Node::Atom(_) => !needs_a_step && operands_are,
            Node::Next { .. } => false,
            Node::At { direction, .. } => direction == Direction::Past,
            Node::Unary(operator, _) => match operator {
                Unary::Eventually | Unary::Always | Unary::Yesterday | Unary::WeakYesterday => true,
                Unary::Next | Unary::Once | Unary::Historically => false,
            },
            Node::Binary(operator, ..) => !operator.is_past(),
            Node::Bounded(bounded @ Bounded { steps: 1.., .. }, _) => match bounded.unfolding() {
                (Unary::Next, _) => false,
                (_, join) => join.is_none() || operands_are,
            },
            _ => operands_are,
        };
        self.need_a_step.extend(needs_a_step.then_some(id));
        self.tolerant.extend(is_tolerant.then_some(id));
    }

    fn formula(&mut self, id: Id, sign: Sign) -> Applied {
        let node = self.store[id];
        let tolerant = self.may_shorten(node.operands());
        match node {
            Node::Atom(term) => {
                let atom = self.store.add(Node::Atom(self.get(term, sign)));
                if self.need_a_step.contains(&id) {
                    self.rules.input_atom(self.store, sign, atom)
                } else {
                    self.rules.output_atom(self.store, tolerant, atom)
                }
            }
            Node::Not(a) => (BOOLEAN, self.store.not(self.get(a, sign.flip()))),
            Node::Connect(connective, a, b) => {
                let results = &self.results;
                let read = |side: usize, sign| results[&([a, b][side], if R::IS_SIGNED { sign } else { Sign::Weak })];
                (BOOLEAN, self.store.connect_signed(connective, sign, read))
            }
            Node::Unary(operator, a) => self.unary(operator, sign, tolerant, self.get(a, sign)),
            Node::Binary(operator, a, b) => self.binary(operator, sign, tolerant, self.get(a, sign), self.get(b, sign)),
            Node::Bounded(bounded, a) => {
                let (step, join) = bounded.unfolding();
                let a = self.get(a, sign);
                let is_counted = self.bounds == Bounds::Counted && bounded.is_counted();
                if let Some(counted) = is_counted.then(|| self.rules.counted(self.store, bounded, sign, a)).flatten() {
                    return (COUNTED, counted);
                }
                (0..bounded.steps).fold((BOOLEAN, a), |(first_rule, rest), index| {
                    let (rule, shifted) = self.unary(step, sign, tolerant && index == 0, rest);
                    let rule = if index == 0 { rule } else { first_rule };
                    (rule, join.map_or(shifted, |connective| self.store.junction(connective, a, shifted)))
                })
            }
            Node::Alias(_, body) => (rule("abbreviation", "end(c) is G !run(c)"), self.get(body, sign)),
            _ => unreachable!("terms have no sign"),
        }
    }

    fn unary(&mut self, operator: Unary, sign: Sign, tolerant: bool, a: Id) -> Applied {
        let always = self.store.constant(true);
        match operator {
            Unary::Next => self.rules.next(self.store, sign, tolerant, a),
            Unary::Yesterday => self.rules.yesterday(self.store, a),
            Unary::Eventually => self.rules.until(self.store, sign, tolerant, always, a),
            Unary::Once => self.rules.since(self.store, tolerant, always, a),
            Unary::Always => self.dual([a], |walk, [a]| walk.unary(Unary::Eventually, sign.flip(), tolerant, a)),
            Unary::WeakYesterday => self.dual([a], |walk, [a]| walk.unary(Unary::Yesterday, sign.flip(), tolerant, a)),
            Unary::Historically => self.dual([a], |walk, [a]| walk.unary(Unary::Once, sign.flip(), tolerant, a)),
        }
    }

    fn binary(&mut self, operator: Binary, sign: Sign, tolerant: bool, a: Id, b: Id) -> Applied {
        match operator {
            Binary::Until => self.rules.until(self.store, sign, tolerant, a, b),
            Binary::Since => self.rules.since(self.store, tolerant, a, b),
            Binary::Release => {
                self.dual([a, b], |walk, [a, b]| walk.binary(Binary::Until, sign.flip(), tolerant, a, b))
            }
            Binary::Triggered => {
                self.dual([a, b], |walk, [a, b]| walk.binary(Binary::Since, sign.flip(), tolerant, a, b))
            }
            Binary::WeakUntil => {
                let either = self.store.or(a, b);
                self.binary(Binary::Release, sign, tolerant, b, either)
            }
        }
    }

    /// `!operator(!a, !b)`, with the outer negation pushed in until it meets the inner ones.
    fn dual<const N: usize>(&mut self, operands: [Id; N], operator: impl Fn(&mut Self, [Id; N]) -> Applied) -> Applied {
        let negated = operands.map(|operand| self.store.add(Node::Not(operand)));
        let (rule, result) = operator(self, negated);
        (rule, negate(self.store, result))
    }

    fn term(&mut self, node: Node) -> (Id, Option<Rule>) {
        let tolerant = self.may_shorten(node.operands());
        let (term, rule) = match node.map(|operand| self.get(operand, Sign::Strong)) {
            Node::Next { term, default } => {
                let always = self.store.constant(true);
                let (rule, condition) = self.rules.at_next(self.store, tolerant, always);
                let at = Node::At { direction: Direction::Future, term, condition, default };
                (if condition == always { Node::Next { term, default } } else { at }, Some(rule))
            }
            Node::At { direction, term, condition, default } => {
                let (rule, condition) = match direction {
                    Direction::Future => self.rules.at_next(self.store, tolerant, condition),
                    Direction::Past => self.rules.at_last(self.store, condition),
                };
                (Node::At { direction, term, condition, default }, Some(rule))
            }
            Node::Ite { condition, then, mut otherwise, default } => {
                let written = node.operands().next().expect("an ite has a condition");
                let weakly = self.get(written, Sign::Weak);
                if let Some(default) = default.filter(|_| weakly != condition) {
                    let fails = self.store.not(weakly);
                    let neither = self.store.add(Node::Var(default));
                    otherwise = self.store.add(Node::Ite {
                        condition: fails,
                        then: otherwise,
                        otherwise: neither,
                        default: None,
                    });
                }
                (Node::Ite { condition, then, otherwise, default: None }, Some(CHOICE))
            }
            function => (function, None),
        };
        (self.store.add(term), rule)
    }
}

/// Recurses only through what one rule built: the rule's operands are negations, where it stops.
fn negate(store: &mut Store, id: Id) -> Id {
    let dual = match store[id] {
        Node::Connect(Connective::And, a, b) => Node::Connect(Connective::Or, a, b),
        Node::Connect(Connective::Or, a, b) => Node::Connect(Connective::And, a, b),
        Node::Binary(Binary::Until, a, b) => Node::Binary(Binary::Release, a, b),
        Node::Binary(Binary::Since, a, b) => Node::Binary(Binary::Triggered, a, b),
        Node::Unary(Unary::Eventually, a) => Node::Unary(Unary::Always, a),
        Node::Unary(Unary::Once, a) => Node::Unary(Unary::Historically, a),
        Node::Unary(Unary::Yesterday, a) if !matches!(store[a], Node::Alias(..) | Node::Atom(_)) => {
            Node::Unary(Unary::WeakYesterday, a)
        }
        _ => return store.not(id),
    };
    let node = dual.map(|operand| negate(store, operand));
    store.add(node)
}
