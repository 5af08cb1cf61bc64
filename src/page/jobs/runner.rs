//! The page's jobs, one at a time, in a worker.

use std::cell::RefCell;
use std::rc::Rc;

use yew::Callback;

use crate::check::report::{Progress, Report};
use crate::engine::Engine;
use crate::page::browser;
use crate::page::workers::handle::WorkerHandle;
use crate::page::workers::protocol::{Order, Reply};
use crate::session::JobResult;
use crate::session::plan::Job;

pub enum Update {
    Progress(Progress),
    Preview(Box<Report>),
    Result(Box<JobResult>),
}

pub struct Runner {
    worker: WorkerHandle,
    /// For the jobs that a first verdict does not need.
    full_worker: WorkerHandle,
    /// How many more workers it may start for a hard question.
    helpers: usize,
    job: Rc<RefCell<Option<Job>>>,
    tell: Callback<(Job, Update)>,
}

impl Runner {
    pub fn new(helpers: usize, tell: Callback<(Job, Update)>) -> Self {
        let [worker, full_worker] = ["worker", "reader"].map(|name| WorkerHandle::new(browser::release_file(name)));
        Self { worker, full_worker, helpers, job: Rc::default(), tell }
    }

    /// For the page's own runner, which then need not wait for a worker to load.
    pub fn with_early_worker(self) -> Self {
        browser::take_early_worker().into_iter().for_each(|(early, is_ready)| self.worker.adopt(early, is_ready));
        self
    }

    /// Abandons whatever else it was doing.
    pub fn work_on(&self, job: Option<&Job>) {
        if self.job.replace(job.cloned()).as_ref() == job {
            return;
        }
        self.worker.stop();
        self.full_worker.stop();
        let Some(job) = job.cloned() else { return };
        let needs_extras = job.options.engine == Engine::Bounded || job.model.store.has_arithmetic();
        let worker = if needs_extras || !job.question.is_basic() { &self.full_worker } else { &self.worker };
        let running = self.job.clone();
        let tell = self.tell.clone();
        let order = Order::Answer { model: job.model.to_bytes(), request: job.request(), helpers: self.helpers };
        worker.start(order, move |reply| {
            let answer = match reply {
                Reply::Progress(progress) => return tell.emit((job.clone(), Update::Progress(progress))),
                Reply::Preview(report) => {
                    return report.unpack().into_iter().for_each(|it| tell.emit((job.clone(), Update::Preview(it))));
                }
                Reply::Answer(answer) => answer.unpack().unwrap_or_else(|cause| JobResult::Failed(cause).into()),
                Reply::Dying(cause) => JobResult::Failed(format!("the worker died: {cause}")).into(),
                _ => return,
            };
            running.take();
            tell.emit((job.clone(), Update::Result(answer)));
        });
    }
}
