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

use serde::{Deserialize, Serialize};

use super::solvers::Clauses;
use super::solvers::incremental::IncrementalSolver;
use super::solvers::truth_table::TruthTable;
use super::time_slice::{TimeSlice, race};
use super::{Certificate, Trap, Variant};
use crate::circuit::{Circuit, Lit};

/// The checker has accepted a proof. Only [`check`] makes one; it is serialized just to cross between workers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certified(());

/// `None` if the certificate does not prove that the circuit has no fair path. The solver is batsat, in turns with a
/// truth table if that is small.
pub async fn check(circuit: &Circuit, certificate: &Certificate, slice: &TimeSlice) -> Option<Certified> {
    let mut solver = IncrementalSolver::new(slice);
    let mut table = TruthTable::default();
    let is_well_formed =
        ask_for_a_flaw(circuit, certificate, &mut solver) && ask_for_a_flaw(circuit, certificate, &mut table);
    is_well_formed.then_some(())?;
    let has_flaw =
        if table.is_small() { race(solver.solve([]), table.solve(slice)).await } else { solver.solve([]).await };
    (!has_flaw).then_some(Certified(()))
}

/// Gives a new solver clauses that have no model exactly if the proof stands. False if it is not even well formed.
#[must_use]
fn ask_for_a_flaw(circuit: &Circuit, certificate: &Certificate, solver: &mut impl Clauses) -> bool {
    let safety = (certificate.variant == Variant::Safety).then(|| circuit.to_safety());
    let binary = circuit.binary.as_deref().filter(|_| certificate.variant == Variant::Binary);
    let circuit = safety.as_ref().or(binary).unwrap_or(circuit);
    if !is_well_formed(circuit, certificate) {
        return false;
    }
    (1..circuit.first_gate()).for_each(|_| _ = solver.fresh());
    // The solver numbers its variables as the circuit numbers its nodes.
    circuit.gates.iter().for_each(|&(a, b)| _ = solver.conjunction(&[a, b]));
    circuit.constraints.iter().for_each(|&constraint| solver.add([constraint]));
    circuit.orderings().for_each(|clause| solver.add(clause));
    let before = signals(solver, certificate, (0..circuit.latches.len()).map(|index| circuit.latch(index)));
    let after = signals(solver, certificate, circuit.latches.iter().map(|latch| latch.next));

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

fn is_well_formed(circuit: &Circuit, Certificate { choices, traps, .. }: &Certificate) -> bool {
    let goals = [circuit.goals(), circuit.transient.clone()].concat();
    let latches = circuit.latches.len();
    let is_known = |lit: &Lit| lit.node() <= latches + choices.len();
    (latches..).zip(choices).all(|(last, operands)| operands.iter().all(|operand| operand.node() <= last))
        && traps.iter().all(|trap| {
            trap.goals.iter().all(|goal| goals.contains(goal))
                && trap.excluded.iter().flatten().chain(&trap.rank).all(is_known)
        })
}

/// The solver's literal for each signal of the certificate, in one state.
fn signals(solver: &mut impl Clauses, certificate: &Certificate, latches: impl Iterator<Item = Lit>) -> Vec<Lit> {
    let mut signals: Vec<Lit> = [Lit::FALSE].into_iter().chain(latches).collect();
    for operands in &certificate.choices {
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
