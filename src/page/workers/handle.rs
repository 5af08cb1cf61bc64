//! One worker, from the side of whoever gives it orders. It is started when first needed, and replaced if it dies.
//!
//! A worker is asked to stop, and ended only if it does not listen. Chromium lets an ended worker compute for two more
//! seconds, and the next one starts with code that is not yet optimised.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent};

use super::protocol::{Order, Reply};

/// A worker that the browser kills sends nothing, so silence this long past the time limit counts as its death.
const GRACE_SECONDS: u64 = 10;
/// A worker cannot listen while it encodes a circuit, or while splr runs.
const TIME_TO_STOP_MS: u32 = 400;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Loading,
    Idle,
    Busy,
    /// What it says until it is ready again is about work that nobody wants.
    Stopping,
}

struct Worker {
    handle: web_sys::Worker,
    phase: Phase,
    watchdog: Option<Timeout>,
    _listeners: [EventListener; 2],
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.handle.terminate();
    }
}

type Listener = Rc<dyn Fn(Reply)>;

struct Connection {
    address: String,
    worker: Option<Worker>,
    /// What the worker is doing, or will do when it is ready.
    wanted: Option<(Order, Listener)>,
    has_failed_to_load: bool,
    this: Weak<RefCell<Connection>>,
}

#[derive(Clone)]
pub struct WorkerHandle(Rc<RefCell<Connection>>);

impl WorkerHandle {
    pub fn new(address: String) -> Self {
        Self(Rc::new_cyclic(|this| {
            RefCell::new(Connection {
                address,
                worker: None,
                wanted: None,
                has_failed_to_load: false,
                this: this.clone(),
            })
        }))
    }

    /// Takes over a worker that was started from the same address.
    pub fn adopt(&self, worker: web_sys::Worker, is_ready: bool) {
        let mut state = self.0.borrow_mut();
        state.worker = Some(state.listen_to(worker, if is_ready { Phase::Idle } else { Phase::Loading }));
    }

    pub fn is_started(&self) -> bool {
        self.0.borrow().worker.is_some()
    }

    /// Whether it could start on an order at once. If there is no worker yet, one begins to load.
    pub fn get_ready(&self) -> bool {
        let mut state = self.0.borrow_mut();
        if state.worker.is_none() && !state.has_failed_to_load {
            state.spawn();
        }
        state.phase() == Some(Phase::Idle)
    }

    /// Abandons whatever else it was doing. The listener hears of progress, and then of an answer or a death.
    pub fn start(&self, order: Order, listener: impl Fn(Reply) + 'static) {
        self.stop();
        self.0.borrow_mut().wanted = Some((order, Rc::new(listener)));
        let failure = self.0.borrow_mut().proceed();
        failure.into_iter().for_each(|(listener, reply)| listener(reply));
    }

    pub fn stop(&self) {
        let mut state = self.0.borrow_mut();
        state.wanted = None;
        if state.phase() == Some(Phase::Busy) {
            state.post(&Order::Stop);
            state.enter(Phase::Stopping, Some(TIME_TO_STOP_MS));
        }
    }
}

/// Handed back, so that the listener runs when the state is no longer borrowed.
type Delivery = Option<(Listener, Reply)>;

impl Connection {
    fn phase(&self) -> Option<Phase> {
        self.worker.as_ref().map(|worker| worker.phase)
    }

    fn receiver(&self) -> impl Fn(Reply) + use<> {
        let this = self.this.clone();
        move |reply| {
            let delivery = this.upgrade().and_then(|state| state.borrow_mut().receive(reply));
            delivery.into_iter().for_each(|(listener, reply)| listener(reply));
        }
    }

    fn spawn(&mut self) {
        self.worker = web_sys::Worker::new(&self.address).ok().map(|handle| self.listen_to(handle, Phase::Loading));
        self.has_failed_to_load = self.worker.is_none();
    }

    fn listen_to(&self, handle: web_sys::Worker, phase: Phase) -> Worker {
        let receive = self.receiver();
        let receive_error = self.receiver();
        let message = EventListener::new(&handle, "message", move |event| {
            let reply = serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data());
            receive(reply.unwrap_or_else(|error| Reply::Dying(error.to_string())));
        });
        let cancelable = EventListenerOptions::enable_prevent_default();
        // Left alone, a helper's error would count as one of the worker that started it, even after it has reported it.
        EventListener::new_with_options(&handle, "error", cancelable, Event::prevent_default).forget();
        let error = EventListener::new(&handle, "error", move |event| {
            let unloaded = || "it could not be loaded; if a new release is out, reload the page".into();
            receive_error(Reply::Dying(event.dyn_ref::<ErrorEvent>().map_or_else(unloaded, ErrorEvent::message)));
        });
        Worker { handle, phase, watchdog: None, _listeners: [message, error] }
    }

    fn post(&self, order: &Order) {
        if let Some(worker) = &self.worker {
            worker.handle.post_message(&serde_wasm_bindgen::to_value(order).unwrap_throw()).unwrap_throw();
        }
    }

    /// A worker that is still silent after `timeout_ms` is taken for dead.
    fn enter(&mut self, phase: Phase, timeout_ms: Option<u32>) {
        let receive = self.receiver();
        let silent = move || receive(Reply::Dying("it was silent well past the time limit".into()));
        if let Some(worker) = &mut self.worker {
            worker.phase = phase;
            worker.watchdog = timeout_ms.map(|timeout| Timeout::new(timeout, silent));
        }
    }

    /// The time limit starts only once the worker has loaded, however slow the network.
    fn expect_more_after(&mut self, seconds: f64) {
        let limit = self.wanted.as_ref().and_then(|(order, _)| order.may_be_silent_for());
        let left = limit.map(|limit| limit.as_secs().saturating_sub(seconds as u64) + GRACE_SECONDS);
        self.enter(Phase::Busy, left.map(|seconds| seconds.saturating_mul(1000).min(i32::MAX as u64) as u32));
    }

    /// Takes the next step towards what is wanted.
    fn proceed(&mut self) -> Delivery {
        let (order, _) = self.wanted.as_ref()?;
        match self.phase() {
            None => self.spawn(),
            Some(Phase::Idle) => {
                self.post(order);
                self.expect_more_after(0.0);
            }
            Some(_) => {}
        }
        let (_, listener) = self.wanted.take_if(|_| self.worker.is_none())?;
        Some((listener, Reply::Dying("this browser would not start it".into())))
    }

    fn receive(&mut self, reply: Reply) -> Delivery {
        match (self.phase()?, &reply) {
            (_, Reply::Ready) => {
                self.enter(Phase::Idle, None);
                self.proceed()
            }
            (Phase::Stopping, Reply::Dying(_)) => {
                self.worker = None;
                self.proceed()
            }
            (phase, Reply::Dying(_)) => {
                self.worker = None;
                self.has_failed_to_load = phase == Phase::Loading;
                Some((self.wanted.take()?.1, reply))
            }
            (Phase::Busy, Reply::Progress(progress)) => {
                self.expect_more_after(progress.seconds);
                Some((self.wanted.as_ref()?.1.clone(), reply))
            }
            (Phase::Busy, Reply::Preview(_) | Reply::Early(_)) => Some((self.wanted.as_ref()?.1.clone(), reply)),
            (
                Phase::Busy,
                Reply::Answer(_) | Reply::Explored(_) | Reply::Helped(_) | Reply::Read(_) | Reply::Converted(_),
            ) => {
                self.enter(Phase::Idle, None);
                Some((self.wanted.take()?.1, reply))
            }
            _ => None,
        }
    }
}
