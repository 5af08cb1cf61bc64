//! An answer, and after it the warnings that take a search.

use anstream::eprintln;

use super::exit::CommandError;
use super::input::{InputFile, show};
use super::json;
use super::output::{print, printable};
use crate::present::trace::text::table;
use crate::session::agenda::Round;
use crate::session::batch::Batch;
use crate::session::review::Finding;
use crate::session::wording::reservations::warning;

/// A person has had the verdicts before this starts, and a script gets them with the warnings. It says whether
/// `--strict` has anything to object to.
pub fn finish_answer(
    InputFile { name, text, model, warnings }: &InputFile,
    batch: &mut Batch,
    for_a_script: Option<serde_json::Value>,
) -> Result<bool, CommandError> {
    batch.go_through(Round::Warnings).map_err(CommandError::undecided)?;
    let review = batch.review();
    let findings = review.findings();
    for finding in &findings {
        show(&[warning(model, finding)], name, text);
        let (heading, trace) = match finding {
            Finding::DeadEnd(_, found) => ("The way there", &found.trace),
            Finding::Refusal(found) => ("Its inputs", &found.trace),
        };
        if trace.steps.iter().any(|step| !step.is_empty()) {
            eprintln!("{heading}:\n\n{}", printable(&table(trace)));
        }
    }
    if let Some(answer) = for_a_script {
        let answer = json::with_options(json::with_lines(answer, model, text), &batch.plan.options);
        let findings = findings.iter().map(|finding| json::finding(model, finding, text)).collect();
        print(&json::answer(answer, text, warnings, findings))?;
    }
    Ok(review.has_reservation() || !warnings.is_empty())
}
