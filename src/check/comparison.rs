//! How two formulas relate: a search for a trace on which only the one holds, and then only the other.

use serde::{Deserialize, Serialize};

use super::failure::critical_step;
use super::options::Options;
use super::replay::Expect;
use super::report::{Run, Undecided};
use super::search::{Host, Search};
use crate::compose::Obligation;
use crate::model::{Model, PromiseId};
use crate::policy;

/// What the first formula is to the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equivalent,
    Stronger,
    Weaker,
    Incomparable,
    Unknown,
}

/// A replayed trace on which something fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Violation {
    pub trace: Run,
    /// It quotes what fails.
    pub story: String,
    /// The one that matters.
    pub step: usize,
    /// Whether that step settles it, whatever follows. Otherwise something is owed from there on, and never comes.
    pub is_settled: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Differences {
    pub only_first: Option<Violation>,
    pub only_second: Option<Violation>,
    /// Why one that is `None` may exist all the same. Otherwise a certified proof says that it does not.
    pub incomplete: Option<Undecided>,
}

impl Differences {
    pub fn relation(&self) -> Relation {
        match (&self.only_first, &self.only_second) {
            _ if self.incomplete.is_some() => Relation::Unknown,
            (None, None) => Relation::Equivalent,
            (None, Some(_)) => Relation::Stronger,
            (Some(_), None) => Relation::Weaker,
            (Some(_), Some(_)) => Relation::Incomparable,
        }
    }
}

/// Two promises of the top level, on the traces that meet its premises.
pub async fn compare(model: &Model, [first, second]: [PromiseId; 2], options: &Options, host: Host<'_>) -> Differences {
    let work = async |search: &mut Search<'_>| {
        let mut only = async |holds, fails| {
            search.accept_options()?;
            violation(search, &Obligation::difference(model, holds, fails, options.semantics())).await
        };
        let (only_first, only_second) = (only(first, second).await, only(second, first).await);
        let incomplete = only_first.as_ref().err().or(only_second.as_ref().err()).cloned();
        Ok(Differences { only_first: only_first.unwrap_or(None), only_second: only_second.unwrap_or(None), incomplete })
    };
    let failed = |fault| Differences { only_first: None, only_second: None, incomplete: Some(fault) };
    Search::run(model, options, host, work).await.unwrap_or_else(failed)
}

/// A counterexample, or `None` with a certified proof.
pub async fn violation(search: &mut Search<'_>, obligation: &Obligation) -> Result<Option<Violation>, Undecided> {
    let found = search.find_to_show(policy::POLISHING_A_COUNTEREXAMPLE, obligation, &obligation.refutation()).await?;
    let Some(trace) = found.trace() else { return Ok(None) };
    let (step, is_settled) = critical_step(search.model, obligation, &trace, obligation.goal);
    let (trace, story) = search.present(obligation, trace, Expect::GoalFails).await?;
    Ok(Some(Violation { trace, story, step, is_settled }))
}
