//! Answers for a person to read.

use anstyle::{AnsiColor, Style};

use crate::check::options::Options;
use crate::check::report::{CannotStop, Cited, Cuts, Outcome, Report, Satisfiability, Undecided, Vacuity};
use crate::check::{Activity, Differences, Needs, Violation};
use crate::collections::Set;
use crate::compose::Assumptions;
use crate::model::{Goal, Model, Promise};
use crate::present::aliases::Aliases;
use crate::present::rewritings::RewrittenPromise;
use crate::present::trace::text::table;
use crate::session::argument::{Claim, ClaimStatus};
use crate::session::plan::Plan;
use crate::session::review::{Recheck, Review};
use crate::session::support::Support;
use crate::session::wording::{feedback, phrases, reservations, verdicts};
use crate::syntax::Language;
use crate::syntax::printer::Printer;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
const QUIET: Style = Style::new().dimmed();
/// Enough to show how a formula was grouped, without repeating a whole file.
const NODES_ECHOED: usize = 60;
const DEEPEST_INDENT: usize = 40;

pub fn paint(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

pub fn check(review: &Review) -> String {
    let Review { plan: Plan { model, options, entries, .. }, argument, .. } = review;
    let results = review.reports();
    let mut text = String::new();
    for (entry, &(goal, report)) in entries.iter().zip(&results) {
        text += &result(report, &review.support(goal));
        let in_step = review.in_step(entry).map(Recheck::of).map(verdicts::in_step);
        text.extend(in_step.map(|(finding, detail)| format!("  {finding} {detail}\n\n")));
        text.extend(review.cannot_stop(entry).iter().flatten().map(cannot_stop));
        text.extend(review.needs(entry).zip(review.activity(entry)).map(explanation));
    }
    if model.is_formula() {
        text.extend(results.iter().map(|&(goal, _)| reading(model, goal, model.goals().nth(1).is_some())));
    }
    if options.finite {
        text += &(paint(QUIET, phrases::FINITE_IS_NOT_LTLF) + "\n");
    }
    if argument.iter().any(|claim| claim.depth > 0) {
        let scheduling = if options.semantics().is_synchronous(model) {
            "with every component running at every step (--async lifts that)".into()
        } else {
            format!("in mode {}", options.mode)
        };
        let flat = if options.semantics().is_flat(model) { ", flat" } else { "" };
        let strong = if options.assumptions == Assumptions::Strong { ", with strong assumptions" } else { "" };
        text += &format!("\nThe argument, {scheduling}{flat}{strong}:\n");
        let asked: Set<Goal> = results.iter().map(|&(goal, _)| goal).collect();
        text.extend(argument.iter().map(|claim| branch(claim, argument, asked.contains(&claim.goal))));
    }
    let advice =
        entries.iter().filter_map(|entry| verdicts::flat_advice(&entry.check.name, Recheck::of(review.flat(entry)?)));
    text.extend(advice.map(|advice| advice + "\n"));
    text
}

pub const CUTS_ON_IMPLEMENTATIONS: &str =
    "These are the cuts of the components' guarantees. For those of their implementations, use --flat.\n";

/// For a file with nothing to check.
pub fn example(example: &Result<Vacuity, Undecided>) -> String {
    match example {
        Ok(Vacuity::Example(trace)) => format!("An example run:\n\n{}", table(trace)),
        Ok(Vacuity::Conflict { premises, smallest }) => format!("There is no run: {}", conflict(premises, *smallest)),
        Ok(Vacuity::Undecided) => "No example run was found within the limits.\n".into(),
        Err(reason) => format!("No example run was found: {reason}\n"),
    }
}

pub fn cited(premises: &[Cited]) -> String {
    let line =
        |Cited { label, text, .. }: &Cited| format!("    {label}{}{text}\n", if text.is_empty() { "" } else { ": " });
    premises.iter().map(line).collect()
}

fn conflict(premises: &[Cited], is_smallest: bool) -> String {
    let size = if is_smallest { "No smaller set of them conflicts" } else { "A smaller set may conflict too" };
    format!("no trace meets these premises. {size}.\n{}", cited(premises))
}

fn explanation((needs, activity): (&Needs, &Activity)) -> String {
    let mut text = format!("  {}\n{}", feedback::needs(needs), cited(&needs.premises));
    let unsure = (!activity.is_complete).then(|| verdicts::TRIGGERS_UNDECIDED.into());
    text.extend(feedback::untriggered(activity).or(unsure).map(|notice| format!("  {}\n", paint(DOUBTFUL, &notice))));
    text.extend(activity.example.iter().map(|run| format!("  An example run:\n\n{}", table(run))));
    text + "\n"
}

pub fn comparison(model: &Model, found: &Differences, options: &Options) -> String {
    let relation = found.relation();
    let mut text = match &found.incomplete {
        Some(reason) => format!("{}: {reason}\n", paint(DOUBTFUL, "unknown")),
        None => format!(
            "{}: {}\n",
            paint(Style::new().bold(), feedback::relation_word(relation)),
            feedback::relation(relation)
        ),
    };
    for (side, only) in [("first", &found.only_first), ("second", &found.only_second)] {
        let shown = |only: &Violation| {
            format!("\nOnly the {side} holds here: {}\n\n{}\n", feedback::with_step(only), table(&only.trace))
        };
        text.extend(only.iter().map(shown));
    }
    text.extend(model.goals().map(|(_, goal)| reading(model, goal, true)));
    text.extend(options.finite.then(|| paint(QUIET, phrases::FINITE_IS_NOT_LTLF) + "\n"));
    text
}

/// How the formula was grouped.
fn reading(model: &Model, goal: Goal, is_one_of_several: bool) -> String {
    let Goal::Promise(id) = goal else { return String::new() };
    let Promise { name, formula, .. } = model.promise(id);
    let printer = Printer { bracket_all: true, max_nodes: NODES_ECHOED, ..Printer::new(&model.store) };
    let subject = if is_one_of_several { format!("{name} is read") } else { "Read".into() };
    paint(QUIET, &format!("{subject} as: {}", printer.text(*formula))) + "\n"
}

/// Why a proved guarantee may still be false.
fn caveat(support: &Support) -> Option<String> {
    Some(paint(if support.rests_on_what_is_refuted() { BAD } else { DOUBTFUL }, &support.caveat_clause()?))
}

fn after_a_comma(clause: Option<String>) -> String {
    clause.map(|clause| format!(", {clause}")).unwrap_or_default()
}

fn result(report: &Report, support: &Support) -> String {
    let name = report.name();
    match &report.outcome {
        Outcome::Invalid { trace, story } => {
            format!("{name}: {}: {story}\n\n{}\n", paint(BAD, "invalid"), table(trace))
        }
        Outcome::Witnessed { trace, .. } => {
            format!("{name}: {} (certified), as this trace shows:\n\n{}\n", paint(GOOD, "valid"), table(trace))
        }
        Outcome::NoWitness { story, .. } => format!("{name}: {} (certified): {story}\n", paint(BAD, "invalid")),
        Outcome::Unknown(reason) => format!("{name}: {}: {reason}\n", paint(DOUBTFUL, "unknown")),
        Outcome::Valid { vacuity: Vacuity::Conflict { premises, smallest }, .. } => {
            format!("{name}: {}: {}", paint(DOUBTFUL, "valid, but vacuous"), conflict(premises, *smallest))
        }
        Outcome::Valid { vacuity, .. } => {
            let unsure = if *vacuity == Vacuity::Undecided { "; vacuity undecided" } else { "" };
            let notes = format!("(certified{unsure}, {:.2} s)", report.seconds);
            let caveat = caveat(support);
            let verdict = paint(if caveat.is_some() { DOUBTFUL } else { GOOD }, "valid");
            format!(
                "{name}: {verdict} {notes}{}{}\n",
                after_a_comma(caveat),
                after_a_comma(support.reassurance_clause())
            )
        }
    }
}

fn branch(claim: &Claim, argument: &[Claim], is_asked: bool) -> String {
    let status = match claim.status {
        ClaimStatus::Proved => {
            let support = Support::of(argument, claim);
            let proved = caveat(&support).map_or_else(|| paint(GOOD, "proved"), |caveat| format!("proved, {caveat}"));
            proved + &after_a_comma(support.trust_clause())
        }
        ClaimStatus::Vacuous => paint(DOUBTFUL, "proved vacuously"),
        ClaimStatus::Refuted => paint(BAD, "refuted"),
        ClaimStatus::Trusted => paint(QUIET, "trusted"),
        ClaimStatus::Undecided => paint(DOUBTFUL, if is_asked { "undecided" } else { "not checked" }),
    };
    format!("  {}{}: {status}\n", "  ".repeat(claim.depth.min(DEEPEST_INDENT)), claim.name)
}

/// For a guarantee that no stopping breaks, as far as anything can stop.
fn no_cut(found: &Cuts, argument: &[Claim]) -> String {
    let claim = argument.iter().find(|claim| claim.name == found.name);
    let caveat = claim.and_then(|claim| caveat(&Support::of(argument, claim)));
    let (style, finding) = match found.cannot_stop.as_deref() {
        Some([]) => (if caveat.is_some() { DOUBTFUL } else { GOOD }, "no cut: it holds whoever stops"),
        Some(_) => (DOUBTFUL, "no cut, but not every component can stop"),
        None => (DOUBTFUL, "no cut, but there was no time to see whether every component can stop"),
    };
    let unsure = if found.vacuity == Some(Vacuity::Undecided) { " (vacuity undecided)" } else { "" };
    paint(style, finding) + unsure + &after_a_comma(caveat)
}

pub fn cuts(found: &Cuts, language: Language, argument: &[Claim]) -> String {
    let summary = match (&found.cuts[..], &found.incomplete) {
        (cuts, Some(reason)) => {
            paint(DOUBTFUL, &format!("{} minimal cuts so far, and there may be more: {reason}", cuts.len()))
        }
        ([], None) => match &found.vacuity {
            Some(Vacuity::Conflict { premises, smallest }) => {
                format!("{}: {}", paint(DOUBTFUL, "no cut, but vacuous"), conflict(premises, *smallest).trim_end())
            }
            _ => no_cut(found, argument),
        },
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
        let place = match language {
            Language::Altl => "",
            Language::Ocra => " to what `altl convert --async` prints",
            Language::Smv => " to `main`",
        };
        text += &format!("\n  To rule that out, add{place}:\n    {}\n\n", found.remedy.join("\n    "));
    }
    text.extend(found.cannot_stop.iter().flatten().map(cannot_stop));
    if found.is_remedy_vacuous {
        text += &format!("  {}\n\n", paint(DOUBTFUL, phrases::VACUOUS_REMEDY));
    }
    text
}

fn cannot_stop(found: &CannotStop) -> String {
    let finding = paint(DOUBTFUL, &phrases::sentence(&reservations::cannot_stop(found)));
    let relaxed =
        found.relaxed.as_ref().map(|(_, formula)| format!("  To let it stop, write:\n    schedule {formula};\n"));
    format!("  {finding}\n{}{}", cited(&found.premises), relaxed.unwrap_or_default())
}

pub fn sat(model: &Model, formula: Goal, answer: &Satisfiability) -> String {
    let verdict = match answer {
        Satisfiability::Sat(trace) => format!("{}\n\n{}\n", paint(GOOD, "sat"), table(trace)),
        Satisfiability::Unsat(_) => format!("{} (certified)\n", paint(BAD, "unsat")),
        Satisfiability::Unknown(reason) => format!("{}: {reason}\n", paint(DOUBTFUL, "unknown")),
    };
    verdict + &reading(model, formula, false)
}

pub fn rewrite(rewritings: &[RewrittenPromise]) -> String {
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
    }
    let legend = match rewritings.iter().map(|entry| entry.aliases).fold(Aliases::default(), Aliases::or) {
        Aliases { state: true, end: true } => Some("end is G !run, and state is run | Z run & end."),
        Aliases { state: true, end: false } => Some("state is run | Z run & G !run."),
        Aliases { state: false, end: true } => Some("end is G !run."),
        Aliases { state: false, end: false } => None,
    };
    entries.extend(legend.map(|legend| paint(QUIET, legend) + "\n"));
    entries.join("\n")
}
