//! Predicate abstraction by differences of words (Graf and Saïdi, "Construction of abstract state graphs with PVS").
//!
//! An invariant such as `x - y <= 2` takes very many clauses over single bits. The abstraction forgets the bits of such
//! words after each step, and remembers only where their differences lie. It has every path of the circuit, and more.

use super::word::Word;
use super::{Aig, Circuit, Difference, Lit};
use crate::collections::{Map, Set};
use crate::logic::{Arithmetic, Comparison, Function, Id, Node, Store, Value, VarId};

/// Clauses over the bits of narrower words stay few.
const LEAST_BITS: usize = 4;
/// Each bound is a latch, so a larger constant is not taken for the size of a difference.
const MOST_OFFSET: i64 = 24;
const MOST_PREDICATES: usize = 600;
/// In nodes. A larger comparison is a table of cases, not a relation between words.
const LARGEST_COMPARISON: usize = 60;

pub struct Abstraction {
    pub circuit: Circuit,
    /// The gates that define the predicates, over the latches of the original circuit and nothing else.
    pub definitions: Aig,
    /// For each latch of the abstraction, what it stands for.
    pub meanings: Vec<Lit>,
    /// The map from the abstraction's fairness conditions to the original's.
    pub conditions: Map<Lit, Lit>,
}

/// The words that a comparison of sums reads, and its largest small constant.
fn related(store: &Store, comparison: Id, words: &Map<VarId, usize>) -> Option<(Vec<usize>, i64)> {
    let Node::Apply(Function::Compare(_), a, b) = store[comparison] else { return None };
    let mut found = vec![];
    let mut offset = 0;
    let mut pending = vec![a, b];
    for _ in 0..LARGEST_COMPARISON {
        match pending.pop().map(|id| store[id]) {
            None => return (found.len() > 1).then_some((found, offset)),
            Some(Node::Var(variable)) => found.extend(words.get(&variable).filter(|word| !found.contains(word))),
            Some(Node::Int(value)) if (-MOST_OFFSET..=MOST_OFFSET).contains(&value) => offset = offset.max(value.abs()),
            Some(Node::Next { term, .. } | Node::At { term, .. } | Node::Minus(term)) => pending.push(term),
            Some(Node::Ite { then: a, otherwise: b, .. } | Node::Apply(Function::Arithmetic(_), a, b)) => {
                pending.extend([a, b])
            }
            Some(_) => {}
        }
    }
    None
}

/// Those that the goal compares, and that of each related word from one of the goal's: a parameter, or the word that is
/// most related. If the goal relates none, those that are compared anywhere.
/// `shown` has the variable of each visible word, and the value that all zeros stand for.
pub fn choose(store: &Store, nodes: &[Id], goal: Id, circuit: &Circuit, shown: &[(VarId, Value)]) -> Vec<Difference> {
    let is_latch = |bit: &Lit| (1 + circuit.inputs..circuit.first_gate()).contains(&bit.node());
    let is_wide = |&word: &usize| {
        let bits = &circuit.visible[word].bits;
        bits.len() >= LEAST_BITS && bits.iter().all(is_latch)
    };
    let words: Map<VarId, usize> = (0..shown.len()).filter(is_wide).map(|word| (shown[word].0, word)).collect();
    if words.len() < 2 {
        return vec![];
    }
    let relations = |nodes: &[Id]| Vec::from_iter(nodes.iter().filter_map(|&id| related(store, id, &words)));
    let all = relations(nodes);
    let offset = all.iter().map(|relation| relation.1).max().unwrap_or(0);
    let asked = relations(&store.reachable([goal]));
    let involved = || all.iter().flat_map(|relation| &relation.0);
    let weight = |word: &usize| (circuit.visible[*word].is_rigid, involved().filter(|other| *other == word).count());
    let anchor = asked.iter().flat_map(|relation| &relation.0).take(MOST_PREDICATES).copied().max_by_key(weight);
    let direct = if anchor.is_some() { &asked } else { &all };
    let mut pairs: Vec<[usize; 2]> = direct.iter().filter_map(|(words, _)| words[..].try_into().ok()).collect();
    pairs.extend(involved().filter_map(|&word| Some([word, anchor?])));
    let mut seen = Set::default();
    pairs.retain(|&[a, b]| a != b && seen.insert([a.min(b), a.max(b)]));
    if pairs.len() * 2 * (offset as usize + 1) > MOST_PREDICATES {
        return vec![];
    }
    let difference = |words: [usize; 2]| {
        let equal = i64::try_from(shown[words[1]].1 - shown[words[0]].1).ok()?;
        Some(Difference { words, bounds: equal.checked_sub(offset + 1)?..=equal.checked_add(offset)? })
    };
    pairs.into_iter().filter_map(difference).collect()
}

