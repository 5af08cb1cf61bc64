//! What to show, for the command and the page alike. Nothing here knows a browser or a terminal.

pub mod aliases;
pub mod drawing;
pub mod editor;
pub mod exercise;
pub mod explorer;
pub mod gallery;
pub mod needs;
pub mod options;
pub mod picture;
pub mod reference;
#[cfg(not(target_arch = "wasm32"))]
pub mod rewritings;
pub mod state_graph;
pub mod trace;
pub mod typeset;
pub mod wiring;
