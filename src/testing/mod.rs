//! What the unit tests share: formulas and traces, both random and written by hand.

mod formulas;
mod local;
mod property;
mod traces;

pub use formulas::{DECLARATIONS, boolean_formula, formula};
pub use local::{Local, lassos};
pub use property::{Text, either, fill, for_all, pick};
pub use traces::{Pick, RandomTrace, freeze};
