//! A run as the page keeps it, what the user can do to it, and what the page is shown of it. All is plain data.

use serde::{Deserialize, Serialize};

use crate::check::report::{Cited, Datum, Run};
use crate::check::simulation::NamedStep;
use crate::syntax::Span;

/// Links and drafts hold this. Fields may be added; none may change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Script {
    /// The last has only what the user has chosen for it.
    pub steps: Vec<NamedStep>,
    pub cursor: usize,
    /// Formulas and names of `define`s that have a row.
    pub rows: Vec<String>,
    /// Whether the components follow their guarantees although they have implementations.
    pub guarantees: bool,
}

/// Each acts at the cursor. One that changes a step drops those after it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    Stay,
    Seek(usize),
    Choose(String, Datum),
    Step,
    Back,
    /// With a seed.
    Random(u32),
    Until(String),
    Close,
    Watch(String),
    /// A shortest run from the start to these values.
    Reach(NamedStep),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunView {
    /// As far as it is possible. It has no steps if the model has no run.
    pub script: Script,
    /// All the values of its last step.
    pub tip: NamedStep,
    pub is_at_dead_end: bool,
    /// Of the step at the cursor.
    pub fields: Vec<Field>,
    pub rows: Vec<WatchedRow>,
    pub notices: Vec<Notice>,
    /// After [`Move::Close`].
    pub lasso: Option<Run>,
}

/// One thing that can be chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Field {
    /// As a step names it.
    pub name: String,
    /// The component that it belongs to.
    pub group: String,
    pub label: String,
    pub value: String,
    /// Each with its label. With none, a value is typed.
    pub options: Vec<(String, Datum)>,
    /// "forced", "free", or empty while that is not known.
    pub freedom: String,
    /// A sentence on the line that gave the value, and its place.
    pub origin: Option<(String, Span)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WatchedRow {
    pub name: String,
    /// One for each step, or none while they are not known.
    pub cells: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    /// Whatever follows.
    Settled(bool),
    Open,
    Unknown,
    Value(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub text: String,
    pub premises: Vec<Cited>,
    /// Whether something could not be done, or is wrong.
    pub is_warning: bool,
}
