//! What the reachable states show to be wrong with a model, with the lines to blame.

use indexmap::IndexMap;

use super::Product;
use crate::check::cores::conflict;
use crate::check::report::{Conflict, Undecided};
use crate::check::search::Search;
use crate::check::simulation::NamedStep;
use crate::circuit::StateSpace;
use crate::collections::CompactSort;
use crate::engine::methods::symbolic::{Bdd, BddResult, Census};
use crate::logic::{BlockId, Connective, Evaluation, Id, Node, Sign, Trace, Truth, Unary};
use crate::model::Model;
use crate::syntax::Span;
use crate::syntax::smv::Moment;

/// Enough for any guard that a person wrote out.
const NODES_QUOTED: usize = 60;

pub enum Flaw {
    /// With the fewest premises that leave it without a successor.
    DeadEnd(NamedStep, Conflict),
    /// No `step` is enabled, whatever the inputs. With each component's path, and what it waits for.
    Deadlock(NamedStep, Vec<(String, Vec<String>)>),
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
    let arms = model.arms.iter().filter(|arm| !arm.is_fallback).map(|arm| {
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
        Flaw::Deadlock(product.named(space, &all, &codes), waiting(product, &product.trace(space, &codes)))
    });
    let flaw = |(place, is_step)| if is_step { Flaw::UntakenStep(place) } else { Flaw::UntakenArm(place) };
    Ok((deadlock.into_iter().chain(untaken.into_iter().map(flaw)).collect(), stuck))
}

/// A component waits for the parts of a guard that fail, if those that read only its own variables all hold.
fn waiting(Product { model, obligation, .. }: &Product, state: &Trace) -> Vec<(String, Vec<String>)> {
    let (store, printer) = (&obligation.store, model.printer(&obligation.store, NODES_QUOTED));
    let of_block = |block: &crate::model::Block| {
        let steps = &block.implementation.as_ref()?.steps;
        let evaluation = Evaluation::new(store, state, &Default::default(), steps.iter().map(|step| step.enabled));
        let is_own = |&part: &Id| {
            store.variables_in([part]).iter().all(|it| block.outputs.contains(it) || block.hidden.contains(it))
        };
        let awaited = steps.iter().filter_map(|step| {
            let mut failing = store.chain(Connective::And, step.enabled);
            failing.retain(|&part| evaluation.truth(part, Sign::Weak, 0) != Truth::Yes);
            (!failing.iter().any(is_own))
                .then(|| Vec::from_iter(failing.into_iter().map(|part| printer.text(part))).join(" & "))
        });
        Some((block.path.clone(), awaited.collect()))
    };
    model.blocks.iter().filter_map(of_block).collect()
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
