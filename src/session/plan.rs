//! The questions that can be asked about one model.

use std::rc::Rc;
use std::time::Duration;

use super::question::{Question, Request};
use crate::check::options::Options;
use crate::check::{fingerprint, has_cuts, hash};
use crate::collections::{CompactSort, Set};
use crate::logic::BlockId;
use crate::model::{ANSWER, Goal, Model, TaskKind};

/// Bytes of text times goals. Past this, to work out what each check depends on would freeze the page, so any edit
/// checks all again.
const MOST_FINGERPRINTED: usize = 1_000_000;

/// What a job's answer depends on.
pub type Key = (Question, u64);

/// One question, with the model that it is about.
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
    pub fn check(model: &Rc<Model>, goal: Goal, options: Options, whole_text: Option<u64>) -> Self {
        // A verdict stands whatever time it was given.
        let timeless = Options { timeout: None, ..options.clone() };
        let fingerprint =
            whole_text.map_or_else(|| fingerprint(model, goal, &timeless), |text| hash((text, goal, &timeless)));
        Self { question: Question::Check, goal, name: model.name_of(goal), model: model.clone(), options, fingerprint }
    }

    /// `attempt` is the model that was read with this answer. The goal is the one that its traces are about.
    pub fn grade(exercise: &str, timeout: Option<Duration>, attempt: Rc<Model>, answer: &str) -> Self {
        let task = &attempt.tasks[0];
        Self {
            question: Question::Grade,
            goal: Goal::Promise(if let TaskKind::Fixes { goal, .. } = task.kind { goal } else { ANSWER }),
            name: task.name.clone(),
            options: Options { timeout, ..Options::default() },
            fingerprint: hash((exercise, &task.name, answer)),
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
        Request::new(self.question, self.goal, &self.options)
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
    /// Where some implementation could have one.
    pub dead_ends: Option<Job>,
    /// For a model with components.
    pub receptiveness: Option<Job>,
    /// For a text of two formulas.
    pub comparison: Option<Job>,
}

impl Plan {
    /// For a text that will be edited. Its answers are filed by what they depend on, and so outlive most edits.
    /// Components without guarantees are checked by their implementations, which is what their author means to ask.
    pub fn new(text: Rc<str>, model: Rc<Model>, mut options: Options) -> Self {
        options.flat |= model.has_only_implementations();
        let questions = model.goals().count() + model.blocks_that_may_block().count();
        let whole_text = (text.len().saturating_mul(questions) > MOST_FINGERPRINTED).then(|| hash(&text));
        Self::filed_by(whole_text, text, model, options)
    }

    /// For a text that is checked once.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of_fixed_text(text: Rc<str>, model: Rc<Model>, options: Options) -> Self {
        Self::filed_by(Some(0), text, model, options)
    }

    fn filed_by(whole_text: Option<u64>, text: Rc<str>, model: Rc<Model>, options: Options) -> Self {
        let is_accepted = options.semantics().refusal(&model).is_none();
        let can_stop = options.semantics().may_stop(&model) && model.blocks.len() > 1;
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
        let of_the_whole = |question, options, fingerprint| Job {
            fingerprint,
            ..Job::check(&model, Goal::Example(BlockId::TOP), options, Some(0)).asking(question)
        };
        let example = (is_accepted && entries.is_empty() && model.conventions.may_lack_properties)
            .then(|| job(Goal::Example(BlockId::TOP), options.clone()).asking(Question::Example));
        let steps = |block| (block, job(Goal::Example(block), Options::default()).fingerprint);
        let may_block: Vec<_> = model.blocks_that_may_block().map(steps).collect();
        let dead_ends =
            (!may_block.is_empty()).then(|| of_the_whole(Question::DeadEnds, Options::default(), hash(&may_block)));
        let receptiveness = (is_accepted && model.has_interfaces())
            .then(|| of_the_whole(Question::Receptiveness, options.clone(), hash((&text, options.assumptions))));
        let both: Vec<&Job> =
            entries.iter().filter(|entry| entry.satisfy.is_some()).map(|entry| &entry.check).collect();
        let comparison = <[&Job; 2]>::try_from(both).ok().map(|[first, second]| Job {
            fingerprint: hash([first.fingerprint, second.fingerprint]),
            ..first.asking(Question::Compare)
        });
        Self { text, model, options, entries, example, dead_ends, receptiveness, comparison }
    }
}
