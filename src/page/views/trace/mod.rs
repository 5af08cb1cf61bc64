//! One trace, which the user can play, question and change. `inspector` is the whole of it.

pub mod diagram;
mod editor;
mod exports;
pub mod inspector;
mod judgement;
mod lanes;
mod player;
mod table;
pub mod undo_keys;
