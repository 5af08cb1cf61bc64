//! One budget for all the work on a question.

use std::future::poll_fn;
use std::mem::replace;
use std::task::Poll;
use std::time::Duration;

use web_time::Instant;

const BETWEEN_REPORTS: Duration = Duration::from_millis(40);
const BETWEEN_BREATHS: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, Default)]
pub struct Status {
    pub depth: usize,
    pub frames: usize,
}

pub struct Budget<'a> {
    started: Instant,
    deadline: Option<Instant>,
    watch: &'a mut dyn FnMut(Status, Duration),
    last_told: Instant,
    last_breath: Instant,
    pub status: Status,
}

impl<'a> Budget<'a> {
    pub fn new(timeout: Option<Duration>, watch: &'a mut dyn FnMut(Status, Duration)) -> Self {
        let started = Instant::now();
        let deadline = timeout.and_then(|timeout| started.checked_add(timeout));
        Self { started, deadline, watch, last_told: started, last_breath: started, status: Status::default() }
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

    pub fn tell_progress(&mut self) {
        if self.last_told.elapsed() >= BETWEEN_REPORTS {
            self.last_told = Instant::now();
            (self.watch)(self.status, self.started.elapsed());
        }
    }

    /// Now and then, pauses all the work on the question, so that a worker can look at its messages.
    pub async fn breathe(&mut self) {
        self.tell_progress();
        if self.last_breath.elapsed() >= BETWEEN_BREATHS {
            self.pause().await;
        }
    }

    pub async fn pause(&mut self) {
        let mut has_paused = false;
        poll_fn(|_| if replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        self.last_breath = Instant::now();
    }

    /// Leaves at most `allowance` for the rest of the work.
    pub fn shorten(&mut self, allowance: Duration) {
        self.deadline = self.deadline.into_iter().chain([Instant::now() + allowance]).min();
    }

    /// Spends at most `allowance` of the budget on a side question, whose depth is not the main one's.
    pub async fn aside<T>(&mut self, allowance: Duration, work: impl AsyncFnOnce(&mut Self) -> T) -> T {
        let (deadline, status) = (self.deadline, self.status);
        self.shorten(allowance);
        let result = work(self).await;
        (self.deadline, self.status) = (deadline, status);
        result
    }
}
