//! The time and the effort that are left for all the work on one question, and the reports of its progress.

use std::future::poll_fn;
use std::mem::replace;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::Poll;
use std::time::Duration;

use web_time::Instant;

use crate::policy::Effort;

/// Often enough for a spinner to look alive.
const BETWEEN_REPORTS: Duration = Duration::from_millis(40);
/// A worker hears Stop only when the work yields, and each yield costs it a trip through its event loop.
const BETWEEN_YIELDS: Duration = Duration::from_millis(10);

/// How far the search has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Status {
    /// The steps that bounded search has ruled out.
    pub depth: usize,
    /// The most frames that IC3 has held.
    pub frames: usize,
}

/// Counts the effort of all the threads that work on one question. Its clones share the count.
#[derive(Clone)]
pub struct Limits {
    deadline: Option<Instant>,
    spent: Arc<AtomicU64>,
    /// The count at which the work must end.
    most: Effort,
}

impl Default for Limits {
    fn default() -> Self {
        Self { deadline: None, spent: Arc::default(), most: Effort::UNLIMITED }
    }
}

impl Limits {
    pub fn spend(&self, effort: Effort) {
        self.spent.fetch_add(effort.0, Relaxed);
    }

    pub fn is_reached(&self) -> bool {
        self.spent.load(Relaxed) >= self.most.0 || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

pub struct Budget<'a> {
    started: Instant,
    pub limits: Limits,
    watch: &'a mut dyn FnMut(Status, Duration),
    last_report: Instant,
    last_yield: Instant,
    pub status: Status,
}

impl<'a> Budget<'a> {
    pub fn new(timeout: Option<Duration>, watch: &'a mut dyn FnMut(Status, Duration)) -> Self {
        let started = Instant::now();
        let deadline = timeout.and_then(|timeout| started.checked_add(timeout));
        let limits = Limits { deadline, ..Limits::default() };
        Self { started, limits, watch, last_report: started, last_yield: started, status: Status::default() }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.limits.deadline
    }

    pub fn spent(&self) -> Effort {
        Effort(self.limits.spent.load(Relaxed))
    }

    pub fn effort_left(&self) -> Effort {
        self.limits.most.minus(self.spent())
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline().map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_spent(&self) -> bool {
        self.limits.is_reached()
    }

    pub fn report_progress(&mut self) {
        if self.last_report.elapsed() >= BETWEEN_REPORTS {
            self.last_report = Instant::now();
            (self.watch)(self.status, self.started.elapsed());
        }
    }

    /// Now and then, suspends all the work on the question, so that a worker can look at its messages.
    pub async fn yield_if_due(&mut self) {
        self.report_progress();
        if self.last_yield.elapsed() >= BETWEEN_YIELDS {
            self.yield_now().await;
        }
    }

    pub async fn yield_now(&mut self) {
        let mut has_yielded = false;
        poll_fn(|_| if replace(&mut has_yielded, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        self.last_yield = Instant::now();
    }

    /// Leaves at most `allowance` for the rest of the work, and gives the limits from before.
    pub fn shorten(&mut self, allowance: Effort) -> Limits {
        let most = self.limits.most.min(self.spent().plus(allowance));
        let shorter = Limits { most, ..self.limits.clone() };
        replace(&mut self.limits, shorter)
    }

    /// Spends at most `allowance` of the budget on a side question, whose depth is not the main one's.
    pub async fn aside<T>(&mut self, allowance: Effort, work: impl AsyncFnOnce(&mut Self) -> T) -> T {
        let before = (self.shorten(allowance), self.status);
        let result = work(self).await;
        (self.limits, self.status) = before;
        result
    }
}
