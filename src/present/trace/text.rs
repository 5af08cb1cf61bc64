//! A trace as a table of plain text.

use crate::check::report::{Datum, Run};

/// A longer trace goes on in another table below, so that Booleans fit a terminal.
const STEPS_PER_TABLE: usize = 24;
/// One longer name or value sticks out, and does not widen every row.
const WIDEST_PADDING: usize = 60;

/// One row for each signal, one column for each step.
pub fn table(run: &Run) -> String {
    let cell = |datum: Option<&Datum>| match datum {
        Some(Datum::Bool(value)) => if *value { "T" } else { "." }.to_string(),
        other => other.map(Datum::to_string).unwrap_or_default(),
    };
    let mut rows = vec![("step", (0..run.steps.len()).map(|step| step.to_string()).collect::<Vec<_>>())];
    rows.extend(
        run.steps[0].keys().map(|name| (name.as_str(), run.steps.iter().map(|step| cell(step.get(name))).collect())),
    );
    let step_of = |block: &String| if block.is_empty() { "step taken".into() } else { format!("step of {block}") };
    let names: Vec<String> = run.taken.keys().map(step_of).collect();
    let numbered = |taken: &Option<usize>| taken.map(|number| format!("#{number}")).unwrap_or_default();
    rows.extend(
        names.iter().zip(run.taken.values()).map(|(name, taken)| (name.as_str(), taken.iter().map(numbered).collect())),
    );
    let name_width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(WIDEST_PADDING);
    let mut text = String::new();
    for first in (0..run.steps.len()).step_by(STEPS_PER_TABLE) {
        let steps = first..run.steps.len().min(first + STEPS_PER_TABLE);
        let widths: Vec<usize> = steps
            .clone()
            .map(|step| {
                rows.iter().map(|(_, cells)| cells[step].chars().count()).max().unwrap_or(0).min(WIDEST_PADDING)
            })
            .collect();
        for (name, cells) in &rows {
            let cells: String =
                cells[steps.clone()].iter().zip(&widths).map(|(cell, width)| format!("  {cell:>width$}")).collect();
            text += format!("    {name:name_width$}{cells}").trim_end();
            text += "\n";
        }
    }
    text += &match run.loop_start {
        Some(start) => format!("    After step {} it goes back to step {start}, for ever.\n", run.steps.len() - 1),
        None => format!("    The trace ends at step {}, which has no inputs.\n", run.steps.len() - 1),
    };
    text.extend(run.drift.iter().map(|(name, drift)| format!("    Each time round, it adds {drift} to {name}.\n")));
    text.extend(run.params.iter().map(|(name, value)| format!("    The parameter {name} is {value}.\n")));
    text.extend(
        run.last_inputs.iter().map(|(name, value)| format!("    At the last step, a term reads {name} as {value}.\n")),
    );
    text.extend(run.defaults.iter().map(|default| {
        let place = if default.block.is_empty() { String::new() } else { format!(" in {}", default.block) };
        format!("    The default of {}{place} is {}.\n", default.term, default.value)
    }));
    text
}
