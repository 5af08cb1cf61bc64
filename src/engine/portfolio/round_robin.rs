//! Several methods on one thread. The turn goes to the one that is furthest behind its share of the time.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::collector::Collector;
use crate::engine::methods::{Method, Problem};
use crate::engine::solvers::incremental::IncrementalSolver;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Limit, certificate};

struct Turn<'a> {
    method: &'static dyn Method,
    work: Work<'a, Answer>,
    slice: TimeSlice,
    /// The time that it has had, each slice divided by its share at that moment.
    charged: Duration,
}

pub struct RoundRobin<'a> {
    problem: Problem<'a>,
    turns: Vec<Turn<'a>>,
    collector: Arc<Collector>,
    started: Instant,
}

fn is_among(method: &dyn Method, methods: &[&dyn Method]) -> bool {
    methods.iter().any(|other| other.name() == method.name())
}

/// A proof that no SAT solver had a part in can be checked by the one that pauses. It may take long, and another method
/// may find an easier proof meanwhile.
async fn search_and_check(method: &dyn Method, problem: Problem<'_>, slice: TimeSlice) -> Answer {
    let proof = match method.search(problem, slice.clone()).await {
        Answer::NoPath(proof) if !method.uses_a_solver() => proof,
        answer => return answer,
    };
    let mut solver = IncrementalSolver::new(&slice);
    if certificate::ask_for_a_flaw(problem.circuit, &proof, &mut solver) && !solver.solve([]).await {
        Answer::Certified
    } else {
        Answer::GaveUp(Limit::Fault(certificate::REJECTED.into()))
    }
}

impl<'a> RoundRobin<'a> {
    pub fn new(problem: Problem<'a>, methods: &[&'static dyn Method], collector: Arc<Collector>) -> Self {
        let mut this = Self { problem, turns: vec![], collector, started: Instant::now() };
        this.start(methods);
        this
    }

    pub fn start(&mut self, methods: &[&'static dyn Method]) {
        let now = self.turns.iter().map(|turn| turn.charged).min().unwrap_or_default();
        for &method in methods {
            let slice = TimeSlice::new(self.collector.control.clone());
            let work = Box::pin(search_and_check(method, self.problem, slice.clone()));
            self.turns.push(Turn { method, work, slice, charged: now + method.handicap() });
        }
    }

    pub fn stop(&mut self, methods: &[&dyn Method]) {
        self.turns.retain(|turn| !is_among(turn.method, methods));
    }

    pub fn spent(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_done(&self) -> bool {
        self.turns.is_empty()
    }

    /// Those of the methods that are still running here.
    pub fn running(&self, methods: &[&dyn Method]) -> Vec<&'static dyn Method> {
        self.turns.iter().map(|turn| turn.method).filter(|&method| is_among(method, methods)).collect()
    }

    /// Runs one slice. A method that ends gives its answer to the collector.
    pub fn advance(&mut self) {
        let spent = self.spent();
        let Some((index, turn)) = self.turns.iter_mut().enumerate().min_by_key(|(_, turn)| turn.charged) else {
            return;
        };
        let answer = turn.slice.run(&mut turn.work, spent);
        turn.charged += (self.started.elapsed() - spent) / turn.slice.share();
        if let Some(answer) = answer {
            log::info!("{} ends: {answer}", turn.method.name());
            self.collector.add(answer);
            self.turns.remove(index);
        }
    }
}
