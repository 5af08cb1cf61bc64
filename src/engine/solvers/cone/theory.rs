//! What the solver needs of a theory that gives some of its variables a meaning.

pub use super::clauses::LitValue;
use crate::circuit::Lit;

pub enum Consequence {
    None,
    /// The first literal, which is true, implies the second, which is open.
    Implies(Lit, Lit),
    /// A clause that the theory proves, and that is false.
    Conflict(Vec<Lit>),
    /// It is time to look at the clock. The next call goes on from here.
    Unfinished,
}

/// The defaults are those of plain Boolean logic.
pub trait Theory: Default {
    /// Takes in the literals of the trail that it has not seen yet. `values` is by literal, and has both literals of a
    /// variable outside the cone as true.
    fn consequence(&mut self, _trail: &[Lit], _values: &[LitValue], _work: &mut u64) -> Consequence {
        Consequence::None
    }

    /// The trail has been cut to this length.
    fn retract(&mut self, _len: usize) {}

    /// The value to try first.
    fn phase(&self, _variable: usize) -> Option<bool> {
        None
    }

    /// Once the whole cone has values: a further variable to decide, unless there is a model. It may be `unused`.
    fn split(&mut self, _unused: Lit) -> Option<Lit> {
        None
    }
}

impl Theory for () {}
