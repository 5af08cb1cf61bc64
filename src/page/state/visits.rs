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
        self.framing = Framing { embedded, dark, ..linked };
        self.apply_framing();
        if embedded {
            return self.follow_host(hash);
        }
        if visit.is_some_and(|visit| self.return_to(visit)) {
            self.is_welcome = hash.is_empty() && self.caption == Some((SIMPLIFIED_SENDER.at(None), false));
            return self.navigation.pass_over(self.visit());
        }
        match link::read(&hash) {
            Ok(Some(scene)) => self.open(scene, link::example(&hash)),
            Ok(None) if self.revision > 0 => {}
            Ok(None) => {
                let first_visit = Action::OpenExample(SIMPLIFIED_SENDER.at(None));
                self.act(drafts::all().into_iter().next().map_or(first_visit, Action::OpenDraft));
                self.is_welcome = self.example.is_some();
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

    /// Only another model takes the place of the student's edits.
    fn follow_host(&mut self, hash: String) {
        self.notice = None;
        match (link::adjusted(&self.scene, &self.host_link, &hash), link::read(&hash)) {
            (Some(scene), _) => self.adjust(scene),
            (_, Ok(Some(scene))) => self.open(scene, link::example(&hash)),
            (_, Ok(None)) => return,
            (_, Err(fault)) => {
                if !self.is_own_work {
                    self.open(Scene::new(""), None);
                    self.host_link.clear();
                }
                self.notice = Some(fault);
                return;
            }
        }
        self.host_link = hash;
    }

    /// Whether anything of it is left.
    fn return_to(&mut self, visit: Visit) -> bool {
        let draft = visit.draft.and_then(drafts::load);
        let Some(scene) = visit.scene.or(draft.as_ref().map(|draft| draft.scene.clone())) else { return false };
        // Another tab may have changed the draft since, and then it is that tab's.
        let draft = draft.filter(|draft| draft.scene.has_work_of(&scene));
        self.open(scene, visit.example.and_then(|id| Selection::named(&id, visit.size)));
        self.is_own_work = draft.is_some();
        self.draft = draft;
        self.file_name = visit.file;
        true
    }

    fn visit(&self) -> Visit {
        let is_in_draft = self.pause.is_some() && self.draft.as_ref().is_some_and(|draft| draft.scene == self.scene);
        Visit {
            scene: (!is_in_draft).then(|| self.scene.clone()),
            draft: self.draft.as_ref().map(|draft| draft.key.clone()),
            example: self.example.map(|selection| selection.example.id().into()),
            size: self.example.and_then(|selection| selection.size),
            file: self.file_name.clone(),
            dark: self.framing.dark,
        }
    }

    /// What the address says after its `#`. The user's own work stays out of it: that is for Share to publish.
    fn address(&self) -> String {
        let hash = browser::hash();
        let link = match self.caption {
            _ if self.is_own_work => None,
            Some((selection, false)) if self.scene.edited.is_none() => Some(link::to_example(selection, &self.scene)),
            _ if hash.is_empty() || self.started == Some(self.revision) => None,
            _ => link::write(&Scene { shows_source: false, ..self.scene.clone() }).ok(),
        };
        link.map(|link| link::extended(link, link::framing(&hash).fields())).unwrap_or_default()
    }

    pub(super) fn keep_visit(&mut self, is_new: bool) {
        // A frame shares its history with its host.
        if self.framing.embedded {
            return;
        }
        let visit = self.visit();
        // Browsers limit how often history is written, so it does not follow each key.
        let is_typing = self.pause.is_some() && visit.scene.is_some();
        if !is_typing && !self.navigation.has_recorded(&visit) {
            self.navigation.record(visit, &self.address(), is_new);
        }
    }
}
