//! The verdicts of a model, or the two questions about a formula on its own.

use yew::prelude::*;

use super::argument::tree;
use super::asynchrony::summary;
use super::card::Card;
use super::comparison::{DIFFERENCES, comparison};
use super::context::{CardContext, conflict, warning_badge};
use super::dead_end::DeadEndCard;
use super::refusal::refusal_card;
use crate::check::report::{Satisfiability, Vacuity, Verdict};
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::store::scene::{Edited, explained};
use crate::page::undo::Undoable;
use crate::page::views::widgets::badge::{BAD, DOUBTFUL, GOOD, NEUTRAL, toned_badge};
use crate::page::views::widgets::prose::prose;
use crate::present::trace::table::TraceLayout;
use crate::session::cache::ResultCache;
use crate::session::plan::{Entry, Job, Plan};
use crate::session::review::{Finding, Recheck, Review};
use crate::session::wording::phrases::{CERTIFIED, file_warnings, sentence};
use crate::session::wording::verdicts::{ON_IMPLEMENTATIONS, of_the_premises};
use crate::session::{JobResult, Question};

/// The focus that opens the first formula's witness. A later formula's name goes before it.
const WITNESS: &str = "(witness)";

#[derive(Properties, PartialEq)]
pub struct ResultsProps {
    pub plan: Same<Plan>,
    pub cache: Same<ResultCache>,
    pub focus: Option<String>,
    pub layout: TraceLayout,
    pub edited: Option<Same<Edited>>,
    pub undoable: Undoable,
    pub stale: bool,
    pub read_only: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn Results(
    ResultsProps { plan, cache, focus, layout, edited, undoable, stale, read_only, send }: &ResultsProps,
) -> Html {
    if let Some((_, refusal)) = plan.options.semantics().refusal(&plan.model) {
        return html!(<p class="callout doubtful" role="alert">{prose(&sentence(refusal))}</p>);
    }
    let review = Review::new(plan, cache);
    let context = CardContext {
        plan: plan.clone(),
        findings: review.findings().into(),
        stale: *stale,
        read_only: *read_only,
        undoable: *undoable,
        layout: layout.clone(),
        send: send.clone(),
    };
    let answer = |job: &Job| cache.answer(job).cloned().map(Same);
    let failed = |job: &Job| {
        let result =
            review.result(job).filter(|result| matches!(result, JobResult::Failed(_)) || result.fault().is_some());
        result.map(|result| context.unfinished(job, result))
    };
    let warning = |finding: &Finding| match finding.clone() {
        Finding::DeadEnd(block, found) => html!(<DeadEndCard context={context.clone()} {block} {found} />),
        Finding::Refusal(refusal) => refusal_card(&plan.model, &refusal),
    };
    let failures = plan.dead_ends.iter().chain(&plan.receptiveness).filter_map(failed);
    let warnings: Html = context.findings.iter().map(warning).chain(failures).collect();
    if let Some(job) = &plan.example {
        return html!(<div class="results">{example(&context, job, answer(job), edited)}{warnings}</div>);
    }
    if plan.entries.is_empty() {
        let hint = "Nothing to check yet. Add a `guarantee` outside all components, or type one formula.";
        return html!(<div class="results"><p class="empty">{prose(hint)}</p>{warnings}</div>);
    }
    let checks = || plan.entries.iter().map(|entry| &entry.check);
    let exists = |name: &&str| plan.model.goal_named(name).is_some();
    let first_refuted = checks().find(|check| cache.verdict(check) == Some(Verdict::Invalid));
    let first_formula = plan.entries.iter().position(|entry| entry.satisfy.is_some());
    let witness = |index: usize| {
        let name = if Some(index) == first_formula { "" } else { &plan.entries[index].check.name };
        format!("{name}{WITNESS}")
    };
    let is_witness = |name: &str| {
        name.strip_suffix(WITNESS).is_some_and(|of| first_formula.is_some() && (of.is_empty() || exists(&of)))
    };
    let is_part = |name: &str| {
        is_witness(name) || explained(plan, name).is_some() || name == DIFFERENCES && plan.comparison.is_some()
    };
    let open = (focus.as_deref().filter(|name| name.is_empty() || is_part(name) || exists(name)))
        .or(edited.as_ref().map(|edited| edited.guarantee.as_str()).filter(exists))
        .or(plan.comparison.as_ref().map(|_| DIFFERENCES))
        .or(first_refuted.map(|check| check.name.as_str()))
        .or(first_formula.map(|_| WITNESS));
    let explained = open.and_then(|focus| explained(plan, focus));
    let card = |(index, entry): (usize, &Entry)| {
        let Job { goal, name, .. } = &entry.check;
        let witness = witness(index);
        html! {
            <key={name.clone()}>
                <Card
                    context={context.clone()}
                    {index}
                    answer={cache.shown(&entry.check).cloned().map(Same)}
                    is_preview={cache.answer(&entry.check).is_none()}
                    flat={entry.flat.as_ref().and_then(answer)}
                    in_step={review.in_step(entry).map(Recheck::of)}
                    cuts={entry.cuts.as_ref().filter(|job| cache.is_requested(job)).map(answer)}
                    cannot_stop={review.cannot_stop(entry).unwrap_or_default()}
                    activity={answer(&entry.check.asking(Question::Activity))}
                    explanation={explained.filter(|check| check.name == *name).map(|check| answer(&check.asking(Question::Needs)))}
                    support={review.support(*goal)}
                    is_open={open == Some(name)}
                    edited={edited.clone().filter(|edited| edited.guarantee == *name)}
                />
                if let Some(job) = &entry.satisfy {
                    {satisfiability(&context, job, answer(job), &witness, open == Some(&witness), edited)}
                }
            </>
        }
    };
    html! {
        <div class="results">
            {about_the_file(plan)}
            if plan.model.is_synchronous() && plan.options.asynchronous { {summary(&review)} }
            if let Some(job) = &plan.comparison {
                {comparison(&context, job, answer(job).as_deref(), open == Some(DIFFERENCES))}
            }
            <>{for plan.entries.iter().enumerate().map(card)}</>
            {warnings}
            if plan.model.has_interfaces() { {tree(&plan.model, &review.argument)} }
        </div>
    }
}

/// What bears on every verdict stands once, above them all.
fn about_the_file(plan: &Plan) -> Html {
    let warnings = file_warnings(&plan.model);
    html! {
        <>
            if !warnings.is_empty() {
                <div class="card-head" data-file-warnings="">
                    <b>{"For every verdict below:"}</b>
                    {for warnings.iter().map(|text| warning_badge(text))}
                </div>
            }
            if plan.model.has_only_implementations() { <p class="quiet">{prose(ON_IMPLEMENTATIONS)}</p> }
        </>
    }
}

/// For a file with nothing to check.
fn example(context: &CardContext, job: &Job, answer: Option<Same<JobResult>>, edited: &Option<Same<Edited>>) -> Html {
    let body = match answer.as_deref() {
        None => html!(<p class="quiet">{"Looking for an example run…"}</p>),
        Some(JobResult::Example(Ok(Vacuity::Example(run)))) => {
            context.trace(job.goal, Some(run), edited.clone().filter(|edited| edited.guarantee == job.name))
        }
        Some(JobResult::Example(Ok(Vacuity::Conflict { premises, smallest }))) => {
            conflict("There is no run: no trace meets the premises.", premises, *smallest)
        }
        Some(other) => context.unfinished(job, other),
    };
    html! {
        <article class="card">
            <div class="card-head"><h2>{"An example run"}</h2></div>
            <p class="callout" role="status"><span>{prose(context.plan.model.nothing_to_check())}</span></p>
            {body}
        </article>
    }
}

fn satisfiability(
    context: &CardContext,
    job: &Job,
    answer: Option<Same<JobResult>>,
    focus: &str,
    is_open: bool,
    edited: &Option<Same<Edited>>,
) -> Html {
    let name = &job.name;
    let premises = of_the_premises(&context.plan.model, job.goal);
    let (tone, word, hook, body) = match answer.as_deref() {
        None => (NEUTRAL, "Checking", None, Html::default()),
        Some(JobResult::Satisfiability(Satisfiability::Sat(run))) => {
            let edited = edited.clone().filter(|edited| edited.guarantee == *name);
            let label = if edited.is_some() { "Your edited trace" } else { "Witness" };
            // An edited trace would otherwise open under the other question.
            let send = context.send.clone();
            let own = focus.to_string();
            let staying = context.send.reform(move |action| {
                send.emit(Action::Focus(own.clone()));
                action
            });
            let staying = CardContext { send: staying, ..context.clone() };
            let body = html! {
                <>
                    <p class="says">{format!("Satisfiable: it holds on some infinite trace{premises}.")}</p>
                    <div class="toolbar">
                        {context.opener(label, focus, is_open)}
                    </div>
                    if is_open { {staying.trace(job.goal, Some(run), edited)} }
                </>
            };
            (GOOD, "Satisfiable", Some("sat"), body)
        }
        Some(JobResult::Satisfiability(Satisfiability::Unsat(_))) => (
            BAD,
            "Unsatisfiable",
            Some("unsat"),
            html!(<p class="says">{format!("Unsatisfiable: it holds on no infinite trace{premises}. {CERTIFIED}")}</p>),
        ),
        Some(other) => (DOUBTFUL, "Unknown", Some("unknown"), context.unfinished(job, other)),
    };
    let subject = if context.plan.entries.len() > 1 { name } else { "it" };
    html! {
        <article class="card satisfiability" data-satisfiable={hook.filter(|_| !context.stale)}>
            <div class="card-head">
                <h2>{format!("Can {subject} hold at all?")}</h2>
                {toned_badge(tone, word)}
                {context.warnings(job.goal)}
            </div>
            {body}
        </article>
    }
}
