//! The choices of one step, in a box for each component.

use yew::prelude::*;

use crate::check::report::Datum;
use crate::page::action::{Action, ExploringAction};
use crate::page::views::widgets::controls::{Choice, typed};
use crate::session::exploring::view::{Field, Move};

/// More options stand in a list.
const MOST_BUTTONS: usize = 4;
/// More fields would freeze the page.
pub const MOST_FIELDS: usize = 400;

fn field(Field { name, label, value, options, freedom, origin, .. }: &Field, send: &Callback<Action>) -> Html {
    let own = name.clone();
    let choose = send.reform(move |datum| Action::Explore(ExploringAction::Move(Move::Choose(own.clone(), datum))));
    let option = |(text, datum): &(String, Datum)| {
        let (pressed, datum) = ((options.len() > 1).then(|| (text == value).to_string()), datum.clone());
        html!(<button aria-pressed={pressed} onclick={choose.reform(move |_| datum.clone())}>{text}</button>)
    };
    let control = match options.len() {
        0 => {
            let onchange = choose.reform(|event| Datum::Text(typed(&event).trim().into()));
            html!(<input type="text" class="number" aria-label={name.clone()} value={value.clone()} {onchange} />)
        }
        1..=MOST_BUTTONS => options.iter().map(option).collect(),
        _ => {
            let (choices, data): (Vec<_>, Vec<_>) = options.iter().cloned().unzip();
            let chosen = choices.iter().position(|text| text == value).unwrap_or(choices.len());
            let choose = choose.reform(move |index: usize| data[index].clone());
            html!(<Choice label={name.clone()} hide_label=true {choices} {chosen} {choose} />)
        }
    };
    let onclick = origin.as_ref().map(|&(_, place)| send.reform(move |_| Action::Point(Some(place))));
    html! {
        <div class="choice" key={name.clone()} role="group" aria-label={name.clone()} data-freedom={freedom.clone()}>
            if onclick.is_some() {
                <button class="link" title="Which line gave this value?" {onclick}>{label}</button>
            } else if !label.is_empty() {
                <span>{label}</span>
            }
            <span class="values">{control}</span>
            <small>{freedom}</small>
        </div>
    }
}

pub fn fields(fields: &[Field], send: &Callback<Action>) -> Html {
    let group = |fields: &[Field]| {
        let name = &fields[0].group;
        html!(<div class="chooser" key={name.clone()}><b>{name}</b><>{for fields.iter().map(|it| field(it, send))}</></div>)
    };
    let shown = &fields[..fields.len().min(MOST_FIELDS)];
    html!(<div class="choosers">{for shown.chunk_by(|a, b| a.group == b.group).map(group)}</div>)
}
