//! Does a circuit have a fair path? The engines know circuits, and nothing of LTL.
//!
//! [`solvers`] answer SAT and SMT queries. Each of the [`methods`] is one way to search. The [`portfolio`] shares the time and
//! the cores between them. [`certificate`] checks their proofs, with another solver and none of their code.

mod answer;
mod bdd;
mod budget;
pub mod certificate;
mod known_states;
pub mod methods;
pub mod portfolio;
mod solvers;
pub mod time_slice;

pub use answer::{Answer, Certificate, Fact, Lasso, Lemma, Limit, StateSet, Trap, Variant};
pub use budget::{Budget, Status};
pub use certificate::Certified;

use crate::choice::choice;

choice! {
    /// How to search.
    Engine {
        /// Search for a counterexample and for a proof side by side.
        Auto = "auto",
        /// Only search for a counterexample, up to a bound.
        Bounded = "bmc",
    }
}

#[cfg(test)]
pub mod tests;
