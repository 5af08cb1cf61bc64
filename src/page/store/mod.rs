//! What users keep, and so what every later release must still open.

#[cfg(feature = "web")]
pub mod answers;
pub mod dated_answers;
#[cfg(feature = "web")]
pub mod drafts;
pub mod embed;
#[cfg(feature = "web")]
pub mod embed_edits;
pub mod link;
pub mod scene;
mod settings;
#[cfg(feature = "web")]
pub mod storage;
pub mod visit;
