//! One trace, which the user can play, question and change. `inspector` is the whole of it.

pub mod diagram;
mod editor;
mod exports;
pub mod inspector;
mod judgement;
pub mod lanes;
mod player;
pub mod table;
pub mod undo_keys;
