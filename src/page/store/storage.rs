//! The browser's local storage, which may be blocked or full.

use std::sync::Once;

use gloo::utils::window;
use web_sys::Storage;

use crate::page::browser;

/// Not gloo's `LocalStorage`, which throws where storage is blocked.
pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn keys(prefix: &str) -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let all = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    all.filter(|key| key.starts_with(prefix)).collect()
}

pub fn write(key: &str, json: &str) -> Option<()> {
    storage()?.set_item(key, json).ok()?;
    static ASKED: Once = Once::new();
    ASKED.call_once(browser::ask_to_keep_storage);
    Some(())
}
