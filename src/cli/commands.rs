//! Each command: from its flags to the library, and from the answer to text and an exit status.

use std::io::IsTerminal;
use std::path::Path;

use anstream::eprintln;

use super::arguments::{Command, Format, Reading, Scope, Semantics, Source};
use super::input::{choose, read, read_model};
use super::progress::with_progress;
use super::{Exit, Failure, json, print, terminal, write_out};
use crate::check::options::Options;
use crate::check::report::{Satisfiability, Verdict};
use crate::logic::{BlockId, Store};
use crate::model::{Goal, Model};
use crate::rewrite::{Flavour, kept, rewrite};
use crate::syntax::Language;
use crate::syntax::printer::Printer;
use crate::{check, export};

/// The guarantees of one `rewrite` share this.
const MOST_NODES_PRINTED: usize = 10_000_000;

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Check { source, semantics, scope, engine, bound, technique, patience } => {
            let options = Options { engine, bound, technique, timeout: patience.timeout, ..scoped(&semantics, &scope) };
            let model = read_for(&source.file, &semantics, &options)?;
            run_check(&model, &source, scope.guarantee.as_deref(), &options)
        }
        Command::Cuts { source, guarantee, reading, patience } => {
            run_cuts(&source, guarantee.as_deref(), &Options { timeout: patience.timeout, ..read_as(&reading) })
        }
        Command::Sat { source, patience } => {
            run_sat(&source, &Options { timeout: patience.timeout, ..Options::default() })
        }
        Command::Rewrite { source, semantics } => {
            let options = Options { asynchronous: true, ..options(&semantics) };
            run_rewrite(&read_for(&source.file, &semantics, &options)?, &source, &options)
        }
        Command::Export { file, to, semantics, scope } => {
            let options = scoped(&semantics, &scope);
            run_export(&read_for(&file, &semantics, &options)?, to, scope.guarantee.as_deref(), &options)
        }
        Command::Convert { file, asynchronous } => {
            let (text, _) = read(&file)?;
            write_out(std::io::stdout().lock(), export::convert(&text, asynchronous)?.as_bytes())?;
            Ok(Exit::Answered)
        }
    }
}

fn read_as(&Reading { assumptions, asynchronous }: &Reading) -> Options {
    Options { assumptions, asynchronous, ..Options::default() }
}

fn options(&Semantics { mode, rewriting, ref reading }: &Semantics) -> Options {
    Options { mode: mode.unwrap_or_default(), rewriting, ..read_as(reading) }
}

fn scoped(semantics: &Semantics, &Scope { finite, flat, .. }: &Scope) -> Options {
    Options { finite, flat, ..options(semantics) }
}

/// A model that these options can be used on.
fn read_for(file: &Path, semantics: &Semantics, options: &Options) -> Result<Model, Failure> {
    let model = read_model(file)?;
    if semantics.mode.is_some() && options.semantics().is_synchronous(&model) {
        let warning = terminal::paint(terminal::DOUBTFUL, "warning");
        eprintln!("{warning}: --mode has no effect without --async: in an OCRA file all components run at every step");
    }
    options.semantics().refusal(&model).map_or(Ok(model), |(flag, why)| Err(format!("{flag}: {why}").into()))
}

fn run_check(model: &Model, source: &Source, guarantee: Option<&str>, options: &Options) -> Result<Exit, Failure> {
    if model.language != Language::Altl && guarantee.is_none() && model.goals().next().is_none() {
        let example = with_progress("example", async |host| check::example(model, options, host).await);
        eprintln!("{}", model.nothing_to_check());
        print(&if source.json { json::example(&example) } else { terminal::example(&example) })?;
        return Ok(Exit::Answered);
    }
    let goals = choose(model, model.goals().collect(), guarantee)?;
    let reports: Vec<_> = goals
        .iter()
        .map(|&(name, goal)| with_progress(name, async |host| check::check(model, goal, options, host).await))
        .collect();
    let results: Vec<_> = goals.iter().map(|&(_, goal)| goal).zip(&reports).collect();
    let argument = check::argument(model, options, &results);
    print(&if source.json {
        json::check(&results, &argument)
    } else {
        terminal::check(model, options, &results, &argument)
    })?;
    let has = |verdict| reports.iter().any(|report| report.verdict() == verdict);
    Ok(if has(Verdict::Invalid) {
        Exit::Invalid
    } else if has(Verdict::Unknown) {
        Exit::Undecided
    } else {
        Exit::Answered
    })
}

