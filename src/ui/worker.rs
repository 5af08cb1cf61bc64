//! The worker's side: it answers each request to the end, and reports progress on the way.

use gloo::events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::check::report::Progress;
use crate::ui::protocol::{Reply, Request};

const SECONDS_BETWEEN_REPORTS: f64 = 0.1;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(reply: &Reply) {
    scope().post_message(&serde_wasm_bindgen::to_value(reply).unwrap_throw()).unwrap_throw();
}

pub fn serve() {
    std::panic::set_hook(Box::new(|panic| post(&Reply::Dying(panic.to_string()))));
    let listener = EventListener::new(&scope(), "message", |event| {
        let request: Request =
            serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data()).unwrap_throw();
        let mut reported = 0.0;
        let answer = request.answer(&mut |progress: Progress| {
            if (progress.seconds - reported).abs() >= SECONDS_BETWEEN_REPORTS {
                reported = progress.seconds;
                post(&Reply::Progress(progress));
            }
        });
        post(&Reply::Answer(answer.into()));
    });
    listener.forget();
    post(&Reply::Ready);
}
