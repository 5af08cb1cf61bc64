//! The result for one goal.

use yew::prelude::*;

use super::Same;
use super::app::Action;
use super::argument::Support;
use super::contract::{is_contract, statement};
use super::trace::TraceView;
use super::widgets::{CROSS, icon, prose, seconds, sentence, setting, toggle};
use crate::check::options::Options;
use crate::check::report::{Cited, Cut, Cuts, Outcome, Run, Undecided, Vacuity, Verdict};
use crate::engine::Engine;
use crate::model::{Block, Goal};
use crate::syntax::Language;
use crate::ui::ledger::{Job, Plan};
use crate::ui::protocol::Answer;
use crate::ui::scene::Edited;

const VACUOUS: &str = "Valid only because no trace meets the premises. Anything else would be valid too.";

/// How a badge looks: its class and its icon.
pub type Tone = (&'static str, &'static str);
pub const GOOD: Tone = ("good", "M3 8.5l3.5 3.5L13 4.5");
pub const BAD: Tone = ("bad", CROSS);
pub const DOUBTFUL: Tone = ("doubtful", "M8 3v6M8 12.5v.1");
pub const NEUTRAL: Tone = ("", "M3 8h.1M8 8h.1M13 8h.1");

pub fn verdict_word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Valid => "valid",
        Verdict::Invalid => "invalid",
        Verdict::Unknown => "unknown",
    }
}

pub fn toned_badge((class, path): Tone, words: &str) -> Html {
    html!(<span class={classes!("badge", class)}>{icon(path)}{words}</span>)
}

pub fn badge(verdict: Option<Verdict>) -> Html {
    match verdict {
        Some(Verdict::Valid) => toned_badge(GOOD, "Valid"),
        Some(Verdict::Invalid) => toned_badge(BAD, "Invalid"),
        Some(Verdict::Unknown) => toned_badge(DOUBTFUL, "Unknown"),
        None => toned_badge(NEUTRAL, "Checking"),
    }
}

pub fn certification(certified: bool) -> &'static str {
    if certified { "A separate checker has confirmed the proof." } else { "The proof is not certified." }
}

/// What the cards of one plan have in common.
#[derive(Clone, PartialEq)]
pub struct Setting {
    pub plan: Same<Plan>,
    pub stale: bool,
    pub read_only: bool,
    pub send: Callback<Action>,
}

impl Setting {
    /// Why there is no answer, with the way to go on.
    pub fn unfinished(&self, job: &Job, answer: &Answer) -> Html {
        let (why, label) = match (answer, answer.undecided()) {
            (Answer::Failed(cause), _) => (sentence(cause), "Try again"),
            (_, Some(why @ (Undecided::Internal(_) | Undecided::Memory))) => (sentence(&why.to_string()), "Try again"),
            (_, Some(why)) => (sentence(&why.to_string()), "Keep going"),
            (Answer::Stopped, _) => ("You stopped the search.".into(), "Keep going"),
            _ => ("Time ran out before the premises were fully examined for a contradiction.".into(), "Keep going"),
        };
        let (job, options) = (job.clone(), self.plan.options.clone());
        let (onclick, effect) = match answer.undecided() {
            Some(&Undecided::Bound(steps)) => {
                let further = Options { bound: Some(steps.max(1).saturating_mul(2)), ..options };
                (self.send.reform(move |_| Action::SetOptions(further.clone())), "with twice the bound")
            }
            _ => {
                (self.send.reform(move |_| Action::KeepGoing(vec![job.clone()])), "from the start, with no time limit")
            }
        };
        let never_proves = self.plan.options.engine == Engine::Bounded;
        html! {
            <div class="callout doubtful">
                <p>{why}{never_proves.then_some(" Bounded search alone never proves anything.")}</p>
                <div class="toolbar"><button {onclick}>{label}</button><span class="quiet">{effect}</span></div>
            </div>
        }
    }

