//! An and-inverter graph under construction: hashed, folded, and at the end cut down to the cone of influence.

use super::linear::{Inequality, Linear, NumberId};
use super::{Circuit, Latch, Lit, Numbers};
use crate::collections::{Map, Set};
use crate::number::Number;

#[derive(Clone)]
pub struct Aig {
    /// `None` for the constant and for leaves. A leaf is an input until it is made a latch.
    nodes: Vec<Option<(Lit, Lit)>>,
    known: Map<(Lit, Lit), Lit>,
    latches: Map<usize, Latch>,
    atoms: Map<Inequality, Lit>,
    /// Its roots are in this graph's numbering until [`Aig::finish`].
    pub circuit: Circuit,
}

impl Default for Aig {
    fn default() -> Self {
        let (known, latches, atoms, circuit) = Default::default();
        Self { nodes: vec![None], known, latches, atoms, circuit }
    }
}

impl Aig {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn leaf(&mut self) -> Lit {
        self.nodes.push(None);
        Lit::of(self.nodes.len() - 1)
    }

    pub fn make_latch(&mut self, leaf: Lit, init: Option<bool>, next: Lit) {
        self.latches.insert(leaf.node(), Latch { next, init, is_obligation: false, implies_previous: false });
    }

    pub fn make_obligation(&mut self, leaf: Lit, init: bool, next: Lit) {
        self.latches
            .insert(leaf.node(), Latch { next, init: Some(init), is_obligation: true, implies_previous: false });
    }

    /// Notes that each of these latches, which were made in a row, implies the one before it.
    pub fn mark_as_ordered(&mut self, latches: &[Lit]) {
        for pair in latches.windows(2).filter(|pair| pair[0].node() + 1 == pair[1].node()) {
            self.latches.entry(pair[1].node()).and_modify(|latch| latch.implies_previous = true);
        }
    }

    /// Makes a conjunction of some of these latches true at the start, and says whether the signal is one.
    pub fn start_with(&mut self, signal: Lit, candidates: &Set<usize>) -> bool {
        let mut values: Map<usize, bool> = Map::default();
        let mut pending = vec![signal];
        while let Some(lit) = pending.pop() {
            let value = !lit.is_negated();
            let is_free = self.latches.get(&lit.node()).is_some_and(|latch| latch.init != Some(!value));
            match (values.insert(lit.node(), value), self.gate(lit)) {
                (Some(earlier), _) if earlier == value => {}
                (None, Some((a, b))) if value => pending.extend([a, b]),
                (None, None) if is_free && candidates.contains(&lit.node()) => {}
                _ => return false,
            }
        }
        values
            .into_iter()
            .for_each(|(node, value)| _ = self.latches.entry(node).and_modify(|latch| latch.init = Some(value)));
        true
    }

    /// The inputs and latches.
    pub fn leaves(&self) -> impl Iterator<Item = Lit> {
        (1..self.nodes.len()).filter(|&node| self.nodes[node].is_none()).map(Lit::of)
    }

    pub fn next_of(&self, leaf: Lit) -> Option<Lit> {
        self.latches.get(&leaf.node()).map(|latch| latch.next.is(!leaf.is_negated()))
    }

    pub fn gate(&self, lit: Lit) -> Option<(Lit, Lit)> {
        self.nodes[lit.node()]
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Lit::FALSE || a == !b {
            return Lit::FALSE;
        }
        if a == Lit::TRUE || a == b {
            return b;
        }
        if let Some((left, right)) = self.gate(b) {
            let shares = left == a || right == a;
            let opposes = left == !a || right == !a;
            match b.is_negated() {
                false if shares => return b,
                false if opposes => return Lit::FALSE,
                true if opposes => return a,
                _ => {}
            }
        }
        *self.known.entry((a, b)).or_insert_with(|| {
            self.nodes.push(Some((a, b)));
            Lit::of(self.nodes.len() - 1)
        })
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        lits.into_iter().fold(Lit::TRUE, |all, lit| self.and(all, lit))
    }

