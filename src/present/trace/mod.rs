//! A trace, ready to be shown. All truth comes from the evaluator in `logic`.
//!
//! [`subject`] knows what a trace is about. [`table`] lays it out in [`rows`], and [`timing`] draws those. [`edit`]
//! changes a trace and says what that did. [`notes`] has the words around it, and `text` the plain table of the command.

pub mod edit;
mod figure;
mod formula_rows;
#[cfg(test)]
mod guide_pictures;
pub mod notes;
mod plot;
pub mod rows;
mod run_table;
pub mod subject;
pub mod table;
#[cfg(not(target_arch = "wasm32"))]
pub mod text;
pub mod timing;

#[cfg(test)]
mod tests;
