//! Answers to tasks, and their grades. A formula takes a search, and a trace only the evaluator.

mod bundle;
mod formulas;
mod grade;
mod submission;
mod traces;

pub use bundle::ExerciseAnswers;
pub use formulas::grade_formula;
pub use grade::{Grade, Mistake};
pub use submission::{Answered, Submission};
pub use traces::grade_trace;

#[cfg(test)]
mod tests;
