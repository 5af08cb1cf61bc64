//! Search with decision diagrams: the reachable states, and among them those that start a fair path, by Emerson and
//! Lei's fixed point. It is at its best where the states lie deep, or are related by arithmetic.
//!
//! The round in which a state drops out of the fixed point is its rank, and the ranks are the proof.

mod lasso;
mod order;
mod parameters;
mod relation;

pub use parameters::values_without_path;

use std::time::Duration;

use super::{Method, Problem};
use crate::circuit::{Circuit, Lit};
use crate::engine::bdd::{Bdd, Built};
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Limit, Trap, Variant};
use relation::Transitions;

/// With more inputs and latches the diagrams hardly ever stay small, and their recursion would grow deep.
const MOST_LEAVES: usize = 1_500;

/// The easiest questions are over before this.
const DELAY: Duration = Duration::from_millis(2);
/// A search that has found all reachable states mostly finishes too, so it then claims this many times its share.
const SHARE_FACTOR_ONCE_REACHED: u32 = 4;
/// Its share of a thread while the check of its proof is likely to be short, and the most nodes for which it is.
const SHARE_OF_A_SMALL_PROOF: u32 = 32;
const SMALL_PROOF: usize = 6_000;

pub struct SymbolicSearch;

impl Method for SymbolicSearch {
    fn name(&self) -> &'static str {
        "symbolic"
    }

    fn applies_to(&self, circuit: &Circuit) -> bool {
        circuit.binary.as_deref().unwrap_or(circuit).first_gate() <= MOST_LEAVES
    }

    fn search<'a>(&self, Problem { circuit, .. }: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        Box::pin(async move {
            let variant = if circuit.binary.is_some() { Variant::Binary } else { Variant::Own };
            let circuit = circuit.binary.as_deref().unwrap_or(circuit);
            search(circuit, variant, slice).await.unwrap_or(Answer::GaveUp(Limit::Memory))
        })
    }

    fn handicap(&self) -> Duration {
        DELAY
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
    async fn add(&mut self, relation: &mut Transitions<'_>, states: &Bdd, goal: usize) -> Built<()> {
        let rank = self.rounds << self.goal_bits | goal;
        self.rounds += 1;
        self.bits.resize(self.bits.len().max((usize::BITS - rank.leading_zeros()) as usize), Bdd::FALSE);
        for (_, bit) in self.bits.iter_mut().enumerate().filter(|(index, _)| rank >> index & 1 == 1) {
            *bit = relation.diagrams.or(bit, states).await?;
        }
        Ok(())
    }
}

async fn search(circuit: &Circuit, variant: Variant, slice: TimeSlice) -> Built<Answer<Certificate>> {
    let mut whole = Transitions::new(circuit, slice.clone()).await?;
    let relation = &mut whole;
    let reachable = reachable(relation).await?;
    relation.diagrams.multiply_share(SHARE_FACTOR_ONCE_REACHED);
    relation.confine_to(&reachable).await?;
    let goals = relation.goals.clone();
    let goal_bits = goals.len().next_power_of_two().ilog2() as usize;
    let mut ranking = Ranking { bits: vec![Bdd::FALSE; goal_bits], goal_bits, rounds: 0 };
    let mut alive = reachable.clone();
    let mut unchanged = 0;
    for (index, goal) in goals.iter().enumerate().cycle() {
        let kept = can_meet(relation, goal, &alive).await?;
        let dropped = relation.diagrams.and(&alive, &!&kept).await?;
        unchanged = if dropped.is_false() { unchanged + 1 } else { 0 };
        if unchanged == goals.len() {
            return Ok(Answer::Path(lasso::lasso(relation, &alive).await?));
        }
        if unchanged == 0 {
            ranking.add(relation, &dropped, index).await?;
            alive = kept;
            drop_dead_ends(relation, &mut alive, &mut ranking, index).await?;
        }
        if alive.is_false() {
            break;
        }
    }
    log::debug!(
        "{} ranks, in {} nodes",
        ranking.rounds,
        relation.diagrams.size(&ranking.bits.iter().collect::<Vec<_>>())
    );
    drop(goals);
    let proof = certificate(whole, variant, reachable, ranking).await?;
    slice.claim_share(if proof.choices.len() <= SMALL_PROOF { SHARE_OF_A_SMALL_PROOF } else { 2 });
    Ok(Answer::NoPath(proof))
}

async fn reachable(relation: &mut Transitions<'_>) -> Built {
    let mut reached = relation.initial();
    let mut frontier = reached.clone();
    for depth in 0.. {
        let next = relation.image(&frontier, &Bdd::TRUE).await?;
        frontier = relation.diagrams.and(&next, &!&reached).await?;
        if frontier.is_false() {
            log::debug!("all is reached after {depth} steps, in {} nodes", relation.diagrams.size(&[&reached]));
            break;
        }
        reached = relation.diagrams.or(&reached, &frontier).await?;
    }
    Ok(reached)
}

/// The states from which a step that meets the goal can be reached, all within `alive`.
async fn can_meet(relation: &mut Transitions<'_>, goal: &Bdd, alive: &Bdd) -> Built {
    let mut found = relation.preimage(alive, goal, alive).await?;
    let mut frontier = found.clone();
    while !frontier.is_false() && found != *alive {
        let others = relation.diagrams.and(alive, &!&found).await?;
        frontier = relation.preimage(&frontier, &Bdd::TRUE, &others).await?;
        found = relation.diagrams.or(&found, &frontier).await?;
    }
    Ok(found)
}

/// One preimage for each layer, where the fixed point would take a whole round for it.
async fn drop_dead_ends(
    relation: &mut Transitions<'_>,
    alive: &mut Bdd,
    ranking: &mut Ranking,
    goal: usize,
) -> Built<()> {
    loop {
        let kept = relation.preimage(alive, &Bdd::TRUE, alive).await?;
        if kept == *alive {
            return Ok(());
        }
        let dropped = relation.diagrams.and(alive, &!&kept).await?;
        ranking.add(relation, &dropped, goal).await?;
        *alive = kept;
    }
}

/// The check takes far longer than the search unless the diagrams are small, so they get an order of their own.
async fn certificate(
    mut relation: Transitions<'_>,
    variant: Variant,
    inside: Bdd,
    ranking: Ranking,
) -> Built<Certificate> {
    let (circuit, meanings) = (relation.circuit, relation.meanings.clone());
    let mut functions = vec![inside];
    for bit in ranking.bits {
        functions.push(relation.simplified(&bit, &functions[0]).await?);
    }
    let mut diagrams = relation.into_diagrams();
    diagrams.shrink().await;
    let mut choices = vec![];
    let signals = diagrams.rebuild(&functions.iter().collect::<Vec<_>>(), |variable, high, low| {
        let latch = Lit::of(meanings[variable as usize].0 - circuit.inputs);
        choices.push([latch, high, low]);
        Lit::of(circuit.latches.len() + choices.len())
    });
    log::debug!("a certificate of {} nodes", choices.len());
    let trap = Trap { goals: circuit.goals(), excluded: vec![vec![!signals[0]]], rank: signals[1..].to_vec() };
    Ok(Certificate { variant, choices, traps: vec![trap] })
}
