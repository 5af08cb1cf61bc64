//! Each command: from its flags to the library, and from the answer to text and an exit status.

use std::io::IsTerminal;
use std::path::Path;

use anstream::eprintln;

use super::arguments::{AnswerFlags, Command, FileFlags, Format, GoalFlags, ReadingFlags, SemanticsFlags};
use super::checking::{self, Wanted};
use super::exit::{CommandError, Exit};
use super::input::{InputFile, ReadingLimits, choose, read, read_pair};
use super::output::{print, printable, write_out, write_to};
use super::progress::with_batch;
use super::{counting, cutting, grading, json, simulating, terminal};
use crate::check::options::Options;
use crate::check::report::Satisfiability;
use crate::export;
use crate::model::{Goal, Model};
use crate::present::rewritings::rewritings;
use crate::session::{JobResult, Question, Request, answer_natively};
use crate::syntax::{Code, Diagnostic, Span};

pub fn run(command: Command) -> Result<Exit, CommandError> {
    match command {
        Command::Check { file, answer, explain, mut pictures, semantics, scope, engine, bound, technique, time } => {
            let options = Options { engine, bound, technique, timeout: time.timeout, ..scoped(&semantics, &scope) };
            let source = read_for(&pictures.settle(file, answer.json)?, &semantics, &options, answer)?;
            checking::run(&source, scope.guarantee.as_deref(), &options, &Wanted { answer, explain, pictures })
        }
        Command::Compare { first, second, finite, answer, time } => {
            run_compare(&first, &second, answer, &Options { finite, timeout: time.timeout, ..Options::default() })
        }
        Command::Simulate(flags) => {
            let semantics = SemanticsFlags { mode: flags.mode, rewriting: Default::default(), reading: flags.reading };
            let options = Options { flat: flags.flat, timeout: flags.timeout, ..options(&semantics) };
            let answer = AnswerFlags { json: flags.json, strict: false };
            simulating::run(&read_for(&flags.file, &semantics, &options, answer)?, &flags, &options)
        }
        Command::States(flags) => {
            let source = read(&flags.file, ReadingLimits { timeout: flags.timeout, json: flags.json })?;
            counting::run(&source, &flags, &Options { timeout: flags.timeout, ..Options::default() })
        }
        Command::Grade(flags) => grading::run(&flags),
        Command::Cuts { source: FileFlags { file, answer }, guarantee, flat, reading, time } => {
            let options = Options { flat, timeout: time.timeout, ..read_as(&reading) };
            cutting::run(&read(&file, limits(&options, answer))?, guarantee.as_deref(), &options, answer)
        }
        Command::Sat { source, guarantee, time } => {
            run_sat(&source, guarantee.as_deref(), &Options { timeout: time.timeout, ..Options::default() })
        }
        Command::Rewrite { source, semantics } => {
            let options = Options { asynchronous: true, ..options(&semantics) };
            run_rewrite(&read_for(&source.file, &semantics, &options, source.answer)?, source.answer, &options)
        }
        Command::Export { file, to, output, semantics, scope } => {
            if to == Format::Aiger && output.is_none() && std::io::stdout().is_terminal() {
                return Err("AIGER is binary: send it to a file, with `-o out.aig`".into());
            }
            let options = scoped(&semantics, &scope);
            let model = read_for(&file, &semantics, &options, AnswerFlags::default())?.model;
            write_to(output.as_deref(), &file, &exported(&model, to, scope.guarantee.as_deref(), &options)?)?;
            Ok(Exit::Answered)
        }
        Command::Convert { file, asynchronous } => {
            let converted = export::convert(&read(&file, ReadingLimits::default())?.text, asynchronous)?;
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

fn limits(options: &Options, flags: AnswerFlags) -> ReadingLimits {
    ReadingLimits { timeout: options.timeout, json: flags.json }
}

/// A model that these options can be used on.
fn read_for(
    file: &Path,
    semantics: &SemanticsFlags,
    options: &Options,
    flags: AnswerFlags,
) -> Result<InputFile, CommandError> {
    let mut source = read(file, limits(options, flags))?;
    if semantics.mode.is_some() && options.semantics().is_synchronous(&source.model) {
        let message = "--mode has no effect without --async: in an OCRA file all components run at every step";
        eprintln!("{}: {message}", terminal::paint(terminal::DOUBTFUL, "warning"));
        source.warnings.push(Diagnostic::warning(Code::NoEffect, Span::default(), message));
    }
    options.semantics().refusal(&source.model).map_or(Ok(source), |(flag, why)| Err(format!("{flag}: {why}").into()))
}

/// Prints it, and gives the status of a question that has its answer.
fn answer(
    source: &InputFile,
    options: &Options,
    flags: AnswerFlags,
    for_a_script: impl FnOnce() -> serde_json::Value,
    for_a_person: impl FnOnce() -> String,
) -> Result<Exit, CommandError> {
    let as_json = || json::answer(json::with_options(for_a_script(), options), &source.text, &source.warnings, vec![]);
    print(&if flags.json { as_json() } else { for_a_person() })?;
    Ok(Exit::Answered.reserved_if(flags.strict && !source.warnings.is_empty()))
}

fn run_compare(first: &str, second: &str, flags: AnswerFlags, options: &Options) -> Result<Exit, CommandError> {
    let source = read_pair(first, second, limits(options, flags))?;
    let model = &source.model;
    let found = with_batch(&source, options, |batch| batch.plan.comparison.clone().map(|job| batch.answer(job)));
    let Some(JobResult::Comparison(found)) = found else { unreachable!("each text is one formula") };
    let exit =
        answer(&source, options, flags, || json::comparison(&found), || terminal::comparison(model, &found, options))?;
    Ok(if found.incomplete.is_some() { Exit::Undecided } else { exit })
}

fn run_sat(flags: &FileFlags, name: Option<&str>, options: &Options) -> Result<Exit, CommandError> {
    let source = read(&flags.file, limits(options, flags.answer))?;
    let model = &source.model;
    if !model.is_formula() {
        return Err(
            "this is a model, and `sat` takes a formula on its own; use `altl check` to check its guarantees".into()
        );
    }
    let formula = only_one("formulas", &choose(model, model.formulas().collect(), name)?)?;
    let found = with_batch(&source, options, |batch| {
        let job = batch.plan.entries.iter().filter_map(|entry| entry.satisfy.clone()).find(|job| job.goal == formula);
        job.map(|job| batch.answer(job))
    });
    let Some(JobResult::Satisfiability(found)) = found else { unreachable!("the plan has each formula") };
    let exit = answer(&source, options, flags.answer, || json::sat(&found), || terminal::sat(model, formula, &found))?;
    Ok(if matches!(found, Satisfiability::Unknown(_)) { Exit::Undecided } else { exit })
}

fn run_rewrite(source: &InputFile, flags: AnswerFlags, options: &Options) -> Result<Exit, CommandError> {
    let rewritings = rewritings(&source.model, options.semantics(), !flags.json);
    answer(source, options, flags, || json::rewrite(&rewritings), || terminal::rewrite(&rewritings))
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
    let question = if format == Format::Smv { Question::Smv } else { Question::Aiger };
    match answer_natively(model, &Request::new(question, goal, options)) {
        JobResult::File(bytes) => Ok(bytes),
        JobResult::Failed(cause) => Err(cause.into()),
        _ => unreachable!("an export is a file"),
    }
}
