//! Proofs, and their checker. It encodes the circuit afresh, shares no search code with the engines, and asks a solver
//! that had no part in the proof.
//!
//! A proof is a list of traps. Of the steps that keep out of all earlier traps, none leaves a trap or raises its rank
//! (consecution), and none that keeps its rank meets the goal of that rank (safety). A rank cannot fall for ever, so by
//! induction no fair path enters any trap. The last holds every initial state (initiation), so there is no fair path.
//! A plain inductive invariant is one trap with one rank.
//!
//! Proofs may take it for granted that the latches of a unary counter are in order. The checker proves that too, by
//! induction: they start in order, and no step from a state in order breaks it.
//!
//! A proof may also rest on a lemma about the transition system inside the circuit. That is checked as an inductive
//! invariant of the system, and then holds before and after every step.
//!
//! What a proof needs of arithmetic it brings along as [`facts`].

pub(super) mod facts;

use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::solvers::Clauses;
use super::solvers::incremental::IncrementalSolver;
use super::solvers::truth_table::TruthTable;
use super::time_slice::{TimeSlice, race};
use super::{Certificate, Lemma, StateSet, Trap, Variant};
use crate::circuit::linear::Inequality;
use crate::circuit::{Circuit, Lit};
use facts::{Atoms, is_contradiction};

/// The checker has accepted a proof. Only [`check`] makes one; it is serialized just to cross between workers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certified(());

/// The lemmas that the checker has accepted, the latest first. Only it can add one.
#[derive(Default)]
pub struct CheckedLemmas(Mutex<Vec<Arc<Lemma>>>);

const MOST_LEMMAS_KEPT: usize = 4;

impl CheckedLemmas {
    async fn check(&self, lemma: &Arc<Lemma>, slice: &TimeSlice) -> Option<()> {
        let checked = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if checked().iter().any(|known| Arc::ptr_eq(known, lemma)) {
            return Some(());
        }
        // With a goal that is never met, all that a trap claims is that no step leaves it.
        let system = Circuit { fairness: vec![Lit::FALSE], settled: vec![], ..Circuit::clone(&lemma.system) };
        let StateSet { choices, inside } = lemma.states.clone();
        let traps = vec![Trap { goals: vec![Lit::FALSE], excluded: vec![vec![!inside]], rank: vec![] }];
        check_traps(&system, &Certificate { choices, traps, ..Certificate::default() }, slice).await?;
        log::info!("the checker accepts a lemma of {} nodes", lemma.states.choices.len());
        let mut checked = checked();
        checked.insert(0, lemma.clone());
        checked.truncate(MOST_LEMMAS_KEPT);
        Some(())
    }
}

/// `None` if the certificate does not prove that the circuit has no fair path.
pub async fn check(
    circuit: &Circuit,
    certificate: &Certificate,
    lemmas: &CheckedLemmas,
    slice: &TimeSlice,
) -> Option<Certified> {
    if let Some(lemma) = &certificate.lemma {
        lemmas.check(lemma, slice).await?;
    }
    for fact in &certificate.facts {
        slice.pause_if_over().await;
        is_contradiction(fact).then_some(())?;
    }
    check_traps(circuit, certificate, slice).await.map(Certified)
}

/// The solver is batsat, in turns with a truth table if the variables are few.
async fn check_traps(circuit: &Circuit, certificate: &Certificate, slice: &TimeSlice) -> Option<()> {
    let mut solver = IncrementalSolver::new(slice);
    let mut table = TruthTable::default();
    let is_well_formed =
        ask_for_a_flaw(circuit, certificate, &mut solver) && ask_for_a_flaw(circuit, certificate, &mut table);
    is_well_formed.then_some(())?;
    let by_table = async {
        match table.solve(slice).await {
            Some(has_flaw) => has_flaw,
            None => std::future::pending().await,
        }
    };
    let has_flaw = race(solver.solve([]), by_table).await;
    (!has_flaw).then_some(())
}

