//! Proofs of liveness, as a series of reachability questions.
//!
//! A walk heads for the fairness condition that it has neglected longest. If it comes back to a state with all of them
//! met, it is a lasso. If a condition is out of reach, IC3's invariant is a trap: a set of states that no fair path
//! enters. The walk backs out of it and avoids it from then on. A trap that holds the initial states ends the proof.

use super::certificate::{Certificate, Trap};
use super::cnf::Cnf;
use super::ic3::{Ic3, Reached};
use super::local::neighbourhoods;
use super::pace::Pace;
use super::{Answer, Lasso, Limit};
use crate::circuit::{Circuit, Lit};
use crate::collections::Map;

const MOST_BYTES: usize = 200 << 20;

struct Walk<'a> {
    circuit: &'a Circuit,
    goals: &'a [Lit],
    /// One more than there are steps, unless the walk has not started.
    states: Vec<Vec<bool>>,
    visible: Vec<Vec<bool>>,
    /// For each goal, the steps that met it.
    met: Vec<Vec<u32>>,
    /// The places in `states` by their latches other than obligations. Some are out of date.
    places: Map<Vec<bool>, Vec<usize>>,
}

impl Walk<'_> {
    fn step(&mut self, inputs: &[bool]) -> Option<Lasso> {
        let (circuit, step) = (self.circuit, self.visible.len());
        let values = circuit.simulate(&self.states[step], inputs);
        self.visible.push(circuit.visible.iter().flat_map(|word| &word.bits).map(|&bit| values.get(bit)).collect());
        for (steps, &goal) in self.met.iter_mut().zip(self.goals) {
            steps.extend(values.get(goal).then_some(step as u32));
        }
        let key = |state: &[bool]| {
            circuit.latches.iter().zip(state).map(|(latch, &value)| value && !latch.is_obligation).collect::<Vec<_>>()
        };
        self.places.entry(key(&self.states[step])).or_default().push(step);
        self.states.push(circuit.successor(&values));
        let (state, latest_start) = (&self.states[step + 1], *self.met[self.most_neglected()].last()? as usize);
        let places = self.places.get(&key(state))?.iter().copied();
        let loop_start =
            places.filter(|&place| place <= latest_start && circuit.subsumes(state, &self.states[place])).max()?;
        Some(Lasso { steps: std::mem::take(&mut self.visible), loop_start })
    }

    fn most_neglected(&self) -> usize {
        (0..self.goals.len()).min_by_key(|&goal| self.met[goal].last()).expect("there is always a goal")
    }

    /// Backs up to the last state before the trap. From the first state it starts over, free to choose another.
    fn leave(&mut self, trap: &Trap) {
        let is_outside = |state: &&Vec<bool>| {
            trap.excluded.iter().any(|cube| cube.iter().all(|&(latch, value)| state[latch] == value))
        };
        let steps = self.states.iter().take_while(is_outside).count().saturating_sub(1);
        self.states.truncate(if steps == 0 { 0 } else { steps + 1 });
        self.visible.truncate(steps);
        self.met.iter_mut().for_each(|met| met.truncate(met.partition_point(|&step| (step as usize) < steps)));
    }
}

fn initial(circuit: &Circuit) -> Vec<Option<bool>> {
    circuit.latches.iter().map(|latch| latch.init).collect()
}

fn trap(ic3: &Ic3, goal: Lit, cubes: &[Vec<Lit>]) -> Trap {
    let excluded = cubes.iter().map(|cube| cube.iter().map(|&lit| (ic3.index(lit), !lit.is_negated())).collect());
    Trap { goal, excluded: excluded.collect() }
}

pub async fn search(circuit: &Circuit, cnf: &Cnf, pace: Pace) -> Answer {
    let (goals, mut ic3) = (circuit.goals(), Ic3::new(circuit, cnf, pace));
    let mut walk = Walk {
        circuit,
        goals: &goals,
        states: vec![],
        visible: vec![],
        met: vec![vec![]; goals.len()],
        places: Map::default(),
    };
    let (mut traps, mut bytes, mut failed) = (Vec::new(), 0, None);
    for (condition, neighbours) in neighbourhoods(circuit) {
        if let Some(cubes) = ic3.local_trap(condition, &neighbours).await {
            traps.push(trap(&ic3, condition, &cubes));
            ic3.avoid(cubes);
        }
    }
    while bytes < MOST_BYTES {
        // What was out of reach from one state often is from the one before it too.
        let goal = failed.take().filter(|_| !walk.met[0].is_empty()).unwrap_or_else(|| walk.most_neglected());
        let start =
            walk.states.last().map_or_else(|| initial(circuit), |state| state.iter().copied().map(Some).collect());
        match ic3.reach(start, goals[goal]).await {
            Reached::Path(first, inputs) => {
                if walk.states.is_empty() {
                    walk.states.push(first);
                }
                bytes += inputs.len() * (3 * circuit.latches.len() + 4 * goals.len() + 200);
                if let Some(lasso) = inputs.iter().find_map(|inputs| walk.step(inputs)) {
                    return Answer::Path(lasso);
                }
            }
            Reached::Invariant(cubes) => {
                let trap = trap(&ic3, goals[goal], &cubes);
                let excludes_no_initial_state = |cube: &Vec<(usize, bool)>| {
                    cube.iter().any(|&(latch, value)| circuit.latches[latch].init == Some(!value))
                };
                let is_last = trap.excluded.iter().all(excludes_no_initial_state);
                bytes += 300 * cubes.iter().map(Vec::len).sum::<usize>();
                walk.leave(&trap);
                traps.push(trap);
                if is_last {
                    return Answer::NoPath(Certificate { is_of_safety_circuit: false, traps });
                }
                ic3.avoid(cubes);
                failed = Some(goal);
            }
            Reached::OutOfMemory => break,
        }
    }
    Answer::GaveUp(Limit::Memory)
}

/// One reachability question, on the circuit that looks for its own loop.
pub async fn through_safety(circuit: &Circuit, pace: Pace) -> Answer {
    let safety = circuit.to_safety();
    let cnf = Cnf::new(&safety);
    let mut ic3 = Ic3::new(&safety, &cnf, pace);
    match ic3.reach(initial(&safety), safety.goals()[0]).await {
        Reached::Path(mut state, inputs) => {
            let mut lasso = Lasso { steps: vec![], loop_start: 0 };
            for inputs in inputs {
                let values = safety.simulate(&state, &inputs);
                let mut bits: Vec<bool> =
                    safety.visible.iter().flat_map(|word| &word.bits).map(|&bit| values.get(bit)).collect();
                lasso.loop_start += usize::from(bits.pop() == Some(false));
                lasso.steps.push(bits);
                state = safety.successor(&values);
            }
            Answer::Path(lasso)
        }
        Reached::Invariant(cubes) => Answer::NoPath(Certificate {
            is_of_safety_circuit: true,
            traps: vec![trap(&ic3, safety.goals()[0], &cubes)],
        }),
        Reached::OutOfMemory => Answer::GaveUp(Limit::Memory),
    }
}
