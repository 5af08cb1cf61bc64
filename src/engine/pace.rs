//! The slices in which engines spend their time.
//!
//! An engine is an `async fn` that pauses whenever its slice is over. That needs no threads, so it is the same
//! natively and in a browser.

use std::cell::Cell;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use web_time::Instant;

use super::board::Board;

pub type Task<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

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

/// An engine's view of the time.
#[derive(Clone)]
pub struct Pace {
    slice_end: Rc<Cell<Instant>>,
    pub board: Arc<Board>,
}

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
        resume(task.as_mut())
    }
}
