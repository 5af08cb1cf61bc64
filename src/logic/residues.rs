//! Keeps small what progression leaves of a formula. That is a Boolean function of a few temporal formulas, but as it
//! is built it nests deeper with each step. A decision diagram gives the function one form.

use indexmap::IndexSet;

use super::{Connective, Id, Node, Store};
use crate::collections::{CompactSort, Map, Set};

/// Past these a conjunct is left as it is. The first also bounds the depth of the recursion.
const MOST_LEAVES: usize = 300;
const MOST_DECISIONS: usize = 20_000;

/// 0 is false, 1 is true, and each other is a decision.
type Edge = usize;

#[derive(Default)]
struct Diagram {
    /// Each with its leaf, and what follows if that fails and if it holds.
    decisions: IndexSet<(Id, Edge, Edge)>,
    choices: Map<[Edge; 3], Edge>,
    formulas: Map<Edge, Id>,
}

impl Diagram {
    fn decision(&self, edge: Edge) -> Option<(Id, Edge, Edge)> {
        edge.checked_sub(2).map(|index| self.decisions[index])
    }

    fn decide(&mut self, leaf: Id, low: Edge, high: Edge) -> Edge {
        if low == high { low } else { 2 + self.decisions.insert_full((leaf, low, high)).0 }
    }

    /// If the first, then the second, else the third.
    fn choose(&mut self, parts @ [condition, then, otherwise]: [Edge; 3]) -> Option<Edge> {
        if condition < 2 || then == otherwise {
            return Some(if condition == 0 { otherwise } else { then });
        }
        if let Some(&known) = self.choices.get(&parts) {
            return Some(known);
        }
        (self.choices.len() < MOST_DECISIONS).then_some(())?;
        let top = parts.iter().filter_map(|&edge| self.decision(edge)).map(|decision| decision.0).min()?;
        let split =
            parts.map(|edge| self.decision(edge).filter(|it| it.0 == top).map_or((edge, edge), |it| (it.1, it.2)));
        let (low, high) = (self.choose(split.map(|it| it.0))?, self.choose(split.map(|it| it.1))?);
        let edge = self.decide(top, low, high);
        self.choices.insert(parts, edge);
        Some(edge)
    }

    /// A leaf is negated only where it must be, since each polarity of a temporal formula costs a search a monitor.
    fn formula(&mut self, store: &mut Store, edge: Edge) -> Option<Id> {
        let Some((leaf, low, high)) = self.decision(edge) else { return Some(store.constant(edge == 1)) };
        if let Some(&known) = self.formulas.get(&edge) {
            return Some(known);
        }
        let (mut if_false, mut if_true) = (self.formula(store, low)?, self.formula(store, high)?);
        if self.choose([low, high, 1])? != 1 {
            let fails = store.not(leaf);
            if_false = store.and(fails, if_false);
        }
        if self.choose([high, low, 1])? != 1 {
            if_true = store.and(leaf, if_true);
        }
        let formula = store.or(if_false, if_true);
        self.formulas.insert(edge, formula);
        Some(formula)
    }
}

fn canonical(store: &mut Store, root: Id) -> Option<Id> {
    let is_connective = |id: Id| matches!(store[id], Node::Not(_) | Node::Connect(..));
    let (mut seen, mut pending) = (Set::default(), vec![root]);
    while let Some(id) = pending.pop() {
        if seen.insert(id) && is_connective(id) {
            pending.extend(store[id].operands());
        }
    }
    let mut nodes = Vec::from_iter(seen);
    nodes.compact_sort();
    let leaves = || nodes.iter().filter(|&&id| !is_connective(id));
    // What speaks of one step is gone after the next.
    (leaves().count() <= MOST_LEAVES && leaves().any(|&id| !matches!(store[id], Node::Atom(_)))).then_some(())?;
    let mut diagram = Diagram::default();
    let mut edges: Map<Id, Edge> = Map::default();
    for id in nodes {
        let edge = match store[id] {
            Node::Not(a) => diagram.choose([edges[&a], 0, 1])?,
            Node::Connect(connective, a, b) => {
                let (b, not_b) = (edges[&b], diagram.choose([edges[&b], 0, 1])?);
                let [then, otherwise] = match connective {
                    Connective::And => [b, 0],
                    Connective::Or => [1, b],
                    Connective::Implies => [b, 1],
                    Connective::Iff => [b, not_b],
                    Connective::Xor => [not_b, b],
                };
                diagram.choose([edges[&a], then, otherwise])?
            }
            _ => store.as_constant(id).map_or_else(|| diagram.decide(id, 0, 1), Edge::from),
        };
        edges.insert(id, edge);
    }
    diagram.formula(store, edges[&root])
}

/// The same on every infinite trace. No conjunct comes twice.
pub fn simplified(store: &mut Store, formula: Id) -> Id {
    let mut conjuncts = vec![];
    for conjunct in store.chain(Connective::And, formula) {
        let simpler = canonical(store, conjunct).unwrap_or(conjunct);
        conjuncts.extend(store.chain(Connective::And, simpler));
    }
    conjuncts.compact_sort();
    conjuncts.dedup();
    let always = store.constant(true);
    conjuncts.into_iter().fold(always, |all, conjunct| store.and(all, conjunct))
}
