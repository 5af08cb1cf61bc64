//! Proofs for circuits with numbers: first that the one-time eventualities are never all met, and failing that, that
//! only so many rounds of the fairness conditions follow. Each time a path has that many, the number grows.

use super::ic3::{Ic3, Predecessors, Reached, Target};
use super::influence::relevant;
use super::invariants::simple_invariants;
use super::lassos::completed;
use super::proof::certificate;
use super::step::Step;
use crate::circuit::linear::{Inequality, Linear};
use crate::circuit::{Circuit, Rounds};
use crate::engine::methods::{Method, Problem};
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::Exhausted;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Limit, Variant};
use crate::number::Number;
use crate::policy;

/// A simple invariant that bounds the rounds at all will have a lower bound than this.
const COUNTLESS_ROUNDS: u64 = 1 << 62;
/// An abstraction that has a path with so many rounds most likely has a fair one.
const MOST_ABSTRACT_ROUNDS: u64 = 64;

pub struct Induction(&'static str, Predecessors);

pub const CONCRETE_INDUCTION: Induction = Induction("projection", Predecessors::Exact);
pub const ABSTRACT_INDUCTION: Induction = Induction("predicates", Predecessors::Abstract);

impl Method for Induction {
    fn name(&self) -> &'static str {
        self.0
    }

    fn is_for_numbers(&self) -> bool {
        true
    }

    fn search<'a>(&self, problem: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        let predecessors = self.1;
        Box::pin(
            async move { search(problem.circuit, predecessors, &slice).await.unwrap_or(Answer::GaveUp(Limit::Memory)) },
        )
    }

    /// One method must stay, or the first thread would only wait.
    fn may_move_to_helper(&self) -> bool {
        self.1 == Predecessors::Abstract && !cfg!(target_arch = "wasm32")
    }

    fn start_delay(&self) -> std::time::Duration {
        if self.1 == Predecessors::Abstract { policy::start_delay::PREDICATES } else { Default::default() }
    }
}

fn target(rounds: &Rounds, least: u64) -> Target {
    let missing = |count| Linear::from(Number::from(i128::from(least))).minus(&Linear::from(count));
    Target(rounds.is_settled, rounds.count.and_then(|count| Inequality::new(&missing(count), false).ok()))
}

async fn search(
    circuit: &Circuit,
    predecessors: Predecessors,
    slice: &TimeSlice,
) -> Result<Answer<Certificate>, Exhausted> {
    let is_exact = predecessors == Predecessors::Exact;
    slice.claim_share(policy::share::of_induction(is_exact, 0));
    for mut least in [0, 1] {
        let whole = circuit.counting_rounds(least);
        let rounds = relevant(&whole);
        let cnf = Cnf::new(&rounds.circuit);
        let mut step = Step::new(&rounds, &cnf, &[], slice);
        step.solver.effort_left = policy::SIMPLE_INVARIANTS.0;
        let unreachable = simple_invariants(&mut step, rounds.count).await.unwrap_or_default();
        log::debug!("{} simple invariants", unreachable.len());
        log::trace!("{unreachable:?}");
        let proof = async |least, lemmas| {
            let claim = (&target(&rounds, least), &circuit.counting_rounds(least), Variant::Rounds(least));
            certificate(&rounds, &cnf, claim, lemmas, slice).await.map(Answer::NoPath)
        };
        let mut ic3 = Ic3::new(&rounds, &cnf, unreachable.clone(), predecessors, slice);
        let countless = target(&rounds, least * COUNTLESS_ROUNDS).assumptions(&mut ic3.step);
        if !ic3.step.solver.solve(countless).await? {
            return proof(least * COUNTLESS_ROUNDS, unreachable).await;
        }
        while is_exact || least <= MOST_ABSTRACT_ROUNDS {
            let target = target(&rounds, least);
            ic3.predicates.extend(target.1.iter().map(|bound| bound.atom().0));
            let path = match ic3.reach(&target).await? {
                Reached::Invariant(lemmas) => return proof(least, lemmas).await,
                Reached::Path(path) => path,
            };
            log::debug!("a path of {} steps has {least} rounds", path.len() + 1);
            if is_exact && least <= 1 {
                let effort = policy::COMPLETING_A_STEP.times(path.len() as u64 + 1);
                if let Ok(lasso) = completed(&whole.circuit, &path, effort.0, slice).await {
                    return Ok(Answer::Path(lasso));
                }
            }
            if least == 0 {
                break;
            }
            slice.claim_share(policy::share::of_induction(is_exact, least));
            least += if is_exact { least.div_ceil(2) } else { 1 };
        }
    }
    Ok(Answer::GaveUp(Limit::Precision))
}
