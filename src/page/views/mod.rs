//! The yew components, by feature. `shell` puts them together, and `widgets` has what several of them use.
//!
//! Yew matches children without keys from the last one back, so a child that comes and goes rebuilds all those before
//! it, and they lose their state and the focus. Write it with `if`, which keeps its place, and not as an `Option`.

mod conversion;
mod editor;
mod example_note;
mod examples;
mod exercise;
mod exploring;
mod options;
mod paper_table;
mod reference;
mod rewriting;
mod share;
pub mod shell;
mod trace;
mod verdicts;
mod welcome;
mod widgets;
