//! The panel with the command's other options.

use std::time::Duration;

use yew::prelude::*;

use super::downloads::Downloads;
use super::switches::changing;
use crate::check::options::Options;
use crate::compose::{Assumptions, Technique};
use crate::engine::Engine;
use crate::model::Model;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::views::widgets::controls::{Choice, checkbox, setting, typed};
use crate::page::views::widgets::guide::guide_link;
use crate::present::options::PanelOption;
use crate::rewrite::{Mode, Rewriting};
use crate::session::plan::Plan;

#[derive(Properties, PartialEq)]
pub struct PanelProps {
    pub options: Options,
    /// The last that had no errors.
    pub model: Option<Same<Model>>,
    /// `None` while the text is ahead of it.
    pub plan: Option<Same<Plan>>,
    pub dark: Option<bool>,
    pub send: Callback<Action>,
}

#[component]
pub fn OptionsPanel(PanelProps { options, model, plan, dark, send }: &PanelProps) -> Html {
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
    let control = |option| match option {
        PanelOption::TimeLimit => {
            number("Time limit (s)", options.timeout.map(|limit| limit.as_secs()), "none", |options, seconds| {
                options.timeout = seconds.map(|seconds: u32| Duration::from_secs(seconds.into()));
            })
        }
        PanelOption::Search => {
            let choices = &["Proofs and counterexamples", "Counterexamples only (BMC)"];
            select("Search", choices, options.engine as usize, |to, at| to.engine = Engine::ALL[at])
        }
        PanelOption::Bound => {
            number("Bound (steps)", options.bound.map(|steps| steps as u64), usual_bound, |options, steps| {
                options.bound = steps.map(|steps| steps as usize);
            })
        }
        PanelOption::Flat => {
            checkbox("Flat: use implementations, not guarantees", options.flat, changing(send, |to, on| to.flat = on))
        }
        PanelOption::Finite => checkbox(
            "Check the top level on finite traces too",
            options.finite,
            changing(send, |to, on| to.finite = on),
        ),
        PanelOption::Assumptions => {
            select("Assumptions", &["Weak", "Strong"], options.assumptions as usize, |to, at| {
                to.assumptions = Assumptions::ALL[at];
            })
        }
        PanelOption::Rewriting => {
            let choices = &["Optimized", "Base", "Event-based (reconstruction)"];
            select("Rewriting", choices, options.rewriting as usize, |to, at| to.rewriting = Rewriting::ALL[at])
        }
        PanelOption::FairRewriting => {
            let choose = changing(send, |to, on| to.mode = if on { Mode::FairRewriting } else { Mode::Fair });
            checkbox("Fair rewriting (TrRuFA)", options.mode == Mode::FairRewriting, choose)
        }
        PanelOption::Technique => {
            select("Technique", &["Tail", "Weak-to-safety"], options.technique as usize, |to, at| {
                to.technique = Technique::ALL[at];
            })
        }
    };
    let explained = |option: PanelOption| {
        let (help, section) = option.help();
        let link = guide_link(&format!("reference/options.html#{section}"), "More", *dark);
        html!(<div key={section}>{control(option)}<p class="quiet">{help}{" "}{link}</p></div>)
    };
    let offered = PanelOption::offered(model.as_deref(), options);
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
                    <>{for offered.into_iter().map(explained)}</>
                    if let Some(plan) = plan.clone().filter(|plan| !plan.entries.is_empty()) { <Downloads {plan} /> }
                </div>
            }
        </>
    }
}
