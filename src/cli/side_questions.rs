//! What the command looks into beside a verdict: by itself and in little time, where the verdict alone could mislead,
//! and under `--explain`.

use std::time::{Duration, Instant};

use super::progress::with_progress;
use crate::check::options::Options;
use crate::check::report::{Run, Undecided, Verdict};
use crate::check::{self, AtWork, Needs};
use crate::model::{Goal, Model};
use crate::present::phrases;
use crate::syntax::Diagnostic;

/// For all the results of a file. Without a verdict, the command still points to `--flat`.
const TIME_FOR_FLAT_CHECKS: Duration = Duration::from_secs(2);

/// Each as a warning, with the way there.
pub fn dead_ends(model: &Model) -> Vec<(Diagnostic, Run)> {
    let started = Instant::now();
    let search = |block| {
        let time = check::TIME_FOR_DEAD_ENDS.checked_sub(started.elapsed())?;
        let found = with_progress("dead ends", async |host| check::dead_end(model, block, time, host).await)?;
        Some((phrases::dead_end(model, block, &found), found.trace))
    };
    model.blocks_that_may_block().filter_map(search).collect()
}

/// The verdicts that some refuted results have on the implementations, where those could differ.
pub fn on_implementations<'a>(
    model: &Model,
    refuted: impl Iterator<Item = (&'a str, Goal)>,
    options: &Options,
) -> Vec<(&'a str, Verdict)> {
    let started = Instant::now();
    let decide = |(name, goal)| {
        let Some(time) = TIME_FOR_FLAT_CHECKS.checked_sub(started.elapsed()) else { return (name, Verdict::Unknown) };
        let options = Options { flat: true, timeout: Some(time), ..options.clone() };
        (name, with_progress(name, async |host| check::check(model, goal, &options, host).await).verdict())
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
