//! IC3 on liveness as safety: one reachability question, on a circuit that looks for its own loop.

use std::time::Duration;

use super::ic3::{Ic3, Reached};
use super::{Method, Problem};
use crate::circuit::Circuit;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Lasso, Limit, Variant};
use crate::policy;

pub struct SafetySearch;

impl Method for SafetySearch {
    fn name(&self) -> &'static str {
        "safety"
    }

    fn search<'a>(&self, problem: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        Box::pin(search(problem.circuit, slice))
    }

    fn start_delay(&self) -> Duration {
        policy::start_delay::SAFETY
    }
}

async fn search(circuit: &Circuit, slice: TimeSlice) -> Answer<Certificate> {
    let safety = circuit.to_safety();
    let cnf = Cnf::new(&safety);
    let mut ic3 = Ic3::new(&safety, &cnf, slice);
    match ic3.reach(safety.initial_values(), safety.goals()[0]).await {
        Reached::Path(mut state, inputs) => {
            let mut lasso = Lasso::default();
            for inputs in inputs {
                let values = safety.simulate(&state, &inputs);
                let mut bits: Vec<bool> =
                    safety.visible.iter().flat_map(|word| &word.bits).map(|&bit| values.get(bit)).collect();
                // The safety circuit shows one more bit: whether the loop has started.
                lasso.loop_start += usize::from(bits.pop() == Some(false));
                lasso.steps.push(bits);
                state = safety.successor(&values);
            }
            Answer::Path(lasso)
        }
        Reached::Invariant(cubes) => Answer::NoPath(Certificate {
            variant: Variant::Safety,
            traps: vec![ic3.trap(safety.goals()[0], &cubes)],
            ..Certificate::default()
        }),
        Reached::OutOfMemory => Answer::GaveUp(Limit::Memory),
    }
}
