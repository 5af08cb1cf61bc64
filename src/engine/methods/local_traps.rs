//! Traps that show in a handful of latches, such as "this until is pending, and its output is frozen the wrong way".
//!
//! A component touches few wires, so most of the ways in which it can rule a fair path out are local. The walk would find them
//! too, but each at the price of a search through the whole system.

use super::ic3::{Cube, Ic3};
use crate::circuit::{Circuit, Lit};
use crate::collections::{Map, Set};

/// A literal with more gates under it reads much of the circuit, and is not local.
const MOST_GATES: usize = 100;
/// A local trap has a few cubes. Past this many the attempt is given up, and the walk is left to find the trap.
const MOST_CUBES: usize = 24;
/// A leaf that more constraints read is shared by the whole system, and makes nothing a neighbour.
const MOST_READERS: usize = 3;

/// The inputs and latches under a literal. None, if it is a large part of the circuit.
fn leaves(circuit: &Circuit, root: Lit) -> Vec<usize> {
    let mut seen = Set::default();
    let mut pending = vec![root];
    while let Some(lit) = pending.pop() {
        if seen.len() > MOST_GATES {
            return vec![];
        }
        if seen.insert(lit.node()) {
            pending.extend(circuit.gate(lit.node()).into_iter().flat_map(<[Lit; 2]>::from));
        }
    }
    seen.into_iter().filter(|node| (1..circuit.first_gate()).contains(node)).collect()
}

/// Each fairness condition with its neighbours: what it reads, what is constrained together with its own choices and
/// obligations, and what their next values read.
pub fn neighbourhoods(circuit: &Circuit) -> impl Iterator<Item = (Lit, Set<usize>)> {
    let visible: Set<usize> = circuit.visible.iter().flat_map(|word| &word.bits).map(|bit| bit.node()).collect();
    let mut readers: Map<usize, Vec<Lit>> = Map::default();
    for &constraint in &circuit.constraints {
        let private = leaves(circuit, constraint).into_iter().filter(|leaf| !visible.contains(leaf));
        private.for_each(|leaf| readers.entry(leaf).or_default().push(constraint));
    }
    readers.retain(|_, constraints| constraints.len() <= MOST_READERS);
    circuit.fairness.iter().chain(&circuit.transient).map(move |&condition| {
        let mut near: Set<usize> = leaves(circuit, condition).into_iter().collect();
        let constraints: Vec<Lit> = near.iter().filter_map(|leaf| readers.get(leaf)).flatten().copied().collect();
        near.extend(constraints.into_iter().flat_map(|constraint| leaves(circuit, constraint)));
        let latches: Vec<usize> = near.iter().filter_map(|leaf| leaf.checked_sub(1 + circuit.inputs)).collect();
        near.extend(latches.into_iter().flat_map(|latch| leaves(circuit, circuit.latches[latch].next)));
        (condition, near)
    })
}

impl Ic3<'_> {
    /// Works backward from the condition, ignoring all latches but its neighbours. What is never reached is a trap.
    pub async fn local_trap(&mut self, condition: Lit, neighbours: &Set<usize>) -> Option<Vec<Cube>> {
        let is_inside = self.solver.non_decision();
        let mut escapes = Vec::<Cube>::new();
        let mut targets = vec![vec![condition]];
        let mut found = 0;
        while let Some(target) = targets.last().filter(|_| found < MOST_CUBES) {
            if !self.solver.solve([is_inside].into_iter().chain(target.iter().map(|&lit| self.cnf.lit(lit)))).await {
                targets.pop();
                continue;
            }
            let (mut cube, _) = self.lift_model(target.iter().copied());
            cube.retain(|lit| neighbours.contains(&lit.node()));
            self.solver.add(cube.iter().map(|&lit| !lit).chain([!is_inside]));
            targets.push(cube.iter().map(|&lit| self.after(lit)).collect());
            escapes.retain(|other| !self.groups.includes(&cube, other));
            escapes.push(cube);
            found += 1;
        }
        let is_useful = targets.is_empty() && self.solver.solve([is_inside]).await;
        self.solver.add([!is_inside]);
        is_useful.then_some(escapes)
    }
}