    /// What follows the word "trace" in a verdict about this goal.
    pub fn premises(&self, goal: Goal) -> &'static str {
        let model = &self.plan.model;
        let has_none = !model.block(model.block_of(goal)).has_insides() && model.assumptions_of(goal).next().is_none();
        if has_none { "" } else { " that meets the premises" }
    }

    /// The button that unfolds a trace.
    pub fn opener(&self, label: &str, focus: &str, is_open: bool) -> Html {
        let focus = if is_open { String::new() } else { focus.into() };
        let onclick = self.send.reform(move |_| Action::Focus(focus.clone()));
        html!(<button aria-expanded={is_open.to_string()} {onclick}>{label}</button>)
    }

    pub fn trace(&self, goal: Goal, run: Option<&Run>, edited: Option<Same<Edited>>) -> Html {
        html! {
            <TraceView plan={self.plan.clone()} {goal} run={run.cloned()} {edited} read_only={self.read_only}
                send={&self.send} />
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub setting: Setting,
    /// Into the plan's entries.
    pub index: usize,
    pub answer: Option<Same<Answer>>,
    pub flat: Option<Same<Answer>>,
    /// The verdict with all components in step, if they are not.
    pub synchronous: Option<Verdict>,
    /// `Some(None)` while they are being looked for.
    pub cuts: Option<Option<Same<Answer>>>,
    pub support: Support,
    pub is_open: bool,
    pub edited: Option<Same<Edited>>,
}

#[component]
pub fn Card(props @ Props { setting: common, index, answer, support, is_open, edited, .. }: &Props) -> Html {
    let (bracket_all, shown_cut) = (use_state(|| false), use_state(|| None::<Vec<String>>));
    let (model, entry) = (&common.plan.model, &common.plan.entries[*index]);
    let Job { goal, ref name, .. } = entry.check;
    let report = answer.as_ref().and_then(|answer| answer.report());
    let outcome = report.map(|report| &report.outcome);
    let verdict = answer.as_ref().map(|_| report.map_or(Verdict::Unknown, |report| report.verdict()));
    let is_invalid = verdict == Some(Verdict::Invalid);
    let cuts = props.cuts.as_ref().filter(|_| is_invalid);
    let found = cuts.and_then(|cuts| if let Answer::Cuts(found) = &**cuts.as_ref()? { Some(found) } else { None });
    let cut = found.and_then(|found| found.cuts.iter().find(|cut| Some(&cut.components) == shown_cut.as_ref()));
    let (says, run) = match outcome {
        Some(Outcome::Invalid { trace, story }) => {
            let (trace, story) = cut.map_or((trace, story), |cut| (&cut.trace, &cut.story));
            let about = if edited.is_some() { "Invalid. In the checker's own trace," } else { "Invalid:" };
            (Some(format!("{about} {story}.")), Some((trace, "Counterexample")))
        }
        Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => (None, None),
        Some(Outcome::Valid { certified, vacuity }) => {
            let traces = common.premises(goal);
            let proof = certification(*certified);
            let example = if let Vacuity::Example(run) = vacuity { Some((run, "Example run")) } else { None };
            (Some(format!("Valid: it holds on every trace{traces}. {proof}")), example)
        }
        _ => (None, None),
    };
    let conflict = match outcome {
        Some(Outcome::Valid { vacuity: Vacuity::Conflict { premises, smallest }, .. }) => {
            Some(conflict(VACUOUS, premises, *smallest))
        }
        _ => None,
    };
    let is_valid = verdict == Some(Verdict::Valid);
    let mark = match support.reservation().filter(|_| is_valid) {
        _ if conflict.is_some() => toned_badge(DOUBTFUL, "Vacuously valid"),
        Some(reservation) => toned_badge(DOUBTFUL, &reservation),
        None => badge(verdict),
    };
    let ask_cuts = entry.cuts.clone().filter(|_| is_invalid && cuts.is_none()).map(|job| {
        let onclick = common.send.reform(move |_| Action::Request(job.clone()));
        html!(<button {onclick}>{"Whose stopping breaks it?"}</button>)
    });
    let opener = edited.as_ref().map(|_| "Your edited trace").or(run.map(|(_, label)| label));
    html! {
        <article
            class={classes!("card", matches!(goal, Goal::Assumption { under: Some(_), .. }).then_some("dependent"))}
            data-guarantee={name.clone()}
            data-verdict={verdict.filter(|_| !common.stale).map(verdict_word)}
        >
            <div class="card-head">
                <h2>{name}</h2>
                {mark}
                if let Some(report) = report {
                    <span class="quiet" data-seconds={report.seconds.to_string()}>{seconds(report.seconds)}</span>
                }
            </div>
            <div class="statement">{statement(&Same(model.clone()), goal, &support.premises, *bracket_all)}</div>
            <div class="findings" aria-live="polite">
                if let Some(says) = says { <p class="says">{prose(&says)}</p> }
                {conflict.unwrap_or_default()}
                if is_valid { {support.view(is_contract(model, goal))} }
                if is_invalid && props.synchronous == Some(Verdict::Valid) {
                    <div class="callout">
                        <p><b>{"Asynchrony breaks it."}</b>{" It holds when all run at every step."}</p>
                    </div>
                }
                if let Some(answer) = answer.as_ref().filter(|answer| !answer.is_final()) {
                    {common.unfinished(&entry.check, answer)}
                }
                if let Some(job) = entry.flat.as_ref().filter(|_| is_invalid) {
                    {on_implementations(common, job, props.flat.as_deref())}
                }
            </div>
            <div class="toolbar">
                if let Some(label) = opener { {common.opener(label, name, *is_open)} }
                {ask_cuts.unwrap_or_default()}
                {toggle("How it is read", *bracket_all, setting(&bracket_all))}
            </div>
            if let Some((job, answer)) = entry.cuts.as_ref().zip(cuts) {
                if answer.is_none() { <p class="callout">{"Looking for the smallest sets that break it…"}</p> }
                if let Some(found) = found { {cut_list(props, found, cut, setting(&shown_cut))} }
                if let Some(answer) = answer.as_ref().filter(|answer| !answer.is_final()) {
                    {common.unfinished(job, answer)}
                }
            }
            if *is_open && opener.is_some() { {common.trace(goal, run.map(|(run, _)| run), edited.clone())} }
        </article>
    }
}

pub fn conflict(finding: &'static str, premises: &[Cited], is_smallest: bool) -> Html {
    let premise = |Cited { label, text, .. }: &Cited| html!(<li><b>{label}</b>{" "}<code>{text}</code></li>);
    html! {
        <div class="callout doubtful" data-vacuous="">
            <p class="says">{finding}</p>
            <p>{if is_smallest { "A smallest set of premises that conflict:" } else { "These premises conflict:" }}</p>
            <ul>{for premises.iter().map(premise)}</ul>
        </div>
    }
}

/// What the same check says of the implementations themselves.
fn on_implementations(common: &Setting, job: &Job, answer: Option<&Answer>) -> Html {
    let Some(answer) = answer else {
        return html!(<p class="quiet">{"Checking it on the implementations themselves…"}</p>);
    };
    let model = &common.plan.model;
    let is_all_implemented = model.blocks[1..].iter().all(Block::has_insides);
    let (finding, detail) = match answer.report().map(|report| &report.outcome) {
        Some(Outcome::Valid { vacuity: Vacuity::Example(_), .. }) => (
            "The system is right, and the guarantees are too weak.",
            "It holds on the product of the implementations, so some component does more than it promises.",
        ),
        Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => {
            ("The implementations have no trace together.", "It holds on their product, but only vacuously.")
        }
        Some(Outcome::Invalid { .. }) if !is_all_implemented => (
            "The implementations do not save it.",
            "It fails on their product too, in which a component without one stands for all that its guarantees allow.",
        ),
        Some(Outcome::Invalid { .. }) => {
            ("The system itself is wrong.", "It fails on the product of the implementations too.")
        }
        _ => {
            let why = common.unfinished(job, answer);
            return html!(<><p class="quiet">{"On the implementations themselves:"}</p>{why}</>);
        }
    };
    let flat = job.options.clone();
    html! {
        <div class="callout">
            <p><b>{finding}</b>{" "}{detail}</p>
            <button class="link" onclick={common.send.reform(move |_| Action::SetOptions(flat.clone()))}>
                {"Show the flat check"}
            </button>
        </div>
    }
}

fn cut_list(props: &Props, found: &Cuts, shown: Option<&Cut>, show: Callback<Option<Vec<String>>>) -> Html {
    let Setting { plan, send, read_only, .. } = &props.setting;
    if found.cuts.iter().any(|cut| cut.components.is_empty()) {
        return html!(<p class="callout">{"Nobody's: it fails even when every component runs for ever."}</p>);
    }
    if found.cuts.is_empty() && found.incomplete.is_none() {
        return html!(<p class="callout">{"Nobody's: it fails only on traces that end."}</p>);
    }
    let button = |cut: &Cut| {
        let (components, name, show) = (cut.components.clone(), found.name.clone(), show.clone());
        let onclick = send.reform(move |_| {
            show.emit(Some(components.clone()));
            Action::Focus(name.clone())
        });
        let (pressed, disabled) = ((shown == Some(cut)).to_string(), props.edited.is_some());
        let set = format!("{{{}}}", cut.components.join(", "));
        html!(<button aria-pressed={pressed} {disabled} {onclick}>{set}</button>)
    };
    let (remedy, text) = (found.remedy.join("\n"), plan.text.clone());
    let lines = remedy.clone();
    let hint = if props.edited.is_some() { "Discard your edits to see how." } else { "Choose one to see how." };
    let onclick = send.reform(move |_| Action::Rewrite(format!("{}\n\n{lines}\n", text.trim_end())));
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
                if plan.model.language != Language::Altl {
                    <p class="quiet">{"OCRA has no words for that. Convert the file, and add it there."}</p>
                } else if !read_only {
                    <button {onclick}>{"Add it to the model"}</button>
                }
            </div>
        }
    }
}
