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
    /// The name of the file that the text began as.
    pub file: Option<String>,
}

fn new_key() -> String {
    format!("{PREFIX}{}-{:.0}", js_sys::Date::now(), js_sys::Math::random() * 1e9)
}

impl Stored {
    fn is_copy_of(&self, scene: &Scene, file: Option<&str>) -> bool {
        self.scene.has_work_of(scene) && self.file.as_deref() == file
    }

    fn written(self) -> Option<Self> {
        let draft = Draft::Version1 { saved: self.saved, scene: self.scene.clone(), file: self.file.clone() };
        write(&self.key, &serde_json::to_string(&draft).ok()?).map(|()| self)
    }
}

pub fn load(key: String) -> Option<Stored> {
    let Draft::Version1 { saved, scene, file } = serde_json::from_str(&storage()?.get_item(&key).ok()??).ok()?;
    Some(Stored { key, saved, scene, file })
}

fn with_copies() -> Vec<Stored> {
    let mut drafts: Vec<_> = keys(PREFIX).into_iter().filter_map(load).collect();
    drafts.compact_sort_by(|a, b| b.saved.total_cmp(&a.saved));
    drafts
}

/// The newest first, and the same work only once.
pub fn all() -> Vec<Stored> {
    let mut drafts: Vec<Stored> = vec![];
    for draft in with_copies() {
        if !drafts.iter().any(|newer| newer.is_copy_of(&draft.scene, draft.file.as_deref())) {
            drafts.push(draft);
        }
    }
    drafts
}

/// The draft that holds this work already.
pub fn find(scene: &Scene, file: Option<&str>) -> Option<Stored> {
    with_copies().into_iter().find(|draft| draft.is_copy_of(scene, file))
}

/// Takes the place of `previous`, unless another tab has changed its text or trace since. `None` if storage is
/// blocked or full.
pub fn save(scene: &Scene, file: Option<String>, previous: Option<&Stored>) -> Option<Stored> {
    let untouched =
        previous.and_then(|known| load(known.key.clone()).filter(|now| now.scene.has_work_of(&known.scene)));
    let key = untouched.map_or_else(new_key, |draft| draft.key);
    Stored { key, saved: js_sys::Date::now(), scene: scene.clone(), file }.written()
}

/// Stores a draft again under a new key, if another tab has gone on from it.
pub fn rescue(known: &Stored) -> Option<Stored> {
    load(known.key.clone()).filter(|now| !now.scene.has_work_of(&known.scene))?;
    Stored { key: new_key(), ..known.clone() }.written()
}

pub fn delete(draft: &Stored) {
    for copy in with_copies().iter().filter(|copy| copy.is_copy_of(&draft.scene, draft.file.as_deref())) {
        _ = storage().map(|storage| storage.remove_item(&copy.key));
    }
}
