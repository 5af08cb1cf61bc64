//! Traps that show in a handful of latches, such as "this until is pending, and its output is frozen the wrong way".
//!
//! A component touches few wires, so most of the ways in which it can doom a path are local. The walk would find them
//! too, but each at the price of a search through the whole system.

use super::ic3::Ic3;
use super::lift::{Cube, is_subset};
use super::sat::Clauses;
use crate::circuit::{Circuit, Lit};
use crate::logic::Set;

const MOST_GATES: usize = 150;
const MOST_CUBES: usize = 24;

/// The latches that a condition reads now or through their next values, unless that is a large part of the circuit.
fn neighbourhood(circuit: &Circuit, condition: Lit) -> Option<Set<usize>> {
    let (mut seen, mut latches) = (Set::default(), Set::default());
    let mut pending = std::collections::VecDeque::from([(condition, true)]);
    while let Some((lit, is_now)) = pending.pop_front() {
        let node = lit.node();
        if node <= circuit.inputs || !seen.insert(node) {
            continue;
        }
        if let Some((a, b)) = circuit.gate(node) {
            [a, b].into_iter().for_each(|operand| pending.push_front((operand, is_now)));
        } else {
            latches.insert(node);
            let latch = circuit.latches[node - 1 - circuit.inputs];
            pending.extend(
                (is_now || latch.is_obligation && std::env::var("DEEP").is_ok()).then_some((latch.next, false)),
            );
        }
        if seen.len() > MOST_GATES {
            return None;
        }
    }
    Some(latches)
}

impl Ic3<'_> {
    /// Works backward from the condition, blind to all latches but its neighbours. What is never reached is a trap.
    pub async fn local_trap(&mut self, condition: Lit) -> Option<Vec<Cube>> {
        let latches = neighbourhood(self.circuit, condition)?;
        self.rebuild_if_cluttered();
        let is_inside = self.sat.unguessed();
        let (mut escapes, mut targets) = (Vec::<Cube>::new(), vec![vec![condition]]);
        let mut found = 0;
        while let Some(target) = targets.last().filter(|_| found < MOST_CUBES) {
            if !self.sat.solve([is_inside].into_iter().chain(target.iter().map(|&lit| self.cnf.lit(lit)))).await {
                targets.pop();
                continue;
            }
            let (mut cube, _) = self.lift_model(target.iter().copied());
            cube.retain(|lit| latches.contains(&lit.node()));
            self.sat.add(cube.iter().map(|&lit| !lit).chain([!is_inside]));
            targets.push(cube.iter().map(|&lit| self.after(lit)).collect());
            escapes.retain(|other| !is_subset(&cube, other));
            escapes.push(cube);
            found += 1;
        }
        let is_useful = targets.is_empty() && self.sat.solve([is_inside]).await;
        self.sat.add([!is_inside]);
        is_useful.then_some(escapes)
    }
}
