//! What an edit of a trace has led to, with the way back. It stands over the lanes, and stays in sight as they scroll.

use yew::prelude::*;

use crate::logic::{Trace, Truth};
use crate::model::Goal;
use crate::page::action::Action;
use crate::page::undo::{UndoStep, Undoable};
use crate::page::views::widgets::badge::{BAD, DOUBTFUL, GOOD, toned_badge};
use crate::page::views::widgets::prose::prose;
use crate::present::trace::notes;
use crate::present::trace::subject::Subject;

/// One edit can break many premises, and the first few say enough.
const MOST_FAULTS: usize = 4;

pub fn of_edits(subject: &Subject, trace: &Trace) -> Html {
    let judgement = subject.judge(trace);
    let broken = &judgement.broken;
    let (tone, word) = match judgement.goal {
        _ if !broken.is_empty() => (DOUBTFUL, "Not a run"),
        _ if matches!(subject.goal, Goal::Example(_)) => (GOOD, "A run"),
        Truth::Yes => (GOOD, "Holds on this trace"),
        Truth::No => (BAD, "A counterexample"),
        Truth::Unknown => (DOUBTFUL, "Undecided"),
    };
    let mut sentences: Vec<String> = broken.iter().take(MOST_FAULTS).cloned().collect();
    sentences.extend((broken.len() > MOST_FAULTS).then(|| format!("And {} more.", broken.len() - MOST_FAULTS)));
    sentences.push(notes::standing(subject, &judgement));
    html!(<p>{toned_badge(tone, word)}<b>{" You have edited this trace. "}</b>{prose(&sentences.join(" "))}</p>)
}

/// `undoable` is there while the trace is being edited. The height is fixed then, so that no edit moves the lanes.
pub fn bar(finding: Html, undoable: Option<Undoable>, discard: Option<Html>, send: &Callback<Action>) -> Html {
    let button = |label: &'static str, step, is_possible: bool| html!(<button disabled={!is_possible} onclick={send.reform(move |_| Action::UndoTraceEdit(step))}>{label}</button>);
    html! {
        <div class={classes!("judgement", undoable.map(|_| "editing"))}>
            <div role="status" tabindex="0">{finding}</div>
            <div class="toolbar">
                if let Some(Undoable { can_undo, can_redo }) = undoable {
                    {button("Undo", UndoStep::Undo, can_undo)}
                    {button("Redo", UndoStep::Redo, can_redo)}
                }
                {discard.unwrap_or_default()}
            </div>
        </div>
    }
}
