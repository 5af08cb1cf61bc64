//! The gallery with the user's drafts, and the note that stands over an open example.

use yew::prelude::*;

use super::widgets::controls::typed;
use super::widgets::dialog::close_dialog;
use super::widgets::icons::{BACK, CROSS, FORWARD, icon_button};
use super::widgets::prose::prose;
use crate::page::action::Action;
use crate::page::store::drafts::{self, Stored};
use crate::page::store::scene::View;
use crate::present::drawing::shorten;
use crate::present::gallery::{CATEGORIES, Example, SIZES, Selection, TOUR};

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
        let mut lines = draft.scene.text.lines().map(|line| line.trim_start_matches(['/', '-', ' ']));
        let title =
            shorten(lines.find(|line| !line.is_empty() && !line.starts_with("@requires")).unwrap_or("Empty"), 60);
        let saved = js_sys::Date::new(&draft.saved.into()).to_locale_string("default", &js_sys::Object::new());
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
                {tile(&title, html!({ format!("Draft of {saved}") }), send, move || Action::OpenDraft(draft.clone()))}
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
                <p class="quiet">{DRAFTS_MAY_GO}</p>
                <ul class="tiles drafts">{for drafts.into_iter().map(draft)}</ul>
            }
            {for CATEGORIES.into_iter().enumerate().map(category)}
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct NoteProps {
    pub selection: Selection,
    pub is_edited: bool,
    /// On a first visit the example stands by itself, and not as a stop of the tour.
    pub is_welcome: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn ExampleNote(&NoteProps { selection, is_edited, is_welcome, ref send }: &NoteProps) -> Html {
    let Selection { example, size } = selection;
    let go = |stop: usize| send.reform(move |_| Action::OpenExample(TOUR[stop % TOUR.len()].at(None)));
    let resize =
        send.reform(move |event| Action::OpenExample(example.at(typed(&event).parse().ok().or(example.usual_size()))));
    html! {
        <div class="note">
            <div class="note-head">
                <h2>{example.title}if is_edited { <span class="tag">{"edited"}</span> }</h2>
                if let Some(stop) = TOUR.iter().position(|stop| stop == example).filter(|_| !is_welcome) {
                    <button class="link" onclick={go(0)} title="Start the tour">
                        {format!("Tour {} of {}", stop + 1, TOUR.len())}
                    </button>
                    {icon_button("Previous stop of the tour", BACK, go(stop + TOUR.len() - 1))}
                    {icon_button("Next stop of the tour", FORWARD, go(stop + 1))}
                }
                if let Some(size) = size.or(example.usual_size()) {
                    <label class="field">
                        <span>{"Size"}</span>
                        <input type="number" min={SIZES.start().to_string()} max={SIZES.end().to_string()}
                            value={size.to_string()} onchange={resize} />
                    </label>
                }
            </div>
            <p>{prose(example.notice)}{" "}{prose(example.try_this)}</p>
        </div>
    }
}
