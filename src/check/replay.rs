//! Holds a trace against the formulas as they were written, with the evaluator alone: no rewriting, no circuit.

use std::borrow::Cow;

use crate::collections::{CompactSort, Map};
use crate::compose::{Horizon, Obligation, Property};
use crate::engine::Budget;
use crate::logic::{BlockId, Evaluation, Role, Trace, Truth, VarId};
use crate::model::Model;
use crate::policy::Effort;

/// Enough of a term to find it in the text.
const NODES_QUOTED: usize = 30;

/// What the trace must show, besides that the premises hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    GoalFails,
    GoalHolds,
    PremisesOnly,
}

/// Says what is wrong with the trace, if anything is.
pub fn replay(model: &Model, obligation: &Obligation, trace: &Trace, expect: Expect) -> Result<(), String> {
    if trace.loop_start.is_none() && obligation.horizon == Horizon::Infinite {
        return Err("it is finite".into());
    }
    if let Some((signal, state)) = frame_breaks(obligation, trace).next() {
        return Err(format!(
            "`{}` changes after step {state}, where its component does not run",
            obligation.store[signal].name
        ));
    }
    for member in obligation.members.iter().map(|&member| model.block(member)) {
        if obligation.is_synchronous() && trace.runs(member.run).count() < trace.len {
            return Err(format!("`{}` does not run at every step", member.path));
        }
        let parent = member.parent.filter(|&parent| parent != obligation.block).map(|parent| model.block(parent).run);
        if parent.is_some_and(|parent| trace.runs(member.run).any(|state| trace.value(parent, state) != Some(1))) {
            return Err(format!("`{}` runs while its parent does not", member.path));
        }
    }
    if let Some(index) = premise_truths(model, obligation, trace).iter().position(|&truth| truth != Truth::Yes) {
        return Err(format!("`{}` does not hold", obligation.premises[index].label));
    }
    let goal = || truth(model, obligation, trace, obligation.goal);
    match expect {
        Expect::GoalFails if goal() != Truth::No => Err("the goal does not fail".into()),
        Expect::GoalHolds if goal() != Truth::Yes => Err("the formula does not hold".into()),
        _ => Ok(()),
    }
}

/// Each output that changes although its component does not run, with the step after which it does.
pub fn frame_breaks(obligation: &Obligation, trace: &Trace) -> impl Iterator<Item = (VarId, usize)> {
    obligation.frames.iter().filter(|frame| frame.moves_when).flat_map(move |frame| {
        (0..trace.len)
            .filter(move |&state| trace.value(frame.gate, state) != Some(1) && trace.changes(frame.signal, state))
            .map(|state| (frame.signal, state))
    })
}

/// The truth of each premise on its subject's own trace.
pub fn premise_truths(model: &Model, obligation: &Obligation, trace: &Trace) -> Vec<Truth> {
    let mut by_subject: Map<BlockId, (Vec<usize>, Vec<Property>)> = Map::default();
    for (index, premise) in obligation.premises.iter().enumerate() {
        let (indices, properties) = by_subject.entry(premise.original.subject).or_default();
        indices.push(index);
        properties.push(premise.original);
    }
    let mut all = vec![Truth::Unknown; obligation.premises.len()];
    for (indices, properties) in by_subject.into_values() {
        indices
            .into_iter()
            .zip(truths(model, obligation, trace, &properties))
            .for_each(|(index, truth)| all[index] = truth);
    }
    all
}

pub fn truth(model: &Model, obligation: &Obligation, trace: &Trace, property: Property) -> Truth {
    truths(model, obligation, trace, &[property])[0]
}

/// A term of the goal or the premises that the drift of the loop leaves undecided, as a sentence.
pub fn unsteady_term(model: &Model, obligation: &Obligation, trace: &Trace) -> Option<String> {
    let properties = obligation.premises.iter().map(|premise| premise.original).chain([obligation.goal]);
    let term = properties.filter(|_| trace.drifts()).find_map(|property| {
        let own = own_trace(model, obligation, trace, &[property]);
        Evaluation::new(&obligation.store, &own, &model.ports(property.subject).inputs, property.formulas())
            .unsteady_term()
    })?;
    let text = model.printer(&obligation.store, NODES_QUOTED).text(term);
    Some(format!("with this drift, `{text}` does not stay as it is in later passes of the loop"))
}

/// The trace that some properties of one subject speak of.
pub fn own_trace<'a>(
    model: &Model,
    obligation: &Obligation,
    trace: &'a Trace,
    properties: &[Property],
) -> Cow<'a, Trace> {
    let subject = properties[0].subject;
    if subject == obligation.block {
        return Cow::Borrowed(trace);
    }
    let variables = obligation.store.variables_in(properties.iter().flat_map(|property| property.formulas()));
    Cow::Owned(trace.project(model.block(subject).run, variables))
}

/// Of properties of one subject. A promise is kept unless its assumption holds and its guarantee does not.
fn truths(model: &Model, obligation: &Obligation, trace: &Trace, properties: &[Property]) -> Vec<Truth> {
    let trace = own_trace(model, obligation, trace, properties);
    let formulas = properties.iter().flat_map(|property| property.formulas());
    let evaluation = Evaluation::new(&obligation.store, &trace, &model.ports(properties[0].subject).inputs, formulas);
    let truth = |&Property { formula, sign, assumption, .. }: &Property| {
        let is_assumed = assumption.map_or(Truth::Yes, |(assumption, sign)| evaluation.truth(assumption, sign, 0));
        (!is_assumed).max(evaluation.truth(formula, sign, 0))
    };
    properties.iter().map(truth).collect()
}

/// Forgets the defaults, and the inputs of a last state, that the replay does not depend on, while time lasts.
pub async fn needed_only(
    model: &Model,
    obligation: &Obligation,
    mut trace: Trace,
    expect: Expect,
    budget: &mut Budget<'_>,
) -> Trace {
    let is_default = |variable: &VarId| matches!(obligation.store[*variable].role, Role::Default(_));
    let mut optional: Vec<VarId> = trace.rigid.keys().copied().filter(is_default).collect();
    optional.compact_sort();
    optional.extend(model.block(obligation.block).inputs.iter().filter(|_| trace.loop_start.is_none()));
    // Few are needed, so they go by halves.
    let mut groups = vec![&optional[..]];
    while let Some(group) = groups.pop().filter(|group| !group.is_empty()) {
        budget.yield_if_due().await;
        budget.limits.spend(Effort((trace.len * obligation.premises.len()) as u64).times(8));
        let mut without = trace.clone();
        for variable in group {
            without.rigid.remove(variable);
            without.signals.entry(*variable).and_modify(|cells| cells[trace.len - 1] = None);
        }
        if replay(model, obligation, &without, expect).is_ok() {
            trace = without;
        } else if budget.is_spent() {
            break;
        } else if group.len() > 1 {
            groups.extend(<[_; 2]>::from(group.split_at(group.len() / 2)));
        }
    }
    trace
}
