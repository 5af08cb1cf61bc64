//! The warning that a component is not receptive, with the inputs that it refuses.

use yew::prelude::*;

use super::context::cited;
use crate::check::Refusal;
use crate::model::Model;
use crate::page::views::widgets::badge::{DOUBTFUL, toned_badge};
use crate::page::views::widgets::prose::prose;
use crate::session::wording::phrases::sentence;
use crate::session::wording::reservations;

pub fn refusal_card(model: &Model, refusal: &Refusal) -> Html {
    let warning = reservations::refusal(model, refusal);
    let steps = &refusal.trace.steps[..refusal.decisive.len()];
    let row = |name: &String| {
        let cell = |step: usize| {
            let value = steps[step][name].to_string();
            html!(<td>if refusal.decisive[step].contains_key(name) { <b>{value}</b> } else { {"any"} }</td>)
        };
        html!(<tr><th scope="row"><code>{name}</code></th>{for (0..steps.len()).map(cell)}</tr>)
    };
    html! {
        <article class="card" data-not-receptive={model.block(refusal.component).path.clone()}>
            <div class="card-head">
                <h2>{prose(&reservations::refusal_in_short(model, refusal))}</h2>
                {toned_badge(DOUBTFUL, "Warning")}
            </div>
            <p class="says" role="status">{prose(&sentence(warning.message()))}</p>
            <div class="callout doubtful">{cited(&refusal.premises)}</div>
            if refusal.decisive.iter().any(|inputs| !inputs.is_empty()) {
                <div class="scrolls">
                    <table aria-label="Its inputs">
                        <tr><th scope="col">{"Its step"}</th>{for (0..steps.len()).map(|step| html!(<th scope="col">{step}</th>))}</tr>
                        {for steps[0].keys().map(row)}
                    </table>
                </div>
            }
            <p class="quiet">{prose(&warning.help().map(sentence).unwrap_or_default())}</p>
        </article>
    }
}
