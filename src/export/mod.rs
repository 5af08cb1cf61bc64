//! One goal's obligation for other tools, another tool's model in our language, and JSON for a link.

mod aiger;
mod convert;
mod names;
pub mod packed;
mod smv;

pub use convert::convert;

use crate::compose::{Obligation, Semantics};
use crate::model::{Goal, Model};
use crate::syntax::ast::ClaimKind;

/// With the words that say which it is.
fn obligation(model: &Model, goal: Goal, semantics: Semantics) -> Result<(Obligation, String), String> {
    semantics.refusal(model).map_or(Ok(()), |(_, why)| Err(why))?;
    if matches!(model.kind_of(goal), ClaimKind::Existential | ClaimKind::OtherCtl) {
        return Err("this CTL property is not one of all traces, so it has no export".into());
    }
    let name = model.name_of(goal).split('@').map(names::ascii).collect::<Vec<_>>().join("@");
    let scheduling = if semantics.is_synchronous(model) {
        "with all components in step".into()
    } else {
        format!("in mode {}", semantics.mode)
    };
    Ok((Obligation::new(model, goal, semantics), format!("{name} {scheduling}")))
}

/// One module whose one `LTLSPEC` is true exactly when the goal is valid.
pub fn smv(model: &Model, goal: Goal, semantics: Semantics) -> Result<String, String> {
    let (obligation, heading) = obligation(model, goal, semantics)?;
    smv::write(model, &obligation, &heading)
}

/// A binary circuit whose one output can become true exactly when the goal is invalid.
pub fn aiger(model: &Model, goal: Goal, semantics: Semantics) -> Result<Vec<u8>, String> {
    let (obligation, heading) = obligation(model, goal, semantics)?;
    aiger::write(model, &obligation, &heading)
}

#[cfg(test)]
mod tests;
