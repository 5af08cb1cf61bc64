use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;

use super::methods::bounded::{BoundedSearch, search_with_splr};
use super::methods::safety::SafetySearch;
use super::methods::symbolic::SymbolicSearch;
use super::methods::traps::TrapSearch;
use super::methods::{self, Method, Problem, polish};
use super::portfolio::helpers::{HelperHandle, HelperPool, HelperState, SearchJob};
use super::portfolio::{self, Collector, Threads};
use super::solvers::cnf::Cnf;
use super::time_slice::{TimeSlice, Work, finish};
use super::{Answer, Budget, Certificate, Certified, Lasso, Lemma, Limit, Trap, certificate};
use crate::circuit::{Aig, Circuit, Embedding, Latch, Lit, Values, Visible};
use crate::policy::HELPER_DELAY;
use crate::testing::{Pick, for_all};

pub fn unhurried<T>(work: impl FnOnce(&mut Budget) -> T) -> T {
    work(&mut Budget::new(None, &mut |_, _| ()))
}

pub fn solve(circuit: &Circuit, methods: &[&'static dyn Method], bound: Option<usize>) -> Answer<Certified> {
    unhurried(|budget| finish(portfolio::search(SearchJob::new(circuit, methods, bound), &Threads::new(0), budget)))
}

/// One of the literals so far, and its sign.
pub type Operand = (Pick, bool);

pub fn operand() -> impl Strategy<Value = Operand> + Clone {
    (Pick::any(), any::<bool>())
}

prop_compose! {
    /// All its inputs and latches are visible, in that order.
    pub fn random_circuit()(
        inputs in 1..3usize,
        latches in vec((prop::option::weighted(0.8, any::<bool>()), operand()), 1..7),
        gates in vec((prop::bool::weighted(0.25), operand(), operand()), 4..20),
        constraints in vec(operand(), 0..2),
        fairness in vec(operand(), 0..4),
    ) -> Circuit {
        let mut aig = Aig::default();
        let mut lits: Vec<Lit> = (0..inputs + latches.len()).map(|_| aig.leaf()).collect();
        let lit = |lits: &[Lit], (pick, sign): Operand| pick.of(lits).is(sign);
        for (is_xor, a, b) in gates {
            let [a, b] = [a, b].map(|operand| lit(&lits, operand));
            lits.push(if is_xor { aig.xor(a, b) } else { aig.and(a, b) });
        }
        for (&latch, (init, next)) in lits[inputs..].iter().zip(latches) {
            aig.make_latch(latch, init, lit(&lits, next));
        }
        aig.circuit.constraints = constraints.into_iter().map(|operand| lit(&lits, operand)).collect();
        aig.circuit.fairness = fairness.into_iter().map(|operand| lit(&lits, operand)).collect();
        let mut circuit = aig.finish();
        let word = |node| Visible { bits: vec![Lit::of(node)], preferred: vec![false], is_rigid: false };
        circuit.visible = (1..circuit.first_gate()).map(word).collect();
        circuit
    }
}

prop_compose! {
    /// The same with the fields that the methods and the checker take on trust, each of them true: a unary counter, an
    /// obligation that recurs and one that does not, a binary form, and a transition system with fewer constraints.
    fn circuit_with_trusted_fields()(
        plain in random_circuit(),
        operands in prop::array::uniform8(operand()),
        has in prop::array::uniform6(any::<bool>()),
    ) -> Circuit {
        let [has_counter, has_recurring, has_transient, has_binary, has_system, is_system_looser] = has;
        let mut aig = Aig::default();
        let leaves: Vec<Lit> = (1..plain.first_gate()).map(|_| aig.leaf()).collect();
        let copy = aig.copy_gates(&plain, &leaves);
        for (index, latch) in plain.latches.iter().enumerate() {
            aig.make_latch(copy(plain.latch(index)), latch.init, copy(latch.next));
        }
        aig.circuit.constraints = plain.constraints.iter().map(|&lit| copy(lit)).collect();
        aig.circuit.fairness = plain.fairness.iter().take(1).map(|&lit| copy(lit)).collect();
        let nodes: Vec<Lit> = (0..plain.len()).map(|node| copy(Lit::of(node))).collect();
        let [counts, keeps, reads, raises, meets, settles, ..] = operands.map(|(pick, sign)| pick.of(&nodes).is(sign));
        if has_counter {
            let [low, high] = [aig.leaf(), aig.leaf()];
            let (next_low, next_high) = (aig.mux(low, keeps, counts), aig.all([low, keeps, counts]));
            aig.make_latch(low, Some(false), next_low);
            aig.make_latch(high, Some(false), next_high);
            aig.mark_as_ordered(&[low, high]);
            let is_fair = aig.mux(reads, high, !low);
            aig.circuit.fairness.push(is_fair);
        }
        if has_recurring {
            let owed = aig.leaf();
            let is_due = aig.or(owed, raises);
            let waits = aig.and(is_due, !meets);
            aig.make_obligation(owed, false, waits);
            aig.circuit.fairness.push(!waits);
        }
        if has_transient {
            let owed = aig.leaf();
            let waits = aig.and(owed, !settles);
            aig.make_obligation(owed, true, waits);
            (aig.circuit.transient, aig.circuit.settled) = (vec![!waits], vec![!owed]);
        }
        let mut circuit = aig.finish();
        let is_shown = |&node: &usize| node <= circuit.inputs || !circuit.latches[node - 1 - circuit.inputs].is_obligation;
        let word = |node| Visible { bits: vec![Lit::of(node)], preferred: vec![false], is_rigid: false };
        circuit.visible = (1..circuit.first_gate()).filter(is_shown).map(word).collect();
        let constraints = circuit.constraints[..circuit.constraints.len() * usize::from(!is_system_looser)].to_vec();
        let system = Circuit { constraints, fairness: vec![], transient: vec![], settled: vec![], ..circuit.clone() };
        circuit.system = has_system.then(|| Embedding { system: system.into(), nodes: (0..circuit.first_gate()).collect() });
        let latches = circuit.latches.iter().map(|&latch| Latch { implies_previous: false, ..latch }).collect();
        circuit.binary = has_binary.then(|| Circuit { latches, ..circuit.clone() }.into());
        circuit
    }
}

pub fn bits(code: usize, width: usize) -> Vec<bool> {
    (0..width).map(|bit| code >> bit & 1 == 1).collect()
}

/// Every step that meets the constraints: its state, its values, and the next state.
pub fn legal_steps(circuit: &Circuit) -> Vec<(Vec<bool>, Values, Vec<bool>)> {
    let all = (0..1 << (circuit.inputs + circuit.latches.len())).map(|code| {
        let state = bits(code >> circuit.inputs, circuit.latches.len());
        let values = circuit.simulate(&state, &bits(code, circuit.inputs));
        let next = circuit.successor(&values);
        (state, values, next)
    });
    all.filter(|(_, values, _)| circuit.constraints.iter().all(|&constraint| values.get(constraint))).collect()
}

fn is_initial(circuit: &Circuit, state: &[bool]) -> bool {
    circuit.latches.iter().zip(state).all(|(latch, &value)| latch.init != Some(!value))
}

/// Emerson and Lei's fixed point, state by state.
fn has_fair_path(circuit: &Circuit) -> bool {
    let mut steps = legal_steps(circuit);
    loop {
        let before = steps.len();
        for goal in circuit.goals() {
            let alive = |state: &Vec<bool>| steps.iter().any(|step| step.0 == *state);
            let mut good: Vec<Vec<bool>> =
                steps.iter().filter(|step| step.1.get(goal) && alive(&step.2)).map(|step| step.0.clone()).collect();
            while let Some(step) = steps.iter().find(|step| good.contains(&step.2) && !good.contains(&step.0)) {
                good.push(step.0.clone());
            }
            steps.retain(|step| good.contains(&step.0));
        }
        if steps.len() == before {
            return steps.iter().any(|step| is_initial(circuit, &step.0));
        }
    }
}

/// A lasso shows no obligations. They follow from the rest, and repeat with it from the second pass of its loop on.
fn assert_fair(circuit: &Circuit, Lasso { steps, loop_start, .. }: &Lasso) {
    let mut state: Vec<bool> = circuit.latches.iter().map(|latch| latch.init.unwrap_or(false)).collect();
    let mut all = vec![];
    for (index, step) in steps.iter().chain(&steps[*loop_start..]).chain(&steps[*loop_start..]).enumerate() {
        let shown = circuit.latches.iter().zip(&mut state).filter(|(latch, _)| !latch.is_obligation);
        for ((latch, value), &given) in shown.zip(&step[circuit.inputs..]) {
            assert!(*value == given || index == 0 && latch.init.is_none());
            *value = given;
        }
        let values = circuit.simulate(&state, &step[..circuit.inputs]);
        assert!(circuit.constraints.iter().all(|&constraint| values.get(constraint)));
        state = circuit.successor(&values);
        all.push(values);
    }
    let last_pass = &all[all.len() - (steps.len() - loop_start)..];
    assert!(circuit.goals().iter().all(|&condition| last_pass.iter().any(|values| values.get(condition))));
}

#[test]
fn every_engine_agrees_with_explicit_search() {
    let mut with_path = 0;
    for_all(1500, prop_oneof![random_circuit(), circuit_with_trusted_fields()], |circuit| {
        let expected = has_fair_path(&circuit);
        let bound = if expected { 200 } else { 6 };
        let answers = methods::FINITE
            .iter()
            // Simulation proves nothing, and would only use up its steps.
            .filter(|method| method.applies_to(&circuit) && (expected || method.name() != "simulation"))
            .map(|&method| solve(&circuit, &[method], Some(bound)));
        for answer in answers.chain([unhurried(|budget| search_with_splr(&circuit, bound, budget))]) {
            match answer {
                Answer::Path(lasso) => {
                    assert_fair(&circuit, &lasso);
                    let polished =
                        unhurried(|budget| finish(polish(&circuit, lasso.clone(), methods::improve, |_| (), budget)));
                    assert_fair(&circuit, &polished);
                    assert!(expected && polished.steps.len() <= lasso.steps.len());
                }
                Answer::NoPath(_) => assert!(!expected),
                // Simulation may miss a path.
                Answer::GaveUp(Limit::Precision) => assert!(circuit.system.is_some()),
                Answer::GaveUp(limit) => assert!(!expected && limit == Limit::Bound(bound)),
            }
        }
        with_path += usize::from(expected);
    });
    assert!((300..1200).contains(&with_path), "{with_path}");
}

/// Threads that are called in before the first slice, and get their job as a worker does.
struct EarlyPool {
    threads: Threads,
    jobs: Cell<usize>,
    helpers_die: bool,
}

impl HelperPool for EarlyPool {
    fn size(&self) -> usize {
        std::thread::sleep(HELPER_DELAY);
        self.threads.size()
    }

    fn start(
        &self,
        helper: usize,
        job: &dyn Fn() -> SearchJob,
        collector: &Arc<Collector>,
    ) -> Option<Box<dyn HelperHandle>> {
        self.jobs.set(self.jobs.get() + 1);
        let json = serde_json::to_string(&job()).unwrap();
        if self.helpers_die {
            return Some(Box::new(HelperState::Lost));
        }
        self.threads.start(helper, &|| serde_json::from_str(&json).unwrap(), collector)
    }

    fn wait(&self) {
        self.threads.wait();
    }
}

impl HelperHandle for HelperState {
    fn state(&self) -> HelperState {
        *self
    }
}

#[test]
fn the_methods_that_helpers_take_are_answered_for_even_if_the_helpers_die() {
    for_all(40, (random_circuit(), 1..=2usize, prop::bool::weighted(0.33)), |(circuit, helpers, helpers_die)| {
        let ask = |methods: &[&'static dyn Method], bound| {
            let pool = EarlyPool { threads: Threads::new(helpers), jobs: Cell::new(0), helpers_die };
            let job = SearchJob::new(&circuit, methods, bound);
            let answer = unhurried(|budget| finish(portfolio::search(job, &pool, budget)));
            assert_eq!(pool.jobs.get(), helpers.min(methods.len()));
            answer
        };
        match ask(&[&BoundedSearch, &SafetySearch], None) {
            Answer::Path(lasso) => assert_fair(&circuit, &lasso),
            Answer::NoPath(_) => {
                assert!(!has_fair_path(&circuit));
                assert!(matches!(ask(&[&BoundedSearch], Some(4)), Answer::GaveUp(Limit::Bound(4))));
            }
            other => panic!("{other}"),
        }
    });
}

/// What the checker checks, state by state.
fn is_proof(circuit: &Circuit, Certificate { choices, traps, .. }: &Certificate) -> bool {
    let signals = |state: &[bool]| {
        choices.iter().fold([&[false], state].concat(), |mut signals, operands| {
            let [condition, then, otherwise] = operands.map(|lit| signals[lit.node()] != lit.is_negated());
            signals.push(if condition { then } else { otherwise });
            signals
        })
    };
    let holds = |lit: &Lit, state: &[bool]| signals(state)[lit.node()] != lit.is_negated();
    let is_inside =
        |trap: &Trap, state: &[bool]| !trap.excluded.iter().any(|cube| cube.iter().all(|lit| holds(lit, state)));
    let mut steps = legal_steps(circuit);
    let starts_inside = |last| steps.iter().all(|step| !is_initial(circuit, &step.0) || is_inside(last, &step.0));
    traps.last().map_or_else(|| !steps.iter().any(|step| is_initial(circuit, &step.0)), starts_inside)
        && traps.iter().all(|trap| {
            let rank = |state| trap.rank.iter().rev().fold(0, |rank, bit| 2 * rank + usize::from(holds(bit, state)));
            let stands = steps.iter().filter(|step| is_inside(trap, &step.0)).all(|(state, values, next)| {
                let goal = trap.goals.get(rank(state) % trap.goals.len().next_power_of_two());
                let must_fall = goal.is_none_or(|&goal| values.get(goal));
                is_inside(trap, next) && rank(next) + usize::from(must_fall) <= rank(state)
            });
            steps.retain(|(state, _, next)| !is_inside(trap, state) && !is_inside(trap, next));
            stands && trap.goals.iter().all(|goal| circuit.goals().contains(goal))
        })
}

/// The method's own answer, before any check.
pub fn unchecked(circuit: &Circuit, method: &dyn Method) -> Answer<Certificate> {
    let slice = TimeSlice::new(Arc::default());
    let cnf = &Cnf::new(circuit);
    in_slices(&slice, method.search(Problem { circuit, cnf, bound: None, known: &Default::default() }, slice.clone()))
}

pub fn is_accepted(circuit: &Circuit, proof: &Certificate) -> bool {
    let slice = TimeSlice::new(Arc::default());
    in_slices(&slice, certificate::check(circuit, proof, &Default::default(), &slice)).is_some()
}

pub fn in_slices<T>(slice: &TimeSlice, work: impl Future<Output = T>) -> T {
    let mut work: Work<T> = Box::pin(work);
    std::iter::repeat_with(|| slice.run(&mut work, Duration::ZERO)).flatten().next().unwrap()
}

#[test]
fn the_checker_rejects_a_damaged_proof_exactly_when_the_damage_matters() {
    let mut rejected = [0; 9];
    for_all(9000, (random_circuit(), Pick::any(), 0..9usize), |(circuit, place, damage)| {
        let method: &dyn Method = if damage < 5 { &TrapSearch } else { &SymbolicSearch };
        let Answer::NoPath(mut proof) = unchecked(&circuit, method) else { return };
        assert!(is_proof(&circuit, &proof));
        let Certificate { choices, traps, .. } = &mut proof;
        let index = place.below(traps.len());
        let Trap { goals, excluded, rank } = &mut traps[index];
        match (damage, excluded.first_mut().and_then(|cube| cube.first_mut())) {
            (0, Some(lit)) => *lit = !*lit,
            (1, Some(_)) => _ = excluded.pop(),
            (2, Some(_)) => _ = excluded[0].pop(),
            (3, _) => _ = traps.remove(index),
            (4, _) => goals[0] = Lit::FALSE,
            (5, _) => _ = rank.last_mut().map(|bit| *bit = !*bit),
            (6, _) => goals.rotate_left(1),
            (7, _) if !choices.is_empty() => {
                let index = place.below(choices.len());
                choices[index].swap(1, 2);
            }
            (8, _) => _ = goals.pop(),
            _ => return,
        }
        let expected = is_proof(&circuit, &proof);
        assert_eq!(is_accepted(&circuit, &proof), expected);
        rejected[damage] += usize::from(!expected);
    });
    assert!(rejected.iter().all(|&count| count > 10), "{rejected:?}");
}

#[test]
fn the_checker_accepts_no_proof_for_a_circuit_that_has_a_fair_path() {
    let mut tried = 0;
    for_all(2000, (random_circuit(), Pick::any()), |(mut circuit, place)| {
        let Answer::NoPath(proof) = unchecked(&circuit, &SymbolicSearch) else { return };
        // A circuit keeps only the latches that matter.
        if circuit.latches.is_empty() {
            return;
        }
        let index = place.below(circuit.latches.len());
        circuit.latches[index].next = !circuit.latches[index].next;
        if has_fair_path(&circuit) {
            assert!(!is_accepted(&circuit, &proof));
            tried += 1;
        }
    });
    assert!(tried > 30, "{tried}");
}

#[test]
fn the_checker_accepts_a_lemma_only_if_it_is_an_invariant_of_the_system_in_the_circuit() {
    let mut rejected = 0;
    for_all(1500, (circuit_with_trusted_fields(), Pick::any()), |(circuit, place)| {
        let Answer::NoPath(proof @ Certificate { lemma: Some(_), .. }) = unchecked(&circuit, &SymbolicSearch) else {
            return;
        };
        let Lemma { system, states } = &**proof.lemma.as_ref().unwrap();
        let with = |system, states| Certificate { lemma: Some(Lemma { system, states }.into()), ..proof.clone() };
        assert!(is_accepted(&circuit, &proof));
        // Any lemma holds of a system that has no step.
        let stuck = Circuit { constraints: vec![Lit::FALSE], ..Circuit::clone(system) };
        assert!(stuck == **system || !is_accepted(&circuit, &with(stuck.into(), states.clone())));
        let mut damaged = states.clone();
        match damaged.choices.len() {
            0 => damaged.inside = !damaged.inside,
            count => damaged.choices[place.below(count)].swap(1, 2),
        }
        let trap = Trap { goals: vec![Lit::FALSE], excluded: vec![vec![!damaged.inside]], rank: vec![] };
        let as_proof = Certificate { choices: damaged.choices.clone(), traps: vec![trap], ..proof.clone() };
        if !is_proof(&Circuit { fairness: vec![Lit::FALSE], ..Circuit::clone(system) }, &as_proof) {
            let is_ordered = system.orderings().next().is_some();
            assert!(is_ordered || !is_accepted(&circuit, &with(system.clone(), damaged)));
            rejected += usize::from(!is_ordered);
        }
    });
    assert!(rejected > 30, "{rejected}");
}

#[test]
fn simulation_finds_a_long_cycle_by_itself() {
    let mut aig = Aig::default();
    let mut carry = Lit::TRUE;
    for _ in 0..9 {
        let bit = aig.leaf();
        let next = aig.xor(bit, carry);
        aig.make_latch(bit, Some(false), next);
        carry = aig.and(carry, bit);
    }
    aig.circuit.fairness = vec![carry];
    let mut circuit = aig.finish();
    circuit.system = Some(Embedding { system: circuit.clone().into(), nodes: (0..circuit.first_gate()).collect() });
    let Answer::Path(lasso) = solve(&circuit, &[&methods::simulation::Simulation], None) else { panic!() };
    assert_eq!(lasso.steps.len() - lasso.loop_start, 512);
}

#[test]
fn the_checker_accepts_no_proof_that_rests_on_a_false_order_of_latches() {
    // A path is fair where the second latch is set without the first. Each latch is given as its first and later value.
    let is_proved = |first: [bool; 2], second: [bool; 2]| {
        let mut aig = Aig::default();
        let latches = [aig.leaf(), aig.leaf()];
        for (latch, [init, later]) in latches.into_iter().zip([first, second]) {
            aig.make_latch(latch, Some(init), Lit::constant(later));
        }
        let is_out_of_order = aig.and(latches[1], !latches[0]);
        aig.circuit.fairness = vec![is_out_of_order];
        let mut circuit = aig.finish();
        circuit.latches[1].implies_previous = true;
        let trap = Trap { goals: circuit.fairness.clone(), excluded: vec![], rank: vec![] };
        is_accepted(&circuit, &Certificate { traps: vec![trap], ..Certificate::default() })
    };
    assert!(is_proved([false, true], [false, true]));
    assert!(!is_proved([false, false], [false, true]), "a step breaks the order");
    assert!(!is_proved([false, true], [true, true]), "they start out of order");
}

#[test]
fn a_rejected_proof_is_a_fault_whatever_another_method_answers() {
    let path = Answer::Path(Lasso { steps: vec![vec![]], ..Lasso::default() });
    let fault = Answer::GaveUp(Limit::Fault("rejected".into()));
    for answers in [[path.clone(), fault.clone()], [fault, path]] {
        let collector = unhurried(|budget| Collector::within(budget));
        answers.into_iter().for_each(|answer| collector.add(answer));
        assert!(matches!(collector.take_best(), Answer::GaveUp(Limit::Fault(_))));
    }
}
