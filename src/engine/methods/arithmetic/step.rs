//! One step of a circuit in a solver, and questions about the states before and after it.

use super::cubes::{Cube, Literal};
use crate::circuit::linear::{Inequality, NumberId};
use crate::circuit::{Circuit, Lit, Rounds, Values};
use crate::collections::{CompactSort, Map};
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::SmtSolver;
use crate::engine::time_slice::TimeSlice;

pub struct Step<'a> {
    pub circuit: &'a Circuit,
    pub cnf: &'a Cnf,
    pub is_first: Lit,
    pub solver: SmtSolver,
    after: Map<Inequality, Lit>,
}

impl<'a> Step<'a> {
    /// A first state is an initial one, and no later state lies in one of the `unreachable` cubes.
    pub fn new(rounds: &'a Rounds, cnf: &'a Cnf, unreachable: &[Cube], slice: &TimeSlice) -> Self {
        let Rounds { circuit, is_first, .. } = rounds;
        let solver = SmtSolver::for_step(circuit, cnf, slice);
        let mut this = Self { circuit, cnf, is_first: *is_first, solver, after: Map::default() };
        initial_latches(circuit).for_each(|latch| this.solver.add([!*is_first, latch]));
        unreachable.iter().for_each(|cube| this.exclude(cube, Lit::TRUE));
        this
    }

    /// The solver's literal for the state before the step.
    pub fn now(&mut self, literal: &Literal) -> Lit {
        match literal {
            Literal::Latch(latch) => *latch,
            Literal::Bound(inequality) => self.solver.literal(inequality),
        }
    }

    /// The same for the state after it.
    pub fn after(&mut self, literal: &Literal) -> Lit {
        match literal {
            Literal::Latch(latch) => self.cnf.lit(self.next_of(*latch)),
            Literal::Bound(inequality) => self.after.get(inequality).copied().unwrap_or_else(|| {
                let lit = self.solver.literal_or_constant(self.circuit.numbers.after(inequality));
                *self.after.entry(inequality.clone()).or_insert(lit)
            }),
        }
    }

    /// The circuit's literal for a latch literal after the step.
    pub fn next_of(&self, latch: Lit) -> Lit {
        self.circuit.latches[latch.node() - 1 - self.circuit.inputs].next.is(!latch.is_negated())
    }

    /// The clause that the state before the step is not in a cube.
    pub fn outside(&mut self, cube: &[Literal]) -> Vec<Lit> {
        let is_first = self.is_first;
        cube.iter().map(|literal| !self.now(literal)).chain([is_first]).collect()
    }

    pub fn exclude(&mut self, cube: &[Literal], condition: Lit) {
        let clause = self.outside(cube);
        self.solver.add(clause.into_iter().chain([!condition]));
    }

    pub fn holds(&self, inequality: &Inequality) -> bool {
        inequality.holds(|number| self.solver.number(number))
    }

    /// Every signal in the last model.
    pub fn values(&self) -> Values {
        let circuit = self.circuit;
        let mut inputs: Vec<bool> = (0..circuit.inputs).map(|index| self.solver.value(circuit.input(index))).collect();
        circuit.numbers.atoms.iter().for_each(|(input, atom)| inputs[input.node() - 1] = self.holds(atom));
        let state = Vec::from_iter((0..circuit.latches.len()).map(|index| self.solver.value(circuit.latch(index))));
        circuit.simulate(&state, &inputs)
    }
}

/// The values that the latches start with.
pub fn initial_latches(circuit: &Circuit) -> impl Iterator<Item = Lit> {
    circuit.latches.iter().enumerate().filter_map(|(index, latch)| Some(circuit.latch(index).is(latch.init?)))
}

/// The atoms that speak of one state, be that the state before the step or after it, as atoms over the state.
pub fn predicates(circuit: &Circuit) -> Vec<Inequality> {
    let numbers = &circuit.numbers;
    let earlier: Map<NumberId, NumberId> = numbers.state().map(|(now, next)| (next, now)).collect();
    let over_the_state = |(_, atom): &(Lit, Inequality)| {
        if atom.variables().all(|number| numbers.next_of(number).is_some()) {
            return Some(atom.clone());
        }
        atom.variables().all(|number| earlier.contains_key(&number)).then_some(())?;
        Some(atom.renamed(|number| earlier[&number]).ok()?.atom().0)
    };
    let mut predicates: Vec<Inequality> = numbers.atoms.iter().filter_map(over_the_state).collect();
    predicates.compact_sort();
    predicates.dedup();
    predicates
}
