//! Is a valid guarantee valid only because its premises contradict each other?

use super::cores::CoreSearch;
use super::replay::Expect;
use super::report::{Undecided, Vacuity};
use super::search::{Search, is_finished, unless_faulty};
use crate::compose::{Horizon, Obligation};
use crate::logic::Trace;
use crate::model::Goal;
use crate::policy;

/// Goals with the same premises share the answer.
pub async fn examine(search: &mut Search<'_>, goal: Goal) -> Result<Vacuity, Undecided> {
    let (model, semantics) = (search.model, search.options.semantics().for_any_premises());
    let work = search.shared.of(model, goal, semantics, Horizon::of(model, goal, semantics));
    if let Some(known) = work.vacuity.get() {
        return Ok(known.clone());
    }
    log::info!("looking for a trace that meets the premises");
    let least = if model.store.has_arithmetic() { policy::VACUITY_WITH_NUMBERS } else { policy::VACUITY };
    search.budget.shorten(least.max(search.budget.spent().times(policy::PROOFS_FOR_VACUITY)));
    let found = async {
        let trace = search.find_in(&work).await?;
        example_or_conflict(search, &work.group.premises, trace).await
    };
    let found = unless_faulty(found.await)?.unwrap_or(Vacuity::Undecided);
    if matches!(found, Vacuity::Example(_) | Vacuity::Conflict { smallest: true, .. }) {
        _ = work.vacuity.set(found.clone());
    }
    Ok(found)
}

/// `trace` meets the premises, or is `None` where it is proved that none does.
pub async fn example_or_conflict(
    search: &mut Search<'_>,
    obligation: &Obligation,
    trace: Option<Trace>,
) -> Result<Vacuity, Undecided> {
    if let Some(trace) = trace {
        return Ok(Vacuity::Example(search.present(obligation, trace, Expect::PremisesOnly).await?.0.into()));
    }
    search.budget.shorten(policy::SHRINKING_A_CONFLICT.max(search.budget.spent()));
    let mut core = CoreSearch::new(search, obligation, false);
    let smallest = is_finished(core.drop_what_is_spare().await)? && is_finished(core.rule_out_smaller().await)?;
    Ok(Vacuity::Conflict { premises: core.cited(), smallest })
}
