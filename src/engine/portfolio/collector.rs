//! Collects the answers of the methods of one search, across threads, and keeps the best.

use std::sync::{Arc, Mutex, PoisonError};

use crate::engine::time_slice::Control;
use crate::engine::{Answer, Budget, Limit};

pub struct Collector {
    pub control: Arc<Control>,
    best: Mutex<Option<Answer>>,
}

/// Lower is better. A fault is not hidden by a time-out, nor a time-out by a limit that only one method ran into.
fn rank(answer: &Answer) -> u8 {
    match answer {
        Answer::Path(_) | Answer::NoPath(_) | Answer::Certified => 0,
        Answer::GaveUp(Limit::Fault(_)) => 1,
        Answer::GaveUp(Limit::Time) => 2,
        Answer::GaveUp(Limit::Memory) => 3,
        Answer::GaveUp(Limit::Bound(_)) => 4,
        Answer::GaveUp(Limit::Precision) => 5,
    }
}

impl Collector {
    pub fn within(budget: &Budget) -> Arc<Self> {
        Arc::new(Self { control: Control::within(budget), best: Mutex::default() })
    }

    /// A path or a proof stops all the other methods.
    pub fn add(&self, answer: Answer) {
        let is_decided = !matches!(answer, Answer::GaveUp(_));
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        *best = best.take().into_iter().chain([answer]).min_by_key(rank);
        if is_decided {
            self.control.cancel();
        }
    }

    pub fn is_decided(&self) -> bool {
        self.best.lock().unwrap_or_else(PoisonError::into_inner).as_ref().is_some_and(|best| rank(best) == 0)
    }

    pub fn take_best(&self) -> Answer {
        let best = self.best.lock().unwrap_or_else(PoisonError::into_inner).take();
        best.unwrap_or(Answer::GaveUp(Limit::Time))
    }
}
