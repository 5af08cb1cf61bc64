//! The type rules of SMV, which make terms of its expressions. They know nothing of modules or of statements.

mod context;
mod faults;
mod operators;
mod sets;
mod temporal;
mod terms;
mod values;

pub use context::Typing;
pub use values::{Array, Evaluated, SetNode, Sort, Values};
