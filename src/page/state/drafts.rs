//! The draft of the text on the page, and when a change starts another.

use super::State;
use super::work::OpenDraft;
use crate::page::store::drafts::{self, Stored};
use crate::present::editor::likeness::share_kept;

/// With fewer of a draft's lines, a text counts as another. A draft too many costs less than a text that is lost.
const LEAST_SHARE_KEPT: f64 = 0.8;
const UNSAVED: &str = "This browser would not store your draft. Use Save or Share to keep your work.";

impl State {
    /// Goes on with a draft that holds the work on the page.
    pub(super) fn continue_draft(&mut self, draft: Option<Stored>) {
        self.opened.is_own_work = true;
        self.draft = OpenDraft { found: Some(self.scene.text.clone()), stored: draft, is_refused: false };
    }

    pub(super) fn keep_draft(&mut self) {
        let is_kept = self.draft.stored.as_ref().is_some_and(|stored| stored.scene == self.scene);
        if is_kept {
            self.note_refusal(false);
        } else if self.opened.is_own_work && !self.framing.embedded {
            if self.draft.found.take_if(|found| share_kept(found, &self.scene.text) < LEAST_SHARE_KEPT).is_some() {
                self.draft.stored = None;
            }
            self.save_draft();
        }
    }

    pub(super) fn save_draft(&mut self) {
        let saved = drafts::save(&self.scene, self.opened.file_name.clone(), self.draft.stored.as_ref());
        self.note_refusal(saved.is_none());
        self.draft.stored = saved.or(self.draft.stored.take());
    }

    /// The notice comes once, and not at every key. The mark beside the text stays.
    fn note_refusal(&mut self, is_refused: bool) {
        match (std::mem::replace(&mut self.draft.is_refused, is_refused), is_refused) {
            (false, true) => self.notice = Some(UNSAVED.into()),
            (true, false) => _ = self.notice.take_if(|notice| notice == UNSAVED),
            _ => {}
        }
    }

    /// What this tab shows stays a draft, although another tab has gone on from it.
    pub(super) fn rescue_draft(&mut self) {
        if let Some(rescued) = self.draft.stored.as_ref().and_then(drafts::rescue) {
            self.draft.stored = Some(rescued);
        }
    }
}
