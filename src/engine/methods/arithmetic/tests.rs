use proptest::collection::vec;
use proptest::prelude::*;

use super::projection::project;
use super::{ABSTRACT_INDUCTION, CONCRETE_INDUCTION};
use crate::circuit::linear::{Inequality, Linear, NumberId};
use crate::circuit::{Circuit, Lit, Numbers, encode};
use crate::compose::{Obligation, Semantics};
use crate::engine::certificate::facts::is_contradiction;
use crate::engine::certificate::{self, CheckedLemmas};
use crate::engine::methods::{Method, Problem};
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::SmtSolver;
use crate::engine::tests::unhurried;
use crate::engine::time_slice::{TimeSlice, Work, alone, finish};
use crate::engine::{Answer, Certificate, Variant};
use crate::model::Model;
use crate::number::Number;
use crate::rewrite::Mode;
use crate::testing::{Pick, for_all};

const UNKNOWNS: usize = 3;
/// The integers stay within this of 0, so that all their values can be tried.
const BOX: i64 = 3;

type Written = ([i64; UNKNOWNS], i64, bool);

fn run<'a, T>(work: impl FnOnce(TimeSlice) -> Work<'a, T>) -> T {
    unhurried(|budget| finish(alone(budget, work))).unwrap()
}

fn any_inequality() -> impl Strategy<Value = Written> {
    (prop::array::uniform(prop_oneof![Just(0), -4..=4i64]), -7..=7i64, any::<bool>())
}

fn inequality(&(coefficients, constant, is_strict): &Written, unknowns: &[NumberId]) -> Result<Inequality, bool> {
    let terms = unknowns.iter().zip(coefficients).map(|(&unknown, coefficient)| (unknown, coefficient.into()));
    Inequality::new(&Linear::new(terms, constant.into()), is_strict)
}

fn negation((coefficients, constant, is_strict): Written) -> Written {
    (coefficients.map(|coefficient| -coefficient), -constant, !is_strict)
}

/// In machine integers: every value of an integer is tried, and a real is eliminated as Fourier and Motzkin do.
fn has_solution(rows: Vec<Written>, are_integers: &[bool]) -> bool {
    let Some((&is_integer, earlier)) = are_integers.split_last() else {
        return rows.iter().all(|&(_, constant, is_strict)| constant < 0 || constant == 0 && !is_strict);
    };
    let last = earlier.len();
    if is_integer {
        let at = |value: i64| rows.iter().map(|row| (row.0, row.1 + row.0[last] * value, row.2)).collect();
        return (-BOX..=BOX).any(|value| has_solution(at(value), earlier));
    }
    let mut rest: Vec<Written> = rows.iter().copied().filter(|row| row.0[last] == 0).collect();
    for (a, b) in
        rows.iter().flat_map(|a| rows.iter().map(move |b| (a, b))).filter(|(a, b)| a.0[last] > 0 && b.0[last] < 0)
    {
        let sum = |left: i64, right: i64| left * -b.0[last] + right * a.0[last];
        rest.push((std::array::from_fn(|index| sum(a.0[index], b.0[index])), sum(a.1, b.1), a.2 || b.2));
    }
    has_solution(rest, earlier)
}

/// The reals come first, so that the integers have values when they are eliminated.
fn boxed_unknowns(solver: &mut SmtSolver, reals: usize) -> Vec<NumberId> {
    let unknowns: Vec<NumberId> = (0..UNKNOWNS).map(|index| solver.fresh_number(index >= reals)).collect();
    for (&unknown, sign) in unknowns[reals..].iter().flat_map(|unknown| [(unknown, 1), (unknown, -1)]) {
        let within =
            solver.literal_or_constant(Inequality::new(&Linear::new([(unknown, sign.into())], (-BOX).into()), false));
        solver.add([within]);
    }
    unknowns
}

