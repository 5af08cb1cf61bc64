//! Why a goal is valid: the premises that it needs, and the components that they come from.

use yew::prelude::*;

use super::context::{CardContext, cited};
use crate::page::views::trace::diagram::figure;
use crate::present::needs::NeededParts;
use crate::present::wiring::outline;
use crate::session::JobResult;
use crate::session::plan::Job;
use crate::session::wording::feedback;

pub fn explanation(context: &CardContext, job: &Job, answer: Option<&JobResult>) -> Html {
    let Some(answer) = answer else {
        return html!(<p class="callout">{"Looking for the premises that it needs…"}</p>);
    };
    let JobResult::Needs(Ok(needs)) = answer else { return context.unfinished(job, answer) };
    let model = &context.plan.model;
    let parts = NeededParts::of(model, job.goal, &job.options, needs);
    let has_components = !model.block(model.block_of(job.goal)).components.is_empty();
    html! {
        <>
            <div class="callout good" role="status" data-needs="">
                <p>{feedback::needs(needs)}</p>
                {cited(&needs.premises)}
                if !parts.spare.is_empty() { <p class="quiet">{"The others are dimmed in the text."}</p> }
            </div>
            if !needs.is_minimal { {context.unfinished(job, answer)} }
            if let Some(picture) = outline(model, model.block_of(job.goal), Some(&parts.components)).filter(|_| has_components) {
                <div class="trace">{figure(&picture, "The components, with those dimmed that the proof does not need")}</div>
            }
        </>
    }
}
