//! Cooperative multitasking: a method is an `async fn` that pauses whenever its time slice is over.
//!
//! That needs no threads, so it is the same natively and in a browser.

use std::cell::{Cell, RefCell};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use web_time::Instant;

use super::budget::{Budget, Limits, Status};
use crate::policy::Effort;

/// Short slices give every method an early turn at an easy question.
const SHORTEST_SLICE: Duration = Duration::from_millis(1);
/// Long slices disturb a solver less, but delay the reports of progress, which come at this rate.
const LONGEST_SLICE: Duration = Duration::from_millis(40);
/// Between those, a slice is the time spent divided by this, so waiting for a turn adds only a fraction to a search.
const SLICES_IN_TIME_SPENT: u32 = 8;

pub type Work<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Runs work up to its next pause. It waits for nothing, so it needs no waking.
pub fn resume<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Runs work through all its pauses.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Some(result) = resume(work.as_mut()) {
            return result;
        }
    }
}

/// The result of whichever ends first. They take turns from pause to pause.
pub async fn race<T>(first: impl Future<Output = T>, second: impl Future<Output = T>) -> T {
    let mut turns: [Pin<&mut dyn Future<Output = T>>; 2] = [pin!(first), pin!(second)];
    std::future::poll_fn(|context| {
        turns.swap(0, 1);
        turns[1].as_mut().poll(context)
    })
    .await
}

/// What the methods of one search share, across threads: how far they are, and whether to stop.
#[derive(Default)]
pub struct Control {
    depth: AtomicUsize,
    frames: AtomicUsize,
    is_cancelled: AtomicBool,
    limits: Limits,
}

impl Control {
    pub fn within(budget: &Budget) -> Arc<Self> {
        Arc::new(Self { limits: budget.limits.clone(), ..Self::default() })
    }

    pub fn status(&self) -> Status {
        Status { depth: self.depth.load(Relaxed), frames: self.frames.load(Relaxed) }
    }

    /// The furthest that any method has reported counts.
    pub fn report(&self, Status { depth, frames }: Status) {
        self.depth.fetch_max(depth, Relaxed);
        self.frames.fetch_max(frames, Relaxed);
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Whether there is an answer, or no time or effort left for one.
    pub fn should_stop(&self) -> bool {
        self.is_cancelled.load(Relaxed) || self.limits.is_reached()
    }
}

/// A method's view of the time. Its clones are the same slice.
#[derive(Clone)]
pub struct TimeSlice {
    end: Rc<Cell<Instant>>,
    share: Rc<Cell<u32>>,
    control: Rc<RefCell<Arc<Control>>>,
}

impl TimeSlice {
    pub fn new(control: Arc<Control>) -> Self {
        Self { end: Rc::new(Cell::new(Instant::now())), share: Rc::new(Cell::new(1)), control: Rc::new(control.into()) }
    }

    /// For a search that is resumed, under another deadline.
    pub fn hand_over_to(&self, control: Arc<Control>) {
        control.report(self.control.borrow().status());
        self.control.replace(control);
    }

    pub fn report(&self, status: Status) {
        self.control.borrow().report(status);
    }

    pub fn should_stop(&self) -> bool {
        self.control.borrow().should_stop()
    }

    /// Counts work that is done.
    pub fn spend(&self, units: u64) {
        self.control.borrow().limits.spend(Effort(units));
    }

    /// The method's weight among the methods on its thread. A method may change its weight as its search goes on.
    pub fn share(&self) -> u32 {
        self.share.get()
    }

    pub fn claim_share(&self, share: u32) {
        self.share.set(share);
    }

    pub fn is_over(&self) -> bool {
        self.should_stop() || Instant::now() >= self.end.get()
    }

    pub async fn pause_if_over(&self) {
        std::future::poll_fn(|_| if self.is_over() { Poll::Pending } else { Poll::Ready(()) }).await;
    }

    /// Starts a new slice, and runs the task in it. `spent` is how long the search has taken so far.
    pub fn run<T>(&self, task: &mut Work<T>, spent: Duration) -> Option<T> {
        self.end.set(Instant::now() + (spent / SLICES_IN_TIME_SPENT).clamp(SHORTEST_SLICE, LONGEST_SLICE));
        resume(task.as_mut())
    }
}

/// Runs one search by itself, outside the portfolio. `None` if the budget ends first.
pub async fn alone<'a, T>(budget: &mut Budget<'_>, search: impl FnOnce(TimeSlice) -> Work<'a, T>) -> Option<T> {
    let slice = TimeSlice::new(Control::within(budget));
    let mut work = search(slice.clone());
    while !budget.is_spent() {
        if let Some(found) = slice.run(&mut work, budget.elapsed()) {
            return Some(found);
        }
        budget.yield_if_due().await;
    }
    None
}
