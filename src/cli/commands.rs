//! Each command: from its flags to the library, and from the answer to text and an exit status.

use std::io::IsTerminal;
use std::path::Path;

use super::arguments::{Command, Format, Scope, Semantics, Source};
use super::input::{choose, read_model};
use super::progress::with_progress;
use super::{Exit, Failure, json, print, terminal, write_out};
use crate::check::options::Options;
use crate::check::report::{Satisfiability, Verdict};
use crate::logic::BlockId;
use crate::rewrite::{Flavour, rewrite};
use crate::syntax::printer::Printer;
use crate::{check, export};

/// The guarantees of one `rewrite` share this.
const MOST_NODES_PRINTED: usize = 10_000_000;

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Check { source, semantics, scope, engine, bound, technique, patience } => {
            let options =
                Options { engine, bound, technique, timeout: patience.timeout, ..scoped(&semantics, &scope)? };
            run_check(&source, scope.guarantee.as_deref(), &options)
        }
        Command::Cuts { source, guarantee, patience } => {
            run_cuts(&source, guarantee.as_deref(), &Options { timeout: patience.timeout, ..Options::default() })
        }
        Command::Sat { source, patience } => {
            run_sat(&source, &Options { timeout: patience.timeout, ..Options::default() })
        }
        Command::Rewrite { source, semantics } => run_rewrite(&source, &options(&semantics)),
        Command::Export { file, to, semantics, scope } => {
            run_export(&file, to, scope.guarantee.as_deref(), &scoped(&semantics, &scope)?)
        }
    }
}

fn options(&Semantics { mode, rewriting }: &Semantics) -> Options {
    Options { mode, rewriting, ..Options::default() }
}

fn scoped(semantics: &Semantics, &Scope { finite, flat, .. }: &Scope) -> Result<Options, Failure> {
    let options = Options { finite, flat, ..options(semantics) };
    options.refusal().map_or(Ok(options), |refusal| Err(format!("--finite: {refusal}").into()))
}

fn run_check(source: &Source, guarantee: Option<&str>, options: &Options) -> Result<Exit, Failure> {
    let model = read_model(&source.file)?;
    let names = choose(&model, model.guarantees().collect(), guarantee)?;
    let reports: Vec<_> = names
        .iter()
        .map(|name| with_progress(name, async |host| check::check(&model, name, options, host).await))
        .collect();
    let argument = check::argument(&model, options, &reports);
    print(&if source.json {
        json::check(&reports, &argument)
    } else {
        terminal::check(&model, options, &reports, &argument)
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
    let top_level = model.block(BlockId::TOP).guarantees.iter().map(|guarantee| guarantee.name.as_str());
    let names = choose(&model, top_level.collect(), guarantee)?;
    let results: Vec<_> = names
        .iter()
        .map(|name| with_progress(name, async |host| check::cuts(&model, name, options, host).await))
        .collect();
    print(&if source.json { json::cuts(&results) } else { results.iter().map(terminal::cuts).collect() })?;
    Ok(if results.iter().all(|cuts| cuts.incomplete.is_none()) { Exit::Answered } else { Exit::Undecided })
}

fn run_sat(source: &Source, options: &Options) -> Result<Exit, Failure> {
    let model = read_model(&source.file)?;
    if !model.is_formula {
        return Err(
            "this is a model, and `sat` takes a formula on its own; use `altl check` to check its guarantees".into()
        );
    }
    let answer = with_progress("formula", async |host| check::satisfy(&model, options, host).await);
    print(&if source.json { json::sat(&answer) } else { terminal::sat(&model, &answer) })?;
    Ok(if matches!(answer, Satisfiability::Unknown(_)) { Exit::Undecided } else { Exit::Answered })
}

fn run_rewrite(source: &Source, options: &Options) -> Result<Exit, Failure> {
    let model = read_model(&source.file)?;
    let mut store = model.store.clone();
    let local = model.blocks.iter().enumerate().skip(usize::from(!model.is_formula));
    let count: usize = local.clone().map(|(_, block)| block.guarantees.len()).sum();
    let max_nodes = Printer::new(&store).max_nodes.min(MOST_NODES_PRINTED / count.max(1));
    let mut rewritings = vec![];
    for (index, block) in local {
        let ports = model.ports(BlockId(index));
        for guarantee in &block.guarantees {
            let global = rewrite(&mut store, guarantee.formula, &ports, block.run, Flavour::of(options)).formula;
            let printer = Printer { abbreviate_state: !source.json, max_nodes, ..Printer::new(&store) };
            let original = Printer { bracket_all: !source.json, ..printer }.text(guarantee.formula);
            rewritings.push(json::Rewriting { name: &guarantee.name, original, rewritten: printer.text(global) });
        }
    }
    print(&if source.json { json::rewrite(&rewritings) } else { terminal::rewrite(&rewritings) })?;
    Ok(Exit::Answered)
}

fn run_export(file: &Path, format: Format, guarantee: Option<&str>, options: &Options) -> Result<Exit, Failure> {
    let model = read_model(file)?;
    let names = choose(&model, model.guarantees().collect(), guarantee)?;
    let [name] = names[..] else {
        return Err(format!("there are several guarantees; name one with --guarantee: {}", names.join(", ")).into());
    };
    let bytes = match format {
        Format::Smv => export::smv(&model, name, options)?.into_bytes(),
        Format::Aiger if std::io::stdout().is_terminal() => {
            return Err("AIGER is binary: send it to a file, with `> out.aig`".into());
        }
        Format::Aiger => export::aiger(&model, name, options)?,
    };
    write_out(std::io::stdout().lock(), &bytes)?;
    Ok(Exit::Answered)
}
