//! Buttons and fields.

use gloo::timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, HtmlSelectElement, HtmlTextAreaElement};
use yew::prelude::*;

use crate::page::browser;

/// How long a button says "Copied".
const CONFIRMATION_MS: u32 = 1500;

pub fn toggle(label: &str, is_on: bool, set: Callback<bool>) -> Html {
    html!(<button aria-pressed={is_on.to_string()} onclick={set.reform(move |_| !is_on)}>{label}</button>)
}

pub fn checkbox(label: &str, checked: bool, set: Callback<bool>) -> Html {
    let onchange = set.reform(move |_| !checked);
    html!(<label class="check"><input type="checkbox" {checked} {onchange} />{label}</label>)
}

pub fn file_button(label: &'static str, open: Callback<web_sys::File>) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| open.emit(file));
        // So that the same file can be opened again.
        input.set_value("");
    };
    html!(<label class="button">{label}<input class="unseen" type="file" {onchange} /></label>)
}

/// As a click on the page's one [`file_button`] does.
pub fn choose_file() {
    if let Ok(Some(input)) = gloo::utils::document().query_selector("input[type=file]") {
        input.unchecked_into::<HtmlInputElement>().click();
    }
}

pub fn typed(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// Hands a callback a setter of state.
pub fn setting<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let setter = state.setter();
    Callback::from(move |value| setter.set(value))
}

#[derive(Properties, PartialEq)]
pub struct ChoiceProps {
    pub label: AttrValue,
    pub choices: Vec<String>,
    pub chosen: usize,
    pub choose: Callback<usize>,
    #[prop_or_default]
    pub hide_label: bool,
}

#[component]
pub fn Choice(ChoiceProps { label, choices, chosen, choose, hide_label }: &ChoiceProps) -> Html {
    let node = use_node_ref();
    // Once the user has chosen, a browser ignores the `selected` attribute.
    use_effect({
        let node = node.clone();
        let chosen = *chosen as i32;
        move || node.cast::<HtmlSelectElement>().iter().for_each(|select| select.set_selected_index(chosen))
    });
    let onchange =
        choose.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize);
    html! {
        <label class="field">
            <span class={classes!(hide_label.then_some("unseen"))}>{label}</span>
            <select ref={node} aria-label={label} {onchange}>
                {for choices.iter().map(|choice| html!(<option>{choice}</option>))}
            </select>
        </label>
    }
}

#[derive(Properties, PartialEq)]
pub struct CopyProps {
    pub label: AttrValue,
    pub text: Callback<(), String>,
}

#[component]
pub fn CopyButton(CopyProps { label, text }: &CopyProps) -> Html {
    let copied = use_state(|| false);
    // What the browser would not copy, for the user to copy by hand.
    let refused = use_state(|| None::<String>);
    let node = use_node_ref();
    use_effect_with((node.clone(), refused.is_some()), |(node, _)| {
        if let Some(field) = node.cast::<HtmlTextAreaElement>() {
            _ = field.focus();
            field.select();
        }
    });
    let text = text.clone();
    let (set, refuse) = (setting(&copied), setting(&refused));
    let onclick = move |_| {
        let text = text.emit(());
        let (set, refuse) = (set.clone(), refuse.clone());
        yew::platform::spawn_local(async move {
            if browser::copy(&text).await {
                set.emit(true);
                Timeout::new(CONFIRMATION_MS, move || set.emit(false)).forget();
            } else {
                refuse.emit(Some(text));
            }
        });
    };
    html! {
        <>
            <button {onclick} aria-live="polite">{if *copied { "Copied" } else { label }}</button>
            if let Some(value) = (*refused).clone() {
                <label class="field">
                    <span>{"Press Ctrl-C or ⌘C to copy this:"}</span>
                    <textarea ref={node} readonly=true rows="1" wrap="off" {value} onblur={setting(&refused).reform(|_| None)} />
                </label>
            }
        </>
    }
}
