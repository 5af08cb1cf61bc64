//! The result for one goal.

use yew::prelude::*;

use super::argument::{reservations, verdict_badge};
use super::asynchrony::InStep;
use super::context::{CardContext, conflict};
use super::cuts::cut_list;
use super::explanation::explanation;
use super::statement::{is_contract, statement};
use crate::check::report::{Outcome, Vacuity, Verdict};
use crate::model::{Block, Goal};
use crate::page::action::Action;
use crate::page::jobs::plan::{Job, WHY};
use crate::page::same::Same;
use crate::page::store::scene::Edited;
use crate::page::views::widgets::controls::{setting, toggle};
use crate::page::views::widgets::prose::prose;
use crate::page::workers::protocol::{JobResult, Question};
use crate::present::argument::Support;
use crate::present::feedback;
use crate::present::phrases::{CERTIFIED, after_the_verdict, seconds, verdict_word};
use crate::syntax::Language;
use crate::syntax::ast::ClaimKind;

const VACUOUS: &str = "Valid only because no trace meets the premises. Anything else would be valid too.";

#[derive(Properties, PartialEq)]
pub struct CardProps {
    pub context: CardContext,
    /// Into the plan's entries.
    pub index: usize,
    pub answer: Option<Same<JobResult>>,
    /// Whether the answer is only the verdict, of a check that has more to do.
    pub is_preview: bool,
    pub flat: Option<Same<JobResult>>,
    pub in_step: Option<InStep>,
    /// `Some(None)` while they are being looked for.
    pub cuts: Option<Option<Same<JobResult>>>,
    pub cannot_stop: Option<Same<JobResult>>,
    pub at_work: Option<Same<JobResult>>,
    /// `None` unless it is open, and `Some(None)` while it is being looked for.
    pub explanation: Option<Option<Same<JobResult>>>,
    pub support: Support,
    pub is_open: bool,
    pub edited: Option<Same<Edited>>,
}

