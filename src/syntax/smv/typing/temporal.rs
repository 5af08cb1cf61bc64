//! LTL, and the part of CTL that is plainly LTL. A path quantifier is dropped only where that changes nothing.

use super::context::Typing;
use super::values::{Evaluated, Sort};
use crate::logic::{Binary, Bounded, Connective, Id, Node, Unary};
use crate::syntax::smv::program::Operation;
use crate::syntax::{Code, Span, limits};

/// What is known of a CTL formula: its LTL form, that of its negation, and whether it has no temporal operator.
#[derive(Clone, Copy)]
struct Forms {
    own: Option<Id>,
    negated: Option<Id>,
    is_state: bool,
}

impl Forms {
    fn not(self) -> Self {
        Self { own: self.negated, negated: self.own, ..self }
    }

    fn state(self) -> Option<Id> {
        self.own.filter(|_| self.is_state)
    }
}

impl Typing<'_> {
    pub fn need_ltl(&mut self, found: Evaluated) -> Option<Id> {
        match found.sort {
            Sort::Ltl(formula) => Some(formula),
            Sort::Ctl(_) => self.problems.error(
                Code::OtherLogic,
                found.span,
                "this is CTL, inside LTL",
                "leave out `A` and `E`, or write a `SPEC`",
            ),
            _ => self.need_boolean(found),
        }
    }

    /// The LTL form of a CTL formula, and that of its negation.
    pub fn need_ctl(&mut self, found: Evaluated) -> Option<[Option<Id>; 2]> {
        match found.sort {
            Sort::Ctl(forms) => Some(forms),
            Sort::Ltl(_) => self.problems.error(
                Code::OtherLogic,
                found.span,
                "this is LTL, inside CTL",
                "write `AG`, `EF` and so on, or an `LTLSPEC`",
            ),
            _ => self.need_boolean(found).map(|term| [Some(term), Some(self.not(term))]),
        }
    }

    /// What a path must satisfy to refute a formula, in the form that a person would write: `F p` for `G !p`.
    pub fn witnessed(&mut self, formula: Id) -> Id {
        let is_state = |this: &Self, id: Id| !this.store[id].is_formula();
        let node = match self.store[formula] {
            Node::Unary(Unary::Always, a) if is_state(self, a) => Node::Unary(Unary::Eventually, self.not(a)),
            Node::Unary(Unary::Eventually, a) if is_state(self, a) => Node::Unary(Unary::Always, self.not(a)),
            Node::Unary(Unary::Next, a) if is_state(self, a) => Node::Unary(Unary::Next, self.not(a)),
            Node::Binary(Binary::Release, a, b) => Node::Binary(Binary::Until, self.not(a), self.not(b)),
            _ => Node::Not(formula),
        };
        self.store.add(node)
    }

    fn forms(&mut self, found: Evaluated) -> Option<Forms> {
        let [own, negated] = self.need_ctl(found)?;
        Some(Forms { own, negated, is_state: matches!(found.sort, Sort::Scalar(_)) })
    }

    /// An operation that is temporal, or a connective with a temporal operand.
    pub fn temporal(&mut self, operation: &Operation, given: &[Evaluated], span: Span) -> Option<Sort> {
        let is_ctl = match operation {
            Operation::Not | Operation::Connect(_) => given.iter().any(|operand| matches!(operand.sort, Sort::Ctl(_))),
            _ => !matches!(
                operation,
                Operation::Unary(_) | Operation::Interval(..) | Operation::Binary(_) | Operation::BinaryInterval(..)
            ),
        };
        if is_ctl {
            let given: Option<Vec<Forms>> = given.iter().map(|&operand| self.forms(operand)).collect();
            let Forms { own, negated, .. } = self.ctl(operation, &given?);
            return Some(Sort::Ctl([own, negated]));
        }
        let given: Option<Vec<Id>> = given.iter().map(|&operand| self.need_ltl(operand)).collect();
        let node = match (operation, &given?[..]) {
            (Operation::Not, &[a]) => Node::Not(a),
            (&Operation::Connect(connective), &[a, b]) => Node::Connect(connective, a, b),
            (&Operation::Unary(operator), &[a]) => Node::Unary(operator, a),
            (&Operation::Binary(operator), &[a, b]) => Node::Binary(operator, a, b),
            (&Operation::Interval(steps, within), &[a]) => {
                let inner = self.bounded(within, a, span)?;
                return self.shifted(steps, within, inner, span).map(Sort::Ltl);
            }
            (&Operation::BinaryInterval(operator, steps, within), &[a, b]) => {
                let unbounded = self.store.add(Node::Binary(operator, a, b));
                let in_time = self.bounded(within, b, span)?;
                let both = self.store.add(Node::Connect(Connective::And, unbounded, in_time));
                let Some(before) = steps.checked_sub(1) else { return Some(Sort::Ltl(both)) };
                let operator = if within.is_future() { Unary::Always } else { Unary::Historically };
                let meanwhile = self.bounded(Bounded { operator, steps: before }, a, span)?;
                Node::Connect(Connective::And, meanwhile, self.shifted(steps, within, both, span)?)
            }
            _ => unreachable!("no other operation is LTL"),
        };
        Some(Sort::Ltl(self.store.add(node)))
    }

    fn bounded(&mut self, operator: Bounded, a: Id, span: Span) -> Option<Id> {
        self.problems.grow(usize::from(operator.steps) * limits::BOUND_STEP_COST, span)?;
        // A conversion writes each bound as a term.
        self.number(operator.steps.into());
        Some(self.store.add(Node::Bounded(operator, a)))
    }

    /// A formula so many steps away, in the direction of an operator.
    fn shifted(&mut self, steps: u16, direction: Bounded, a: Id, span: Span) -> Option<Id> {
        if steps == 0 { Some(a) } else { self.bounded(Bounded { operator: direction.unfolding().0, steps }, a, span) }
    }

    fn ctl(&mut self, operation: &Operation, given: &[Forms]) -> Forms {
        let only = |own: Option<Id>| Forms { own, negated: None, is_state: false };
        match (operation, given) {
            (Operation::Not, &[a]) => a.not(),
            (Operation::Connect(Connective::And), &[a, b]) => self.both(a, b),
            (Operation::Connect(Connective::Or), &[a, b]) => self.both(a.not(), b.not()).not(),
            (Operation::Connect(Connective::Implies), &[a, b]) => {
                let own = a.state().zip(b.own).map(|(a, b)| self.store.add(Node::Connect(Connective::Implies, a, b)));
                let general = self.both(a, b.not()).not();
                Forms { own: own.or(general.own), ..general }
            }
            (Operation::Connect(Connective::Xor), &[a, b]) => self.same(a, b.not()),
            (Operation::Connect(Connective::Iff), &[a, b]) => self.same(a, b),
            (&Operation::Quantified(true, operator), &[a]) => only(self.on_all_paths(operator, a)),
            (&Operation::Quantified(false, operator), &[a]) => {
                let dual = match operator {
                    Unary::Always => Unary::Eventually,
                    Unary::Eventually => Unary::Always,
                    next => next,
                };
                only(self.on_all_paths(dual, a.not())).not()
            }
            (&Operation::QuantifiedUntil(true), &[a, b]) => only(self.binary(Binary::Until, a, b)),
            (&Operation::QuantifiedUntil(false), &[a, b]) => only(self.binary(Binary::Release, a.not(), b.not())).not(),
            _ => only(None),
        }
    }

    /// `AX` and `AG` pass over what follows them, and `AF` does not: `AF AG p` is not `F G p`.
    fn on_all_paths(&mut self, operator: Unary, a: Forms) -> Option<Id> {
        let operand = if operator == Unary::Eventually { a.state() } else { a.own };
        Some(self.store.add(Node::Unary(operator, operand?)))
    }

    fn binary(&mut self, operator: Binary, a: Forms, b: Forms) -> Option<Id> {
        Some(self.store.add(Node::Binary(operator, a.state()?, b.state()?)))
    }

    /// "On all paths" passes over a disjunction only if one side is the same on all of them.
    fn both(&mut self, a: Forms, b: Forms) -> Forms {
        let mut join =
            |connective, a: Option<Id>, b: Option<Id>| Some(self.store.add(Node::Connect(connective, a?, b?)));
        Forms {
            own: join(Connective::And, a.own, b.own),
            negated: join(Connective::Or, a.negated.filter(|_| a.is_state || b.is_state), b.negated),
            is_state: false,
        }
    }

    fn same(&mut self, a: Forms, b: Forms) -> Forms {
        let forward = self.both(a, b.not()).not();
        let backward = self.both(b, a.not()).not();
        self.both(forward, backward)
    }
}