#[test]
fn the_solver_agrees_with_brute_force_and_proves_only_what_adds_up() {
    let mut counts = [0; 3];
    let literals = |most| vec((0..7usize, any::<bool>()), 1..=most);
    let cases = (0..=UNKNOWNS, vec(any_inequality(), 7), vec(literals(2), 2..7), vec(literals(4), 4));
    for_all(700, cases, |(reals, atoms, clauses, queries)| {
        let are_integers = Vec::from_iter((0..UNKNOWNS).map(|index| index >= reals));
        let mut check = async |slice: TimeSlice| {
            let mut solver = SmtSolver::new(&slice);
            solver.take_facts();
            let unknowns = boxed_unknowns(&mut solver, reals);
            let lits: Vec<Lit> =
                atoms.iter().map(|atom| solver.literal_or_constant(inequality(atom, &unknowns))).collect();
            let lit = |&(atom, holds): &(usize, bool)| lits[atom].is(holds);
            let row = |&(atom, holds): &(usize, bool)| if holds { atoms[atom] } else { negation(atoms[atom]) };
            clauses.iter().for_each(|clause| solver.add(clause.iter().map(lit)));
            for query in &queries {
                let ways = clauses.iter().fold(vec![Vec::from_iter(query.iter().map(row))], |ways, clause| {
                    let longer =
                        ways.iter().flat_map(|way| clause.iter().map(move |it| [&way[..], &[row(it)]].concat()));
                    longer.filter(|way| has_solution(way.clone(), &are_integers)).collect()
                });
                let is_satisfiable = solver.solve(query.iter().map(lit)).await.unwrap();
                assert_eq!(is_satisfiable, !ways.is_empty());
                let holds = |it| {
                    inequality(&row(it), &unknowns).map_or_else(|truth| truth, |it| it.holds(|id| solver.number(id)))
                };
                assert!(
                    !is_satisfiable || query.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
                );
                assert!(
                    !is_satisfiable || unknowns[reals..].iter().all(|&unknown| solver.number(unknown).is_integer())
                );
                counts[usize::from(is_satisfiable)] += 1;
            }
            let facts = solver.take_facts();
            assert!(facts.iter().all(is_contradiction), "{facts:?}");
            counts[2] += facts.len();
        };
        run(|slice| Box::pin(check(slice)));
    });
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn integers_without_bounds_are_decided_by_their_remainders() {
    let equations = |rows: &[([i64; UNKNOWNS], i64)]| {
        let solve = async |slice: TimeSlice| {
            let mut solver = SmtSolver::new(&slice);
            solver.effort_left = 1_000_000;
            let unknowns = Vec::from_iter((0..UNKNOWNS).map(|_| solver.fresh_number(true)));
            let sides =
                rows.iter().flat_map(|&(form, constant)| [(form, constant, false), negation((form, constant, true))]);
            let sides = Vec::from_iter(sides.map(|side| solver.literal_or_constant(inequality(&side, &unknowns))));
            solver.solve(sides).await
        };
        run(|slice| Box::pin(solve(slice)))
    };
    assert_eq!(equations(&[([1, -2, 0], 0), ([1, 0, -2], -1)]), Ok(false));
    assert_eq!(equations(&[([1, -6, 0], -1), ([1, 0, -15], -5)]), Ok(false));
    assert_eq!(equations(&[([1, -7, 0], -3), ([1, 0, -11], -5)]), Ok(true));
    assert_eq!(equations(&[([6, 10, 15], -1)]), Ok(true));
}

#[test]
fn a_projection_holds_of_its_model_and_only_where_the_other_numbers_have_values() {
    let mut others = 0;
    let point = || prop::array::uniform3(-BOX..=BOX);
    for_all(
        1500,
        (any::<bool>(), vec(any_inequality(), 1..6), point(), -9..=9i64),
        |(is_integer, rows, model, other)| {
            let mut numbers = Numbers::default();
            let state = numbers.fresh(is_integer);
            let unknowns = [state, numbers.foresee(state), numbers.fresh(is_integer)];
            let value = |number: NumberId| Number::from(model[number.index()]);
            let true_ones = rows.iter().filter_map(|row| inequality(row, &unknowns).ok());
            let step: Vec<Inequality> = true_ones.map(|it| if it.holds(value) { it } else { it.negated() }).collect();
            let projected = project(step.clone(), &numbers, &value);
            assert!(projected.iter().all(|it| it.holds(value) && it.variables().eq([state])), "{projected:?}");
            if projected.iter().all(|it| it.holds(|_| other.into())) {
                let extends = async |slice: TimeSlice| {
                    let mut solver = SmtSolver::new(&slice);
                    let mut assumptions = Vec::from(solver.equal(state, Number::from(other)));
                    assumptions.extend(step.iter().map(|it| solver.literal(it)));
                    solver.solve(assumptions).await
                };
                assert_eq!(run(|slice| Box::pin(extends(slice))), Ok(true), "{step:?} became {projected:?}");
                others += usize::from(other != model[0]);
            }
        },
    );
    assert!(others > 300, "{others}");
}

fn circuit_of(text: &str) -> Circuit {
    let model = Model::parse(text).unwrap();
    let semantics = Semantics { mode: Mode::Fair, ..Semantics::default() };
    encode(&Obligation::new(&model, model.goal_named("g").unwrap(), semantics).refutation(), None).unwrap().circuit
}

fn is_accepted(circuit: &Circuit, proof: &Certificate) -> bool {
    run(|slice| Box::pin(async move { certificate::check(circuit, proof, &CheckedLemmas::default(), &slice).await }))
        .is_some()
}

/// Each is valid with its first number in place of `#`, and invalid with its second, on a circuit of the same shape.
const NEAR_MISSES: [(&str, [&str; 2]); 4] = [
    ("output n: int; assume n = 0 & G n' = n + #; guarantee g: G n != -6;", ["2", "-2"]),
    ("output x: real; assume x = 0 & G x' = 0.5 * x + 1; guarantee g: G x < #;", ["2", "1.75"]),
    ("output x, y: real; assume x = y & G (x' = x + 1 & y' = y + #); guarantee g: G x - y < 5;", ["1.5", "0.5"]),
    ("output n: int; assume n = 0 & G n' = n + #; guarantee g: F n > 3;", ["2", "-2"]),
];

#[test]
fn a_damaged_proof_is_refused_and_no_proof_serves_a_model_that_has_a_counterexample() {
    let mut cases = vec![];
    for (text, numbers) in NEAR_MISSES {
        let [valid, invalid] = numbers.map(|number| circuit_of(&text.replace('#', number)));
        for method in [&CONCRETE_INDUCTION, &ABSTRACT_INDUCTION] {
            let problem = Problem { circuit: &valid, cnf: &Cnf::new(&valid), bound: None, known: &Default::default() };
            let Answer::NoPath(proof) = run(|slice| method.search(problem, slice)) else { panic!("{text}") };
            assert!(is_accepted(&valid, &proof) && !is_accepted(&invalid, &proof), "{text}");
            assert!(!is_accepted(&valid, &Certificate { facts: vec![], ..proof.clone() }), "{text}");
            cases.push((valid.clone(), invalid.clone(), proof));
        }
    }
    for_all(600, (Pick::any(), 0..7, [Pick::any(), Pick::any()], 1..=3), |(case, damage, [outer, inner], by)| {
        let (valid, invalid, proof) = &cases[case.below(cases.len())];
        let (mut proof, by) = (proof.clone(), Number::from(by));
        let fact = outer.below(proof.facts.len());
        let parts = &mut proof.facts[fact].0;
        let part = inner.below(parts.len());
        let (own, multiplier) = parts[part].clone();
        match damage {
            0 => parts[part].1 += &by,
            1 => parts.iter_mut().for_each(|part| part.1 = -&part.1),
            2 => parts[part].0 = own.with_bound(own.bound() + &(&Number::power_of_ten(30) / &multiplier), false),
            3 => _ = parts.remove(part),
            4 => proof.inequalities.iter_mut().for_each(|it| *it = it.with_bound(it.bound() - &by, true)),
            5 => _ = proof.traps[0].excluded.pop(),
            _ => proof.variant = Variant::Rounds(1 << 40),
        }
        assert!(damage > 3 || !is_accepted(valid, &proof));
        assert!(!is_accepted(invalid, &proof));
    });
}

#[test]
fn a_proof_may_not_take_a_real_for_an_integer_or_speak_of_an_input() {
    let [integers, reals] = ["int", "real"]
        .map(|ty| circuit_of(&format!("output x: {ty}; assume G x' >= x; guarantee g: G (x > 0 -> x >= 1);")));
    let problem = Problem { circuit: &integers, cnf: &Cnf::new(&integers), bound: None, known: &Default::default() };
    let Answer::NoPath(mut proof) = run(|slice| CONCRETE_INDUCTION.search(problem, slice)) else { panic!() };
    assert!(is_accepted(&integers, &proof) && !is_accepted(&reals, &proof));
    let (_, next) = integers.numbers.state().next().unwrap();
    proof.inequalities.push(Inequality::new(&next.into(), false).unwrap());
    assert!(!is_accepted(&integers, &proof));
}
