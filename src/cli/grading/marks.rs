//! A class's grades for a spreadsheet, with a row for each submission.

use super::results::GradedSubmission;
use crate::cli::output::printable;
use crate::model::Task;
use crate::present::drawing::shorten;

/// Excel holds 32,767 characters in a cell, and spills the rest into other rows.
const LONGEST_CELL: usize = 16_000;
/// What a spreadsheet takes for the start of a formula, in its narrow and its wide form.
const FORMULA_SIGNS: &str = "=+-@＝＋－＠";

/// An apostrophe keeps a cell text. Where `;` separates the cells, what follows one starts a cell too.
fn as_text(text: &str) -> String {
    let text = shorten(&printable(text).replace(['\n', '\t'], " "), LONGEST_CELL);
    let guarded = |part: &str| {
        let is_formula = part.trim_start().trim_start_matches('"').starts_with(|first| FORMULA_SIGNS.contains(first));
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    text.split(';').map(guarded).collect::<Vec<_>>().join(";")
}

/// Excel takes a file for UTF-8 only if it starts with a byte-order mark.
pub fn csv(tasks: &[Task], class: &[GradedSubmission], is_for_excel: bool) -> Vec<u8> {
    let names = |suffix: &'static str| tasks.iter().map(move |task| format!("{}{suffix}", task.name));
    let heading =
        ["source".into(), "correct".into()].into_iter().chain(names("")).chain(names(" why")).chain(names(" answer"));
    let row = |graded: &GradedSubmission| {
        let results = || graded.results.iter();
        let mut cells = vec![graded.source.clone(), graded.correct().to_string()];
        cells.extend(results().map(|result| result.grade.word().into()));
        cells.extend(results().map(|result| result.grade.why().unwrap_or_default()));
        cells.extend(results().map(|result| result.answer.clone().unwrap_or_default()));
        cells.push(graded.remark().unwrap_or_default());
        cells
    };
    let mut writer = csv::Writer::from_writer(Vec::from(if is_for_excel { "\u{feff}" } else { "" }));
    for cells in [heading.chain(["remark".into()]).collect()].into_iter().chain(class.iter().map(row)) {
        writer.write_record(cells.iter().map(|cell: &String| as_text(cell))).expect("the rows are of one length");
    }
    writer.into_inner().expect("a vector takes every write")
}