    pub fn mux(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let taken = self.and(condition, then);
        let skipped = self.and(!condition, otherwise);
        self.or(taken, skipped)
    }

    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        // All eight ways to write this function get one shape, and so share their gates.
        let first = Lit::of(a.node().min(b.node()));
        let second = Lit::of(a.node().max(b.node()));
        self.mux(first, !second, second).is(a.is_negated() == b.is_negated())
    }

    /// `term <= 0`, or `term < 0`.
    pub fn atom(&mut self, term: &Linear, is_strict: bool) -> Lit {
        let (atom, holds) = match Inequality::new(term, is_strict) {
            Ok(inequality) => inequality.atom(),
            Err(holds) => return Lit::constant(holds),
        };
        let known = self.atoms.get(&atom).copied();
        let leaf = known.unwrap_or_else(|| self.leaf());
        if known.is_none() {
            self.atoms.insert(atom.clone(), leaf);
            self.circuit.numbers.atoms.push((leaf, atom));
        }
        leaf.is(holds)
    }

    pub fn is_zero(&mut self, term: &Linear) -> Lit {
        let [at_most, at_least] = [term, &term.times(&-&Number::ONE)].map(|term| self.atom(term, false));
        self.and(at_most, at_least)
    }

    /// The inequality that a node stands for, if it is an atom.
    pub fn inequality_of(&self, node: usize) -> Option<&Inequality> {
        let atoms = &self.circuit.numbers.atoms;
        atoms.binary_search_by_key(&node, |atom| atom.0.node()).ok().map(|index| &atoms[index].1)
    }

    /// For a graph that has no numbers yet. `copy` gives the leaves of the atoms, and keeps their order.
    pub fn copy_numbers(&mut self, numbers: &Numbers, copy: impl Fn(Lit) -> Lit) {
        self.circuit.numbers = numbers.clone();
        for (leaf, atom) in &mut self.circuit.numbers.atoms {
            *leaf = copy(*leaf);
            self.atoms.insert(atom.clone(), *leaf);
        }
        self.circuit.numbers.definitions.iter_mut().for_each(|definition| definition.1 = copy(definition.1));
    }

    /// Builds another circuit's gates over these inputs and latches, and returns the map from its literals.
    pub fn copy_gates(&mut self, circuit: &Circuit, leaves: &[Lit]) -> impl Fn(Lit) -> Lit + use<> {
        let copy = |nodes: &[Lit], lit: Lit| nodes[lit.node()].is(!lit.is_negated());
        let mut nodes = [&[Lit::FALSE], leaves].concat();
        for &(a, b) in &circuit.gates {
            nodes.push(self.and(copy(&nodes, a), copy(&nodes, b)));
        }
        move |lit| copy(&nodes, lit)
    }

    /// Demands `then` at every step where `condition` holds.
    pub fn require(&mut self, condition: Lit, then: Lit) {
        let holds = self.or(!condition, then);
        self.circuit.constraints.push(holds);
    }

    /// The same, for a constraint that only gives a number its value.
    pub fn define(&mut self, number: NumberId, condition: Lit, then: Lit) {
        self.require(condition, then);
        self.circuit.numbers.definitions.extend(self.circuit.constraints.last().map(|&holds| (number, holds)));
    }

    /// That no latch changes in this step.
    pub fn stands_still(&mut self) -> Lit {
        let mut latches: Vec<_> = self.latches.iter().map(|(&node, latch)| (Lit::of(node), latch.next)).collect();
        latches.sort_unstable();
        latches.into_iter().fold(Lit::TRUE, |still, (now, next)| {
            let changes = self.xor(now, next);
            self.and(still, !changes)
        })
    }

    /// Keeps what the constraints and the fairness conditions depend on. A visible input outside that takes its
    /// preferred value.
    pub fn finish(self) -> Circuit {
        self.finish_with_numbers().0
    }

    /// The same, with the map from the literals that were kept.
    pub fn finish_with_numbers(self) -> (Circuit, impl Fn(Lit) -> Option<Lit>) {
        let Self { nodes, latches, mut circuit, .. } = self;
        for conditions in
            [&mut circuit.constraints, &mut circuit.fairness, &mut circuit.transient, &mut circuit.settled]
        {
            let mut seen = Set::from_iter([Lit::TRUE]);
            conditions.retain(|&condition| seen.insert(condition));
        }
        let roots =
            [&circuit.constraints, &circuit.fairness, &circuit.transient, &circuit.settled].into_iter().flatten();
        let mut pending: Vec<Lit> = roots.copied().collect();
        // A drifting loop must keep the truth of every comparison, even of one that the gates do not need.
        pending.extend(circuit.numbers.atoms.iter().map(|atom| atom.0));
        // A formula may read a variable only through its next value. Beside numbers, one may be a function of others.
        let is_kept = |bit: &&Lit| latches.contains_key(&bit.node()) || !circuit.numbers.is_empty();
        pending.extend(circuit.visible.iter().flat_map(|word| &word.bits).filter(is_kept));
        let mut needed = vec![false; nodes.len()];
        while let Some(lit) = pending.pop() {
            if !std::mem::replace(&mut needed[lit.node()], true) {
                pending.extend(nodes[lit.node()].into_iter().flat_map(<[Lit; 2]>::from));
                pending.extend(latches.get(&lit.node()).map(|latch| latch.next));
            }
        }
        let rank = |node: &usize| if nodes[*node].is_some() { 2 } else { usize::from(latches.contains_key(node)) };
        let mut order: Vec<usize> = (1..nodes.len()).filter(|&node| needed[node]).collect();
        order.sort_by_cached_key(rank);
        let mut numbers = vec![0; nodes.len()];
        order.iter().enumerate().for_each(|(index, &node)| numbers[node] = index + 1);
        let renumber = |lit: Lit| Lit::of(numbers[lit.node()]).is(!lit.is_negated());
        for node in order {
            match (nodes[node], latches.get(&node)) {
                (Some((a, b)), _) => circuit.gates.push((renumber(a), renumber(b))),
                (None, Some(&latch)) => {
                    let implies_previous = latch.implies_previous && needed[node - 1];
                    circuit.latches.push(Latch { next: renumber(latch.next), implies_previous, ..latch })
                }
                (None, None) => circuit.inputs += 1,
            }
        }
        let roots = [&mut circuit.constraints, &mut circuit.fairness, &mut circuit.transient, &mut circuit.settled]
            .into_iter()
            .flatten();
        let Numbers { atoms, definitions, .. } = &mut circuit.numbers;
        let of_numbers = atoms.iter_mut().map(|atom| &mut atom.0).chain(definitions.iter_mut().map(|it| &mut it.1));
        roots.chain(of_numbers).for_each(|root| *root = renumber(*root));
        for (bit, &preferred) in circuit.visible.iter_mut().flat_map(|word| word.bits.iter_mut().zip(&word.preferred)) {
            *bit = if needed[bit.node()] || bit.node() == 0 { renumber(*bit) } else { Lit::constant(preferred) };
        }
        needed[0] = true;
        (circuit, move |lit: Lit| needed[lit.node()].then(|| Lit::of(numbers[lit.node()]).is(!lit.is_negated())))
    }
}
