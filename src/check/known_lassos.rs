//! The lassos that the checks of one file have found. Each valid property asks for a run of the same premises.

use std::sync::{Mutex, PoisonError};

use crate::circuit::Circuit;
use crate::engine::Lasso;

/// One for each block is enough, and blocks are checked in order.
const MOST_KEPT: usize = 8;

#[derive(Default)]
pub struct KnownLassos(Mutex<Vec<(Circuit, Lasso)>>);

impl KnownLassos {
    pub fn of(&self, circuit: &Circuit) -> Option<Lasso> {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.iter().find(|(other, _)| other == circuit).map(|(_, lasso)| lasso.clone())
    }

    pub fn add(&self, circuit: &Circuit, lasso: &Lasso) {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.insert(0, (circuit.clone(), lasso.clone()));
        known.truncate(MOST_KEPT);
    }
}
