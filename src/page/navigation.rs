//! The tab's history. Each entry has an address that another tab can open, and a [`Visit`] that this one returns to.

use gloo::events::EventListener;
use gloo::utils::{history, window};
use yew::Callback;

use super::browser;
use super::store::visit::Visit;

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
        let visit = state.as_deref().and_then(Visit::read);
        self.entry = Some((hash.clone(), state));
        Some(Arrival { hash, visit })
    }

    pub fn has_recorded(&self, visit: &Visit) -> bool {
        self.recorded.as_ref() == Some(visit)
    }

    /// Leaves the entry as it is until the visit changes.
    pub fn pass_over(&mut self, visit: Visit) {
        self.recorded = Some(visit);
    }

    /// Writes a new entry or the current one. `link` is without its `#`, and may be empty.
    pub fn record(&mut self, visit: Visit, link: &str, is_new: bool) {
        let location = window().location();
        let page = location.pathname().unwrap_or_default() + &location.search().unwrap_or_default();
        let address = if link.is_empty() { page } else { format!("{page}#{link}") };
        let state = visit.write().into();
        // A browser may refuse a huge state, or many in a row. The draft is kept all the same.
        _ = if is_new {
            history().push_state_with_url(&state, "", Some(&address))
        } else {
            history().replace_state_with_url(&state, "", Some(&address))
        };
        self.entry = Some(current_entry());
        self.recorded = Some(visit);
    }
}
