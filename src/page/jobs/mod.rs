//! A [`plan`] lists the questions about a model, the [`cache`] keeps their answers, and the `runner` asks the next one.
//! A [`worksheet`] lists those about a student's answers.

pub mod cache;
pub mod plan;
#[cfg(feature = "web")]
pub mod reader;
#[cfg(feature = "web")]
pub mod runner;
pub mod worksheet;

#[cfg(test)]
mod tests;
