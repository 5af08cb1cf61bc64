//! The warning of a dead end, with the way there.

use yew::prelude::*;

use super::context::CardContext;
use crate::check::report::DeadEnd;
use crate::logic::BlockId;
use crate::model::Goal;
use crate::page::views::widgets::badge::{DOUBTFUL, toned_badge};
use crate::page::views::widgets::controls::setting;
use crate::page::views::widgets::prose::prose;
use crate::session::wording::phrases::sentence;
use crate::session::wording::reservations::dead_end;

#[derive(Properties, PartialEq)]
pub struct DeadEndProps {
    pub context: CardContext,
    pub block: BlockId,
    pub found: DeadEnd,
}

#[component]
pub fn DeadEndCard(DeadEndProps { context, block, found }: &DeadEndProps) -> Html {
    let is_open = use_state(|| false);
    let open = *is_open;
    let warning = dead_end(&context.plan.model, *block, found);
    let watching = CardContext { read_only: true, ..context.clone() };
    html! {
        <article class="card" data-dead-end="">
            <div class="card-head"><h2>{"A dead end"}</h2>{toned_badge(DOUBTFUL, "Warning")}</div>
            <p class="says" role="status">{prose(&sentence(warning.message()))}</p>
            <p class="quiet">{warning.help().map(sentence)}</p>
            <div class="toolbar">
                <button aria-expanded={open.to_string()} onclick={setting(&is_open).reform(move |_| !open)}>
                    {"The way there"}
                </button>
            </div>
            if open { {watching.trace(Goal::Example(*block), Some(&found.trace), None)} }
        </article>
    }
}
