//! The variables of a formula on its own. A click changes the declaration in the text.

use yew::prelude::*;

use crate::collections::CompactSort;
use crate::logic::{BlockId, VarId};
use crate::page::action::Action;
use crate::page::same::Same;
use crate::present::editor::redeclare::redeclare;
use crate::session::plan::Plan;

/// More buttons would push the answer off the screen.
const MOST_SHOWN: usize = 60;

#[derive(Properties, PartialEq)]
pub struct VariablesProps {
    pub plan: Same<Plan>,
    pub read_only: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn Variables(VariablesProps { plan, read_only, send }: &VariablesProps) -> Html {
    let top = plan.model.block(BlockId::TOP);
    let mut variables: Vec<_> = top.inputs.iter().chain(&top.outputs).collect();
    variables.compact_sort_by_key(|&&variable| &plan.model.store[variable].name);
    let button = |variable: &VarId| {
        let name = plan.model.store[*variable].name.clone();
        let is_input = top.inputs.contains(variable);
        let text = plan.text.clone();
        let (class, role) = if is_input { ("in", "input") } else { ("out", "output") };
        let edited = name.clone();
        let onclick = send.reform(move |_| Action::Rewrite(redeclare(&text, &edited, !is_input)));
        html!(<button {class} {onclick} disabled={*read_only}><i>{name}</i>{" "}{role}</button>)
    };
    html! {
        if !variables.is_empty() {
            <div class="toolbar variables" role="group" aria-label="Inputs and outputs">
                {for variables.into_iter().take(MOST_SHOWN).map(button)}
                if !read_only { <span class="quiet">{"Click to switch between input and output."}</span> }
            </div>
        }
    }
}
