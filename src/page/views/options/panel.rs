//! The panel with the command's other options.

use std::time::Duration;

use yew::prelude::*;

use super::downloads::Downloads;
use super::switches::changing;
use crate::check::options::Options;
use crate::compose::{Assumptions, Technique};
use crate::engine::Engine;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::views::widgets::controls::{Choice, checkbox, setting, typed};
use crate::rewrite::Rewriting;
use crate::session::plan::Plan;
use crate::session::wording::phrases::FINITE_IS_NOT_LTLF;

#[derive(Properties, PartialEq)]
pub struct PanelProps {
    pub options: Options,
    pub plan: Option<Same<Plan>>,
    pub send: Callback<Action>,
}

#[component]
pub fn OptionsPanel(PanelProps { options, plan, send }: &PanelProps) -> Html {
    let is_open = use_state(|| false);
    let select = |label: &'static str, choices: &[&str], chosen: usize, change| {
        let choices = choices.iter().copied().map(String::from).collect::<Vec<_>>();
        let choose = changing(send, change);
        html!(<Choice {label} {choices} {chosen} {choose} />)
    };
    let number = |label: &'static str, value: Option<u64>, placeholder: &'static str, change| {
        // Anything but a positive number means none.
        let read =
            |event| typed(&event).parse::<f64>().ok().filter(|&value| value > 0.0).map(|value| value.ceil() as u32);
        let value = value.map(|value| value.to_string());
        let onchange = changing(send, change).reform(read);
        html! {
            <label class="field">
                <span>{label}</span>
                <input type="number" min="1" value={value.unwrap_or_default()} {placeholder} {onchange} />
            </label>
        }
    };
    let usual_bound = if options.engine == Engine::Bounded { "30" } else { "none" };
    let fields = [
        number("Time limit (s)", options.timeout.map(|limit| limit.as_secs()), "none", |options, seconds| {
            options.timeout = seconds.map(|seconds: u32| Duration::from_secs(seconds.into()));
        }),
        select(
            "Search",
            &["Proofs and counterexamples", "Counterexamples only (BMC)"],
            options.engine as usize,
            |options, at| {
                options.engine = Engine::ALL[at];
            },
        ),
        number("Bound (steps)", options.bound.map(|steps| steps as u64), usual_bound, |options, steps| {
            options.bound = steps.map(|steps| steps as usize);
        }),
        select(
            "Rewriting",
            &["Optimized", "Base", "Event-based (reconstruction)"],
            options.rewriting as usize,
            |options, at| {
                options.rewriting = Rewriting::ALL[at];
            },
        ),
        select("Assumptions", &["Weak", "Strong"], options.assumptions as usize, |options, at| {
            options.assumptions = Assumptions::ALL[at];
        }),
        select("Technique", &["Tail", "Weak-to-safety"], options.technique as usize, |options, at| {
            options.technique = Technique::ALL[at];
        }),
    ];
    let switches = [
        checkbox("Check the top level on finite traces too", options.finite, changing(send, |to, on| to.finite = on)),
        html!(<p class="quiet">{FINITE_IS_NOT_LTLF}</p>),
        checkbox("Flat: use implementations, not guarantees", options.flat, changing(send, |to, on| to.flat = on)),
    ];
    // These change what a verdict means, so they show while the panel is closed.
    let unusual = [
        (options.finite, "finite"),
        (options.flat, "flat"),
        (options.assumptions == Assumptions::Strong, "strong"),
        (options.engine == Engine::Bounded, "BMC"),
    ];
    let open = *is_open;
    html! {
        <>
            <button aria-expanded={open.to_string()} onclick={setting(&is_open).reform(move |_| !open)}>
                {"Options"}
                {for unusual.into_iter().filter(|tag| tag.0).map(|(_, word)| html!(<b class="tag">{word}</b>))}
            </button>
            if open {
                <div class="options" role="group" aria-label="Options">
                    <div>{for fields[..3].iter().cloned()}</div>
                    <div>{for fields[3..].iter().cloned().chain(switches)}</div>
                    if let Some(plan) = plan.clone().filter(|plan| !plan.entries.is_empty()) { <Downloads {plan} /> }
                </div>
            }
        </>
    }
}
