//! Helpers in a browser: more workers, which the first one starts. They share no memory, so the circuit is sent over.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::handle::WorkerHandle;
use super::protocol::{Order, Reply};
use crate::check::report::Progress;
use crate::engine::portfolio::helpers::{HelperHandle, HelperPool, HelperState, Memory, SearchJob};
use crate::engine::portfolio::{Collector, SuspendedSearches, Threads};
use crate::engine::{Budget, Status};

/// To load a worker takes a core from the search for longer than most searches last.
const BEFORE_LOADING_A_HELPER: Duration = Duration::from_millis(200);

pub struct HelperWorkers {
    pub started: Instant,
    pub workers: Vec<WorkerHandle>,
    /// Set when the worker that has these helpers may rest at its next pause.
    pub may_rest: Rc<Cell<bool>>,
}

impl HelperPool for HelperWorkers {
    fn size(&self) -> usize {
        self.workers.len()
    }

    fn start(
        &self,
        helper: usize,
        job: &dyn Fn() -> SearchJob,
        collector: &Arc<Collector>,
    ) -> Option<Box<dyn HelperHandle>> {
        let is_worthwhile =
            |worker: &&WorkerHandle| worker.is_started() || self.started.elapsed() >= BEFORE_LOADING_A_HELPER;
        let worker = self.workers.get(helper).filter(is_worthwhile).filter(|worker| worker.get_ready())?.clone();
        let collector = collector.clone();
        let state = Rc::new(Cell::new(HelperState::Running));
        let helping = RunningHelper { worker: worker.clone(), state: state.clone() };
        worker.start(Order::Help(postcard::to_vec(&job()).ok()?), move |reply| {
            let answer = match reply {
                Reply::Progress(Progress { depth, frames, .. }) => {
                    return collector.control.report(Status { depth, frames });
                }
                Reply::Helped(bytes) => postcard::from_bytes(&bytes).ok(),
                Reply::Dying(_) => None,
                _ => return,
            };
            state.set(if answer.is_some() { HelperState::Finished } else { HelperState::Lost });
            answer.into_iter().for_each(|answer| collector.add(answer));
        });
        Some(Box::new(helping))
    }

    fn wait(&self) {
        self.may_rest.set(true);
    }
}

struct RunningHelper {
    worker: WorkerHandle,
    state: Rc<Cell<HelperState>>,
}

impl HelperHandle for RunningHelper {
    fn state(&self) -> HelperState {
        self.state.get()
    }
}

impl Drop for RunningHelper {
    fn drop(&mut self) {
        self.worker.stop();
    }
}

/// The helper's side. It has no time limit of its own: it is told when to stop.
pub async fn run_helper_job(
    bytes: Vec<u8>,
    suspended: &SuspendedSearches,
    memory: &Arc<Memory>,
    watch: &mut dyn FnMut(Progress),
) -> Option<Vec<u8>> {
    let job: SearchJob = postcard::from_bytes(&bytes).ok()?;
    drop(bytes);
    let mut watch = |status, spent| watch(Progress::new(status, spent));
    let mut budget = Budget::new(None, &mut watch);
    postcard::to_vec(&suspended.search(job.remembering(memory), &Threads::new(0), &mut budget).await).ok()
}
