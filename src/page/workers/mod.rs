//! The search runs in workers, so that the page stays alive. [`protocol`] has the messages; `handle` sends them, and
//! `serve` and `reading` answer them.

#[cfg(feature = "worker")]
pub mod handle;
#[cfg(feature = "worker")]
mod helpers;
pub mod protocol;
#[cfg(feature = "worker")]
pub mod reading;
#[cfg(feature = "worker")]
pub mod serve;
