//! What the reachable states show to be wrong with a model, with the lines to blame.

use indexmap::IndexMap;

use super::product::Product;
use crate::check::cores::conflict;
use crate::check::deadlock::{Waiting, waiting};
use crate::check::report::{Conflict, Undecided};
use crate::check::search::Search;
use crate::check::simulation::NamedStep;
use crate::circuit::StateSpace;
use crate::collections::{CompactSort, Set};
use crate::engine::methods::symbolic::{Bdd, BddResult, Census};
use crate::logic::{BlockId, Id, Node, Unary};
use crate::model::Model;
use crate::syntax::Span;
use crate::syntax::smv::Moment;

pub enum Flaw {
    /// With the fewest premises that leave it without a successor.
    DeadEnd(NamedStep, Conflict),
    /// No `step` is enabled, whatever the inputs.
    Deadlock(NamedStep, Waiting),
    UntakenArm(Span),
    UntakenStep(Span),
}

/// A `step`, or an arm of a `case`, in one instance.
pub struct Line {
    place: Span,
    pub taken: Id,
    is_step: bool,
    is_initial: bool,
}

pub fn lines(model: &Model) -> Vec<Line> {
    let steps = model.blocks.iter().flat_map(|block| &block.implementation).flat_map(|found| &found.steps);
    let steps = steps.map(|step| Line { place: step.span, taken: step.enabled, is_step: true, is_initial: false });
    // A last arm may be always true in only some instances.
    let exempt = Set::from_iter(model.arms.iter().filter(|arm| arm.is_fallback).map(|arm| arm.span));
    let arms = model.arms.iter().filter(|arm| !exempt.contains(&arm.span)).map(|arm| {
        let is_initial = matches!(arm.assigns, Some((_, Moment::Initial)));
        Line { place: arm.span, taken: arm.taken, is_step: false, is_initial }
    });
    steps.chain(arms).collect()
}

/// Also gives the deadlocks. The first conditions of the space are those of the lines.
pub async fn of_lines(
    product: &Product<'_>,
    space: &StateSpace,
    census: &mut Census<'_>,
    lines: &[Line],
) -> BddResult<(Vec<Flaw>, Bdd)> {
    let implemented = || product.model.blocks.iter().filter_map(|block| block.implementation.as_ref());
    let all_have_steps = implemented().all(|found| !found.steps.is_empty());
    let mut stuck = if all_have_steps { census.reachable.clone() } else { Bdd::FALSE };
    // A line of a module or of a family is blamed only if no instance takes it.
    let mut are_taken: IndexMap<(Span, bool), bool> = IndexMap::new();
    for (line, &condition) in lines.iter().zip(&space.conditions) {
        let is_taken = are_taken.entry((line.place, line.is_step)).or_default();
        if line.is_step || !*is_taken {
            let within = if line.is_initial { census.initial.clone() } else { census.reachable.clone() };
            let states = census.meeting(condition, &within).await?;
            *is_taken |= !states.is_false();
            stuck = census.sets().and(&stuck, &!&states).await?;
        }
    }
    let mut untaken = Vec::from_iter(are_taken.into_iter().filter(|it| !it.1).map(|it| it.0));
    untaken.compact_sort();
    // The arms within one that is never taken say nothing more.
    untaken.dedup_by(|inner, outer| outer.0.contains(inner.0));
    let all = census.variables();
    let deadlock = census.list(&stuck, &all, 1).await?.pop().map(|codes| {
        Flaw::Deadlock(
            product.named(space, &all, &codes),
            waiting(product.model, &product.obligation.store, &product.trace(space, &codes)),
        )
    });
    let flaw = |(place, is_step)| if is_step { Flaw::UntakenStep(place) } else { Flaw::UntakenArm(place) };
    Ok((deadlock.into_iter().chain(untaken.into_iter().map(flaw)).collect(), stuck))
}

pub async fn dead_end(
    search: &mut Search<'_>,
    product: &mut Product<'_>,
    space: &StateSpace,
    block: BlockId,
    codes: &[u128],
) -> Result<Flaw, Undecided> {
    let (state, model) = (product.trace(space, codes), product.model);
    let store = &mut product.obligation.store;
    let always = store.constant(true);
    let one_step = |&premise: &Id| if let Node::Unary(Unary::Always, body) = store[premise] { body } else { always };
    let premises = Vec::from_iter(product.premises.iter().map(one_step));
    let runs = if block == BlockId::TOP { always } else { store.flag(model.block(block).run) };
    let given = [store.in_state(&state, 0, &Vec::from_iter(product.state.iter().map(|it| it.1))), runs];
    let named = product.named(space, &Vec::from_iter(0..codes.len()), codes);
    Ok(Flaw::DeadEnd(named, conflict(search, &product.obligation, &premises, &given).await?))
}
