//! Ctrl-Z and its opposite, while the last thing that the user changed is a trace.

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::page::undo::{UndoStep, Undoable};

#[derive(Clone, Properties, PartialEq)]
pub struct UndoKeysProps {
    pub undoable: Undoable,
    pub step: Callback<UndoStep>,
}

#[component]
pub fn UndoKeys(props: &UndoKeysProps) -> Html {
    use_effect_with(props.clone(), |props| {
        let UndoKeysProps { undoable: Undoable { can_undo, can_redo }, step } = props.clone();
        // Before the editor sees the key, and the browser too, which sends it to the editor wherever the focus is.
        let first = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        let listener = EventListener::new_with_options(&gloo::utils::window(), "keydown", first, move |event| {
            let key =
                event.dyn_ref::<KeyboardEvent>().filter(|key| (key.ctrl_key() || key.meta_key()) && !key.alt_key());
            let Some(key) = key else { return };
            // There the key is for what was typed.
            if key.target_dyn_into::<web_sys::HtmlInputElement>().is_some_and(|field| field.type_() == "text") {
                return;
            }
            let wanted = match (key.key().to_lowercase().as_str(), key.shift_key()) {
                ("z", false) if can_undo => UndoStep::Undo,
                ("z", true) | ("y", false) if can_redo => UndoStep::Redo,
                _ => return,
            };
            event.prevent_default();
            event.stop_propagation();
            step.emit(wanted);
        });
        move || drop(listener)
    });
    Html::default()
}
