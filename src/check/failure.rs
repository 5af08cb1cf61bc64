//! Where on a trace a property first fails, and which assumptions of the members do.

use super::replay::own_trace;
use crate::collections::{CompactSort, Map, Set};
use crate::compose::{Obligation, Premise, Property};
use crate::logic::{Connective, Evaluation, Id, Node, Sign, Trace, Truth, Unary};
use crate::model::Model;

/// How many times its length a lasso is followed for a step that settles a failure. Only a deadline takes longer.
const PASSES_TO_SETTLE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Failure {
    /// The part to blame.
    pub formula: Id,
    /// On the global trace, with every pass of the loop counted. `None` if the part holds weakly, and fails only
    /// because its trace ends and it is read strongly.
    pub position: Option<usize>,
}

/// A promise that says nothing on a trace, since its assumption fails there.
pub struct Release<'a> {
    pub premise: &'a Premise,
    pub failure: Failure,
}

/// Follows `G`, `X` and `&` down to the first place where something fails. `None` unless the property's formula does.
pub fn first_failure(model: &Model, obligation: &Obligation, trace: &Trace, property: Property) -> Option<Failure> {
    let store = &obligation.store;
    let own = own_trace(model, obligation, trace, &[property]);
    let evaluation = Evaluation::new(store, &own, &model.ports(property.subject).inputs, [property.formula]);
    let fails = |formula, sign, position| evaluation.truth(formula, sign, position) == Truth::No;
    let sign = [Sign::Weak, property.sign].into_iter().find(|&sign| fails(property.formula, sign, 0))?;
    let mut pending = vec![(0, property.formula)];
    let mut first = None;
    let mut seen = Set::default();
    while let Some((position, formula)) = pending.pop() {
        if !seen.insert((position, formula)) || !fails(formula, sign, position) {
            continue;
        }
        match store[formula] {
            Node::Connect(Connective::And, a, b) => pending.extend([(position, b), (position, a)]),
            Node::Unary(Unary::Next, body) if sign == Sign::Weak => pending.push((position + 1, body)),
            Node::Unary(Unary::Always, body) if sign == Sign::Weak => {
                let horizon = position.max(evaluation.settles_at(body)) + own.len;
                pending.extend((position..horizon).find(|&later| fails(body, sign, later)).map(|later| (later, body)));
            }
            _ if first.is_none_or(|(earliest, _)| position < earliest) => first = Some((position, formula)),
            _ => {}
        }
    }
    let (position, formula) = first.unwrap_or((0, property.formula));
    let position = if property.subject == obligation.block {
        Some(position)
    } else {
        trace.local_positions(model.block(property.subject).run).nth(position)
    };
    Some(Failure { formula, position: position.filter(|_| sign == Sign::Weak) })
}

/// The step to look at on a trace that breaks a property, and whether it settles that. It does if the trace, cut after
/// it, already breaks the property weakly. Otherwise it is the step from which something is owed for ever.
pub fn critical_step(model: &Model, obligation: &Obligation, trace: &Trace, property: Property) -> (usize, bool) {
    let own = own_trace(model, obligation, trace, &[property]);
    let variables = obligation.store.variables_in([property.formula]);
    let positions: Vec<usize> = (0..PASSES_TO_SETTLE * own.len).filter(|&at| own.state_at(at).is_some()).collect();
    let is_unsettled = |&last: &usize| {
        let prefix = own.select(&positions[..=last], None, variables.iter().copied());
        let evaluation = Evaluation::new(&obligation.store, &prefix, &Set::default(), [property.formula]);
        evaluation.truth(property.formula, Sign::Weak, 0) != Truth::No
    };
    let settling = Some(positions.partition_point(is_unsettled)).filter(|&at| at < positions.len());
    let position = match settling {
        Some(own) if property.subject != obligation.block => {
            trace.local_positions(model.block(property.subject).run).nth(own)
        }
        Some(position) => Some(position),
        None => first_failure(model, obligation, trace, property).and_then(|failure| failure.position),
    };
    (position.and_then(|position| trace.state_at(position)).unwrap_or(trace.len - 1), settling.is_some())
}

/// The promises among the premises whose assumptions fail, the earliest failure first.
pub fn releases<'a>(model: &Model, obligation: &'a Obligation, trace: &Trace) -> Vec<Release<'a>> {
    // The promises of one component often assume the same.
    let mut known = Map::default();
    let release = |premise: &'a Premise| {
        let subject = premise.original.subject;
        let (assumption, sign) = premise.original.assumption?;
        let find = || first_failure(model, obligation, trace, Property::new(subject, assumption, sign));
        known.entry((subject, assumption)).or_insert_with(find).map(|failure| Release { premise, failure })
    };
    let mut releases: Vec<Release> = obligation.premises.iter().filter_map(release).collect();
    releases.compact_sort_by_key(|release| release.failure.position.unwrap_or(usize::MAX));
    releases
}
