//! The search runs in workers, so that the page stays alive. [`protocol`] has the messages; `handle` sends them, and
//! `serve` and `reading` answer them.

mod exploring;
pub mod handle;
mod helpers;
pub mod protocol;
pub mod reading;
mod replies;
pub mod serve;
