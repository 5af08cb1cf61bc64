//! The reachable states of transition systems, as far as earlier searches have found them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::answer::{Lemma, StateSet};
use crate::circuit::Circuit;

/// A file has one system for its infinite traces, and one for its invariants.
const MOST_KEPT: usize = 4;

/// The variable order that suits a system.
#[derive(Clone)]
pub struct VariableOrder {
    /// The nodes of its inputs and latches, from the top down.
    pub leaves: Vec<usize>,
    /// It was good enough for diagrams with this many nodes.
    pub good_below: usize,
}

/// Nothing here is trusted: a proof that uses it has it checked.
#[derive(Default)]
pub struct Exploration {
    /// The best so far. A search that is cut short leaves it for the next.
    order: Mutex<Option<VariableOrder>>,
    /// Its diagram is in that order.
    pub reachable: OnceLock<StateSet>,
    /// Set once one diagram of all its steps has proved too large, so that no later search tries again.
    pub has_large_relation: OnceLock<()>,
    /// The same states, in the order that makes their check cheapest.
    pub lemma: OnceLock<Arc<Lemma>>,
}

impl Exploration {
    pub fn order(&self) -> Option<VariableOrder> {
        self.order.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Another thread may have finished meanwhile, and its order then stays.
    pub fn note_order(&self, order: VariableOrder) {
        if self.reachable.get().is_none() {
            *self.order.lock().unwrap_or_else(PoisonError::into_inner) = Some(order);
        }
    }
}

#[derive(Default)]
pub struct KnownStates(Mutex<Vec<(Arc<Circuit>, Arc<Exploration>)>>);

impl KnownStates {
    pub fn of(&self, system: &Arc<Circuit>) -> Arc<Exploration> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = known.iter().position(|(other, _)| other == system).map(|index| known.remove(index));
        let entry = earlier.unwrap_or_else(|| (system.clone(), Arc::default()));
        known.insert(0, entry.clone());
        known.truncate(MOST_KEPT);
        entry.1
    }
}
