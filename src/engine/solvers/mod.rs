//! The SAT solvers, in the circuit's literals, and a circuit's step as clauses for them.

pub mod batch;
pub mod cnf;
pub mod cone;
pub mod incremental;
mod linear;
mod simplex;
pub mod smt;
pub mod truth_table;

use crate::circuit::Lit;

/// Where clauses go. Variable 0 is `false`.
pub trait Clauses {
    fn fresh(&mut self) -> Lit;
    fn add(&mut self, clause: impl IntoIterator<Item = Lit>);

    /// The next variable, defined as "if the first, then the second, else the third".
    fn choice(&mut self, [condition, then, otherwise]: [Lit; 3]) -> Lit {
        let chosen = self.fresh();
        for value in [false, true] {
            self.add([!condition, !then.is(value), chosen.is(value)]);
            self.add([condition, !otherwise.is(value), chosen.is(value)]);
            self.add([!then.is(value), !otherwise.is(value), chosen.is(value)]);
        }
        chosen
    }

    /// Of two literals, it is the next variable.
    fn conjunction(&mut self, lits: &[Lit]) -> Lit {
        let all = self.fresh();
        lits.iter().for_each(|&lit| self.add([!all, lit]));
        self.add(lits.iter().map(|&lit| !lit).chain([all]));
        all
    }
}

#[cfg(test)]
mod tests;
