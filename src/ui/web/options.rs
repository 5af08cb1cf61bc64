//! The mode switch, and the panel with the command's other options and its exports.

use std::time::Duration;

use yew::prelude::*;

use super::app::Action;
use super::runner::{News, Runner};
use super::widgets::{Choice, checkbox, sentence, setting, typed};
use super::{Same, browser};
use crate::check::options::Options;
use crate::compose::{Assumptions, Technique};
use crate::engine::Engine;
use crate::rewrite::{Mode, Rewriting};
use crate::ui::ledger::{Job, Plan};
use crate::ui::protocol::{Answer, Question};

/// Plain words, and the paper's name.
pub const MODES: [(Mode, &str, &str); 3] = [
    (Mode::MayStop, "Components may stop", "TrR"),
    (Mode::Fair, "None stops", "TrR+F"),
    (Mode::FairRewriting, "None stops, fair rewriting", "TrRuFA"),
];

const READINGS: [(Assumptions, &str, &str); 2] = [
    (Assumptions::Weak, "An assumption counts until it is broken", "weak"),
    (Assumptions::Strong, "Only if it is borne out", "strong"),
];

fn radio(group: &'static str, words: &'static str, name: &str, checked: bool, onchange: Callback<Event>) -> Html {
    html! {
        <label>
            <input type="radio" name={group} {checked} {onchange} />{words}{" "}<small>{format!("({name})")}</small>
        </label>
    }
}

/// A callback that changes one option.
fn changing<T: 'static>(options: &Options, send: &Callback<Action>, change: fn(&mut Options, T)) -> Callback<T> {
    let options = options.clone();
    send.reform(move |value| {
        let mut options = options.clone();
        change(&mut options, value);
        Action::SetOptions(options)
    })
}

#[derive(Properties, PartialEq)]
pub struct SwitchProps {
    pub options: Options,
    pub send: Callback<Action>,
}

#[component]
pub fn ModeSwitch(SwitchProps { options, send }: &SwitchProps) -> Html {
    let choose = changing(options, send, |options, mode| options.mode = mode);
    let choice = |(mode, words, name)| radio("mode", words, name, options.mode == mode, choose.reform(move |_| mode));
    html!(<div class="modes" role="radiogroup" aria-label="Mode">{for MODES.map(choice)}</div>)
}

/// For a language whose components run in step unless they are told otherwise.
#[component]
pub fn AsynchronySwitch(SwitchProps { options, send }: &SwitchProps) -> Html {
    let is_on = options.asynchronous;
    let onchange = changing(options, send, |options, on| options.asynchronous = on).reform(move |_| !is_on);
    let effect = if is_on { "Components run at their own pace." } else { "Every component runs at every step." };
    html! {
        <div class="switch">
            <label><input type="checkbox" role="switch" checked={is_on} {onchange} />{"Asynchronous"}</label>
            <span class="quiet">{effect}</span>
        </div>
    }
}

/// For a model in which it can make a difference.
#[component]
pub fn AssumptionSwitch(SwitchProps { options, send }: &SwitchProps) -> Html {
    let choose = changing(options, send, |options, assumptions| options.assumptions = assumptions);
    let choice = |(assumptions, words, name)| {
        radio("assumptions", words, name, options.assumptions == assumptions, choose.reform(move |_| assumptions))
    };
    html!(<div class="modes" role="radiogroup" aria-label="Assumptions">{for READINGS.map(choice)}</div>)
}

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
        let (choices, choose) =
            (choices.iter().copied().map(String::from).collect::<Vec<_>>(), changing(options, send, change));
        html!(<Choice {label} {choices} {chosen} {choose} />)
    };
    let number = |label: &'static str, value: Option<u64>, placeholder: &'static str, change| {
        // Anything but a positive number means none.
        let read =
            |event| typed(&event).parse::<f64>().ok().filter(|&value| value > 0.0).map(|value| value.ceil() as u32);
        let (value, onchange) = (value.map(|value| value.to_string()), changing(options, send, change).reform(read));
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
        checkbox(
            "Check the top level on finite traces too",
            options.finite,
            changing(options, send, |to, on| to.finite = on),
        ),
        checkbox(
            "Flat: use implementations, not guarantees",
            options.flat,
            changing(options, send, |to, on| to.flat = on),
        ),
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

#[derive(Properties, PartialEq)]
struct DownloadsProps {
    plan: Same<Plan>,
}

/// With a worker of its own, so that an export interrupts no search.
#[component]
fn Downloads(DownloadsProps { plan }: &DownloadsProps) -> Html {
    let (chosen, message) = (use_state(|| 0), use_state(String::new));
    let say = setting(&message);
    let runner = use_memo((), |()| {
        let say = say.clone();
        let deliver = move |(job, news): (Job, News)| {
            let name = match job.question {
                Question::Smv => job.name + ".smv",
                Question::Aiger => job.name + ".aig",
                _ => return,
            };
            match news {
                News::Answer(Answer::File(bytes)) => {
                    browser::download(&name, "application/octet-stream", &bytes);
                    say.emit(String::new());
                }
                News::Answer(Answer::Failed(cause)) => say.emit(sentence(&cause)),
                _ => {}
            }
        };
        Runner::new(0, deliver.into())
    });
    let index = (*chosen).min(plan.entries.len() - 1);
    let export = |question: Question| {
        let (entry, runner, say) = (&plan.entries[index], runner.clone(), say.clone());
        let job = entry.check.asking(question);
        move |_| {
            say.emit("Writing…".into());
            runner.work_on(Some(&job));
        }
    };
    let choices: Vec<_> = plan.entries.iter().map(|entry| entry.check.name.clone()).collect();
    html! {
        <div class="toolbar">
            <Choice label="For another tool" {choices} chosen={index} choose={setting(&chosen)} />
            <button onclick={export(Question::Smv)}>{"Download SMV"}</button>
            <button onclick={export(Question::Aiger)}>{"Download AIGER"}</button>
            <span class="quiet" role="status">{&*message}</span>
        </div>
    }
}
