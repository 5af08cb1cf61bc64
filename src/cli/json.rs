//! The JSON that scripts depend on. Fields may be added, and none may change.

use serde_json::{Value, json};

use crate::check::Differences;
use crate::check::options::Options;
use crate::check::report::{Cuts, Report, Satisfiability, Undecided, Vacuity, conflict_json};
use crate::collections::Map;
use crate::model::{Goal, Model};
use crate::present::rewritings::RewrittenPromise;
use crate::session::JobResult;
use crate::session::argument::{Claim, ClaimStatus};
use crate::session::plan::Entry;
use crate::session::review::{Finding, Review};
use crate::session::wording::feedback::relation_word;
use crate::session::wording::reservations::warning;
use crate::syntax::{Diagnostic, Fix, Span};

/// An answer with the warnings about its text, on one line.
pub fn answer(mut answer: Value, text: &str, warnings: &[Diagnostic], findings: Vec<Value>) -> String {
    answer["warnings"] = warnings.iter().map(|warning| diagnostic(warning, text)).chain(findings).collect();
    line(answer)
}

/// A warning with its evidence.
pub fn finding(model: &Model, finding: &Finding, text: &str) -> Value {
    let mut found = diagnostic(&warning(model, finding), text);
    match finding {
        Finding::DeadEnd(_, dead_end) => found["trace"] = json!(dead_end.trace),
        Finding::Refusal(refusal) => {
            found["trace"] = json!(refusal.trace);
            found["premises"] = refusal.premises.iter().map(|premise| &*premise.label).collect();
        }
    }
    found
}

pub fn errors(diagnostics: &[Diagnostic], text: &str) -> String {
    let those = |are_errors| diagnostics.iter().filter(move |found| found.is_error() == are_errors);
    let [errors, warnings]: [Value; 2] =
        [true, false].map(|kind| those(kind).map(|found| diagnostic(found, text)).collect());
    line(json!({"errors": errors, "warnings": warnings}))
}

/// For a text that there was no time to read.
pub fn unread(reason: &str) -> String {
    line(json!({"results": [], "verdict": "unknown", "reason": reason, "warnings": []}))
}

/// Adds the options, by the names of their flags.
pub fn with_options(mut answer: Value, options: &Options) -> Value {
    let Options { mode, rewriting, engine, bound, timeout, finite, flat, technique, assumptions, asynchronous } =
        options;
    answer["options"] = json!({
        "mode": mode, "rewriting": rewriting, "assumptions": assumptions, "async": asynchronous, "finite": finite,
        "flat": flat, "technique": technique, "engine": engine, "bound": bound,
        "timeout": timeout.map(|limit| limit.as_secs_f64()),
    });
    answer
}

/// Adds to each result the line that states its goal.
pub fn with_lines(mut answer: Value, model: &Model, text: &str) -> Value {
    let ends_line = |&(at, mark): &(usize, &str)| mark == "\n" || !text[at + 1..].starts_with('\n');
    let ends: Vec<usize> = text.match_indices(['\n', '\r']).filter(ends_line).map(|(at, _)| at).collect();
    for result in answer["results"].as_array_mut().into_iter().flatten() {
        if let Some(goal) = result["name"].as_str().and_then(|name| model.goal_named(name)) {
            result["line"] = json!(1 + ends.partition_point(|&end| end < model.place_of(goal).range().start));
        }
    }
    answer
}

