//! An answer, and after it the warnings that take a search.

use anstream::eprintln;

use super::exit::CommandError;
use super::input::{InputFile, show};
use super::output::{print, printable};
use super::{json, side_questions};
use crate::check::options::Options;
use crate::present::trace::text::table;
use crate::syntax::Code;

/// A person has had the verdicts before this starts, and a script gets them with the warnings. It says whether the
/// text has any warning at all.
pub fn finish_answer(
    source: &InputFile,
    options: &Options,
    for_a_script: Option<serde_json::Value>,
) -> Result<bool, CommandError> {
    let InputFile { name, text, model, warnings } = source;
    let found = side_questions::findings(model, options).map_err(CommandError::undecided)?;
    for finding in &found {
        show(std::slice::from_ref(&finding.warning), name, text);
        let heading = if finding.warning.code == Code::DeadEnd { "The way there" } else { "Its inputs" };
        if finding.trace.steps.iter().any(|step| !step.is_empty()) {
            eprintln!("{heading}:\n\n{}", printable(&table(&finding.trace)));
        }
    }
    if let Some(answer) = for_a_script {
        print(&json::answer(
            json::with_options(json::with_lines(answer, model, text), options),
            text,
            warnings,
            &found,
        ))?;
    }
    Ok(!found.is_empty() || !warnings.is_empty())
}
