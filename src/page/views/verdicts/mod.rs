//! The answers about a model: a card for each goal, and the argument that joins them.

mod argument;
mod asynchrony;
mod card;
mod comparison;
pub mod context;
mod cuts;
mod dead_end;
mod explanation;
mod refusal;
pub mod results;
mod statement;
pub mod variables;
