//! Makes a lasso easy to read: the fewest steps, then values that change only where they must.

use std::cell::{Cell, RefCell};

use super::unroll::{MOST_BYTES, Unrolling, passes_that_fit};
use crate::circuit::{Circuit, Lit};
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::incremental::IncrementalSolver;
use crate::engine::time_slice::{Control, TimeSlice, Work};
use crate::engine::{Budget, Lasso};
use crate::policy::{
    EXPECTED_STEPS, Effort, NOTICEABLE, READABLE_STEPS, SHORTENING_A_LONG_TRACE, SHORTENING_A_READABLE_TRACE,
    STEADYING_A_TRACE,
};

/// To unroll a circuit for a readable number of steps takes about this much, before any search.
const EFFORT_FOR_A_NODE: Effort = Effort(200);
/// Polishing is optional, so its passes get a small part of what a search may take.
const BYTES_FOR_PASSES: usize = MOST_BYTES / 16;

/// What it takes to improve a lasso.
pub struct Polishing<'a> {
    pub circuit: &'a Circuit,
    pub cnf: &'a Cnf,
    pub best: &'a RefCell<Lasso>,
    /// The steps that no lasso has, while a shorter one is still looked for.
    pub ruled_out: &'a Cell<Option<usize>>,
    pub slice: &'a TimeSlice,
}

pub type Polisher = for<'a> fn(Polishing<'a>) -> Work<'a, ()>;

/// The best lasso found when the work is done or the budget spent. If that is slow, `meanwhile` gets the best so far.
pub async fn polish(
    circuit: &Circuit,
    found: Lasso,
    polisher: Polisher,
    meanwhile: impl FnOnce(&Lasso),
    budget: &mut Budget<'_>,
) -> Lasso {
    let started = budget.elapsed();
    let mut meanwhile = Some(meanwhile);
    let cnf = Cnf::new(circuit);
    let slice = TimeSlice::new(Control::within(budget));
    let least = budget.spent().part(8);
    let best = RefCell::new(found);
    let ruled_out = Cell::new(Some(0));
    let for_readable = SHORTENING_A_READABLE_TRACE.plus(EFFORT_FOR_A_NODE.times(circuit.len() as u64));
    // The allowance that is running, and when it began.
    let mut running = None;
    let mut task = polisher(Polishing { circuit, cnf: &cnf, best: &best, ruled_out: &ruled_out, slice: &slice });
    while !budget.is_spent() && slice.run(&mut task, budget.elapsed()).is_none() {
        let allowance = match ruled_out.get() {
            None => Some(STEADYING_A_TRACE),
            Some(_) if best.borrow().steps.len() <= READABLE_STEPS => Some(for_readable),
            Some(steps) => (steps >= EXPECTED_STEPS).then_some(SHORTENING_A_LONG_TRACE),
        };
        running = allowance.map(|now| running.filter(|&(earlier, _)| earlier == now).unwrap_or((now, budget.spent())));
        if running.is_some_and(|(allowance, since)| budget.spent() > since.plus(least.max(allowance))) {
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

/// For a circuit without numbers.
pub fn improve<'a>(polishing: Polishing<'a>) -> Work<'a, ()> {
    Box::pin(shorten_and_steady(polishing))
}

async fn shorten_and_steady(Polishing { circuit, cnf, best, ruled_out, slice }: Polishing<'_>) {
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
        ruled_out.set(Some(unrolling.len()));
        unrolling.add_step();
        let closed = unrolling.close();
        let is_found = unrolling.clauses.solve([closed]).await;
        unrolling.clauses.add([closed.is(is_found)]);
        if is_found {
            break;
        }
    }
    best.replace(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
    if unrolling.len() <= READABLE_STEPS {
        ruled_out.set(None);
    }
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
pub type SoftConstraint = Vec<(Side, Side)>;

/// A visible bit at a step, or else a constant.
pub type Side = Result<(usize, usize), bool>;

/// Most wanted first: a word never changes; it does not change at one step; it has its preferred value.
pub fn soft_constraints(circuit: &Circuit, steps: usize) -> [Vec<SoftConstraint>; 3] {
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
