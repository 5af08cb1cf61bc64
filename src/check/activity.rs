//! A valid goal at work: which of its triggers never occur, and an example run in which the rest do.

use serde::{Deserialize, Serialize};

use super::options::Options;
use super::replay::{Expect, replay, truth};
use super::report::{Run, Undecided};
use super::search::{Found, Host, Search, is_finished};
use crate::compose::{Obligation, Property, Trigger, triggers};
use crate::logic::{Connective, Id, Node, Sign, Trace, Truth, Unary};
use crate::model::{Goal, Model};
use crate::policy;
use crate::syntax::ast::ClaimKind;

/// More would make the example too long to read.
const MOST_ATOMS_VARIED: usize = 6;
const NODES_OF_A_TRIGGER: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Activity {
    /// Each is proved never to occur on a trace that meets the premises.
    pub untriggered: Vec<String>,
    /// False if time ran out, so that there may be more.
    pub is_complete: bool,
    /// A replayed trace that meets the premises.
    pub example: Option<Run>,
}

pub async fn activity(model: &Model, goal: Goal, options: &Options, host: Host<'_>) -> Result<Activity, Undecided> {
    log::info!("looking for the triggers of {}", model.name_of(goal));
    let mut obligation = Obligation::new(model, goal, options.semantics().for_any_premises());
    let is_written = model.kind_of(goal) != ClaimKind::Range;
    let triggers = if is_written { triggers(&mut obligation.store, obligation.goal.formula) } else { vec![] };
    Search::run(model, options, host, async |search| {
        let mut unseen: Vec<usize> = (0..triggers.len()).collect();
        let is_complete =
            is_finished(leave_those_that_never_occur(search, &mut obligation, &triggers, &mut unseen).await)?;
        let occurring = (0..triggers.len()).filter(|index| !unseen.contains(index)).map(|index| triggers[index].occurs);
        let example = lively_example(search, &mut obligation, &occurring.collect::<Vec<_>>()).await?;
        let printer = model.printer(&obligation.store, NODES_OF_A_TRIGGER);
        let never = unseen.iter().map(|&index| triggers[index]).filter(|_| is_complete);
        let outermost = never.filter(|trigger| trigger.within.is_none_or(|outer| !unseen.contains(&outer)));
        Ok(Activity {
            untriggered: outermost.map(|trigger| printer.text(trigger.formula)).collect(),
            is_complete,
            example,
        })
    })
    .await
}

/// Each trace that is found has at least one more of them.
async fn leave_those_that_never_occur(
    search: &mut Search<'_>,
    obligation: &mut Obligation,
    triggers: &[Trigger],
    unseen: &mut Vec<usize>,
) -> Result<(), Undecided> {
    let model = search.model;
    while !unseen.is_empty() {
        let each: Vec<Id> = unseen.iter().map(|&index| obligation.strongly(model, triggers[index].occurs)).collect();
        let some = each.into_iter().reduce(|a, b| obligation.store.or(a, b));
        let Some(trace) = search.find_trace(obligation, &obligation.under_premises(some)).await? else { break };
        let occurs = |index: usize| {
            let property = Property::new(obligation.goal.subject, triggers[index].occurs, Sign::Strong);
            truth(model, obligation, &trace, property) == Truth::Yes
        };
        let before = unseen.len();
        unseen.retain(|&index| !occurs(index));
        if unseen.len() == before || replay(model, obligation, &trace, Expect::PremisesOnly).is_err() {
            return Err(Undecided::Internal("a trace in which a trigger occurs failed its replay".into()));
        }
    }
    Ok(())
}

/// Plain LTL for what makes a run worth looking at, the most wanted first.
fn features(model: &Model, obligation: &mut Obligation, occurrences: &[Id]) -> [Vec<Id>; 4] {
    let triggered = occurrences.iter().map(|&occurs| obligation.strongly(model, occurs)).collect();
    let store = &mut obligation.store;
    let runs: Vec<Id> = obligation.members.iter().map(|&member| store.flag(model.block(member).run)).collect();
    let goes_on = obligation.tail.map(|tail| {
        let has_ended = store.flag(tail);
        store.not(has_ended)
    });
    let each_runs = runs.iter().map(|&runs| store.eventually(runs)).collect();
    let none_stops = goes_on.iter().chain(&runs).map(|&runs| store.infinitely_often(runs)).collect();
    // Otherwise `G (request -> F reply)` is shown with both on for ever.
    let is_atom = |id: &Id| matches!(store[*id], Node::Atom(_)) && store.as_constant(*id).is_none();
    let atoms = store
        .reachable([obligation.goal.formula])
        .into_iter()
        .filter(is_atom)
        .take(MOST_ATOMS_VARIED)
        .collect::<Vec<_>>();
    let varies = |atom: Id| {
        let store = &mut obligation.store;
        let [holds, fails] =
            [atom, store.add(Node::Not(atom))].map(|side| store.add(Node::Unary(Unary::Eventually, side)));
        let both = store.add(Node::Connect(Connective::And, holds, fails));
        obligation.strongly(model, both)
    };
    [triggered, each_runs, none_stops, atoms.into_iter().map(varies).collect()]
}

/// Has as many of the features as the effort allows: each group at once, and failing that by halves.
pub async fn lively_example(
    search: &mut Search<'_>,
    obligation: &mut Obligation,
    occurrences: &[Id],
) -> Result<Option<Run>, Undecided> {
    let groups = features(search.model, obligation, occurrences);
    let obligation = &*obligation;
    let mut included: Vec<Id> = vec![];
    let mut best: Option<Trace> = None;
    let mut pending: Vec<&[Id]> = groups.iter().rev().map(Vec::as_slice).filter(|group| !group.is_empty()).collect();
    let for_polishing = policy::POLISHING_AN_EXAMPLE.times(2);
    search.budget.shorten(policy::LIVELY_EXAMPLE.plus(for_polishing));
    let has_time = |search: &Search| !search.budget.is_spent() && search.budget.effort_left() > for_polishing;
    while let Some(group) = pending.pop().filter(|_| best.is_none() && !search.budget.is_spent() || has_time(search)) {
        let query = obligation.under_premises(included.iter().chain(group).copied());
        match search.find_within(policy::ONE_FEATURE_OF_AN_EXAMPLE, obligation, &query).await {
            Ok(Found::Trace(trace)) => {
                included.extend(group);
                best = Some(trace);
            }
            _ if group.len() > 1 => pending.extend(<[_; 2]>::from(group.split_at(group.len() / 2)).into_iter().rev()),
            _ => {}
        }
    }
    if let Ok(Found::Trace(polished)) =
        search.find_to_show(policy::POLISHING_AN_EXAMPLE, obligation, &obligation.under_premises(included)).await
    {
        best = Some(polished);
    }
    let Some(trace) = best else { return Ok(None) };
    Ok(Some(search.present(obligation, trace, Expect::PremisesOnly).await?.0))
}
