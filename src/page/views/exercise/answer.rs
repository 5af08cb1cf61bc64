//! The place for an answer: a line for a formula, or the trace editor.

use serde_json::{Value, json};
use yew::prelude::*;

use crate::check::options::Options;
use crate::check::report::Run;
use crate::model::{Goal, Model, PromiseId, TaskKind};
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::undo::Undoable;
use crate::page::views::trace::inspector::{TraceUse, TraceView};
use crate::page::views::widgets::controls::typed;
use crate::page::views::widgets::math::Math;
use crate::page::views::widgets::prose::prose;
use crate::present::exercise::vocabulary;
use crate::present::trace::subject::Subject;
use crate::present::typeset::{MOST_GLYPHS, Typeset, printer};
use crate::session::wording::phrases::{list, sentence};
use crate::session::worksheet::ReadAnswer;
use crate::syntax::printer::Printer;
use crate::syntax::{Diagnostic, Fix};

/// More would no longer be read. The model has them all.
const MOST_NAMES: usize = 16;
const MOST_PROBLEMS: usize = 3;

/// `answer` is what has been typed, which may be ahead of what `entry` has read. `risk` stands right under it.
pub fn formula(model: &Model, entry: &ReadAnswer, answer: &Value, risk: Html, send: &Callback<Action>) -> Html {
    let task = &entry.task;
    let text = answer.as_str().unwrap_or_default().to_string();
    let is_read = entry.answer == *answer;
    let name = task.name.clone();
    let write = send.reform(move |text: String| Action::Answer(name.clone(), text.into()));
    let onkeydown = send.filter_reform(|event: KeyboardEvent| (event.key() == "Enter").then_some(Action::Paused));
    let problem = |found: &Diagnostic| {
        let button = |fix: &Fix| {
            let fixed = fix.apply(&text);
            html!(<button onclick={write.reform(move |_| fixed.clone())}><span>{prose(&fix.title)}</span></button>)
        };
        let column = found.line_and_column(&text).1;
        html! {
            <div class={classes!("callout", if found.is_error() { "bad" } else { "doubtful" })}>
                <p>{prose(&format!("At column {column}: {}. ", found.message()))}{found.help().map(|help| prose(&sentence(help)))}</p>
                if !found.fixes.is_empty() { <div class="toolbar">{for found.fixes.iter().map(button)}</div> }
            </div>
        }
    };
    let reading = entry.job.as_ref().ok().and_then(|job| {
        let store = &job.model.store;
        let pieces =
            Printer { bracket_all: true, ..printer(store) }.pieces(job.model.tasks[0].answer.as_ref()?.formula);
        Some(Typeset::new(store, pieces, MOST_GLYPHS))
    });
    let names = list(vocabulary(model, &task.kind).iter().map(|name| format!("`{name}`")), MOST_NAMES);
    let label = if matches!(task.kind, TaskKind::Fixes { .. }) { "Your schedule" } else { "Your formula" };
    html! {
        <>
            <label class="answer">
                <span>{label}</span>
                <input type="text" value={text.clone()} spellcheck="false" autocapitalize="off" autocomplete="off"
                    oninput={write.reform(|event: InputEvent| typed(&event))} onkeydown={move |event| _ = onkeydown.emit(event)} />
            </label>
            {risk}
            <p class="quiet">{prose(&format!("Names: {names}."))}</p>
            if let Some(set) = reading { <div class="reading"><span class="quiet">{"Read as"}</span><Math {set} /></div> }
            <div class="findings" aria-live="polite">
                {for entry.diagnostics.iter().filter(|_| is_read).take(MOST_PROBLEMS).map(problem)}
            </div>
        </>
    }
}

/// Until the first edit it shows a blank trace, which is no answer yet.
pub fn trace(
    model: &Same<Model>,
    task: &str,
    goal: PromiseId,
    answer: &Value,
    undoable: Undoable,
    grade: Html,
    send: &Callback<Action>,
) -> Html {
    let goal = Goal::Promise(goal);
    let drawn = serde_json::from_str::<Run>(&answer.to_string()).ok();
    let run = drawn.clone().unwrap_or_else(|| {
        let subject = Subject::new(model.0.clone(), goal, &Options::default());
        subject.run(&subject.blank())
    });
    let task = task.to_string();
    let name = task.clone();
    let write = send.reform(move |answer| Action::Answer(name.clone(), answer));
    let blank = json!(run);
    let (accept, clear) = (write.reform(move |_| blank.clone()), write.reform(|_| Value::Null));
    let send = send.reform(move |action| match action {
        Action::EditTrace(edited) => Action::Answer(task.clone(), json!(edited.map(|edited| edited.run))),
        Action::UndoTraceEdit(step) => Action::UndoAnswer(task.clone(), step),
        other => other,
    });
    html! {
        <>
            <TraceView model={model.clone()} {goal} {run} purpose={TraceUse::Answer} {undoable} {grade} {send} />
            // The first button keeps its place, so that a double click on it cannot hit the second.
            <div class="toolbar">
                <button onclick={accept} disabled={drawn.is_some()}>{"Grade it as it is"}</button>
                if !answer.is_null() { <button onclick={clear}>{"Start again"}</button> }
            </div>
        </>
    }
}
