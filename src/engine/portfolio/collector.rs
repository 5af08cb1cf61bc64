//! Collects the answers of the methods of one search, across threads, and keeps the best.

use std::sync::{Arc, Mutex, PoisonError};

use crate::engine::time_slice::Control;
use crate::engine::{Answer, Budget, Certified, Limit};

pub struct Collector {
    pub control: Arc<Control>,
    best: Mutex<Option<Answer<Certified>>>,
}

/// Lower comes first. Nothing hides a fault, and no limit that only one method ran into hides a time-out.
fn rank(answer: &Answer<Certified>) -> u8 {
    match answer {
        Answer::GaveUp(Limit::Fault(_)) => 0,
        Answer::Path(_) | Answer::NoPath(_) => 1,
        Answer::GaveUp(Limit::Time) => 2,
        Answer::GaveUp(Limit::Memory) => 3,
        Answer::GaveUp(Limit::Bound(_)) => 4,
        Answer::GaveUp(Limit::Precision) => 5,
    }
}

fn is_decisive(answer: &Answer<Certified>) -> bool {
    rank(answer) <= 1
}

impl Collector {
    pub fn within(budget: &Budget) -> Arc<Self> {
        Arc::new(Self { control: Control::within(budget), best: Mutex::default() })
    }

    /// A path, a proof or a fault stops all the other methods.
    pub fn add(&self, answer: Answer<Certified>) {
        let is_decided = is_decisive(&answer);
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        *best = best.take().into_iter().chain([answer]).min_by_key(rank);
        if is_decided {
            self.control.cancel();
        }
    }

    pub fn is_decided(&self) -> bool {
        self.best.lock().unwrap_or_else(PoisonError::into_inner).as_ref().is_some_and(is_decisive)
    }

    pub fn take_best(&self) -> Answer<Certified> {
        let best = self.best.lock().unwrap_or_else(PoisonError::into_inner).take();
        best.unwrap_or(Answer::GaveUp(Limit::Time))
    }
}
