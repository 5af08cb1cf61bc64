//! Ctrl-Z and its opposite, while the last thing that the user changed is a trace.

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::page::action::Action;

#[derive(Clone, Properties, PartialEq)]
pub struct UndoKeysProps {
    pub can_undo: bool,
    pub can_redo: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn UndoKeys(props: &UndoKeysProps) -> Html {
    use_effect_with(props.clone(), |props| {
        let UndoKeysProps { can_undo, can_redo, send } = props.clone();
        // Before the editor sees the key, and the browser too, which sends it to the editor wherever the focus is.
        let first = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        let listener = EventListener::new_with_options(&gloo::utils::window(), "keydown", first, move |event| {
            let key =
                event.dyn_ref::<KeyboardEvent>().filter(|key| (key.ctrl_key() || key.meta_key()) && !key.alt_key());
            let Some(key) = key else { return };
            let action = match (key.key().to_lowercase().as_str(), key.shift_key()) {
                ("z", false) if can_undo => Action::UndoTraceEdit,
                ("z", true) | ("y", false) if can_redo => Action::RedoTraceEdit,
                _ => return,
            };
            event.prevent_default();
            event.stop_propagation();
            send.emit(action);
        });
        move || drop(listener)
    });
    Html::default()
}
