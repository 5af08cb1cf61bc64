//! What the methods of one race share, across threads: how far they are, and the best answer so far.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use web_time::Instant;

use super::{Answer, Budget, Limit, Status};

#[derive(Default)]
pub struct Board {
    depth: AtomicUsize,
    frames: AtomicUsize,
    is_over: AtomicBool,
    deadline: Option<Instant>,
    best: Mutex<Option<Answer>>,
}

/// Lower is better. A fault is not hidden by a time-out, nor a time-out by a limit that only one method ran into.
fn rank(answer: &Answer) -> u8 {
    match answer {
        Answer::Path(_) | Answer::NoPath(_) => 0,
        Answer::GaveUp(Limit::Fault(_)) => 1,
        Answer::GaveUp(Limit::Time) => 2,
        Answer::GaveUp(Limit::Memory) => 3,
        Answer::GaveUp(Limit::Bound(_)) => 4,
    }
}

impl Board {
    pub fn within(budget: &Budget) -> Arc<Self> {
        Arc::new(Self { deadline: budget.deadline(), ..Self::default() })
    }

    pub fn status(&self) -> Status {
        Status { depth: self.depth.load(Relaxed), frames: self.frames.load(Relaxed) }
    }

    pub fn note(&self, Status { depth, frames }: Status) {
        self.depth.fetch_max(depth, Relaxed);
        self.frames.fetch_max(frames, Relaxed);
    }

    pub fn post(&self, answer: Answer) {
        let is_decided = !matches!(answer, Answer::GaveUp(_));
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        *best = best.take().into_iter().chain([answer]).min_by_key(rank);
        if is_decided {
            self.close();
        }
    }

    pub fn close(&self) {
        self.is_over.store(true, Relaxed);
    }

    /// Whether there is an answer, or no time left for one.
    pub fn is_closed(&self) -> bool {
        self.is_over.load(Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn best_answer(&self) -> Answer {
        let best = self.best.lock().unwrap_or_else(PoisonError::into_inner).take();
        best.unwrap_or(Answer::GaveUp(Limit::Time))
    }
}
