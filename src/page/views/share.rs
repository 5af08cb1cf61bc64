//! Links and embeds for the scene on the page.

use yew::prelude::*;

use super::widgets::controls::{Choice, CopyButton, checkbox, setting};
use crate::page::action::Action;
use crate::page::browser;
use crate::page::store::embed::snippets;
use crate::page::store::link::{self, Framing};
use crate::page::store::scene::Scene;

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub scene: Scene,
    pub is_formula: bool,
    pub send: Callback<Action>,
}

pub fn address(packed: &str) -> String {
    format!("{}index.html#{packed}", browser::folder())
}

#[derive(Properties, PartialEq)]
pub struct FullPageProps {
    pub scene: Scene,
    pub is_exercise: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn FullPageLink(FullPageProps { scene, is_exercise, send }: &FullPageProps) -> Html {
    match &*use_memo(scene.clone(), link::write) {
        Ok(packed) => {
            // Without it the page would offer the solutions.
            let href = address(packed) + if *is_exercise { "&readonly" } else { "" };
            html!(<a class="button" {href} target="_blank" rel="noopener">{"Open in a new tab"}</a>)
        }
        Err(fault) => html!(<button title={*fault} onclick={send.reform(|_| Action::Save)}>{"Save"}</button>),
    }
}

pub fn copyable(title: &'static str, purpose: &str, text: String, rows: u8) -> Html {
    let copied = text.clone();
    html! {
        <div class="copyable">
            <div class="toolbar">
                <h3>{title}</h3>
                <span class="quiet">{purpose}</span>
                <CopyButton label="Copy" text={Callback::from(move |()| copied.clone())} />
            </div>
            <textarea readonly=true wrap="off" aria-label={title} rows={rows.to_string()} value={text} />
        </div>
    }
}

#[component]
pub fn Share(ShareProps { scene, is_formula, send }: &ShareProps) -> Html {
    let theme = use_state(|| 0);
    let read_only = use_state(|| false);
    let expanded = use_state(|| false);
    let packed = match (*use_memo(scene.clone(), link::write)).clone() {
        Ok(packed) => packed,
        Err(fault) => {
            let onclick = send.reform(|_| Action::Save);
            return html! {
                <div class="callout doubtful copyable" role="alert">
                    <p>{fault}</p>
                    <button class="primary" {onclick}>{"Save the file"}</button>
                </div>
            };
        }
    };
    let dark = [None, Some(false), Some(true)][*theme];
    let framing = Framing { embedded: true, read_only: *read_only, expanded: *expanded, dark };
    let snippets = snippets(&browser::folder(), scene, &packed, framing, *is_formula);
    let themes = ["The visitor's", "Light", "Dark"].map(String::from).to_vec();
    html! {
        <>
            {copyable("Link", "Holds the text, options, view and any edited trace.", address(&packed), 1)}
            <hr />
            <div class="toolbar">
                <b>{"Embed in a course page"}</b>
                <Choice label="Theme" choices={themes} chosen={*theme} choose={setting(&theme)} />
                {checkbox("Read-only", *read_only, setting(&read_only))}
                {checkbox("Expanded", *expanded, setting(&expanded))}
                <a href="course.html" target="_blank">{"See a sample"}</a>
            </div>
            {copyable("Script", "Holds what the link does, and sizes itself. For HTML or Markdown.", snippets.script, 2)}
            {copyable("Markdown", "Holds the text in a code block, where you can edit it.", snippets.markdown, 6)}
            {copyable("Iframe", "For rich-text editors and other systems that strip scripts.", snippets.iframe, 1)}
        </>
    }
}
