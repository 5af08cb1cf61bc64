//! The tabs in which a model is run by hand, and in which its states are drawn.

mod fields;
mod notices;
pub mod simulator;
pub mod states;
