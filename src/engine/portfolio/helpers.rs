//! Helpers take some of the methods to another core. Natively they are threads, and on the page they are workers.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::collector::Collector;
use crate::circuit::Circuit;
use crate::engine::certificate::CheckedLemmas;
use crate::engine::known_states::KnownStates;
use crate::engine::methods::{self, Method};

/// More would have no method to run, since two stay with the first thread.
pub const MOST_HELPERS: usize = methods::ALL.len() - 2;

/// What the searches of one file leave for the later ones. It is found by the circuit that it speaks of, so it is never
/// used for another.
#[derive(Default)]
pub struct Memory {
    pub states: KnownStates,
    pub lemmas: CheckedLemmas,
}

/// All that a search needs, in a form that can be sent to a worker.
#[derive(Serialize, Deserialize)]
pub struct SearchJob {
    pub circuit: Circuit,
    /// It limits bounded search, and nothing else.
    pub bound: Option<usize>,
    method_names: Vec<String>,
    /// A worker has one of its own.
    #[serde(skip)]
    pub memory: Arc<Memory>,
}

impl SearchJob {
    pub fn new(circuit: &Circuit, methods: &[&dyn Method], bound: Option<usize>) -> Self {
        let method_names =
            methods.iter().filter(|method| method.applies_to(circuit)).map(|method| method.name().into()).collect();
        Self { circuit: circuit.clone(), bound, method_names, memory: Arc::default() }
    }

    /// The same question for other methods.
    pub fn with(&self, methods: &[&dyn Method]) -> Self {
        Self::new(&self.circuit, methods, self.bound).remembering(&self.memory)
    }

    pub fn remembering(self, memory: &Arc<Memory>) -> Self {
        Self { memory: memory.clone(), ..self }
    }

    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        (&self.circuit, self.bound, &self.method_names) == (&other.circuit, other.bound, &other.method_names)
    }

    pub fn methods(&self) -> Vec<&'static dyn Method> {
        self.method_names.iter().filter_map(|name| methods::named(name)).collect()
    }
}

pub trait HelperPool {
    fn size(&self) -> usize;

    /// Sets one helper to work, with its progress and its answer going to the collector. `None` if it cannot start yet.
    fn start(
        &self,
        helper: usize,
        job: &dyn Fn() -> SearchJob,
        collector: &Arc<Collector>,
    ) -> Option<Box<dyn HelperHandle>>;

    /// Lets a moment pass, now or at the next pause, when only helpers have work left.
    fn wait(&self);
}

/// A helper at work. Dropping it stops the helper.
pub trait HelperHandle {
    fn state(&self) -> HelperState;
}

#[derive(Clone, Copy, PartialEq)]
pub enum HelperState {
    Running,
    Finished,
    /// It died without an answer.
    Lost,
}
