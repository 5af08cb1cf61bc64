//! Bounded search for a lasso. It can find a path, and can never prove that there is none.

use super::unroll::{MOST_BYTES, Unrolling, passes_that_fit};
use super::{Method, Problem};
use crate::circuit::Circuit;
use crate::engine::solvers::Clauses;
use crate::engine::solvers::batch::BatchSolver;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::incremental::IncrementalSolver;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Budget, Certificate, Limit, Status};

/// Each query is a sixth deeper than the last, at least: few queries reach a great depth, and none overshoots by much.
const GROWTH_DIVISOR: usize = 6;
/// splr holds a formula more than once while it loads it.
const BYTES_FOR_SPLR: usize = MOST_BYTES / 2;

pub struct BoundedSearch;

impl Method for BoundedSearch {
    fn name(&self) -> &'static str {
        "bounded"
    }

    fn search<'a>(&self, problem: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        Box::pin(search(problem, slice))
    }
}

/// Incrementally, and with one pass of the loop: it finds lassos of the latches themselves.
async fn search(Problem { circuit, cnf, bound, .. }: Problem<'_>, slice: TimeSlice) -> Answer<Certificate> {
    let mut unrolling = Unrolling::new(circuit, cnf, 1, IncrementalSolver::new(&slice));
    while Some(unrolling.len()) != bound {
        let steps = (unrolling.len() + 1 + unrolling.len() / GROWTH_DIVISOR).min(bound.unwrap_or(usize::MAX));
        if unrolling.is_too_large_at(steps) {
            return Answer::GaveUp(Limit::Memory);
        }
        while unrolling.len() < steps {
            slice.pause_if_over().await;
            unrolling.add_step();
        }
        let closed = unrolling.close();
        if unrolling.clauses.solve([closed]).await {
            return Answer::Path(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
        }
        unrolling.clauses.add([!closed]);
        log::debug!("no lasso of {steps} steps");
        slice.report(Status { depth: steps, frames: 0 });
    }
    Answer::GaveUp(Limit::Bound(unrolling.len()))
}

/// For [`crate::Engine::Bounded`], outside the portfolio: one formula for each depth, which doubles.
/// It misses no trace of up to `bound` steps.
pub fn search_with_splr<Proof>(circuit: &Circuit, bound: usize, budget: &mut Budget) -> Answer<Proof> {
    let cnf = Cnf::new(circuit);
    let mut steps = 0;
    while steps < bound {
        steps = (2 * steps).clamp(1, bound);
        let passes = passes_that_fit(circuit, &cnf, steps, BYTES_FOR_SPLR);
        let mut unrolling = Unrolling::new(circuit, &cnf, passes, BatchSolver::default());
        if unrolling.is_too_large_at(steps) {
            return Answer::GaveUp(Limit::Memory);
        }
        (0..steps).for_each(|_| unrolling.add_step());
        let closed = unrolling.close();
        unrolling.clauses.add([closed]);
        log::debug!("asking splr for a lasso of {steps} steps, in {passes} passes");
        match std::mem::take(&mut unrolling.clauses).solve(budget) {
            Ok(Some(model)) => return Answer::Path(unrolling.lasso(|lit| model[lit.node()] != lit.is_negated())),
            // With too few passes, a lasso of this length may have been missed.
            Ok(None) if passes <= circuit.past_depth && steps == bound => return Answer::GaveUp(Limit::Memory),
            Ok(None) => budget.status.depth = steps,
            Err(limit) => return Answer::GaveUp(limit),
        }
    }
    Answer::GaveUp(Limit::Bound(bound))
}
