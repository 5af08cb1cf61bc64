//! Which questions the page wants answered now, and who works on them.

use std::rc::Rc;

use super::State;
use crate::check::report::Progress;
use crate::model::Model;
use crate::page::jobs::paper_table::table_jobs;
use crate::page::same::Same;
use crate::page::store::scene::{Scene, View, explained};
use crate::present::needs::NeededParts;
use crate::session::agenda::{all_questions, once_proved};
use crate::session::cache::ResultCache;
use crate::session::plan::{Job, Plan};
use crate::session::{JobResult, Question};
use crate::syntax::Span;

impl State {
    /// Whether the results are for some other text than the one in the editor.
    pub fn is_stale(&self) -> bool {
        self.checks.plan.as_ref().is_none_or(|plan| plan.text != self.scene.text)
    }

    /// Takes a scene that has the same text.
    pub(super) fn adjust(&mut self, scene: Scene) {
        if scene.options.timeout != self.scene.options.timeout {
            self.change_cache(|cache, _| cache.limit_all());
        }
        self.scene = scene;
        self.checks.plan = self.checks.plan.take().map(|plan| self.plan_for(&plan.text, &plan.model));
        self.read();
    }

    pub(super) fn plan_for(&self, text: &Rc<str>, model: &Rc<Model>) -> Same<Plan> {
        Same(Rc::new(Plan::new(text.clone(), model.clone(), self.scene.options.clone())))
    }

    fn explanation(&self) -> Option<Job> {
        let check = explained(self.checks.plan.as_ref()?, self.scene.focus.as_ref()?)?;
        once_proved(check, Question::Needs, &self.checks.cache).filter(|_| self.scene.view == View::Verdicts)
    }

    pub(super) fn spare_premises(&self) -> Option<Vec<Span>> {
        let job = self.explanation().filter(|_| !self.is_stale())?;
        let JobResult::Needs(Ok(needs)) = &**self.checks.cache.answer(&job)? else { return None };
        Some(NeededParts::of(&job.model, job.goal, &job.options, needs).spare)
    }

    fn wanted(&self) -> Vec<Job> {
        match &self.checks.plan {
            _ if self.shows_tasks() => self.answers.worksheet.iter().flat_map(|sheet| sheet.jobs()).cloned().collect(),
            _ if self.scene.view == View::Table => self.checks.table.to_vec(),
            Some(plan) if self.editor.reading.model.is_some() => {
                self.explanation().into_iter().chain(all_questions(plan, &self.checks.cache)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn change_cache(&mut self, change: impl FnOnce(&mut ResultCache, &[Job])) {
        let mut cache = ResultCache::clone(&self.checks.cache);
        let wanted = self.wanted();
        change(&mut cache, &wanted);
        cache.evict(&wanted);
        self.checks.cache = Same(Rc::new(cache));
    }

    pub(super) fn keep_working(&mut self) {
        if self.scene.view == View::Table && self.checks.table.is_empty() {
            self.checks.table = Same(table_jobs().into());
        }
        let next = self.checks.cache.next(&self.wanted());
        self.checks.runner.work_on(next.as_ref());
        if self.checks.running.as_ref().map(|(job, _)| job) != next.as_ref() {
            self.checks.running = next.map(|job| (job, Progress::default()));
        }
    }
}
