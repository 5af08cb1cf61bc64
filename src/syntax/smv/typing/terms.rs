//! Builds terms, with constants folded, so that what a constant condition rules out is never an error.

use super::context::Typing;
use crate::collections::{CompactSort, Map};
use crate::logic::{Arithmetic, Comparison, Connective, Function, Id, Node, Type, Value, VarId, apply, calculate};
use crate::syntax::{Code, Span, linearity};

/// A flat program has no defaults, so any variable will do.
const NO_DEFAULT: VarId = VarId::FIRST;
/// Twice this is still a constant.
const LARGEST_DIVISOR: Value = 1 << 61;

impl Typing<'_> {
    pub fn truth(&mut self, value: bool) -> Id {
        self.store.add(Node::Bool(value))
    }

    pub fn number(&mut self, value: Value) -> Id {
        self.store.add(Node::Int(value as i64))
    }

    pub fn symbol(&mut self, name: &str) -> Id {
        let of = self.store.enumeration([name]);
        self.store.add(Node::Symbol { code: self.store.members(of)[0], of })
    }

    pub fn constant(&self, term: Id) -> Option<Value> {
        match self.store[term] {
            Node::Bool(value) => Some(value.into()),
            Node::Int(value) => Some(value.into()),
            Node::Symbol { code, .. } => Some(code.into()),
            _ => None,
        }
    }

    pub fn bounds(&self, term: Id) -> (Value, Value) {
        self.store.bounds(self.store.type_of(term))
    }

    pub fn not(&mut self, a: Id) -> Id {
        match self.store[a] {
            Node::Bool(value) => self.truth(!value),
            Node::Complement(inner) => inner,
            _ => self.store.add(Node::Complement(a)),
        }
    }

    pub fn connect(&mut self, connective: Connective, a: Id, b: Id) -> Id {
        let function = Function::Logic(connective);
        let (other, outcomes) = match (self.constant(a), self.constant(b)) {
            (Some(a), _) => (b, [0, 1].map(|b| apply(function, a, b) == Some(1))),
            (_, Some(b)) => (a, [0, 1].map(|a| apply(function, a, b) == Some(1))),
            _ => return self.store.add(Node::Apply(function, a, b)),
        };
        match outcomes {
            [false, true] => other,
            [true, false] => self.not(other),
            [both, _] => self.truth(both),
        }
    }

    pub fn and(&mut self, a: Id, b: Id) -> Id {
        self.connect(Connective::And, a, b)
    }

    pub fn or(&mut self, a: Id, b: Id) -> Id {
        self.connect(Connective::Or, a, b)
    }

    pub fn any(&mut self, terms: impl IntoIterator<Item = Id>) -> Id {
        let none = self.truth(false);
        terms.into_iter().fold(none, |any, term| self.or(any, term))
    }

    pub fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match (self.store[condition], self.store[then], self.store[otherwise]) {
            (Node::Bool(holds), ..) => [otherwise, then][usize::from(holds)],
            _ if then == otherwise => then,
            (_, Node::Bool(true), _) => self.or(condition, otherwise),
            (_, _, Node::Bool(false)) => self.and(condition, then),
            (_, _, Node::Bool(true)) => self.connect(Connective::Implies, condition, then),
            _ => self.store.add(Node::Ite { condition, then, otherwise, default: None }),
        }
    }

    /// Of two terms of one kind.
    pub fn compare(&mut self, comparison: Comparison, a: Id, b: Id) -> Id {
        let function = Function::Compare(comparison);
        if let Some((a, b)) = self.store.literal(a).zip(self.store.literal(b)) {
            return self.truth(!calculate(function, true, &a, &b).is_zero());
        }
        if let (Type::Enum(first), Type::Enum(second)) = (self.store.type_of(a), self.store.type_of(b)) {
            let mut both = [first, second].map(|of| self.store.members(of));
            both.compact_sort_by_key(|members| members.len());
            if !both[0].iter().any(|code| both[1].binary_search(code).is_ok()) {
                return self.truth(comparison == Comparison::Unequal);
            }
        }
        self.store.add(Node::Apply(function, a, b))
    }

    pub fn compare_with(&mut self, comparison: Comparison, a: Id, b: Value) -> Id {
        let b = self.number(b);
        self.compare(comparison, a, b)
    }

    /// A divisor's range must leave 0 out.
    pub fn calculate(&mut self, operator: Arithmetic, a: Id, b: Id, span: Span) -> Option<Id> {
        if self.store.type_of(a).is_unbounded() || self.store.type_of(b).is_unbounded() {
            return self.calculate_unbounded(operator, a, b, span);
        }
        let Some(range) = operator.range(self.bounds(a), self.bounds(b)) else {
            return self.problems.error(
                Code::Limit,
                span,
                "this can reach past the limit of 2^124 for a product or sum",
                "use narrower ranges",
            );
        };
        let value = self.constant(a).zip(self.constant(b)).and_then(|(a, b)| operator.apply(a, b));
        Some(match value.or((range.0 == range.1).then_some(range.0)).filter(|&value| i64::try_from(value).is_ok()) {
            Some(value) => self.number(value),
            None => self.store.add(Node::Apply(Function::Arithmetic(operator), a, b)),
        })
    }

    fn calculate_unbounded(&mut self, operator: Arithmetic, a: Id, b: Id, span: Span) -> Option<Id> {
        let [left, right] = [a, b].map(|term| self.store.literal(term));
        let is_real = self.store.type_of(a).widened(self.store.type_of(b)).is_real();
        let constant = match linearity::check(operator, is_real, [left.as_ref(), right.as_ref()], span) {
            Ok(constant) => constant,
            Err(error) => {
                self.problems.report(error);
                return None;
            }
        };
        Some(match constant {
            Some(value) => self.store.real(value),
            None => self.store.add(Node::Apply(Function::Arithmetic(operator), a, b)),
        })
    }

    pub fn negative(&mut self, a: Id) -> Id {
        match self.store[a] {
            Node::Int(value) if value != i64::MIN => self.number((-value).into()),
            Node::Real(real) => self.store.real(-&self.store[real]),
            _ => self.store.add(Node::Minus(a)),
        }
    }

    pub fn magnitude(&mut self, a: Id) -> Id {
        let is_negative = self.compare_with(Comparison::Less, a, 0);
        let negated = self.negative(a);
        if self.bounds(a).0 >= 0 { a } else { self.choose(is_negative, negated, a) }
    }

    /// A quotient or remainder, with any value where the divisor is 0.
    pub fn divide(&mut self, operator: Arithmetic, a: Id, b: Id, span: Span) -> Option<Id> {
        let (low, high) = self.bounds(b);
        if !(low..=high).contains(&0) || [a, b].iter().any(|&term| self.store.type_of(term).is_unbounded()) {
            return self.calculate(operator, a, b, span);
        }
        let most = high.max(-low).max(1);
        if most > LARGEST_DIVISOR {
            return self.problems.error(
                Code::Limit,
                span,
                "this divisor can be 0, and is past the limit of 2^61",
                "use narrower ranges",
            );
        }
        // `(|b| + 2 most - 1) mod most + 1` is `|b|` wherever that is not 0, and its range starts at 1.
        let mut divisor = self.magnitude(b);
        for (step, by) in [(Arithmetic::Add, 2 * most - 1), (Arithmetic::Modulo, most), (Arithmetic::Add, 1)] {
            let by = self.number(by);
            divisor = self.calculate(step, divisor, by, span)?;
        }
        let result = self.calculate(operator, a, divisor, span)?;
        if operator == Arithmetic::Modulo || low >= 0 {
            return Some(result);
        }
        let is_negative = self.compare_with(Comparison::Less, b, 0);
        let negated = self.negative(result);
        Some(self.choose(is_negative, negated, result))
    }

    /// The same term in the next state. It reads no input and no next value.
    pub fn prime(&mut self, term: Id, span: Span) -> Option<Id> {
        let mut pending = vec![term];
        while let Some(&id) = pending.last() {
            let node = self.store[id];
            let known = pending.len();
            pending.extend(node.operands().filter(|operand| !self.values.primed.contains_key(operand)));
            if pending.len() == known {
                self.problems.grow(1, span)?;
                let primed = match node {
                    Node::Var(_) => Node::Next { term: id, default: NO_DEFAULT },
                    _ => node.map(|operand| self.values.primed[&operand]),
                };
                self.values.primed.insert(id, self.store.add(primed));
                pending.pop();
            }
        }
        Some(self.values.primed[&term])
    }

    /// Applies `leaf` to the values that a term chooses among, and makes the same choice among the results.
    pub fn map_choices(&mut self, term: Id, leaf: impl Fn(&mut Self, Id) -> Option<Id>, span: Span) -> Option<Id> {
        let mut results = Map::default();
        let mut pending = vec![term];
        while let Some(&id) = pending.last() {
            self.problems.grow(1, span)?;
            let result = match self.store[id] {
                _ if results.contains_key(&id) => results[&id],
                Node::Ite { condition, then, otherwise, .. } => match results.get(&then).zip(results.get(&otherwise)) {
                    Some((&then, &otherwise)) => self.choose(condition, then, otherwise),
                    None => {
                        pending.extend([then, otherwise]);
                        continue;
                    }
                },
                _ => leaf(self, id)?,
            };
            results.insert(id, result);
            pending.pop();
        }
        Some(results[&term])
    }
}
