//! How a worker speaks to whoever started it.

use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

use super::protocol::Reply;
use crate::check::report::Progress;

/// Each report redraws the status line, and nobody reads more than ten a second.
const SECONDS_BETWEEN_REPORTS: f64 = 0.1;

pub fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn post(reply: &Reply) {
    scope().post_message(&serde_wasm_bindgen::to_value(reply).unwrap_throw()).unwrap_throw();
}

pub fn reporter() -> impl FnMut(Progress) {
    let mut reported = 0.0;
    move |progress| {
        if (progress.seconds - reported).abs() >= SECONDS_BETWEEN_REPORTS {
            reported = progress.seconds;
            post(&Reply::Progress(progress));
        }
    }
}
