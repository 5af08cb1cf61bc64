//! An expression in postfix order while a parser builds it, held to the limit on nesting.

use super::ast::{Expression, Item};
use super::{Diagnostic, Span, limits};
use crate::logic::{Arithmetic, Connective};

/// How tightly an operator binds in our language, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Quantifier,
    Implication,
    Disjunction,
    Conjunction,
    Temporal,
    Prefix,
    Comparison,
    Sum,
    Product,
    Minus,
    Postfix,
    Operand,
}

impl Level {
    pub fn of_connective(connective: Connective) -> Self {
        match connective {
            Connective::And => Self::Conjunction,
            Connective::Or | Connective::Xor => Self::Disjunction,
            Connective::Implies | Connective::Iff => Self::Implication,
        }
    }

    pub fn of_arithmetic(operator: Arithmetic) -> Self {
        if matches!(operator, Arithmetic::Add | Arithmetic::Subtract) { Self::Sum } else { Self::Product }
    }

    /// How tightly the two operands of an infix operator of this level must bind, to need no brackets.
    pub fn of_operands(self) -> (Self, Self) {
        match self {
            Self::Implication => (Self::Disjunction, Self::Disjunction),
            Self::Disjunction => (self, Self::Conjunction),
            Self::Conjunction => (self, Self::Temporal),
            Self::Temporal => (Self::Prefix, Self::Prefix),
            Self::Comparison => (Self::Sum, Self::Sum),
            Self::Sum => (self, Self::Product),
            Self::Product => (self, Self::Minus),
            _ => (self, Self::Operand),
        }
    }

    pub fn of(item: &Item) -> Self {
        match *item {
            Item::Connect(connective) => Self::of_connective(connective),
            Item::Quantifier(_) => Self::Quantifier,
            Item::Conditional | Item::LeadsTo => Self::Implication,
            Item::Binary(_) | Item::BinaryInterval(_) | Item::StrongRelease => Self::Temporal,
            Item::Not | Item::Unary(_) | Item::Bounded(_) | Item::Interval(_) => Self::Prefix,
            Item::Compare(_) | Item::In(_) => Self::Comparison,
            Item::Arithmetic(operator) => Self::of_arithmetic(operator),
            Item::Minus => Self::Minus,
            Item::Next | Item::NextCall | Item::At(_) => Self::Postfix,
            _ => Self::Operand,
        }
    }
}

/// A whole subexpression that no operator has taken yet.
#[derive(Clone, Copy)]
pub struct Operand {
    pub span: Span,
    /// Of the outermost operator, unless brackets hide it.
    pub level: Level,
    /// The index of its first item.
    pub start: usize,
    depth: usize,
}

#[derive(Default)]
pub struct Postfix {
    pub items: Vec<(Item, Span)>,
    pub operands: Vec<Operand>,
}

impl Postfix {
    /// Applies an item to the last operands.
    pub fn push(&mut self, item: Item, own_span: Span) -> Result<(), Diagnostic> {
        let level = Level::of(&item);
        let is_flat = matches!(level, Level::Conjunction | Level::Disjunction | Level::Sum);
        let mut whole = Operand { span: own_span, level, start: self.items.len(), depth: 0 };
        for Operand { span, start, depth, level: inner } in self.operands.drain(self.operands.len() - item.arity()..) {
            whole.span = Span { start: whole.span.start.min(span.start), end: whole.span.end.max(span.end) };
            whole.start = whole.start.min(start);
            whole.depth = whole.depth.max(depth + usize::from(!is_flat || inner != level));
        }
        if whole.depth > limits::NESTING {
            return Err(limits::too_deep(own_span));
        }
        self.operands.push(whole);
        self.items.push((item, whole.span));
        Ok(())
    }

    /// Adds another copy of an operand that has this many items.
    pub fn repeat(&mut self, operand: Operand, length: usize) {
        self.operands.push(Operand { start: self.items.len(), ..operand });
        self.items.extend_from_within(operand.start..operand.start + length);
    }

    /// Puts the last operand in brackets, which cover this span.
    pub fn bracket(&mut self, span: Span) {
        let last = self.operands.last_mut().expect("brackets hold an operand");
        *last = Operand { span, level: Level::Operand, ..*last };
    }

    pub fn finish(self) -> Expression {
        Expression { items: self.items, span: self.operands[0].span }
    }
}
