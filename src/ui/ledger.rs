//! Which questions the page wants answered, and the answers so far.
//!
//! An answer is filed under the fingerprint of all that it depends on. So it can never be shown for another model, and
//! an edit costs only the checks that it touches.

use std::rc::Rc;
use std::time::Duration;

use super::gallery::TABLE;
use super::protocol::{Answer, Question, Request};
use crate::check::fingerprint;
use crate::check::options::Options;
use crate::check::report::Verdict;
use crate::collections::{Map, Set};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::rewrite::Mode;
use crate::syntax::Language;

/// Beyond those that the page is showing.
const MOST_REMEMBERED: usize = 500;

type Key = (Question, u64);

#[derive(Clone, Debug)]
pub struct Job {
    pub question: Question,
    pub goal: Goal,
    /// Of the goal's result.
    pub name: String,
    pub options: Options,
    text: Rc<str>,
    fingerprint: u64,
}

impl PartialEq for Job {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key() && self.limit() == other.limit()
    }
}

impl Job {
    fn check(text: &Rc<str>, model: &Model, goal: Goal, options: Options) -> Self {
        // A verdict stands whatever time it was given.
        let fingerprint = fingerprint(model, goal, &Options { timeout: None, ..options.clone() });
        Self { question: Question::Check, goal, name: model.name_of(goal), text: text.clone(), options, fingerprint }
    }

    /// Another question about the same goal.
    pub fn asking(&self, question: Question) -> Self {
        Self { question, ..self.clone() }
    }

    pub fn request(&self) -> Request {
        Request { text: self.text.to_string(), options: self.options.clone(), question: self.question, goal: self.goal }
    }

    fn key(&self) -> Key {
        (self.question, self.fingerprint)
    }

    fn limit(&self) -> Option<Duration> {
        self.options.timeout
    }
}

/// The questions about one goal.
pub struct Entry {
    pub check: Job,
    /// Where a component's stopping could be to blame.
    pub cuts: Option<Job>,
    /// The same check on the implementations, where there are any.
    pub flat: Option<Job>,
    /// The same check with all components in step, where that is how the text was meant.
    pub synchronous: Option<Job>,
}

/// The questions about one model under one choice of options.
pub struct Plan {
    pub text: Rc<str>,
    pub model: Rc<Model>,
    pub options: Options,
    pub entries: Vec<Entry>,
    /// For a formula on its own.
    pub satisfy: Option<Job>,
    /// For a file in another language that has nothing to check.
    pub example: Option<Job>,
}

impl Plan {
    pub fn new(text: Rc<str>, model: Rc<Model>, options: Options) -> Self {
        let is_accepted = options.semantics().refusal(&model).is_none();
        let is_implemented = model.blocks[1..].iter().any(|block| block.implementation.is_some());
        let can_stop = options.semantics().may_stop(&model) && model.blocks.len() > 1;
        let job = |goal, options| Job::check(&text, &model, goal, options);
        let entry = |(_, goal)| {
            let (check, is_top) = (job(goal, options.clone()), model.block_of(goal) == BlockId::TOP);
            let cuts = (is_top && can_stop).then(|| check.asking(Question::Cuts));
            let flat = (is_top && is_implemented && !options.flat)
                .then(|| job(goal, Options { flat: true, ..options.clone() }));
            let synchronous = (model.is_synchronous() && options.asynchronous)
                .then(|| job(goal, Options { asynchronous: false, finite: false, ..options.clone() }));
            Entry { check, cuts, flat, synchronous }
        };
        let mut entries: Vec<_> = model.goals().filter(|_| is_accepted).map(entry).collect();
        // The checks that are made under a contract follow it.
        entries.sort_by_key(|entry| match entry.check.goal {
            Goal::Promise(id) | Goal::Assumption { under: Some(id), .. } => (id.block, id.index),
            goal => (model.block_of(goal), usize::MAX),
        });
        let formula = entries.iter().find(|entry| Some(entry.check.goal) == model.formula());
        let satisfy = formula.map(|entry| entry.check.asking(Question::Satisfy));
        let example = (is_accepted && entries.is_empty() && model.language != Language::Altl)
            .then(|| job(Goal::Example, options.clone()).asking(Question::Example));
        Self { text, model, options, entries, satisfy, example }
    }
}

/// The paper's Table 1, row by row. It has no time limit.
pub fn table_jobs() -> Vec<Job> {
    let mut jobs = Vec::new();
    for row in &TABLE {
        let text: Rc<str> = row.example.text(row.size).into();
        let model = Model::parse(&text).expect("the examples have no errors");
        let (_, goal) = model.goals().next().expect("each row has a guarantee");
        jobs.extend(
            Mode::ALL.iter().map(|&mode| Job::check(&text, &model, goal, Options { mode, ..Options::default() })),
        );
    }
    jobs
}

#[derive(Clone, Default)]
pub struct Ledger {
    answers: Map<Key, (Job, Rc<Answer>)>,
    /// Cuts are found only on request.
    requested: Set<Key>,
    /// The user said to keep going, whatever the time limit.
    unhurried: Set<Key>,
}

impl Ledger {
    /// An answer that is not final counts only under the time limit that it ran into.
    pub fn answer(&self, job: &Job) -> Option<&Rc<Answer>> {
        let (answered, answer) = self.answers.get(&job.key())?;
        (answer.is_final() || answered.limit() == self.to_run(job).limit()).then_some(answer)
    }

