//! Many small questions about the first step of a short lasso, on one unrolling. The circuit need not have numbers.
//!
//! A switch is a visible bit at step 0, by its index. A lasso that is longer than the unrolling is missed, so these
//! answers prove nothing.

use super::lassos::Lassos;
use crate::circuit::{Circuit, Lit};
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::Exhausted;
use crate::engine::time_slice::alone;
use crate::engine::{Budget, Lasso};

#[derive(Clone, Copy)]
pub enum Length {
    Lasso(usize),
    /// A path that need not go on. Its result has a loop that means nothing.
    Path(usize),
}

async fn unrolled<T>(
    circuit: &Circuit,
    length: Length,
    budget: &mut Budget<'_>,
    work: impl AsyncFnOnce(&mut Lassos) -> Result<T, Exhausted>,
) -> Option<T> {
    let cnf = &Cnf::new(circuit);
    let search = |slice| async move {
        let mut lassos = Lassos::new(circuit, cnf, &slice);
        let is_found = match length {
            Length::Lasso(steps) => lassos.has_one_of(steps, &slice).await,
            Length::Path(steps) => lassos.has_path_of(steps, &slice).await,
        };
        is_found.ok().filter(|&is_found| is_found)?;
        work(&mut lassos).await.ok()
    };
    alone(budget, |slice| Box::pin(search(slice))).await?
}

/// A lasso that has, of each group in turn, the first switch on that goes with those before.
pub async fn preferring(
    circuit: &Circuit,
    length: Length,
    groups: &[Vec<usize>],
    budget: &mut Budget<'_>,
) -> Option<Lasso> {
    unrolled(circuit, length, budget, async |lassos| {
        let mut kept: Vec<Lit> = vec![];
        for group in groups {
            for &switch in group {
                let wanted = lassos.unrolling.visible[0][switch];
                if lassos.solver().value(wanted) || lassos.solver().solve(kept.iter().copied().chain([wanted])).await? {
                    kept.push(wanted);
                    break;
                }
            }
        }
        let lasso = lassos.lasso();
        Ok(Lasso { loop_start: lasso.loop_start.min(lasso.steps.len() - 1), ..lasso })
    })
    .await
}

/// Those of the switches that some lasso has on.
pub async fn possible(
    circuit: &Circuit,
    length: Length,
    switches: &[usize],
    budget: &mut Budget<'_>,
) -> Option<Vec<usize>> {
    unrolled(circuit, length, budget, async |lassos| {
        let lits = lassos.unrolling.visible[0].clone();
        let (mut open, mut found) = (switches.to_vec(), vec![]);
        loop {
            found.extend(open.extract_if(.., |switch| lassos.solver().value(lits[*switch])));
            let any = Vec::from_iter(open.iter().map(|&switch| lits[switch]));
            if any.is_empty() || !lassos.solver().solve_with(Some(any), vec![]).await? {
                return Ok(found);
            }
        }
    })
    .await
}
