//! The JSON that scripts depend on. Fields may be added, and none may change.

use serde_json::{Value, json};

use crate::check::report::{Cuts, Report, Satisfiability, Undecided, Vacuity, conflict_json};
use crate::check::{Claim, Standing};
use crate::collections::Map;
use crate::model::Goal;
use crate::present::rewritings::RewrittenPromise;

fn line(value: &Value) -> String {
    format!("{value}\n")
}

pub fn check(results: &[(Goal, &Report)], argument: &[Claim]) -> String {
    let claims: Map<Goal, &Claim> = argument.iter().map(|claim| (claim.goal, claim)).collect();
    let result = |(goal, report): &(Goal, &Report)| {
        let mut result = report.json();
        let under = |standing| claims[goal].resting_on(argument, standing);
        result["rests_on"] = json!({
            "proved": under(Standing::Proved),
            "vacuous": under(Standing::Vacuous),
            "trusted": under(Standing::Trusted),
            "refuted": under(Standing::Refuted),
            "undecided": under(Standing::Undecided),
        });
        result
    };
    line(&json!({"results": results.iter().map(result).collect::<Vec<_>>()}))
}

/// For a file with nothing to check.
pub fn example(example: &Result<Vacuity, Undecided>) -> String {
    let trace = if let Ok(Vacuity::Example(trace)) = example { Some(trace) } else { None };
    let mut answer = json!({"results": [], "example": trace});
    if let Ok(Vacuity::Conflict { premises, smallest }) = example {
        answer["conflict"] = conflict_json(premises, *smallest);
    }
    line(&answer)
}

pub fn cuts(results: &[Cuts]) -> String {
    let result = |found: &Cuts| {
        let mut result = json!({
            "name": found.name,
            "cuts": found.cuts.iter().map(|cut| &cut.components).collect::<Vec<_>>(),
            "complete": found.incomplete.is_none(),
            "traces": found.cuts.iter().map(|cut| &cut.trace).collect::<Vec<_>>(),
            "schedule": found.remedy,
        });
        found.incomplete.iter().for_each(|reason| result["reason"] = reason.to_string().into());
        result
    };
    line(&json!({"results": results.iter().map(result).collect::<Vec<_>>()}))
}

pub fn sat(answer: &Satisfiability) -> String {
    line(&match answer {
        Satisfiability::Sat(trace) => json!({"verdict": "sat", "trace": trace}),
        Satisfiability::Unsat { certified } => json!({"verdict": "unsat", "certified": certified}),
        Satisfiability::Unknown(reason) => json!({"verdict": "unknown", "reason": reason.to_string()}),
    })
}

pub fn rewrite(rewritings: &[RewrittenPromise]) -> String {
    line(&json!({"rewritings": rewritings}))
}