fn run_cuts(source: &Source, guarantee: Option<&str>, options: &Options) -> Result<Exit, Failure> {
    let model = read_model(&source.file)?;
    // The checks of assumptions have cuts too, for whoever names one.
    let is_offered =
        |goal| model.block_of(goal) == BlockId::TOP && (guarantee.is_some() || matches!(goal, Goal::Promise(_)));
    let goals = choose(&model, model.goals().filter(|&(_, goal)| is_offered(goal)).collect(), guarantee)?;
    let results: Vec<_> = goals
        .iter()
        .map(|&(name, goal)| with_progress(name, async |host| check::cuts(&model, goal, options, host).await))
        .collect();
    let for_a_person = || results.iter().map(|cuts| terminal::cuts(cuts, model.language)).collect();
    print(&if source.json { json::cuts(&results) } else { for_a_person() })?;
    Ok(if results.iter().all(|cuts| cuts.incomplete.is_none()) { Exit::Answered } else { Exit::Undecided })
}

fn run_sat(source: &Source, options: &Options) -> Result<Exit, Failure> {
    let model = read_model(&source.file)?;
    let Some(formula) = model.formula() else {
        return Err(
            "this is a model, and `sat` takes a formula on its own; use `altl check` to check its guarantees".into()
        );
    };
    let answer = with_progress("formula", async |host| check::satisfy(&model, formula, options, host).await);
    print(&if source.json { json::sat(&answer) } else { terminal::sat(&model, &answer) })?;
    Ok(if matches!(answer, Satisfiability::Unknown(_)) { Exit::Undecided } else { Exit::Answered })
}

fn run_rewrite(model: &Model, source: &Source, options: &Options) -> Result<Exit, Failure> {
    let mut store = model.store.clone();
    let local = (usize::from(!model.is_formula)..model.blocks.len()).map(BlockId);
    let count: usize = local.clone().map(|block| model.block(block).promises.len()).sum();
    let max_nodes = Printer::new(&store).max_nodes.min(MOST_NODES_PRINTED / count.max(1));
    let mut rewritings = vec![];
    for id in local {
        let (block, ports) = (model.block(id), model.ports(id));
        let weakly = |store: &mut Store, formula| {
            rewrite(store, formula, &ports, block.run, Flavour::of(options.mode, options.rewriting)).formula
        };
        for promise in &block.promises {
            // What the top level assumes is a premise of its own, and no part of a promise to a parent.
            let assumption = promise.assumption.filter(|_| id != BlockId::TOP);
            let global = kept(&mut store, assumption, options.assumptions.sign(), promise.formula, weakly);
            let printer = Printer { abbreviate_state: !source.json, max_nodes, ..Printer::new(&store) };
            let local = |formula| Printer { bracket_all: !source.json, ..printer }.text(formula);
            rewritings.push(json::Rewriting {
                name: &promise.name,
                assumption: assumption.map(local),
                original: local(promise.formula),
                rewritten: printer.text(global),
            });
        }
    }
    print(&if source.json { json::rewrite(&rewritings) } else { terminal::rewrite(&rewritings) })?;
    Ok(Exit::Answered)
}

fn run_export(model: &Model, format: Format, guarantee: Option<&str>, options: &Options) -> Result<Exit, Failure> {
    let goals = choose(model, model.goals().collect(), guarantee)?;
    let [(_, goal)] = goals[..] else {
        let names: Vec<&str> = goals.iter().map(|&(name, _)| name).collect();
        return Err(format!("there are several guarantees; name one with --guarantee: {}", names.join(", ")).into());
    };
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
