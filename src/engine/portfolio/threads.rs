//! Helpers as threads of this process.

use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::collector::Collector;
use super::helpers::{HelperHandle, HelperJob, HelperPool, HelperState, MOST_HELPERS};
use super::round_robin::RoundRobin;
use crate::engine::methods::Problem;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::{Answer, Limit};

/// An idle thread sleeps this long between looks at its helpers, which is the most that their answer is delayed.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// As many threads as this. A browser can have none.
pub struct Threads(pub usize);

impl Threads {
    pub fn of_this_machine() -> Self {
        static CORES: OnceLock<usize> = OnceLock::new();
        Self(CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)) - 1)
    }
}

impl HelperPool for Threads {
    fn size(&self) -> usize {
        self.0.min(MOST_HELPERS)
    }

    fn start(
        &self,
        _: usize,
        job: &dyn Fn() -> HelperJob,
        collector: &Arc<Collector>,
    ) -> Option<Box<dyn HelperHandle>> {
        let job = job();
        let shared = collector.clone();
        let handle = thread::Builder::new().spawn(move || work(&job, &shared)).ok()?;
        Some(Box::new(Thread { handle: Some(handle), collector: collector.clone() }))
    }

    fn wait(&self) {
        thread::sleep(POLL_INTERVAL);
    }
}

fn work(job: &HelperJob, collector: &Arc<Collector>) {
    let cnf = Cnf::new(&job.circuit);
    let problem = Problem { circuit: &job.circuit, cnf: &cnf, bound: job.bound };
    let mut turns = RoundRobin::new(problem, &job.methods(), collector.clone());
    while !turns.is_done() && !collector.control.should_stop() {
        turns.advance();
    }
    if !turns.is_done() {
        collector.add(Answer::GaveUp(Limit::Time));
    }
}

struct Thread {
    handle: Option<JoinHandle<()>>,
    collector: Arc<Collector>,
}

impl HelperHandle for Thread {
    fn state(&self) -> HelperState {
        let is_finished = self.handle.as_ref().is_none_or(JoinHandle::is_finished);
        if is_finished { HelperState::Finished } else { HelperState::Running }
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.collector.control.cancel();
        if let Some(Err(cause)) = self.handle.take().map(|handle| handle.join()) {
            self.collector.add(Answer::GaveUp(Limit::of_panic("an engine", &*cause)));
        }
    }
}
