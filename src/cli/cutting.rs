//! `altl cuts`: whose stopping breaks each guarantee, and what is left unsaid where nobody's does.

use super::arguments::AnswerFlags;
use super::exit::{CommandError, Exit};
use super::findings::finish_answer;
use super::input::{InputFile, choose};
use super::output::print;
use super::progress::with_batch;
use super::{json, terminal};
use crate::check::has_cuts;
use crate::check::options::Options;
use crate::check::report::Vacuity;
use crate::logic::BlockId;
use crate::model::Goal;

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
            && (guarantee.is_some() || matches!(goal, Goal::Promise(_)) && has_cuts(model, goal))
    };
    let goals = choose(model, model.goals().filter(|&(_, goal)| is_offered(goal)).collect(), guarantee)?;
    let goals: Vec<Goal> = goals.into_iter().map(|(_, goal)| goal).collect();
    with_batch(source, &options.for_stopping(), |batch| {
        let results = batch.cuts(&goals);
        let argument = batch.review().argument;
        if !flags.json {
            let refuted =
                goals.iter().zip(&results).filter(|(_, found)| found.cuts.iter().any(|cut| cut.components.is_empty()));
            let refuted: Vec<Goal> = refuted.map(|(&goal, _)| goal).collect();
            let could_differ = batch.may_hold_flat(&refuted).map_err(CommandError::undecided)?;
            let text: String = results.iter().map(|cuts| terminal::cuts(cuts, model.language, &argument)).collect();
            print(&(text + if could_differ { terminal::CUTS_ON_IMPLEMENTATIONS } else { "" }))?;
        }
        let has_reservation = finish_answer(source, batch, flags.json.then(|| json::cuts(&results, &argument)))?
            || results.iter().any(|found| matches!(found.vacuity, Some(Vacuity::Conflict { .. })));
        let exit = if results.iter().all(|cuts| cuts.incomplete.is_none()) { Exit::Answered } else { Exit::Undecided };
        Ok(exit.reserved_if(flags.strict && has_reservation))
    })
}
