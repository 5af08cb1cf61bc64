//! The type rules of our language and of OCRA: what an operator makes of the meanings of its operands. They know nothing
//! of blocks or of names.

mod advice;
mod arithmetic;
mod context;
mod enumerations;
mod guards;
mod operators;
mod shorthands;

pub use advice::{declaring, with_operators_apart};
pub use context::{ImplicitNames, TermFacts, Typing};
pub use operators::encoding_cost;
