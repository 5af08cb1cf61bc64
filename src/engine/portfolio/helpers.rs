//! Helpers take some of the methods to another core. Natively they are threads, and on the page they are workers.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::collector::Collector;
use crate::circuit::Circuit;
use crate::engine::methods::{self, Method};

/// More would have no method to run, since one stays with the first thread.
pub const MOST_HELPERS: usize = methods::ALL.len() - 1;

/// All that a search needs, in a form that can be sent to a worker.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct SearchJob {
    pub circuit: Circuit,
    pub bound: Option<usize>,
    method_names: Vec<String>,
}

impl SearchJob {
    pub fn new(circuit: &Circuit, methods: &[&dyn Method], bound: Option<usize>) -> Self {
        let method_names =
            methods.iter().filter(|method| method.applies_to(circuit)).map(|method| method.name().into()).collect();
        Self { circuit: circuit.clone(), bound, method_names }
    }

    /// The same question for other methods.
    pub fn with(&self, methods: &[&dyn Method]) -> Self {
        Self::new(&self.circuit, methods, self.bound)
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
