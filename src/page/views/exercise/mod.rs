//! An exercise as a student sees it: the model without its solutions, a card for each task, and the way to hand in.

mod answer;
mod hand_in;
pub mod listing;
mod task;
pub mod tasks;
