//! An expression in postfix order while a parser builds it, held to the limit on nesting.

use super::table::{Level, Operator};
use crate::syntax::{Diagnostic, Span, limits};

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

pub struct Postfix<Item> {
    pub items: Vec<(Item, Span)>,
    pub operands: Vec<Operand>,
}

impl<Item: Operator> Postfix<Item> {
    /// Applies an item to the last operands.
    pub fn push(&mut self, item: Item, level: Level, own_span: Span) -> Result<(), Diagnostic> {
        let is_flat = matches!(level, Level::Conjunction | Level::Disjunction | Level::Sum | Level::Union);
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
}
