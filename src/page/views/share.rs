//! Links and embeds for the scene on the page.

use yew::prelude::*;

use super::widgets::controls::{Choice, CopyButton, checkbox, setting};
use crate::page::action::Action;
use crate::page::browser;
use crate::page::store::dated_answers::CarriedAnswers;
use crate::page::store::embed::snippets;
use crate::page::store::link::{self, Framing};
use crate::page::store::scene::Scene;

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub scene: Scene,
    pub is_formula: bool,
    /// Whether it is a student who shares an exercise.
    pub is_students: bool,
    pub send: Callback<Action>,
}

/// `packed` is what [`link::write`] gives for the scene.
pub fn address(scene: &Scene, packed: &str) -> String {
    format!("{}index.html#{packed}{}", browser::folder(), if scene.is_for_students { "&readonly" } else { "" })
}

#[derive(Properties, PartialEq)]
pub struct FullPageProps {
    pub scene: Scene,
    pub carried: Option<CarriedAnswers>,
    pub send: Callback<Action>,
}

#[component]
pub fn FullPageLink(FullPageProps { scene, carried, send }: &FullPageProps) -> Html {
    match &*use_memo(scene.clone(), link::write) {
        Ok(packed) => {
            let href = carried.iter().fold(address(scene, packed), link::carrying);
            // The new tab sends its answers back to its opener.
            let rel = if carried.is_some() { "opener" } else { "noopener" };
            html!(<a class="button" {href} target="_blank" {rel}>{"Open in a new tab"}</a>)
        }
        Err(_) if scene.is_for_students => Html::default(),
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
pub fn Share(ShareProps { scene, is_formula, is_students, send }: &ShareProps) -> Html {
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
                    if !is_students { <button class="primary" {onclick}>{"Save the file"}</button> }
                </div>
            };
        }
    };
    let is_exercise = scene.is_for_students;
    let purpose = match is_exercise {
        true => "For students: it opens the tasks, without solutions or answers.",
        false => "Holds the text, options, view and any edited trace.",
    };
    let link = copyable("Link", purpose, address(scene, &packed), 1);
    if *is_students {
        return link;
    }
    let authors = Scene { is_for_students: false, ..scene.clone() };
    let for_instructors =
        is_exercise.then(|| link::write(&authors).ok()).flatten().map(|packed| address(&authors, &packed));
    let (script_title, script_purpose) = match is_exercise {
        true => ("Script or Markdown", "Sizes itself."),
        false => ("Script", "Holds what the link does, and sizes itself. For HTML or Markdown."),
    };
    let dark = [None, Some(false), Some(true)][*theme];
    let framing = Framing { embedded: true, read_only: *read_only, expanded: *expanded, dark };
    let snippets = snippets(&browser::folder(), scene, &packed, framing, *is_formula);
    let themes = ["The visitor's", "Light", "Dark"].map(String::from).to_vec();
    html! {
        <>
            {link}
            if let Some(address) = for_instructors {
                {copyable("For instructors", "It can also show the source, with the solutions.", address, 1)}
            }
            <hr />
            <div class="toolbar">
                <b>{"Embed in a course page"}</b>
                <Choice label="Theme" choices={themes} chosen={*theme} choose={setting(&theme)} />
                if !is_exercise {
                    {checkbox("Read-only", *read_only, setting(&read_only))}
                    {checkbox("Expanded", *expanded, setting(&expanded))}
                }
                <a href={if is_exercise { "exercises.html" } else { "course.html" }} target="_blank">{"See a sample"}</a>
            </div>
            {copyable(script_title, script_purpose, snippets.script, 2)}
            if let Some(markdown) = snippets.markdown {
                {copyable("Markdown", "Holds the text in a code block, where you can edit it.", markdown, 6)}
            }
            {copyable("Iframe", "For rich-text editors and other systems that strip scripts.", snippets.iframe, 1)}
        </>
    }
}
