//! Search with decision diagrams: the reachable states, and among them those that start a fair path, by Emerson and
//! Lei's fixed point. It is at its best where the states lie deep, or are related by arithmetic.
//!
//! Where the circuit is a transition system with a monitor, it works within the reachable states of the system.
//!
//! The round in which a state drops out of the fixed point is its rank, and the ranks are the proof.

mod census;
mod lasso;
mod order;
mod parameters;
mod relation;
mod states;

pub use census::Census;
pub use parameters::values_without_path;

use std::sync::Arc;
use std::time::Duration;

use super::{Method, Problem};
use crate::circuit::{Circuit, Embedding, Lit};
pub use crate::engine::bdd::{Bdd, BddResult};
use crate::engine::known_states::{Exploration, KnownStates, VariableOrder};
use crate::engine::time_slice::{TimeSlice, Work, alone};
use crate::engine::{Answer, Budget, Certificate, Limit, Trap, Variant};
use crate::policy;
use crate::policy::share::{self, Stage};
use relation::Transitions;

/// With more inputs and latches the diagrams hardly ever stay small, and their recursion would grow deep.
const MOST_LEAVES: usize = 1_500;
/// The order that suits a system mostly suits it with a monitor too, and sifting would cost more than it saves.
const NODES_BEFORE_A_NEW_ORDER: usize = 150_000;

pub struct SymbolicSearch;

impl Method for SymbolicSearch {
    fn name(&self) -> &'static str {
        "symbolic"
    }

    fn applies_to(&self, circuit: &Circuit) -> bool {
        circuit.binary.as_deref().unwrap_or(circuit).first_gate() <= MOST_LEAVES
    }

    fn search<'a>(
        &self,
        Problem { circuit, known, .. }: Problem<'a>,
        slice: TimeSlice,
    ) -> Work<'a, Answer<Certificate>> {
        Box::pin(async move {
            let variant = if circuit.binary.is_some() { Variant::Binary } else { Variant::Own };
            let circuit = circuit.binary.as_deref().unwrap_or(circuit);
            search(circuit, variant, known, slice).await.unwrap_or(Answer::GaveUp(Limit::Memory))
        })
    }

    fn start_delay(&self) -> Duration {
        policy::start_delay::SYMBOLIC
    }

    fn has_costly_proofs(&self) -> bool {
        true
    }
}

/// The ranks of the states that have dropped out.
struct Ranking {
    /// For each bit of the rank, from the lowest, the states that have it.
    bits: Vec<Bdd>,
    /// How many of those number the goal that the states of a rank cannot meet. The rest number the round.
    goal_bits: usize,
    rounds: usize,
}

impl Ranking {
    async fn add(&mut self, relation: &mut Transitions<'_>, states: &Bdd, goal: usize) -> BddResult<()> {
        let rank = self.rounds << self.goal_bits | goal;
        self.rounds += 1;
        self.bits.resize(self.bits.len().max((usize::BITS - rank.leading_zeros()) as usize), Bdd::FALSE);
        for (_, bit) in self.bits.iter_mut().enumerate().filter(|(index, _)| rank >> index & 1 == 1) {
            *bit = relation.manager.or(bit, states).await?;
        }
        Ok(())
    }
}

/// As [`states::has_dead_end`]. `None` if the search met a limit.
pub async fn has_dead_end(
    system: &Arc<Circuit>,
    is_state: Lit,
    known: &KnownStates,
    budget: &mut Budget<'_>,
) -> Option<bool> {
    SymbolicSearch.applies_to(system).then_some(())?;
    let known = known.of(system);
    alone(budget, |slice| Box::pin(states::has_dead_end(system, is_state, &known, slice))).await?.ok()
}

/// The relation of a circuit, the states that its transition system reaches, and those with the monitor.
async fn within_system<'a>(
    circuit: &'a Circuit,
    embedding: &Embedding,
    known: &Exploration,
    slice: TimeSlice,
) -> BddResult<(Transitions<'a>, Bdd, Bdd)> {
    let is_first_goal = known.reachable.get().is_none();
    if is_first_goal {
        states::explore(&embedding.system, known, slice.clone()).await?;
    }
    let embedded = |order: VariableOrder| VariableOrder {
        leaves: order.leaves.iter().map(|&leaf| embedding.nodes[leaf]).collect(),
        ..order
    };
    let mut relation = Transitions::new(circuit, known.order().map(embedded), Stage::Reached, slice).await?;
    let variables: Vec<u32> = embedding.latches(circuit).map(|index| relation.latch_variable(index)).collect();
    let states = known.reachable.get().expect("the system has been explored");
    let states = states::import(&mut relation.manager, states, &variables).await?;
    relation.manager.keep_order_below(NODES_BEFORE_A_NEW_ORDER);
    // One diagram of all the steps pays only over many images: under fairness, or for many goals.
    let may_join = (!is_first_goal || relation.goals.len() > 1) && known.has_large_relation.get().is_none();
    if !(may_join && relation.join_within(&states).await?) {
        may_join.then(|| known.has_large_relation.set(()));
        relation.confine_to(&states).await?;
    }
    let with_monitor = states::with_monitor(&mut relation, &states, &variables).await?;
    Ok((relation, states, with_monitor))
}

