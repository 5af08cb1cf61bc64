//! The answers so far, read together: what each verdict rests on, and what the other questions add to it.

use super::argument::{Claim, argument};
use super::cache::ResultCache;
use super::plan::{Entry, Job, Plan};
use super::question::{JobResult, Question};
use super::support::Support;
use crate::check::report::{CannotStop, DeadEnd, Outcome, Report, Vacuity, Verdict};
use crate::check::{Needs, Refusal};
use crate::collections::Map;
use crate::compose::Duty;
use crate::logic::BlockId;
use crate::model::{Block, Goal, Model};
use crate::syntax::ast::ClaimKind;

/// A warning that took a search.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    DeadEnd(BlockId, DeadEnd),
    Refusal(Refusal),
}

impl Finding {
    /// Whether the verdict of a goal may only reflect it.
    pub fn bears_on(&self, plan: &Plan, goal: Goal) -> bool {
        let (model, block) = (&plan.model, plan.model.block_of(goal));
        let is_flat = block == BlockId::TOP && plan.options.semantics().is_flat(model);
        match self {
            Self::DeadEnd(owner, _) => (is_flat || *owner == block) && model.kind_of(goal) != ClaimKind::Invariant,
            Self::Refusal(_) if is_flat => true,
            Self::Refusal(Refusal { duty: Duty::Promises, component, .. }) => {
                model.block(*component).parent == Some(block)
            }
            Self::Refusal(Refusal { duty: Duty::Implementation, component, .. }) => *component == block,
        }
    }
}

/// How a refuted check fares when it is asked in another way: on the implementations, or with all components in step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recheck {
    Holds,
    HoldsVacuously,
    Fails,
    /// Or it holds, and may do so vacuously.
    Undecided,
}

impl Recheck {
    pub fn of(answer: &JobResult) -> Self {
        match answer.report().map(|report| &report.outcome) {
            Some(Outcome::Valid { vacuity: Vacuity::Example(_), .. }) => Self::Holds,
            Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => Self::HoldsVacuously,
            Some(Outcome::Invalid { .. }) => Self::Fails,
            _ => Self::Undecided,
        }
    }
}

/// Whether the product of the implementations leaves nothing to a component's guarantees.
pub fn is_all_implemented(model: &Model) -> bool {
    model.blocks[1..].iter().all(Block::has_insides)
}

pub struct Review<'a> {
    pub plan: &'a Plan,
    pub cache: &'a ResultCache,
    /// A goal whose needs are known rests only on those.
    pub argument: Vec<Claim>,
    claims: Map<Goal, usize>,
}

impl<'a> Review<'a> {
    pub fn new(plan: &'a Plan, cache: &'a ResultCache) -> Self {
        let mut this = Self { plan, cache, argument: vec![], claims: Map::default() };
        let needs = plan.entries.iter().filter_map(|entry| Some((entry.check.goal, this.needs(entry)?)));
        this.argument = argument(&plan.model, &plan.options, &this.reports(), &Vec::from_iter(needs));
        this.claims = this.argument.iter().map(|claim| claim.goal).zip(0..).collect();
        this
    }

    /// Those that are known, if only as previews.
    pub fn reports(&self) -> Vec<(Goal, &'a Report)> {
        let cache = self.cache;
        let report = |entry: &Entry| Some((entry.check.goal, cache.shown(&entry.check)?.report()?));
        self.plan.entries.iter().filter_map(report).collect()
    }

    pub fn support(&self, goal: Goal) -> Support {
        Support::of(&self.argument, &self.argument[self.claims[&goal]])
    }

    pub fn result(&self, job: &Job) -> Option<&'a JobResult> {
        self.cache.answer(job).map(|answer| &**answer)
    }

    pub fn needs(&self, entry: &Entry) -> Option<&'a Needs> {
        let JobResult::Needs(found) = self.result(&entry.check.asking(Question::Needs))? else { return None };
        found.as_ref().ok()
    }

    /// The components of a valid check that cannot stop, although no premise says so outright. `None` until it is known.
    pub fn cannot_stop(&self, entry: &Entry) -> Option<Vec<CannotStop>> {
        let JobResult::CannotStop(found) = self.result(&entry.check.asking(Question::CannotStop))? else { return None };
        Some(found.as_ref().ok()?.iter().filter(|one| !one.is_demanded).cloned().collect())
    }

    /// The same check with all components in step.
    pub fn in_step(&self, entry: &Entry) -> Option<&'a JobResult> {
        self.if_refuted(entry, entry.synchronous.as_ref())
    }

    fn if_refuted(&self, entry: &Entry, other: Option<&Job>) -> Option<&'a JobResult> {
        self.result(other.filter(|_| self.cache.verdict(&entry.check) == Some(Verdict::Invalid))?)
    }

    pub fn findings(&self) -> Vec<Finding> {
        let jobs = self.plan.dead_ends.iter().chain(&self.plan.receptiveness);
        let found = |result: &JobResult| match result.clone() {
            JobResult::DeadEnds(Ok(all)) => all.into_iter().map(|(block, one)| Finding::DeadEnd(block, one)).collect(),
            JobResult::Refusals(Ok(all)) => all.into_iter().map(Finding::Refusal).collect(),
            _ => vec![],
        };
        jobs.filter_map(|job| self.result(job)).flat_map(found).collect()
    }
}

/// The page shows these as they arrive, and so reads them from the cache itself.
#[cfg(not(target_arch = "wasm32"))]
impl<'a> Review<'a> {
    /// The argument in which each goal rests on all the premises that it takes.
    pub fn argument_as_stated(&self) -> Vec<Claim> {
        argument(&self.plan.model, &self.plan.options, &self.reports(), &[])
    }

    pub fn activity(&self, entry: &Entry) -> Option<&'a crate::check::Activity> {
        let JobResult::Activity(found) = self.result(&entry.check.asking(Question::Activity))? else { return None };
        found.as_ref().ok()
    }

    /// The same check on the implementations.
    pub fn flat(&self, entry: &Entry) -> Option<&'a JobResult> {
        self.if_refuted(entry, entry.flat.as_ref())
    }

    /// Whether something is vacuous, or a search has found a warning.
    pub fn has_reservation(&self) -> bool {
        self.argument.iter().any(|claim| claim.status == super::argument::ClaimStatus::Vacuous)
            || !self.findings().is_empty()
    }
}
