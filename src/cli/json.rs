//! The JSON that scripts depend on. Fields may be added, and none may change.

use serde::Serialize;
use serde_json::{Value, json};

use crate::check::report::{Cuts, Report, Satisfiability};
use crate::check::{Claim, Standing};
use crate::logic::Map;

#[derive(Serialize)]
pub struct Rewriting<'a> {
    pub name: &'a str,
    pub original: String,
    pub rewritten: String,
}

fn line(value: &Value) -> String {
    format!("{value}\n")
}

pub fn check(reports: &[Report], argument: &[Claim]) -> String {
    let claims: Map<&str, &Claim> = argument.iter().map(|claim| (claim.name.as_str(), claim)).collect();
    let result = |report: &Report| {
        let (mut result, under) = (report.json(), |standing| claims[report.name()].resting_on(argument, standing));
        result["rests_on"] = json!({
            "proved": under(Standing::Proved),
            "vacuous": under(Standing::Vacuous),
            "trusted": under(Standing::Trusted),
            "refuted": under(Standing::Refuted),
            "undecided": under(Standing::Undecided),
        });
        result
    };
    line(&json!({"results": reports.iter().map(result).collect::<Vec<_>>()}))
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

pub fn rewrite(rewritings: &[Rewriting]) -> String {
    line(&json!({"rewritings": rewritings}))
}
