//! The playground. Only the modules behind a feature know the browser. The rest decides what to show, and is tested
//! natively.

pub mod drawing;
pub mod explorer;
pub mod families;
pub mod gallery;
#[cfg(feature = "worker")]
mod helpers;
pub mod language;
pub mod ledger;
pub mod link;
pub mod protocol;
#[cfg(feature = "worker")]
mod remote;
pub mod scene;
pub mod trace;
pub mod typeset;
#[cfg(feature = "web")]
pub mod web;
pub mod wiring;
#[cfg(feature = "worker")]
pub mod worker;
