//! Several methods on one thread, each for a few time slices in its turn.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::collector::Collector;
use crate::engine::Answer;
use crate::engine::methods::{Method, Problem};
use crate::engine::time_slice::{TimeSlice, Work};

pub struct RoundRobin<'a> {
    problem: Problem<'a>,
    /// The first has the turn.
    tasks: VecDeque<(&'static dyn Method, Work<'a, Answer>)>,
    slices_taken: usize,
    slice: TimeSlice,
    collector: Arc<Collector>,
    started: Instant,
}

fn is_among(method: &dyn Method, methods: &[&dyn Method]) -> bool {
    methods.iter().any(|other| other.name() == method.name())
}

impl<'a> RoundRobin<'a> {
    pub fn new(problem: Problem<'a>, methods: &[&'static dyn Method], collector: Arc<Collector>) -> Self {
        let slice = TimeSlice::new(collector.control.clone());
        let mut this =
            Self { problem, tasks: VecDeque::new(), slices_taken: 0, slice, collector, started: Instant::now() };
        this.start(methods);
        this
    }

    pub fn start(&mut self, methods: &[&'static dyn Method]) {
        self.tasks.extend(methods.iter().map(|&method| (method, method.search(self.problem, self.slice.clone()))));
    }

    pub fn stop(&mut self, methods: &[&dyn Method]) {
        self.tasks.retain(|&(method, _)| !is_among(method, methods));
    }

    pub fn spent(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_done(&self) -> bool {
        self.tasks.is_empty()
    }

    /// Those of the methods that are still running here.
    pub fn running(&self, methods: &[&dyn Method]) -> Vec<&'static dyn Method> {
        self.tasks.iter().map(|&(method, _)| method).filter(|&method| is_among(method, methods)).collect()
    }

    /// Runs one slice, or passes the turn on. A method that ends gives its answer to the collector.
    pub fn advance(&mut self) {
        let spent = self.spent();
        let is_alone = self.tasks.len() == 1;
        let Some((method, task)) = self.tasks.front_mut() else { return };
        if !is_alone && self.slices_taken >= method.slices_per_turn(spent) {
            self.tasks.rotate_left(1);
            self.slices_taken = 0;
        } else if let Some(answer) = self.slice.run(task, spent) {
            log::info!("{} ends: {answer}", method.name());
            self.collector.add(answer);
            self.tasks.pop_front();
            self.slices_taken = 0;
        } else {
            self.slices_taken += 1;
        }
    }
}
