//! A [`plan`] lists the questions about a model, the [`cache`] keeps their answers, and the `runner` asks the next one.

pub mod cache;
pub mod plan;
#[cfg(feature = "web")]
pub mod runner;

#[cfg(test)]
mod tests;
