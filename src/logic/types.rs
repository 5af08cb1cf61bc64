//! Types, and the range of an arithmetic term.

use serde::{Deserialize, Serialize};

use super::{Arithmetic, EnumId};

/// Any value: 0 or 1 for a Boolean, the symbol's code for an enumeration.
pub type Value = i128;

/// Terms stay within this magnitude, so that the width of any range, and any sum of two, fits a [`Value`].
const MAX_MAGNITUDE: Value = 1 << 124;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    Bool,
    Range(Value, Value),
    Enum(EnumId),
    /// Data that is only copied, and compared for equality.
    Unbounded(Unbounded),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unbounded {
    Int,
    Real,
}

/// The range that stands in for [`Unbounded`] data.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Domain {
    pub range: (Value, Value),
    /// The ranges of the constants that the data meets, sorted. All other values are interchangeable.
    pub constants: Vec<(Value, Value)>,
}

impl Arithmetic {
    /// The exact result, or `None` on a division by zero or an overflow, both of which typing rules out.
    pub fn apply(self, a: Value, b: Value) -> Option<Value> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b),
            Self::Modulo => a.checked_rem(b),
        }
    }

    /// The range of the result, or `None` if it is too wide. A divisor's range must exclude 0.
    pub fn range(self, a: (Value, Value), b: (Value, Value)) -> Option<(Value, Value)> {
        if self == Self::Modulo {
            let largest = b.0.abs().max(b.1.abs()) - 1;
            return Some((if a.0 < 0 { -largest } else { 0 }, if a.1 > 0 { largest } else { 0 }));
        }
        let ends = [self.apply(a.0, b.0)?, self.apply(a.0, b.1)?, self.apply(a.1, b.0)?, self.apply(a.1, b.1)?];
        let low = ends.into_iter().min()?;
        let high = ends.into_iter().max()?;
        (-MAX_MAGNITUDE <= low && high <= MAX_MAGNITUDE).then_some((low, high))
    }
}
