//! Bounded search for a lasso with numbers. A counter never repeats a state, so each pass of the loop may add a fixed
//! amount to each number: its drift. Every atom must then keep its truth at each step of the loop in all later passes,
//! and does if the drift moves its form no nearer to its bound.

use super::cubes::{Cube, Literal};
use crate::circuit::linear::{Inequality, Linear, NumberId};
use crate::circuit::{Circuit, Lit};
use crate::engine::methods::unroll::Unrolling;
use crate::engine::methods::{Method, Problem};
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::{Exhausted, SmtSolver};
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Lasso, Limit, Status};
use crate::number::Number;
use crate::policy;

/// Each query is a fourth deeper than the last, at least.
const GROWTH_DIVISOR: usize = 4;

/// Of the steps that are added to a path, to close it.
const MOST_DOUBLINGS: usize = 6;

pub struct DriftingSearch;

impl Method for DriftingSearch {
    fn name(&self) -> &'static str {
        "drifting"
    }

    fn is_for_numbers(&self) -> bool {
        true
    }

    fn search<'a>(&self, problem: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        Box::pin(async move { search(problem, &slice).await.unwrap_or(Answer::GaveUp(Limit::Memory)) })
    }
}

async fn search(
    Problem { circuit, cnf, bound, .. }: Problem<'_>,
    slice: &TimeSlice,
) -> Result<Answer<Certificate>, Exhausted> {
    slice.claim_share(policy::share::DRIFTING);
    let mut lassos = Lassos::new(circuit, cnf, slice);
    while Some(lassos.len()) != bound {
        let steps = (lassos.len() + 1 + lassos.len() / GROWTH_DIVISOR).min(bound.unwrap_or(usize::MAX));
        if lassos.has_one_of(steps, slice).await? {
            return Ok(Answer::Path(lassos.lasso()));
        }
        log::debug!("no lasso of {steps} steps");
        slice.report(Status { depth: steps, frames: 0 });
    }
    Ok(Answer::GaveUp(Limit::Bound(lassos.len())))
}

/// A lasso that starts with a path through these cubes, if one is found within some effort. IC3 finds long paths far
/// sooner than an unrolling does.
pub async fn completed(circuit: &Circuit, cubes: &[Cube], effort: u64, slice: &TimeSlice) -> Result<Lasso, Exhausted> {
    let cnf = Cnf::new(circuit);
    let mut lassos = Lassos::new(circuit, &cnf, slice);
    lassos.solver().effort_left = effort;
    for cube in cubes {
        lassos.add_step();
        lassos.require_next(cube);
        // Step by step, each query has only the newest step to work out.
        lassos.solver().solve([]).await?.then_some(()).ok_or(Exhausted)?;
    }
    for more in (0..MOST_DOUBLINGS).map(|doublings| 1 << doublings) {
        if lassos.has_one_of(cubes.len() + more, slice).await? {
            return Ok(lassos.lasso());
        }
    }
    Err(Exhausted)
}

fn shown_numbers(circuit: &Circuit, value: impl Fn(NumberId) -> Number) -> Vec<Number> {
    circuit.numbers.visible.iter().map(|&(number, _)| value(number)).collect()
}

/// Clauses for "the first k steps are a fair lasso". The lists are by the index of a number of the circuit.
pub struct Lassos<'a> {
    circuit: &'a Circuit,
    pub unrolling: Unrolling<'a, SmtSolver>,
    /// For each step, the solver's unknown for each number.
    pub steps: Vec<Vec<NumberId>>,
    /// Of the numbers that have one drift for the whole loop: those of the state, and the visible ones.
    pub drifts: Vec<Option<Linear>>,
    /// The numbers of the state after the last step, whichever that will be.
    ends: Vec<(NumberId, NumberId)>,
}

