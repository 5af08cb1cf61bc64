//! The type rules: one operator applied to the meanings of its operands.

use super::context::Typing;
use crate::logic::{Arithmetic, BlockId, Bounded, Function, Id, Node, Store, Type, Unary, Unbounded, Value, VarId};
use crate::model::meaning::{Meaning, Uses};
use crate::syntax::ast::Item;
use crate::syntax::printer::Printer;
use crate::syntax::{Code, Diagnostic, Fix, Span, limits, shortened};

/// Advice quotes an operand only so far as to say which it means.
const NODES_IN_ADVICE: usize = 12;

/// Roughly the gates that a term takes, in nodes.
pub fn encoding_cost(store: &Store, term: Id) -> usize {
    use Arithmetic::{Divide, Modulo, Multiply};
    match store[term] {
        Node::Int(_) | Node::Symbol { .. } => 0,
        Node::Apply(Function::Arithmetic(Multiply | Divide | Modulo), a, b) => 2 * bits(store, a) * bits(store, b),
        _ => bits(store, term) / 4,
    }
}

fn bits(store: &Store, term: Id) -> usize {
    let ty = store.type_of(term);
    let (low, high) = if ty.is_unbounded() { (0, 1) } else { store.bounds(ty) };
    (Value::BITS - low.abs().max(high.abs()).leading_zeros()) as usize
}

