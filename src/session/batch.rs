//! A plan that is worked through in rounds, for a caller that waits for its answers.

use super::agenda::{Round, questions};
use super::argument::ClaimStatus;
use super::cache::ResultCache;
use super::plan::{Entry, Job, Plan};
use super::question::{JobResult, Question, Request};
use super::review::{Recheck, Review};
use crate::check::options::Options;
use crate::check::report::{Cuts, Outcome, Report, Undecided};
use crate::collections::{Map, Set};
use crate::model::Goal;
use crate::policy::{self, Effort};
use crate::rewrite::Mode;

/// Answers some requests, each with the name of its goal, and keeps their order.
pub type Answerer<'a> = &'a dyn Fn(&[(&str, Request)]) -> Vec<JobResult>;

/// Its methods give an error only for a fault of this program, which puts the verdicts in doubt too.
pub struct Batch<'a> {
    pub plan: Plan,
    cache: ResultCache,
    answerer: Answerer<'a>,
}

impl<'a> Batch<'a> {
    pub fn new(plan: Plan, answerer: Answerer<'a>) -> Self {
        Self { plan, cache: ResultCache::default(), answerer }
    }

    pub fn review(&self) -> Review<'_> {
        Review::new(&self.plan, &self.cache)
    }

    /// Those that are still open share the effort.
    fn ask(&mut self, mut jobs: Vec<Job>, effort: Effort) {
        jobs.retain(|job| self.cache.answer(job).is_none());
        let effort = effort.part(jobs.len().max(1) as u64);
        let requests = Vec::from_iter(jobs.iter().map(|job| (&*job.name, Request { effort, ..job.request() })));
        jobs.iter().zip((self.answerer)(&requests)).for_each(|(job, result)| self.cache.record(job, result));
    }

    fn follow_up(&mut self, jobs: Vec<Job>, effort: Effort) -> Result<(), Undecided> {
        self.ask(jobs.clone(), effort);
        jobs.iter().find_map(|job| self.cache.answer(job)?.fault()).map_or(Ok(()), |fault| Err(fault.clone()))
    }

    pub fn answer(&mut self, job: Job) -> JobResult {
        self.ask(vec![job.clone()], Effort::UNLIMITED);
        JobResult::clone(self.cache.answer(&job).expect("it has just been asked"))
    }

    /// Checks these goals, and from now on the plan has only them, in this order.
    pub fn check(&mut self, goals: impl IntoIterator<Item = Goal>) -> Result<(), Undecided> {
        let mut entries: Map<Goal, Entry> =
            self.plan.entries.drain(..).map(|entry| (entry.check.goal, entry)).collect();
        self.plan.entries = goals.into_iter().filter_map(|goal| entries.remove(&goal)).collect();
        self.ask(self.plan.entries.iter().map(|entry| entry.check.clone()).collect(), Effort::UNLIMITED);
        self.follow_up(questions(Round::Refutations, &self.plan, &self.cache), policy::FLAT_CHECKS)
    }

    pub fn go_through(&mut self, round: Round) -> Result<(), Undecided> {
        self.follow_up(questions(round, &self.plan, &self.cache), Effort::UNLIMITED)
    }

    /// Asks all that the page would show of the checks.
    pub fn explain(&mut self) -> Result<(), Undecided> {
        let is_proved = |report: &Report| matches!(report.outcome, Outcome::Valid { .. });
        let checks = self.plan.entries.iter().map(|entry| &entry.check);
        let valid =
            checks.filter(|check| self.cache.answer(check).and_then(|result| result.report()).is_some_and(is_proved));
        let why = valid.flat_map(|check| [Question::Needs, Question::Activity].map(|question| check.asking(question)));
        self.follow_up(why.collect(), Effort::UNLIMITED)?;
        self.go_through(Round::Causes)
    }

    /// The cuts of some goals. It also checks the promises that those without a cut rest on.
    pub fn cuts(&mut self, goals: &[Goal]) -> Vec<Cuts> {
        let checks: Map<Goal, Job> =
            self.plan.entries.iter().map(|entry| (entry.check.goal, entry.check.clone())).collect();
        let jobs: Vec<Job> = goals.iter().map(|goal| checks[goal].asking(Question::Cuts)).collect();
        self.ask(jobs.clone(), Effort::UNLIMITED);
        let cuts_of = |job| if let JobResult::Cuts(found) = self.answer(job) { Some(found) } else { None };
        let found: Vec<Cuts> = jobs.into_iter().filter_map(cuts_of).collect();
        let without_cut: Set<Goal> =
            goals.iter().zip(&found).filter(|(_, found)| found.vacuity.is_some()).map(|(&goal, _)| goal).collect();
        let argument = self.review().argument;
        let above = argument.iter().filter(|claim| without_cut.contains(&claim.goal));
        let under: Set<usize> = above.flat_map(|claim| claim.rests_on.iter().copied()).collect();
        let open = argument
            .iter()
            .zip(0..)
            .filter(|(claim, index)| claim.status == ClaimStatus::Undecided && under.contains(index));
        self.ask(open.filter_map(|(claim, _)| checks.get(&claim.goal).cloned()).collect(), Effort::UNLIMITED);
        found
    }

    /// Whether some of these goals, which fail although no component stops, may hold on the implementations.
    pub fn may_hold_flat(&mut self, goals: &[Goal]) -> Result<bool, Undecided> {
        let entries = self.plan.entries.iter().filter(|entry| goals.contains(&entry.check.goal));
        let fair = |flat: &Job| {
            Job::check(&flat.model, flat.goal, Options { mode: Mode::Fair, ..flat.options.clone() }, Some(0))
        };
        let jobs: Vec<Job> = entries.filter_map(|entry| entry.flat.as_ref()).map(fair).collect();
        self.follow_up(jobs.clone(), policy::FLAT_CHECKS)?;
        Ok(jobs.iter().filter_map(|job| self.cache.answer(job)).any(|result| Recheck::of(result) != Recheck::Fails))
    }
}
