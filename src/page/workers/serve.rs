//! The worker's side. It works on one order at a time, and looks at its messages whenever the work pauses.
//!
//! `IS_FULL` says whether the worker has all the engines and questions, or only those that a first visit needs.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{MessageChannel, MessageEvent};

use super::exploring::explore;
use super::handle::WorkerHandle;
use super::helpers::{HelperWorkers, run_helper_job};
use super::protocol::{Order, Packed, Reply};
use super::replies::{post, reporter, scope};
use crate::check::report::{Progress, Report};
use crate::check::{Host, SharedWork};
use crate::engine::portfolio::SuspendedSearches;
use crate::engine::portfolio::helpers::{MOST_HELPERS, Memory};
use crate::engine::time_slice::{Work, resume};
use crate::model::Model;
use crate::session::{JobResult, Request, Session};

/// A result that is complete this soon after its verdict is not worth drawing twice.
const SECONDS_BEFORE_A_PREVIEW: f64 = 0.2;
/// While only its helpers have work, a worker sleeps this long between looks at them, and leaves them the cores.
const REST_MS: u32 = 20;
/// WebAssembly never gives memory back. A worker that holds more after a stop, or after helping, is replaced.
const MOST_BYTES_KEPT: u32 = 256 << 20;

/// The model of the latest question, as it was sent and as it was read, with the work that its questions share.
struct OpenModel {
    bytes: Vec<u8>,
    model: Model,
    shared: SharedWork,
}

async fn answer<const IS_FULL: bool>(
    open: &OpenModel,
    request: &Request,
    helpers: &HelperWorkers,
    suspended: &SuspendedSearches,
) -> JobResult {
    let known = RefCell::new(None);
    let note = |report| _ = known.replace(Some(report));
    let mut report = reporter();
    let mut watch = |progress: Progress| {
        report(progress);
        let is_due = |known: &mut Report| progress.seconds >= known.seconds + SECONDS_BEFORE_A_PREVIEW;
        known.borrow_mut().take_if(is_due).into_iter().for_each(|report| post(&Reply::Preview(Packed::new(&report))));
    };
    let host = if IS_FULL { Host::new(helpers, &mut watch) } else { Host::without_extras(helpers, &mut watch) };
    let host = Host { preview: Some(&note), suspended: Some(suspended), ..host };
    let session = Session { model: &open.model, shared: &open.shared };
    // Awaited in place, both would be part of every worker.
    let work: Work<JobResult> =
        if IS_FULL { Box::pin(session.answer(request, host)) } else { Box::pin(session.answer_basic(request, host)) };
    work.await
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
    suspended: Rc<SuspendedSearches>,
    open: RefCell<Option<Rc<OpenModel>>>,
    /// It outlives an edit of the properties, which leaves the transition system as it was.
    memory: Arc<Memory>,
    /// A message to itself queues behind the others, and unlike a timer is never held back.
    reminders: MessageChannel,
}

impl Server {
    fn open(&self, bytes: Vec<u8>) -> Option<Rc<OpenModel>> {
        let open = self.open.take().filter(|open| open.bytes == bytes).or_else(|| {
            let shared = SharedWork::remembering(self.memory.clone());
            Some(OpenModel { model: Model::from_bytes(&bytes)?, bytes, shared }.into())
        });
        self.open.replace(open.clone());
        open
    }

    fn take<const IS_FULL: bool>(&self, order: Order) {
        self.work.take();
        if holds_too_much_memory() {
            self.suspended.keep_only_the_latest();
        }
        let (suspended, memory) = (self.suspended.clone(), self.memory.clone());
        let work: Work<Reply> = match order {
            Order::Answer { model, request, helpers } => {
                let Some(open) = self.open(model) else {
                    return post(&Reply::Answer(Packed::new(&JobResult::Failed("the model arrived damaged".into()))));
                };
                let workers = self.helpers.iter().take(helpers).cloned().collect();
                let helpers =
                    HelperWorkers { started: web_time::Instant::now(), workers, may_rest: self.may_rest.clone() };
                Box::pin(async move {
                    Reply::Answer(Packed::new(&answer::<IS_FULL>(&open, &request, &helpers, &suspended).await))
                })
            }
            Order::Help(job) => Box::pin(async move {
                let answer = run_helper_job(job, &suspended, &memory, &mut reporter()).await;
                answer.map_or_else(|| Reply::Dying("its job arrived damaged".into()), Reply::Helped)
            }),
            Order::Explore(exploration, _) if IS_FULL => Box::pin(explore(exploration)),
            Order::Text(..) | Order::Explore(..) => return post(&Reply::Dying("this worker reads no text".into())),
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

pub fn listen(take: impl Fn(Order) + 'static) {
    std::panic::set_hook(Box::new(|panic| post(&Reply::Dying(panic.to_string()))));
    let listener = EventListener::new(&scope(), "message", move |event| {
        take(serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data()).unwrap_throw());
    });
    listener.forget();
    post(&Reply::Ready);
}

pub fn serve() {
    listen(server::<false>());
}

/// Gives the function that takes an order.
pub fn server<const IS_FULL: bool>() -> impl Fn(Order) {
    let helpers = (0..MOST_HELPERS).map(|_| WorkerHandle::new(scope().location().href())).collect();
    let reminders = MessageChannel::new().unwrap_throw();
    let server = Rc::new(Server {
        work: RefCell::default(),
        helpers,
        may_rest: Rc::default(),
        suspended: Rc::default(),
        open: RefCell::default(),
        memory: Arc::default(),
        reminders,
    });
    let reminders = server.reminders.port2();
    let reminded = server.clone();
    EventListener::new(&reminders, "message", move |_| reminded.resume_work()).forget();
    reminders.start();
    move |order| server.take::<IS_FULL>(order)
}
