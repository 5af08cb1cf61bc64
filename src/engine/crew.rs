//! Helpers, who take some methods of a race to another core. Here they are threads; the page has workers.

use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::board::Board;
use super::cnf::Cnf;
use super::turns::{Method, Turns};
use super::{Answer, Limit};
use crate::circuit::Circuit;

/// More would have no method to run.
pub const MOST_HELPERS: usize = Method::ALL.len() - 1;

#[derive(Serialize, Deserialize)]
pub struct Errand {
    pub circuit: Circuit,
    pub methods: Vec<Method>,
    pub bound: Option<usize>,
}

impl Errand {
    pub fn new(circuit: &Circuit, methods: &[Method], bound: Option<usize>) -> Self {
        Self { circuit: circuit.clone(), methods: methods.to_vec(), bound }
    }
}

pub trait Crew {
    fn size(&self) -> usize;

    /// Sets one helper to work, with its progress and its answer going to the board. `None` if it cannot start yet.
    fn send(&self, helper: usize, errand: &dyn Fn() -> Errand, board: &Arc<Board>) -> Option<Box<dyn Helping>>;

    /// Lets a moment pass, now or at the next pause, when only helpers have work left.
    fn wait(&self);
}

/// A helper at work. Dropping it calls the helper off.
pub trait Helping {
    fn stage(&self) -> Stage;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    AtWork,
    Finished,
    /// It died without an answer.
    Lost,
}

/// As many threads as this. A browser can have none.
pub struct Threads(pub usize);

impl Threads {
    pub fn of_this_machine() -> Self {
        static CORES: OnceLock<usize> = OnceLock::new();
        Self(CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)) - 1)
    }
}

impl Crew for Threads {
    fn size(&self) -> usize {
        self.0.min(MOST_HELPERS)
    }

    fn send(&self, _: usize, errand: &dyn Fn() -> Errand, board: &Arc<Board>) -> Option<Box<dyn Helping>> {
        let (Errand { circuit, methods, bound }, shared) = (errand(), board.clone());
        let work = move || {
            let cnf = Cnf::new(&circuit);
            let mut turns = Turns::new(&circuit, &cnf, &methods, bound, shared.clone());
            while !turns.is_done() && !shared.is_closed() {
                turns.advance();
            }
            if !turns.is_done() {
                shared.post(Answer::GaveUp(Limit::Time));
            }
        };
        Some(Box::new(Thread { handle: Some(thread::Builder::new().spawn(work).ok()?), board: board.clone() }))
    }

    fn wait(&self) {
        thread::sleep(Duration::from_millis(5));
    }
}

struct Thread {
    handle: Option<JoinHandle<()>>,
    board: Arc<Board>,
}

impl Helping for Thread {
    fn stage(&self) -> Stage {
        if self.handle.as_ref().is_none_or(JoinHandle::is_finished) { Stage::Finished } else { Stage::AtWork }
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.board.close();
        if self.handle.take().is_some_and(|handle| handle.join().is_err()) {
            self.board.post(Answer::GaveUp(Limit::Fault("an engine panicked".into())));
        }
    }
}
