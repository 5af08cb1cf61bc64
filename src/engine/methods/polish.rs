//! Makes a lasso easy to read: the fewest steps, then values that change only where they must.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::unroll::{MOST_BYTES, Unrolling, passes_that_fit};
use crate::circuit::{Circuit, Lit};
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::incremental::IncrementalSolver;
use crate::engine::time_slice::{Control, TimeSlice, Work};
use crate::engine::{Budget, Lasso};

/// The shortest lasso is seldom longer than this, however long the first was. The passes are chosen to fit it.
const EXPECTED_STEPS: usize = 10;
/// Polishing is optional, so its passes get a small part of what a search may take.
const BYTES_FOR_PASSES: usize = MOST_BYTES / 16;

/// Nobody reads a longer lasso step by step. Once it is known that there is no short one, the rest of the work on it gets
/// only this long, or an eighth of what the search took.
const READABLE_STEPS: usize = 24;
const TIME_FOR_A_LONG_LASSO: Duration = Duration::from_millis(60);

/// A wait that a person notices. A trace that is ready sooner is not worth showing twice.
const NOTICEABLE: Duration = Duration::from_millis(200);

/// The best lasso found when the work is done or the budget spent. If that is slow, `meanwhile` gets the best so far.
pub async fn polish(circuit: &Circuit, found: Lasso, meanwhile: impl FnOnce(&Lasso), budget: &mut Budget<'_>) -> Lasso {
    let started = budget.elapsed();
    let mut meanwhile = Some(meanwhile);
    let cnf = Cnf::new(circuit);
    let slice = TimeSlice::new(Control::within(budget));
    let allowance = TIME_FOR_A_LONG_LASSO.max(budget.elapsed() / 8);
    let best = RefCell::new(found);
    let ruled_out = Cell::new(0);
    let mut end = None;
    let mut task: Work<()> = Box::pin(improve(circuit, &cnf, &best, &ruled_out, &slice));
    while !budget.is_spent() && slice.run(&mut task, budget.elapsed()).is_none() {
        let is_long = ruled_out.get() >= EXPECTED_STEPS && best.borrow().steps.len() > READABLE_STEPS;
        if is_long && budget.elapsed() > *end.get_or_insert(budget.elapsed() + allowance) {
            break;
        }
        if let Some(show) = meanwhile.take_if(|_| budget.elapsed() - started >= NOTICEABLE) {
            show(&best.borrow());
        }
        budget.yield_if_due().await;
    }
    drop(task);
    best.into_inner()
}

async fn improve(circuit: &Circuit, cnf: &Cnf, best: &RefCell<Lasso>, ruled_out: &Cell<usize>, slice: &TimeSlice) {
    let known = best.borrow().steps.len();
    let mut unrolling = Unrolling::new(
        circuit,
        cnf,
        passes_that_fit(circuit, cnf, known.min(EXPECTED_STEPS), BYTES_FOR_PASSES),
        IncrementalSolver::new(slice).trying_false_first(),
    );
    loop {
        if unrolling.len() == known || unrolling.is_too_large_at(unrolling.len() + 1) {
            return;
        }
        ruled_out.set(unrolling.len());
        unrolling.add_step();
        let closed = unrolling.close();
        let is_found = unrolling.clauses.solve([closed]).await;
        unrolling.clauses.add([closed.is(is_found)]);
        if is_found {
            break;
        }
    }
    best.replace(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
    log::debug!("shortened from {known} steps to {}", unrolling.len());
    for group in soft_constraints(circuit, unrolling.len()) {
        let Unrolling { clauses, visible, .. } = &mut unrolling;
        let lit = |side: Side| side.map_or_else(Lit::constant, |(step, bit)| visible[step][bit]);
        let mut activation_for = |constraint: SoftConstraint| {
            let activation = clauses.non_decision();
            for (a, b) in constraint {
                clauses.add([!activation, !lit(a), lit(b)]);
                clauses.add([!activation, lit(a), !lit(b)]);
            }
            activation
        };
        let activations = group.into_iter().map(&mut activation_for).collect();
        assert_most(clauses, activations).await;
        best.replace(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
    }
}

/// Asserts a maximal satisfiable subset of these literals, and leaves a model of it. Most of them usually fit, so it
/// assumes all at once, and drops the last one in each conflict.
async fn assert_most(solver: &mut IncrementalSolver, mut activations: Vec<Lit>) {
    let mut dropped = vec![];
    while !solver.solve(activations.iter().copied()).await {
        let last = activations
            .iter()
            .rposition(|&activation| solver.was_needed(activation))
            .expect("a lasso is known to exist");
        dropped.push(activations.remove(last));
    }
    activations.into_iter().for_each(|activation| solver.add([activation]));
    for activation in dropped {
        let is_possible = solver.solve([activation]).await;
        solver.add([activation.is(is_possible)]);
    }
    solver.solve([]).await;
}

/// Pairs that are to be equal, if that is possible.
type SoftConstraint = Vec<(Side, Side)>;

/// A visible bit at a step, or else a constant.
type Side = Result<(usize, usize), bool>;

/// Most wanted first: a word never changes; it does not change at one step; it has its preferred value.
fn soft_constraints(circuit: &Circuit, steps: usize) -> [Vec<SoftConstraint>; 3] {
    let mut constant = vec![];
    let mut steady = vec![];
    let mut preferred = vec![];
    let mut start = 0;
    for word in &circuit.visible {
        let bits = start..start + word.bits.len();
        start = bits.end;
        let steps = if word.is_rigid { 1 } else { steps };
        let unchanged = |step: usize| bits.clone().map(move |bit| (Ok((step - 1, bit)), Ok((step, bit))));
        constant.push((1..steps).flat_map(unchanged).collect());
        steady.extend((1..steps).map(|step| unchanged(step).collect()));
        let plain =
            |step| bits.clone().zip(&word.preferred).map(|(bit, &value)| (Ok((step, bit)), Err(value))).collect();
        preferred.extend((0..steps).map(plain));
        // Failing that, a small value.
        preferred.extend(bits.clone().rev().map(|bit| vec![(Ok((0, bit)), Err(word.preferred[bit - bits.start]))]));
    }
    [constant, steady, preferred]
}
