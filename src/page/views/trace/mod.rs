//! One trace, which the user can play, question and change. `inspector` is the whole of it.

mod diagram;
mod editor;
pub mod inspector;
mod lanes;
mod player;
mod table;
pub mod undo_keys;
