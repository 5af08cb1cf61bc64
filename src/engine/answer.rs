//! What a search ends with: a path, a proof that there is none, or the limit that stopped it.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::circuit::linear::Inequality;
use crate::circuit::{Circuit, Lit};
use crate::number::Number;

/// A method answers with a [`Certificate`], and the portfolio with [`Certified`](super::Certified).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer<Proof> {
    Path(Lasso),
    NoPath(Proof),
    GaveUp(Limit),
}

/// A fair path, as the values of the circuit's visible bits at each step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lasso {
    pub steps: Vec<Vec<bool>>,
    pub loop_start: usize,
    /// The visible numbers at each step, and what each pass of the loop adds to them, if anything. Methods with numbers
    /// are never sent to another worker.
    #[serde(skip)]
    pub numbers: Vec<Vec<Number>>,
    #[serde(skip)]
    pub drift: Vec<Number>,
}

/// A proof that there is no fair path. [`super::certificate`] says what it must satisfy.
///
/// Its literals, apart from the goals, are over signals of one state: `false`, then the latches, then the choices,
/// then the inequalities.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    pub variant: Variant,
    /// Each is "if the first, then the second, else the third", of earlier signals.
    pub choices: Vec<[Lit; 3]>,
    pub traps: Vec<Trap>,
    /// If there is one, the traps speak only of the steps within its states.
    pub lemma: Option<Arc<Lemma>>,
    /// Over the numbers of the state.
    pub inequalities: Vec<Inequality>,
    /// All that it uses of arithmetic.
    pub facts: Vec<Fact>,
}

/// The claim that some inequalities cannot all hold, with a multiplier for each under which their sum shows that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact(pub Vec<(Inequality, Number)>);

/// A set of states of a circuit, by signals as a [`Certificate`] has them.
#[derive(Clone, Debug)]
pub struct StateSet {
    pub choices: Vec<[Lit; 3]>,
    pub inside: Lit,
}

/// The claim that a transition system starts within some states and never leaves them. It is checked once for all the
/// proofs that use it.
#[derive(Debug)]
pub struct Lemma {
    pub system: Arc<Circuit>,
    pub states: StateSet,
}

/// The circuit that a proof speaks of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Variant {
    #[default]
    Own,
    /// [`crate::circuit::Circuit::to_safety`]
    Safety,
    /// [`crate::circuit::Circuit::binary`]
    Binary,
    /// [`crate::circuit::Circuit::counting_rounds`]
    Rounds(u64),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trap {
    /// Fairness conditions. The lowest bits of a rank number the one that is never met while that rank lasts.
    pub goals: Vec<Lit>,
    /// The trap is every state but those of these cubes.
    pub excluded: Vec<Vec<Lit>>,
    /// A number that never rises, from its lowest bit.
    pub rank: Vec<Lit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Limit {
    /// No lasso has this many steps or fewer.
    Bound(usize),
    Time,
    Memory,
    /// The method can tell nothing more, as where an abstraction has a fair path that the circuit may lack.
    Precision,
    /// A solver broke down, or the checker rejected a proof.
    Fault(String),
}

/// For the log.
impl<Proof> fmt::Display for Answer<Proof> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Path(lasso) => write!(out, "a lasso of {} steps", lasso.steps.len()),
            Self::NoPath(_) => write!(out, "a proof"),
            Self::GaveUp(Limit::Bound(steps)) => write!(out, "no lasso of up to {steps} steps"),
            Self::GaveUp(Limit::Time) => write!(out, "out of time"),
            Self::GaveUp(Limit::Memory) => write!(out, "out of memory"),
            Self::GaveUp(Limit::Precision) => write!(out, "it cannot tell"),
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
