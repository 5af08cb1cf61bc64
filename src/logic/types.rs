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
    /// The exact result, or `None` on an overflow, which typing rules out. A divisor is 0 only where a guard makes the
    /// result irrelevant, and then counts as 1.
    pub fn apply(self, a: Value, b: Value) -> Option<Value> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(if b == 0 { 1 } else { b }),
            Self::Modulo => a.checked_rem(if b == 0 { 1 } else { b }),
        }
    }

    /// The range of the result, or `None` if it is too wide.
    pub fn range(self, a: (Value, Value), b: (Value, Value)) -> Option<(Value, Value)> {
        if self == Self::Modulo {
            let largest = b.0.abs().max(b.1.abs()).max(1) - 1;
            return Some((if a.0 < 0 { -largest } else { 0 }, if a.1 > 0 { largest } else { 0 }));
        }
        // A quotient is largest where the divisor is nearest to 0.
        let inner = [-1, 0].map(|near| if self == Self::Divide { near.clamp(b.0, b.1) } else { b.0 });
        let (mut low, mut high) = (Value::MAX, Value::MIN);
        for right in [b.0, b.1, inner[0], inner[1]] {
            let ends = [self.apply(a.0, right)?, self.apply(a.1, right)?];
            (low, high) = (low.min(ends[0]).min(ends[1]), high.max(ends[0]).max(ends[1]));
        }
        (-MAX_MAGNITUDE <= low && high <= MAX_MAGNITUDE).then_some((low, high))
    }
}
