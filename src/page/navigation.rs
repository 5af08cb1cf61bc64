//! The tab's history. Each entry has an address that another tab can open, and a [`Visit`] that this one returns to.
//!
//! A browser may refuse to write history, as Safari does after 100 calls in 30 s. A visit that is newer than its entry
//! is therefore noted in the tab's session storage.

use gloo::events::EventListener;
use gloo::utils::{history, window};
use yew::Callback;

use super::browser;
use super::store::storage::session_storage;
use super::store::visit::Visit;
use crate::check::hash;

/// The entry that the browser has gone to.
pub struct Arrival {
    pub hash: String,
    /// `None` for a link that is followed for the first time.
    pub visit: Option<Visit>,
}

pub struct Navigation {
    /// The hash and the state of the current entry, as they were last read or written.
    entry: Option<(String, Option<String>)>,
    recorded: Option<Visit>,
    _listeners: [EventListener; 2],
}

fn current_entry() -> (String, Option<String>) {
    (browser::hash(), history().state().ok().and_then(|state| state.as_string()))
}

/// The session storage, and the key in it of the note about the current entry.
fn place_of_note() -> Option<(web_sys::Storage, String)> {
    Some((session_storage()?, format!("altl.visit.{:016x}", hash(current_entry()))))
}

fn noted() -> Option<String> {
    place_of_note().and_then(|(storage, key)| storage.get_item(&key).ok()?)
}

impl Navigation {
    pub fn new(moved: Callback<()>) -> Self {
        let listen = |event| {
            let moved = moved.clone();
            EventListener::new(&window(), event, move |_| moved.emit(()))
        };
        Self { entry: None, recorded: None, _listeners: ["popstate", "hashchange"].map(listen) }
    }

    /// `None` if the entry is the known one: a single move can fire both events.
    pub fn arrival(&mut self) -> Option<Arrival> {
        let (hash, state) = Some(current_entry()).filter(|entry| Some(entry) != self.entry.as_ref())?;
        let visit = noted().or(state.clone()).as_deref().and_then(Visit::read);
        self.entry = Some((hash.clone(), state));
        Some(Arrival { hash, visit })
    }

    pub fn has_recorded(&self, visit: &Visit) -> bool {
        self.recorded.as_ref() == Some(visit)
    }

    /// Leaves the entry as it is until the visit changes.
    pub fn pass_over(&mut self, visit: Visit) {
        self.recorded = noted().is_none().then_some(visit);
    }

    /// Keeps a visit without writing history, and says whether that worked.
    pub fn note(&mut self, visit: &Visit) -> bool {
        let is_noted = place_of_note().is_some_and(|(storage, key)| storage.set_item(&key, &visit.write()).is_ok());
        self.recorded.take_if(|_| is_noted);
        is_noted
    }

    /// Writes a new entry or the current one. `link` is without its `#`, and may be empty.
    pub fn record(&mut self, visit: Visit, link: &str, is_new: bool) {
        let location = window().location();
        let page = location.pathname().unwrap_or_default() + &location.search().unwrap_or_default();
        let address = if link.is_empty() { page } else { format!("{page}#{link}") };
        let state = visit.write();
        let outdated = place_of_note().filter(|_| !is_new);
        _ = if is_new {
            history().push_state_with_url(&(&state).into(), "", Some(&address))
        } else {
            history().replace_state_with_url(&(&state).into(), "", Some(&address))
        };
        let entry = current_entry();
        // Chromium refuses in silence, so it is the entry that tells.
        if entry.1 == Some(state) {
            outdated.into_iter().chain(place_of_note()).for_each(|(storage, key)| _ = storage.remove_item(&key));
            self.recorded = Some(visit);
        } else {
            self.note(&visit);
        }
        self.entry = Some(entry);
    }
}
