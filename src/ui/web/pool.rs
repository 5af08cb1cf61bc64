//! The workers, from the page's side. They answer one job at a time, and the only way to interrupt one is to end it.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent};
use yew::Callback;

use super::browser;
use crate::check::options::Share;
use crate::check::report::Progress;
use crate::ui::ledger::Job;
use crate::ui::protocol::{Answer, Question, Reply, Request};

/// A worker that the browser kills sends nothing, so silence this long past the time limit counts as its death.
const GRACE_SECONDS: u64 = 10;

pub enum News {
    Progress(Progress),
    Answer(Answer),
}

struct Worker {
    handle: web_sys::Worker,
    is_ready: bool,
    /// The request that it is working on, or will be sent when it is ready.
    request: Option<Request>,
    progress: Progress,
    watchdog: Option<Timeout>,
    _listeners: [EventListener; 2],
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.handle.terminate();
    }
}

struct State {
    workers: Vec<Option<Worker>>,
    job: Option<Job>,
    /// What to report if no worker decides the job.
    fallback: Option<Answer>,
    tell: Callback<(Job, News)>,
    this: Weak<RefCell<State>>,
}

pub struct Pool(Rc<RefCell<State>>);

impl Pool {
    pub fn new(size: usize, tell: Callback<(Job, News)>) -> Self {
        let workers = (0..size).map(|_| None).collect();
        Self(Rc::new_cyclic(|this| {
            RefCell::new(State { workers, job: None, fallback: None, tell, this: this.clone() })
        }))
    }

    /// One core is left to the page.
    pub fn cores_to_spare() -> usize {
        (gloo::utils::window().navigator().hardware_concurrency() as usize)
            .saturating_sub(1)
            .clamp(1, Share::MOST_WORKERS)
    }

    /// Abandons whatever else it was doing.
    pub fn work_on(&self, job: Option<&Job>) {
        let mut state = self.0.borrow_mut();
        if state.job.as_ref() != job {
            state.abandon();
            if let Some(job) = job {
                state.start(job);
            }
        }
    }
}

impl State {
    fn abandon(&mut self) {
        (self.job, self.fallback) = (None, None);
        for slot in &mut self.workers {
            slot.take_if(|worker| worker.is_ready && worker.request.is_some());
            slot.iter_mut().for_each(|worker| (worker.request, worker.watchdog) = (None, None));
        }
    }

    fn start(&mut self, job: &Job) {
        self.job = Some(job.clone());
        let count = if matches!(job.question, Question::Check(_) | Question::Satisfy) { self.workers.len() } else { 1 };
        for index in 0..count {
            let Some(mut worker) = self.workers[index].take().or_else(|| self.spawn(index)) else {
                return self.finish(Answer::Failed("this browser would not start a worker".into()));
            };
            (worker.request, worker.progress) =
                (Some(job.request(Share { index, others: count - 1 })), Progress::default());
            worker.send();
            self.workers[index] = Some(worker);
            self.expect_word_from(index);
        }
    }

    fn listener(&self, index: usize) -> impl Fn(Reply) + use<> {
        let this = self.this.clone();
        move |reply| this.upgrade().iter().for_each(|state| state.borrow_mut().hear(index, reply.clone()))
    }

    fn spawn(&self, index: usize) -> Option<Worker> {
        let handle = web_sys::Worker::new(&browser::release_file("worker")).ok()?;
        let (hear, hear_error) = (self.listener(index), self.listener(index));
        let message = EventListener::new(&handle, "message", move |event| {
            let reply = serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data());
            hear(reply.unwrap_or_else(|error| Reply::Dying(error.to_string())));
        });
        let error = EventListener::new(&handle, "error", move |event| {
            let unloaded = || "it could not be loaded; if a new release is out, reload the page".into();
            hear_error(Reply::Dying(event.dyn_ref::<ErrorEvent>().map_or_else(unloaded, ErrorEvent::message)));
        });
        let progress = Progress::default();
        Some(Worker { handle, is_ready: false, request: None, progress, watchdog: None, _listeners: [message, error] })
    }

    fn expect_word_from(&mut self, index: usize) {
        let hear = self.listener(index);
        let Some(worker) = &mut self.workers[index] else { return };
        // The time limit starts only once the worker has loaded, however slow the network.
        let limit = worker.request.as_ref().filter(|_| worker.is_ready).and_then(|request| request.options.timeout);
        let left = limit.map(|limit| limit.as_secs().saturating_sub(worker.progress.seconds as u64) + GRACE_SECONDS);
        let silent = move || hear(Reply::Dying("it was silent well past the time limit".into()));
        worker.watchdog = left.map(|seconds| Timeout::new((seconds * 1000).min(i32::MAX as u64) as u32, silent));
    }

    fn hear(&mut self, index: usize, reply: Reply) {
        let Some(worker) = &mut self.workers[index] else { return };
        match reply {
            Reply::Ready => {
                worker.is_ready = true;
                worker.send();
            }
            Reply::Progress(progress) => {
                worker.progress = progress;
                let furthest = self.workers.iter().flatten().fold(progress, |best, Worker { progress, .. }| Progress {
                    depth: best.depth.max(progress.depth),
                    frames: best.frames.max(progress.frames),
                    seconds: best.seconds.max(progress.seconds),
                });
                self.job.iter().for_each(|job| self.tell.emit((job.clone(), News::Progress(furthest))));
            }
            Reply::Answer(answer) => {
                worker.request = None;
                self.consider(*answer);
            }
            Reply::Dying(cause) => {
                if self.workers[index].take().is_some_and(|worker| worker.request.is_some()) {
                    self.consider(Answer::Failed(format!("the worker died: {cause}")));
                }
            }
        }
        self.expect_word_from(index);
    }

    fn consider(&mut self, answer: Answer) {
        let others_work = self.workers.iter().flatten().any(|worker| worker.request.is_some());
        let best = [self.fallback.take(), Some(answer)].into_iter().flatten().max_by_key(Answer::worth);
        match best {
            Some(answer) if answer.is_decided() || !others_work => self.finish(answer),
            undecided => self.fallback = undecided,
        }
    }

    fn finish(&mut self, answer: Answer) {
        if let Some(job) = self.job.take() {
            self.tell.emit((job, News::Answer(answer)));
        }
        self.abandon();
    }
}

impl Worker {
    fn send(&self) {
        if let Some(request) = self.request.as_ref().filter(|_| self.is_ready) {
            self.handle.post_message(&serde_wasm_bindgen::to_value(request).unwrap_throw()).unwrap_throw();
        }
    }
}
