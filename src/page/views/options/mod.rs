//! The controls for the options of a check.

mod downloads;
pub mod panel;
pub mod switches;
