//! A trace as the page shows it. `subject` knows whose it is, `sheet` lays it out in rows, `waves` draws the rows, and
//! `edit` changes the trace and says what that did. All truth comes from the evaluator in `logic`.

pub mod edit;
pub mod sheet;
pub mod subject;
pub mod waves;

#[cfg(test)]
mod tests;
