//! `altl check`: the verdicts, and what is asked for beside them.

use anstream::{eprint, eprintln};

use super::arguments::{AnswerFlags, PictureFlags};
use super::exit::{CommandError, Exit};
use super::findings::finish_answer;
use super::input::{InputFile, choose};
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
use crate::syntax::Language;

/// What to give, beside the verdicts.
pub struct Wanted {
    pub answer: AnswerFlags,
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
    let refuted = goals.iter().zip(&reports).filter(|(_, report)| report.verdict() == Verdict::Invalid);
    let flat = side_questions::on_implementations(model, refuted.map(|(&goal, _)| goal), options)
        .map_err(CommandError::undecided)?;
    let for_a_script = || {
        let answer = json::check(&results, &check::argument(model, options, &results, &[]));
        json::with_explanations(json::with_flat(answer, &flat), &explanations)
    };
    let for_a_person = || {
        let explained = goals.iter().zip(&explanations);
        let needs: Vec<_> = explained.filter_map(|(&(_, goal), why)| Some((goal, &why.as_ref()?.needs))).collect();
        let argument = check::argument(model, options, &results, &needs);
        terminal::check(model, options, &results, &explanations, &argument) + &terminal::flat_advice(&flat)
    };
    let has_warning = answer(source, options, wanted, for_a_script, for_a_person)?;
    let is_vacuous =
        |report: &Report| matches!(report.outcome, Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. });
    wanted.pictures.draw(model, model.block_of(goals[0].1), options, || trace_to_draw(model, &results, options))?;
    let has = |verdict| reports.iter().any(|report| report.verdict() == verdict);
    Ok(if has(Verdict::Invalid) {
        Exit::Invalid
    } else if has(Verdict::Unknown) {
        Exit::Undecided
    } else {
        Exit::Answered.reserved_if(wanted.answer.strict && (has_warning || reports.iter().any(is_vacuous)))
    })
}

/// For a file in another language that has nothing to check.
fn show_an_example(source: &InputFile, options: &Options, wanted: &Wanted) -> Result<Exit, CommandError> {
    let model = &source.model;
    let example = with_progress("example", async |host| check::example(model, options, host).await);
    eprintln!("{}", model.nothing_to_check());
    answer(source, options, wanted, || json::example(&example), || terminal::example(&example))?;
    let run = if let Ok(Vacuity::Example(run)) = example { Some((Goal::Example(BlockId::TOP), *run)) } else { None };
    wanted.pictures.draw(model, BlockId::TOP, options, || run)?;
    Ok(Exit::Answered.reserved_if(wanted.answer.strict))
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

/// Says whether there is a warning.
fn answer(
    source: &InputFile,
    options: &Options,
    wanted: &Wanted,
    for_a_script: impl FnOnce() -> serde_json::Value,
    for_a_person: impl FnOnce() -> String,
) -> Result<bool, CommandError> {
    if wanted.pictures.takes_standard_output() {
        eprint!("{}", for_a_person());
    } else if !wanted.answer.json {
        print(&for_a_person())?;
    }
    finish_answer(source, options, wanted.answer.json.then(for_a_script))
}
