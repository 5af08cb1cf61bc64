//! Shorthand for building plain LTL. These fold constants, so they are not for formulas that are still to be read
//! weakly or strongly: use [`Store::add`] for those.

use super::{Alias, Binary, Comparison, Connective, Direction, Function, Id, Node, Store, Trace, Type, Unary, VarId};
use crate::number::Number;

impl Store {
    pub fn constant(&mut self, value: bool) -> Id {
        let term = self.add(Node::Bool(value));
        self.add(Node::Atom(term))
    }

    pub fn as_constant(&self, formula: Id) -> Option<bool> {
        let Node::Atom(term) = self[formula] else { return None };
        let Node::Bool(value) = self[term] else { return None };
        Some(value)
    }

    /// A Boolean variable as a formula.
    pub fn flag(&mut self, variable: VarId) -> Id {
        let term = self.add(Node::Var(variable));
        self.add(Node::Atom(term))
    }

    pub fn not(&mut self, a: Id) -> Id {
        match (self[a], self.as_constant(a)) {
            (Node::Not(inner), _) => inner,
            (_, Some(value)) => self.constant(!value),
            _ => self.add(Node::Not(a)),
        }
    }

    pub fn and(&mut self, a: Id, b: Id) -> Id {
        self.junction(Connective::And, a, b)
    }

    pub fn or(&mut self, a: Id, b: Id) -> Id {
        self.junction(Connective::Or, a, b)
    }

    /// `a & b` or `a | b`.
    pub fn junction(&mut self, connective: Connective, a: Id, b: Id) -> Id {
        let neutral = connective == Connective::And;
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(value), _) => [a, b][usize::from(value == neutral)],
            (_, Some(value)) => [b, a][usize::from(value == neutral)],
            _ => self.add(Node::Connect(connective, a, b)),
        }
    }

    /// `a & b & …` as if it were written so, or `None` of no formulas.
    pub fn conjunction(&mut self, formulas: impl IntoIterator<Item = Id>) -> Option<Id> {
        formulas.into_iter().reduce(|a, b| self.add(Node::Connect(Connective::And, a, b)))
    }

    pub fn implies(&mut self, a: Id, b: Id) -> Id {
        self.add(Node::Connect(Connective::Implies, a, b))
    }

    pub fn next(&mut self, a: Id) -> Id {
        self.add(Node::Unary(Unary::Next, a))
    }

    pub fn yesterday(&mut self, a: Id) -> Id {
        self.add(Node::Unary(Unary::Yesterday, a))
    }

    pub fn always(&mut self, a: Id) -> Id {
        self.add(Node::Unary(Unary::Always, a))
    }

    pub fn eventually(&mut self, a: Id) -> Id {
        self.add(Node::Unary(Unary::Eventually, a))
    }

    pub fn infinitely_often(&mut self, a: Id) -> Id {
        let eventually = self.eventually(a);
        self.always(eventually)
    }

    pub fn until(&mut self, a: Id, b: Id) -> Id {
        if self.as_constant(a) == Some(true) { self.eventually(b) } else { self.add(Node::Binary(Binary::Until, a, b)) }
    }

    pub fn release(&mut self, a: Id, b: Id) -> Id {
        if self.as_constant(a) == Some(false) { self.always(b) } else { self.add(Node::Binary(Binary::Release, a, b)) }
    }

    pub fn since(&mut self, a: Id, b: Id) -> Id {
        let is_once = self.as_constant(a) == Some(true);
        self.add(if is_once { Node::Unary(Unary::Once, b) } else { Node::Binary(Binary::Since, a, b) })
    }

    /// `end`: the component never runs again.
    pub fn end(&mut self, run: VarId) -> Id {
        let runs = self.flag(run);
        let idle = self.not(runs);
        let body = self.always(idle);
        self.add(Node::Alias(Alias::End(run), body))
    }

    /// `state`: this position is one of the component's own, because it runs or has just run for the last time.
    pub fn state(&mut self, run: VarId) -> Id {
        let runs = self.flag(run);
        let just_ran = self.add(Node::Unary(Unary::WeakYesterday, runs));
        let end = self.end(run);
        let last = self.and(just_ran, end);
        let body = self.or(runs, last);
        self.add(Node::Alias(Alias::State(run), body))
    }

    /// The operands of a chain of one connective, from left to right, each once.
    pub fn chain(&self, connective: Connective, root: Id) -> Vec<Id> {
        let mut operands = Vec::new();
        let mut pending = vec![root];
        let mut seen = crate::collections::Set::default();
        while let Some(id) = pending.pop() {
            match self[id] {
                _ if !seen.insert(id) => {}
                Node::Connect(found, a, b) if found == connective => pending.extend([b, a]),
                _ => operands.push(id),
            }
        }
        operands
    }

    /// A value of a type, as a term.
    pub fn value(&mut self, ty: Type, value: Number) -> Id {
        match (ty, value.to_i64()) {
            (_, None) => self.real(value),
            (Type::Bool, Some(value)) => self.add(Node::Bool(value != 0)),
            (Type::Enum(of), Some(code)) => self.add(Node::Symbol { code: code as u32, of }),
            // Under `/`, a real must stay a real.
            _ if ty.is_real() && self.has_arithmetic() => self.real(value),
            (_, Some(value)) => self.add(Node::Int(value)),
        }
    }

    pub fn equals(&mut self, variable: VarId, value: Number) -> Id {
        let terms = [self.add(Node::Var(variable)), self.value(self[variable].ty, value)];
        let equal = self.add(Node::Apply(Function::Compare(Comparison::Equal), terms[0], terms[1]));
        self.add(Node::Atom(equal))
    }

    /// The formula that gives some variables their values in one state of a trace.
    pub fn in_state(&mut self, trace: &Trace, state: usize, variables: &[VarId]) -> Id {
        let values = variables.iter().filter_map(|&variable| Some((variable, trace.number(variable, state)?)));
        let always = self.constant(true);
        values.fold(always, |all, (variable, value)| {
            let equal = self.equals(variable, value);
            self.and(all, equal)
        })
    }

    /// Whether a formula or a term reads a later step.
    pub fn looks_ahead(&self, root: Id) -> bool {
        self.reachable([root]).into_iter().any(|id| match self[id] {
            Node::Unary(operator, _) => !operator.is_past(),
            Node::Binary(operator, ..) => !operator.is_past(),
            Node::Bounded(bounded, _) | Node::Clocked(bounded, ..) => bounded.is_future(),
            node => matches!(node, Node::Next { .. } | Node::At { direction: Direction::Future, .. }),
        })
    }
}
