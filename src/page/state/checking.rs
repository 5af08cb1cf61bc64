//! Which questions the page wants answered now, and who works on them.

use std::rc::Rc;

use super::State;
use crate::check::report::Progress;
use crate::page::jobs::paper_table::table_jobs;
use crate::page::same::Same;
use crate::page::store::scene::View;
use crate::page::store::scene::explained;
use crate::present::needs::NeededParts;
use crate::session::agenda::{all_questions, once_proved};
use crate::session::cache::ResultCache;
use crate::session::plan::Job;
use crate::session::{JobResult, Question};
use crate::syntax::Span;

impl State {
    fn explanation(&self) -> Option<Job> {
        let check = explained(self.plan.as_ref()?, self.scene.focus.as_ref()?)?;
        once_proved(check, Question::Needs, &self.cache).filter(|_| self.scene.view == View::Verdicts)
    }

    pub(super) fn spare_premises(&self) -> Option<Vec<Span>> {
        let job = self.explanation().filter(|_| !self.is_stale())?;
        let JobResult::Needs(Ok(needs)) = &**self.cache.answer(&job)? else { return None };
        Some(NeededParts::of(&job.model, job.goal, &job.options, needs).spare)
    }

    fn wanted(&self) -> Vec<Job> {
        match &self.plan {
            _ if self.shows_tasks() => self.answers.worksheet.iter().flat_map(|sheet| sheet.jobs()).cloned().collect(),
            _ if self.scene.view == View::Table => self.table.to_vec(),
            Some(plan) if self.reading.model.is_some() => {
                self.explanation().into_iter().chain(all_questions(plan, &self.cache)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn change_cache(&mut self, change: impl FnOnce(&mut ResultCache, &[Job])) {
        let mut cache = ResultCache::clone(&self.cache);
        let wanted = self.wanted();
        change(&mut cache, &wanted);
        cache.evict(&wanted);
        self.cache = Same(Rc::new(cache));
    }

    pub(super) fn keep_working(&mut self) {
        if self.scene.view == View::Table && self.table.is_empty() {
            self.table = Same(table_jobs().into());
        }
        let next = self.cache.next(&self.wanted());
        self.runner.work_on(next.as_ref());
        if self.running.as_ref().map(|(job, _)| job) != next.as_ref() {
            self.running = next.map(|job| (job, Progress::default()));
        }
    }
}
