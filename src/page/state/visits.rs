//! What the page shows on arriving at an address, and what it leaves in the tab's history.

use super::State;
use crate::page::action::Action;
use crate::page::browser;
use crate::page::navigation::Arrival;
use crate::page::store::drafts;
use crate::page::store::link::{self, Framing};
use crate::page::store::scene::Scene;
use crate::page::store::visit::Visit;
use crate::present::gallery::{SIMPLIFIED_SENDER, Selection};

impl State {
    pub(super) fn arrive(&mut self, Arrival { hash, visit }: Arrival) {
        let linked = link::framing(&hash);
        let embedded = self.framing.embedded;
        // An embed's theme is its host's to choose. On the page itself, the user's choice lasts.
        let chosen = self.framing.dark.or(visit.as_ref().and_then(|visit| visit.dark)).filter(|_| !embedded);
        let dark = if visit.is_some() { chosen.or(linked.dark) } else { linked.dark.or(chosen) };
        let read_only = linked.read_only || visit.as_ref().is_some_and(|visit| visit.read_only && !embedded);
        self.framing = Framing { embedded, dark, read_only, ..linked };
        self.apply_framing();
        if embedded {
            return self.follow_host(hash);
        }
        if visit.is_some_and(|visit| self.return_to(visit)) {
            self.opened.is_welcome =
                hash.is_empty() && self.opened.caption == Some((SIMPLIFIED_SENDER.at(None), false));
            return self.navigation.pass_over(self.visit());
        }
        match link::read(&hash) {
            Ok(Some(scene)) => {
                self.open(scene, link::example(&hash));
                if let Some(carried) = link::carried(&hash) {
                    self.take_carried(carried);
                    // Without the answers, since an address gets passed on.
                    return self.navigation.record(self.visit(), &self.address(), false);
                }
            }
            Ok(None) if self.editor.revision > 0 => self.framing.read_only |= self.scene.is_for_students,
            Ok(None) => {
                let first_visit = Action::OpenExample(SIMPLIFIED_SENDER.at(None));
                self.act(drafts::all().into_iter().next().map_or(first_visit, Action::OpenDraft));
                self.opened.is_welcome = self.opened.example.is_some();
            }
            // Over an empty page, not over results that the link did not ask for.
            Err(fault) => {
                self.open(Scene::new(""), None);
                self.notice = Some(fault);
                return self.navigation.pass_over(self.visit());
            }
        }
        self.navigation.record(self.visit(), hash.trim_start_matches('#'), false);
    }

    /// Whether anything of it is left.
    fn return_to(&mut self, visit: Visit) -> bool {
        let draft = visit.draft.and_then(drafts::load);
        let Some(scene) = visit.scene.or(draft.as_ref().map(|draft| draft.scene.clone())) else { return false };
        // Another tab may have changed the draft since, and then it is that tab's.
        let draft = draft.filter(|draft| draft.scene.has_work_of(&scene));
        self.open(scene, visit.example.and_then(|id| Selection::named(&id, visit.size)));
        if draft.is_some() {
            self.continue_draft(draft);
            self.draft.found.take_if(|_| !visit.is_draft_found);
        }
        self.exploring.is_new = false;
        self.opened.file_name = visit.file;
        self.answers.is_apart_from_embed = visit.is_apart_from_embed;
        true
    }

    fn visit(&self) -> Visit {
        let draft = self.draft.stored.as_ref();
        let is_in_draft = self.editor.pause.is_some() && draft.is_some_and(|draft| draft.scene == self.scene);
        // Once a first visit's example has been replaced, nothing ties the text to the tour.
        let example = self.opened.example.filter(|_| !self.opened.is_welcome || self.opened.caption.is_some());
        Visit {
            scene: (!is_in_draft).then(|| self.scene.clone()),
            draft: draft.map(|draft| draft.key.clone()),
            is_draft_found: self.draft.found.is_some(),
            example: example.map(|selection| selection.example.id().into()),
            size: example.and_then(|selection| selection.size),
            file: self.opened.file_name.clone(),
            dark: self.framing.dark,
            read_only: self.framing.read_only,
            is_apart_from_embed: self.answers.is_apart_from_embed,
        }
    }

    /// What the address says after its `#`. The user's own work stays out of it: that is for Share to publish.
    fn address(&self) -> String {
        let hash = browser::hash();
        let link = match self.opened.caption {
            _ if self.opened.is_own_work => None,
            Some((selection, false)) if self.scene.edited.is_none() => Some(link::to_example(selection, &self.scene)),
            _ if hash.is_empty() || self.editor.started == Some(self.editor.revision) => None,
            _ => link::write(&Scene { shows_source: false, ..self.scene.clone() }).ok(),
        };
        let framing = Framing { read_only: self.framing.read_only, ..link::framing(&hash) };
        link.map(|link| link::extended(link, framing.fields())).unwrap_or_default()
    }

    pub(super) fn keep_visit(&mut self, is_new: bool) {
        // A frame shares its history with its host.
        if self.framing.embedded {
            return;
        }
        let visit = self.visit();
        if self.navigation.has_recorded(&visit) {
            return;
        }
        // Browsers limit how often history is written, so it does not follow each key.
        if self.editor.pause.is_none() || !self.navigation.note(&visit) && visit.scene.is_none() {
            self.navigation.record(visit, &self.address(), is_new);
        }
    }
}
