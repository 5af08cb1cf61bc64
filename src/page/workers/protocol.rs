//! What the page asks its worker and that worker its helpers, and what they hear back.

use std::marker::PhantomData;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::check::options::Options;
use crate::check::report::{Progress, Report};
use crate::check::simulation::NamedStep;
use crate::model::Origin;
use crate::present::state_graph::StateGraph;
use crate::session::exploring::census::GraphChoices;
use crate::session::exploring::view::{Move, Notice, RunView, Script};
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
    /// With its time limit.
    Explore(Packed<Exploration>, Option<Duration>),
    /// For the reader.
    Text(String, TextOrder),
    Stop,
}

#[derive(Serialize, Deserialize)]
pub enum TextOrder {
    Read(Origin),
    Convert { asynchronous: bool },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Exploration {
    pub text: String,
    pub origin: Origin,
    pub options: Options,
    pub ask: Ask,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Ask {
    Run(Script, Move),
    States(GraphChoices),
}

#[derive(Serialize, Deserialize)]
pub enum Explored {
    Run(Box<RunView>),
    States(StatesView),
    Failed(String),
}

#[derive(Serialize, Deserialize)]
pub struct StatesView {
    pub summary: String,
    /// Each with the state that it is about, if there is one.
    pub findings: Vec<(Notice, Option<NamedStep>)>,
    /// Of the formula that colours the states.
    pub fault: Option<Notice>,
    pub graph: StateGraph,
}

impl Order {
    /// From when on a worker's silence is suspect. A helper can always pause, and so always reports.
    pub fn may_be_silent_for(&self) -> Option<Duration> {
        match self {
            Self::Answer { request, .. } => request.options.timeout,
            Self::Explore(_, timeout) => timeout.map(|timeout| timeout + LONGEST_READING),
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
    /// A run, before all is known of it.
    Early(Packed<Explored>),
    Explored(Packed<Explored>),
    /// What came of a helper's job.
    Helped(#[serde(with = "serde_bytes")] Vec<u8>),
    Read(#[serde(with = "serde_bytes")] Vec<u8>),
    Converted(Result<String, String>),
    /// With the cause. The worker is of no more use.
    Dying(String),
}

/// A value that stays as it is until it is used, so that a worker need not hold the code to read all kinds.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Packed<T>(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue, PhantomData<T>);

impl<T: Serialize + DeserializeOwned> Packed<T> {
    pub fn new(value: &T) -> Self {
        // A number of JavaScript has only 53 bits.
        let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
        Self(value.serialize(&serializer).unwrap_throw(), PhantomData)
    }

    pub fn unpack(self) -> Result<Box<T>, String> {
        serde_wasm_bindgen::from_value(self.0).map_err(|error| error.to_string())
    }
}
