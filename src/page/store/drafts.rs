//! Drafts in the browser's storage. Each text that the user starts to change gets a key of its own, so opening a
//! link, an example or a file overwrites nothing, and neither does a second tab.

use super::scene::{Draft, Scene};
use super::storage::{keys, storage, write};
use crate::collections::CompactSort;

const PREFIX: &str = "altl.draft.";

#[derive(Clone, PartialEq)]
pub struct Stored {
    pub key: String,
    pub saved: f64,
    pub scene: Scene,
}

pub fn load(key: String) -> Option<Stored> {
    let Draft::Version1 { saved, scene } = serde_json::from_str(&storage()?.get_item(&key).ok()??).ok()?;
    Some(Stored { key, saved, scene })
}

/// The newest first.
pub fn all() -> Vec<Stored> {
    let mut drafts: Vec<_> = keys(PREFIX).into_iter().filter_map(load).collect();
    drafts.compact_sort_by(|a, b| b.saved.total_cmp(&a.saved));
    drafts
}

/// Takes the place of `previous`, unless another tab has changed its text or trace since. `None` if storage is
/// blocked or full.
pub fn save(scene: &Scene, previous: Option<&Stored>) -> Option<Stored> {
    let saved = js_sys::Date::now();
    let untouched = previous.and_then(|known| {
        let now = load(known.key.clone())?;
        now.scene.has_work_of(&known.scene).then_some(now.key)
    });
    let key = untouched.unwrap_or_else(|| format!("{PREFIX}{saved}-{:.0}", js_sys::Math::random() * 1e9));
    let json = serde_json::to_string(&Draft::Version1 { saved, scene: scene.clone() }).ok()?;
    write(&key, &json)?;
    Some(Stored { key, saved, scene: scene.clone() })
}

pub fn delete(draft: &Stored) {
    _ = storage().map(|storage| storage.remove_item(&draft.key));
}
