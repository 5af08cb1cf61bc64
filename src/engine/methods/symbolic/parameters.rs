//! For which values of some parameters is there no fair path? A SAT solver would have to try them one by one.

use super::order::first_order;
use super::relation::{StepSide, Transitions};
use super::states::reachable;
use super::{SymbolicSearch, can_meet};
use crate::circuit::Circuit;
use crate::engine::Budget;
use crate::engine::bdd::{Bdd, BddResult};
use crate::engine::known_states::VariableOrder;
use crate::engine::methods::Method;
use crate::engine::time_slice::{TimeSlice, alone};
use crate::policy::share::Stage;

/// These searches are short, and to sift a smaller diagram would take longer than all the rest.
const NODES_BEFORE_SIFTING: usize = 40_000;
/// Under all else, the parameters of one step stay apart from the next one's. Wide words must stand beside their inputs.
const MOST_BITS_OF_A_STEP_PLACED_LAST: usize = 10;

/// `parameters` are indices of rigid visible words, for `steps` steps. The answer has the bits of all visible words, of which only theirs
/// mean anything. It has no proof. `None` if all values have a fair path, or the search met a limit.
pub async fn values_without_path(
    circuit: &Circuit,
    parameters: &[usize],
    steps: usize,
    budget: &mut Budget<'_>,
) -> Option<Vec<bool>> {
    SymbolicSearch.applies_to(circuit).then_some(())?;
    let circuit = circuit.binary.as_deref().unwrap_or(circuit);
    alone(budget, |slice| Box::pin(search(circuit, parameters, steps, slice))).await?.ok()?
}

async fn search(
    circuit: &Circuit,
    parameters: &[usize],
    steps: usize,
    slice: TimeSlice,
) -> BddResult<Option<Vec<bool>>> {
    let bits: Vec<usize> =
        parameters.iter().flat_map(|&word| &circuit.visible[word].bits).map(|bit| bit.node()).collect();
    let mut is_parameter = vec![false; circuit.len()];
    bits.iter().for_each(|&node| is_parameter[node] = true);
    let mut leaves = vec![];
    if bits.len() <= steps * MOST_BITS_OF_A_STEP_PLACED_LAST {
        leaves = first_order(circuit, &vec![None; circuit.len()]);
        leaves.retain(|&node| !is_parameter[node]);
        leaves.extend(bits.into_iter().filter(|node| (1..circuit.first_gate()).contains(node)));
    }
    let order = VariableOrder { leaves, good_below: NODES_BEFORE_SIFTING };
    let relation = &mut Transitions::new(circuit, Some(order), Stage::Exploring, slice).await?;
    let others =
        (0..).zip(&relation.meanings).filter(|(_, (node, side))| *side == StepSide::Before && !is_parameter[*node]);
    let others: Vec<_> = others.map(|(variable, _)| (variable, true)).collect();
    let others = relation.manager.cube(others);
    // Bits that spell no value of their type allow no step from any state.
    let can_step = relation.preimage(&Bdd::TRUE, &Bdd::TRUE, &Bdd::TRUE).await?;
    let values = relation.manager.and_exists(&can_step, &Bdd::TRUE, &others).await?;
    let mut alive = reachable(relation, |_| ()).await?;
    relation.confine_to(&alive.clone()).await?;
    loop {
        let before = alive.clone();
        for goal in relation.goals.clone() {
            alive = can_meet(relation, &goal, &alive).await?;
        }
        if alive == before {
            break;
        }
    }
    let initial = relation.initial();
    let with_path = relation.manager.and_exists(&initial, &alive, &others).await?;
    let without = relation.manager.and(&values, &!&with_path).await?;
    if without.is_false() {
        return Ok(None);
    }
    let mut chosen = vec![false; relation.meanings.len()];
    relation.manager.satisfy(&without, &mut chosen);
    let is_set = |node: usize| (1..circuit.first_gate()).contains(&node) && chosen[relation.variables[node] as usize];
    Ok(Some(
        circuit.visible.iter().flat_map(|word| &word.bits).map(|bit| is_set(bit.node()) != bit.is_negated()).collect(),
    ))
}
