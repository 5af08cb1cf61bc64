//! The result for one goal.

use yew::prelude::*;

use super::argument::{reservations, verdict_badge};
use super::context::{CardContext, conflict};
use super::cuts::cut_list;
use super::explanation::explanation;
use super::statement::{is_contract, statement};
use crate::check::report::{CannotStop, Outcome, Vacuity, Verdict};
use crate::model::Goal;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::store::scene::{Edited, WHY};
use crate::page::views::widgets::controls::{setting, toggle};
use crate::page::views::widgets::prose::prose;
use crate::session::plan::Job;
use crate::session::review::Recheck;
use crate::session::support::Support;
use crate::session::wording::phrases::{after_the_verdict, seconds, verdict_word};
use crate::session::wording::{feedback, verdicts};
use crate::session::{JobResult, Question};

#[derive(Properties, PartialEq)]
pub struct CardProps {
    pub context: CardContext,
    /// Into the plan's entries.
    pub index: usize,
    pub answer: Option<Same<JobResult>>,
    /// Whether the answer is only the verdict, of a check that has more to do.
    pub is_preview: bool,
    pub flat: Option<Same<JobResult>>,
    pub in_step: Option<Recheck>,
    /// `Some(None)` while they are being looked for.
    pub cuts: Option<Option<Same<JobResult>>>,
    pub cannot_stop: Vec<CannotStop>,
    pub activity: Option<Same<JobResult>>,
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
    let activity =
        if let Some(JobResult::Activity(Ok(found))) = props.activity.as_deref() { Some(found) } else { None };
    let as_cut = cut.map(|cut| Outcome::Invalid { trace: cut.trace.clone(), story: cut.story.clone() });
    let says = as_cut.as_ref().or(outcome).and_then(|outcome| verdicts::verdict(model, goal, outcome));
    let run = match as_cut.as_ref().or(outcome) {
        Some(Outcome::Invalid { trace, .. }) => Some((trace, "Counterexample")),
        Some(Outcome::Valid { vacuity, .. }) => {
            let any = if let Vacuity::Example(run) = vacuity { Some(&**run) } else { None };
            activity.and_then(|found| found.example.as_ref()).or(any).map(|run| (run, "Example run"))
        }
        Some(Outcome::Witnessed { trace, .. }) => Some((trace, "Witness")),
        _ => None,
    };
    let conflict = match outcome {
        Some(Outcome::Valid { vacuity: Vacuity::Conflict { premises, smallest }, .. }) => {
            Some(conflict(verdicts::VACUOUS, premises, *smallest))
        }
        _ => None,
    };
    let is_valid = verdict == Some(Verdict::Valid);
    let ask_cuts = entry.cuts.clone().filter(|_| is_invalid && cuts.is_none()).map(|job| {
        let onclick = context.send.reform(move |_| Action::Request(job.clone()));
        html!(<button {onclick}>{"Whose stopping breaks it?"}</button>)
    });
    let has_premises = !verdicts::of_the_premises(model, goal).is_empty();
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
                if let Some(notice) = activity.and_then(feedback::untriggered) {
                    <p class="callout doubtful" data-untriggered=""><span>{prose(&notice)}</span></p>
                }
                if let Some(answer) = props.activity.as_ref().filter(is_doubtful) {
                    {context.unfinished(&entry.check.asking(Question::Activity), answer)}
                }
                if is_valid { {for props.cannot_stop.iter().map(|found| context.cannot_stop(found))} }
                if is_valid { {reservations(support, is_contract(model, goal))} }
                if let Some((finding, detail)) = props.in_step.map(verdicts::in_step) {
                    <div class="callout"><p><b>{finding}</b>{" "}{detail}</p></div>
                }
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
    let Some((finding, detail)) = verdicts::on_implementations(&context.plan.model, Recheck::of(answer)) else {
        return html!(<><p class="quiet">{"On the implementations themselves:"}</p>{context.unfinished(job, answer)}</>);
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
