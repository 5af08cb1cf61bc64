//! Runs a transition system with inputs that change as little as they can, until a state comes back. Where few inputs
//! steer a long cycle, that finds a lasso far sooner than any solver. It proves nothing.

use super::path::PathSoFar;
use super::{Method, Problem};
use crate::circuit::{Circuit, Lit};
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Lasso, Limit};
use crate::policy;
use crate::random::Xorshift;

/// To note a state takes about as long as this many gates do.
const NODES_FOR_A_STEP: usize = 200;

pub struct Simulation;

impl Method for Simulation {
    fn name(&self) -> &'static str {
        "simulation"
    }

    fn applies_to(&self, circuit: &Circuit) -> bool {
        circuit.system.is_some()
    }

    fn search<'a>(&self, Problem { circuit, .. }: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        Box::pin(async move {
            let mut random = Xorshift::new(0);
            let mut steps_left = policy::SIMULATED_NODES / (circuit.len() + NODES_FOR_A_STEP);
            while steps_left > 0 {
                if let Some(lasso) = run(circuit, &mut random, &mut steps_left, &slice).await {
                    return Answer::Path(lasso);
                }
            }
            Answer::GaveUp(Limit::Precision)
        })
    }

    fn start_delay(&self) -> std::time::Duration {
        policy::start_delay::SIMULATION
    }

    /// It is over before a helper would have started.
    fn may_move_to_helper(&self) -> bool {
        false
    }
}

/// One run, among 64 vectors of inputs that are simulated at once. Each step takes the first that is allowed, or the
/// first that meets the goal which has waited longest.
async fn run(circuit: &Circuit, random: &mut Xorshift, steps_left: &mut usize, slice: &TimeSlice) -> Option<Lasso> {
    let goals = circuit.goals();
    let mut path = PathSoFar::new(circuit, &goals);
    let all = |value: bool| u64::from(value).wrapping_neg();
    let mut values = vec![0; circuit.len()];
    values[1..circuit.first_gate()].fill_with(|| random.next());
    let (inputs, latches) = (1..1 + circuit.inputs, 1 + circuit.inputs..circuit.first_gate());
    for (value, latch) in values[latches.clone()].iter_mut().zip(&circuit.latches) {
        *value = latch.init.map_or(*value, all);
    }
    let most = (*steps_left).div_ceil(2);
    for _ in 0..most {
        *steps_left -= 1;
        slice.spend(1 + circuit.len() as u64 / 8);
        slice.pause_if_over().await;
        let read = |values: &[u64], lit: Lit| values[lit.node()] ^ all(lit.is_negated());
        for (node, &(a, b)) in (latches.end..).zip(&circuit.gates) {
            values[node] = read(&values, a) & read(&values, b);
        }
        let allowed = circuit.constraints.iter().fold(u64::MAX, |lanes, &constraint| lanes & read(&values, constraint));
        let wanted = allowed & read(&values, goals[path.most_neglected()]);
        let lane = [wanted, allowed].into_iter().find(|&lanes| lanes != 0)?.trailing_zeros();
        let chosen = |words: &[u64]| Vec::from_iter(words.iter().map(|word| word >> lane & 1 == 1));
        if path.states.is_empty() {
            path.states.push(chosen(&values[latches.clone()]));
        }
        if let Some(lasso) = path.step(&chosen(&values[inputs.clone()])) {
            return Some(lasso);
        }
        values[latches.clone()].iter_mut().zip(path.states.last()?).for_each(|(value, &next)| *value = all(next));
    }
    None
}
