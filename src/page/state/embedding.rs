//! What an embed shows: the text that its host gives it, and the student's edits of that.

use super::State;
use super::work::Embedding;
use crate::page::store::embed_edits::EmbedEdits;
use crate::page::store::link;
use crate::page::store::scene::Scene;

impl State {
    /// Only another model takes the place of the student's edits.
    pub(super) fn follow_host(&mut self, hash: String) {
        self.notice = None;
        match (link::adjusted(&self.scene, &self.embedding.link, &hash), link::read(&hash)) {
            (Some(scene), _) => self.adjust(scene),
            (_, Ok(Some(scene))) => {
                self.open(scene, link::example(&hash));
                self.restore_edits();
            }
            (_, Ok(None)) => return,
            (_, Err(fault)) => {
                if !self.opened.is_own_work {
                    self.open(Scene::new(""), None);
                    self.embedding = Embedding::default();
                }
                self.notice = Some(fault);
                return;
            }
        }
        self.embedding.link = hash;
    }

    fn restore_edits(&mut self) {
        let edits = EmbedEdits::of(&self.scene);
        let earlier = edits.earlier().filter(|_| !self.framing.read_only).cloned();
        self.embedding.is_restored = earlier.is_some();
        if let Some(earlier) = earlier {
            self.show_work_of(earlier);
        }
        self.embedding.edits = Some(edits);
    }

    pub(super) fn return_to_original(&mut self) {
        self.embedding.is_restored = false;
        if let Some(original) = self.embedding.edits.as_ref().map(|edits| edits.original.clone()) {
            self.show_work_of(original);
        }
    }

    /// The options stay as they are.
    fn show_work_of(&mut self, work: Scene) {
        self.open(Scene { options: self.scene.options.clone(), ..work }, self.opened.example);
        self.opened.is_own_work = true;
    }

    pub(super) fn keep_edits_of_embed(&mut self) {
        self.embedding.edits.iter_mut().filter(|_| self.opened.is_own_work).for_each(|edits| edits.keep(&self.scene));
    }
}
