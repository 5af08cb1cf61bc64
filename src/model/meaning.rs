//! What an expression is found to mean, and where it is being read.

use std::rc::Rc;

use crate::logic::{BlockId, Id, RealId, Value};
use crate::syntax::Span;
use crate::syntax::faults::FaultId;

/// What an expression may name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visibility {
    Constants,
    /// A nested guarantee: the block's ports, and the parameters.
    Ports,
    Inside,
}

/// `a & b` is one atom inside a comparison and two outside, so both readings are kept until the context is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meaning {
    /// Missing if a temporal operator stands outside every condition.
    pub term: Option<Id>,
    /// Missing if it is not Boolean.
    pub formula: Option<Id>,
    pub constant: Option<Value>,
    /// Its value, if it is a constant of type `real`.
    pub real: Option<RealId>,
    /// Whether a whole decimal, such as `2.0`, went into it. It may be an integer then, and still `/` on it is exact.
    pub has_decimal: bool,
    /// The place of a division of integers that went into it.
    pub truncation: Option<Span>,
    /// Its own span, if it is a `0` or a `1` that the language lets stand for a Boolean.
    pub digit: Option<Span>,
    pub uses: Uses,
    /// Where it has no value, unless a guard around it masks that.
    pub fault: Option<FaultId>,
    pub span: Span,
}

/// The first place where an expression does each thing that `init` or `trans` may not do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    pub time: Option<Span>,
    pub input: Option<Span>,
    pub prime: Option<Span>,
    pub primed_input: Option<Span>,
    pub double_prime: Option<Span>,
}

impl Uses {
    pub fn or(self, other: Self) -> Self {
        Self {
            time: self.time.or(other.time),
            input: self.input.or(other.input),
            prime: self.prime.or(other.prime),
            primed_input: self.primed_input.or(other.primed_input),
            double_prime: self.double_prime.or(other.double_prime),
        }
    }
}

/// A `define` as one block uses it, or a `const` in the block that declares it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expansion {
    pub block: BlockId,
    pub visibility: Visibility,
    pub name: Rc<str>,
    pub is_const: bool,
    /// Tells apart the rounds of the quantifiers around it, whose variables a `define` may name. 0 outside all.
    pub round: usize,
}

impl Expansion {
    pub fn of_const(block: BlockId, name: Rc<str>) -> Self {
        Self { block, visibility: Visibility::Constants, name, is_const: true, round: 0 }
    }
}
