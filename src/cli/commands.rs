//! Each command: from its flags to the library, and from the answer to text and an exit status.

use std::io::IsTerminal;
use std::path::Path;

use anstream::eprintln;

use super::arguments::{Command, FileFlags, Format, GoalFlags, ReadingFlags, SemanticsFlags};
use super::exit::{CommandError, Exit};
use super::input::{InputFile, choose, read, show};
use super::output::{print, printable, write_out};
use super::progress::with_progress;
use super::{json, side_questions, terminal};
use crate::check::options::Options;
use crate::check::report::{Satisfiability, Verdict};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::present::rewritings::rewritings;
use crate::present::trace::text::table;
use crate::rewrite::Mode;
use crate::syntax::{Diagnostic, Language, Span};
use crate::{check, export};

pub fn run(command: Command) -> Result<Exit, CommandError> {
    match command {
        Command::Check { source, semantics, scope, engine, bound, technique, time } => {
            let options = Options { engine, bound, technique, timeout: time.timeout, ..scoped(&semantics, &scope) };
            run_check(&read_for(&source.file, &semantics, &options)?, &source, scope.guarantee.as_deref(), &options)
        }
        Command::Cuts { source, guarantee, flat, reading, time } => {
            run_cuts(&source, guarantee.as_deref(), &Options { flat, timeout: time.timeout, ..read_as(&reading) })
        }
        Command::Sat { source, guarantee, time } => {
            run_sat(&source, guarantee.as_deref(), &Options { timeout: time.timeout, ..Options::default() })
        }
        Command::Rewrite { source, semantics } => {
            let options = Options { asynchronous: true, ..options(&semantics) };
            run_rewrite(&read_for(&source.file, &semantics, &options)?, &source, &options)
        }
        Command::Export { file, to, semantics, scope } => {
            let options = scoped(&semantics, &scope);
            run_export(&read_for(&file, &semantics, &options)?.model, to, scope.guarantee.as_deref(), &options)
        }
        Command::Convert { file, asynchronous } => {
            let converted = export::convert(&read(&file)?.text, asynchronous)?;
            write_out(std::io::stdout().lock(), printable(&converted).as_bytes())?;
            Ok(Exit::Answered)
        }
    }
}

fn read_as(&ReadingFlags { assumptions, asynchronous }: &ReadingFlags) -> Options {
    Options { assumptions, asynchronous, ..Options::default() }
}

fn options(&SemanticsFlags { mode, rewriting, ref reading }: &SemanticsFlags) -> Options {
    Options { mode: mode.unwrap_or_default(), rewriting, ..read_as(reading) }
}

fn scoped(semantics: &SemanticsFlags, &GoalFlags { finite, flat, .. }: &GoalFlags) -> Options {
    Options { finite, flat, ..options(semantics) }
}

/// A model that these options can be used on.
fn read_for(file: &Path, semantics: &SemanticsFlags, options: &Options) -> Result<InputFile, CommandError> {
    let mut source = read(file)?;
    if semantics.mode.is_some() && options.semantics().is_synchronous(&source.model) {
        let message = "--mode has no effect without --async: in an OCRA file all components run at every step";
        eprintln!("{}: {message}", terminal::paint(terminal::DOUBTFUL, "warning"));
        source.warnings.push(Diagnostic::warning(Span::default(), message));
    }
    options.semantics().refusal(&source.model).map_or(Ok(source), |(flag, why)| Err(format!("{flag}: {why}").into()))
}

fn answer(
    source: &InputFile,
    flags: &FileFlags,
    for_a_script: impl FnOnce() -> serde_json::Value,
    for_a_person: impl FnOnce() -> String,
) -> Result<(), CommandError> {
    print(&if flags.json { json::line(for_a_script(), source, &[]) } else { for_a_person() })
}

/// A person gets the verdicts before the search for dead ends starts.
fn answer_with_dead_ends(
    source: &InputFile,
    flags: &FileFlags,
    for_a_script: impl FnOnce() -> serde_json::Value,
    for_a_person: impl FnOnce() -> String,
) -> Result<(), CommandError> {
    if !flags.json {
        print(&for_a_person())?;
    }
    let found = side_questions::dead_ends(&source.model);
    for (warning, trace) in &found {
        show(std::slice::from_ref(warning), &source.name, &source.text);
        eprintln!("The way there:\n\n{}", table(trace));
    }
    if flags.json { print(&json::line(for_a_script(), source, &found)) } else { Ok(()) }
}

