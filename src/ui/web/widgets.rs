//! Small controls that several views use.

use gloo::timers::callback::Timeout;
use web_sys::{HtmlDialogElement, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;
use yew::virtual_dom::{VTag, VText};

use super::browser;
use crate::ui::drawing::Shape;

/// Text in which backticks mark code.
pub fn prose(text: &str) -> Html {
    let part = |(index, part): (usize, &str)| if index % 2 == 1 { html!(<code>{part}</code>) } else { html!({ part }) };
    text.split('`').enumerate().map(part).collect()
}

pub fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first: String = characters.next().iter().flat_map(|first| first.to_uppercase()).collect();
    format!("{first}{}.", characters.as_str().trim_end_matches('.'))
}

pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", (seconds * 1000.0).max(1.0)) } else { format!("{seconds:.1} s") }
}

pub fn picture(width: f64, height: f64, shapes: &[Shape]) -> Html {
    let element = |shape: &Shape| {
        let (tag, attributes, text) = shape.element(true);
        let mut element = VTag::new(tag);
        attributes.into_iter().for_each(|(name, value)| element.add_attribute(name, value));
        if !text.is_empty() {
            element.add_child(VText::new(text.to_string()).into());
        }
        Html::from(element)
    };
    html! {
        <svg width={width.to_string()} height={height.to_string()} viewBox={format!("0 0 {width} {height}")}
            aria-hidden="true">
            {for shapes.iter().map(element)}
        </svg>
    }
}

/// A line drawing on a grid of 16.
pub fn icon(path: &'static str) -> Html {
    html!(<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg>)
}

pub const BACK: &str = "M10 3L5 8l5 5";
pub const FORWARD: &str = "M6 3l5 5l-5 5";
pub const CROSS: &str = "M4 4l8 8M12 4l-8 8";

pub fn icon_button(label: &str, path: &'static str, onclick: Callback<MouseEvent>) -> Html {
    let label = AttrValue::from(label.to_string());
    html!(<button class="square" aria-label={&label} title={&label} {onclick}>{icon(path)}</button>)
}

pub fn toggle(label: &str, is_on: bool, set: Callback<bool>) -> Html {
    html!(<button aria-pressed={is_on.to_string()} onclick={set.reform(move |_| !is_on)}>{label}</button>)
}

pub fn checkbox(label: &str, checked: bool, set: Callback<bool>) -> Html {
    let onchange = set.reform(move |_| !checked);
    html!(<label class="check"><input type="checkbox" {checked} {onchange} />{label}</label>)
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
        let (node, chosen) = (node.clone(), *chosen as i32);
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
    let (text, set) = (text.clone(), setting(&copied));
    let onclick = move |_| {
        let (text, set) = (text.emit(()), set.clone());
        yew::platform::spawn_local(async move {
            if browser::copy(&text).await {
                set.emit(true);
                Timeout::new(1500, move || set.emit(false)).forget();
            } else {
                _ = gloo::utils::window().prompt_with_message_and_default("Copy this:", &text);
            }
        });
    };
    html!(<button {onclick} aria-live="polite">{if *copied { "Copied" } else { label }}</button>)
}

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: AttrValue,
    pub closed: Callback<()>,
    pub children: Html,
}

/// Closed by the browser, which then returns the focus to where it was.
pub fn close_dialog() {
    use wasm_bindgen::JsCast;
    if let Ok(Some(dialog)) = gloo::utils::document().query_selector("dialog[open]") {
        dialog.unchecked_into::<HtmlDialogElement>().close();
    }
}

#[component]
pub fn Dialog(DialogProps { title, closed, children }: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| _ = node.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal()));
    let on_backdrop = {
        let node = node.clone();
        move |event: MouseEvent| {
            if event.target_dyn_into::<web_sys::Node>() == node.get() {
                close_dialog();
            }
        }
    };
    html! {
        <dialog ref={node} aria-label={title} onclose={closed.reform(|_| ())} onclick={on_backdrop}>
            <div class="dialog-head">
                <h2>{title}</h2>
                {icon_button("Close", CROSS, Callback::from(|_| close_dialog()))}
            </div>
            <div class="dialog-body">{children}</div>
        </dialog>
    }
}