#[component]
pub fn Card(props @ CardProps { context, index, answer, support, is_open, edited, .. }: &CardProps) -> Html {
    let bracket_all = use_state(|| false);
    let shown_cut = use_state(|| None::<Vec<String>>);
    let model = &context.plan.model;
    let entry = &context.plan.entries[*index];
    let Job { goal, ref name, .. } = entry.check;
    let report = answer.as_ref().and_then(|answer| answer.report());
    let outcome = report.map(|report| &report.outcome);
    let verdict = answer.as_ref().map(|_| report.map_or(Verdict::Unknown, |report| report.verdict()));
    let is_invalid = verdict == Some(Verdict::Invalid);
    let cuts = props.cuts.as_ref().filter(|_| is_invalid);
    let found = cuts.and_then(|cuts| if let JobResult::Cuts(found) = &**cuts.as_ref()? { Some(found) } else { None });
    let cut = found.and_then(|found| found.cuts.iter().find(|cut| Some(&cut.components) == shown_cut.as_ref()));
    let at_work = if let Some(JobResult::AtWork(Ok(found))) = props.at_work.as_deref() { Some(found) } else { None };
    let cannot_stop =
        if let Some(JobResult::CannotStop(Ok(found))) = props.cannot_stop.as_deref() { &found[..] } else { &[] };
    let (says, run) = match outcome {
        Some(Outcome::Invalid { trace, story }) => {
            let (trace, story) = cut.map_or((trace, story), |cut| (&cut.trace, &cut.story));
            (Some(format!("Invalid: {story}.")), Some((trace, "Counterexample")))
        }
        Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => (None, None),
        Some(Outcome::Valid { vacuity, .. }) => {
            let traces = context.premises(goal);
            let any = if let Vacuity::Example(run) = vacuity { Some(&**run) } else { None };
            let example = at_work.and_then(|found| found.example.as_ref()).or(any).map(|run| (run, "Example run"));
            let extent = match model.kind_of(goal) {
                ClaimKind::Invariant => "in every reachable state".into(),
                _ if model.language == Language::Smv => "on every fair infinite path".into(),
                _ => format!("on every trace{traces}"),
            };
            (Some(format!("Valid: it holds {extent}. {CERTIFIED}")), example)
        }
        Some(Outcome::Witnessed { trace, .. }) => {
            (Some("Valid: from each initial state there is such a trace.".into()), Some((trace, "Witness")))
        }
        Some(Outcome::NoWitness { story, .. }) => (Some(format!("Invalid: {story}. {CERTIFIED}")), None),
        _ => (None, None),
    };
    let conflict = match outcome {
        Some(Outcome::Valid { vacuity: Vacuity::Conflict { premises, smallest }, .. }) => {
            Some(conflict(VACUOUS, premises, *smallest))
        }
        _ => None,
    };
    let is_valid = verdict == Some(Verdict::Valid);
    let ask_cuts = entry.cuts.clone().filter(|_| is_invalid && cuts.is_none()).map(|job| {
        let onclick = context.send.reform(move |_| Action::Request(job.clone()));
        html!(<button {onclick}>{"Whose stopping breaks it?"}</button>)
    });
    let has_premises = !context.premises(goal).is_empty();
    let can_explain =
        has_premises && !props.is_preview && conflict.is_none() && matches!(outcome, Some(Outcome::Valid { .. }));
    let is_doubtful = |answer: &&Same<JobResult>| !answer.is_final() && ***answer != JobResult::Stopped;
    let opener = edited.as_ref().map(|_| "Your edited trace").or(run.map(|(_, label)| label));
    html! {
        <article
            class={classes!("card", matches!(goal, Goal::Assumption { under: Some(_), .. }).then_some("dependent"))}
            data-guarantee={name.clone()}
            data-verdict={verdict.filter(|_| !context.stale).map(verdict_word)}
        >
            <div class="card-head">
                <h2>{name}</h2>
                {verdict_badge(answer.as_deref(), support)}
                if is_invalid && edited.is_some() { <small>{"by the checker's own trace"}</small> }
                {context.warnings(goal)}
                if let Some(report) = report.filter(|_| !props.is_preview) {
                    <span class="quiet" data-seconds={report.seconds.to_string()}>{seconds(report.seconds)}</span>
                }
            </div>
            <div class="statement">{statement(&Same(model.clone()), goal, &support.premises, *bracket_all)}</div>
            <div class="findings" aria-live="polite">
                if let Some(says) = says { <p class="says">{prose(&says)}</p> }
                {conflict.unwrap_or_default()}
                if let Some(notice) = at_work.and_then(feedback::untriggered) {
                    <p class="callout doubtful" data-untriggered=""><span>{prose(&notice)}</span></p>
                }
                if let Some(answer) = props.at_work.as_ref().filter(is_doubtful) {
                    {context.unfinished(&entry.check.asking(Question::AtWork), answer)}
                }
                if is_valid { {for cannot_stop.iter().filter(|found| !found.is_demanded).map(|found| context.cannot_stop(found))} }
                if is_valid { {reservations(support, is_contract(model, goal))} }
                {props.in_step.map(InStep::callout).unwrap_or_default()}
                if let Some(verdict) = verdict.filter(|_| props.is_preview) {
                    <p class="quiet" data-preview="">{after_the_verdict(verdict)}</p>
                } else if let Some(answer) = answer.as_ref().filter(|answer| !answer.is_final()) {
                    {context.unfinished(&entry.check, answer)}
                }
                if let Some(job) = entry.flat.as_ref().filter(|_| is_invalid) {
                    {on_implementations(context, job, props.flat.as_deref())}
                }
            </div>
            <div class="toolbar">
                if let Some(label) = opener { {context.opener(label, name, *is_open)} }
                {ask_cuts.unwrap_or_default()}
                if can_explain { {context.opener("Why is it valid?", &format!("{name}{WHY}"), props.explanation.is_some())} }
                {toggle("How it is read", *bracket_all, setting(&bracket_all))}
            </div>
            if let Some((job, answer)) = entry.cuts.as_ref().zip(cuts) {
                if answer.is_none() { <p class="callout">{"Looking for the smallest sets that break it…"}</p> }
                if let Some(found) = found { {cut_list(context, found, cut, edited.is_some(), setting(&shown_cut))} }
                {for found.iter().flat_map(|found| &found.cannot_stop).flatten().map(|one| context.cannot_stop(one))}
                if let Some(answer) = answer.as_ref().filter(|answer| !answer.is_final()) {
                    {context.unfinished(job, answer)}
                }
            }
            if let Some(answer) = props.explanation.as_ref().filter(|_| can_explain) {
                {explanation(context, &entry.check.asking(Question::Needs), answer.as_deref())}
            }
            if *is_open && opener.is_some() { {context.trace(goal, run.map(|(run, _)| run), edited.clone())} }
        </article>
    }
}

/// What the same check says of the implementations themselves.
fn on_implementations(context: &CardContext, job: &Job, answer: Option<&JobResult>) -> Html {
    let Some(answer) = answer else {
        return html!(<p class="quiet">{"Checking it on the implementations themselves…"}</p>);
    };
    let model = &context.plan.model;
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
            let why = context.unfinished(job, answer);
            return html!(<><p class="quiet">{"On the implementations themselves:"}</p>{why}</>);
        }
    };
    html! {
        <div class="callout">
            <p><b>{finding}</b>{" "}{detail}</p>
            <button class="link" onclick={context.send.reform(|_| Action::ChangeOptions(Box::new(|options| options.flat = true)))}>
                {"Show the flat check"}
            </button>
        </div>
    }
}