fn run_check(
    source: &InputFile,
    flags: &FileFlags,
    guarantee: Option<&str>,
    options: &Options,
) -> Result<Exit, CommandError> {
    let model = &source.model;
    if model.language != Language::Altl && guarantee.is_none() && model.goals().next().is_none() {
        let example = with_progress("example", async |host| check::example(model, options, host).await);
        eprintln!("{}", model.nothing_to_check());
        answer_with_dead_ends(source, flags, || json::example(&example), || terminal::example(&example))?;
        return Ok(Exit::Answered);
    }
    let goals = choose(model, model.goals().collect(), guarantee)?;
    let reports: Vec<_> = goals
        .iter()
        .map(|&(name, goal)| with_progress(name, async |host| check::check(model, goal, options, host).await))
        .collect();
    let results: Vec<_> = goals.iter().map(|&(_, goal)| goal).zip(&reports).collect();
    let argument = check::argument(model, options, &results);
    let refuted = goals.iter().zip(&reports).filter(|(_, report)| report.verdict() == Verdict::Invalid);
    let flat = side_questions::on_implementations(model, refuted.map(|(&goal, _)| goal), options);
    answer_with_dead_ends(
        source,
        flags,
        || json::with_flat(json::check(&results, &argument), &flat),
        || terminal::check(model, options, &results, &argument) + &terminal::flat_advice(&flat),
    )?;
    let has = |verdict| reports.iter().any(|report| report.verdict() == verdict);
    Ok(if has(Verdict::Invalid) {
        Exit::Invalid
    } else if has(Verdict::Unknown) {
        Exit::Undecided
    } else {
        Exit::Answered
    })
}

fn run_cuts(flags: &FileFlags, guarantee: Option<&str>, options: &Options) -> Result<Exit, CommandError> {
    let source = read(&flags.file)?;
    let model = &source.model;
    // The checks of assumptions have cuts too, for whoever names one.
    let is_offered = |goal| {
        model.block_of(goal) == BlockId::TOP
            && (guarantee.is_some() || matches!(goal, Goal::Promise(_)) && check::has_cuts(model, goal))
    };
    let goals = choose(model, model.goals().filter(|&(_, goal)| is_offered(goal)).collect(), guarantee)?;
    let results: Vec<_> = goals
        .iter()
        .map(|&(name, goal)| with_progress(name, async |host| check::cuts(model, goal, options, host).await))
        .collect();
    let refuted =
        goals.iter().zip(&results).filter(|(_, found)| found.cuts.iter().any(|cut| cut.components.is_empty()));
    let flat = side_questions::on_implementations(
        model,
        refuted.map(|(&goal, _)| goal),
        &Options { mode: Mode::Fair, ..options.clone() },
    );
    let for_a_person = || {
        results.iter().map(|cuts| terminal::cuts(cuts, model.language)).collect::<String>()
            + if flat.iter().any(|&(_, verdict)| verdict != Verdict::Invalid) {
                terminal::CUTS_ON_IMPLEMENTATIONS
            } else {
                ""
            }
    };
    answer(&source, flags, || json::cuts(&results), for_a_person)?;
    Ok(if results.iter().all(|cuts| cuts.incomplete.is_none()) { Exit::Answered } else { Exit::Undecided })
}

fn run_sat(flags: &FileFlags, name: Option<&str>, options: &Options) -> Result<Exit, CommandError> {
    let source = read(&flags.file)?;
    let model = &source.model;
    if !model.is_formula() {
        return Err(
            "this is a model, and `sat` takes a formula on its own; use `altl check` to check its guarantees".into()
        );
    }
    let formula = only_one("formulas", &choose(model, model.formulas().collect(), name)?)?;
    let found = with_progress("formula", async |host| check::satisfy(model, formula, options, host).await);
    answer(&source, flags, || json::sat(&found), || terminal::sat(model, formula, &found))?;
    Ok(if matches!(found, Satisfiability::Unknown(_)) { Exit::Undecided } else { Exit::Answered })
}

fn run_rewrite(source: &InputFile, flags: &FileFlags, options: &Options) -> Result<Exit, CommandError> {
    let rewritings = rewritings(&source.model, options.semantics(), !flags.json);
    answer(source, flags, || json::rewrite(&rewritings), || terminal::rewrite(&rewritings))?;
    Ok(Exit::Answered)
}

fn only_one(kind: &str, goals: &[(&str, Goal)]) -> Result<Goal, CommandError> {
    let [(_, goal)] = *goals else {
        let names: Vec<&str> = goals.iter().map(|&(name, _)| name).collect();
        return Err(format!("there are several {kind}; name one with --guarantee: {}", names.join(", ")).into());
    };
    Ok(goal)
}

fn run_export(model: &Model, format: Format, guarantee: Option<&str>, options: &Options) -> Result<Exit, CommandError> {
    let goal = only_one("guarantees", &choose(model, model.goals().collect(), guarantee)?)?;
    let bytes = match format {
        Format::Smv => export::smv(model, goal, options.semantics())?.into_bytes(),
        Format::Aiger if std::io::stdout().is_terminal() => {
            return Err("AIGER is binary: send it to a file, with `> out.aig`".into());
        }
        Format::Aiger => export::aiger(model, goal, options.semantics())?,
    };
    write_out(std::io::stdout().lock(), &bytes)?;
    Ok(Exit::Answered)
}
