//! What a search ends with: a path, a proof that there is none, or the limit that stopped it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::circuit::Lit;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Path(Lasso),
    NoPath(Certificate),
    GaveUp(Limit),
}

/// A fair path, as the values of the circuit's visible bits at each step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lasso {
    pub steps: Vec<Vec<bool>>,
    pub loop_start: usize,
}

/// A proof that there is no fair path. [`super::certificate`] says what it must satisfy.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Certificate {
    /// Whether it speaks of [`Circuit::to_safety`], and not of the circuit itself.
    pub is_of_safety_circuit: bool,
    pub traps: Vec<Trap>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trap {
    /// The fairness condition that is never met inside it.
    pub goal: Lit,
    /// The trap is every state but these. Each gives values to some latches.
    pub excluded: Vec<Vec<(usize, bool)>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Limit {
    /// No lasso has this many steps or fewer.
    Bound(usize),
    Time,
    Memory,
    /// A solver broke down.
    Fault(String),
}

/// For the log.
impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Path(lasso) => write!(out, "a lasso of {} steps", lasso.steps.len()),
            Self::NoPath(proof) => write!(out, "a proof with {} traps", proof.traps.len()),
            Self::GaveUp(Limit::Bound(steps)) => write!(out, "no lasso of up to {steps} steps"),
            Self::GaveUp(Limit::Time) => write!(out, "out of time"),
            Self::GaveUp(Limit::Memory) => write!(out, "out of memory"),
            Self::GaveUp(Limit::Fault(fault)) => write!(out, "a fault: {fault}"),
        }
    }
}

impl Limit {
    pub fn of_panic(who: &str, payload: &dyn std::any::Any) -> Self {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Self::Fault(format!("{who} panicked: {}", cause.unwrap_or("no cause was given")))
    }
}
