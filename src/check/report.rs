//! Answers. They hold no ids, so they can cross from a worker to the page and outlive the model.

use std::time::Duration;

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::json;

use crate::engine::{Certified, Status};
use crate::number::Number;
use crate::syntax::Span;

/// Whether a guarantee holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It holds on every trace that meets the premises.
    Valid,
    /// A counterexample was found and replayed, or it is proved that a trace which must exist does not.
    Invalid,
    /// The search ended without an answer.
    Unknown,
}

/// The result for one guarantee.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub(crate) name: String,
    pub(crate) outcome: Outcome,
    pub(crate) seconds: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    Valid {
        proof: Certified,
        vacuity: Vacuity,
    },
    /// `story` says in one sentence what the trace shows.
    Invalid {
        trace: Run,
        story: String,
    },
    /// Valid, of a claim that some trace exists. Each initial state has one, and this is the first.
    Witnessed {
        proof: Certified,
        trace: Run,
    },
    /// Invalid, of such a claim: it is proved that some initial state has none.
    NoWitness {
        proof: Certified,
        story: String,
    },
    Unknown(Undecided),
}

/// A state that an implementation can reach, and from which it has no step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeadEnd {
    /// The values that it has, as a formula.
    pub state: String,
    /// The way there.
    pub trace: Run,
    /// The index of the first line of `trans` after which it has no successor.
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Vacuity {
    /// A replayed trace that meets the premises.
    Example(std::sync::Arc<Run>),
    /// No trace meets these premises. `smallest` is false if time ran out before smaller sets were ruled out.
    Conflict {
        premises: Vec<Cited>,
        smallest: bool,
    },
    Undecided,
}

/// Premises that leave no trace. `is_smallest` is false if time ran out before smaller sets were ruled out.
pub struct Conflict {
    pub premises: Vec<Cited>,
    pub is_smallest: bool,
}

/// A premise, as a report names it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cited {
    pub label: String,
    /// Empty for a premise that the mode adds, and for `step`s.
    pub text: String,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Undecided {
    /// No counterexample has this many steps or fewer.
    Bound(usize),
    /// With the number of steps that bounded search had ruled out by then.
    Time(usize),
    Memory,
    /// A search with numbers met its limit of time, or else of memory. It may be one that never ends.
    Diverged {
        depth: usize,
        is_out_of_time: bool,
    },
    /// The question cannot be asked.
    Refused(String),
    /// A counterexample failed its replay, or a proof its check: a fault in this program.
    Internal(String),
}

impl std::fmt::Display for Undecided {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Bound(steps) => write!(out, "no counterexample of up to {steps} steps"),
            Self::Time(0) => write!(out, "out of time"),
            Self::Time(steps) => write!(out, "out of time, with bounded search at depth {steps}"),
            Self::Memory => write!(out, "out of memory"),
            Self::Diverged { depth, is_out_of_time } => write!(
                out,
                "out of {}, with no proof and no counterexample of up to {depth} steps. With `int` and `real` a search \
                 may never end: add the invariant that a proof needs to the property, or give the variables ranges",
                if *is_out_of_time { "time" } else { "memory" }
            ),
            Self::Refused(why) => write!(out, "{why}"),
            Self::Internal(fault) => write!(out, "internal error: {fault}"),
        }
    }
}

/// A trace by names: the JSON form that the command prints and that links keep.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    #[serde(default)]
    pub params: IndexMap<String, Datum>,
    pub steps: Vec<IndexMap<String, Datum>>,
    /// The step that follows the last, or `None` for a finite trace, whose last step has no inputs.
    #[serde(rename = "loop")]
    pub loop_start: Option<usize>,
    /// What each pass of the loop adds to some signals.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub drift: IndexMap<String, Datum>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub defaults: Vec<DefaultValue>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub last_inputs: IndexMap<String, Datum>,
    /// For each component with `step`s, which of them it takes from each state, counted from 1. It follows from the rest.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub taken: IndexMap<String, Vec<Option<usize>>>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Datum {
    Bool(bool),
    Int(i64),
    /// A symbol of an enumeration, or a number that is no integer of 64 bits.
    Text(String),
}

/// The derived form makes an error for each variant that does not fit, which in a browser slows a long trace down.
impl<'de> Deserialize<'de> for Datum {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DatumVisitor)
    }
}

struct DatumVisitor;

