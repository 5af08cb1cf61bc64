//! Lifting: from one state to the few latch values that make a step do what it did, under the same inputs.

use super::cubes::Cube;
use crate::circuit::{Circuit, Lit, Values};

/// The latch values that justify the roots, which all hold in `values`. Where a false gate has two false operands, it
/// takes one that is justified already, or else the one that needs fewer latches. The `atoms` are inputs that count
/// as latches.
pub fn lift(
    circuit: &Circuit,
    values: &Values,
    roots: impl IntoIterator<Item = Lit>,
    atoms: impl IntoIterator<Item = Lit>,
) -> Cube {
    // For each node, about how many latches it takes to justify its value. Zero once it is justified.
    let mut costs = vec![0u32; 1 + circuit.inputs];
    costs.resize(circuit.first_gate(), 1);
    atoms.into_iter().for_each(|atom| costs[atom.node()] = 1);
    for &(a, b) in &circuit.gates {
        let left = costs[a.node()];
        let right = costs[b.node()];
        costs.push(match (values.get(a), values.get(b)) {
            (true, true) => left.saturating_add(right),
            (false, false) => left.min(right),
            (false, true) => left,
            (true, false) => right,
        });
    }
    let mut forced: Vec<Lit> = roots.into_iter().collect();
    let mut choices: Vec<(Lit, Lit)> = vec![];
    let mut cube = Cube::new();
    loop {
        let cheaper = |(a, b): (Lit, Lit)| if costs[a.node()] <= costs[b.node()] { a } else { b };
        let Some(lit) = forced.pop().or_else(|| choices.pop().map(cheaper)) else { break };
        if std::mem::take(&mut costs[lit.node()]) == 0 {
            continue;
        }
        match circuit.gate(lit.node()).map(|(a, b)| (a, b, values.get(a), values.get(b))) {
            None => cube.push(lit.is(values.get(lit))),
            Some((a, b, true, true)) => forced.extend([a, b]),
            Some((a, b, false, false)) => choices.push((a, b)),
            Some((a, b, a_holds, _)) => forced.push(if a_holds { b } else { a }),
        }
    }
    cube.sort_unstable();
    cube
}
