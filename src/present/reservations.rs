//! The words for what takes something away from a valid result.

use super::phrases::list;
use crate::check::Refusal;
use crate::check::report::{CannotStop, Cited, Datum};
use crate::compose::Duty;
use crate::model::Model;
use crate::syntax::{Code, Diagnostic, Language};

const MOST_NAMED: usize = 6;

fn labels(premises: &[Cited]) -> String {
    list(premises.iter().map(|premise| format!("`{}`", premise.label)), MOST_NAMED)
}

pub fn cannot_stop(CannotStop { component, premises, .. }: &CannotStop) -> String {
    format!("`{component}` cannot stop under {}, so nothing is known of its stopping", labels(premises))
}

/// As in "`a & !b` at step 0 and `n = 3` at step 2".
fn decisive_inputs(model: &Model, refusal: &Refusal) -> Option<String> {
    let (and, not) = if model.language == Language::Ocra { (" and ", "not ") } else { (" & ", "!") };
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

/// For beside a verdict.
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
