//! `altl check`: the verdicts, and what is asked for beside them.

use anstream::{eprint, eprintln};

use super::arguments::{AnswerFlags, PictureFlags};
use super::exit::{CommandError, Exit};
use super::findings::finish_answer;
use super::input::{InputFile, choose};
use super::output::print;
use super::progress::with_batch;
use super::{json, terminal};
use crate::check::options::Options;
use crate::check::report::{Outcome, Run, Vacuity, Verdict};
use crate::logic::BlockId;
use crate::model::Goal;
use crate::session::batch::Batch;
use crate::session::{JobResult, Question};

/// What to give, beside the verdicts.
pub struct Wanted {
    pub answer: AnswerFlags,
    pub explain: bool,
    pub pictures: PictureFlags,
}

pub fn run(source: &InputFile, name: Option<&str>, options: &Options, wanted: &Wanted) -> Result<Exit, CommandError> {
    let model = &source.model;
    with_batch(source, options, |batch| {
        if name.is_none() && batch.plan.example.is_some() {
            return show_an_example(source, batch, wanted);
        }
        let goals = choose(model, model.goals().collect(), name)?;
        batch.check(goals.iter().map(|&(_, goal)| goal)).map_err(CommandError::undecided)?;
        if wanted.explain {
            batch.explain().map_err(CommandError::undecided)?;
        }
        let review = batch.review();
        let verdicts: Vec<Verdict> = review.reports().iter().map(|(_, report)| report.verdict()).collect();
        let for_a_script = wanted.answer.json.then(|| json::check(&review));
        show(wanted, || terminal::check(&review))?;
        let has_reservation = finish_answer(source, batch, for_a_script)?;
        wanted.pictures.draw(model, model.block_of(goals[0].1), options, || trace_to_draw(batch))?;
        Ok(if verdicts.contains(&Verdict::Invalid) {
            Exit::Invalid
        } else if verdicts.contains(&Verdict::Unknown) {
            Exit::Undecided
        } else {
            Exit::Answered.reserved_if(wanted.answer.strict && has_reservation)
        })
    })
}

/// For a file in another language that has nothing to check.
fn show_an_example(source: &InputFile, batch: &mut Batch, wanted: &Wanted) -> Result<Exit, CommandError> {
    let Some(JobResult::Example(example)) = batch.plan.example.clone().map(|job| batch.answer(job)) else {
        unreachable!("the plan asks for an example")
    };
    eprintln!("{}", source.model.nothing_to_check());
    show(wanted, || terminal::example(&example))?;
    finish_answer(source, batch, wanted.answer.json.then(|| json::example(&example)))?;
    let run = if let Ok(Vacuity::Example(run)) = &example { Some(Run::clone(run)) } else { None };
    let drawn = || run.map(|run| (Goal::Example(BlockId::TOP), run));
    wanted.pictures.draw(&source.model, BlockId::TOP, &batch.plan.options, drawn)?;
    Ok(Exit::Answered.reserved_if(wanted.answer.strict))
}

/// The first counterexample, or else the first witness or example run, as the page shows it.
fn trace_to_draw(batch: &mut Batch) -> Option<(Goal, Run)> {
    let reports = batch.review().reports();
    let find = |is_wanted: fn(&Outcome) -> bool| reports.iter().position(|(_, report)| is_wanted(&report.outcome));
    let index = find(|outcome| matches!(outcome, Outcome::Invalid { .. })).or_else(|| {
        find(|outcome| {
            matches!(outcome, Outcome::Witnessed { .. } | Outcome::Valid { vacuity: Vacuity::Example(_), .. })
        })
    })?;
    let (goal, outcome) = (reports[index].0, reports[index].1.outcome.clone());
    let run = match outcome {
        Outcome::Invalid { trace, .. } | Outcome::Witnessed { trace, .. } => trace,
        Outcome::Valid { vacuity: Vacuity::Example(any), .. } => {
            let lively = match batch.answer(batch.plan.entries[index].check.asking(Question::Activity)) {
                JobResult::Activity(Ok(found)) => found.example,
                _ => None,
            };
            lively.unwrap_or_else(|| Run::clone(&any))
        }
        _ => return None,
    };
    Some((goal, run))
}

/// Prints the answer for a person, unless only a script reads it.
fn show(wanted: &Wanted, for_a_person: impl FnOnce() -> String) -> Result<(), CommandError> {
    if wanted.pictures.takes_standard_output() {
        eprint!("{}", for_a_person());
    } else if !wanted.answer.json {
        print(&for_a_person())?;
    }
    Ok(())
}
