//! Proofs, and their checker. It encodes the circuit afresh, asks splr, and shares no search code with the engines.
//!
//! A proof is a list of traps. Of the steps that keep out of all earlier traps, none leaves a trap (consecution), and
//! none inside it meets its fairness condition (safety). By induction no fair path enters any of them. The last trap
//! holds every initial state (initiation), so there is no fair path. A plain inductive invariant is a list of one.

use super::solvers::Clauses;
use super::solvers::batch::BatchSolver;
use super::{Budget, Certificate, Limit, Trap};
use crate::circuit::{Circuit, Lit};

/// Whether the certificate proves that the circuit has no fair path.
pub fn check(circuit: &Circuit, certificate: &Certificate, budget: &mut Budget) -> Result<bool, Limit> {
    let safety = certificate.is_of_safety_circuit.then(|| circuit.to_safety());
    let circuit = safety.as_ref().unwrap_or(circuit);
    let goals = [circuit.goals(), circuit.transient.clone()].concat();
    let mut solver = BatchSolver::default();
    (1..circuit.first_gate()).for_each(|_| _ = solver.fresh());
    // The solver numbers its variables as the circuit numbers its nodes.
    circuit.gates.iter().for_each(|&(a, b)| _ = conjunction(&mut solver, &[a, b]));
    circuit.constraints.iter().for_each(|&constraint| solver.add([constraint]));
    let before: Vec<Lit> = (0..circuit.latches.len()).map(|index| circuit.latch(index)).collect();
    let after: Vec<Lit> = circuit.latches.iter().map(|latch| latch.next).collect();

    // The proof stands if no step has any of these flaws.
    let mut flaws = vec![];
    let mut avoids_earlier = Lit::TRUE;
    let mut starts_inside = Lit::FALSE;
    for trap in &certificate.traps {
        if !goals.contains(&trap.goal) || trap.excluded.iter().flatten().any(|&(latch, _)| latch >= before.len()) {
            return Ok(false);
        }
        starts_inside = is_inside(&mut solver, trap, &before);
        let ends_inside = is_inside(&mut solver, trap, &after);
        flaws.push(conjunction(&mut solver, &[avoids_earlier, starts_inside, !ends_inside]));
        flaws.push(conjunction(&mut solver, &[avoids_earlier, starts_inside, trap.goal]));
        avoids_earlier = conjunction(&mut solver, &[avoids_earlier, !starts_inside, !ends_inside]);
    }
    let initial = circuit.latches.iter().zip(&before).filter_map(|(latch, lit)| Some(lit.is(latch.init?)));
    flaws.push(conjunction(&mut solver, &initial.chain([!starts_inside]).collect::<Vec<_>>()));
    solver.add(flaws);
    Ok(solver.solve(budget)?.is_none())
}

fn is_inside(solver: &mut BatchSolver, trap: &Trap, state: &[Lit]) -> Lit {
    let not_excluded = trap.excluded.iter().map(|cube| {
        let lits: Vec<Lit> = cube.iter().map(|&(latch, value)| state[latch].is(value)).collect();
        if let [only] = lits[..] { !only } else { !conjunction(solver, &lits) }
    });
    let lits: Vec<Lit> = not_excluded.collect();
    conjunction(solver, &lits)
}

fn conjunction(solver: &mut BatchSolver, lits: &[Lit]) -> Lit {
    let all = solver.fresh();
    lits.iter().for_each(|&lit| solver.add([!all, lit]));
    solver.add(lits.iter().map(|&lit| !lit).chain([all]));
    all
}
