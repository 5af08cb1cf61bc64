//! The time that is left for all the work on one question, and the reports of its progress.

use std::future::poll_fn;
use std::mem::replace;
use std::task::Poll;
use std::time::Duration;

use web_time::Instant;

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

pub struct Budget<'a> {
    started: Instant,
    deadline: Option<Instant>,
    watch: &'a mut dyn FnMut(Status, Duration),
    last_report: Instant,
    last_yield: Instant,
    pub status: Status,
}

impl<'a> Budget<'a> {
    pub fn new(timeout: Option<Duration>, watch: &'a mut dyn FnMut(Status, Duration)) -> Self {
        let started = Instant::now();
        let deadline = timeout.and_then(|timeout| started.checked_add(timeout));
        Self { started, deadline, watch, last_report: started, last_yield: started, status: Status::default() }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_spent(&self) -> bool {
        self.remaining() == Some(Duration::ZERO)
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

    /// Leaves at most `allowance` for the rest of the work.
    pub fn shorten(&mut self, allowance: Duration) {
        self.deadline = self.deadline.into_iter().chain([Instant::now() + allowance]).min();
    }

    /// Goes back to an earlier [`Self::deadline`].
    pub fn restore(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
    }

    /// Spends at most `allowance` of the budget on a side question, whose depth is not the main one's.
    pub async fn aside<T>(&mut self, allowance: Duration, work: impl AsyncFnOnce(&mut Self) -> T) -> T {
        let deadline = self.deadline;
        let status = self.status;
        self.shorten(allowance);
        let result = work(self).await;
        self.deadline = deadline;
        self.status = status;
        result
    }
}
