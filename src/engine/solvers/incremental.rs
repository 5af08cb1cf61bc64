//! batsat, the incremental solver, in the circuit's literals and able to pause.

use std::cell::Cell;

use batsat::intmap::AsIndex;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

use super::Clauses;
use crate::circuit::Lit;
use crate::engine::time_slice::TimeSlice;

/// Reading the clock at every decision would cost more than an easy decision does.
const DECISIONS_PER_CLOCK_READ: usize = 128;
/// Enough to assign every variable after a few conflicts, so that a large and easy formula is solved in one go.
const GRACE_DECISIONS_PER_VARIABLE: usize = 3;
/// batsat's limit on learnt clauses starts afresh with every call, and so with every slice. Its own least limit would
/// have it forget most of what it learnt in the slice before.
const LEAST_LEARNT_CLAUSES: i32 = 5000;
/// For making it and its clauses.
const EFFORT_OF_A_VARIABLE: u64 = 8;

/// Pauses the solver when its time slice is over.
///
/// A pause undoes every decision, so a solver that paused at the end of each slice might never get through a large
/// formula. It pauses only once it has restarted by itself, or has had time to decide every variable.
struct Interrupt {
    slice: TimeSlice,
    decisions: Cell<usize>,
    /// The decisions before which it does not pause.
    grace: Cell<usize>,
    is_raised: Cell<bool>,
}

impl Callbacks for Interrupt {
    fn on_restart(&mut self) {
        self.grace.set(0);
    }

    fn stop(&self) -> bool {
        let decisions = self.decisions.get() + 1;
        self.decisions.set(decisions);
        if decisions.is_multiple_of(DECISIONS_PER_CLOCK_READ) {
            let may_pause = decisions > self.grace.get();
            self.is_raised.set(if may_pause { self.slice.is_over() } else { self.slice.should_stop() });
        }
        self.is_raised.get()
    }
}

pub struct IncrementalSolver {
    solver: Solver<Interrupt>,
    buffer: Vec<batsat::Lit>,
    /// The value that a decision tries first. If it is undefined, the variable's last value is.
    phase: lbool,
    /// The effort that it has reported.
    counted: u64,
}

fn to_batsat(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::from_index(lit.node()), !lit.is_negated())
}

impl IncrementalSolver {
    pub fn new(slice: &TimeSlice) -> Self {
        let options = SolverOpts { min_learnts_lim: LEAST_LEARNT_CLAUSES, ..SolverOpts::default() };
        let interrupt = Interrupt {
            slice: slice.clone(),
            decisions: Cell::new(0),
            grace: Cell::new(0),
            is_raised: Cell::new(false),
        };
        let mut this =
            Self { solver: Solver::new(options, interrupt), buffer: vec![], phase: lbool::UNDEF, counted: 0 };
        let constant = this.fresh();
        this.add([!constant]);
        this
    }

    /// Tries `false` first. Words that must be equal then start out so, at zero.
    pub fn trying_false_first(self) -> Self {
        Self { phase: lbool::FALSE, ..self }
    }

    pub fn variables(&self) -> usize {
        self.solver.num_vars() as usize
    }

    /// A variable that the solver never decides on. Clauses must define it, or else it is an activation literal: an
    /// assumption that turns clauses on.
    pub fn non_decision(&mut self) -> Lit {
        Lit::of(self.solver.new_var(lbool::UNDEF, false).as_index())
    }

    pub async fn solve(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> bool {
        self.buffer.clear();
        self.buffer.extend(assumptions.into_iter().map(to_batsat));
        loop {
            let interrupt = self.solver.cb();
            interrupt.slice.pause_if_over().await;
            interrupt.is_raised.set(false);
            interrupt.decisions.set(0);
            interrupt.grace.set(GRACE_DECISIONS_PER_VARIABLE * self.variables());
            let result = self.solver.solve_limited(&self.buffer);
            let work = self.solver.num_propagations() + EFFORT_OF_A_VARIABLE * self.variables() as u64;
            self.solver.cb().slice.spend(1 + work - std::mem::replace(&mut self.counted, work));
            if result != lbool::UNDEF {
                return result == lbool::TRUE;
            }
        }
    }

    /// Its value in the last model.
    pub fn value(&self, lit: Lit) -> bool {
        self.solver.value_lit(to_batsat(lit)) == lbool::TRUE
    }

    /// Whether the last refutation used this assumption.
    pub fn was_needed(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_lit(to_batsat(!assumption))
    }
}

impl Clauses for IncrementalSolver {
    fn fresh(&mut self) -> Lit {
        Lit::of(self.solver.new_var(self.phase, true).as_index())
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(clause.into_iter().map(to_batsat));
        self.solver.add_clause_reuse(&mut self.buffer);
    }
}
