//! What the page asks its worker and that worker its helpers, and what they hear back.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::check::grading::{Grade, grade_formula};
use crate::check::options::Options;
use crate::check::report::{CannotStop, Cuts, DeadEnd, Outcome, Progress, Report, Satisfiability, Undecided, Vacuity};
use crate::check::{self, AtWork, Differences, Host, Needs, Refusal};
use crate::export;
use crate::model::{Goal, Model, Origin};

/// Far more than the longest text takes on a slow phone.
const LONGEST_READING: Duration = Duration::from_secs(120);

/// What is asked about a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    Check,
    Cuts,
    Satisfy,
    Example,
    DeadEnd,
    Receptiveness,
    CannotStop,
    Needs,
    AtWork,
    Compare,
    Grade,
    Smv,
    Aiger,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    #[serde(with = "serde_bytes")]
    pub model: Vec<u8>,
    pub options: Options,
    pub question: Question,
    pub goal: Goal,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum JobResult {
    Report(Report),
    Cuts(Cuts),
    Satisfiability(Satisfiability),
    Example(Result<Vacuity, Undecided>),
    DeadEnd(Option<DeadEnd>),
    Refusals(Vec<Refusal>),
    CannotStop(Result<Vec<CannotStop>, Undecided>),
    Needs(Result<Needs, Undecided>),
    AtWork(Result<AtWork, Undecided>),
    Comparison(Box<Differences>),
    Grade(Grade),
    File(#[serde(with = "serde_bytes")] Vec<u8>),
    /// By the user.
    Stopped,
    Failed(String),
}

#[derive(Serialize, Deserialize)]
pub enum Order {
    Answer {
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

impl Request {
    pub async fn answer(&self, host: Host<'_>) -> JobResult {
        let Some(model) = Model::from_bytes(&self.model) else {
            return JobResult::Failed("the model arrived damaged".into());
        };
        let goal = self.goal;
        let options = &self.options;
        match self.question {
            Question::Check => JobResult::Report(check::check(&model, goal, options, host).await),
            Question::Cuts => JobResult::Cuts(check::cuts(&model, goal, options, host).await),
            Question::Satisfy => JobResult::Satisfiability(check::satisfy(&model, goal, options, host).await),
            Question::Example => JobResult::Example(check::example(&model, options, host).await),
            Question::DeadEnd => check::dead_end(&model, model.block_of(goal), check::TIME_FOR_DEAD_ENDS, host)
                .await
                .map_or_else(|fault| JobResult::Failed(fault.to_string()), JobResult::DeadEnd),
            Question::Receptiveness => check::refusals(&model, options, host)
                .await
                .map_or_else(|fault| JobResult::Failed(fault.to_string()), JobResult::Refusals),
            Question::CannotStop => JobResult::CannotStop(check::cannot_stop(&model, goal, options, host).await),
            Question::Needs => JobResult::Needs(check::needs(&model, goal, options, host).await),
            Question::AtWork => JobResult::AtWork(check::at_work(&model, goal, options, host).await),
            Question::Compare => {
                let pair = model.pair().expect("only two formulas are compared");
                JobResult::Comparison(check::compare(&model, pair, options, host).await.into())
            }
            Question::Grade => JobResult::Grade(grade_formula(&model, options.timeout, host).await),
            Question::Smv => export::smv(&model, goal, options.semantics())
                .map_or_else(JobResult::Failed, |text| JobResult::File(text.into())),
            Question::Aiger => {
                export::aiger(&model, goal, options.semantics()).map_or_else(JobResult::Failed, JobResult::File)
            }
        }
    }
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
            | Self::Needs(Err(why))
            | Self::CannotStop(Err(why))
            | Self::AtWork(Err(why))
            | Self::Grade(Grade::Unknown(why))
            | Self::Satisfiability(Satisfiability::Unknown(why)) => Some(why),
            Self::Comparison(found) => found.incomplete.as_ref(),
            _ => None,
        }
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
            Self::AtWork(Ok(found)) => found.is_complete,
            _ => self.is_decided(),
        }
    }
}
