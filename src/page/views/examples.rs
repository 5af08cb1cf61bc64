//! The gallery, with the user's drafts.

use yew::prelude::*;

use super::widgets::dialog::close_dialog;
use super::widgets::icons::{CROSS, icon_button};
use super::widgets::prose::prose;
use crate::page::action::Action;
use crate::page::store::drafts::{self, Stored};
use crate::page::store::scene::View;
use crate::page::store::storage;
use crate::present::editor::likeness::headline;
use crate::present::gallery::{CATEGORIES, Example};

const DRAFTS_MAY_GO: &str = "A browser may clear them, as Safari does after a week without a visit. \
                             A saved file or a link is the lasting copy.";

#[derive(Properties, PartialEq)]
pub struct GalleryProps {
    pub send: Callback<Action>,
}

fn tile(title: &str, description: Html, send: &Callback<Action>, action: impl Fn() -> Action + 'static) -> Html {
    let onclick = send.reform(move |_| {
        close_dialog();
        action()
    });
    html!(<button class="tile" {onclick}><b>{title}</b><span>{description}</span></button>)
}

#[component]
pub fn Gallery(GalleryProps { send }: &GalleryProps) -> Html {
    let redraw = use_force_update();
    let example = |example: &'static Example| {
        let open = move || Action::OpenExample(example.at(None));
        html!(<li>{tile(example.title, prose(example.notice), send, open)}</li>)
    };
    let draft = |draft: Stored| {
        let saved = js_sys::Date::new(&draft.saved.into()).to_locale_string("default", &js_sys::Object::new());
        // The first line of an exercise may be a solution.
        let start =
            if draft.scene.is_for_students { "Answers to an exercise".into() } else { headline(&draft.scene.text) };
        let (title, description) = match draft.file.clone() {
            Some(name) => (name, format!("Draft of {saved}: {start}")),
            None => (start, format!("Draft of {saved}")),
        };
        let doomed = draft.clone();
        let redraw = redraw.clone();
        let delete = Callback::from(move |_| {
            if gloo::utils::window().confirm_with_message("Delete this draft for good?") == Ok(true) {
                drafts::delete(&doomed);
                redraw.force_update();
            }
        });
        html! {
            <li class="draft">
                {tile(&title, html!({ description }), send, move || Action::OpenDraft(draft.clone()))}
                {icon_button("Delete this draft", CROSS, delete)}
            </li>
        }
    };
    let table = html!("Its 21 checks, run now in your browser, beside the paper's verdicts.");
    let table = html!(<li>{tile("Table 1, live", table, send, || Action::SetView(View::Table))}</li>);
    let category = |(index, (title, examples)): (usize, (&str, &'static [Example]))| {
        let tiles = examples.iter().map(example).chain((index == 1).then(|| table.clone()));
        html!(<><h3>{title}</h3><ul class="tiles">{for tiles}</ul></>)
    };
    let drafts = drafts::all();
    html! {
        <>
            if !drafts.is_empty() {
                <h3>{"Your drafts, kept in this browser"}</h3>
                <p class="quiet">
                    {DRAFTS_MAY_GO}{" "}
                    if storage::has_to_ask_the_user() {
                        <button class="link" onclick={|_| storage::ask_to_keep()}>{"Ask the browser to keep them"}</button>
                    }
                </p>
                <ul class="tiles drafts">{for drafts.into_iter().map(draft)}</ul>
            }
            {for CATEGORIES.into_iter().enumerate().map(category)}
        </>
    }
}
