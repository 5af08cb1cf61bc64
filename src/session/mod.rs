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
pub mod exploring;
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

impl<'a> Session<'a> {
    fn lend(self, request: &Request, host: Host<'a>) -> Host<'a> {
        Host { shared: Some(self.shared), effort: request.effort, ..host }
    }

    pub async fn answer(self, request: &Request, host: Host<'_>) -> JobResult {
        let (model, &Request { question, goal, ref options, .. }) = (self.model, request);
        let host = self.lend(request, host.reborrow());
        let file = |written: Result<_, _>| written.map_or_else(JobResult::Failed, JobResult::File);
        match question {
            Question::Cuts => JobResult::Cuts(check::cuts(model, goal, options, host).await),
            Question::Example => JobResult::Example(check::example(model, options, host).await),
            Question::DeadEnds => JobResult::DeadEnds(check::dead_ends(model, host).await),
            Question::Needs => JobResult::Needs(check::needs(model, goal, options, host).await),
            Question::Smv => file(export::smv(model, goal, options.semantics()).map(String::into_bytes)),
            Question::Aiger => file(export::aiger(model, goal, options.semantics())),
            _ => self.answer_basic(request, host).await,
        }
    }

    /// The questions that `Question::is_basic` names. A worker that calls only this need not hold the code for others.
    pub async fn answer_basic(self, request: &Request, host: Host<'_>) -> JobResult {
        let (model, &Request { question, goal, ref options, .. }) = (self.model, request);
        let host = self.lend(request, host.reborrow());
        match question {
            Question::Check => JobResult::Report(check::check(model, goal, options, host).await),
            Question::Satisfy => JobResult::Satisfiability(check::satisfy(model, goal, options, host).await),
            Question::Receptiveness => JobResult::Refusals(check::refusals(model, options, host).await),
            Question::CannotStop => JobResult::CannotStop(check::cannot_stop(model, goal, options, host).await),
            Question::Activity => JobResult::Activity(check::activity(model, goal, options, host).await),
            Question::Compare => {
                let pair = model.pair().expect("only two formulas are compared");
                JobResult::Comparison(check::compare(model, pair, options, host).await.into())
            }
            Question::Grade => JobResult::Grade(grade_formula(model, options.timeout, host).await),
            _ => JobResult::Failed("this worker cannot answer that question".into()),
        }
    }
}

#[cfg(test)]
mod tests;
