//! The minimal cuts of a refuted guarantee, and the schedule that rules them out.

use yew::prelude::*;

use super::context::{CardContext, conflict};
use crate::check::report::{Cut, Cuts, Vacuity};
use crate::page::action::Action;
use crate::present::editor::insert::with_declarations;
use crate::session::wording::phrases::VACUOUS_REMEDY;
use crate::syntax::Language;

/// No cut can be shown while the user's own trace is.
pub fn cut_list(
    context: &CardContext,
    found: &Cuts,
    shown: Option<&Cut>,
    is_edited: bool,
    show: Callback<Option<Vec<String>>>,
) -> Html {
    let CardContext { plan, send, read_only, .. } = context;
    if found.cuts.iter().any(|cut| cut.components.is_empty()) {
        return html!(<p class="callout">{"Nobody's: it fails even when every component runs for ever."}</p>);
    }
    if let Some(Vacuity::Conflict { premises, smallest }) = &found.vacuity {
        return conflict("Nobody's, but only because no infinite trace meets the premises.", premises, *smallest);
    }
    if found.cuts.is_empty() && found.incomplete.is_none() {
        return html!(<p class="callout">{"Nobody's: it fails only on traces that end."}</p>);
    }
    let button = |cut: &Cut| {
        let components = cut.components.clone();
        let name = found.name.clone();
        let show = show.clone();
        let onclick = send.reform(move |_| {
            show.emit(Some(components.clone()));
            Action::Focus(name.clone())
        });
        let pressed = (shown == Some(cut)).to_string();
        let disabled = is_edited;
        let set = format!("{{{}}}", cut.components.join(", "));
        html!(<button aria-pressed={pressed} {disabled} {onclick}>{set}</button>)
    };
    let remedy = found.remedy.join("\n");
    let text = plan.text.clone();
    let lines = remedy.clone();
    let hint = if is_edited { "Discard your edits to see how." } else { "Choose one to see how." };
    let onclick = send.reform(move |_| Action::Rewrite(with_declarations(&text, &lines)));
    html! {
        if !found.cuts.is_empty() {
            <div class="callout" role="group" aria-label="Minimal cuts">
                <p>{"These are the smallest sets of components whose stopping breaks it. "}{hint}</p>
                <div class="toolbar">{for found.cuts.iter().map(button)}</div>
                if found.incomplete.is_none() {
                    <p>{"This schedule rules them all out:"}</p>
                } else {
                    <p>{"There may be more. This schedule rules these out:"}</p>
                }
                <pre>{remedy}</pre>
                if found.is_remedy_vacuous { <p><b>{VACUOUS_REMEDY}</b></p> }
                if plan.model.language == Language::Smv {
                    <p class="quiet">{"Add it to the module "}<code>{"main"}</code>{"."}</p>
                } else if plan.model.language == Language::Ocra {
                    <p class="quiet">{"OCRA has no words for that. Convert the file, and add it there."}</p>
                } else if !read_only {
                    <button {onclick}>{"Add it to the model"}</button>
                }
            </div>
        }
    }
}
