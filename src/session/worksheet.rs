//! The tasks that a student sees, each with the answer that was last read and the way to its grade.

use std::rc::Rc;

use serde_json::Value;

use super::cache::ResultCache;
use super::plan::{Job, Plan};
use super::question::JobResult;
use crate::check::grading::{Answered, Grade, Submission, grade_trace};
use crate::check::report::Undecided;
use crate::model::{Attempt, Model, Task};
use crate::syntax::Diagnostic;
use std::time::Duration;

pub struct ReadAnswer {
    pub task: Task,
    /// `Null` if there is none.
    pub answer: Value,
    /// About a formula.
    pub diagnostics: Vec<Diagnostic>,
    /// Or the grade, where that takes no search.
    pub job: Result<Job, Grade>,
}

impl ReadAnswer {
    pub fn new(exercise: &str, model: &Model, timeout: Option<Duration>, task: &Task, answers: &Submission) -> Self {
        let mut diagnostics = vec![];
        let job = answers.answer_to(task).and_then(|answered| match answered {
            Answered::Trace(goal, run) => Err(grade_trace(model, goal, &run)),
            Answered::Formula(text) => {
                let attempt = Attempt::read(exercise, &task.name, text);
                diagnostics = attempt.diagnostics;
                let model = attempt.model.ok_or_else(|| Grade::of_errors(&diagnostics, text))?;
                Ok(Job::grade(exercise, timeout, model.into(), text))
            }
        });
        Self { task: task.clone(), answer: answers.given(&task.name).clone(), diagnostics, job }
    }

    /// `None` while it is being worked out.
    pub fn grade(&self, cache: &ResultCache) -> Option<Grade> {
        self.grade_by(|job| cache.answer(job).map(|result| JobResult::clone(result)))
    }

    pub fn grade_by(&self, search: impl FnOnce(&Job) -> Option<JobResult>) -> Option<Grade> {
        Some(match self.job.as_ref().map(search) {
            Err(grade) => grade.clone(),
            Ok(result) => match result? {
                JobResult::Grade(grade) => grade,
                JobResult::Failed(cause) => Grade::Unknown(Undecided::Refused(cause)),
                _ => Grade::Unknown(Undecided::Refused("the search was stopped".into())),
            },
        })
    }
}

pub struct Worksheet {
    pub plan: Rc<Plan>,
    pub entries: Vec<Rc<ReadAnswer>>,
}

impl Worksheet {
    /// With just the task named `only`, if there is one. Answers that `earlier` has read are not read again.
    pub fn new(plan: Rc<Plan>, answers: &Submission, only: Option<&str>, earlier: Option<&Self>) -> Self {
        let tasks = &plan.model.tasks;
        let only = only.filter(|name| tasks.iter().any(|task| task.name == *name));
        let known =
            earlier.filter(|earlier| Rc::ptr_eq(&earlier.plan, &plan)).map_or(&[][..], |earlier| &earlier.entries);
        let entry = |task: &Task| {
            let same =
                known.iter().find(|read| read.task.name == task.name && read.answer == *answers.given(&task.name));
            same.cloned()
                .unwrap_or_else(|| ReadAnswer::new(&plan.text, &plan.model, plan.options.timeout, task, answers).into())
        };
        let entries = tasks.iter().filter(|task| only.is_none_or(|name| task.name == name)).map(entry).collect();
        Self { plan, entries }
    }

    pub fn jobs(&self) -> impl Iterator<Item = &Job> {
        self.entries.iter().filter_map(|entry| entry.job.as_ref().ok())
    }
}
