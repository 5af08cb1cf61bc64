//! splr, which gets one finished formula at a time.

use std::time::Duration;

use splr::{Certificate, Config, SolveIF, Solver, SolverError, solver::SolverResult};

use super::Clauses;
use crate::circuit::Lit;
use crate::engine::{Budget, Limit};
use crate::policy::Effort;

/// How often the thread that waits for splr looks at the deadline.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

pub struct BatchSolver {
    variables: usize,
    /// In DIMACS numbering, where the constant has no number.
    clauses: Vec<Vec<i32>>,
}

impl Default for BatchSolver {
    fn default() -> Self {
        Self { variables: 1, clauses: vec![] }
    }
}

impl Clauses for BatchSolver {
    fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::of(self.variables - 1)
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let mut lits: Vec<Lit> = clause.into_iter().filter(|&lit| lit != Lit::FALSE).collect();
        lits.sort_unstable();
        lits.dedup();
        if lits.first() != Some(&Lit::TRUE) && lits.windows(2).all(|pair| pair[0] != !pair[1]) {
            self.clauses
                .push(lits.iter().map(|lit| lit.node() as i32 * if lit.is_negated() { -1 } else { 1 }).collect());
        }
    }
}

impl BatchSolver {
    /// The value of each variable in a model, or `None` if there is none.
    pub fn solve(self, budget: &mut Budget) -> Result<Option<Vec<bool>>, Limit> {
        budget.report_progress();
        if self.clauses.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        let mut model = vec![false; self.variables];
        if self.clauses.is_empty() {
            return Ok(Some(model));
        }
        if budget.is_spent() {
            return Err(Limit::Time);
        }
        // splr counts whole seconds.
        let c_timeout = budget.remaining().map_or(f64::from(u32::MAX), |left| left.as_secs_f64().ceil().max(1.0));
        let config = Config { c_timeout, ..Config::default() };
        match run_watched(move || run(config, &self.clauses), budget)? {
            Ok(Certificate::SAT(lits)) => {
                lits.into_iter().for_each(|lit| model[lit.unsigned_abs() as usize] = lit > 0);
                Ok(Some(model))
            }
            Ok(Certificate::UNSAT) | Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => Ok(None),
            Err(SolverError::TimeOut) => Err(Limit::Time),
            Err(SolverError::OutOfMemory) => Err(Limit::Memory),
            Err(error) => Err(Limit::Fault(format!("splr failed with {error:?}"))),
        }
    }
}

fn run(config: Config, clauses: &[Vec<i32>]) -> SolverResult {
    Solver::try_from((config, clauses)).map_or_else(|early| early, |mut solver| solver.solve())
}

/// splr cannot pause, and looks at its clock rarely. On a thread of its own it can be left behind when time is up, to
/// stop by itself a little later. A browser has no threads, and ends the whole worker instead.
fn run_watched(
    work: impl FnOnce() -> SolverResult + Send + 'static,
    budget: &mut Budget,
) -> Result<SolverResult, Limit> {
    use std::sync::mpsc::{RecvTimeoutError, channel};
    if cfg!(target_arch = "wasm32") {
        return Ok(work());
    }
    let (sender, receiver) = channel();
    let thread = std::thread::Builder::new().spawn(move || _ = sender.send(work())).map_err(|_| Limit::Memory)?;
    while !budget.is_spent() {
        match receiver.recv_timeout(WATCH_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                // splr does not tell its effort while it works.
                budget.limits.spend(Effort::of_millis(WATCH_INTERVAL.as_millis() as u64));
                budget.report_progress();
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Limit::of_panic("splr", &*thread.join().err().unwrap_or(Box::new(()))));
            }
        }
    }
    Err(Limit::Time)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_of_the_solver_keeps_its_cause() {
        let result = run_watched(|| panic!("no clause {}", 7), &mut Budget::new(None, &mut |_, _| ()));
        assert!(matches!(result, Err(Limit::Fault(fault)) if fault == "splr panicked: no clause 7"));
    }
}
