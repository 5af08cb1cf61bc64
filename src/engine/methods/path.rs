//! A path that grows step by step, until it closes a fair loop.

use crate::circuit::{Circuit, Lit};
use crate::collections::Map;
use crate::engine::{Lasso, Trap};

/// The path that a walk has taken so far.
pub struct PathSoFar<'a> {
    circuit: &'a Circuit,
    goals: &'a [Lit],
    /// One more than there are steps, unless the walk has not started.
    pub states: Vec<Vec<bool>>,
    pub visible: Vec<Vec<bool>>,
    /// For each goal, the steps that met it.
    pub met: Vec<Vec<u32>>,
    /// Indices into `states`, by the latches other than obligations. Backing up leaves some out of date.
    places: Map<Vec<bool>, Vec<usize>>,
}

impl<'a> PathSoFar<'a> {
    pub fn new(circuit: &'a Circuit, goals: &'a [Lit]) -> Self {
        Self { circuit, goals, states: vec![], visible: vec![], met: vec![vec![]; goals.len()], places: Map::default() }
    }

    /// Takes one step. If that closes a fair loop, the whole lasso.
    pub fn step(&mut self, inputs: &[bool]) -> Option<Lasso> {
        let circuit = self.circuit;
        let step = self.visible.len();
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
        let state = &self.states[step + 1];
        let latest_start = *self.met[self.most_neglected()].last()? as usize;
        let places = self.places.get(&key(state))?.iter().copied();
        let loop_start =
            places.filter(|&place| place <= latest_start && circuit.subsumes(state, &self.states[place])).max()?;
        Some(Lasso { steps: std::mem::take(&mut self.visible), loop_start, ..Lasso::default() })
    }

    pub fn most_neglected(&self) -> usize {
        (0..self.goals.len()).min_by_key(|&goal| self.met[goal].last()).expect("there is always a goal")
    }

    /// Backs up to the last state before the trap. From the first state it starts over, free to choose another.
    pub fn leave(&mut self, trap: &Trap) {
        let is_outside = |state: &&Vec<bool>| {
            trap.excluded.iter().any(|cube| cube.iter().all(|lit| state[lit.node() - 1] != lit.is_negated()))
        };
        let steps = self.states.iter().take_while(is_outside).count().saturating_sub(1);
        self.states.truncate(if steps == 0 { 0 } else { steps + 1 });
        self.visible.truncate(steps);
        self.met.iter_mut().for_each(|met| met.truncate(met.partition_point(|&step| (step as usize) < steps)));
    }
}
