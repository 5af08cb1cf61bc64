//! Several methods on one thread, each for a few slices of time in its turn.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::board::Board;
use super::cnf::Cnf;
use super::pace::{Pace, Task};
use super::{Answer, bounded, traps};
use crate::circuit::Circuit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    Bounded,
    Traps,
    Safety,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Bounded, Self::Traps, Self::Safety];

    /// Traps decide the most. The safety circuit is costly to set up, and easy questions are over without it.
    fn slices_per_turn(self, spent: Duration) -> usize {
        match self {
            Self::Bounded => 1,
            Self::Traps => 4,
            Self::Safety => usize::from(spent > Duration::from_millis(50)),
        }
    }
}

pub struct Turns<'a> {
    circuit: &'a Circuit,
    cnf: &'a Cnf,
    bound: Option<usize>,
    /// The first has the turn.
    tasks: VecDeque<(Method, Task<'a, Answer>)>,
    slices_taken: usize,
    pace: Pace,
    started: Instant,
}

impl<'a> Turns<'a> {
    pub fn new(
        circuit: &'a Circuit,
        cnf: &'a Cnf,
        methods: &[Method],
        bound: Option<usize>,
        board: Arc<Board>,
    ) -> Self {
        let (tasks, pace, started) = (VecDeque::new(), Pace::new(board), Instant::now());
        let mut turns = Self { circuit, cnf, bound, tasks, slices_taken: 0, pace, started };
        turns.start_methods(methods);
        turns
    }

    pub fn start_methods(&mut self, methods: &[Method]) {
        let (circuit, cnf, bound, pace) = (self.circuit, self.cnf, self.bound, &self.pace);
        let start = |method: Method| -> Task<Answer> {
            match method {
                Method::Bounded => Box::pin(bounded::search(circuit, cnf, bound, pace.clone())),
                Method::Traps => Box::pin(traps::search(circuit, cnf, pace.clone())),
                Method::Safety => Box::pin(traps::through_safety(circuit, pace.clone())),
            }
        };
        self.tasks.extend(methods.iter().map(|&method| (method, start(method))));
    }

    pub fn spent(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_done(&self) -> bool {
        self.tasks.is_empty()
    }

    /// Those of the methods that are still at work here.
    pub fn among(&self, methods: &[Method]) -> Vec<Method> {
        self.tasks.iter().map(|(method, _)| *method).filter(|method| methods.contains(method)).collect()
    }

    pub fn drop_methods(&mut self, methods: &[Method]) {
        self.tasks.retain(|(method, _)| !methods.contains(method));
    }

    /// Runs one slice, or passes the turn on. A method that ends leaves its answer on the board.
    pub fn advance(&mut self) {
        let (spent, is_alone) = (self.spent(), self.tasks.len() == 1);
        let Some((method, task)) = self.tasks.front_mut() else { return };
        if !is_alone && self.slices_taken >= method.slices_per_turn(spent) {
            self.tasks.rotate_left(1);
            self.slices_taken = 0;
        } else if let Some(answer) = self.pace.run_slice(task, spent) {
            self.pace.board.post(answer);
            self.tasks.pop_front();
            self.slices_taken = 0;
        } else {
            self.slices_taken += 1;
        }
    }
}
