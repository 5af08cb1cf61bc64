//! The browser's local storage, which may be blocked or full.

use std::sync::Once;

use gloo::utils::window;
use wasm_bindgen::prelude::*;
use web_sys::{Storage, StorageManager};

/// Not gloo's `LocalStorage`, which throws where storage is blocked.
pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// The storage that lasts as long as the tab.
pub fn session_storage() -> Option<Storage> {
    window().session_storage().ok()?
}

pub fn keys(prefix: &str) -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let all = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    all.filter(|key| key.starts_with(prefix)).collect()
}

pub fn write(key: &str, json: &str) -> Option<()> {
    storage()?.set_item(key, json).ok()?;
    static ASKED: Once = Once::new();
    if !has_to_ask_the_user() {
        ASKED.call_once(ask_to_keep);
    }
    Some(())
}

/// Otherwise a browser may clear the site's storage, as Safari does after a week without a visit. It may still refuse.
pub fn ask_to_keep() {
    let manager = js_sys::Reflect::get(&window().navigator(), &"storage".into()).ok().filter(JsValue::is_object);
    if let Some(Ok(asked)) = manager.map(|manager| manager.unchecked_into::<StorageManager>().persist()) {
        yew::platform::spawn_local(async { _ = asked.await });
    }
}

fn agent() -> String {
    window().navigator().user_agent().unwrap_or_default()
}

/// Firefox answers [`ask_to_keep`] with a question to the user, and no feature test tells that.
pub fn has_to_ask_the_user() -> bool {
    agent().contains("Firefox/")
}

/// Whether this is a frame in a page of another host, which browsers give a storage apart.
pub fn is_third_party() -> bool {
    let property = |of: &JsValue, name: &str| js_sys::Reflect::get(of, &name.into()).unwrap_or_default();
    let is_framed = window().top().ok().flatten().is_some_and(|top| top != window());
    let listed = property(&window().location(), "ancestorOrigins");
    let top = listed.is_object().then(|| js_sys::Array::from(&listed).pop().as_string()).flatten();
    let address = top.unwrap_or_else(|| gloo::utils::document().referrer());
    is_framed && web_sys::Url::new(&address).map(|top| top.hostname()) != window().location().hostname()
}

/// WebKit takes what such a frame writes, and drops it when it quits.
pub fn is_dropped_on_quitting() -> bool {
    agent().contains("AppleWebKit/") && !agent().contains("Chrome/") && is_third_party()
}
