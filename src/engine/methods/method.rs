//! What the portfolio needs of a method.

use std::time::Duration;

use crate::circuit::Circuit;
use crate::engine::known_states::KnownStates;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate};

#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub circuit: &'a Circuit,
    /// One step of the circuit, encoded once for all the methods of a thread.
    pub cnf: &'a Cnf,
    /// The longest lasso that bounded search looks for. It limits no other method.
    pub bound: Option<usize>,
    pub known: &'a KnownStates,
}

pub trait Method: Sync {
    /// No two may share one: a helper in a browser is told its methods by name.
    fn name(&self) -> &'static str;

    /// Whether it is for circuits with numbers, or for those without.
    fn is_for_numbers(&self) -> bool {
        false
    }

    /// Whether it is worth starting.
    fn applies_to(&self, _: &Circuit) -> bool {
        true
    }

    /// The search. It must call [`TimeSlice::pause_if_over`] often, as the incremental solver does in every query, and
    /// give up before it takes more than a few hundred megabytes. It is dropped at a pause when it is no longer needed.
    fn search<'a>(&self, problem: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>>;

    /// It starts once each of the others has had this long, times its share.
    fn start_delay(&self) -> Duration {
        Duration::ZERO
    }

    /// Whether the check of its proof can take longer than its search. The other methods then keep their shares.
    fn has_costly_proofs(&self) -> bool {
        false
    }

    /// Whether a spare core may take it over. It starts again there. The page's helpers know no arithmetic.
    fn may_move_to_helper(&self) -> bool {
        !(cfg!(target_arch = "wasm32") && self.is_for_numbers())
    }
}
