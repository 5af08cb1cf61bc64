//! batsat, the incremental solver, in the circuit's literals and able to pause.

use std::cell::Cell;

use batsat::intmap::AsIndex;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

use super::budget::Pace;
use crate::circuit::Lit;

/// Where clauses go. Variable 0 is `false`.
pub trait Clauses {
    fn fresh(&mut self) -> Lit;
    fn add(&mut self, clause: impl IntoIterator<Item = Lit>);
}

struct Alarm {
    pace: Pace,
    /// How many more decisions until the clock is read.
    countdown: Cell<usize>,
    has_rung: Cell<bool>,
}

impl Callbacks for Alarm {
    /// Asked at every decision, which is too often to read the clock.
    fn stop(&self) -> bool {
        self.countdown.set(self.countdown.get().checked_sub(1).unwrap_or(1000));
        if self.countdown.get() == 0 {
            self.has_rung.set(self.pace.slice_is_over());
        }
        self.has_rung.get()
    }
}

pub struct Sat {
    solver: Solver<Alarm>,
    buffer: Vec<batsat::Lit>,
}

fn foreign(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::from_index(lit.node()), !lit.is_negated())
}

impl Sat {
    pub fn new(pace: &Pace) -> Self {
        // The limit on learnt clauses starts afresh with every call, and so with every slice.
        let options = SolverOpts { min_learnts_lim: 5000, ..SolverOpts::default() };
        let alarm = Alarm { pace: pace.clone(), countdown: Cell::new(0), has_rung: Cell::new(false) };
        let mut sat = Self { solver: Solver::new(options, alarm), buffer: vec![] };
        let constant = sat.fresh();
        sat.add([!constant]);
        sat
    }

    pub fn variables(&self) -> usize {
        self.solver.num_vars() as usize
    }

    /// A variable that the solver never guesses. Clauses must define it, or else it is a switch: an assumption that
    /// turns clauses on.
    pub fn unguessed(&mut self) -> Lit {
        Lit::of(self.solver.new_var(lbool::UNDEF, false).as_index())
    }

    pub async fn solve(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> bool {
        self.buffer.clear();
        self.buffer.extend(assumptions.into_iter().map(foreign));
        loop {
            self.solver.cb().pace.pause_if_due().await;
            self.solver.cb().has_rung.set(false);
            // A pause undoes every guess, so each attempt must get far enough to guess every variable.
            self.solver.cb().countdown.set(1000 + 3 * self.variables());
            let result = self.solver.solve_limited(&self.buffer);
            if result != lbool::UNDEF {
                return result == lbool::TRUE;
            }
        }
    }

    /// In the last model.
    pub fn value(&self, lit: Lit) -> bool {
        self.solver.value_lit(foreign(lit)) == lbool::TRUE
    }

    /// Whether the last refutation used this assumption.
    pub fn was_needed(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_lit(foreign(!assumption))
    }
}

impl Clauses for Sat {
    fn fresh(&mut self) -> Lit {
        Lit::of(self.solver.new_var(lbool::UNDEF, true).as_index())
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(clause.into_iter().map(foreign));
        self.solver.add_clause_reuse(&mut self.buffer);
    }
}
