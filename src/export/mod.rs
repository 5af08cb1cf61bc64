//! One goal's obligation for other tools, and another tool's model in our language.

mod aiger;
mod convert;
mod names;
mod smv;

pub use convert::convert;

use crate::check::options::Options;
use crate::compose::Obligation;
use crate::model::{Goal, Model};

/// With the words that say which it is.
fn obligation(model: &Model, goal: Goal, options: &Options) -> Result<(Obligation, String), String> {
    options.refusal(model).map_or(Ok(()), |(_, why)| Err(why))?;
    let name = names::ascii(&model.name_of(goal));
    let pace = if options.is_synchronous(model) {
        "with all components in step".into()
    } else {
        format!("in mode {}", options.mode)
    };
    Ok((Obligation::new(model, goal, options), format!("{name} {pace}")))
}

/// One module whose one `LTLSPEC` is true exactly when the goal is valid.
pub fn smv(model: &Model, goal: Goal, options: &Options) -> Result<String, String> {
    let (obligation, heading) = obligation(model, goal, options)?;
    smv::write(model, &obligation, &heading)
}

/// A binary circuit whose one output can become true exactly when the goal is invalid.
pub fn aiger(model: &Model, goal: Goal, options: &Options) -> Result<Vec<u8>, String> {
    let (obligation, heading) = obligation(model, goal, options)?;
    aiger::write(model, &obligation, &heading)
}
