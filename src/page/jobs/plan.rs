//! The questions that the page wants answered about one model.

use std::rc::Rc;
use std::time::Duration;

use crate::check::options::Options;
use crate::check::{fingerprint, has_cuts, hash};
use crate::collections::{CompactSort, Set};
use crate::logic::BlockId;
use crate::model::{ANSWER, Goal, Model, Origin, TaskKind, analyse};
use crate::page::workers::protocol::{Question, Request};
use crate::present::gallery::paper_table::TABLE;
use crate::rewrite::Mode;
use crate::syntax::{Language, parse_ours};

/// Each search may take a second, and a family would repeat one finding many times.
const MOST_SEARCHED_FOR_DEAD_ENDS: usize = 8;

/// Bytes of text times goals. Past this, to work out what each check depends on would freeze the page, so any edit
/// checks all again.
const MOST_FINGERPRINTED: usize = 1_000_000;

/// After the name of a goal, the focus that opens its explanation.
pub const WHY: &str = "(why)";

/// What a job's answer depends on.
pub type Key = (Question, u64);

/// One question for a worker.
#[derive(Clone, Debug)]
pub struct Job {
    pub question: Question,
    pub goal: Goal,
    /// Of the goal's result.
    pub name: String,
    pub options: Options,
    pub model: Rc<Model>,
    fingerprint: u64,
}

impl PartialEq for Job {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key() && self.limit() == other.limit()
    }
}

impl Job {
    /// With the hash of the whole text, if that is to stand for what the check depends on.
    fn check(model: &Rc<Model>, goal: Goal, options: Options, whole_text: Option<u64>) -> Self {
        // A verdict stands whatever time it was given.
        let timeless = Options { timeout: None, ..options.clone() };
        let fingerprint =
            whole_text.map_or_else(|| fingerprint(model, goal, &timeless), |text| hash((text, goal, &timeless)));
        Self { question: Question::Check, goal, name: model.name_of(goal), model: model.clone(), options, fingerprint }
    }

    /// `attempt` is the model that was read with this answer. The goal is the one that its traces are about.
    pub fn grade(plan: &Plan, attempt: Rc<Model>, answer: &str) -> Self {
        let task = &attempt.tasks[0];
        Self {
            question: Question::Grade,
            goal: Goal::Promise(if let TaskKind::Fixes { goal, .. } = task.kind { goal } else { ANSWER }),
            name: task.name.clone(),
            options: Options { timeout: plan.options.timeout, ..Options::default() },
            fingerprint: hash((&plan.text, &task.name, answer)),
            model: attempt,
        }
    }

    /// Another question about the same goal.
    pub fn asking(&self, question: Question) -> Self {
        Self { question, ..self.clone() }
    }

    pub fn with_limit(&self, timeout: Option<Duration>) -> Self {
        Self { options: Options { timeout, ..self.options.clone() }, ..self.clone() }
    }

    pub fn request(&self) -> Request {
        Request {
            model: self.model.to_bytes(),
            options: self.options.clone(),
            question: self.question,
            goal: self.goal,
        }
    }

    pub fn key(&self) -> Key {
        (self.question, self.fingerprint)
    }

    pub fn limit(&self) -> Option<Duration> {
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
    /// For a formula on its own.
    pub satisfy: Option<Job>,
}

/// The questions about one model under one choice of options.
pub struct Plan {
    pub text: Rc<str>,
    pub model: Rc<Model>,
    pub options: Options,
    pub entries: Vec<Entry>,
    /// For a file in another language that has nothing to check.
    pub example: Option<Job>,
    /// One for each implementation that could have one.
    pub dead_ends: Vec<Job>,
    /// For a model with components.
    pub receptiveness: Option<Job>,
    /// For a text of two formulas.
    pub comparison: Option<Job>,
}

impl Plan {
    pub fn new(text: Rc<str>, model: Rc<Model>, options: Options) -> Self {
        let is_accepted = options.semantics().refusal(&model).is_none();
        let can_stop = options.semantics().may_stop(&model) && model.blocks.len() > 1;
        let whole_text = (text.len().saturating_mul(model.goals().count()) > MOST_FINGERPRINTED).then(|| hash(&text));
        let job = |goal, options| Job::check(&model, goal, options, whole_text);
        let formulas: Set<Goal> = model.formulas().map(|(_, goal)| goal).collect();
        let entry = |(_, goal)| {
            let check = job(goal, options.clone());
            let cuts = (can_stop && has_cuts(&model, goal)).then(|| check.asking(Question::Cuts));
            let flat = options
                .semantics()
                .could_be_flatter(&model, goal)
                .then(|| job(goal, Options { flat: true, ..options.clone() }));
            let synchronous = (model.is_synchronous() && options.asynchronous)
                .then(|| job(goal, Options { asynchronous: false, finite: false, ..options.clone() }));
            let satisfy = formulas.contains(&goal).then(|| check.asking(Question::Satisfy));
            Entry { check, cuts, flat, synchronous, satisfy }
        };
        let mut entries: Vec<_> = model.goals().filter(|_| is_accepted).map(entry).collect();
        // The checks that are made under a contract follow it.
        entries.compact_sort_by_key(|entry| match entry.check.goal {
            Goal::Promise(id) | Goal::Assumption { under: Some(id), .. } => (id.block, id.index),
            goal => (model.block_of(goal), usize::MAX),
        });
        let example = (is_accepted && entries.is_empty() && model.language != Language::Altl)
            .then(|| job(Goal::Example(BlockId::TOP), options.clone()).asking(Question::Example));
        let dead_end = |block| job(Goal::Example(block), Options::default()).asking(Question::DeadEnd);
        let dead_ends = model.blocks_that_may_block().take(MOST_SEARCHED_FOR_DEAD_ENDS).map(dead_end).collect();
        let receptiveness =
            entries.first().filter(|_| model.blocks.len() > 1 && model.language != Language::Smv).map(|first| Job {
                fingerprint: hash((&text, options.assumptions)),
                ..first.check.asking(Question::Receptiveness)
            });
        let both: Vec<&Job> =
            entries.iter().filter(|entry| entry.satisfy.is_some()).map(|entry| &entry.check).collect();
        let comparison = <[&Job; 2]>::try_from(both).ok().map(|[first, second]| Job {
            fingerprint: hash([first.fingerprint, second.fingerprint]),
            ..first.asking(Question::Compare)
        });
        Self { text, model, options, entries, example, dead_ends, receptiveness, comparison }
    }

    /// The check whose explanation this focus opens.
    pub fn explained(&self, focus: &str) -> Option<&Job> {
        let name = focus.strip_suffix(WHY)?;
        self.entries.iter().map(|entry| &entry.check).find(|check| check.name == name)
    }
}

/// The paper's Table 1, row by row. It has no time limit.
pub fn table_jobs() -> Vec<Job> {
    let mut jobs = Vec::new();
    for row in &TABLE {
        let text = row.example.text(row.size);
        let model =
            Rc::new(analyse(&text, parse_ours(&text), Origin::Typed).model.expect("the examples have no errors"));
        let (_, goal) = model.goals().next().expect("each row has a guarantee");
        jobs.extend(
            Mode::ALL.iter().map(|&mode| Job::check(&model, goal, Options { mode, ..Options::default() }, None)),
        );
    }
    jobs
}
