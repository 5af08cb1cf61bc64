//! Which questions of a plan the answers so far call for.

use super::cache::ResultCache;
use super::plan::{Entry, Job, Plan};
use super::question::Question;
use crate::check::report::{Outcome, Vacuity, Verdict};

/// Why a question is asked. The page asks them all, in this order. The command asks the last two under `--explain`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Round {
    Verdicts,
    /// A refuted check may hold on the implementations.
    Refutations,
    /// A valid one may say nothing of a dead end, or of the inputs that a component refuses.
    Warnings,
    /// Is asynchrony to blame for a refuted check? Can every component of a valid one stop?
    Causes,
    /// The triggers of a valid check, and a run in which they occur.
    Illustrations,
}

/// In the order in which to ask them.
pub fn all_questions(plan: &Plan, cache: &ResultCache) -> Vec<Job> {
    [Round::Verdicts, Round::Refutations, Round::Warnings, Round::Causes, Round::Illustrations]
        .map(|round| questions(round, plan, cache))
        .concat()
}

pub fn questions(round: Round, plan: &Plan, cache: &ResultCache) -> Vec<Job> {
    let entries = plan.entries.iter();
    // Not on a preview, whose own check they would interrupt.
    let is_refuted =
        |entry: &&Entry| cache.answer(&entry.check).is_some() && cache.verdict(&entry.check) == Some(Verdict::Invalid);
    let refuted = entries.clone().filter(is_refuted);
    match round {
        Round::Verdicts => {
            let checks = entries.flat_map(|entry| [&entry.check].into_iter().chain(&entry.satisfy));
            plan.comparison.iter().chain(checks).chain(&plan.example).cloned().collect()
        }
        Round::Refutations => refuted
            .flat_map(|entry| entry.cuts.iter().filter(|job| cache.is_requested(job)).chain(&entry.flat))
            .cloned()
            .collect(),
        Round::Warnings => plan.dead_ends.iter().chain(&plan.receptiveness).cloned().collect(),
        Round::Causes => {
            let may_stop = entries.filter(|entry| entry.cuts.is_some());
            let cannot_stop = may_stop.filter_map(|entry| once_proved(&entry.check, Question::CannotStop, cache));
            refuted.filter_map(|entry| entry.synchronous.clone()).chain(cannot_stop).collect()
        }
        Round::Illustrations => {
            entries.filter_map(|entry| once_proved(&entry.check, Question::Activity, cache)).collect()
        }
    }
}

/// A further question about a check that is valid, and not only vacuously.
pub fn once_proved(check: &Job, question: Question, cache: &ResultCache) -> Option<Job> {
    let Outcome::Valid { vacuity, .. } = &cache.answer(check)?.report()?.outcome else { return None };
    (!matches!(vacuity, Vacuity::Conflict { .. })).then(|| check.asking(question))
}
