//! Input as people give it, through the library and the command.

mod command;
#[path = "../common/mod.rs"]
mod common;
mod fuzz;
#[cfg(target_os = "linux")]
mod limits;
mod messages;
mod ocra;
mod rendering;
mod saved;
mod typed;
