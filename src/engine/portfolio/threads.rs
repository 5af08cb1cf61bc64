//! Helpers as threads of this process.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::collector::Collector;
use super::helpers::{HelperHandle, HelperPool, HelperState, MOST_HELPERS, SearchJob};
use super::round_robin::RoundRobin;
use crate::engine::{Answer, Limit};

/// An idle thread sleeps this long between looks at its helpers, which is the most that their answer is delayed.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// Threads on the cores that nothing else is using. A browser can have none.
pub struct Threads {
    most: usize,
    idle: Arc<AtomicUsize>,
}

impl Threads {
    pub fn new(spare_cores: usize) -> Self {
        Self { most: spare_cores, idle: Arc::new(spare_cores.into()) }
    }

    pub fn of_this_machine() -> Self {
        static CORES: OnceLock<usize> = OnceLock::new();
        Self::new(CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)) - 1)
    }

    /// `None` if no core is idle.
    pub fn take_core(&self) -> Option<BusyCore> {
        self.idle.try_update(SeqCst, SeqCst, |idle| idle.checked_sub(1)).ok()?;
        Some(BusyCore(self.idle.clone()))
    }

    /// For a thread that has no more to do, and so leaves its own core idle.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn lend_own_core(&self) {
        self.idle.fetch_add(1, SeqCst);
    }
}

/// The core is idle again when this is dropped.
pub struct BusyCore(Arc<AtomicUsize>);

impl Drop for BusyCore {
    fn drop(&mut self) {
        self.0.fetch_add(1, SeqCst);
    }
}

impl HelperPool for Threads {
    fn size(&self) -> usize {
        self.most.min(MOST_HELPERS)
    }

    fn start(
        &self,
        _: usize,
        job: &dyn Fn() -> SearchJob,
        collector: &Arc<Collector>,
    ) -> Option<Box<dyn HelperHandle>> {
        let core = self.take_core()?;
        let job = job();
        let shared = collector.clone();
        let handle = thread::Builder::new().spawn(move || work(job, &shared)).ok()?;
        Some(Box::new(Thread { handle: Some(handle), collector: collector.clone(), _core: core }))
    }

    fn wait(&self) {
        thread::sleep(POLL_INTERVAL);
    }
}

fn work(job: SearchJob, collector: &Arc<Collector>) {
    let mut turns = RoundRobin::new(job, collector.clone());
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
    _core: BusyCore,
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
