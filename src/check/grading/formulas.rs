//! The grade of a formula, for a `means` or a `fixes` task.

use std::time::Duration;

use super::grade::{Grade, Mistake};
use crate::check::comparison::{Differences, Violation, compare, violation};
use crate::check::options::Options;
use crate::check::report::{Undecided, Vacuity};
use crate::check::search::{Host, Search};
use crate::check::vacuity::example_or_conflict;
use crate::compose::Obligation;
use crate::model::{ANSWER, Goal, Model, PromiseId, Statement, TaskKind};

/// `attempt` is the model of an [`Attempt`](crate::model::Attempt). No option but the time bears on a grade.
pub async fn grade_formula(attempt: &Model, timeout: Option<Duration>, host: Host<'_>) -> Grade {
    let options = Options { timeout, ..Options::default() };
    if let TaskKind::Fixes { goal, allowing } = &attempt.tasks[0].kind {
        let work = async |search: &mut Search<'_>| grade_schedule(search, *goal, allowing.as_ref()).await;
        return Search::run(attempt, &options, host, work).await.unwrap_or_else(Grade::Unknown);
    }
    match compare(attempt, [ANSWER, PromiseId { index: 1, ..ANSWER }], &options, host).await {
        Differences { incomplete: Some(reason), .. } => Grade::Unknown(reason),
        Differences { only_first: None, only_second: None, .. } => Grade::Correct,
        Differences { only_first, only_second, .. } => Grade::Wrong(Mistake::NotEquivalent {
            allows: only_first.map(|found| Violation { story: String::new(), ..found }.into()),
            forbids: only_second.map(Box::new),
        }),
    }
}

async fn grade_schedule(
    search: &mut Search<'_>,
    goal: PromiseId,
    allowing: Option<&Statement>,
) -> Result<Grade, Undecided> {
    let mut obligation = Obligation::new(search.model, Goal::Promise(goal), search.options.semantics());
    if let Some(left) = violation(search, &obligation).await? {
        return Ok(Grade::Wrong(Mistake::StillInvalid(left.into())));
    }
    allowing.into_iter().for_each(|allowing| obligation.assume(search.model, allowing));
    let trace = search.find_trace(&obligation, &obligation.under_premises([])).await?;
    Ok(match example_or_conflict(search, &obligation, trace).await? {
        Vacuity::Conflict { premises, smallest } => Grade::Wrong(Mistake::TooStrict { premises, smallest }),
        _ => Grade::Correct,
    })
}
