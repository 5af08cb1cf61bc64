//! The answers about a model: a card for each goal, and the argument that joins them.

mod argument;
mod card;
mod context;
mod cuts;
mod dead_end;
pub mod results;
mod statement;
pub mod variables;
