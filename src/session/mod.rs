//! What is asked about a text, in which order, and how the answers are worded. The command, the workers and the library
//! all go through here.
//!
//! A [`plan`] lists the questions about a model, and the [`agenda`] says which of them the answers so far call for. A
//! [`Session`] answers them, and the [`cache`] keeps the answers. A [`review`] then gives each verdict its reservations.
//! The page asks one question at a time, in a worker. The command asks them in rounds, through a [`batch`].

pub mod agenda;
pub mod argument;
#[cfg(not(target_arch = "wasm32"))]
pub mod batch;
pub mod cache;
pub mod plan;
mod question;
pub mod review;
pub mod support;
pub mod wording;
pub mod worksheet;

pub use question::{JobResult, Question, Request};

use crate::check::grading::grade_formula;
use crate::check::{self, Host, SharedWork};
use crate::export;
use crate::model::Model;

/// One model, with the work that its questions share.
#[derive(Clone, Copy)]
pub struct Session<'a> {
    pub model: &'a Model,
    pub shared: &'a SharedWork,
}

/// Answers one question here and now, with no progress to show.
pub fn answer_natively(model: &Model, request: &Request) -> JobResult {
    let session = Session { model, shared: &SharedWork::default() };
    Host::run_natively(&mut |_| (), async |host| session.answer(request, host).await)
}

impl Session<'_> {
    pub async fn answer(self, request: &Request, host: Host<'_>) -> JobResult {
        let (model, goal, semantics) = (self.model, request.goal, request.options.semantics());
        let written = match request.question {
            Question::Smv => export::smv(model, goal, semantics).map(String::into_bytes),
            Question::Aiger => export::aiger(model, goal, semantics),
            _ => return self.search(request, host).await,
        };
        written.map_or_else(JobResult::Failed, JobResult::File)
    }

    /// Any question but an export. A worker that calls only this need not hold the exporters.
    pub async fn search(self, &Request { question, goal, ref options, effort }: &Request, host: Host<'_>) -> JobResult {
        let Self { model, shared } = self;
        let host = Host { shared: Some(shared), effort, ..host.reborrow() };
        match question {
            Question::Check => JobResult::Report(check::check(model, goal, options, host).await),
            Question::Cuts => JobResult::Cuts(check::cuts(model, goal, options, host).await),
            Question::Satisfy => JobResult::Satisfiability(check::satisfy(model, goal, options, host).await),
            Question::Example => JobResult::Example(check::example(model, options, host).await),
            Question::DeadEnds => JobResult::DeadEnds(check::dead_ends(model, host).await),
            Question::Receptiveness => JobResult::Refusals(check::refusals(model, options, host).await),
            Question::CannotStop => JobResult::CannotStop(check::cannot_stop(model, goal, options, host).await),
            Question::Needs => JobResult::Needs(check::needs(model, goal, options, host).await),
            Question::Activity => JobResult::Activity(check::activity(model, goal, options, host).await),
            Question::Compare => {
                let pair = model.pair().expect("only two formulas are compared");
                JobResult::Comparison(check::compare(model, pair, options, host).await.into())
            }
            Question::Grade => JobResult::Grade(grade_formula(model, options.timeout, host).await),
            Question::Smv | Question::Aiger => JobResult::Failed("an export is no search".into()),
        }
    }
}

#[cfg(test)]
mod tests;
