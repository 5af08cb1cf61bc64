//! Types, and the range of an arithmetic term.

use serde::{Deserialize, Serialize};

use super::{Arithmetic, Comparison, Connective, EnumId, Function};

/// A value of a finite type: 0 or 1 for a Boolean, the symbol's code for an enumeration.
pub type Value = i128;

/// Terms stay within this magnitude, so that the width of any range, and any sum of two, fits a [`Value`].
pub const MAX_MAGNITUDE: Value = 1 << 124;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    Bool,
    Range(Value, Value),
    Enum(EnumId),
    Unbounded(Unbounded),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unbounded {
    Int,
    Real,
}

impl Type {
    pub fn is_number(self) -> bool {
        matches!(self, Self::Range(..) | Self::Unbounded(_))
    }

    pub fn is_unbounded(self) -> bool {
        matches!(self, Self::Unbounded(_))
    }

    pub fn is_real(self) -> bool {
        self == Self::Unbounded(Unbounded::Real)
    }

    /// The unbounded type that holds the values of two types of number.
    pub fn widened(self, other: Self) -> Self {
        Self::Unbounded(if self.is_real() || other.is_real() { Unbounded::Real } else { Unbounded::Int })
    }
}

/// The range that stands in for [`Unbounded`] data that is only copied.
#[derive(Clone, Debug, Serialize, Deserialize)]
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

/// On values of finite types.
pub fn apply(function: Function, a: Value, b: Value) -> Option<Value> {
    let holds = match function {
        Function::Arithmetic(operator) => return operator.apply(a, b),
        Function::Compare(Comparison::Equal) | Function::Logic(Connective::Iff) => a == b,
        Function::Compare(Comparison::Unequal) | Function::Logic(Connective::Xor) => a != b,
        Function::Compare(Comparison::Less) => a < b,
        Function::Compare(Comparison::AtMost) | Function::Logic(Connective::Implies) => a <= b,
        Function::Compare(Comparison::Greater) => a > b,
        Function::Compare(Comparison::AtLeast) => a >= b,
        Function::Logic(Connective::And) => a != 0 && b != 0,
        Function::Logic(Connective::Or) => a != 0 || b != 0,
    };
    Some(holds.into())
}
