//! Questions and their results, as plain data that can cross to a worker and back.

use serde::{Deserialize, Serialize};

use crate::check::grading::Grade;
use crate::check::options::Options;
use crate::check::report::{CannotStop, Cuts, DeadEnd, Outcome, Report, Satisfiability, Undecided, Vacuity};
use crate::check::{Activity, Differences, Needs, Refusal};
use crate::logic::BlockId;
use crate::model::Goal;
use crate::policy::Effort;

/// What is asked about a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    Check,
    Cuts,
    Satisfy,
    Example,
    DeadEnds,
    Receptiveness,
    CannotStop,
    Needs,
    Activity,
    Compare,
    Grade,
    Smv,
    Aiger,
}

impl Question {
    /// Whether a first visit or an embedded formula may ask it unprompted. The page's first worker answers only these.
    #[cfg(feature = "web")]
    pub fn is_basic(self) -> bool {
        use Question::*;
        matches!(self, Check | Satisfy | Receptiveness | CannotStop | Activity | Compare | Grade)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub question: Question,
    pub goal: Goal,
    pub options: Options,
    pub effort: Effort,
}

impl Request {
    pub fn new(question: Question, goal: Goal, options: &Options) -> Self {
        Self { question, goal, options: options.clone(), effort: Effort::UNLIMITED }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum JobResult {
    Report(Report),
    Cuts(Cuts),
    Satisfiability(Satisfiability),
    Example(Result<Vacuity, Undecided>),
    DeadEnds(Result<Vec<(BlockId, DeadEnd)>, Undecided>),
    Refusals(Result<Vec<Refusal>, Undecided>),
    CannotStop(Result<Vec<CannotStop>, Undecided>),
    Needs(Result<Needs, Undecided>),
    Activity(Result<Activity, Undecided>),
    Comparison(Box<Differences>),
    Grade(Grade),
    File(#[serde(with = "serde_bytes")] Vec<u8>),
    /// By the user.
    Stopped,
    Failed(String),
}

impl JobResult {
    pub fn report(&self) -> Option<&Report> {
        if let Self::Report(report) = self { Some(report) } else { None }
    }

    /// Why the search ended early, if it did so by itself.
    pub fn undecided(&self) -> Option<&Undecided> {
        match self {
            Self::Report(Report { outcome: Outcome::Unknown(why), .. })
            | Self::Cuts(Cuts { incomplete: Some(why), .. })
            | Self::Example(Err(why))
            | Self::DeadEnds(Err(why))
            | Self::Refusals(Err(why))
            | Self::Needs(Err(why))
            | Self::CannotStop(Err(why))
            | Self::Activity(Err(why))
            | Self::Grade(Grade::Unknown(why))
            | Self::Satisfiability(Satisfiability::Unknown(why)) => Some(why),
            Self::Comparison(found) => found.incomplete.as_ref(),
            _ => None,
        }
    }

    /// A fault of this program that the work ran into.
    pub fn fault(&self) -> Option<&Undecided> {
        self.undecided().filter(|why| matches!(why, Undecided::Internal(_)))
    }

    pub fn is_decided(&self) -> bool {
        self.undecided().is_none() && !matches!(self, Self::Stopped | Self::Failed(_))
    }

    /// Whether more time could add nothing to it.
    pub fn is_final(&self) -> bool {
        match self {
            Self::Report(Report { outcome: Outcome::Valid { vacuity, .. }, .. }) | Self::Example(Ok(vacuity)) => {
                !matches!(vacuity, Vacuity::Undecided | Vacuity::Conflict { smallest: false, .. })
            }
            Self::Needs(Ok(needs)) => needs.is_minimal,
            Self::Activity(Ok(found)) => found.is_complete,
            _ => self.is_decided(),
        }
    }
}
