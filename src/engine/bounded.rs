//! Bounded search for a lasso. It can find a path, and can never prove that there is none.

use super::cnf::Cnf;
use super::oneshot::Formula;
use super::pace::Pace;
use super::sat::{Clauses, Sat};
use super::unroll::{MOST_BYTES, Unrolling, passes_that_fit};
use super::{Answer, Budget, Limit, Status};
use crate::circuit::Circuit;

/// Incrementally, for lassos of the latches themselves.
pub async fn search(circuit: &Circuit, cnf: &Cnf, bound: Option<usize>, pace: Pace) -> Answer {
    let mut unrolling = Unrolling::new(circuit, cnf, 1, Sat::new(&pace));
    while Some(unrolling.len()) != bound {
        let steps = (unrolling.len() + 1 + unrolling.len() / 6).min(bound.unwrap_or(usize::MAX));
        if unrolling.is_too_large_at(steps) {
            return Answer::GaveUp(Limit::Memory);
        }
        while unrolling.len() < steps {
            pace.pause_if_due().await;
            unrolling.add_step();
        }
        let closed = unrolling.close();
        if unrolling.clauses.solve([closed]).await {
            return Answer::Path(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
        }
        unrolling.clauses.add([!closed]);
        pace.board.note(Status { depth: steps, frames: 0 });
    }
    Answer::GaveUp(Limit::Bound(unrolling.len()))
}

/// With one formula for each depth, which doubles. It misses no trace of up to `bound` steps.
pub fn search_with_splr(circuit: &Circuit, bound: usize, budget: &mut Budget) -> Answer {
    let (cnf, mut steps) = (Cnf::new(circuit), 0);
    while steps < bound {
        steps = (2 * steps).clamp(1, bound);
        let passes = passes_that_fit(circuit, &cnf, steps, MOST_BYTES / 2);
        let mut unrolling = Unrolling::new(circuit, &cnf, passes, Formula::default());
        if unrolling.is_too_large_at(steps) {
            return Answer::GaveUp(Limit::Memory);
        }
        (0..steps).for_each(|_| unrolling.add_step());
        let closed = unrolling.close();
        unrolling.clauses.add([closed]);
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
