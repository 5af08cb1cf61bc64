//! Is a valid guarantee valid only because its premises contradict each other?

use std::time::Duration;

use super::cores::CoreSearch;
use super::replay::Expect;
use super::report::{Undecided, Vacuity};
use super::search::{Found, Search, is_finished, unless_faulty};
use crate::compose::Obligation;
use crate::model::Goal;

/// Even with no timeout, a verdict waits for this side question only this long, or ten times what its proof took.
pub const TIME_FOR_AN_EXAMPLE: Duration = Duration::from_secs(20);
const PROOF_TIMES_FOR_AN_EXAMPLE: u32 = 10;
/// A conflict that is not the smallest is still useful, so shrinking it gets only this, or the time spent so far.
const TIME_TO_SHRINK_A_CONFLICT: Duration = Duration::from_secs(5);

pub async fn examine(search: &mut Search<'_>, goal: Goal) -> Result<Vacuity, Undecided> {
    log::info!("looking for a trace that meets the premises");
    let obligation = Obligation::new(search.model, goal, search.options.semantics().for_any_premises());
    search.budget.shorten(TIME_FOR_AN_EXAMPLE.max(PROOF_TIMES_FOR_AN_EXAMPLE * search.budget.elapsed()));
    Ok(unless_faulty(example_or_conflict(search, &obligation).await)?.unwrap_or(Vacuity::Undecided))
}

pub async fn example_or_conflict(search: &mut Search<'_>, obligation: &Obligation) -> Result<Vacuity, Undecided> {
    // The example that is shown is another, from `activity`.
    search.polishing = None;
    if let Found::Trace(trace) = search.find(obligation, &obligation.under_premises([])).await? {
        return Ok(Vacuity::Example(search.present(obligation, trace, Expect::PremisesOnly).await?.0.into()));
    }
    search.budget.shorten(TIME_TO_SHRINK_A_CONFLICT.max(search.budget.elapsed()));
    let mut core = CoreSearch::new(search, obligation, false);
    let smallest = is_finished(core.drop_what_is_spare().await)? && is_finished(core.rule_out_smaller().await)?;
    Ok(Vacuity::Conflict { premises: core.cited(), smallest })
}
