//! Obligations to verdicts. No trace leaves this module unreplayed, and no proof unchecked.

mod activity;
mod citation;
mod comparison;
mod cores;
mod cuts;
mod dead_ends;
mod deadlock;
mod existence;
pub mod failure;
mod fingerprint;
pub mod grading;
mod needs;
pub mod options;
mod premise_roles;
mod reading;
mod receptiveness;
pub mod replay;
pub mod report;
mod search;
mod shared;
mod signals;
pub mod simulation;
pub mod states;
mod stopping;
mod story;
mod successor_rules;
mod vacuity;

pub use activity::{Activity, activity};
pub use citation::cite;
pub use comparison::{Differences, Relation, Violation, compare};
pub use cuts::{cuts, has_cuts};
pub use dead_ends::dead_ends;
pub use fingerprint::{fingerprint, fingerprint_of_claim, hash};
pub use needs::{Needs, needs};
pub use reading::{parse, with_oracle};
pub use receptiveness::{Refusal, refusals};
pub use search::{Host, Search, unless_faulty};
pub use shared::SharedWork;
pub use signals::TraceSignals;
pub use stopping::cannot_stop;

use crate::compose::{Horizon, Obligation};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::policy::{POLISHING_A_COUNTEREXAMPLE, POLISHING_AN_EXAMPLE};
use crate::syntax::ast::ClaimKind;
use options::Options;
use replay::Expect;
use report::{Outcome, Report, Satisfiability, Undecided, Vacuity};
use search::Found;

const OTHER_CTL: &str = "this CTL property is not plainly an LTL one, and neither is its negation";

/// Proves or refutes one goal.
pub async fn check(model: &Model, goal: Goal, options: &Options, host: Host<'_>) -> Report {
    log::info!("checking {}", model.name_of(goal));
    let started = web_time::Instant::now();
    let outcome = Search::run(model, options, host, async |search| decide(search, goal).await).await;
    let seconds = started.elapsed().as_secs_f64();
    Report { name: model.name_of(goal), outcome: outcome.unwrap_or_else(Outcome::Unknown), seconds }
}

async fn decide(search: &mut Search<'_>, goal: Goal) -> Result<Outcome, Undecided> {
    let model = search.model;
    let options = search.options;
    search.accept_options()?;
    search.accept_text(goal)?;
    match model.kind_of(goal) {
        ClaimKind::Existential => return existence::decide(search, goal).await,
        ClaimKind::OtherCtl => return Err(Undecided::Refused(OTHER_CTL.into())),
        _ => {}
    }
    let mut proofs = vec![];
    let mut counterexamples = vec![];
    for horizon in Horizon::parts(model, goal, options.semantics()) {
        match search.refute(goal, horizon).await {
            Ok(Found::Trace(counterexample)) => {
                counterexamples.push(counterexample);
                // The verdict is in. What is left is to see if the other part has a shorter trace.
                search.budget.shorten(POLISHING_A_COUNTEREXAMPLE);
            }
            Ok(Found::Nothing(proof)) => proofs.push(Ok(proof)),
            Err(reason) => proofs.push(Err(reason)),
        }
    }
    if let Some((trace, story)) = counterexamples.into_iter().min_by_key(|(trace, _)| trace.steps.len()) {
        return Ok(Outcome::Invalid { trace, story });
    }
    let proof = proofs.into_iter().reduce(Result::and).expect("a goal has an obligation")?;
    search.preview(goal, Outcome::Valid { proof, vacuity: Vacuity::Undecided });
    Ok(Outcome::Valid { proof, vacuity: vacuity::examine(search, goal).await? })
}

/// For a model with nothing to check: a run of its top level, or the premises that rule every run out.
pub async fn example(model: &Model, options: &Options, host: Host<'_>) -> Result<Vacuity, Undecided> {
    Search::run(model, options, host, async |search| {
        search.accept_options()?;
        let goal = Goal::Example(BlockId::TOP);
        search.accept_text(goal)?;
        let found = vacuity::examine(search, goal).await?;
        let Vacuity::Example(any) = found else { return Ok(found) };
        let mut obligation = Obligation::new(model, goal, options.semantics().for_any_premises());
        Ok(Vacuity::Example(activity::lively_example(search, &mut obligation, &[]).await?.map_or(any, Into::into)))
    })
    .await
}

/// Whether a formula on its own holds on some infinite trace that meets the assumptions before it.
pub async fn satisfy(model: &Model, formula: Goal, options: &Options, host: Host<'_>) -> Satisfiability {
    let decide = async |search: &mut Search<'_>| {
        search.accept_options()?;
        let obligation = Obligation::over(model, formula, options.semantics(), Horizon::Infinite);
        let query = obligation.under_premises([obligation.goal.formula]);
        Ok(match search.find_to_show(POLISHING_AN_EXAMPLE, &obligation, &query).await? {
            Found::Trace(trace) => {
                Satisfiability::Sat(search.present(&obligation, trace, Expect::GoalHolds).await?.0.into())
            }
            Found::Nothing(proof) => Satisfiability::Unsat(proof),
        })
    };
    Search::run(model, options, host, decide).await.unwrap_or_else(Satisfiability::Unknown)
}

#[cfg(test)]
mod tests;
