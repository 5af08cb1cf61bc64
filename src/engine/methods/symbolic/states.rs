//! The reachable states. Those of a transition system are found once, and serve all its properties.

use std::sync::Arc;

use super::relation::Transitions;
use crate::circuit::{Circuit, Lit};
use crate::collections::Map;
use crate::engine::bdd::{Bdd, BddManager, BddResult};
use crate::engine::known_states::Exploration;
use crate::engine::time_slice::TimeSlice;
use crate::engine::{Lemma, StateSet};
use crate::policy::share::{self, Stage};

/// `after_a_step` sees the relation after each image.
pub async fn reachable(relation: &mut Transitions<'_>, after_a_step: impl FnMut(&Transitions)) -> BddResult {
    let initial = relation.initial();
    closure(relation, initial, after_a_step).await
}

/// A set that holds the reachable states of a system with a monitor, and that no step leaves. A monitor mostly starts
/// by waiting, in whatever state the system is. So the search starts there, and need not go through the system again.
pub async fn with_monitor(relation: &mut Transitions<'_>, of_system: &Bdd, variables: &[u32]) -> BddResult {
    let initial = relation.initial();
    let second = relation.image(&initial, &Bdd::TRUE).await?;
    let variables = relation.manager.cube(variables.iter().map(|&variable| (variable, true)));
    let monitor = relation.manager.and_exists(&second, &Bdd::TRUE, &variables).await?;
    let waiting = relation.manager.and(&monitor, of_system).await?;
    let start = relation.manager.or(&initial, &waiting).await?;
    closure(relation, start, |_| ()).await
}

async fn closure(
    relation: &mut Transitions<'_>,
    mut reached: Bdd,
    mut after_a_step: impl FnMut(&Transitions),
) -> BddResult {
    let mut frontier = reached.clone();
    for depth in 0.. {
        let next = relation.image(&frontier, &Bdd::TRUE).await?;
        frontier = relation.manager.and(&next, &!&reached).await?;
        after_a_step(relation);
        if frontier.is_false() {
            log::debug!("all is reached after {depth} steps, in {} nodes", relation.manager.size(&[&reached]));
            break;
        }
        reached = relation.manager.or(&reached, &frontier).await?;
    }
    Ok(reached)
}

/// The relation of a system in its best order so far, and its reachable states.
pub async fn explore<'a>(
    system: &'a Circuit,
    known: &Exploration,
    slice: TimeSlice,
) -> BddResult<(Transitions<'a>, Bdd)> {
    let stage = if known.order().is_some() { Stage::ExploringAgain } else { Stage::Exploring };
    let mut relation = Transitions::new(system, known.order(), stage, slice).await?;
    if let Some(states) = known.reachable.get() {
        let variables = Vec::from_iter((0..system.latches.len()).map(|index| relation.latch_variable(index)));
        let states = import(&mut relation.manager, states, &variables).await?;
        return Ok((relation, states));
    }
    let states = reachable(&mut relation, |relation| known.note_order(relation.order())).await?;
    let latch_of = |variable: u32| relation.meanings[variable as usize].0 - 1 - system.inputs;
    let (choices, signals) = export(&relation.manager, &[&states], system.latches.len(), latch_of);
    _ = known.reachable.set(StateSet { choices, inside: signals[0] });
    Ok((relation, states))
}

/// The check of a set of states takes far longer than its search unless the diagram is small, so it gets an order of
/// its own. The system has been explored.
pub async fn lemma(system: &Arc<Circuit>, known: &Exploration, slice: TimeSlice) -> BddResult<Arc<Lemma>> {
    if let Some(lemma) = known.lemma.get() {
        return Ok(lemma.clone());
    }
    let (states, order) = known.reachable.get().zip(known.order()).expect("the system has been explored");
    let latches: Vec<usize> = order.leaves.iter().filter_map(|node| node.checked_sub(1 + system.inputs)).collect();
    let mut variables = vec![0; latches.len()];
    latches.iter().zip(0..).for_each(|(&latch, variable)| variables[latch] = variable);
    let mut manager = BddManager::new(latches.iter().map(|_| false), slice);
    manager.claim_share_by_size(|nodes| share::of_diagrams(nodes, 0, Stage::Reached));
    let inside = import(&mut manager, states, &variables).await?;
    manager.shrink().await;
    let (choices, signals) = export(&manager, &[&inside], latches.len(), |variable| latches[variable as usize]);
    let lemma = Lemma { system: system.clone(), states: StateSet { choices, inside: signals[0] } };
    Ok(known.lemma.get_or_init(|| lemma.into()).clone())
}

/// `variables` has one for each latch.
pub async fn import(manager: &mut BddManager, states: &StateSet, variables: &[u32]) -> BddResult {
    let read =
        |signals: &[Bdd], lit: Lit| if lit.is_negated() { !&signals[lit.node()] } else { signals[lit.node()].clone() };
    let mut signals = vec![Bdd::FALSE];
    signals.extend(variables.iter().map(|&variable| manager.variable(variable)));
    for choice in &states.choices {
        let [condition, then, otherwise] = choice.map(|lit| read(&signals, lit));
        signals.push(manager.choose(&condition, &then, &otherwise).await?);
    }
    Ok(read(&signals, states.inside))
}

/// Functions of the latches as the choices of a certificate, with the signal of each.
pub fn export(
    manager: &BddManager,
    functions: &[&Bdd],
    latches: usize,
    latch_of: impl Fn(u32) -> usize,
) -> (Vec<[Lit; 3]>, Vec<Lit>) {
    let mut choices = vec![];
    let signals = manager.rebuild(functions, |variable, high, low| {
        choices.push([Lit::of(1 + latch_of(variable)), high, low]);
        Lit::of(latches + choices.len())
    });
    (choices, signals)
}

/// Whether some reachable state of a system has no successor. `is_state` tells the values of the latches that spell a
/// state. The answer has no proof.
pub async fn has_dead_end(system: &Circuit, is_state: Lit, known: &Exploration, slice: TimeSlice) -> BddResult<bool> {
    let (mut relation, reachable) = explore(system, known, slice).await?;
    let is_state = function_of(&mut relation, &mut Map::default(), is_state).await?;
    let states = relation.manager.and(&reachable, &is_state).await?;
    relation.restrict_to(&reachable);
    Ok(relation.preimage(&is_state, &Bdd::TRUE, &states).await? != states)
}

/// `known` keeps the functions of the nodes for later calls.
pub async fn function_of(relation: &mut Transitions<'_>, known: &mut Map<usize, Bdd>, root: Lit) -> BddResult {
    known.insert(0, Bdd::FALSE);
    let read = |known: &Map<usize, Bdd>, lit: Lit| {
        known.get(&lit.node()).map(|found| if lit.is_negated() { !found } else { found.clone() })
    };
    let mut pending = vec![root.node()];
    while let Some(&node) = pending.last() {
        let function = match relation.circuit.gate(node).map(|(a, b)| ([a, b], read(known, a).zip(read(known, b)))) {
            _ if known.contains_key(&node) => known[&node].clone(),
            None => relation.manager.variable(relation.variables[node]),
            Some((_, Some((a, b)))) => relation.manager.and(&a, &b).await?,
            Some((operands, None)) => {
                pending.extend(operands.map(Lit::node));
                continue;
            }
        };
        known.insert(node, function);
        pending.pop();
    }
    Ok(read(known, root).expect("it has been built"))
}
