//! Is a valid guarantee valid only because its premises contradict each other?

use std::time::Duration;

use super::replay::{Expect, premise_truths};
use super::report::{Cited, Undecided, Vacuity};
use super::search::{Found, POLISHING_AN_EXAMPLE, Search};
use crate::collections::CompactSort;
use crate::compose::{Obligation, Semantics};
use crate::logic::Truth;
use crate::model::Goal;
use crate::rewrite::Mode;

/// Even with no timeout, a verdict waits for this side question only this long, or ten times what its proof took.
pub const TIME_FOR_AN_EXAMPLE: Duration = Duration::from_secs(20);
const PROOF_TIMES_FOR_AN_EXAMPLE: u32 = 10;
/// A conflict that is not the smallest is still useful, so shrinking it gets only this, or the time spent so far.
const TIME_TO_SHRINK_A_CONFLICT: Duration = Duration::from_secs(5);
/// Enough for any premise that a person wrote out.
const NODES_CITED: usize = 200;

pub async fn examine(search: &mut Search<'_>, goal: Goal) -> Result<Vacuity, Undecided> {
    log::info!("looking for a trace that meets the premises");
    // The rewritings that rely on fairness would be wrong for a set of premises that leaves the fairness out.
    let mode = if search.options.mode == Mode::MayStop { Mode::MayStop } else { Mode::Fair };
    let rewriting = search.options.rewriting.for_stopping();
    let obligation = Obligation::new(search.model, goal, Semantics { mode, rewriting, ..search.options.semantics() });
    search.polishing = Some(POLISHING_AN_EXAMPLE);
    search.budget.shorten(TIME_FOR_AN_EXAMPLE.max(PROOF_TIMES_FOR_AN_EXAMPLE * search.budget.elapsed()));
    let premises = obligation.premises.iter().map(|premise| premise.global);
    match search.find(&obligation, &obligation.query(premises)).await {
        Ok(Found::Trace(trace)) => {
            Ok(Vacuity::Example(search.present(&obligation, trace, Expect::PremisesOnly).await?.0.into()))
        }
        Ok(Found::Nothing { .. }) => conflict(search, &obligation).await,
        Err(fault @ Undecided::Internal(_)) => Err(fault),
        Err(_) => Ok(Vacuity::Undecided),
    }
}

async fn conflict(search: &mut Search<'_>, obligation: &Obligation) -> Result<Vacuity, Undecided> {
    search.polishing = None;
    search.budget.shorten(TIME_TO_SHRINK_A_CONFLICT.max(search.budget.elapsed()));
    let mut core =
        CoreSearch { search, obligation, conflict: (0..obligation.premises.len()).collect(), correction_sets: vec![] };
    let shrink = async {
        core.drop_what_is_spare().await?;
        core.rule_out_smaller().await
    };
    let smallest = match shrink.await {
        Err(fault @ Undecided::Internal(_)) => return Err(fault),
        shrunk => shrunk.is_ok(),
    };
    let printer = core.search.model.printer(&obligation.store, NODES_CITED);
    let cite = |index: usize| {
        let premise = &obligation.premises[index];
        let text = premise.span.map(|_| printer.text(premise.written)).unwrap_or_default();
        let text = match premise.original.assumption {
            Some((assumption, _)) => format!("assume {}; guarantee {text};", printer.text(assumption)),
            None => text,
        };
        Cited { label: premise.label.clone(), text, span: premise.span }
    };
    Ok(Vacuity::Conflict { premises: core.conflict.into_iter().map(cite).collect(), smallest })
}

/// The search for a smallest unsatisfiable set of premises.
struct CoreSearch<'a, 'b> {
    search: &'a mut Search<'b>,
    obligation: &'a Obligation,
    /// The smallest conflict so far.
    conflict: Vec<usize>,
    /// For each trace seen, the premises that it breaks. Every conflict has one of them.
    correction_sets: Vec<Vec<usize>>,
}

impl CoreSearch<'_, '_> {
    async fn conflicts(&mut self, premises: &[usize]) -> Result<bool, Undecided> {
        let obligation = self.obligation;
        let query = obligation.query(premises.iter().map(|&index| obligation.premises[index].global));
        let Found::Trace(trace) = self.search.find(obligation, &query).await? else { return Ok(true) };
        let truths = premise_truths(self.search.model, obligation, &trace);
        self.correction_sets.push(
            (0..truths.len()).filter(|&index| truths[index] != Truth::Yes && !premises.contains(&index)).collect(),
        );
        Ok(false)
    }

    /// In chunks that halve, down to single premises.
    async fn drop_what_is_spare(&mut self) -> Result<(), Undecided> {
        let mut chunk = self.conflict.len();
        while chunk > 1 {
            chunk = chunk.div_ceil(2);
            for dropped in self.conflict.clone().chunks(chunk) {
                let rest: Vec<usize> = self.conflict.iter().copied().filter(|index| !dropped.contains(index)).collect();
                if self.conflicts(&rest).await? {
                    self.conflict = rest;
                }
            }
        }
        Ok(())
    }

    /// A smaller conflict must meet every correction set, so only such sets are tried.
    async fn rule_out_smaller(&mut self) -> Result<(), Undecided> {
        let mut candidates = vec![vec![]];
        while let Some(mut candidate) = candidates.pop() {
            self.search.budget.yield_if_due().await;
            if self.search.budget.is_spent() {
                return Err(Undecided::Time(0));
            }
            let missed = self.correction_sets.iter().filter(|set| !set.iter().any(|index| candidate.contains(index)));
            match missed.min_by_key(|set| set.len()).cloned() {
                _ if candidate.len() >= self.conflict.len() => {}
                Some(set) => candidates.extend(set.iter().map(|&index| [&candidate[..], &[index]].concat())),
                None if self.conflicts(&candidate).await? => {
                    candidate.compact_sort();
                    self.conflict = candidate;
                }
                None => candidates.push(candidate),
            }
        }
        Ok(())
    }
}
