//! `altl check`: the verdicts, and what is asked for beside them.

use anstream::{eprint, eprintln};

use super::arguments::PictureFlags;
use super::exit::{CommandError, Exit};
use super::input::{InputFile, choose, show};
use super::output::print;
use super::progress::{with_helpers, with_progress};
use super::side_by_side::side_by_side;
use super::side_questions::{self, WhyValid};
use super::{json, terminal};
use crate::check::options::Options;
use crate::check::report::{Outcome, Report, Run, Vacuity, Verdict};
use crate::check::{self, KnownLassos};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::present::trace::text::table;
use crate::syntax::Language;

/// What to give, beside the verdicts.
pub struct Wanted {
    pub json: bool,
    pub explain: bool,
    pub pictures: PictureFlags,
}

pub fn run(source: &InputFile, name: Option<&str>, options: &Options, wanted: &Wanted) -> Result<Exit, CommandError> {
    let model = &source.model;
    if model.language != Language::Altl && name.is_none() && model.goals().next().is_none() {
        return show_an_example(source, options, wanted);
    }
    let goals = choose(model, model.goals().collect(), name)?;
    let lassos = KnownLassos::default();
    let reports = side_by_side(&goals, |&(name, goal), helpers| {
        with_helpers(name, helpers, Some(&lassos), async |host| check::check(model, goal, options, host).await)
    });
    let explain = |(&(_, goal), mut report): (&(&str, Goal), Report)| {
        let is_explained = wanted.explain && matches!(report.outcome, Outcome::Valid { .. });
        let explanation = is_explained.then(|| side_questions::explanation(model, goal, options)).transpose();
        // Only a fault of this program ends an explanation so, and that puts the verdict in doubt too.
        let explanation = explanation.map_err(|fault| report.outcome = Outcome::Unknown(fault)).unwrap_or(None);
        (report, explanation)
    };
    let (reports, explanations): (Vec<Report>, Vec<Option<WhyValid>>) = goals.iter().zip(reports).map(explain).unzip();
    let results: Vec<_> = goals.iter().map(|&(_, goal)| goal).zip(&reports).collect();
    let argument = check::argument(model, options, &results);
    let refuted = goals.iter().zip(&reports).filter(|(_, report)| report.verdict() == Verdict::Invalid);
    let flat = side_questions::on_implementations(model, refuted.map(|(&goal, _)| goal), options);
    answer_with_dead_ends(
        source,
        wanted,
        || json::with_explanations(json::with_flat(json::check(&results, &argument), &flat), &explanations),
        || terminal::check(model, options, &results, &explanations, &argument) + &terminal::flat_advice(&flat),
    )?;
    wanted.pictures.draw(model, model.block_of(goals[0].1), options, || trace_to_draw(model, &results, options))?;
    let has = |verdict| reports.iter().any(|report| report.verdict() == verdict);
    Ok(if has(Verdict::Invalid) {
        Exit::Invalid
    } else if has(Verdict::Unknown) {
        Exit::Undecided
    } else {
        Exit::Answered
    })
}

/// For a file in another language that has nothing to check.
fn show_an_example(source: &InputFile, options: &Options, wanted: &Wanted) -> Result<Exit, CommandError> {
    let model = &source.model;
    let example = with_progress("example", async |host| check::example(model, options, host).await);
    eprintln!("{}", model.nothing_to_check());
    answer_with_dead_ends(source, wanted, || json::example(&example), || terminal::example(&example))?;
    let run = if let Ok(Vacuity::Example(run)) = example { Some((Goal::Example(BlockId::TOP), *run)) } else { None };
    wanted.pictures.draw(model, BlockId::TOP, options, || run)?;
    Ok(Exit::Answered)
}

/// The first counterexample, or else the first witness or example run, as the page shows it.
fn trace_to_draw(model: &Model, results: &[(Goal, &Report)], options: &Options) -> Option<(Goal, Run)> {
    let counterexample = |&(goal, report): &(Goal, &Report)| match &report.outcome {
        Outcome::Invalid { trace, .. } => Some((goal, trace.clone())),
        _ => None,
    };
    let example = |&(goal, report): &(Goal, &Report)| match &report.outcome {
        Outcome::Witnessed { trace, .. } => Some((goal, trace.clone())),
        Outcome::Valid { vacuity: Vacuity::Example(any), .. } => {
            let at_work = with_progress(report.name(), async |host| check::at_work(model, goal, options, host).await);
            Some((goal, at_work.ok().and_then(|found| found.example).unwrap_or_else(|| Run::clone(any))))
        }
        _ => None,
    };
    results.iter().find_map(counterexample).or_else(|| results.iter().find_map(example))
}

/// A person gets the verdicts before the search for dead ends starts.
fn answer_with_dead_ends(
    source: &InputFile,
    wanted: &Wanted,
    for_a_script: impl FnOnce() -> serde_json::Value,
    for_a_person: impl FnOnce() -> String,
) -> Result<(), CommandError> {
    if wanted.pictures.takes_standard_output() {
        eprint!("{}", for_a_person());
    } else if !wanted.json {
        print(&for_a_person())?;
    }
    let found = side_questions::dead_ends(&source.model);
    for (warning, trace) in &found {
        show(std::slice::from_ref(warning), &source.name, &source.text);
        eprintln!("The way there:\n\n{}", table(trace));
    }
    if wanted.json { print(&json::line(for_a_script(), source, &found)) } else { Ok(()) }
}
