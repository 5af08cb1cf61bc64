//! The playground in a browser. Each module uses only those before it in this list:
//!
//! | Module | Job |
//! |---|---|
//! | `same`, `browser` | Small services |
//! | `store` | What is kept: links, embeds, drafts, answers and visits |
//! | `windows` | The messages to and from the host of an embed, and other tabs |
//! | `navigation`, `undo`, `trace_edits` | The history of the tab, and that of an edited trace |
//! | `workers` | The messages to a worker, and both of their ends |
//! | `jobs` | What the page has its workers do |
//! | `action`, `state` | What can happen to the page, and what that changes |
//! | `views` | The state as HTML, by feature |
//! | `app` | Ties the state to the views |
//!
//! What is not behind a feature needs no browser, and is tested natively.

#[cfg(feature = "web")]
mod action;
#[cfg(feature = "web")]
mod app;
#[cfg(feature = "web")]
mod browser;
#[cfg(feature = "web")]
mod jobs;
#[cfg(feature = "web")]
mod navigation;
#[cfg(feature = "web")]
mod same;
#[cfg(feature = "web")]
mod state;
mod store;
mod trace_edits;
mod undo;
#[cfg(feature = "web")]
mod views;
#[cfg(feature = "web")]
mod windows;
#[cfg(feature = "worker")]
mod workers;

#[cfg(feature = "web")]
pub use app::start;
#[cfg(feature = "worker")]
pub use workers::{reading::serve_readings, serve::serve};
