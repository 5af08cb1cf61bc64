//! `altl cuts`: whose stopping breaks each guarantee, and what is left unsaid where nobody's does.

use super::arguments::AnswerFlags;
use super::exit::{CommandError, Exit};
use super::findings::finish_answer;
use super::input::{InputFile, choose};
use super::output::print;
use super::progress::with_progress;
use super::{json, side_questions, terminal};
use crate::check::options::Options;
use crate::check::report::{Cuts, Vacuity, Verdict};
use crate::check::{self, Claim, Standing};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::rewrite::Mode;

pub fn run(
    source: &InputFile,
    guarantee: Option<&str>,
    options: &Options,
    flags: AnswerFlags,
) -> Result<Exit, CommandError> {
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
    let options = &options.for_stopping();
    let argument = argument_under(model, options, &results);
    if !flags.json {
        let refuted =
            goals.iter().zip(&results).filter(|(_, found)| found.cuts.iter().any(|cut| cut.components.is_empty()));
        let fair = Options { mode: Mode::Fair, ..options.clone() };
        let flat = side_questions::on_implementations(model, refuted.map(|(&goal, _)| goal), &fair);
        let could_differ =
            flat.map_err(CommandError::undecided)?.iter().any(|&(_, verdict)| verdict != Verdict::Invalid);
        let text: String = results.iter().map(|cuts| terminal::cuts(cuts, model.language, &argument)).collect();
        print(&(text + if could_differ { terminal::CUTS_ON_IMPLEMENTATIONS } else { "" }))?;
    }
    let has_warning = finish_answer(source, options, flags.json.then(|| json::cuts(&results, &argument)))?;
    let is_vacuous = results.iter().any(|found| matches!(found.vacuity, Some(Vacuity::Conflict { .. })))
        || argument.iter().any(|claim| claim.standing == Standing::Vacuous);
    let exit = if results.iter().all(|cuts| cuts.incomplete.is_none()) { Exit::Answered } else { Exit::Undecided };
    Ok(exit.reserved_if(flags.strict && (has_warning || is_vacuous)))
}

/// With the verdicts of the promises that the results without a cut rest on.
fn argument_under(model: &Model, options: &Options, results: &[Cuts]) -> Vec<Claim> {
    let unchecked = check::argument(model, options, &[], &[]);
    let has_no_cut = |claim: &&Claim| results.iter().any(|found| found.name == claim.name && found.vacuity.is_some());
    let mut under: Vec<usize> = unchecked.iter().filter(has_no_cut).flat_map(|claim| claim.rests_on.to_vec()).collect();
    under.sort_unstable();
    under.dedup();
    let open = under.iter().map(|&index| &unchecked[index]).filter(|claim| claim.standing == Standing::Undecided);
    let check = |Claim { name, goal, .. }: &Claim| {
        (*goal, with_progress(name, async |host| check::check(model, *goal, options, host).await))
    };
    let reports: Vec<_> = open.map(check).collect();
    check::argument(model, options, &Vec::from_iter(reports.iter().map(|(goal, report)| (*goal, report))), &[])
}
