//! How the two formulas of a text relate, with a trace for each difference.

use yew::prelude::*;

use super::context::CardContext;
use crate::check::{Relation, Violation};
use crate::model::{Goal, PromiseId};
use crate::page::same::Same;
use crate::page::views::trace::inspector::{TraceUse, TraceView};
use crate::page::views::widgets::badge::{DOUBTFUL, GOOD, NEUTRAL, Tone, toned_badge};
use crate::page::views::widgets::prose::prose;
use crate::session::JobResult;
use crate::session::plan::Job;
use crate::session::wording::feedback::{relation, relation_word, with_step};
use crate::session::wording::phrases::sentence;

const UNEQUAL: Tone = ("", "M3 6h10M3 10h10M10.5 3l-5 10");
/// The focus that opens the traces.
pub const DIFFERENCES: &str = "(differences)";

pub fn comparison(context: &CardContext, job: &Job, answer: Option<&JobResult>, is_open: bool) -> Html {
    let model = &context.plan.model;
    let Some([first, second]) = model.pair() else { return Html::default() };
    let found = if let Some(JobResult::Comparison(found)) = answer { Some(found) } else { None };
    let related = answer.map(|_| found.map_or(Relation::Unknown, |found| found.relation()));
    let tone = match related {
        Some(Relation::Equivalent) => GOOD,
        Some(Relation::Unknown) => DOUBTFUL,
        Some(_) => UNEQUAL,
        None => NEUTRAL,
    };
    let word = related.map_or("Checking".into(), |related| sentence(relation_word(related)));
    let only = |side: &str, only: &Option<Violation>, fails: PromiseId, holds: PromiseId| {
        let Some(only) = only else { return Html::default() };
        html! {
            <>
                <p class="says">{prose(&format!("Only the {side} holds here: {}.", with_step(only)))}</p>
                <TraceView model={Same(model.clone())} options={job.options.clone()} goal={Goal::Promise(fails)}
                    run={only.trace.clone()} purpose={TraceUse::Difference(only.step, holds)} send={&context.send} />
            </>
        }
    };
    let differences = found.filter(|found| found.only_first.is_some() || found.only_second.is_some());
    html! {
        <article class="card" data-relation={related.filter(|_| !context.stale).map(relation_word)}>
            <div class="card-head"><h2>{"The first against the second"}</h2>{toned_badge(tone, word.trim_end_matches('.'))}</div>
            <div class="findings" aria-live="polite">
                if let Some(answer) = answer.filter(|answer| !answer.is_final()) {
                    {context.unfinished(job, answer)}
                } else if let Some(related) = related {
                    <p class="says">{sentence(relation(related))}</p>
                }
            </div>
            if let Some(found) = differences {
                <div class="toolbar">{context.opener("Differences", DIFFERENCES, is_open)}</div>
                if is_open {
                    {only("first", &found.only_first, second, first)}
                    {only("second", &found.only_second, first, second)}
                }
            }
        </article>
    }
}
