//! The methods for circuits with numbers. None is complete, since the question is undecidable.
//!
//! | Idea | Paper | Here |
//! |---|---|---|
//! | Unroll, and ask for a loop that may drift | | [`lassos`] |
//! | Keep those of many simple guesses that are inductive | Flanagan and Leino 2001 | [`invariants`] |
//! | IC3 with inequalities in its cubes | Hoder and Bjørner 2012 | [`ic3`], [`generalize`] |
//! | Predecessors by model-based projection | Komuravelli, Gurfinkel and Chaki 2014 | [`projection`] |
//! | Predecessors by the comparisons of the text | Cimatti, Griggio, Mover and Tonetta 2014 | [`ic3`] |
//! | Liveness by counting rounds | Claessen and Sörensson 2012 | [`induction`] |

mod cubes;
mod generalize;
mod ic3;
mod induction;
mod influence;
mod invariants;
mod lassos;
mod polish;
mod projection;
mod proof;
pub mod steering;
mod step;

pub use induction::{ABSTRACT_INDUCTION, CONCRETE_INDUCTION};
pub use lassos::DriftingSearch;
pub use polish::improve;

#[cfg(test)]
mod tests;
