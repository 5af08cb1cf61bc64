//! The run and the states as they are shown, and the requests that wait for their worker.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::page::browser;
use crate::page::same::Same;
use crate::page::workers::handle::WorkerHandle;
use crate::page::workers::protocol::{Exploration, StatesView};
use crate::session::exploring::census::GraphChoices;
use crate::session::exploring::view::{Move, RunView, Script};
use crate::session::plan::Plan;

pub struct Exploring {
    /// With the plan that it is of.
    pub run: Option<(Same<Plan>, Same<RunView>)>,
    pub states: Option<StatesView>,
    pub graph: GraphChoices,
    /// The run before a change that dropped some of its steps.
    pub earlier: Option<Rc<Script>>,
    /// Why the latest request has no answer.
    pub failure: Option<String>,
    /// For how many seconds the worker has been at a request that has no answer yet.
    pub waiting: Option<f64>,
    /// Whether a text has been opened, and not yet read.
    pub(super) is_new: bool,
    pub(super) moves: VecDeque<Move>,
    /// The requests that the run and the states answer, or are about to.
    pub(super) asked: [Option<Exploration>; 2],
    /// Whether the latest request was a move.
    pub(super) is_moving: bool,
    pub(super) worker: WorkerHandle,
}

impl Exploring {
    pub(super) fn new() -> Self {
        let (run, states, graph, earlier, failure, waiting, is_new, moves, asked, is_moving) = Default::default();
        let worker = WorkerHandle::new(browser::release_file("reader"));
        Self { run, states, graph, earlier, failure, waiting, is_new, moves, asked, is_moving, worker }
    }

    pub(super) fn start_afresh(&mut self) {
        self.worker.stop();
        *self = Self { worker: self.worker.clone(), is_new: true, ..Self::new() };
    }

    pub fn is_idle(&self) -> bool {
        self.waiting.is_none() && self.moves.is_empty()
    }
}
