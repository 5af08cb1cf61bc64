//! What an expression is found to be, and the tables that its parts stand in.

use crate::collections::Map;
use crate::logic::{Id, Value, VarId};
use crate::syntax::Span;
use crate::syntax::faults::{FaultId, Faults};

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    /// A Boolean, a number or a symbol. A number that is mixed with symbols is the symbol made of its digits.
    Scalar(Id),
    /// These four are indices into the lists of sets, arrays, instances and prefixes.
    Set(usize),
    Array(usize),
    Instance(usize),
    /// The `a` of a name that is declared as `a[2]` or `a.b`.
    Prefix(usize),
    Ltl(Id),
    /// The LTL formula that holds on all paths exactly when this does, and the same for its negation, where known.
    Ctl([Option<Id>; 2]),
}

#[derive(Clone, Copy)]
pub struct Evaluated {
    pub sort: Sort,
    /// Where it has no value.
    pub fault: Option<FaultId>,
    /// The first places where it reads a next value, and an input.
    pub next: Option<Span>,
    pub input: Option<Span>,
    /// The first place where it divides integers, if it is a number.
    pub truncation: Option<Span>,
    pub span: Span,
}

impl Evaluated {
    pub fn new(sort: Sort, span: Span) -> Self {
        Self { sort, fault: None, next: None, input: None, truncation: None, span }
    }
}

/// A set, whose parts come before it in the list.
#[derive(Clone, Copy)]
pub enum SetNode {
    Single(Id),
    Range(Value, Value),
    Union(usize, usize),
    Choice(Id, usize, usize),
}

#[derive(Clone)]
pub struct Array {
    pub low: Value,
    pub elements: Vec<Evaluated>,
}

#[derive(Default)]
pub struct Values {
    pub arrays: Vec<Array>,
    pub sets: Vec<SetNode>,
    pub faults: Faults,
    /// A type such as `{1, 3}` has gaps. Each such variable has the constraint that avoids them, and the place of its type.
    pub domains: Map<VarId, (Id, Span)>,
    /// For each term, the same in the next state.
    pub primed: Map<Id, Id>,
    /// Where `1` or `0` stands for a Boolean.
    pub old_booleans: Vec<Span>,
    /// What the quick search for erroneous states has spent, in evaluated nodes.
    pub effort: usize,
}
