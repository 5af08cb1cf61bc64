//! Obligations to verdicts: replay, vacuity and cuts.

pub mod options;
pub mod report;
