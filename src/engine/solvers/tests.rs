use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;

use super::Clauses;
use super::batch::BatchSolver;
use super::cnf::Cnf;
use super::cone::ConeSolver;
use super::incremental::IncrementalSolver;
use super::truth_table::TruthTable;
use crate::circuit::{Aig, Circuit, Lit, Visible};
use crate::engine::tests::{Operand, in_slices, operand, unhurried};
use crate::engine::time_slice::TimeSlice;
use crate::testing::for_all;

#[test]
fn the_two_libraries_agree() {
    let mut satisfiable = 0;
    // Four clauses for each variable is near the threshold, and one in thirty is short.
    let clause = prop_oneof![1 => vec(operand(), 1..3), 29 => vec(operand(), 3)];
    for_all(600, vec(prop::array::uniform4(clause), 1..90), |clauses| {
        let slice = TimeSlice::new(Arc::default());
        let mut splr = BatchSolver::default();
        let mut batsat = IncrementalSolver::new(&slice);
        let lits: Vec<Lit> = clauses.iter().map(|_| splr.fresh().min(batsat.fresh())).collect();
        for clause in clauses.iter().flatten() {
            let clause = clause.iter().map(|&(pick, sign)| pick.of(&lits).is(sign));
            splr.add(clause.clone());
            batsat.add(clause);
        }
        let expected = in_slices(&slice, batsat.solve([]));
        assert_eq!(unhurried(|budget| splr.solve(budget)).unwrap().is_some(), expected);
        satisfiable += usize::from(expected);
    });
    assert!((100..500).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn the_truth_table_agrees_with_batsat() {
    fn load(solver: &mut impl Clauses, free: usize, gates: &[[Operand; 3]], clauses: &[Vec<Operand>]) {
        let mut lits: Vec<Lit> = (0..free).map(|_| solver.fresh()).collect();
        for (index, operands) in gates.iter().enumerate() {
            let operands = operands.map(|(pick, sign)| pick.of(&lits).is(sign));
            lits.push(if index % 3 == 0 { solver.conjunction(&operands) } else { solver.choice(operands) });
        }
        clauses.iter().for_each(|clause| solver.add(clause.iter().map(|(pick, sign)| pick.of(&lits).is(*sign))));
    }
    let mut satisfiable = 0;
    let formula = (1..14usize, vec(prop::array::uniform3(operand()), 0..20), vec(vec(operand(), 1..4), 0..22));
    for_all(1000, formula, |(free, gates, clauses)| {
        let slice = TimeSlice::new(Arc::default());
        let mut table = TruthTable::default();
        let mut batsat = IncrementalSolver::new(&slice);
        load(&mut table, free, &gates, &clauses);
        load(&mut batsat, free, &gates, &clauses);
        let expected = in_slices(&slice, batsat.solve([]));
        assert_eq!(in_slices(&slice, table.solve(&slice)), Some(expected));
        satisfiable += usize::from(expected);
    });
    assert!((200..800).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn a_truth_table_finds_a_model_in_any_one_row_and_gives_up_on_many_variables() {
    let slice = TimeSlice::new(Arc::default());
    for row in (0..1 << 12).step_by(37) {
        let mut table = TruthTable::default();
        for bit in 0..12 {
            let variable = table.fresh();
            table.add([variable.is(row >> bit & 1 == 1)]);
        }
        assert_eq!(in_slices(&slice, table.clone().solve(&slice)), Some(true));
        (0..row % 100 + 30).for_each(|_| _ = table.fresh());
        assert_eq!(in_slices(&slice, table.solve(&slice)), None);
    }
}

/// A table of 30 variables and thousands of columns is too large to try, unless it is split as a `case` is.
#[test]
fn a_truth_table_is_split_on_what_chooses_among_its_parts() {
    let slice = TimeSlice::new(Arc::default());
    for satisfiable_arm in [None, Some(0), Some(377), Some(1023)] {
        let mut table = TruthTable::default();
        let [selectors, data] = [10, 20].map(|count| Vec::from_iter((0..count).map(|_| table.fresh())));
        let arm = |index: usize| {
            let (a, b) = (data[index % 20], data[(index + 1 + index / 60) % 20]);
            table.conjunction(&[a, b, a.is(Some(index) == satisfiable_arm)])
        };
        let mut arms: Vec<Lit> = (0..1024).map(arm).collect();
        for &selector in &selectors {
            arms = arms.chunks(2).map(|pair| table.choice([selector, pair[1], pair[0]])).collect();
        }
        table.add(arms);
        assert_eq!(in_slices(&slice, table.solve(&slice)), Some(satisfiable_arm.is_some()));
    }
}

/// Gates over 40 inputs, many of them exclusive ors so that queries take conflicts. All of them are visible.
fn gates(gates: &[(bool, Operand, Operand)]) -> (Circuit, Vec<Lit>) {
    let mut aig = Aig::default();
    let mut lits: Vec<Lit> = (0..40).map(|_| aig.leaf()).collect();
    for &(is_xor, a, b) in gates {
        let [a, b] = [a, b].map(|(pick, sign)| pick.of(&lits).is(sign));
        lits.push(if is_xor { aig.xor(a, b) } else { aig.and(a, b) });
    }
    aig.circuit.fairness = lits.clone();
    aig.circuit.visible = vec![Visible { preferred: vec![false; lits.len()], bits: lits, is_rigid: false }];
    let circuit = aig.finish();
    let lits = circuit.visible[0].bits.clone();
    (circuit, lits)
}

#[test]
fn the_cone_solver_agrees_with_batsat_query_after_query_and_its_models_and_cores_are_true() {
    let mut outcomes = [0; 2];
    let step = (vec(operand(), 1..5), 0..12u8, prop::option::of(vec(operand(), 1..6)), vec(operand(), 0..24));
    let sessions = (vec((prop::bool::weighted(0.7), operand(), operand()), 10..160), vec(step, 1..60));
    for_all(250, sessions, |(drawn, steps)| {
        let (circuit, lits) = gates(&drawn);
        let cnf = Cnf::new(&circuit);
        let slice = TimeSlice::new(Arc::default());
        let mut cone = <ConeSolver>::new(&cnf, &slice);
        let mut batsat = IncrementalSolver::new(&slice);
        (1..cnf.variables).for_each(|_| _ = batsat.fresh());
        cnf.definitions.iter().for_each(|clause| batsat.add(clause.clone()));
        let of_circuit = |drawn: &[Operand]| Vec::from_iter(drawn.iter().map(|(pick, sign)| pick.of(&lits).is(*sign)));
        let encoded = |lits: &[Lit]| Vec::from_iter(lits.iter().map(|&lit| cnf.lit(lit)));
        let mut lemmas: Vec<Vec<Lit>> = vec![];
        for (clause, choice, temporary, assumptions) in steps {
            if choice == 0 {
                cone.forget_lemmas();
                lemmas.iter().for_each(|lemma| cone.add_lemma(encoded(lemma)));
            } else if choice < 5 {
                lemmas.push(of_circuit(&clause));
                cone.add_lemma(encoded(&of_circuit(&clause)));
                batsat.add(encoded(&of_circuit(&clause)));
            }
            let temporary = temporary.as_deref().map(of_circuit);
            let assumptions = of_circuit(&assumptions);
            let activation = batsat.non_decision();
            batsat.add(temporary.as_deref().map_or(vec![Lit::TRUE], encoded).into_iter().chain([!activation]));
            let mut ask = |lits: Vec<Lit>| in_slices(&slice, batsat.solve(lits.into_iter().chain([activation])));
            let expected = ask(encoded(&assumptions));
            let query = cone.solve_with(temporary.as_deref().map(encoded), encoded(&assumptions));
            assert_eq!(in_slices(&slice, query), expected);
            if expected {
                let inputs = Vec::from_iter((0..circuit.inputs).map(|index| cone.value(circuit.input(index))));
                let values = circuit.simulate(&[], &inputs);
                assert!(assumptions.iter().all(|&lit| values.get(lit)));
                assert!(lemmas.iter().chain(&temporary).all(|clause| clause.iter().any(|&lit| values.get(lit))));
            } else {
                assert!(!ask(encoded(&assumptions).into_iter().filter(|&lit| cone.was_needed(lit)).collect()));
            }
            outcomes[usize::from(expected)] += 1;
        }
    });
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn the_cone_solver_outlasts_the_collection_of_its_clauses() {
    for (pigeons, holes) in [(9, 8), (8, 8)] {
        let cnf = Cnf::new(&Circuit { inputs: pigeons * holes, ..Circuit::default() });
        let slice = TimeSlice::new(Arc::default());
        let mut solver = <ConeSolver>::new(&cnf, &slice);
        let sits = |pigeon: usize, hole: usize| Lit::of(1 + pigeon * holes + hole);
        for pigeon in 1..pigeons {
            solver.add((0..holes).map(|hole| sits(pigeon, hole)));
            for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole))) {
                solver.add([!sits(pigeon, hole), !sits(other, hole)]);
            }
        }
        let first = (0..holes).map(|hole| sits(0, hole)).collect();
        assert_eq!(in_slices(&slice, solver.solve_with(Some(first), vec![])), pigeons <= holes);
        assert!(in_slices(&slice, solver.solve([])));
        solver.add((0..holes).map(|hole| sits(0, hole)));
        assert_eq!(in_slices(&slice, solver.solve([])), pigeons <= holes);
        solver.forget_lemmas();
        assert_eq!(in_slices(&slice, solver.solve([])), pigeons <= holes);
    }
}
