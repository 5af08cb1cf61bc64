//! Proofs, and their checker. It encodes the circuit afresh, asks splr, and shares no search code with the engines.
//!
//! A proof is a list of traps. Of the steps that keep out of all earlier traps, none leaves a trap (consecution), and
//! none inside it meets its fairness condition (safety). By induction no fair path enters any of them. The last trap
//! holds every initial state (initiation), so there is no fair path. A plain inductive invariant is a list of one.

use serde::{Deserialize, Serialize};

use super::oneshot::Formula;
use super::sat::Clauses;
use super::{Budget, Limit};
use crate::circuit::{Circuit, Lit};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Certificate {
    /// Whether it speaks of [`Circuit::to_safety`], and not of the circuit itself.
    pub is_of_safety_circuit: bool,
    pub traps: Vec<Trap>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trap {
    /// The fairness condition that is never met inside it.
    pub goal: Lit,
    /// The trap is every state but these. Each gives values to some latches.
    pub excluded: Vec<Vec<(usize, bool)>>,
}

/// Whether the certificate proves that the circuit has no fair path.
pub fn check(circuit: &Circuit, certificate: &Certificate, budget: &mut Budget) -> Result<bool, Limit> {
    let safety = certificate.is_of_safety_circuit.then(|| circuit.to_safety());
    let circuit = safety.as_ref().unwrap_or(circuit);
    let (goals, mut formula) = ([circuit.goals(), circuit.transient.clone()].concat(), Formula::default());
    (1..circuit.first_gate()).for_each(|_| _ = formula.fresh());
    // The formula numbers its variables as the circuit numbers its nodes.
    circuit.gates.iter().for_each(|&(a, b)| _ = conjunction(&mut formula, &[a, b]));
    circuit.constraints.iter().for_each(|&constraint| formula.add([constraint]));
    let before: Vec<Lit> = (0..circuit.latches.len()).map(|index| circuit.latch(index)).collect();
    let after: Vec<Lit> = circuit.latches.iter().map(|latch| latch.next).collect();

    let (mut flaws, mut avoids_earlier, mut starts_inside) = (vec![], Lit::TRUE, Lit::FALSE);
    for trap in &certificate.traps {
        if !goals.contains(&trap.goal) || trap.excluded.iter().flatten().any(|&(latch, _)| latch >= before.len()) {
            return Ok(false);
        }
        starts_inside = is_inside(&mut formula, trap, &before);
        let ends_inside = is_inside(&mut formula, trap, &after);
        flaws.push(conjunction(&mut formula, &[avoids_earlier, starts_inside, !ends_inside]));
        flaws.push(conjunction(&mut formula, &[avoids_earlier, starts_inside, trap.goal]));
        avoids_earlier = conjunction(&mut formula, &[avoids_earlier, !starts_inside, !ends_inside]);
    }
    let initial = circuit.latches.iter().zip(&before).filter_map(|(latch, lit)| Some(lit.is(latch.init?)));
    flaws.push(conjunction(&mut formula, &initial.chain([!starts_inside]).collect::<Vec<_>>()));
    formula.add(flaws);
    Ok(formula.solve(budget)?.is_none())
}

fn is_inside(formula: &mut Formula, trap: &Trap, state: &[Lit]) -> Lit {
    let not_excluded = trap.excluded.iter().map(|cube| {
        let lits: Vec<Lit> = cube.iter().map(|&(latch, value)| state[latch].is(value)).collect();
        if let [only] = lits[..] { !only } else { !conjunction(formula, &lits) }
    });
    let lits: Vec<Lit> = not_excluded.collect();
    conjunction(formula, &lits)
}

fn conjunction(formula: &mut Formula, lits: &[Lit]) -> Lit {
    let all = formula.fresh();
    lits.iter().for_each(|&lit| formula.add([!all, lit]));
    formula.add(lits.iter().map(|&lit| !lit).chain([all]));
    all
}