impl de::Visitor<'_> for DatumVisitor {
    type Value = Datum;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a truth value, an integer of 64 bits or a string")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Datum, E> {
        Ok(Datum::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Datum, E> {
        Ok(Datum::Int(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Datum, E> {
        value.try_into().map(Datum::Int).map_err(|_| E::invalid_value(de::Unexpected::Unsigned(value), &self))
    }

    fn visit_str<E>(self, value: &str) -> Result<Datum, E> {
        Ok(Datum::Text(value.into()))
    }
}

impl From<&Number> for Datum {
    fn from(number: &Number) -> Self {
        number.to_i64().map_or_else(|| Self::Text(number.to_string()), Self::Int)
    }
}

impl std::fmt::Display for Datum {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(out),
            Self::Int(value) => value.fmt(out),
            Self::Text(value) => value.fmt(out),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DefaultValue {
    /// The path of the block, empty for the top level.
    pub block: String,
    pub term: String,
    pub value: Datum,
}

/// The minimal sets of components whose stopping breaks one guarantee.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cuts {
    pub name: String,
    pub cuts: Vec<Cut>,
    /// Why there may be more.
    pub incomplete: Option<Undecided>,
    /// The `schedule` lines that rule all these cuts out. None can rule out the empty cut.
    pub remedy: Vec<String>,
    /// Whether those lines are known to contradict the premises.
    pub is_remedy_vacuous: bool,
    /// Where it is proved that there is no cut.
    pub vacuity: Option<Vacuity>,
    /// `None` if that was not decided.
    pub cannot_stop: Option<Vec<CannotStop>>,
}

/// A component that stops on no trace that meets the premises, so that no verdict says anything of its stopping.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CannotStop {
    pub component: String,
    /// The premises that keep the component running.
    pub premises: Vec<Cited>,
    /// Whether a premise says so outright, as `G F run(c)` does.
    pub is_demanded: bool,
    /// The name of a line of the schedule, and another formula for it under which the component can stop.
    pub relaxed: Option<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cut {
    pub components: Vec<String>,
    pub trace: Run,
    pub story: String,
}

/// Whether a formula on its own holds on some infinite trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Satisfiability {
    Sat(Box<Run>),
    Unsat(Certified),
    Unknown(Undecided),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// The number of steps that bounded search has ruled out.
    pub depth: usize,
    /// The frames that the proof search holds.
    pub frames: usize,
    pub seconds: f64,
}

impl Progress {
    pub fn new(Status { depth, frames }: Status, spent: Duration) -> Self {
        Self { depth, frames, seconds: spent.as_secs_f64() }
    }
}

pub fn conflict_json(premises: &[Cited], is_smallest: bool) -> serde_json::Value {
    let labels: Vec<_> = premises.iter().map(|premise| &premise.label).collect();
    json!({"premises": labels, "smallest": is_smallest})
}

impl Vacuity {
    pub fn add_to(&self, result: &mut serde_json::Value) {
        result["vacuous"] = json!((*self != Self::Undecided).then_some(matches!(self, Self::Conflict { .. })));
        if let Self::Conflict { premises, smallest } = self {
            result["conflict"] = conflict_json(premises, *smallest);
        }
    }
}

impl Report {
    pub(crate) fn refused(name: &str, why: String) -> Self {
        Self { name: name.into(), outcome: Outcome::Unknown(Undecided::Refused(why)), seconds: 0.0 }
    }

    /// The name of what was checked. A nested one is named by its path, as in `line.latch.holds` or `filter.assume`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The result with its evidence, as one entry of what `altl check --json` prints.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        let mut result = json!({"name": self.name, "verdict": self.verdict()});
        match &self.outcome {
            Outcome::Invalid { trace, story } => (result["trace"], result["story"]) = (json!(trace), json!(story)),
            Outcome::Witnessed { trace, .. } => {
                result["certified"] = json!(true);
                result["vacuous"] = json!(false);
                result["trace"] = json!(trace);
            }
            Outcome::NoWitness { story, .. } => (result["certified"], result["story"]) = (json!(true), json!(story)),
            Outcome::Unknown(reason) => result["reason"] = reason.to_string().into(),
            Outcome::Valid { vacuity, .. } => {
                result["certified"] = json!(true);
                vacuity.add_to(&mut result);
            }
        }
        result["seconds"] = json!((self.seconds * 1e4).round() / 1e4);
        result
    }

    /// Whether the guarantee holds.
    pub fn verdict(&self) -> Verdict {
        match self.outcome {
            Outcome::Valid { .. } | Outcome::Witnessed { .. } => Verdict::Valid,
            Outcome::Invalid { .. } | Outcome::NoWitness { .. } => Verdict::Invalid,
            Outcome::Unknown(_) => Verdict::Unknown,
        }
    }
}
