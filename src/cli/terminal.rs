//! Answers for a person to read.

use anstyle::{AnsiColor, Style};

use super::json::Rewriting;
use crate::check::options::Options;
use crate::check::report::{Cited, Cuts, Datum, Outcome, Report, Run, Satisfiability, Undecided, Vacuity};
use crate::check::{Claim, Standing};
use crate::collections::{Map, Set};
use crate::compose::Assumptions;
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::syntax::Language;
use crate::syntax::printer::Printer;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
const QUIET: Style = Style::new().dimmed();
const STEPS_PER_TABLE: usize = 24;

pub fn paint(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

fn list(names: &[&str]) -> String {
    const MOST_NAMED: usize = 6;
    let rest = if names.len() > MOST_NAMED { format!(" and {} more", names.len() - MOST_NAMED) } else { String::new() };
    names[..names.len().min(MOST_NAMED)].join(", ") + &rest
}

fn proof(certified: bool) -> &'static str {
    if certified { "certified" } else { "proof not certified" }
}

pub fn check(model: &Model, options: &Options, results: &[(Goal, &Report)], argument: &[Claim]) -> String {
    let claims: Map<Goal, &Claim> = argument.iter().map(|claim| (claim.goal, claim)).collect();
    let mut text: String = results.iter().map(|(goal, report)| result(report, claims[goal], argument)).collect();
    if model.is_formula {
        text += &reading(model);
    }
    if argument.iter().any(|claim| claim.depth > 0) {
        let pace = if options.semantics().is_synchronous(model) {
            "with every component running at every step (--async lifts that)".into()
        } else {
            format!("in mode {}", options.mode)
        };
        let flat = if options.flat { ", flat" } else { "" };
        let strong = if options.assumptions == Assumptions::Strong { ", with strong assumptions" } else { "" };
        text += &format!("\nThe argument, {pace}{flat}{strong}:\n");
        let asked: Set<Goal> = results.iter().map(|&(goal, _)| goal).collect();
        text.extend(argument.iter().map(|claim| branch(claim, argument, asked.contains(&claim.goal))));
    }
    text
}

/// For a file with nothing to check.
pub fn example(example: &Result<Vacuity, Undecided>) -> String {
    match example {
        Ok(Vacuity::Example(trace)) => format!("An example run:\n\n{}", table(trace)),
        Ok(Vacuity::Conflict { premises, smallest }) => format!("There is no run: {}", conflict(premises, *smallest)),
        Ok(Vacuity::Undecided) => "No example run was found within the limits.\n".into(),
        Err(reason) => format!("No example run was found: {reason}\n"),
    }
}

fn conflict(premises: &[Cited], is_smallest: bool) -> String {
    let size = if is_smallest { "No smaller set of them conflicts" } else { "A smaller set may conflict too" };
    let cited = premises.iter().map(|premise| {
        format!("    {}{}{}\n", premise.label, if premise.text.is_empty() { "" } else { ": " }, premise.text)
    });
    format!("no trace meets these premises. {size}.\n{}", cited.collect::<String>())
}

/// How the formula was grouped.
fn reading(model: &Model) -> String {
    let printer = Printer { bracket_all: true, max_nodes: 60, ..Printer::new(&model.store) };
    let formula = model.block(BlockId::TOP).promises.last().map(|guarantee| printer.text(guarantee.formula));
    paint(QUIET, &format!("Read as: {}", formula.unwrap_or_default())) + "\n"
}

/// Why a proved guarantee may still be false.
fn caveat(claim: &Claim, argument: &[Claim]) -> Option<String> {
    let (refuted, undecided) =
        (claim.resting_on(argument, Standing::Refuted), claim.resting_on(argument, Standing::Undecided));
    match (&refuted[..], &undecided[..]) {
        ([], []) => None,
        ([], _) => Some(paint(DOUBTFUL, &format!("but rests on what is not decided here: {}", list(&undecided)))),
        _ => Some(paint(BAD, &format!("but rests on what is refuted: {}", list(&refuted)))),
    }
}

fn result(report: &Report, claim: &Claim, argument: &[Claim]) -> String {
    let name = report.name();
    match &report.outcome {
        Outcome::Invalid { trace, story } => {
            format!("{name}: {}: {story}\n\n{}\n", paint(BAD, "invalid"), table(trace))
        }
        Outcome::Unknown(reason) => format!("{name}: {}: {reason}\n", paint(DOUBTFUL, "unknown")),
        Outcome::Valid { vacuity: Vacuity::Conflict { premises, smallest }, .. } => {
            format!("{name}: {}: {}", paint(DOUBTFUL, "valid, but vacuous"), conflict(premises, *smallest))
        }
        Outcome::Valid { certified, vacuity } => {
            let unsure = if *vacuity == Vacuity::Undecided { "; vacuity undecided" } else { "" };
            let notes = format!("({}{unsure}, {:.2} s)", proof(*certified), report.seconds);
            match caveat(claim, argument) {
                Some(caveat) => format!("{name}: {} {notes}, {caveat}\n", paint(DOUBTFUL, "valid")),
                None => format!("{name}: {} {notes}\n", paint(GOOD, "valid")),
            }
        }
    }
}

