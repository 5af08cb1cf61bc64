//! One guarantee's obligation, for other tools.

mod aiger;
mod names;
mod smv;

use crate::check::options::Options;
use crate::compose::Obligation;
use crate::model::Model;

fn obligation(model: &Model, guarantee: &str, options: &Options) -> Result<Obligation, String> {
    options.refusal().map_or(Ok(()), Err)?;
    Obligation::new(model, guarantee, options).ok_or_else(|| format!("no checked guarantee is named `{guarantee}`"))
}

/// One module whose one `LTLSPEC` is true exactly when the guarantee is valid.
pub fn smv(model: &Model, guarantee: &str, options: &Options) -> Result<String, String> {
    let heading = format!("{} in mode {}", names::ascii(guarantee), options.mode);
    smv::write(model, &obligation(model, guarantee, options)?, &heading)
}

/// A binary circuit whose one output can become true exactly when the guarantee is invalid.
pub fn aiger(model: &Model, guarantee: &str, options: &Options) -> Result<Vec<u8>, String> {
    let heading = format!("{} in mode {}", names::ascii(guarantee), options.mode);
    aiger::write(model, &obligation(model, guarantee, options)?, &heading)
}