impl Circuit {
    /// The predicates in a state, given the literal that each latch has there.
    fn predicates(&self, aig: &mut Aig, latch: impl Fn(usize) -> Lit) -> Vec<Lit> {
        let mut found = vec![];
        for Difference { words, bounds } in &self.differences {
            let [a, b] = words.map(|word| {
                let bits = &self.visible[word].bits;
                let bits = bits.iter().map(|bit| latch(bit.node() - 1 - self.inputs).is(!bit.is_negated()));
                Word { range: (0, (1 << bits.len()) - 1), bits: bits.collect() }
            });
            let difference = aig.arithmetic(Arithmetic::Subtract, &a, &b);
            let exceeds = |bound: i64| aig.compare(Comparison::Greater, &difference, &Word::constant(bound.into()));
            found.extend(bounds.clone().map(exceeds));
        }
        found
    }

    pub fn abstraction(&self) -> Abstraction {
        let words = self.differences.iter().flat_map(|difference| difference.words);
        let forgotten: Set<usize> = words.flat_map(|word| &self.visible[word].bits).map(|bit| bit.node()).collect();
        let mut definitions = Aig::default();
        let latches: Vec<Lit> = self.latches.iter().map(|_| definitions.leaf()).collect();
        let defined = self.predicates(&mut definitions, |index| latches[index]);
        let at_first =
            self.predicates(&mut definitions, |index| self.latches[index].init.map_or(latches[index], Lit::constant));

        let mut aig = Aig::default();
        let leaves: Vec<Lit> = (1..self.first_gate()).map(|_| aig.leaf()).collect();
        let copy = aig.copy_gates(self, &leaves);
        let mut meanings = vec![];
        for (index, latch) in self.latches.iter().enumerate() {
            if !forgotten.contains(&self.latch(index).node()) {
                aig.make_latch(copy(self.latch(index)), latch.init, copy(latch.next));
                meanings.push((copy(self.latch(index)), latches[index]));
            }
        }
        let before = self.predicates(&mut aig, |index| copy(self.latch(index)));
        let after = self.predicates(&mut aig, |index| copy(self.latches[index].next));
        let mut first = 0;
        for difference in &self.differences {
            let indices = first..first + difference.bounds.clone().count();
            first = indices.end;
            let ordered: Vec<Lit> = indices.clone().map(|_| aig.leaf()).collect();
            for (&holds, index) in ordered.iter().zip(indices) {
                let init = at_first[index];
                aig.make_latch(holds, (init.node() == 0).then_some(init == Lit::TRUE), after[index]);
                aig.require(holds, before[index]);
                aig.require(before[index], holds);
                meanings.push((holds, defined[index]));
            }
            aig.mark_as_ordered(&ordered);
        }
        let copies = |conditions: &[Lit]| Vec::from_iter(conditions.iter().map(|&condition| copy(condition)));
        aig.circuit.constraints.extend(copies(&self.constraints));
        aig.circuit.fairness = copies(&self.fairness);
        aig.circuit.transient = copies(&self.transient);
        aig.circuit.settled = copies(&self.settled);
        let (circuit, renumber) = aig.finish_with_numbers();
        let conditions = self.goals().into_iter().chain(self.transient.iter().copied());
        let conditions = conditions.filter_map(|own| Some((renumber(copy(own))?, own))).collect();
        let meanings = meanings.into_iter().filter(|&(latch, _)| renumber(latch).is_some()).map(|it| it.1).collect();
        Abstraction { circuit, definitions, meanings, conditions }
    }
}
