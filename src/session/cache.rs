//! The answers so far, and which job is next.
//!
//! An answer is filed under the fingerprint of all that it depends on. So it can never be shown for another model, and
//! an edit costs only the checks that it touches.

use std::rc::Rc;
use std::time::Duration;

use super::plan::{Job, Key};
use super::question::{JobResult, Question};
use crate::check::report::{Report, Verdict};
use crate::collections::{Map, Set};
use crate::policy::FIRST_TRY;

/// Beyond those that the page is showing. Enough to undo many edits without a new search.
const MOST_REMEMBERED: usize = 500;

#[derive(Clone, Default)]
pub struct ResultCache {
    /// Each with the time limit that it was found under.
    answers: Map<Key, (Option<Duration>, Rc<JobResult>)>,
    /// The verdicts of checks that have more to do.
    previews: Map<Key, Rc<JobResult>>,
    /// Cuts are found only on request.
    requested: Set<Key>,
    /// The user said to keep going, whatever the time limit. The latest comes first.
    without_limit: Vec<Key>,
}

impl ResultCache {
    /// An answer that is not final counts only under the time limit that it ran into.
    pub fn answer(&self, job: &Job) -> Option<&Rc<JobResult>> {
        let (limit, answer) = self.answers.get(&job.key())?;
        (answer.is_final() || *limit == self.to_run(job).limit()).then_some(answer)
    }

    /// The answer, or until there is one the verdict that is already known.
    pub fn shown(&self, job: &Job) -> Option<&Rc<JobResult>> {
        self.answer(job).or(self.previews.get(&job.key()))
    }

    pub fn verdict(&self, job: &Job) -> Option<Verdict> {
        self.shown(job).map(|answer| answer.report().map_or(Verdict::Unknown, |report| report.verdict()))
    }

    pub fn record(&mut self, job: &Job, answer: JobResult) {
        let known = self.previews.remove(&job.key()).filter(|_| answer == JobResult::Stopped);
        let answer = known.unwrap_or(Rc::new(answer));
        // Its verdict stays in sight if it is run again with more time.
        if answer.report().is_some() && answer.is_decided() && !answer.is_final() {
            self.previews.insert(job.key(), answer.clone());
        }
        self.answers.insert(job.key(), (job.limit(), answer));
    }

    pub fn preview(&mut self, job: &Job, report: Report) {
        self.previews.insert(job.key(), Rc::new(JobResult::Report(report)));
    }

    pub fn request(&mut self, job: &Job) {
        self.requested.insert(job.key());
    }

    pub fn is_requested(&self, job: &Job) -> bool {
        self.requested.contains(&job.key())
    }

    pub fn keep_going(&mut self, job: &Job) {
        self.answers.remove(&job.key());
        self.without_limit.insert(0, job.key());
    }

    /// A new time limit holds for every search.
    pub fn limit_all(&mut self) {
        self.without_limit.clear();
    }

    pub fn next(&self, wanted: &[Job]) -> Option<Job> {
        let is_verdict = |job: &&Job| {
            matches!(job.question, Question::Check | Question::Satisfy | Question::Compare | Question::Grade)
        };
        let open = wanted.iter().filter(|job| self.answer(job).is_none());
        let verdicts = open.clone().filter(is_verdict);
        let is_untried =
            |job: &&Job| !self.answers.contains_key(&job.key()) && !self.without_limit.contains(&job.key());
        match verdicts.clone().find(is_untried) {
            Some(job) if verdicts.clone().nth(1).is_some() => {
                Some(job.with_limit(Some(job.limit().map_or(FIRST_TRY, |limit| limit.min(FIRST_TRY)))))
            }
            _ => open.clone().min_by_key(|job| self.turn_of(job)).map(|job| self.to_run(job)),
        }
    }

    /// What the user has asked for comes first, and a search that may never end comes last.
    fn turn_of(&self, job: &Job) -> (Option<usize>, bool) {
        (self.without_limit.iter().position(|key| *key == job.key()), !self.is_requested(job))
    }

    pub fn stop(&mut self, wanted: &[Job]) {
        for job in wanted {
            if self.answer(job).is_none() {
                self.without_limit.retain(|key| *key != job.key());
                self.record(job, JobResult::Stopped);
            }
        }
    }

    /// Forgets the unfinished answers of jobs that are no longer wanted, and old answers once there are many.
    pub fn evict(&mut self, wanted: &[Job]) {
        let wanted: Set<Key> = wanted.iter().map(Job::key).collect();
        let has_room = self.answers.len() <= wanted.len() + MOST_REMEMBERED;
        self.answers.retain(|key, (_, answer)| wanted.contains(key) || has_room && answer.is_final());
        self.previews.retain(|key, _| wanted.contains(key));
    }

