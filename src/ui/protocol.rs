//! What the page asks a worker, and what it hears back.

use serde::{Deserialize, Serialize};

use crate::check::options::Options;
use crate::check::report::{Cuts, Outcome, Progress, Report, Satisfiability, Undecided, Vacuity};
use crate::model::Model;
use crate::{check, export};

/// Each but `Satisfy` names a guarantee.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    Check(String),
    Cuts(String),
    Satisfy,
    Smv(String),
    Aiger(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub text: String,
    pub options: Options,
    pub question: Question,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Answer {
    Report(Report),
    Cuts(Cuts),
    Satisfiability(Satisfiability),
    File(Vec<u8>),
    /// By the user.
    Stopped,
    Failed(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Ready,
    Progress(Progress),
    Answer(Box<Answer>),
    /// With the cause. The worker is of no more use.
    Dying(String),
}

impl Request {
    pub fn answer(&self, watch: &mut dyn FnMut(Progress)) -> Answer {
        let Ok(model) = Model::parse(&self.text) else { return Answer::Failed("the model has errors".into()) };
        let options = &self.options;
        match &self.question {
            Question::Check(name) => Answer::Report(check::check(&model, name, options, watch)),
            Question::Cuts(name) => Answer::Cuts(check::cuts(&model, name, options, watch)),
            Question::Satisfy => Answer::Satisfiability(check::satisfy(&model, options, watch)),
            Question::Smv(name) => {
                export::smv(&model, name, options).map_or_else(Answer::Failed, |text| Answer::File(text.into()))
            }
            Question::Aiger(name) => export::aiger(&model, name, options).map_or_else(Answer::Failed, Answer::File),
        }
    }
}

impl Answer {
    pub fn report(&self) -> Option<&Report> {
        if let Self::Report(report) = self { Some(report) } else { None }
    }

    /// Why the search ended early, if it did so by itself.
    pub fn undecided(&self) -> Option<&Undecided> {
        match self {
            Self::Report(Report { outcome: Outcome::Unknown(why), .. })
            | Self::Cuts(Cuts { incomplete: Some(why), .. })
            | Self::Satisfiability(Satisfiability::Unknown(why)) => Some(why),
            _ => None,
        }
    }

    pub fn is_decided(&self) -> bool {
        self.undecided().is_none() && !matches!(self, Self::Stopped | Self::Failed(_))
    }

    /// Whether more time could add nothing to it.
    pub fn is_final(&self) -> bool {
        match self.report().map(|report| &report.outcome) {
            Some(Outcome::Valid {
                vacuity: Vacuity::Undecided | Vacuity::Conflict { smallest: false, .. }, ..
            }) => false,
            _ => self.is_decided(),
        }
    }

    /// Of the answers of several workers, the page shows the one with the most. A fault is not hidden by a time-out.
    pub fn worth(&self) -> (u8, usize) {
        match self.undecided() {
            _ if self.is_decided() => (2, 0),
            Some(Undecided::Bound(steps) | Undecided::Time(steps)) => (0, *steps),
            _ => (1, 0),
        }
    }
}
