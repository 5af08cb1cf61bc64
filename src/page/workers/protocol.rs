//! What the page asks its worker and that worker its helpers, and what they hear back.

use std::marker::PhantomData;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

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
    /// A job for a helper. A circuit travels far faster as bytes than as objects.
    Help(#[serde(with = "serde_bytes")] Vec<u8>),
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
    Preview(Packed<Report>),
    Answer(Packed<JobResult>),
    /// What came of a helper's job.
    Helped(#[serde(with = "serde_bytes")] Vec<u8>),
    Read(#[serde(with = "serde_bytes")] Vec<u8>),
    Converted(Result<String, String>),
    /// With the cause. The worker is of no more use.
    Dying(String),
}

/// A value that only the page unpacks. A worker hears replies too, and so need not hold the code to read these.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Packed<T>(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue, PhantomData<T>);

impl<T: Serialize + DeserializeOwned> Packed<T> {
    pub fn new(value: &T) -> Self {
        Self(serde_wasm_bindgen::to_value(value).unwrap_throw(), PhantomData)
    }

    #[cfg(feature = "web")]
    pub fn unpack(self) -> Result<Box<T>, String> {
        serde_wasm_bindgen::from_value(self.0).map_err(|error| error.to_string())
    }
}
