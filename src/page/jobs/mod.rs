//! The page's side of the workers: the `runner` asks one question at a time, and the `reader` reads long texts.

pub mod paper_table;
pub mod reader;
pub mod runner;