/// Gives a new solver clauses that have no model exactly if the proof stands. False if it is not even well formed.
#[must_use]
fn ask_for_a_flaw(circuit: &Circuit, certificate: &Certificate, solver: &mut impl Clauses) -> bool {
    let derived = match certificate.variant {
        Variant::Safety => Some(circuit.to_safety()),
        Variant::Rounds(rounds) => Some(circuit.counting_rounds(rounds).circuit),
        Variant::Own | Variant::Binary => None,
    };
    let binary = circuit.binary.as_deref().filter(|_| certificate.variant == Variant::Binary);
    let circuit = derived.as_ref().or(binary).unwrap_or(circuit);
    if !is_well_formed(circuit, certificate) {
        return false;
    }
    (1..circuit.first_gate()).for_each(|_| _ = solver.fresh());
    // The solver numbers its variables as the circuit numbers its nodes.
    circuit.gates.iter().for_each(|&(a, b)| _ = solver.conjunction(&[a, b]));
    circuit.constraints.iter().for_each(|&constraint| solver.add([constraint]));
    circuit.orderings().for_each(|clause| solver.add(clause));
    if let Some(lemma) = &certificate.lemma {
        let Some(embedding) = circuit.system.as_ref().filter(|found| found.system == lemma.system) else {
            return false;
        };
        for side in [
            |circuit: &Circuit, index| circuit.latch(index),
            |circuit: &Circuit, index: usize| circuit.latches[index].next,
        ] {
            let signals =
                signals(solver, &lemma.states.choices, embedding.latches(circuit).map(|index| side(circuit, index)));
            solver.add([read(&signals, lemma.states.inside)]);
        }
    }
    let mut before =
        signals(solver, &certificate.choices, (0..circuit.latches.len()).map(|index| circuit.latch(index)));
    let mut after = signals(solver, &certificate.choices, circuit.latches.iter().map(|latch| latch.next));
    let mut atoms = Atoms::of(&circuit.numbers);
    for inequality in &certificate.inequalities {
        before.push(atoms.literal(solver, inequality));
        after.push(circuit.numbers.after(inequality).map_or_else(Lit::constant, |later| atoms.literal(solver, &later)));
    }
    certificate.facts.iter().for_each(|fact| atoms.learn(solver, fact));

    // The proof stands if no step has any of these flaws.
    let mut flaws = vec![];
    for index in (1..circuit.latches.len()).filter(|&index| circuit.latches[index].implies_previous) {
        let [previous, own] = [index - 1, index].map(|index| circuit.latches[index]);
        flaws.push(Lit::constant(own.init != Some(false) && previous.init != Some(true)));
        flaws.push(solver.conjunction(&[own.next, !previous.next]));
    }
    let mut avoids_earlier = Lit::TRUE;
    let mut starts_inside = Lit::FALSE;
    for trap in &certificate.traps {
        starts_inside = is_inside(solver, trap, &before);
        let ends_inside = is_inside(solver, trap, &after);
        let must_fall = meets_goal(solver, trap, &before);
        let rises_or_stays = trap.rank.iter().fold(must_fall, |on_lower_bits, &bit| {
            let (old, new) = (read(&before, bit), read(&after, bit));
            let is_same = solver.choice([old, new, !new]);
            solver.choice([is_same, on_lower_bits, new])
        });
        flaws.push(solver.conjunction(&[avoids_earlier, starts_inside, !ends_inside]));
        flaws.push(solver.conjunction(&[avoids_earlier, starts_inside, rises_or_stays]));
        avoids_earlier = solver.conjunction(&[avoids_earlier, !starts_inside, !ends_inside]);
    }
    let initial = circuit.latches.iter().zip(&before[1..]).filter_map(|(latch, lit)| Some(lit.is(latch.init?)));
    flaws.push(solver.conjunction(&initial.chain([!starts_inside]).collect::<Vec<_>>()));
    solver.add(flaws);
    true
}

fn is_well_formed(circuit: &Circuit, Certificate { choices, traps, inequalities, .. }: &Certificate) -> bool {
    let goals = [circuit.goals(), circuit.transient.clone()].concat();
    let latches = circuit.latches.len();
    let is_known = |lit: &Lit| lit.node() <= latches + choices.len() + inequalities.len();
    let is_of_the_state = |it: &Inequality| it.variables().all(|number| circuit.numbers.next_of(number).is_some());
    (latches..).zip(choices).all(|(last, operands)| operands.iter().all(|operand| operand.node() <= last))
        && inequalities.iter().all(is_of_the_state)
        && traps.iter().all(|trap| {
            trap.goals.iter().all(|goal| goals.contains(goal))
                && trap.excluded.iter().flatten().chain(&trap.rank).all(is_known)
        })
}

/// The solver's literal for each signal of the certificate, in one state.
fn signals(solver: &mut impl Clauses, choices: &[[Lit; 3]], latches: impl Iterator<Item = Lit>) -> Vec<Lit> {
    let mut signals: Vec<Lit> = [Lit::FALSE].into_iter().chain(latches).collect();
    for operands in choices {
        signals.push(solver.choice(operands.map(|operand| read(&signals, operand))));
    }
    signals
}

fn read(signals: &[Lit], lit: Lit) -> Lit {
    signals[lit.node()].is(!lit.is_negated())
}

fn is_inside(solver: &mut impl Clauses, trap: &Trap, signals: &[Lit]) -> Lit {
    let not_excluded = trap.excluded.iter().map(|cube| {
        let lits: Vec<Lit> = cube.iter().map(|&lit| read(signals, lit)).collect();
        if let [only] = lits[..] { !only } else { !solver.conjunction(&lits) }
    });
    let lits: Vec<Lit> = not_excluded.collect();
    solver.conjunction(&lits)
}

/// Whether the step meets the goal that the lowest bits of its rank number. A number without a goal counts as met.
fn meets_goal(solver: &mut impl Clauses, trap: &Trap, signals: &[Lit]) -> Lit {
    let mut goals = trap.goals.clone();
    for &bit in &trap.rank {
        if goals.len() > 1 {
            let pick = |pair: &[Lit]| solver.choice([read(signals, bit), *pair.get(1).unwrap_or(&Lit::TRUE), pair[0]]);
            goals = goals.chunks(2).map(pick).collect();
        }
    }
    *goals.first().unwrap_or(&Lit::TRUE)
}
