//! Answers in words, for the command and the page alike. Backticks mark code.

pub mod exploring;
pub mod feedback;
pub mod phrases;
pub mod reservations;
pub mod verdicts;