    pub fn verdict(&self, job: &Job) -> Option<Verdict> {
        self.answer(job).map(|answer| answer.report().map_or(Verdict::Unknown, |report| report.verdict()))
    }

    pub fn record(&mut self, job: &Job, answer: Answer) {
        self.answers.insert(job.key(), (Job { text: "".into(), ..job.clone() }, Rc::new(answer)));
    }

    pub fn request(&mut self, job: &Job) {
        self.requested.insert(job.key());
    }

    pub fn is_requested(&self, job: &Job) -> bool {
        self.requested.contains(&job.key())
    }

    pub fn keep_going(&mut self, job: &Job) {
        self.answers.remove(&job.key());
        self.unhurried.insert(job.key());
    }

    /// In the order in which to run them.
    pub fn wanted(&self, plan: &Plan) -> Vec<Job> {
        let refuted = plan.entries.iter().filter(|entry| self.verdict(&entry.check) == Some(Verdict::Invalid));
        let follow_ups = refuted.flat_map(|entry| {
            entry.cuts.iter().filter(|job| self.is_requested(job)).chain(&entry.flat).chain(&entry.synchronous)
        });
        let checks = plan.entries.iter().map(|entry| &entry.check);
        checks.chain(&plan.satisfy).chain(&plan.example).chain(follow_ups).cloned().collect()
    }

    pub fn next(&self, wanted: &[Job]) -> Option<Job> {
        wanted.iter().find(|job| self.answer(job).is_none()).map(|job| self.to_run(job))
    }

    pub fn stop(&mut self, wanted: &[Job]) {
        for job in wanted {
            if self.answer(job).is_none() {
                self.record(&self.to_run(job), Answer::Stopped);
            }
        }
    }

    /// Forgets the unfinished business of jobs that are no longer wanted, and old answers once there are many.
    pub fn tidy(&mut self, wanted: &[Job]) {
        let wanted: Set<Key> = wanted.iter().map(Job::key).collect();
        let has_room = self.answers.len() <= wanted.len() + MOST_REMEMBERED;
        self.answers.retain(|key, (_, answer)| wanted.contains(key) || has_room && answer.is_final());
        self.unhurried.retain(|key| wanted.contains(key));
    }

    fn to_run(&self, job: &Job) -> Job {
        let timeout = job.options.timeout.filter(|_| !self.unhurried.contains(&job.key()));
        Job { options: Options { timeout, ..job.options.clone() }, ..job.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Host;

    const TWO: &str = "component c { input i: bool; output o: bool; guarantee G (i -> X o); }
        guarantee first: G (i -> F o); guarantee second: G (o -> o);";

    fn plan(text: &str, seconds: u64) -> Plan {
        let options = Options { timeout: Some(Duration::from_secs(seconds)), ..Options::default() };
        Plan::new(text.into(), Model::parse(text).unwrap().into(), options)
    }

    /// The goals that had to be asked about.
    fn settle(ledger: &mut Ledger, plan: &Plan) -> Vec<String> {
        let ask = || {
            let job = ledger.next(&ledger.wanted(plan))?;
            ledger.record(&job, Host::run_natively(&mut |_| {}, async |host| job.request().answer(host).await));
            Some(job.name)
        };
        std::iter::from_fn(ask).collect()
    }

    #[test]
    fn an_edit_costs_only_the_checks_that_it_touches() {
        let mut ledger = Ledger::default();
        assert_eq!(settle(&mut ledger, &plan(TWO, 600)).len(), 2);
        assert_eq!(settle(&mut ledger, &plan(&format!("// A comment.\n{TWO}"), 600)), [""; 0]);
        assert_eq!(settle(&mut ledger, &plan(&TWO.replace("o -> o", "o"), 600)), ["second"]);
        assert_eq!(settle(&mut ledger, &plan(&TWO.replace("X o", "F o"), 600)).len(), 2);
    }

    #[test]
    fn a_stopped_job_waits_for_the_word_to_keep_going_or_for_another_limit() {
        let (mut ledger, hurried) = (Ledger::default(), plan(TWO, 1));
        let wanted = ledger.wanted(&hurried);
        ledger.stop(&wanted);
        assert_eq!((ledger.next(&wanted), ledger.verdict(&wanted[0])), (None, Some(Verdict::Unknown)));
        assert!(ledger.next(&ledger.wanted(&plan(TWO, 2))).is_some());
        ledger.keep_going(&wanted[1]);
        assert_eq!(ledger.next(&wanted).unwrap().options.timeout, None);
        assert_eq!(settle(&mut ledger, &hurried), ["second"]);
        assert_eq!(ledger.verdict(&wanted[1]), Some(Verdict::Valid));
    }

    #[test]
    fn a_formula_is_satisfied_afresh_whatever_guarantee_comes_before_it() {
        let [before, after] = ["p & !p", "p & p"].map(|formula| plan(&format!("guarantee g: q; {formula}"), 600));
        assert_ne!(before.satisfy, after.satisfy);
    }

    #[test]
    fn a_refuted_guarantee_is_checked_again_on_the_implementations() {
        let (mut ledger, plan) = (Ledger::default(), plan(include_str!("../../www/examples/weak-guarantee.altl"), 600));
        settle(&mut ledger, &plan);
        let Entry { check, flat, .. } = &plan.entries[0];
        assert_eq!(ledger.verdict(check), Some(Verdict::Invalid));
        assert_eq!(ledger.verdict(flat.as_ref().unwrap()), Some(Verdict::Valid));
    }
}
