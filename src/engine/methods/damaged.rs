//! Methods whose proofs are wrong, for tests of what becomes of a rejected proof.

use super::{Method, Problem, arithmetic, relational, safety, symbolic, traps};
use crate::circuit::Circuit;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate};

pub struct Damaged(&'static str, &'static dyn Method);

pub static WITH_NUMBERS: [Damaged; 2] = [
    Damaged("damaged projection", &arithmetic::CONCRETE_INDUCTION),
    Damaged("damaged predicates", &arithmetic::ABSTRACT_INDUCTION),
];

pub static FINITE: [Damaged; 4] = [
    Damaged("damaged traps", &traps::TrapSearch),
    Damaged("damaged symbolic", &symbolic::SymbolicSearch),
    Damaged("damaged relational", &relational::RelationalSearch),
    Damaged("damaged safety", &safety::SafetySearch),
];

impl Method for Damaged {
    fn name(&self) -> &'static str {
        self.0
    }

    fn is_for_numbers(&self) -> bool {
        self.1.is_for_numbers()
    }

    fn applies_to(&self, circuit: &Circuit) -> bool {
        self.1.applies_to(circuit)
    }

    /// Its last trap excludes the empty cube, and so every state.
    fn search<'a>(&self, problem: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        let search = self.1.search(problem, slice);
        Box::pin(async move {
            let mut answer = search.await;
            if let Answer::NoPath(proof) = &mut answer {
                proof.traps.last_mut().into_iter().for_each(|trap| trap.excluded.push(vec![]));
            }
            answer
        })
    }
}
