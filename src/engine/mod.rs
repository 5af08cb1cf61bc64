//! Does a circuit have a fair path? The engines know circuits, and nothing of LTL.
//!
//! | Idea | Paper | Here |
//! |---|---|---|
//! | Unroll, and ask for a loop | Biere, Heljanko, Junttila, Latvala and Schuppan 2006 | [`unroll`], [`bounded`] |
//! | Reachability by inductive clauses | Bradley 2011; Een, Mishchenko and Brayton 2011 | [`ic3`] |
//! | Walk from goal to goal, and learn where that fails | Xia, Cimatti, Griggio and Li 2024 | [`traps`] |
//! | Learn the small traps first | | [`local`] |
//! | Liveness as safety | Biere, Artho and Schuppan 2002 | [`traps::through_safety`] |
//!
//! [`race`] shares the time and the cores between them. [`certificate`] checks their proofs with another solver.

mod board;
mod bounded;
mod budget;
pub mod certificate;
mod cnf;
mod crew;
mod generalize;
mod ic3;
mod lift;
mod local;
mod oneshot;
mod pace;
mod polish;
mod race;
mod sat;
mod traps;
mod turns;
mod unroll;

use serde::{Deserialize, Serialize};

pub use bounded::search_with_splr;
pub use budget::{Budget, Status};
pub use crew::{Crew, Threads};
pub use pace::finish;
pub use polish::polish;
pub use race::race;
pub use turns::Method;
#[cfg(feature = "worker")]
pub use {
    board::Board,
    crew::{Errand, Helping, MOST_HELPERS, Stage},
    pace::{Task, resume},
};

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

/// A fair path, as the values of the circuit's visible bits at each step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lasso {
    pub steps: Vec<Vec<bool>>,
    pub loop_start: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Path(Lasso),
    NoPath(certificate::Certificate),
    GaveUp(Limit),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Limit {
    /// No lasso has this many steps or fewer.
    Bound(usize),
    Time,
    Memory,
    /// A solver broke down.
    Fault(String),
}

#[cfg(test)]
mod tests;
