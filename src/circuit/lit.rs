//! A literal: a node of a circuit, or its negation.

use std::ops::Not;

use serde::{Deserialize, Serialize};

/// Numbered as in AIGER.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Lit(pub u32);

impl Lit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(node: usize) -> Self {
        Self((node as u32) << 1)
    }

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The literal that says this one has the value.
    pub fn is(self, value: bool) -> Self {
        Self(self.0 ^ u32::from(!value))
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.is(false)
    }
}
