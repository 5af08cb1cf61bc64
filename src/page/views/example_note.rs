//! The note that stands over an open example, with the way through the tour.

use yew::prelude::*;

use super::widgets::controls::typed;
use super::widgets::icons::{BACK, FORWARD, icon};
use super::widgets::prose::prose;
use crate::page::action::{Action, DialogKind};
use crate::page::state::State;
use crate::present::gallery::{SIZES, TOUR, size_in};

pub fn example_note(state: &State) -> Html {
    let (caption, send) = (state.opened.caption, &state.send);
    let stop = state.tour_stop();
    if caption.is_none() && stop.is_none() {
        return Html::default();
    }
    let example = caption.map(|(selection, _)| selection.example);
    let size = example.and_then(|example| example.usual_size()).and_then(|_| size_in(&state.scene.text));
    html! {
        <div class="note">
            <div class="note-head">
                if let Some((selection, is_edited)) = caption {
                    <h2>{selection.example.title}if is_edited { <span class="tag">{"edited"}</span> }</h2>
                }
                if let Some(stop) = stop { {tour(stop, send)} }
                if let Some(size) = size.filter(|_| !state.framing.read_only) { <SizeField {size} {send} /> }
            </div>
            if let Some(example) = example { <p>{prose(example.notice)}{" "}{prose(example.try_this)}</p> }
            if stop == Some(TOUR.len() - 1) && !state.framing.embedded {
                <p>
                    {"This is the last stop of the tour. "}
                    <button class="link" onclick={send.reform(|_| Action::Show(Some(DialogKind::Examples)))}>
                        {"See the other examples"}
                    </button>
                </p>
            }
        </div>
    }
}

fn tour(stop: usize, send: &Callback<Action>) -> Html {
    let go = |stop: usize| TOUR.get(stop).map(|example| send.reform(move |_| Action::OpenExample(example.at(None))));
    let arrow = |label: &'static str, symbol, onclick: Option<Callback<MouseEvent>>| {
        let disabled = onclick.is_none();
        html!(<button class="square" aria-label={label} title={label} {disabled} {onclick}>{icon(symbol)}</button>)
    };
    html! {
        <>
            <button class="link" onclick={go(0)} title="Start the tour">{format!("Tour {} of {}", stop + 1, TOUR.len())}</button>
            {arrow("Previous stop of the tour", BACK, stop.checked_sub(1).and_then(go))}
            {arrow("Next stop of the tour", FORWARD, go(stop + 1))}
        </>
    }
}

#[derive(Properties, PartialEq)]
struct SizeProps {
    size: usize,
    send: Callback<Action>,
}

/// A component of its own, so that a number half typed outlasts the page being drawn again.
#[component]
fn SizeField(&SizeProps { size, ref send }: &SizeProps) -> Html {
    let onchange = send.reform(move |event| Action::Resize(typed(&event).parse().unwrap_or(size)));
    let [min, max] = [SIZES.start(), SIZES.end()].map(usize::to_string);
    html! {
        <label class="field">
            <span>{"Size"}</span>
            <input type="number" {min} {max} value={size.to_string()} {onchange} />
        </label>
    }
}
