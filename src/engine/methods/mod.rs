//! The ways to search for a fair path. To add one, implement [`Method`] in a new file, and list it in [`ALL`].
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
pub use polish::polish;

/// In the order of their turns.
pub const ALL: &[&dyn Method] = &[
    &bounded::BoundedSearch,
    &traps::TrapSearch,
    &symbolic::SymbolicSearch,
    &relational::RelationalSearch,
    &safety::SafetySearch,
    &simulation::Simulation,
];

/// For a job that has come from another thread.
pub fn named(name: &str) -> Option<&'static dyn Method> {
    let known = ALL.iter().copied();
    #[cfg(test)]
    let known = known.chain(damaged::ALL.iter().map(|method| method as &dyn Method));
    { known }.find(|method| method.name() == name)
}
