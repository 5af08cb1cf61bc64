//! The walk through traps, on the abstraction that knows only the differences between words. Its proofs hold of the
//! circuit itself. Its lassos may not, and are left for the other methods to find.

use std::time::Duration;

use super::{Method, Problem, traps};
use crate::circuit::{Abstraction, Circuit, Lit};
use crate::collections::Map;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::time_slice::{TimeSlice, Work};
use crate::engine::{Answer, Certificate, Limit};
use crate::policy;

pub struct RelationalSearch;

impl Method for RelationalSearch {
    fn name(&self) -> &'static str {
        "relational"
    }

    fn applies_to(&self, circuit: &Circuit) -> bool {
        !circuit.differences.is_empty()
    }

    fn search<'a>(&self, Problem { circuit, .. }: Problem<'a>, slice: TimeSlice) -> Work<'a, Answer<Certificate>> {
        slice.claim_share(policy::share::RELATIONAL);
        Box::pin(async move {
            let abstraction = circuit.abstraction();
            match traps::search(&abstraction.circuit, &Cnf::new(&abstraction.circuit), slice).await {
                Answer::NoPath(proof) => Answer::NoPath(concretize(proof, &abstraction, circuit)),
                Answer::Path(_) => Answer::GaveUp(Limit::Precision),
                gave_up => gave_up,
            }
        })
    }

    fn has_costly_proofs(&self) -> bool {
        true
    }

    fn start_delay(&self) -> Duration {
        policy::start_delay::RELATIONAL
    }
}

/// Puts the definition of each predicate in its place.
fn concretize(mut proof: Certificate, abstraction: &Abstraction, circuit: &Circuit) -> Certificate {
    let Certificate { choices, traps, .. } = &mut proof;
    let mut signals: Map<usize, Lit> = (0..=circuit.latches.len()).map(|node| (node, Lit::of(node))).collect();
    let signal = |signals: &Map<usize, Lit>, lit: Lit| Some(signals.get(&lit.node())?.is(!lit.is_negated()));
    for trap in traps {
        trap.goals.iter_mut().for_each(|goal| *goal = abstraction.conditions.get(goal).copied().unwrap_or(*goal));
        for lit in trap.excluded.iter_mut().flatten() {
            let meaning = abstraction.meanings[lit.node() - 1].is(!lit.is_negated());
            let mut pending = vec![meaning];
            while let Some(gate) = pending.pop() {
                let is_new = !signals.contains_key(&gate.node());
                let Some((a, b)) = abstraction.definitions.gate(gate).filter(|_| is_new) else { continue };
                if let Some((a, b)) = signal(&signals, a).zip(signal(&signals, b)) {
                    choices.push([a, b, Lit::FALSE]);
                    signals.insert(gate.node(), Lit::of(circuit.latches.len() + choices.len()));
                } else {
                    pending.extend([gate, a, b]);
                }
            }
            *lit = signal(&signals, meaning).expect("its gates were just added");
        }
    }
    proof
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::encode_for_portfolio;
    use crate::compose::Obligation;
    use crate::engine::methods::symbolic::SymbolicSearch;
    use crate::engine::tests::{is_accepted, unchecked};
    use crate::testing::{Pick, fill, for_all, pick};
    use crate::{Model, Options};

    fn circuit_of(text: &str) -> Circuit {
        let model = Model::parse(text).unwrap();
        let obligation = Obligation::new(&model, model.goal_named("goal").unwrap(), Options::default().semantics());
        encode_for_portfolio(&obligation.refutation(), None).unwrap().circuit
    }

    #[test]
    fn its_proofs_are_proofs_for_the_circuit_and_damaged_ones_are_rejected_unless_they_still_are() {
        let small = &pick(&["0", "1", "2", "3"]);
        let follows = fill("$", [&pick(&["y' = x + 1", "y' - x <= 1 & x - y' <= 1", "y' = x'", "y' >= x", "y' = y"])]);
        let start = pick(&["true", "x = 0 & y = 0", "x = y"]);
        let text = fill(
            "output x: 0..15; output y: -2..17; assume $ & G (x' - x <= $ & x - x' <= $ & $);
            guarantee goal: $ (y - x <= $ + 1 & x - y <= $ + 1);",
            [&start, small, small, &follows, &pick(&["G", "F G", "X G", "G F"]), small, small],
        );
        let [mut proved, mut coarse, mut rejected] = [0; 3];
        for_all(200, (text, Pick::any()), |(text, place)| {
            let circuit = circuit_of(&text);
            assert!(RelationalSearch.applies_to(&circuit));
            let is_valid = matches!(unchecked(&circuit, &SymbolicSearch), Answer::NoPath(_));
            match unchecked(&circuit, &RelationalSearch) {
                Answer::NoPath(mut proof) => {
                    assert!(is_valid && is_accepted(&circuit, &proof), "{text}");
                    proved += 1;
                    if let Some(count) = Some(proof.choices.len()).filter(|&count| count > 0) {
                        proof.choices[place.below(count)][2] = Lit::TRUE;
                        rejected += usize::from(!is_accepted(&circuit, &proof));
                    }
                }
                Answer::GaveUp(Limit::Precision) => coarse += 1,
                other => panic!("{other:?}"),
            }
        });
        assert!(proved > 30 && coarse > 30 && rejected > 10, "{proved} {coarse} {rejected}");
    }

    #[test]
    fn a_sum_is_proved_at_a_width_that_no_clauses_over_bits_reach() {
        let circuit = circuit_of(
            "output x, y: 0..1000000; input go: bool;
            assume y = x + 3 & G (ite(go, x' = x + 1 & y' = y + 1, x' = x & y' = y));
            guarantee goal: G (y - x = 3);",
        );
        let Answer::NoPath(proof) = unchecked(&circuit, &RelationalSearch) else { panic!("it is valid") };
        assert!(is_accepted(&circuit, &proof));
        assert!(proof.traps.iter().map(|trap| trap.excluded.len()).sum::<usize>() < 10);
    }
}
