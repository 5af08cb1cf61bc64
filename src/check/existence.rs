//! A claim that some trace exists, as CTL's `EF p` is. It is made of every initial state that starts a fair trace, so
//! each needs a witness of its own.

use super::replay::Expect;
use super::report::{Outcome, Undecided};
use super::search::{Found, Search};
use super::signals::TraceSignals;
use super::vacuity;
use crate::compose::Obligation;
use crate::logic::Id;
use crate::model::Goal;
use crate::policy;

/// Each takes a search of its own, with a longer formula than the one before.
const MOST_INITIAL_STATES: usize = 512;

pub async fn decide(search: &mut Search<'_>, goal: Goal) -> Result<Outcome, Undecided> {
    let model = search.model;
    let mut obligation = Obligation::new(model, goal, search.options.semantics());
    // The premises, and that the trace starts in none of the states that have a witness.
    let mut formulas: Vec<Id> = obligation.premises.iter().map(|premise| premise.global).collect();
    let inputs = model.ports(obligation.block).inputs;
    let mut state = obligation.store.variables_in(obligation.originals());
    state.retain(|variable| !obligation.store[*variable].is_rigid() && !inputs.contains(variable));
    let mut first = None;
    for _ in 0..=MOST_INITIAL_STATES {
        let query = obligation.query(formulas.iter().copied().chain([obligation.goal.formula]));
        let found = match first {
            None => search.find_to_show(policy::POLISHING_A_COUNTEREXAMPLE, &obligation, &query).await?,
            Some(_) => search.find(&obligation, &query).await?,
        };
        let no_witness = match found {
            Found::Nothing(proof) => proof,
            Found::Trace(trace) => {
                let covered = obligation.store.in_state(&trace, 0, &state);
                formulas.push(obligation.store.not(covered));
                let (run, _) = search.present(&obligation, trace, Expect::GoalHolds).await?;
                first.get_or_insert(run);
                continue;
            }
        };
        return Ok(match (search.find(&obligation, &obligation.query(formulas)).await?, first) {
            (Found::Nothing(proof), Some(trace)) => Outcome::Witnessed { proof, trace },
            (Found::Nothing(proof), None) => Outcome::Valid { proof, vacuity: vacuity::examine(search, goal).await? },
            (Found::Trace(trace), first) => {
                let start = TraceSignals::new(model, &obligation).describe_state(&trace, 0, &state);
                search.present(&obligation, trace, Expect::PremisesOnly).await?;
                let story = match first {
                    Some(_) => format!("some initial states have such a trace, and `{start}` has none"),
                    None => "there is no such trace".into(),
                };
                Outcome::NoWitness { proof: no_witness, story }
            }
        });
    }
    let why =
        format!("this CTL property needs a witness from each initial state, and there are over {MOST_INITIAL_STATES}");
    Err(Undecided::Refused(why))
}