fn line(mut answer: Value) -> String {
    answer["version"] = env!("CARGO_PKG_VERSION").into();
    let mut line = String::new();
    for character in answer.to_string().chars() {
        // JSON allows U+007F to U+009F as they are, and a terminal obeys some.
        if character.is_control() {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

pub fn diagnostic(diagnostic: &Diagnostic, text: &str) -> Value {
    let (line, column) = diagnostic.line_and_column(text);
    let fix = |Fix { title, edits }: &Fix| {
        let edit = |(span, text): &(Span, String)| json!({"start": span.start, "end": span.end, "text": text});
        json!({"title": title, "edits": edits.iter().map(edit).collect::<Value>()})
    };
    json!({
        "code": diagnostic.code(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
        "line": line,
        "column": column,
        "start": diagnostic.span.start,
        "end": diagnostic.span.end,
        "fixes": diagnostic.fixes.iter().map(fix).collect::<Value>(),
    })
}

fn rests_on(claim: &Claim, argument: &[Claim]) -> Value {
    let under = |status| claim.resting_on(argument, status);
    json!({
        "proved": under(ClaimStatus::Proved),
        "vacuous": under(ClaimStatus::Vacuous),
        "trusted": under(ClaimStatus::Trusted),
        "refuted": under(ClaimStatus::Refuted),
        "undecided": under(ClaimStatus::Undecided),
    })
}

pub fn check(review: &Review) -> Value {
    let argument = review.argument_as_stated();
    let claims: Map<Goal, &Claim> = argument.iter().map(|claim| (claim.goal, claim)).collect();
    let result = |(entry, (goal, report)): (&Entry, (Goal, &Report))| {
        let mut result = report.json();
        result["rests_on"] = rests_on(claims[&goal], &argument);
        for (field, other) in [("flat", review.flat(entry)), ("in_step", review.in_step(entry))] {
            other.and_then(JobResult::report).iter().for_each(|other| result[field] = json!(other.verdict()));
        }
        if let Some((needs, activity)) = review.needs(entry).zip(review.activity(entry)) {
            result["needs"] = needs.premises.iter().map(|premise| &*premise.label).collect();
            result["needs_is_minimal"] = needs.is_minimal.into();
            result["untriggered"] = json!(activity.is_complete.then_some(&activity.untriggered));
            result["example"] = json!(activity.example);
        }
        if let Some(all) = review.cannot_stop(entry) {
            result["cannot_stop"] = all.iter().map(|one| &*one.component).collect();
        }
        result
    };
    json!({"results": review.plan.entries.iter().zip(review.reports()).map(result).collect::<Value>()})
}

pub fn comparison(found: &Differences) -> Value {
    let [only_first, only_second] =
        [&found.only_first, &found.only_second].map(|side| side.as_ref().map(|found| &found.trace));
    let mut answer =
        json!({"relation": relation_word(found.relation()), "only_first": only_first, "only_second": only_second});
    found.incomplete.iter().for_each(|reason| answer["reason"] = reason.to_string().into());
    answer
}

/// For a file with nothing to check.
pub fn example(example: &Result<Vacuity, Undecided>) -> Value {
    let trace = if let Ok(Vacuity::Example(trace)) = example { Some(trace) } else { None };
    let mut answer = json!({"results": [], "example": trace});
    if let Ok(Vacuity::Conflict { premises, smallest }) = example {
        answer["conflict"] = conflict_json(premises, *smallest);
    }
    answer
}

pub fn cuts(results: &[Cuts], argument: &[Claim]) -> Value {
    let result = |found: &Cuts| {
        let mut result = json!({
            "name": found.name,
            "cuts": found.cuts.iter().map(|cut| &cut.components).collect::<Vec<_>>(),
            "complete": found.incomplete.is_none(),
            "traces": found.cuts.iter().map(|cut| &cut.trace).collect::<Vec<_>>(),
            "schedule": found.remedy,
            "schedule_is_vacuous": found.is_remedy_vacuous,
            "vacuous": (!found.cuts.is_empty()).then_some(false),
            "cannot_stop": found.cannot_stop.as_ref().map(|all| Vec::from_iter(all.iter().map(|one| &one.component))),
        });
        let claim = argument.iter().find(|claim| claim.name == found.name).filter(|_| found.vacuity.is_some());
        claim.into_iter().for_each(|claim| result["rests_on"] = rests_on(claim, argument));
        found.vacuity.iter().for_each(|vacuity| vacuity.add_to(&mut result));
        found.incomplete.iter().for_each(|reason| result["reason"] = reason.to_string().into());
        result
    };
    json!({"results": results.iter().map(result).collect::<Value>()})
}

pub fn sat(answer: &Satisfiability) -> Value {
    match answer {
        Satisfiability::Sat(trace) => json!({"verdict": "sat", "trace": trace}),
        Satisfiability::Unsat(_) => json!({"verdict": "unsat", "certified": true}),
        Satisfiability::Unknown(reason) => json!({"verdict": "unknown", "reason": reason.to_string()}),
    }
}

pub fn rewrite(rewritings: &[RewrittenPromise]) -> Value {
    json!({"rewritings": rewritings})
}
