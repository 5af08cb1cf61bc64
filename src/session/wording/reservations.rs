//! The words for what takes something away from a valid result.

use super::phrases::list;
use crate::check::Refusal;
use crate::check::report::{CannotStop, Cited, Datum, DeadEnd};
use crate::compose::Duty;
use crate::logic::BlockId;
use crate::model::Model;
use crate::session::review::Finding;
use crate::syntax::{Code, Diagnostic};

const MOST_NAMED: usize = 6;

fn labels(premises: &[Cited]) -> String {
    list(premises.iter().map(|premise| format!("`{}`", premise.label)), MOST_NAMED)
}

pub fn cannot_stop(CannotStop { component, premises, .. }: &CannotStop) -> String {
    format!("`{component}` cannot stop under {}, so nothing is known of its stopping", labels(premises))
}

/// As in "`a & !b` at step 0 and `n = 3` at step 2".
fn decisive_inputs(model: &Model, refusal: &Refusal) -> Option<String> {
    let (and, not) = (model.conventions.notation.and(), model.conventions.notation.not());
    let value = |(name, value): (&String, &Datum)| match value {
        Datum::Bool(true) => name.clone(),
        Datum::Bool(false) => format!("{not}{name}"),
        _ => format!("{name} = {value}"),
    };
    let steps = refusal.decisive.iter().enumerate().filter(|(_, inputs)| !inputs.is_empty());
    let each = steps
        .map(|(step, inputs)| format!("`{}` at step {step}", inputs.iter().map(value).collect::<Vec<_>>().join(and)));
    each.reduce(|earlier, later| format!("{earlier} and {later}"))
}

#[cfg(not(target_arch = "wasm32"))]
pub fn warning(model: &Model, finding: &Finding) -> Diagnostic {
    match finding {
        Finding::DeadEnd(block, found) => dead_end(model, *block, found),
        Finding::Refusal(found) => refusal(model, found),
    }
}

/// For beside a verdict.
pub fn in_short(model: &Model, finding: &Finding) -> String {
    match finding {
        Finding::DeadEnd(..) => "there is a dead end".into(),
        Finding::Refusal(found) => refusal_in_short(model, found),
    }
}

pub fn dead_end(model: &Model, block: BlockId, DeadEnd { state, trace, line }: &DeadEnd) -> Diagnostic {
    let block = model.block(block);
    let owner = if block.parent.is_some() { format!("`{}`", block.path) } else { "the model".into() };
    let state = if state.is_empty() { "its state".into() } else { format!("`{state}`") };
    let message = format!("{owner} can reach a dead end at step {}: {state} has no successor", trace.steps.len() - 1);
    let place =
        block.implementation.as_ref().and_then(|found| found.trans.get(*line)).map_or(block.span, |line| line.span);
    Diagnostic::warning(Code::DeadEnd, place, message).with_help(
        "no infinite trace goes there, so a valid result may say nothing of it; if it should rest there, allow that",
    )
}

pub fn refusal_in_short(model: &Model, refusal: &Refusal) -> String {
    let what = if decisive_inputs(model, refusal).is_some() { "refuses some inputs" } else { "cannot keep running" };
    format!("`{}` {what}", model.block(refusal.component).path)
}

pub fn refusal(model: &Model, refusal: &Refusal) -> Diagnostic {
    let block = model.block(refusal.component);
    let of = if refusal.duty == Duty::Implementation { "the implementation of " } else { "" };
    let inputs = decisive_inputs(model, refusal);
    let finding = match (&inputs, refusal.is_at_once, refusal.decisive.len()) {
        (Some(inputs), true, _) => format!("refuses {inputs}"),
        (Some(inputs), false, _) => format!("cannot run on for ever after {inputs}"),
        (None, true, 0 | 1) => "can take no step".into(),
        (None, true, 2) => "can take only one step".into(),
        (None, true, steps) => format!("can take only {} steps", steps - 1),
        (None, false, _) => "cannot run for ever".into(),
    };
    let message = format!("{of}`{}` {finding}, because of {}", block.path, labels(&refusal.premises));
    let help = match inputs {
        Some(_) => {
            "no trace gives it these inputs and runs on, so a valid result may only reflect that; if its environment never does, say so with an `assume`"
        }
        None => "it stops on every trace, so a valid result may only reflect that",
    };
    Diagnostic::warning(Code::NotReceptive, block.span, message).with_help(help)
}
