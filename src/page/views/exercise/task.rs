//! One task: its prompt, the answer, and the grade with its evidence.

use serde_json::Value;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

use super::answer;
use crate::check::Violation;
use crate::check::grading::{Grade, Mistake};
use crate::model::{Model, TaskKind};
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::undo::Undoable;
use crate::page::views::trace::inspector::{HOW_TO_EDIT, TraceUse, TraceView};
use crate::page::views::verdicts::context::cited;
use crate::page::views::widgets::badge::{BAD, DOUBTFUL, GOOD, NEUTRAL, toned_badge};
use crate::page::views::widgets::prose::prose;
use crate::present::drawing::shorten;
use crate::session::plan::Job;
use crate::session::wording::feedback;
use crate::session::wording::phrases::sentence;
use crate::session::worksheet::ReadAnswer;

/// Enough of an earlier answer to know it by.
const LONGEST_OFFER: usize = 60;

#[derive(Properties, PartialEq)]
pub struct TaskProps {
    pub model: Same<Model>,
    pub entry: Same<ReadAnswer>,
    /// Of the entry. `None` while it is being worked out.
    pub grade: Option<Grade>,
    /// As it is now.
    pub answer: Value,
    /// To a task of this name in another exercise.
    pub elsewhere: Value,
    pub undoable: Undoable,
    /// Why the answer may be lost.
    pub risk: Option<&'static str>,
    pub send: Callback<Action>,
}

#[component]
pub fn TaskCard(TaskProps { model, entry, grade, answer, elsewhere, undoable, risk, send }: &TaskProps) -> Html {
    let task = &entry.task;
    let is_current = entry.answer == *answer;
    let current = grade.as_ref().filter(|_| is_current);
    let (tone, word) = match current {
        None => (NEUTRAL, "Checking".into()),
        Some(Grade::Correct) => (GOOD, "Correct".into()),
        Some(wrong @ Grade::Wrong(_)) => (BAD, sentence(&wrong.why().unwrap_or_default())),
        Some(Grade::Unanswered) => (NEUTRAL, "Unanswered".into()),
        Some(other) => (DOUBTFUL, sentence(other.word())),
    };
    let shown = grade.as_ref().filter(|_| entry.diagnostics.iter().all(|found| !found.is_error()));
    let badge = |word: &str| toned_badge(tone, word.trim_end_matches('.'));
    let says = shown.map(|grade| prose(&feedback::grade(grade, &task.kind)));
    let over_lanes = match current {
        None | Some(Grade::Unanswered) => html!(<p class="quiet">{HOW_TO_EDIT}</p>),
        Some(grade) => html!(<p>{badge(&sentence(grade.word()))}{" "}{says.clone()}</p>),
    };
    let is_formula = !matches!(task.kind, TaskKind::Refutes(_));
    let risk = html!(if let Some(risk) = *risk { <RiskWarning {risk} comes_into_view={is_formula} /> });
    html! {
        <article class="card task" data-task={task.name.clone()} data-grade={current.map(Grade::word)}
            data-why={current.and_then(Grade::why)}>
            <div class="card-head"><h2>{&task.name}</h2>{badge(&word)}</div>
            <p class="prompt">{prose(&task.prompt)}</p>
            if answer.is_null() && !elsewhere.is_null() { {offer(&task.name, elsewhere, send)} }
            if let TaskKind::Refutes(goal) = task.kind {
                {answer::trace(model, &task.name, goal, answer, *undoable, over_lanes, send)}
                {risk}
            } else {
                {answer::formula(model, entry, answer, risk, send)}
                <div class={classes!("findings", (!is_current).then_some("stale"))} inert={!is_current}>
                    <p class="says" role="status">{says}</p>
                    if let Some((job, grade)) = entry.job.as_ref().ok().zip(shown) { {evidence(job, grade, send)} }
                </div>
            }
        </article>
    }
}

#[derive(Properties, PartialEq)]
struct RiskProps {
    risk: &'static str,
    /// Not under a trace, where that would move the lane that is being clicked.
    comes_into_view: bool,
}

#[component]
fn RiskWarning(&RiskProps { risk, comes_into_view }: &RiskProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), move |node| {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        if let Some(warning) = node.cast::<Element>().filter(|_| comes_into_view) {
            warning.scroll_into_view_with_scroll_into_view_options(&options);
        }
    });
    html!(<p class="callout doubtful" role="alert" ref={node}>{risk}</p>)
}

fn offer(task: &str, earlier: &Value, send: &Callback<Action>) -> Html {
    let what = earlier.as_str().map_or("a trace".into(), |text| format!("`{}`", shorten(text, LONGEST_OFFER)));
    let (task, answer) = (task.to_string(), earlier.clone());
    html! {
        <p class="quiet">
            {prose(&format!("In another exercise, or another version of this one, you answered {what}. "))}
            <button class="link" onclick={send.reform(move |_| Action::Answer(task.clone(), answer.clone()))}>
                {"Use that"}
            </button>
        </p>
    }
}

fn evidence(job: &Job, grade: &Grade, send: &Callback<Action>) -> Html {
    let drawn = |(says, found): (String, &Violation)| {
        html! {
            <>
                <p class="says" role="status">{prose(&says)}</p>
                <TraceView model={Same(job.model.clone())} goal={job.goal} run={found.trace.clone()}
                    purpose={TraceUse::Evidence(found.step)} {send} />
            </>
        }
    };
    let again = job.clone();
    match grade {
        Grade::Wrong(Mistake::TooStrict { premises, .. }) => {
            html!(<div class="callout bad"><p>{"No trace meets these together:"}</p>{cited(premises)}</div>)
        }
        Grade::Wrong(fault) => feedback::evidence(fault).into_iter().map(drawn).collect(),
        Grade::Unknown(_) => {
            let onclick = send.reform(move |_| Action::KeepGoing(vec![again.clone()]));
            html!(<div class="toolbar"><button {onclick}>{"Keep going"}</button></div>)
        }
        _ => Html::default(),
    }
}