fn branch(claim: &Claim, argument: &[Claim], is_asked: bool) -> String {
    let standing = match claim.standing {
        Standing::Proved => {
            caveat(claim, argument).map_or_else(|| paint(GOOD, "proved"), |caveat| format!("proved, {caveat}"))
        }
        Standing::Vacuous => paint(DOUBTFUL, "proved vacuously"),
        Standing::Refuted => paint(BAD, "refuted"),
        Standing::Trusted => paint(QUIET, "trusted"),
        Standing::Undecided => paint(DOUBTFUL, if is_asked { "undecided" } else { "not checked" }),
    };
    let trusted =
        if claim.standing == Standing::Proved { claim.resting_on(argument, Standing::Trusted) } else { vec![] };
    let trust = if trusted.is_empty() { String::new() } else { format!(", trusting {}", list(&trusted)) };
    format!("  {}{}: {standing}{trust}\n", "  ".repeat(claim.depth.min(40)), claim.name)
}

/// One row for each signal, one column for each step.
fn table(run: &Run) -> String {
    let cell = |datum: Option<&Datum>| match datum {
        Some(Datum::Bool(value)) => if *value { "T" } else { "." }.to_string(),
        other => other.map(Datum::to_string).unwrap_or_default(),
    };
    let mut rows = vec![("step", (0..run.steps.len()).map(|step| step.to_string()).collect::<Vec<_>>())];
    rows.extend(
        run.steps[0].keys().map(|name| (name.as_str(), run.steps.iter().map(|step| cell(step.get(name))).collect())),
    );
    let name_width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(60);
    let mut text = String::new();
    for first in (0..run.steps.len()).step_by(STEPS_PER_TABLE) {
        let steps = first..run.steps.len().min(first + STEPS_PER_TABLE);
        let widths: Vec<usize> = steps
            .clone()
            .map(|step| rows.iter().map(|(_, cells)| cells[step].chars().count()).max().unwrap_or(0).min(60))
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

pub fn cuts(found: &Cuts, language: Language) -> String {
    let summary = match (&found.cuts[..], &found.incomplete) {
        (cuts, Some(reason)) => {
            paint(DOUBTFUL, &format!("{} minimal cuts so far, and there may be more: {reason}", cuts.len()))
        }
        ([], None) => paint(GOOD, "no cut: it holds whoever stops"),
        ([only], None) if only.components.is_empty() => {
            paint(BAD, "only the empty cut: it fails even if no component stops")
        }
        ([_], None) => paint(BAD, "1 minimal cut"),
        (cuts, None) => paint(BAD, &format!("{} minimal cuts", cuts.len())),
    };
    let mut text = format!("{}: {summary}\n", found.name);
    text.extend(
        found
            .cuts
            .iter()
            .map(|cut| format!("\n  {{{}}}: {}\n\n{}", cut.components.join(", "), cut.story, table(&cut.trace))),
    );
    if !found.remedy.is_empty() {
        let place = if language == Language::Altl { "" } else { " to what `altl convert --async` prints" };
        text += &format!("\n  To rule that out, add{place}:\n    {}\n\n", found.remedy.join("\n    "));
    }
    text
}

pub fn sat(model: &Model, answer: &Satisfiability) -> String {
    let verdict = match answer {
        Satisfiability::Sat(trace) => format!("{}\n\n{}\n", paint(GOOD, "sat"), table(trace)),
        Satisfiability::Unsat { certified } => format!("{} ({})\n", paint(BAD, "unsat"), proof(*certified)),
        Satisfiability::Unknown(reason) => format!("{}: {reason}\n", paint(DOUBTFUL, "unknown")),
    };
    verdict + &reading(model)
}

pub fn rewrite(rewritings: &[Rewriting]) -> String {
    let mut entries: Vec<String> = rewritings
        .iter()
        .map(|entry| {
            format!(
                "{}\n{}  local:   {}\n  global:  {}\n",
                paint(Style::new().bold(), entry.name),
                entry.assumption.as_ref().map(|assumption| format!("  assumes: {assumption}\n")).unwrap_or_default(),
                entry.original,
                entry.rewritten
            )
        })
        .collect();
    if entries.is_empty() {
        entries.push("Nothing to rewrite: no component has a guarantee.\n".into());
    } else if rewritings.iter().any(|entry| entry.rewritten.contains("end") || entry.rewritten.contains("state")) {
        entries.push(paint(QUIET, "end is G !run, and state is run | Z run & end.") + "\n");
    }
    entries.join("\n")
}
