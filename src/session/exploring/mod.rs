//! Running a model by hand, and its states. [`reading`] adds the user's formulas to a text. [`moves`] carries out what
//! the user does on the page, and [`fields`] lists what they can do next. [`walk`] is a whole run for the command.

pub mod census;
mod fields;
pub mod moves;
pub mod reading;
pub mod view;
#[cfg(not(target_arch = "wasm32"))]
pub mod walk;

#[cfg(test)]
mod tests;
