//! What users keep, and so what every later release must still open.

#[cfg(feature = "web")]
pub mod answers;
#[cfg(feature = "web")]
pub mod drafts;
pub mod embed;
pub mod link;
pub mod scene;
mod settings;
#[cfg(feature = "web")]
mod storage;
pub mod visit;