    fn to_run(&self, job: &Job) -> Job {
        job.with_limit(job.limit().filter(|_| !self.without_limit.contains(&job.key())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::report::{Outcome, Vacuity};
    use crate::session::agenda::all_questions;
    use crate::session::plan::{Entry, Plan};
    use crate::session::tests::ask;
    use crate::{Model, Options};

    const TWO: &str = "component c { input i: bool; output o: bool; guarantee G (i -> X o); }
        guarantee first: G (i -> F o); guarantee second: G (o -> o);";

    fn plan(text: &str, seconds: u64) -> Plan {
        let options = Options { timeout: Some(Duration::from_secs(seconds)), ..Options::default() };
        Plan::new(text.into(), Model::parse(text).unwrap().into(), options)
    }

    /// The goals that had to be checked.
    fn settle(cache: &mut ResultCache, plan: &Plan) -> Vec<String> {
        let ask_one = || {
            let job = cache.next(&all_questions(plan, cache))?;
            cache.record(&job, ask(&job));
            Some((job.question == Question::Check).then_some(job.name))
        };
        std::iter::from_fn(ask_one).flatten().collect()
    }

    #[test]
    fn an_edit_costs_only_the_checks_that_it_touches() {
        let mut cache = ResultCache::default();
        assert_eq!(settle(&mut cache, &plan(TWO, 600)).len(), 2);
        assert_eq!(settle(&mut cache, &plan(&format!("// A comment.\n{TWO}"), 600)), [""; 0]);
        assert_eq!(settle(&mut cache, &plan(&TWO.replace("o -> o", "o"), 600)), ["second"]);
        assert_eq!(settle(&mut cache, &plan(&TWO.replace("X o", "F o"), 600)).len(), 2);
    }

    #[test]
    fn a_stopped_job_waits_for_the_word_to_keep_going_or_for_another_limit() {
        let mut cache = ResultCache::default();
        let hurried = plan(TWO, 1);
        let wanted = all_questions(&hurried, &cache);
        cache.stop(&wanted);
        assert_eq!((cache.next(&wanted), cache.verdict(&wanted[0])), (None, Some(Verdict::Unknown)));
        assert!(cache.next(&all_questions(&plan(TWO, 2), &cache)).is_some());
        cache.keep_going(&wanted[1]);
        assert_eq!(cache.next(&wanted).unwrap().options.timeout, None);
        assert_eq!(settle(&mut cache, &hurried), ["second"]);
        assert_eq!(cache.verdict(&wanted[1]), Some(Verdict::Valid));
    }

    #[test]
    fn a_search_without_limit_waits_for_all_others_and_outlasts_an_edit_but_not_a_new_limit() {
        let plan = plan(&TWO.replace("G (o -> o)", "G o"), 600);
        let mut cache = ResultCache::default();
        settle(&mut cache, &plan);
        let (endless, cuts) = (&plan.entries[0].check, plan.entries[1].cuts.as_ref().unwrap());
        cache.keep_going(endless);
        cache.request(cuts);
        assert_eq!(cache.next(&all_questions(&plan, &cache)).as_ref(), Some(cuts));
        cache.keep_going(cuts);
        assert_eq!(cache.next(&all_questions(&plan, &cache)), Some(cuts.with_limit(None)));
        cache.evict(&[]);
        assert_eq!(cache.to_run(endless).limit(), None);
        cache.limit_all();
        assert_eq!(cache.to_run(endless).limit(), endless.limit());
    }

    #[test]
    fn each_verdict_gets_a_short_try_before_a_slow_one_gets_all_its_time() {
        let mut cache = ResultCache::default();
        let wanted = all_questions(&plan(TWO, 600), &cache);
        let mut run_out_of_time = || {
            let job = cache.next(&wanted).unwrap();
            cache.record(&job, JobResult::Stopped);
            (job.name.clone(), job.limit().unwrap().as_secs())
        };
        let expected = [("first", 1), ("second", 1), ("first", 600), ("second", 600)];
        assert_eq!([(); 4].map(|()| run_out_of_time()), expected.map(|(name, limit)| (name.to_string(), limit)));
    }

    #[test]
    fn a_verdict_is_shown_while_its_check_goes_on_and_is_kept_if_that_is_stopped() {
        let mut cache = ResultCache::default();
        let wanted = all_questions(&plan(TWO, 600), &cache);
        let job = &wanted[1];
        let checked = job.model.check(&job.name, &job.options).outcome;
        let Outcome::Valid { proof, .. } = checked else { panic!("it is valid") };
        let outcome = Outcome::Valid { proof, vacuity: Vacuity::Undecided };
        cache.preview(job, Report { name: job.name.clone(), outcome, seconds: 1.0 });
        assert_eq!((cache.verdict(job), cache.answer(job)), (Some(Verdict::Valid), None));
        cache.stop(&wanted);
        assert_eq!(cache.answer(job).and_then(|answer| answer.report()).map(Report::verdict), Some(Verdict::Valid));
        assert_eq!(cache.verdict(&wanted[0]), Some(Verdict::Unknown));
        cache.keep_going(job);
        assert_eq!((cache.verdict(job), cache.answer(job)), (Some(Verdict::Valid), None));
    }

    #[test]
    fn a_counterexample_that_is_shown_early_does_not_change_what_is_run() {
        let plan = plan(include_str!("../../www/examples/weak-guarantee.altl"), 600);
        let check = &plan.entries[0].check;
        let mut done = ResultCache::default();
        settle(&mut done, &plan);
        let mut cache = ResultCache::default();
        let before = all_questions(&plan, &cache);
        cache.preview(check, done.answer(check).unwrap().report().unwrap().clone());
        assert_eq!((cache.verdict(check), all_questions(&plan, &cache)), (Some(Verdict::Invalid), before));
    }

    #[test]
    fn a_formula_is_satisfied_afresh_whatever_guarantee_comes_before_it() {
        let [before, after] = ["p & !p", "p & p"].map(|formula| plan(&format!("guarantee g: q; {formula}"), 600));
        assert_ne!(before.entries[1].satisfy, after.entries[1].satisfy);
    }

    #[test]
    fn a_refuted_guarantee_is_checked_again_on_the_implementations() {
        let mut cache = ResultCache::default();
        let plan = plan(include_str!("../../www/examples/weak-guarantee.altl"), 600);
        settle(&mut cache, &plan);
        let Entry { check, flat, .. } = &plan.entries[0];
        assert_eq!(cache.verdict(check), Some(Verdict::Invalid));
        assert_eq!(cache.verdict(flat.as_ref().unwrap()), Some(Verdict::Valid));
    }
}
