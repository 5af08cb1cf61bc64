//! The ways to search for a fair path. To add one, implement [`Method`] in a new file, and list it in [`ALL`].
//! Those for circuits with numbers are in [`arithmetic`].
//!
//! | Idea | Paper | Here |
//! |---|---|---|
//! | Unroll, and ask for a loop | Biere, Heljanko, Junttila, Latvala and Schuppan 2006 | [`bounded`], [`unroll`] |
//! | Walk from goal to goal, and learn where that fails | Xia, Cimatti, Griggio and Li 2024 | [`traps`] |
//! | Run it, and see whether a state comes back | | [`simulation`] |
//! | Learn the small traps first | | [`local_traps`] |
//! | Forget all of a word but its differences from others | Graf and Saïdi 1997 | [`relational`] |
//! | Liveness as safety | Biere, Artho and Schuppan 2002 | [`safety`] |
//! | Fixed points of decision diagrams | Burch, Clarke, McMillan, Dill and Hwang 1990 | [`symbolic`] |
//! | Reachability by inductive clauses | Bradley 2011; Een, Mishchenko and Brayton 2011 | [`ic3`] |

pub mod arithmetic;
pub mod bounded;
#[cfg(test)]
pub mod damaged;
mod ic3;
mod local_traps;
mod method;
mod path;
mod polish;
pub mod relational;
pub mod safety;
pub mod simulation;
pub mod symbolic;
pub mod traps;
mod unroll;

pub use method::{Method, Problem};
pub use polish::{Polisher, improve, polish};

/// In the order of their turns.
pub const ALL: &[&dyn Method] = &[
    &bounded::BoundedSearch,
    &traps::TrapSearch,
    &symbolic::SymbolicSearch,
    &relational::RelationalSearch,
    &safety::SafetySearch,
    &simulation::Simulation,
    &arithmetic::DriftingSearch,
    &arithmetic::CONCRETE_INDUCTION,
    &arithmetic::ABSTRACT_INDUCTION,
];

/// Those for circuits without numbers. They are copied out, so that a program which names only them has no others.
pub const FINITE: &[&dyn Method] = &[ALL[0], ALL[1], ALL[2], ALL[3], ALL[4], ALL[5]];
