//! Answers for a person to read.

use anstyle::{AnsiColor, Style};

use super::side_questions::WhyValid;
use crate::check::options::Options;
use crate::check::report::{Cited, Cuts, Outcome, Report, Satisfiability, Undecided, Vacuity, Verdict};
use crate::check::{Claim, Differences, Standing, Violation};
use crate::collections::{Map, Set};
use crate::compose::Assumptions;
use crate::model::{Goal, Model, Promise};
use crate::present::aliases::Aliases;
use crate::present::argument::spared_doubts;
use crate::present::rewritings::RewrittenPromise;
use crate::present::trace::text::table;
use crate::present::{feedback, phrases, reservations};
use crate::syntax::Language;
use crate::syntax::printer::Printer;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
const QUIET: Style = Style::new().dimmed();
/// As many names as fit on a line.
const MOST_NAMED: usize = 6;
/// Enough to show how a formula was grouped, without repeating a whole file.
const NODES_ECHOED: usize = 60;
const DEEPEST_INDENT: usize = 40;

pub fn paint(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

fn list(names: &[&str]) -> String {
    phrases::list(names.iter().copied(), MOST_NAMED)
}

/// `explanations` has an entry for each result.
pub fn check(
    model: &Model,
    options: &Options,
    results: &[(Goal, &Report)],
    explanations: &[Option<WhyValid>],
    argument: &[Claim],
) -> String {
    let claims: Map<Goal, &Claim> = argument.iter().map(|claim| (claim.goal, claim)).collect();
    let explained = |((goal, report), why): (&(Goal, &Report), &Option<WhyValid>)| {
        result(report, claims[goal], argument) + &why.as_ref().map(explanation).unwrap_or_default()
    };
    let mut text: String = results.iter().zip(explanations).map(explained).collect();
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
    text
}

pub const CUTS_ON_IMPLEMENTATIONS: &str =
    "These are the cuts of the components' guarantees. For those of their implementations, use --flat.\n";

/// For results that fail on the components' guarantees, each with its verdict on their implementations.
pub fn flat_advice(flat: &[(&str, Verdict)]) -> String {
    let advice = |&(name, verdict): &(&str, Verdict)| match verdict {
        Verdict::Valid => format!(
            "{name} fails only because the components guarantee less than their implementations do. It holds with --flat.\n"
        ),
        Verdict::Unknown => format!(
            "{name} is checked on the components' guarantees. To check it on their implementations, use --flat.\n"
        ),
        Verdict::Invalid => String::new(),
    };
    flat.iter().map(advice).collect()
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

pub fn cited(premises: &[Cited]) -> String {
    let line =
        |Cited { label, text, .. }: &Cited| format!("    {label}{}{text}\n", if text.is_empty() { "" } else { ": " });
    premises.iter().map(line).collect()
}

fn conflict(premises: &[Cited], is_smallest: bool) -> String {
    let size = if is_smallest { "No smaller set of them conflicts" } else { "A smaller set may conflict too" };
    format!("no trace meets these premises. {size}.\n{}", cited(premises))
}

fn explanation(WhyValid { needs, at_work }: &WhyValid) -> String {
    let mut text = format!("  {}\n{}", feedback::needs(needs), cited(&needs.premises));
    let unsure = (!at_work.is_complete).then(|| "Time ran out before each trigger was seen to occur.".into());
    text.extend(feedback::untriggered(at_work).or(unsure).map(|notice| format!("  {}\n", paint(DOUBTFUL, &notice))));
    text.extend(at_work.example.iter().map(|run| format!("  An example run:\n\n{}", table(run))));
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
fn caveat(claim: &Claim, argument: &[Claim]) -> Option<String> {
    let kinds =
        [(Standing::Refuted, "refuted"), (Standing::Undecided, "not decided here"), (Standing::Vacuous, "vacuous")];
    let doubts = kinds.map(|(standing, word)| (word, claim.resting_on(argument, standing)));
    let style = if doubts[0].1.is_empty() { DOUBTFUL } else { BAD };
    let each = doubts.iter().filter(|(_, names)| !names.is_empty());
    let all = each
        .map(|(word, names)| format!("on what is {word}: {}", list(names)))
        .reduce(|a, b| format!("{a}; and {b}"))?;
    Some(paint(style, &format!("but rests {all}")))
}

/// Where `--explain` has shown that a doubt does not bear on a result.
fn reassurance(claim: &Claim, argument: &[Claim]) -> String {
    let spared = spared_doubts(argument, claim);
    if spared.is_empty() { String::new() } else { format!(", and does not need what is in doubt: {}", list(&spared)) }
}

fn result(report: &Report, claim: &Claim, argument: &[Claim]) -> String {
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
            let spared = reassurance(claim, argument);
            match caveat(claim, argument) {
                Some(caveat) => format!("{name}: {} {notes}, {caveat}{spared}\n", paint(DOUBTFUL, "valid")),
                None => format!("{name}: {} {notes}{spared}\n", paint(GOOD, "valid")),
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
    format!("  {}{}: {standing}{trust}\n", "  ".repeat(claim.depth.min(DEEPEST_INDENT)), claim.name)
}

/// For a guarantee that no stopping breaks, as far as anything can stop.
fn no_cut(found: &Cuts, argument: &[Claim]) -> String {
    let claim = argument.iter().find(|claim| claim.name == found.name);
    let caveat = claim.and_then(|claim| caveat(claim, argument));
    let (style, finding) = match found.cannot_stop.as_deref() {
        Some([]) => (if caveat.is_some() { DOUBTFUL } else { GOOD }, "no cut: it holds whoever stops"),
        Some(_) => (DOUBTFUL, "no cut, but not every component can stop"),
        None => (DOUBTFUL, "no cut, but there was no time to see whether every component can stop"),
    };
    let unsure = if found.vacuity == Some(Vacuity::Undecided) { " (vacuity undecided)" } else { "" };
    paint(style, finding) + unsure + &caveat.map(|caveat| format!(", {caveat}")).unwrap_or_default()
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
    for one in found.cannot_stop.iter().flatten() {
        text += &format!(
            "  {}\n{}",
            paint(DOUBTFUL, &phrases::sentence(&reservations::cannot_stop(one))),
            cited(&one.premises)
        );
        text.extend(
            one.relaxed.iter().map(|(_, formula)| format!("  To let it stop, write:\n    schedule {formula};\n")),
        );
    }
    if found.is_remedy_vacuous {
        text += &format!("  {}\n\n", paint(DOUBTFUL, phrases::VACUOUS_REMEDY));
    }
    text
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
