//! What the page asks its worker and that worker its helpers, and what they hear back.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::check::report::{Progress, Report};
use crate::model::Origin;
use crate::session::{JobResult, Request};

/// Far more than the longest text takes on a slow phone.
const LONGEST_READING: Duration = Duration::from_secs(120);

#[derive(Serialize, Deserialize)]
pub enum Order {
    Answer {
        #[serde(with = "serde_bytes")]
        model: Vec<u8>,
        request: Request,
        /// How many more workers it may start.
        helpers: usize,
    },
    /// A job for a helper. A circuit travels far faster as one JSON text than as objects.
    Help(String),
    /// For the reader.
    Text(String, TextOrder),
    Stop,
}

#[derive(Serialize, Deserialize)]
pub enum TextOrder {
    Read(Origin),
    Convert { asynchronous: bool },
}

impl Order {
    /// From when on a worker's silence is suspect. A helper can always pause, and so always reports.
    pub fn may_be_silent_for(&self) -> Option<Duration> {
        match self {
            Self::Answer { request, .. } => request.options.timeout,
            Self::Text(..) => Some(LONGEST_READING),
            Self::Help(_) | Self::Stop => Some(Duration::ZERO),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// It has loaded, or has stopped as it was told to.
    Ready,
    Progress(Progress),
    /// The verdict of a check that has more to do.
    Preview(Box<Report>),
    Answer(Box<JobResult>),
    /// What came of such a job, as JSON.
    Helped(String),
    Read(#[serde(with = "serde_bytes")] Vec<u8>),
    Converted(Result<String, String>),
    /// With the cause. The worker is of no more use.
    Dying(String),
}