async fn search(
    circuit: &Circuit,
    variant: Variant,
    known: &KnownStates,
    slice: TimeSlice,
) -> BddResult<Answer<Certificate>> {
    let system = circuit.system.as_ref().map(|embedding| (embedding, known.of(&embedding.system)));
    let (mut whole, assumed, reachable) = match &system {
        Some((embedding, known)) => within_system(circuit, embedding, known, slice.clone()).await?,
        None => {
            let mut relation = Transitions::new(circuit, None, Stage::Exploring, slice.clone()).await?;
            let reachable = states::reachable(&mut relation, |_| ()).await?;
            relation.enter(Stage::Reached);
            relation.confine_to(&reachable).await?;
            (relation, Bdd::TRUE, reachable)
        }
    };
    let relation = &mut whole;
    relation.restrict_to(&reachable);
    let (initial, goals) = (relation.initial(), relation.goals.clone());
    let goal_bits = goals.len().next_power_of_two().ilog2() as usize;
    let mut ranking = Ranking { bits: vec![Bdd::FALSE; goal_bits], goal_bits, rounds: 0 };
    let mut alive = reachable.clone();
    let mut unchanged = 0;
    for (index, goal) in goals.iter().enumerate().cycle() {
        let kept = can_meet(relation, goal, &alive).await?;
        let dropped = relation.manager.and(&alive, &!&kept).await?;
        unchanged = if dropped.is_false() { unchanged + 1 } else { 0 };
        if unchanged == goals.len() {
            return Ok(Answer::Path(lasso::lasso(relation, &alive).await?));
        }
        if unchanged == 0 {
            ranking.add(relation, &dropped, index).await?;
            alive = kept;
            drop_dead_ends(relation, &mut alive, &mut ranking, index, &initial).await?;
        }
        if relation.manager.and(&alive, &initial).await?.is_false() {
            break;
        }
    }
    log::debug!("{} ranks, in {} nodes", ranking.rounds, relation.manager.size(&Vec::from_iter(&ranking.bits)));
    // No step leads from a state that has dropped out to one that has not.
    let dropped = relation.manager.and(&reachable, &!&alive).await?;
    let mut functions = vec![relation.simplified(&dropped, &assumed).await?];
    for bit in ranking.bits {
        functions.push(relation.simplified(&bit, &dropped).await?);
    }
    drop((goals, initial, assumed, reachable, alive, dropped));
    let mut proof = certificate(whole, variant, functions).await;
    if let Some((embedding, known)) = &system {
        proof.lemma = Some(states::lemma(&embedding.system, known, slice.clone()).await?);
    }
    let lemma_nodes = proof.lemma.as_ref().map_or(0, |lemma| lemma.states.choices.len());
    slice.claim_share(share::of_checking_diagrams(proof.choices.len().max(lemma_nodes)));
    Ok(Answer::NoPath(proof))
}

/// The states from which a step that meets the goal can be reached, all within `alive`.
async fn can_meet(relation: &mut Transitions<'_>, goal: &Bdd, alive: &Bdd) -> BddResult {
    let mut found = relation.preimage(alive, goal, alive).await?;
    let mut frontier = found.clone();
    while !frontier.is_false() && found != *alive {
        let others = relation.manager.and(alive, &!&found).await?;
        frontier = relation.preimage(&frontier, &Bdd::TRUE, &others).await?;
        found = relation.manager.or(&found, &frontier).await?;
    }
    Ok(found)
}

/// One preimage for each layer, where the fixed point would take a whole round for it.
async fn drop_dead_ends(
    relation: &mut Transitions<'_>,
    alive: &mut Bdd,
    ranking: &mut Ranking,
    goal: usize,
    initial: &Bdd,
) -> BddResult<()> {
    while !relation.manager.and(alive, initial).await?.is_false() {
        let kept = relation.preimage(alive, &Bdd::TRUE, alive).await?;
        if kept == *alive {
            break;
        }
        let dropped = relation.manager.and(alive, &!&kept).await?;
        ranking.add(relation, &dropped, goal).await?;
        *alive = kept;
    }
    Ok(())
}

/// The check takes far longer than the search unless the diagrams are small, so they get an order of their own.
/// `functions` are the trap and the bits of its ranks.
async fn certificate(relation: Transitions<'_>, variant: Variant, functions: Vec<Bdd>) -> Certificate {
    let (circuit, meanings) = (relation.circuit, relation.meanings.clone());
    let mut manager = relation.into_manager();
    manager.shrink().await;
    let latch_of = |variable: u32| meanings[variable as usize].0 - 1 - circuit.inputs;
    let (choices, signals) = states::export(&manager, &Vec::from_iter(&functions), circuit.latches.len(), latch_of);
    log::debug!("a certificate of {} nodes", choices.len());
    let trap = Trap { goals: circuit.goals(), excluded: vec![vec![!signals[0]]], rank: signals[1..].to_vec() };
    Certificate { variant, choices, traps: vec![trap], ..Certificate::default() }
}
