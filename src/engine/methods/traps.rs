//! Proofs of liveness, as a series of reachability questions.
//!
//! A walk heads for the fairness condition that it has neglected longest. If it comes back to a state with all of them
//! met, it is a lasso. If a condition is out of reach, IC3's invariant is a trap: a set of states that no fair path
//! enters. The walk backs out of it and avoids it from then on. A trap that holds the initial states ends the proof.

use super::ic3::{Ic3, Reached};
use super::local_traps::neighbourhoods;
use super::path::PathSoFar;
use super::{Method, Problem};
use crate::circuit::{Circuit, Lit};
use crate::engine::solvers::cnf::Cnf;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Limit};
use crate::policy;

/// What the walk and the traps may take. Half an unrolling's limit, since IC3's own lemmas come on top.
const MOST_BYTES: usize = 200 << 20;
/// Rough sizes, for that limit: of the vectors of one step, and of one literal of a trap with its clauses.
const BYTES_PER_STEP: usize = 200;
const BYTES_PER_TRAP_LITERAL: usize = 300;

pub struct TrapSearch;

impl Method for TrapSearch {
    fn name(&self) -> &'static str {
        "traps"
    }

    fn search<'a>(&self, Problem { circuit, cnf, .. }: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        slice.claim_share(policy::share::TRAPS);
        Box::pin(search(circuit, cnf, slice))
    }

    /// It has the most to lose by starting again.
    fn may_move_to_helper(&self) -> bool {
        false
    }
}

pub async fn search(circuit: &Circuit, cnf: &Cnf, slice: TimeSlice) -> Answer<Certificate> {
    let goals = circuit.goals();
    let mut ic3 = Ic3::new(circuit, cnf, slice);
    let mut walk = PathSoFar::new(circuit, &goals);
    let mut traps = Vec::new();
    let mut bytes = 0;
    let mut failed = None;
    for (condition, neighbours) in neighbourhoods(circuit) {
        if let Some(cubes) = ic3.local_trap(condition, &neighbours).await {
            traps.push(ic3.trap(condition, &cubes));
            ic3.avoid(cubes);
        }
    }
    log::debug!("{} local traps, for {} goals", traps.len(), goals.len());
    while bytes < MOST_BYTES {
        // A goal that was out of reach from one state is often so from the state before, so it is tried first.
        let goal = failed.take().filter(|_| !walk.met[0].is_empty()).unwrap_or_else(|| walk.most_neglected());
        let start = walk
            .states
            .last()
            .map_or_else(|| circuit.initial_values(), |state| state.iter().copied().map(Some).collect());
        match ic3.reach(start, goals[goal]).await {
            Reached::Path(first, inputs) => {
                if walk.states.is_empty() {
                    walk.states.push(first);
                }
                // A step holds about three copies of its state, and a place in the list of each goal.
                bytes += inputs.len() * (3 * circuit.latches.len() + 4 * goals.len() + BYTES_PER_STEP);
                if let Some(lasso) = inputs.iter().find_map(|inputs| walk.step(inputs)) {
                    return Answer::Path(lasso);
                }
            }
            Reached::Invariant(cubes) => {
                let trap = ic3.trap(goals[goal], &cubes);
                let excludes_no_initial_state = |cube: &Vec<Lit>| {
                    cube.iter().any(|lit| circuit.latches[lit.node() - 1].init == Some(lit.is_negated()))
                };
                let is_last = trap.excluded.iter().all(excludes_no_initial_state);
                bytes += BYTES_PER_TRAP_LITERAL * cubes.iter().map(Vec::len).sum::<usize>();
                log::debug!("goal {goal} is out of reach from step {}: {} cubes", walk.visible.len(), cubes.len());
                walk.leave(&trap);
                traps.push(trap);
                if is_last {
                    return Answer::NoPath(Certificate { traps, ..Certificate::default() });
                }
                ic3.avoid(cubes);
                failed = Some(goal);
            }
            Reached::OutOfMemory => break,
        }
    }
    Answer::GaveUp(Limit::Memory)
}
