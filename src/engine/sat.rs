//! batsat, the incremental solver, in the circuit's literals and able to pause.

use std::cell::Cell;

use batsat::intmap::AsIndex;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

use super::pace::Pace;
use crate::circuit::Lit;

/// Where clauses go. Variable 0 is `false`.
pub trait Clauses {
    fn fresh(&mut self) -> Lit;
    fn add(&mut self, clause: impl IntoIterator<Item = Lit>);
}

/// A pause undoes every guess, so a solver that paused at the end of each slice might never get through a large formula.
/// It pauses only once it has restarted by itself, or has had time to guess every variable.
struct Alarm {
    pace: Pace,
    decisions: Cell<usize>,
    /// The decisions before which it does not pause.
    grace: Cell<usize>,
    has_rung: Cell<bool>,
}

impl Callbacks for Alarm {
    fn on_restart(&mut self) {
        self.grace.set(0);
    }

    /// Asked at every decision, which is too often to read the clock.
    fn stop(&self) -> bool {
        let decisions = self.decisions.get() + 1;
        self.decisions.set(decisions);
        if decisions.is_multiple_of(128) {
            let may_pause = decisions > self.grace.get();
            self.has_rung.set(if may_pause { self.pace.slice_is_over() } else { self.pace.board.is_closed() });
        }
        self.has_rung.get()
    }
}

pub struct Sat {
    solver: Solver<Alarm>,
    buffer: Vec<batsat::Lit>,
    /// Undefined, a variable is guessed to have its last value.
    guess: lbool,
}

fn foreign(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::from_index(lit.node()), !lit.is_negated())
}

impl Sat {
    pub fn new(pace: &Pace) -> Self {
        // The limit on learnt clauses starts afresh with every call, and so with every slice.
        let options = SolverOpts { min_learnts_lim: 5000, ..SolverOpts::default() };
        let alarm =
            Alarm { pace: pace.clone(), decisions: Cell::new(0), grace: Cell::new(0), has_rung: Cell::new(false) };
        let mut sat = Self { solver: Solver::new(options, alarm), buffer: vec![], guess: lbool::UNDEF };
        let constant = sat.fresh();
        sat.add([!constant]);
        sat
    }

    /// Words of all zeros are equal, which spares a search for values that agree.
    pub fn guessing_false(self) -> Self {
        Self { guess: lbool::FALSE, ..self }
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
            let alarm = self.solver.cb();
            alarm.pace.pause_if_due().await;
            alarm.has_rung.set(false);
            alarm.decisions.set(0);
            alarm.grace.set(3 * self.variables());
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
        Lit::of(self.solver.new_var(self.guess, true).as_index())
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(clause.into_iter().map(foreign));
        self.solver.add_clause_reuse(&mut self.buffer);
    }
}
