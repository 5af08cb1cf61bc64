//! Obligations to verdicts. No trace leaves this module unreplayed, and no proof is called certified unchecked.

mod argument;
mod cuts;
mod fingerprint;
pub mod options;
pub mod replay;
pub mod report;
mod scope;
mod search;
mod story;
mod vacuity;

pub use argument::{Claim, Standing, argument};
pub use cuts::cuts;
pub use fingerprint::fingerprint;
pub use scope::Scope;
pub use search::Host;

use crate::compose::{Horizon, Obligation};
use crate::model::Model;
use options::Options;
use replay::Expect;
use report::{Outcome, Report, Satisfiability, Undecided};
use search::{Found, POLISHING_A_COUNTEREXAMPLE, POLISHING_AN_EXAMPLE, Search};

/// Checks one guarantee.
pub async fn check(model: &Model, name: &str, options: &Options, host: Host<'_>) -> Report {
    Search::run(model, options, host, async |search| {
        let outcome = decide(search, name).await.unwrap_or_else(Outcome::Unknown);
        Report { name: name.into(), outcome, seconds: search.budget.elapsed().as_secs_f64() }
    })
    .await
}

async fn decide(search: &mut Search<'_>, name: &str) -> Result<Outcome, Undecided> {
    let (model, options) = (search.model, search.options);
    let (block, guarantee) = search.guarantee(name)?;
    let (mut all_certified, mut undecided, mut counterexamples) = (true, None, vec![]);
    for obligation in Obligation::split(model, block, guarantee, options) {
        match search.find(&obligation, &obligation.refutation()).await {
            Ok(Found::Trace(trace)) => {
                counterexamples.push(search.present(&obligation, trace, Expect::GoalFails).await?);
                // The verdict is in. What is left is to see if the other part has a shorter trace.
                search.budget.shorten(POLISHING_A_COUNTEREXAMPLE);
            }
            Ok(Found::Nothing { certified }) => all_certified &= certified,
            Err(reason) => undecided = undecided.or(Some(reason)),
        }
    }
    if let Some((trace, story)) = counterexamples.into_iter().min_by_key(|(trace, _)| trace.steps.len()) {
        return Ok(Outcome::Invalid { trace, story });
    }
    undecided.map_or(Ok(()), Err)?;
    Ok(Outcome::Valid { certified: all_certified, vacuity: vacuity::examine(search, block, guarantee).await? })
}

/// Whether a formula on its own holds on some infinite trace that meets the assumptions before it.
pub async fn satisfy(model: &Model, options: &Options, host: Host<'_>) -> Satisfiability {
    let decide = async |search: &mut Search<'_>| {
        search.polishing = Some(POLISHING_AN_EXAMPLE);
        let (block, formula) = search.guarantee("formula")?;
        let obligation = Obligation::over(model, block, formula, options, Horizon::Infinite);
        let query = obligation.query(obligation.premises.iter().map(|premise| premise.global).chain([obligation.goal]));
        Ok(match search.find(&obligation, &query).await? {
            Found::Trace(trace) => Satisfiability::Sat(search.present(&obligation, trace, Expect::GoalHolds).await?.0),
            Found::Nothing { certified } => Satisfiability::Unsat { certified },
        })
    };
    Search::run(model, options, host, decide).await.unwrap_or_else(Satisfiability::Unknown)
}

#[cfg(test)]
mod tests;
