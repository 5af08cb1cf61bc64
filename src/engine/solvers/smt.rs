//! A solver for clauses over Booleans and linear inequalities: the cone solver with the simplex inside its loop.

use super::Clauses;
use super::cnf::Cnf;
use super::cone::ConeSolver;
use super::linear::LinearTheory;
use crate::circuit::linear::{Inequality, Linear, NumberId};
use crate::circuit::{Circuit, Lit};
use crate::engine::Fact;
use crate::engine::time_slice::TimeSlice;
use crate::number::Number;

/// What one solver may take. Three methods run side by side.
const MOST_BYTES: usize = 150 << 20;
/// Roughly, with its clauses, and for an atom with its bounds and its form.
const BYTES_PER_VARIABLE: usize = 900;
/// Between two looks at the memory that a query has taken.
const EFFORT_OF_A_TRY: u64 = 20_000_000;

/// The solver has grown past its memory, or past the effort that it was allowed.
#[derive(Debug, PartialEq)]
pub struct Exhausted;

pub struct SmtSolver {
    solver: ConeSolver<LinearTheory>,
    numbers: usize,
    /// The last model, which outlasts a query that has none.
    model: Vec<Number>,
    truths: Vec<bool>,
    /// For all the queries to come.
    pub effort_left: u64,
}

impl SmtSolver {
    pub fn new(slice: &TimeSlice) -> Self {
        let nothing = Circuit::default();
        Self::for_step(&nothing, &Cnf::new(&nothing), slice)
    }

    /// For one step of a circuit, with its constraints. The circuit's numbers are the solver's first.
    pub fn for_step(circuit: &Circuit, cnf: &Cnf, slice: &TimeSlice) -> Self {
        let mut solver = ConeSolver::<LinearTheory>::new(cnf, slice);
        circuit.numbers.atoms.iter().for_each(|(input, atom)| _ = solver.theory.atom(atom, *input));
        Self { solver, numbers: circuit.numbers.variables.len(), model: vec![], truths: vec![], effort_left: u64::MAX }
    }

    pub fn variables(&self) -> usize {
        self.solver.variables()
    }

    pub fn fresh_number(&mut self, is_integer: bool) -> NumberId {
        self.numbers += 1;
        NumberId::new(self.numbers - 1, is_integer)
    }

    /// A literal that is never decided on: an assumption that turns clauses on.
    pub fn activation(&mut self) -> Lit {
        self.solver.non_decision()
    }

    /// It costs a query nothing, unless a clause or an assumption has it.
    pub fn literal(&mut self, inequality: &Inequality) -> Lit {
        let unused = Lit::of(self.variables());
        let lit = self.solver.theory.atom(inequality, unused);
        if lit.node() == unused.node() {
            self.solver.decision();
        }
        lit
    }

    /// The same for what [`Inequality::new`] gives.
    pub fn literal_or_constant(&mut self, inequality: Result<Inequality, bool>) -> Lit {
        inequality.map_or_else(Lit::constant, |inequality| self.literal(&inequality))
    }

    /// Two literals that together say so.
    pub fn equal(&mut self, a: impl Into<Linear>, b: impl Into<Linear>) -> [Lit; 2] {
        let difference = a.into().minus(&b.into());
        [difference.times(&-&Number::ONE), difference]
            .map(|term| self.literal_or_constant(Inequality::new(&term, false)))
    }

    /// From now on it keeps what it proves of inequalities. Gives what it has kept so far.
    pub fn take_facts(&mut self) -> Vec<Fact> {
        self.solver.theory.facts.replace(vec![]).unwrap_or_default()
    }

    pub fn keep_no_facts(&mut self) {
        self.solver.theory.facts = None;
    }

    pub fn is_too_large(&self) -> bool {
        BYTES_PER_VARIABLE * self.variables() + 8 * self.solver.theory.simplex.words > MOST_BYTES
    }

    pub async fn solve(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> Result<bool, Exhausted> {
        self.solve_with(None, assumptions.into_iter().collect()).await
    }

    /// `clause` holds for this query only.
    pub async fn solve_with(&mut self, clause: Option<Vec<Lit>>, assumptions: Vec<Lit>) -> Result<bool, Exhausted> {
        self.solver.theory.splits = 0;
        for attempt in 1.. {
            let allowed = self.effort_left.min(attempt * EFFORT_OF_A_TRY);
            let mut left = allowed;
            if self.is_too_large() || allowed == 0 {
                break;
            }
            let outcome = self.solver.solve_within(&mut left, clause.clone(), assumptions.clone()).await;
            self.effort_left -= if outcome.is_some() { allowed - left } else { allowed };
            if outcome == Some(true) {
                self.model = self.solver.theory.model();
                self.truths.clear();
                self.truths.extend((0..self.solver.variables()).map(|variable| self.solver.value(Lit::of(variable))));
            }
            if let Some(is_satisfiable) = outcome {
                return Ok(is_satisfiable);
            }
        }
        Err(Exhausted)
    }

    /// Its value in the last model. For an atom that the query did not need, that may not be what the numbers say.
    pub fn value(&self, lit: Lit) -> bool {
        self.truths[lit.node()] != lit.is_negated()
    }

    /// Its value in the last model.
    pub fn number(&self, number: NumberId) -> Number {
        self.model.get(number.index()).cloned().unwrap_or_default()
    }

    /// Whether the last refutation used this assumption.
    pub fn was_needed(&self, assumption: Lit) -> bool {
        self.solver.was_needed(assumption)
    }
}

impl Clauses for SmtSolver {
    fn fresh(&mut self) -> Lit {
        self.solver.decision()
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add(clause);
    }
}
