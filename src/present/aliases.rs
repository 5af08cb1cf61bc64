//! Which short names a rewritten formula shows, so that a legend explains no other.

use crate::collections::Set;
use crate::logic::{Alias, Id, Node, Store};

#[derive(Clone, Copy, Default)]
pub struct Aliases {
    pub end: bool,
    pub state: bool,
}

impl Aliases {
    pub fn of(store: &Store, formula: Id) -> Self {
        let mut aliases = Self::default();
        let mut seen = Set::default();
        let mut pending = vec![formula];
        while let Some(id) = pending.pop() {
            match store[id] {
                Node::Alias(Alias::End(_), _) => aliases.end = true,
                Node::Alias(Alias::State(_), _) => aliases.state = true,
                node => pending.extend(node.operands().filter(|&operand| seen.insert(operand))),
            }
        }
        aliases
    }

    pub fn or(self, other: Self) -> Self {
        Self { end: self.end || other.end, state: self.state || other.state }
    }
}
