//! The two SAT solvers, in the circuit's literals, and a circuit's step as clauses for them.

pub mod batch;
pub mod cnf;
pub mod incremental;

use crate::circuit::Lit;

/// Where clauses go. Variable 0 is `false`.
pub trait Clauses {
    fn fresh(&mut self) -> Lit;
    fn add(&mut self, clause: impl IntoIterator<Item = Lit>);
}
