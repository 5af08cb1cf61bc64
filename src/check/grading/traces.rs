//! The grade of a trace, for a `refutes` task. It is the replay of a counterexample, with reasons for a student.

use super::grade::{Grade, Mistake};
use crate::check::citation::cite;
use crate::check::failure::critical_step;
use crate::check::replay::{Expect, frame_breaks, premise_truths, replay, truth, unsteady_term};
use crate::check::report::{Run, Undecided};
use crate::check::signals::TraceSignals;
use crate::collections::Set;
use crate::compose::{Obligation, Semantics};
use crate::logic::{Trace, Truth};
use crate::model::{Goal, Model, PromiseId};
use crate::syntax::{closest, shortened};

/// Far more than a person draws, and few enough to evaluate at once.
const MOST_STEPS: usize = 2_000;

pub fn grade_trace(model: &Model, goal: PromiseId, run: &Run) -> Grade {
    let obligation = Obligation::new(model, Goal::Promise(goal), Semantics::default());
    read(model, &obligation, run).and_then(|trace| judge(model, &obligation, &trace)).unwrap_or_else(Grade::Unreadable)
}

/// Unlike a trace in a link, an answer must have every signal, and nothing else.
fn read(model: &Model, obligation: &Obligation, run: &Run) -> Result<Trace, String> {
    let scope = TraceSignals::new(model, obligation);
    if run.steps.len() > MOST_STEPS {
        return Err("this trace is longer than the limit of 2,000 steps".into());
    }
    if run.loop_start.is_none() {
        return Err("this trace ends, and only infinite ones count: say which step it loops to".into());
    }
    let signals = || scope.signals.iter().map(|(name, _)| name);
    let known: Set<&String> = signals().collect();
    for (index, step) in run.steps.iter().enumerate() {
        if let Some(name) = step.keys().find(|name| !known.contains(name)) {
            let advice = closest(name, signals().map(String::as_str))
                .map(|near| format!("; did you mean `{near}`?"))
                .unwrap_or_default();
            return Err(format!("step {index} has `{}`, which is no signal of the model{advice}", shortened(name)));
        }
        if let Some(name) = signals().find(|name| !step.contains_key(*name)) {
            return Err(format!("step {index} leaves out `{name}`"));
        }
    }
    if let Some(name) = run.drift.keys().find(|name| !known.contains(name)) {
        return Err(format!("the drift has `{}`, which is no signal of the model", shortened(name)));
    }
    let is_param = |name: &&String| model.params.iter().any(|&param| model.store[param].name == **name);
    match run.params.keys().find(|name| !is_param(name)) {
        Some(name) => Err(format!("the model has no parameter `{}`", shortened(name))),
        None => scope.to_trace(run),
    }
}

fn judge(model: &Model, obligation: &Obligation, trace: &Trace) -> Result<Grade, String> {
    if let Some((signal, step)) = frame_breaks(obligation, trace).min_by_key(|&(_, step)| step) {
        let signal = &obligation.store[signal].name;
        let story = format!("`{signal}` changes after step {step}, where its component does not run");
        return Ok(Grade::Wrong(Mistake::BreaksAPremise { premise: "frame condition".into(), step, story }));
    }
    let truths = premise_truths(model, obligation, trace);
    let broken = obligation.premises.iter().zip(&truths).filter(|(_, truth)| **truth == Truth::No);
    let steps = broken.map(|(premise, _)| (premise, critical_step(model, obligation, trace, premise.original).0));
    if let Some((premise, step)) = steps.min_by_key(|&(_, step)| step) {
        let story = cite(model, obligation, premise).clause(&format!("fails at step {step}"));
        return Ok(Grade::Wrong(Mistake::BreaksAPremise { premise: premise.label.clone(), step, story }));
    }
    let goal = truth(model, obligation, trace, obligation.goal);
    if goal == Truth::Yes {
        return Ok(Grade::Wrong(Mistake::KeepsTheGuarantee));
    }
    if goal == Truth::Unknown || truths.contains(&Truth::Unknown) {
        let left_out = || "the grade depends on a parameter or a default that this trace leaves out".into();
        return Err(unsteady_term(model, obligation, trace).unwrap_or_else(left_out));
    }
    let replayed = replay(model, obligation, trace, Expect::GoalFails);
    Ok(replayed.map_or_else(|fault| Grade::Unknown(Undecided::Internal(fault)), |()| Grade::Correct))
}
