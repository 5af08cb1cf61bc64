//! One budget for all the work on a question, and the slices in which engines spend it.
//!
//! An engine is an `async fn` that pauses whenever its slice is over. That needs no threads, so it is the same
//! natively and in a browser.

use std::cell::Cell;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use web_time::Instant;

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
    pub status: Status,
}

impl<'a> Budget<'a> {
    pub fn new(timeout: Option<Duration>, watch: &'a mut dyn FnMut(Status, Duration)) -> Self {
        let started = Instant::now();
        let deadline = timeout.and_then(|timeout| started.checked_add(timeout));
        Self { started, deadline, watch, last_told: started, status: Status::default() }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_spent(&self) -> bool {
        self.remaining() == Some(Duration::ZERO)
    }

    pub fn tell_progress(&mut self) {
        if self.last_told.elapsed() >= Duration::from_millis(40) {
            self.last_told = Instant::now();
            (self.watch)(self.status, self.started.elapsed());
        }
    }

    /// Leaves at most `allowance` for the rest of the work.
    pub fn shorten(&mut self, allowance: Duration) {
        self.deadline = self.deadline.into_iter().chain([Instant::now() + allowance]).min();
    }

    /// Spends at most `allowance` of the budget on a side question, whose depth is not the main one's.
    pub fn aside<T>(&mut self, allowance: Duration, work: impl FnOnce(&mut Self) -> T) -> T {
        let (deadline, status) = (self.deadline, self.status);
        self.shorten(allowance);
        let result = work(self);
        (self.deadline, self.status) = (deadline, status);
        result
    }
}

/// What the engines of one race share, across threads.
#[derive(Default)]
pub struct Board {
    pub depth: AtomicUsize,
    pub frames: AtomicUsize,
    pub is_over: AtomicBool,
    deadline: Option<Instant>,
}

impl Board {
    pub fn within(budget: &Budget) -> Arc<Self> {
        Arc::new(Self { deadline: budget.deadline, ..Self::default() })
    }

    /// Whether there is an answer, or no time left for one.
    pub fn is_closed(&self) -> bool {
        self.is_over.load(Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// An engine's view of the time.
#[derive(Clone)]
pub struct Pace {
    slice_end: Rc<Cell<Instant>>,
    pub board: Arc<Board>,
}

pub type Task<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

impl Pace {
    pub fn new(board: Arc<Board>) -> Self {
        Self { slice_end: Rc::new(Cell::new(Instant::now())), board }
    }

    pub fn slice_is_over(&self) -> bool {
        self.board.is_closed() || Instant::now() >= self.slice_end.get()
    }

    pub async fn pause_if_due(&self) {
        std::future::poll_fn(|_| if self.slice_is_over() { Poll::Pending } else { Poll::Ready(()) }).await;
    }

    /// Slices grow with the time spent: short ones answer easy questions early, long ones disturb a solver less.
    pub fn run_slice<T>(&self, task: &mut Task<T>, spent: Duration) -> Option<T> {
        self.slice_end.set(Instant::now() + (spent / 8).clamp(Duration::from_millis(1), Duration::from_millis(40)));
        match task.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }
}
