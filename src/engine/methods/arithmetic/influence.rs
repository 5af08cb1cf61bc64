//! The cone of influence of a circuit with numbers. The definition of a number that nothing reads rules out no step,
//! so a proof can do without it.

use crate::circuit::linear::{Inequality, NumberId};
use crate::circuit::{Circuit, Lit, Rounds};
use crate::collections::{Map, Set};

/// The constraints of a circuit, sorted by whether they only define an input.
pub struct Constraints {
    pub plain: Vec<Lit>,
    pub definitions: Map<NumberId, Vec<Lit>>,
}

impl Constraints {
    pub fn of(circuit: &Circuit) -> Self {
        let numbers = &circuit.numbers;
        let mut definitions: Map<NumberId, Vec<Lit>> = Map::default();
        for &(number, definition) in numbers.definitions.iter().filter(|it| numbers.next_of(it.0).is_none()) {
            definitions.entry(number).or_default().push(definition);
        }
        let defining: Set<Lit> = definitions.values().flatten().copied().collect();
        Self { plain: circuit.constraints.iter().copied().filter(|it| !defining.contains(it)).collect(), definitions }
    }
}

pub fn atom_at(circuit: &Circuit, node: usize) -> Option<&Inequality> {
    let atoms = &circuit.numbers.atoms;
    atoms.binary_search_by_key(&node, |atom| atom.0.node()).ok().map(|index| &atoms[index].1)
}

/// The same nodes with only the constraints, the atoms and the numbers of the state that the target depends on. It has
/// more paths, if any differ.
pub fn relevant(rounds: &Rounds) -> Rounds {
    let whole = &rounds.circuit;
    let Constraints { plain: mut constraints, mut definitions } = Constraints::of(whole);
    let mut is_read = vec![false; whole.len()];
    let mut read: Set<NumberId> = Set::default();
    let mut signals = [&constraints[..], &[rounds.is_settled]].concat();
    let mut numbers = Vec::from_iter(rounds.count);
    while !signals.is_empty() || !numbers.is_empty() {
        if let Some(number) = numbers.pop().filter(|&number| read.insert(number)) {
            numbers.extend(whole.numbers.next_of(number));
            let own = definitions.remove(&number).unwrap_or_default();
            constraints.extend(&own);
            signals.extend(own);
        }
        if let Some(node) = signals.pop().map(Lit::node).filter(|&node| !std::mem::replace(&mut is_read[node], true)) {
            signals.extend(whole.gate(node).into_iter().flat_map(<[Lit; 2]>::from));
            let latch = node.checked_sub(1 + whole.inputs).and_then(|index| whole.latches.get(index));
            signals.extend(latch.map(|latch| latch.next));
            numbers.extend(atom_at(whole, node).into_iter().flat_map(Inequality::variables));
        }
    }
    let mut circuit = Circuit { constraints, visible: vec![], ..whole.clone() };
    circuit.numbers.atoms.retain(|atom| is_read[atom.0.node()]);
    circuit.numbers.definitions.retain(|definition| read.contains(&definition.0));
    circuit.numbers.variables.iter_mut().filter(|it| !read.contains(&it.0)).for_each(|it| it.1 = None);
    Rounds { circuit, ..*rounds }
}
