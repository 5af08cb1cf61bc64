//! The arithmetic of a proof. The checker's solver takes each inequality for a plain variable, and learns only those
//! clauses over them that are added up here, in exact rationals.

use crate::circuit::linear::{Inequality, NumberId};
use crate::circuit::{Lit, Numbers};
use crate::collections::Map;
use crate::engine::Fact;
use crate::engine::solvers::Clauses;
use crate::number::Number;

/// Whether the inequalities, times their multipliers, add up to `0 <= -1` or the like (Farkas's lemma).
pub fn is_contradiction(Fact(parts): &Fact) -> bool {
    let mut left: Map<NumberId, Number> = Map::default();
    let mut right = Number::ZERO;
    for (inequality, multiplier) in parts {
        for (variable, coefficient) in inequality.form().iter() {
            *left.entry(*variable).or_default() += &(multiplier * coefficient);
        }
        right += &(multiplier * inequality.bound());
    }
    parts.iter().all(|part| part.1.is_positive())
        && left.values().all(Number::is_zero)
        && (right.is_negative() || right.is_zero() && parts.iter().any(|part| part.0.is_strict()))
}

/// The solver's variable for each inequality over the numbers of one step.
pub struct Atoms(Map<Inequality, Lit>);

impl Atoms {
    /// For a solver that numbers its variables as the circuit numbers its nodes.
    pub fn of(numbers: &Numbers) -> Self {
        Self(numbers.atoms.iter().map(|(input, atom)| (atom.clone(), *input)).collect())
    }

    pub fn literal(&mut self, solver: &mut impl Clauses, inequality: &Inequality) -> Lit {
        let (atom, holds) = inequality.atom();
        self.0.entry(atom).or_insert_with(|| solver.fresh()).is(holds)
    }

    pub fn learn(&mut self, solver: &mut impl Clauses, Fact(parts): &Fact) {
        let clause: Vec<Lit> = parts.iter().map(|part| !self.literal(solver, &part.0)).collect();
        solver.add(clause);
    }
}
