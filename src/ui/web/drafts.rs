//! Drafts in the browser's storage. Each text that the user starts to change gets a key of its own, so opening a
//! link, an example or a file overwrites nothing, and neither does a second tab.

use gloo::utils::window;
use web_sys::Storage;

use crate::ui::scene::{Draft, Scene};

const PREFIX: &str = "altl.draft.";

#[derive(Clone, PartialEq)]
pub struct Stored {
    pub key: String,
    pub saved: f64,
    pub scene: Scene,
    json: String,
}

/// Not gloo's `LocalStorage`, which throws where storage is blocked.
fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// The newest first.
pub fn all() -> Vec<Stored> {
    let Some(storage) = storage() else { return Vec::new() };
    let read = |index| {
        let key = storage.key(index).ok()?.filter(|key| key.starts_with(PREFIX))?;
        let json = storage.get_item(&key).ok()??;
        let Draft::Version1 { saved, scene } = serde_json::from_str(&json).ok()?;
        Some(Stored { key, saved, scene, json })
    };
    let mut drafts: Vec<_> = (0..storage.length().unwrap_or(0)).filter_map(read).collect();
    drafts.sort_by(|a, b| b.saved.total_cmp(&a.saved));
    drafts
}

/// Takes the place of `previous`, unless another tab has changed that since. `None` if storage is blocked or full.
pub fn save(scene: &Scene, previous: Option<&Stored>) -> Option<Stored> {
    let (storage, saved) = (storage()?, js_sys::Date::now());
    let untouched = previous.filter(|draft| storage.get_item(&draft.key).ok().flatten().as_ref() == Some(&draft.json));
    let fresh_key = || format!("{PREFIX}{saved}-{:.0}", js_sys::Math::random() * 1e9);
    let key = untouched.map_or_else(fresh_key, |draft| draft.key.clone());
    let json = serde_json::to_string(&Draft::Version1 { saved, scene: scene.clone() }).ok()?;
    storage.set_item(&key, &json).ok()?;
    Some(Stored { key, saved, scene: scene.clone(), json })
}

pub fn delete(draft: &Stored) {
    _ = storage().map(|storage| storage.remove_item(&draft.key));
}
