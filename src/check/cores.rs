//! Unsatisfiable cores: few premises that no trace meets, by themselves or together with the failure of the goal.

use super::citation::cite;
use super::replay::{premise_truths, truth};
use super::report::{Cited, Conflict, Undecided};
use super::search::{Search, is_finished};
use crate::collections::CompactSort;
use crate::compose::{Obligation, Premise, Property};
use crate::logic::{Id, Sign, Truth};
use crate::policy::{self, Effort};

pub struct CoreSearch<'a, 'b> {
    search: &'a mut Search<'b>,
    obligation: &'a Obligation,
    /// Whether only the traces count on which the goal fails.
    is_for_goal: bool,
    may_be_empty: bool,
    /// The smallest so far.
    core: Vec<usize>,
    /// For each trace seen, the premises that it breaks. Every core has one of them.
    correction_sets: Vec<Vec<usize>>,
}

/// The fewest premises that leave no trace of some given formulas. `formulas` stand for the premises, and with the
/// given ones are known to have no trace.
pub async fn conflict(
    search: &mut Search<'_>,
    obligation: &Obligation,
    formulas: &[Id],
    given: &[Id],
) -> Result<Conflict, Undecided> {
    let says_something = |&index: &usize| obligation.store.as_constant(formulas[index]) != Some(true);
    let indices = Vec::from_iter((0..formulas.len()).filter(says_something));
    let stand_in = |&index: &usize| Premise {
        original: Property::new(obligation.block, formulas[index], Sign::Weak),
        global: formulas[index],
        ..obligation.premises[index].clone()
    };
    let (premises, structure) = (indices.iter().map(stand_in).collect(), [&obligation.structure, given].concat());
    let stand_ins = Obligation { premises, structure, ..obligation.clone() };
    let before = search.budget.shorten(policy::SHRINKING_A_REFUSAL);
    let mut core = CoreSearch { may_be_empty: true, ..CoreSearch::new(search, &stand_ins, false) };
    let shrink =
        async { Ok(is_finished(core.drop_what_is_spare().await)? && is_finished(core.rule_out_smaller().await)?) };
    let is_smallest = shrink.await;
    let core = core.core;
    search.budget.limits = before;
    let premises = core.iter().map(|&own| cite(search.model, obligation, &obligation.premises[indices[own]])).collect();
    Ok(Conflict { premises, is_smallest: is_smallest? })
}

impl<'a, 'b> CoreSearch<'a, 'b> {
    /// All the premises are known to be a core.
    pub fn new(search: &'a mut Search<'b>, obligation: &'a Obligation, is_for_goal: bool) -> Self {
        Self {
            search,
            obligation,
            is_for_goal,
            // A goal may need no premise at all.
            may_be_empty: is_for_goal,
            core: (0..obligation.premises.len()).collect(),
            correction_sets: vec![],
        }
    }

    pub fn cited(&self) -> Vec<Cited> {
        self.core
            .iter()
            .map(|&index| cite(self.search.model, self.obligation, &self.obligation.premises[index]))
            .collect()
    }

    async fn is_core(&mut self, premises: &[usize]) -> Result<bool, Undecided> {
        let obligation = self.obligation;
        let model = self.search.model;
        let failure = self.is_for_goal.then_some(obligation.failure);
        let query = obligation.query(premises.iter().map(|&index| obligation.premises[index].global).chain(failure));
        let Some(trace) = self.search.find_trace(obligation, &query).await? else { return Ok(true) };
        let truths = premise_truths(model, obligation, &trace);
        let keeps_goal = self.is_for_goal && truth(model, obligation, &trace, obligation.goal) == Truth::Yes;
        if keeps_goal || premises.iter().any(|&index| truths[index] == Truth::No) {
            return Err(Undecided::Internal("a trace for some of the premises failed its replay".into()));
        }
        self.correction_sets.push(
            (0..truths.len()).filter(|&index| truths[index] != Truth::Yes && !premises.contains(&index)).collect(),
        );
        Ok(false)
    }

    /// In chunks that halve, down to single premises. What is left is minimal.
    pub async fn drop_what_is_spare(&mut self) -> Result<(), Undecided> {
        let mut chunk = self.core.len() * (1 + usize::from(self.may_be_empty));
        while chunk > 1 {
            chunk = chunk.div_ceil(2);
            for dropped in self.core.clone().chunks(chunk) {
                let rest: Vec<usize> = self.core.iter().copied().filter(|index| !dropped.contains(index)).collect();
                let meets = |set: &Vec<usize>| set.iter().any(|index| rest.contains(index));
                if self.correction_sets.iter().all(meets) && self.is_core(&rest).await? {
                    self.core = rest;
                }
            }
        }
        Ok(())
    }

    /// A smaller core must meet every correction set, so only such sets are tried.
    pub async fn rule_out_smaller(&mut self) -> Result<(), Undecided> {
        let mut candidates = vec![vec![]];
        while let Some(mut candidate) = candidates.pop() {
            self.search.budget.limits.spend(Effort(1 + self.correction_sets.len() as u64));
            self.search.budget.yield_if_due().await;
            if self.search.budget.is_spent() {
                return Err(Undecided::Time(0));
            }
            let missed = self.correction_sets.iter().filter(|set| !set.iter().any(|index| candidate.contains(index)));
            match missed.min_by_key(|set| set.len()).cloned() {
                _ if candidate.len() >= self.core.len() => {}
                Some(set) => candidates.extend(set.iter().map(|&index| [&candidate[..], &[index]].concat())),
                None if self.is_core(&candidate).await? => {
                    candidate.compact_sort();
                    self.core = candidate;
                }
                None => candidates.push(candidate),
            }
        }
        Ok(())
    }
}