impl Typing<'_> {
    pub fn operator(&mut self, block: BlockId, item: &Item, given: &[Meaning], span: Span) -> Option<Meaning> {
        let uses = given.iter().fold(Uses::default(), |uses, operand| uses.or(operand.uses));
        let timed = Uses { time: uses.time.or(Some(span)), ..uses };
        let truths: Vec<Meaning>;
        let given = if matches!(item, Item::Not | Item::Connect(_)) {
            truths = given.iter().map(|&operand| self.as_truth(operand)).collect();
            &truths
        } else {
            given
        };
        if let (Item::Unary(Unary::Next), &[a]) = (item, given) {
            self.warn_of_next_comparison(a, span);
        }
        if let Some(error) = self.arithmetic_on_formulas(item, given, span) {
            self.problems.report(error);
            return None;
        }
        let (term, formula, uses) = match (item, given) {
            (&Item::Bool(value), _) => return Some(self.term(Node::Bool(value), uses, span)),
            (&Item::Number(value), _) => {
                let digit = self.file.in_language(Some(span), None).filter(|_| matches!(value, 0 | 1));
                return Some(Meaning { digit, ..self.number(value, span) });
            }
            (Item::Decimal(value), _) => return Some(self.decimal(value.clone(), span)),
            (Item::Minus, &[a]) => return self.minus(a, span),
            (&Item::Arithmetic(operator), &[a, b]) => return self.arithmetic(operator, a, b, span),
            (&Item::Compare(comparison), &[a, b]) => return self.comparison(comparison, a, b, span),
            (Item::Next, &[a]) => {
                let term = self.need_term(a).map(|term| self.standing_alone(term, span))?;
                let primed = |found: Option<Span>| found.map(|_| span);
                let uses = uses.or(Uses {
                    prime: Some(span),
                    primed_input: primed(uses.input),
                    double_prime: primed(uses.prime),
                    ..uses
                });
                return Some(
                    self.with_default(block, |default| Node::Next { term, default }, uses, span).calculated_from(&[a]),
                );
            }
            (&Item::At(direction), &[a, b]) => {
                let (term, condition) = self.need_term(a).zip(self.need_formula(b))?;
                let term = self.standing_alone(term, span);
                let at = |default| Node::At { direction, term, condition, default };
                return Some(self.with_default(block, at, timed, span).calculated_from(&[a]));
            }
            (Item::Ite, &[condition, a, b]) => {
                let (condition, (then, otherwise)) = self.need_formula(condition).zip(self.branches(a, b, span))?;
                let ite = |default| Node::Ite { condition, then, otherwise, default: Some(default) };
                self.warn_of_truncation(a, b);
                return Some(self.with_default(block, ite, uses, span).calculated_from(&[a, b]));
            }
            (Item::Not, &[a]) => (a.term.map(Node::Complement), Node::Not(self.need_formula(a)?), uses),
            (&Item::Connect(connective), &[a, b]) => {
                let (left, right) = self.need_formula(a).zip(self.need_formula(b))?;
                let term = a.term.zip(b.term).map(|(a, b)| Node::Apply(Function::Logic(connective), a, b));
                (term, Node::Connect(connective, left, right), uses)
            }
            (&Item::Unary(operator), &[a]) => (None, Node::Unary(operator, self.need_formula(a)?), timed),
            (&Item::Bounded(operator), &[bound, a]) => {
                let (bounded, a) = self.bound(operator, bound).zip(self.need_formula(a))?;
                (None, Node::Bounded(bounded, a), timed)
            }
            (&Item::Binary(operator), &[a, b]) => {
                let (a, b) = self.need_formula(a).zip(self.need_formula(b))?;
                (None, Node::Binary(operator, a, b), timed)
            }
            _ => unreachable!("the parser gives each operator its operands"),
        };
        let term = term.map(|term| self.store.add(term));
        Some(Meaning { term, formula: Some(self.store.add(formula)), uses, span, ..Meaning::default() })
    }

    pub fn term(&mut self, node: Node, uses: Uses, span: Span) -> Meaning {
        let is_new = self.store.find(node).is_none();
        let term = self.store.add(node);
        if is_new {
            self.problems.grow(encoding_cost(self.store, term), span);
        }
        let formula = (self.store.type_of(term) == Type::Bool).then(|| self.store.add(Node::Atom(term)));
        Meaning { term: Some(term), formula, uses, span, ..Meaning::default() }
    }

    fn with_default(&mut self, block: BlockId, node: impl Fn(VarId) -> Node, uses: Uses, span: Span) -> Meaning {
        let term = self.store.add_with_default(block, node);
        if self.terms.with_defaults.insert(term) {
            self.problems.grow(encoding_cost(self.store, term), span);
        }
        self.term(self.store[term], uses, span)
    }

    pub fn number(&mut self, value: i64, span: Span) -> Meaning {
        Meaning { constant: Some(value.into()), ..self.term(Node::Int(value), Uses::default(), span) }
    }

    pub fn describe(&self, term: Id) -> String {
        match self.store.type_of(term) {
            Type::Bool => "a Boolean".into(),
            Type::Range(..) => "a number".into(),
            Type::Unbounded(Unbounded::Int) => self.file.in_language("an int", "an integer").into(),
            Type::Unbounded(Unbounded::Real) => "a real".into(),
            ty => format!("a value of {}", Printer::new(self.store).type_text(ty)),
        }
    }

    /// A value, for advice.
    pub fn short_text(&self, meaning: Meaning) -> String {
        let printed =
            meaning.term.map(|term| Printer { max_nodes: NODES_IN_ADVICE, ..Printer::new(self.store) }.text(term));
        self.file.in_language(printed.unwrap_or_default(), shortened(&self.text[meaning.span.range()]))
    }

    /// Where a Boolean is needed, `1` is `true` and `0` is `false`.
    pub fn as_truth(&mut self, meaning: Meaning) -> Meaning {
        if meaning.digit != Some(meaning.span) {
            return meaning;
        }
        self.term(Node::Bool(meaning.constant == Some(1)), meaning.uses, meaning.span)
    }

    pub fn need_formula(&mut self, meaning: Meaning) -> Option<Id> {
        let meaning = self.as_truth(meaning);
        if let (None, Some(term)) = (meaning.formula, meaning.term) {
            let help = match self.store.type_of(term) {
                _ if self.is_negated_alone(meaning) => {
                    "`not` and `!` bind tighter than a comparison: bracket it, as in `not (x = y)`".into()
                }
                _ if meaning.constant.is_some() => "the Booleans are written `true` and `false`".into(),
                Type::Enum(_) if matches!(self.store[term], Node::Symbol { .. }) => {
                    format!("compare a variable with it, as in `x = {}`", self.short_text(meaning))
                }
                Type::Enum(of) => format!(
                    "compare it, as in `{} = {}`",
                    self.short_text(meaning),
                    self.store.symbol_name(self.store.members(of)[0])
                ),
                _ => format!("compare it, as in `{} != 0`", self.short_text(meaning)),
            };
            self.problems.error(
                Code::Type,
                meaning.span,
                format!("this is {}, where a Boolean is needed", self.describe(term)),
                help,
            );
        }
        meaning.formula
    }

    /// Whether this is the `x` of OCRA's `not x = y`.
    fn is_negated_alone(&self, meaning: Meaning) -> bool {
        let before = &self.text[..meaning.span.range().start];
        let after = &self.text[meaning.span.range().end..];
        let is_negated = before.trim_end().ends_with('!') || before.trim_end().ends_with("not");
        self.file.in_language(false, is_negated && after.trim_start().starts_with(['=', '!', '<', '>']))
    }

    pub fn need_term(&mut self, meaning: Meaning) -> Option<Id> {
        if meaning.term.is_none() {
            let next = self.file.in_language("x'", "next(x)");
            let help = format!("to compare formulas, use `<->`; for the next value of `x`, write `{next}`");
            self.problems.error(Code::Type, meaning.span, "this is a temporal formula, where a value is needed", help);
        }
        meaning.term
    }

    /// `beside` is the other operand, if that is a constant.
    pub fn need_number(&mut self, meaning: Meaning, beside: Option<Value>) -> Option<Id> {
        let term = self.need_term(meaning)?;
        if !self.store.type_of(term).is_number() {
            let message = format!("this is {}, where a number is needed", self.describe(term));
            let help = match self.store.type_of(term) {
                Type::Enum(_) => "the values of an enumeration have no order: compare them with `=` or `!=`".into(),
                _ => self.undeclared_help(meaning, beside).unwrap_or_else(|| {
                    let choice = self.file.in_language("ite(condition, 1, 0)", "(condition ? 1 : 0)");
                    format!("`{choice}` turns a condition into a number")
                }),
            };
            let fix = self.declaring_number(meaning, beside);
            self.problems.report(Diagnostic::error(Code::Type, meaning.span, message).with_help(help).with_fixes(fix));
            return None;
        }
        Some(term)
    }

    pub fn bound(&mut self, operator: Unary, bound: Meaning) -> Option<Bounded> {
        let is_power = Bounded { operator, steps: 0 }.unfolding().1.is_none();
        let (code, message, help) = match bound.constant {
            Some(steps @ 0..=limits::BOUND) if steps <= limits::POWER || !is_power => {
                self.problems.grow(steps as usize * limits::BOUND_STEP_COST, bound.span);
                return Some(Bounded { operator, steps: steps as u16 });
            }
            Some(..0) => (Code::OutOfRange, "a bound or power cannot be negative", "`Y`, `O` and `H` look back"),
            Some(_) if is_power => {
                (Code::Limit, "this is past the limit of 1,000 for a power", "count the steps in a variable instead")
            }
            Some(_) => {
                (Code::Limit, "this is past the limit of 10,000 for a bound", "count the steps in a variable instead")
            }
            None if bound.real.is_some() => (Code::Type, "a bound or power must be whole", "it counts steps"),
            None => (Code::Type, "a bound or power must be constant", "use a number, or a name declared with `const`"),
        };
        self.problems.error(code, bound.span, message, help);
        None
    }

    /// The values of an `ite`. It may choose between unrelated enumerations, and then has the values of both.
    fn branches(&mut self, a: Meaning, b: Meaning, span: Span) -> Option<(Id, Id)> {
        match a.term.zip(b.term).map(|(a, b)| (a, self.store.type_of(a), b, self.store.type_of(b))) {
            Some((a, Type::Enum(first), b, Type::Enum(second))) => {
                self.in_common((a, first), (b, second), span).or(Some((a, b)))
            }
            _ => self.alike(a, b, span),
        }
    }

    /// Two terms of one kind, to be compared or chosen between.
    pub fn alike(&mut self, a: Meaning, b: Meaning, span: Span) -> Option<(Id, Id)> {
        let (left, right) = self.need_term(a).zip(self.need_term(b))?;
        let help = match (self.store.type_of(left), self.store.type_of(right)) {
            (Type::Bool, Type::Bool) => return Some((left, right)),
            (first, second) if first.is_number() && second.is_number() => return Some((left, right)),
            (Type::Enum(first), Type::Enum(second)) => match self.in_common((left, first), (right, second), span) {
                Some(both) => return Some(both),
                None => "both sides need the same enumeration".into(),
            },
            (Type::Bool, _) if b.constant.is_some() => self.boolean_help(a, b),
            (_, Type::Bool) if a.constant.is_some() => self.boolean_help(b, a),
            _ => {
                let undeclared = self.undeclared_name(a).or_else(|| self.undeclared_name(b));
                undeclared
                    .map_or(
                        "both sides need the same type",
                        |_| "a name that is not declared is a Boolean: check its spelling, or declare it",
                    )
                    .into()
            }
        };
        let is_number = |term| matches!(self.store.type_of(term), Type::Range(..));
        let fixes = [(a, b, right), (b, a, left)].into_iter().filter(|&(.., term)| is_number(term));
        let fixes: Vec<Fix> =
            fixes.filter_map(|(name, other, _)| self.declaring_number(name, other.constant)).collect();
        let message = format!("one side is {} and the other {}", self.describe(left), self.describe(right));
        self.problems.report(Diagnostic::error(Code::Type, span, message).with_help(help).with_fixes(fixes));
        None
    }

    fn boolean_help(&self, boolean: Meaning, number: Meaning) -> String {
        let alone = format!("a Boolean stands alone: write `{0}` or `!{0}`", self.short_text(boolean));
        match self.undeclared_help(boolean, number.constant) {
            Some(undeclared) if matches!(number.constant, Some(0 | 1)) => format!("{undeclared}; {alone}"),
            undeclared => undeclared.unwrap_or(alone),
        }
    }
}
