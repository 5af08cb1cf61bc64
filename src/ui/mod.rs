//! The playground. Only `web` and `worker` know the browser; the rest decides what to show, and is tested natively.

pub mod drawing;
pub mod explorer;
pub mod families;
pub mod gallery;
pub mod language;
pub mod ledger;
pub mod link;
pub mod protocol;
pub mod scene;
pub mod trace;
pub mod typeset;
#[cfg(feature = "web")]
pub mod web;
pub mod wiring;
#[cfg(feature = "worker")]
pub mod worker;
