//! From the lemmas that IC3 has found to a certificate.

use indexmap::IndexSet;

use super::cubes::{Cube, Literal};
use super::ic3::Target;
use super::step::{Step, initial_latches};
use crate::circuit::{Lit, Rounds};
use crate::collections::{CompactSort, Set};
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::Exhausted;
use crate::engine::time_slice::TimeSlice;
use crate::engine::{Certificate, Fact, Trap, Variant};

/// The lemmas that the proof uses, and the facts of arithmetic that show it. A new solver finds them, so that no clause
/// which it has learnt rests on a fact that was not kept.
async fn essential(
    step: &mut Step<'_>,
    mut lemmas: Vec<Cube>,
    target: &Target,
) -> Result<(Vec<Cube>, Vec<Fact>), Exhausted> {
    step.solver.take_facts();
    lemmas.compact_sort_by_key(Vec::len);
    let activations: Vec<Lit> = lemmas.iter().map(|_| step.solver.activation()).collect();
    lemmas.iter().zip(&activations).for_each(|(lemma, &activation)| step.exclude(lemma, activation));
    let (mut used, mut unused) = (vec![], Vec::from_iter(0..lemmas.len()));
    let mut goal = target.assumptions(step);
    for checked in 0.. {
        let on = used.iter().chain(&unused).map(|&index| activations[index]);
        // If it has a model, the proof is wrong. That is for the checker to say.
        step.solver.solve(goal.into_iter().chain(on)).await?;
        used.extend(unused.extract_if(.., |&mut index| step.solver.was_needed(activations[index])));
        let Some(&next) = used.get(checked) else { break };
        goal = lemmas[next].iter().map(|literal| step.after(literal)).collect();
    }
    let (mut facts, mut seen) = (step.solver.take_facts(), Set::default());
    facts.retain(|fact| seen.insert(fact.clone()));
    Ok((used.into_iter().map(|index| std::mem::take(&mut lemmas[index])).collect(), facts))
}

/// `counted` is the circuit for the rounds of the target, with the same latches and numbers as `rounds`.
pub async fn certificate(
    rounds: &Rounds,
    cnf: &Cnf,
    (target, counted, variant): (&Target, &Rounds, Variant),
    lemmas: Vec<Cube>,
    slice: &TimeSlice,
) -> Result<Certificate, Exhausted> {
    let (lemmas, facts) = essential(&mut Step::new(rounds, cnf, &[], slice), lemmas, target).await?;
    let circuit = &rounds.circuit;
    let mut inequalities = IndexSet::new();
    let latch = |latch: Lit| Lit::of(latch.node() - circuit.inputs).is(!latch.is_negated());
    let mut signal = |literal: &Literal| match literal {
        Literal::Latch(own) => latch(*own),
        Literal::Bound(bound) => Lit::of(1 + circuit.latches.len() + inequalities.insert_full(bound.clone()).0),
    };
    let is_first = latch(rounds.is_first);
    let mut excluded: Vec<Vec<Lit>> = initial_latches(circuit).map(|initial| vec![is_first, !latch(initial)]).collect();
    excluded.extend(lemmas.iter().map(|lemma| lemma.iter().map(&mut signal).chain([!is_first]).collect()));
    let traps = vec![Trap { goals: counted.circuit.goals()[..1].into(), excluded, rank: vec![] }];
    Ok(Certificate {
        variant,
        traps,
        inequalities: inequalities.into_iter().collect(),
        facts,
        ..Certificate::default()
    })
}
