//! Each command: from its flags to the library, and from the answer to text and an exit status.

use std::io::IsTerminal;
use std::path::Path;

use anstream::eprintln;

use super::arguments::{Command, FileFlags, Format, GoalFlags, ReadingFlags, SemanticsFlags};
use super::checking::{self, Wanted};
use super::exit::{CommandError, Exit};
use super::input::{InputFile, choose, read, read_pair};
use super::output::{print, printable, write_out, write_to};
use super::progress::with_progress;
use super::{grading, json, side_questions, terminal};
use crate::check::options::Options;
use crate::check::report::{Satisfiability, Verdict};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::present::rewritings::rewritings;
use crate::rewrite::Mode;
use crate::syntax::{Diagnostic, Span};
use crate::{check, export};

pub fn run(command: Command) -> Result<Exit, CommandError> {
    match command {
        Command::Check { file, json, explain, mut pictures, semantics, scope, engine, bound, technique, time } => {
            let options = Options { engine, bound, technique, timeout: time.timeout, ..scoped(&semantics, &scope) };
            let source = read_for(&pictures.settle(file, json)?, &semantics, &options)?;
            checking::run(&source, scope.guarantee.as_deref(), &options, &Wanted { json, explain, pictures })
        }
        Command::Compare { first, second, finite, json, time } => {
            run_compare(&first, &second, json, &Options { finite, timeout: time.timeout, ..Options::default() })
        }
        Command::Grade(flags) => grading::run(&flags),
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
        Command::Export { file, to, output, semantics, scope } => {
            if to == Format::Aiger && output.is_none() && std::io::stdout().is_terminal() {
                return Err("AIGER is binary: send it to a file, with `-o out.aig`".into());
            }
            let options = scoped(&semantics, &scope);
            let model = read_for(&file, &semantics, &options)?.model;
            write_to(output.as_deref(), &file, &exported(&model, to, scope.guarantee.as_deref(), &options)?)?;
            Ok(Exit::Answered)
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

fn run_compare(first: &str, second: &str, as_json: bool, options: &Options) -> Result<Exit, CommandError> {
    let source = read_pair(first, second)?;
    let model = &source.model;
    let pair = model.pair().expect("each text is one formula");
    let found = with_progress("compare", async |host| check::compare(model, pair, options, host).await);
    print(&if as_json {
        json::line(json::comparison(&found), &source, &[])
    } else {
        terminal::comparison(model, &found, options)
    })?;
    Ok(if found.incomplete.is_some() { Exit::Undecided } else { Exit::Answered })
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

fn exported(
    model: &Model,
    format: Format,
    guarantee: Option<&str>,
    options: &Options,
) -> Result<Vec<u8>, CommandError> {
    let goal = only_one("guarantees", &choose(model, model.goals().collect(), guarantee)?)?;
    Ok(match format {
        Format::Smv => export::smv(model, goal, options.semantics())?.into_bytes(),
        Format::Aiger => export::aiger(model, goal, options.semantics())?,
    })
}
