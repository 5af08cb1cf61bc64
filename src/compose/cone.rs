//! The cone of influence of a goal: the premises that bear on the variables that it reads, and so on.
//!
//! A proof from these is a proof from all, so the choice need only be a good guess. A counterexample to these alone
//! shows nothing, since the others may rule it out.

use super::{Frame, Obligation};
use crate::collections::{CompactSort, Map, Set};
use crate::logic::{Id, Node, Store, VarId};

/// With fewer premises there is nothing to gain.
const LEAST_PREMISES: usize = 16;
/// Premises that share large parts would make the index cost more than it saves.
const MOST_READS_OF_A_NODE: usize = 16;

pub struct Cone {
    /// Some premises, and last the failure of the goal.
    pub formulas: Vec<Id>,
    pub frames: Vec<Frame>,
}

/// Which premises bear on which variables.
pub struct Readers {
    /// The structure and the premises, each with the variables that it reads.
    formulas: Vec<(Id, Vec<VarId>)>,
    /// For each variable, the indices of the formulas that constrain it.
    constraints: Map<VarId, Vec<usize>>,
    frames: Map<VarId, Frame>,
    variables: usize,
}

/// Those whose next values some nodes read.
fn primed(store: &Store, nodes: &[Id]) -> Vec<VarId> {
    store.variables_in(
        nodes.iter().filter_map(|&id| if let Node::Next { term, .. } = store[id] { Some(term) } else { None }),
    )
}

impl Readers {
    /// A step constrains the variables whose next values it reads, a promise the outputs of its component, and anything
    /// else all that it reads.
    pub fn of(obligation: &Obligation) -> Option<Self> {
        let (store, query) = (&obligation.store, obligation.under_premises([]));
        (obligation.premises.len() >= LEAST_PREMISES).then_some(())?;
        let all = store.reachable(query.formulas.iter().copied());
        let mut room = MOST_READS_OF_A_NODE * all.len();
        let is_step = |index: usize| {
            index
                .checked_sub(obligation.structure.len())
                .is_some_and(|index| obligation.premises[index].original.subject == obligation.block)
        };
        let owners: Map<VarId, VarId> = obligation.frames.iter().map(|frame| (frame.signal, frame.gate)).collect();
        let mut this = Self {
            formulas: vec![],
            constraints: Map::default(),
            frames: query.frames.iter().map(|&frame| (frame.signal, frame)).collect(),
            variables: all.iter().filter(|&&id| matches!(store[id], Node::Var(_))).count(),
        };
        for (index, &formula) in query.formulas.iter().enumerate() {
            let nodes = store.reachable([formula]);
            room = room.checked_sub(nodes.len())?;
            let read: Vec<VarId> = nodes
                .iter()
                .filter_map(|&id| if let Node::Var(variable) = store[id] { Some(variable) } else { None })
                .collect();
            let is_output = |variable: &VarId| owners.get(variable).is_some_and(|gate| read.contains(gate));
            let own =
                if is_step(index) { primed(store, &nodes) } else { read.iter().copied().filter(is_output).collect() };
            for &variable in if own.is_empty() { &read } else { &own } {
                this.constraints.entry(variable).or_default().push(index);
            }
            this.formulas.push((formula, read));
        }
        Some(this)
    }

    /// `None` if it has more than half of the variables.
    pub fn cone(&self, obligation: &Obligation, failure: Id) -> Option<Cone> {
        let store = &obligation.store;
        let mut pending = store.variables_in([failure]);
        pending.retain(|&variable| store.find(Node::Var(variable)).is_some());
        pending.extend(obligation.tail);
        let (mut seen, mut taken, mut frames) = (Set::default(), Set::default(), vec![]);
        while let Some(variable) = pending.pop() {
            if !seen.insert(variable) {
                continue;
            }
            (2 * seen.len() <= self.variables).then_some(())?;
            frames.extend(self.frames.get(&variable).inspect(|frame| pending.push(frame.gate)));
            for &index in self.constraints.get(&variable).into_iter().flatten().filter(|&&index| taken.insert(index)) {
                pending.extend(&self.formulas[index].1);
            }
        }
        let mut taken = Vec::from_iter(taken);
        taken.compact_sort();
        Some(Cone {
            formulas: taken.into_iter().map(|index| self.formulas[index].0).chain([failure]).collect(),
            frames,
        })
    }
}
