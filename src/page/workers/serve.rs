//! The worker's side. It works on one order at a time, and looks at its messages whenever the work pauses.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};

use super::handle::WorkerHandle;
use super::helpers::{HelperWorkers, run_helper_job};
use super::protocol::{Order, Reply};
use crate::check::Host;
use crate::check::report::Progress;
use crate::engine::portfolio::helpers::MOST_HELPERS;
use crate::engine::time_slice::{Work, resume};

/// Each report redraws the status line, and nobody reads more than ten a second.
const SECONDS_BETWEEN_REPORTS: f64 = 0.1;
/// While only its helpers have work, a worker sleeps this long between looks at them, and leaves them the cores.
const REST_MS: u32 = 20;
/// WebAssembly never gives memory back. A worker that holds more after a stop, or after helping, is replaced.
const MOST_BYTES_KEPT: u32 = 256 << 20;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(reply: &Reply) {
    scope().post_message(&serde_wasm_bindgen::to_value(reply).unwrap_throw()).unwrap_throw();
}

fn reporter() -> impl FnMut(Progress) {
    let mut reported = 0.0;
    move |progress| {
        if (progress.seconds - reported).abs() >= SECONDS_BETWEEN_REPORTS {
            reported = progress.seconds;
            post(&Reply::Progress(progress));
        }
    }
}

fn holds_too_much_memory() -> bool {
    let memory: js_sys::WebAssembly::Memory = wasm_bindgen::memory().unchecked_into();
    memory.buffer().unchecked_into::<js_sys::ArrayBuffer>().byte_length() > MOST_BYTES_KEPT
}

fn ask_to_be_replaced() {
    post(&Reply::Dying("it has grown large".into()));
}

struct Server {
    work: RefCell<Option<Work<'static, Reply>>>,
    helpers: Vec<WorkerHandle>,
    may_rest: Rc<Cell<bool>>,
    /// A message to itself queues behind the others, and unlike a timer is never held back.
    reminders: MessageChannel,
}

impl Server {
    fn take(&self, order: Order) {
        self.work.take();
        let work: Work<Reply> = match order {
            Order::Answer { request, helpers } => {
                let workers = self.helpers.iter().take(helpers).cloned().collect();
                let helpers = HelperWorkers { workers, may_rest: self.may_rest.clone() };
                Box::pin(async move {
                    Reply::Answer(request.answer(Host { helpers: &helpers, watch: &mut reporter() }).await.into())
                })
            }
            Order::Help(job) => Box::pin(async {
                let answer = run_helper_job(job, &mut reporter()).await;
                answer.map_or_else(|error| Reply::Dying(error.to_string()), Reply::Helped)
            }),
            Order::Stop if holds_too_much_memory() => return ask_to_be_replaced(),
            Order::Stop => return post(&Reply::Ready),
        };
        self.work.replace(Some(work));
        self.resume_work();
    }

    fn resume_work(&self) {
        let Some(mut work) = self.work.take() else { return };
        match resume(work.as_mut()) {
            Some(reply) => {
                post(&reply);
                if matches!(reply, Reply::Helped(_)) && holds_too_much_memory() {
                    ask_to_be_replaced();
                }
            }
            None => {
                self.work.replace(Some(work));
                let port = self.reminders.port1();
                let remind = move || port.post_message(&JsValue::NULL).unwrap_throw();
                if self.may_rest.take() { _ = Timeout::new(REST_MS, remind).forget() } else { remind() }
            }
        }
    }
}

pub fn serve() {
    std::panic::set_hook(Box::new(|panic| post(&Reply::Dying(panic.to_string()))));
    let helpers = (0..MOST_HELPERS).map(|_| WorkerHandle::new(scope().location().href())).collect();
    let reminders = MessageChannel::new().unwrap_throw();
    let server = Rc::new(Server { work: RefCell::default(), helpers, may_rest: Rc::default(), reminders });
    let reminders = server.reminders.port2();
    let reminded = server.clone();
    EventListener::new(&reminders, "message", move |_| reminded.resume_work()).forget();
    reminders.start();
    let listener = EventListener::new(&scope(), "message", move |event| {
        server.take(serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data()).unwrap_throw());
    });
    listener.forget();
    post(&Reply::Ready);
}
