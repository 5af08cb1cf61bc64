//! The edits made in an embed. They last as long as the tab, so that a reload or Back in the host loses none.

use gloo::utils::window;

use super::scene::{Draft, Scene};
use super::storage::session_storage;
use crate::check::hash;

pub struct EmbedEdits {
    key: String,
    /// As the host has it.
    pub original: Scene,
    /// As it was last stored.
    kept: Scene,
}

impl EmbedEdits {
    /// `www/script/embed.ts` names each frame, so that two embeds of one text keep their edits apart.
    pub fn of(original: &Scene) -> Self {
        let key = format!("altl.embed.{:016x}", hash((window().name().ok(), &original.text)));
        let stored = || serde_json::from_str(&session_storage()?.get_item(&key).ok()??).ok();
        let kept = stored().map_or_else(|| original.clone(), |Draft::Version1 { scene, .. }| scene);
        Self { key, original: original.clone(), kept }
    }

    pub fn earlier(&self) -> Option<&Scene> {
        Some(&self.kept).filter(|kept| !kept.has_work_of(&self.original))
    }

    pub fn keep(&mut self, scene: &Scene) {
        if !self.kept.has_work_of(scene) {
            self.kept = scene.clone();
            let draft = Draft::Version1 { saved: js_sys::Date::now(), scene: scene.clone(), file: None };
            let json = serde_json::to_string(&draft).expect("a draft is plain data");
            _ = session_storage().map(|storage| storage.set_item(&self.key, &json));
        }
    }
}