impl<'a> Lassos<'a> {
    pub fn new(circuit: &'a Circuit, cnf: &'a Cnf, slice: &TimeSlice) -> Self {
        let numbers = &circuit.numbers;
        let mut solver = SmtSolver::new(slice);
        let mut drifts: Vec<Option<Linear>> = vec![None; numbers.variables.len()];
        let mut ends = vec![];
        // A next value comes after the number that it is of.
        for &(number, next) in &numbers.variables {
            let mut fresh = || solver.fresh_number(number.is_integer());
            let Some(next) = next else { continue };
            let drift = drifts[number.index()]
                .get_or_insert_with(|| if next == number { Linear::default() } else { fresh().into() });
            drifts[next.index()] = Some(drift.clone());
            ends.extend((next != number).then(|| (number, fresh())));
        }
        for &(number, _) in &numbers.visible {
            drifts[number.index()].get_or_insert_with(|| solver.fresh_number(number.is_integer()).into());
        }
        Self { circuit, unrolling: Unrolling::new(circuit, cnf, 1, solver), steps: vec![], drifts, ends }
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn solver(&mut self) -> &mut SmtSolver {
        &mut self.unrolling.clauses
    }

    async fn unroll_to(&mut self, steps: usize, slice: &TimeSlice) -> Result<(), Exhausted> {
        while self.len() < steps {
            slice.pause_if_over().await;
            if self.solver().is_too_large() {
                return Err(Exhausted);
            }
            self.add_step();
            slice.spend(policy::UNROLLING_A_NODE.times(self.circuit.len() as u64).0);
        }
        Ok(())
    }

    /// Unrolls to this length. If there is such a lasso, the clauses from then on say that the steps are one.
    pub async fn has_one_of(&mut self, steps: usize, slice: &TimeSlice) -> Result<bool, Exhausted> {
        self.unroll_to(steps, slice).await?;
        let closed = self.close();
        let is_found = self.solver().solve([closed]).await?;
        self.solver().add([closed.is(is_found)]);
        Ok(is_found)
    }

    /// The same for a path that need not close.
    pub async fn has_path_of(&mut self, steps: usize, slice: &TimeSlice) -> Result<bool, Exhausted> {
        self.unroll_to(steps, slice).await?;
        self.solver().solve([]).await
    }

    /// For an unrolling with no steps yet. Its model then has the visible values of this lasso, and may be changed.
    pub async fn find_again(&mut self, known: &Lasso, slice: &TimeSlice) -> Result<(), Exhausted> {
        let mut same = vec![];
        for (step, (bits, numbers)) in known.steps.iter().zip(&known.numbers).enumerate() {
            slice.pause_if_over().await;
            self.add_step();
            same.extend(self.unrolling.visible[step].iter().zip(bits).map(|(bit, &value)| bit.is(value)));
            for (&(number, _), value) in self.circuit.numbers.visible.iter().zip(numbers) {
                same.extend(self.unrolling.clauses.equal(self.steps[step][number.index()], value.clone()));
            }
        }
        let closed = self.close();
        self.solver().add([closed]);
        self.solver().solve(same).await?.then_some(()).ok_or(Exhausted)
    }

    /// A literal that makes the steps so far a fair lasso.
    fn close(&mut self) -> Lit {
        let closed = self.unrolling.close();
        for (number, end) in self.ends.clone() {
            let next = self.circuit.numbers.next_of(number).expect("it is of the state");
            let last = self.steps[self.len() - 1][next.index()];
            self.require_equal(&[!closed], last.into(), end);
        }
        closed
    }

    fn require_equal(&mut self, excuses: &[Lit], a: Linear, b: NumberId) {
        for side in self.solver().equal(a, b) {
            self.solver().add(excuses.iter().copied().chain([side]));
        }
    }

    /// That the state after the newest step lies in a cube.
    fn require_next(&mut self, cube: &[Literal]) {
        let (circuit, own) = (self.circuit, &self.steps[self.len() - 1]);
        for literal in cube {
            let holds = match literal {
                Literal::Latch(latch) => {
                    self.unrolling.next_state()[latch.node() - 1 - circuit.inputs].is(!latch.is_negated())
                }
                Literal::Bound(bound) => {
                    let later = circuit.numbers.after(bound).and_then(|later| later.renamed(|it| own[it.index()]));
                    self.unrolling.clauses.literal_or_constant(later)
                }
            };
            self.unrolling.clauses.add([holds]);
        }
    }

    fn add_step(&mut self) {
        let numbers = &self.circuit.numbers;
        let solver = &mut self.unrolling.clauses;
        let unknown = |&(number, next): &(NumberId, Option<NumberId>)| match self.steps.last().zip(next) {
            Some((before, next)) => before[next.index()],
            None => solver.fresh_number(number.is_integer()),
        };
        let own: Vec<NumberId> = numbers.variables.iter().map(unknown).collect();
        let atom = |(input, atom): &(Lit, Inequality)| {
            (*input, solver.literal_or_constant(atom.renamed(|it| own[it.index()])))
        };
        let atoms: Vec<(Lit, Lit)> = numbers.atoms.iter().map(atom).collect();
        let drift = |(&(number, _), drift): (&(NumberId, _), &Option<Linear>)| {
            drift.clone().unwrap_or_else(|| solver.fresh_number(number.is_integer()).into())
        };
        let drifts: Vec<Linear> = numbers.variables.iter().zip(&self.drifts).map(drift).collect();
        let [was_looping, is_looping] = self.unrolling.add_step_with(&atoms);
        for ((_, atom), &(_, holds)) in numbers.atoms.iter().zip(&atoms) {
            let trend =
                atom.form().iter().fold(Linear::default(), |sum, term| sum.plus(&term.1, &drifts[term.0.index()]));
            let [never_falls, never_rises] = self.solver().equal(trend, Number::ZERO);
            self.solver().add([!is_looping, !holds, never_rises]);
            self.solver().add([!is_looping, holds, never_falls]);
        }
        for (number, end) in self.ends.clone() {
            let one_pass_later = drifts[number.index()].plus(&Number::ONE, &own[number.index()].into());
            self.require_equal(&[was_looping, !is_looping], one_pass_later, end);
        }
        self.steps.push(own);
    }

    /// Of the last model.
    pub fn lasso(&self) -> Lasso {
        let solver = &self.unrolling.clauses;
        let drift = |number: NumberId| {
            self.drifts[number.index()].as_ref().expect("it is visible").value(|it| solver.number(it))
        };
        Lasso {
            numbers: self
                .steps
                .iter()
                .map(|own| shown_numbers(self.circuit, |it| solver.number(own[it.index()])))
                .collect(),
            drift: shown_numbers(self.circuit, drift),
            ..self.unrolling.lasso(|lit| solver.value(lit))
        }
    }
}
