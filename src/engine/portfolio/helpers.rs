//! Helpers take some of the methods to another core. Natively they are threads, and on the page they are workers.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::collector::Collector;
use crate::circuit::Circuit;
use crate::engine::certificate::CheckedLemmas;
use crate::engine::known_states::KnownStates;
use crate::engine::methods::{self, Method};

/// More would have no method to run, since two stay with the first thread.
pub const MOST_HELPERS: usize = methods::FINITE.len() - 2;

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
    #[serde(with = "by_name")]
    methods: Vec<&'static dyn Method>,
    /// A worker has one of its own.
    #[serde(skip)]
    pub memory: Arc<Memory>,
}

impl SearchJob {
    pub fn new(circuit: &Circuit, methods: &[&'static dyn Method], bound: Option<usize>) -> Self {
        let applies =
            |method: &&dyn Method| method.is_for_numbers() != circuit.numbers.is_empty() && method.applies_to(circuit);
        let methods = methods.iter().copied().filter(applies).collect();
        Self { circuit: circuit.clone(), bound, methods, memory: Arc::default() }
    }

    /// The same question for other methods.
    pub fn with(&self, methods: &[&'static dyn Method]) -> Self {
        Self::new(&self.circuit, methods, self.bound).remembering(&self.memory)
    }

    pub fn remembering(self, memory: &Arc<Memory>) -> Self {
        Self { memory: memory.clone(), ..self }
    }

    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        (&self.circuit, self.bound, names(&self.methods)) == (&other.circuit, other.bound, names(&other.methods))
    }

    pub fn methods(&self) -> Vec<&'static dyn Method> {
        self.methods.clone()
    }
}

pub fn names(methods: &[&dyn Method]) -> String {
    methods.iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")
}

mod by_name {
    use super::{Deserialize, Method, methods, names};

    pub fn serialize<S: serde::Serializer>(methods: &[&dyn Method], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&names(methods))
    }

    pub fn deserialize<'a, D: serde::Deserializer<'a>>(deserializer: D) -> Result<Vec<&'static dyn Method>, D::Error> {
        let names = String::deserialize(deserializer)?;
        Ok(methods::FINITE
            .iter()
            .copied()
            .filter(|method| names.split(", ").any(|name| name == method.name()))
            .collect())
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
