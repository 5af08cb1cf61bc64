//! Sets of states after the first step, as conjunctions of latches and inequalities.

use crate::circuit::Lit;
use crate::circuit::linear::Inequality;
use crate::collections::CompactSort;
use crate::number::Number;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Literal {
    Latch(Lit),
    /// Over the numbers of the state.
    Bound(Inequality),
}

/// Sorted, with at most one bound on each form.
pub type Cube = Vec<Literal>;

impl Literal {
    pub fn bound(&self) -> Option<&Inequality> {
        if let Self::Bound(inequality) = self { Some(inequality) } else { None }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Latch(latch) => Self::Latch(!*latch),
            Self::Bound(inequality) => Self::Bound(inequality.negated()),
        }
    }

    /// The same for all the bounds on one form.
    pub fn without_bound(&self) -> Self {
        self.bound().map_or_else(|| self.clone(), |bound| Self::Bound(bound.with_bound(Number::ZERO, false)))
    }

    fn implies(&self, other: &Self) -> bool {
        self.bound().zip(other.bound()).map_or_else(|| self == other, |(own, other)| own.implies(other))
    }
}

pub fn cube(literals: impl IntoIterator<Item = Literal>) -> Cube {
    let mut cube = Cube::from_iter(literals);
    cube.compact_sort();
    cube.dedup_by(|later, kept| kept.implies(later));
    cube
}

/// Whether the first cube plainly has every state of the second.
pub fn includes(wide: &[Literal], narrow: &[Literal]) -> bool {
    let mut rest = narrow.iter();
    wide.len() <= narrow.len() && wide.iter().all(|literal| rest.any(|other| other.implies(literal)))
}
