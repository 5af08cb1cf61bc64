//! Several methods on one thread. The turn goes to the one that is furthest behind its share of the time.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::collector::Collector;
use super::helpers::SearchJob;
use crate::engine::methods::{Method, Problem};
use crate::engine::solvers::cnf::Cnf;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certified, Limit, certificate};
use crate::policy;

struct Turn {
    method: &'static dyn Method,
    work: Work<'static, Answer<Certified>>,
    slice: TimeSlice,
    /// The time that it has had, each slice divided by its share at that moment.
    charged: Duration,
}

pub struct RoundRobin {
    job: Rc<SearchJob>,
    cnf: Rc<Cnf>,
    turns: Vec<Turn>,
    pub collector: Arc<Collector>,
    started: Instant,
    /// In all its slices.
    pub worked: Duration,
    /// The methods that were given to helpers.
    away: Vec<&'static dyn Method>,
}

fn is_among(method: &dyn Method, methods: &[&dyn Method]) -> bool {
    methods.iter().any(|other| other.name() == method.name())
}

/// The check takes turns too, since another method may find an easier proof meanwhile.
async fn search_and_check(method: &dyn Method, job: &SearchJob, cnf: &Cnf, slice: TimeSlice) -> Answer<Certified> {
    let problem = Problem { circuit: &job.circuit, cnf, bound: job.bound, known: &job.memory.states };
    match method.search(problem, slice.clone()).await {
        Answer::Path(lasso) => Answer::Path(lasso),
        Answer::GaveUp(limit) => Answer::GaveUp(limit),
        Answer::NoPath(proof) => {
            log::info!("{} gives the checker a proof with {} traps", method.name(), proof.traps.len());
            if !method.has_costly_proofs() {
                slice.claim_share(policy::share::CHECK);
            }
            let rejected =
                || Answer::GaveUp(Limit::Fault(format!("the checker rejected a proof by {}", method.name())));
            certificate::check(problem.circuit, &proof, &job.memory.lemmas, &slice)
                .await
                .map_or_else(rejected, Answer::NoPath)
        }
    }
}

impl RoundRobin {
    pub fn new(job: SearchJob, collector: Arc<Collector>) -> Self {
        let cnf = Rc::new(Cnf::new(&job.circuit));
        let mut this = Self {
            job: job.into(),
            cnf,
            turns: vec![],
            collector,
            started: Instant::now(),
            worked: Duration::ZERO,
            away: vec![],
        };
        this.start(&this.job.methods());
        this
    }

    /// The methods that were with helpers start again, until they move back to where their own progress is kept.
    pub fn resumed(mut self, collector: Arc<Collector>) -> Self {
        self.turns.iter().for_each(|turn| turn.slice.hand_over_to(collector.control.clone()));
        self.collector = collector;
        self.started = Instant::now();
        self.start(&self.away.clone());
        self
    }

    pub fn job(&self) -> &SearchJob {
        &self.job
    }

    pub fn start(&mut self, methods: &[&'static dyn Method]) {
        self.away.retain(|&method| !is_among(method, methods));
        let now = self.turns.iter().map(|turn| turn.charged).min().unwrap_or_default();
        for &method in methods {
            let slice = TimeSlice::new(self.collector.control.clone());
            let job = self.job.clone();
            let cnf = self.cnf.clone();
            let own_slice = slice.clone();
            let work = Box::pin(async move { search_and_check(method, &job, &cnf, own_slice).await });
            self.turns.push(Turn { method, work, slice, charged: now + method.start_delay() });
        }
    }

    pub fn give_away(&mut self, methods: &[&'static dyn Method]) {
        self.away.extend(methods);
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
        let taken = self.started.elapsed() - spent;
        self.worked += taken;
        turn.charged += taken / turn.slice.share();
        if let Some(answer) = answer {
            log::info!("{} ends: {answer}", turn.method.name());
            self.collector.add(answer);
            self.turns.remove(index);
        }
    }
}
