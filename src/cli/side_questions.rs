//! What the command looks into beside a verdict: by itself and in little time, where the verdict alone could mislead,
//! and under `--explain`.

use std::time::{Duration, Instant};

use super::progress::with_progress;
use crate::check::options::Options;
use crate::check::report::{Outcome, Run, Undecided, Verdict};
use crate::check::{self, AtWork, Needs};
use crate::model::{Goal, Model};
use crate::present::{phrases, reservations};
use crate::syntax::Diagnostic;

/// For all the results of a file. Without a verdict, the command still points to `--flat`.
const TIME_FOR_FLAT_CHECKS: Duration = Duration::from_secs(2);

/// A warning that took a search, with its evidence.
pub struct Finding {
    pub warning: Diagnostic,
    pub trace: Run,
    /// The labels of those that conflict, if that is the finding.
    pub premises: Option<Vec<String>>,
}

/// The dead ends, and the components that are not receptive.
pub fn findings(model: &Model, options: &Options) -> Result<Vec<Finding>, Undecided> {
    let started = Instant::now();
    let mut findings = vec![];
    for block in model.blocks_that_may_block() {
        let Some(time) = check::TIME_FOR_DEAD_ENDS.checked_sub(started.elapsed()) else { break };
        if let Some(found) = with_progress("dead ends", async |host| check::dead_end(model, block, time, host).await)? {
            findings.push(Finding {
                warning: phrases::dead_end(model, block, &found),
                trace: found.trace,
                premises: None,
            });
        }
    }
    for found in with_progress("receptiveness", async |host| check::refusals(model, options, host).await)? {
        let premises = Some(found.premises.iter().map(|premise| premise.label.clone()).collect());
        findings.push(Finding { warning: reservations::refusal(model, &found), trace: found.trace, premises });
    }
    Ok(findings)
}

/// The verdicts that some refuted results have on the implementations, where those could differ.
pub fn on_implementations<'a>(
    model: &Model,
    refuted: impl Iterator<Item = (&'a str, Goal)>,
    options: &Options,
) -> Result<Vec<(&'a str, Verdict)>, Undecided> {
    let started = Instant::now();
    let decide = |(name, goal)| {
        let Some(time) = TIME_FOR_FLAT_CHECKS.checked_sub(started.elapsed()) else {
            return Ok((name, Verdict::Unknown));
        };
        let options = Options { flat: true, timeout: Some(time), ..options.clone() };
        let report = with_progress(name, async |host| check::check(model, goal, &options, host).await);
        match report.outcome {
            Outcome::Unknown(fault @ Undecided::Internal(_)) => Err(fault),
            _ => Ok((name, report.verdict())),
        }
    };
    refuted.filter(|&(_, goal)| options.semantics().could_be_flatter(model, goal)).map(decide).collect()
}

pub struct WhyValid {
    pub needs: Needs,
    pub at_work: AtWork,
}

/// Of a valid goal.
pub fn explanation(model: &Model, goal: Goal, options: &Options) -> Result<WhyValid, Undecided> {
    let name = model.name_of(goal);
    Ok(WhyValid {
        needs: with_progress(&name, async |host| check::needs(model, goal, options, host).await)?,
        at_work: with_progress(&name, async |host| check::at_work(model, goal, options, host).await)?,
    })
}
