//! Why a goal is valid: a minimal set of its premises from which it still follows.

use serde::{Deserialize, Serialize};

use super::cores::CoreSearch;
use super::options::Options;
use super::report::{Cited, Undecided};
use super::search::{Host, Search, is_finished};
use crate::compose::{Horizon, Obligation, Semantics, Technique};
use crate::model::{Goal, Model};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Needs {
    /// The goal follows from these, by a certified proof.
    pub premises: Vec<Cited>,
    /// False if time ran out before each of them was shown to be needed.
    pub is_minimal: bool,
}

/// Of a goal that is known to be valid under these options.
pub async fn needs(model: &Model, goal: Goal, options: &Options, host: Host<'_>) -> Result<Needs, Undecided> {
    log::info!("looking for the premises that {} needs", model.name_of(goal));
    let semantics = Semantics { technique: Technique::Tail, ..options.semantics().for_any_premises() };
    let obligation = Obligation::over(model, goal, semantics, Horizon::parts(model, goal, semantics)[0]);
    Search::run(model, options, host, async |search| {
        let mut core = CoreSearch::new(search, &obligation, true);
        let is_minimal = is_finished(core.drop_what_is_spare().await)?;
        Ok(Needs { premises: core.cited(), is_minimal })
    })
    .await
}
