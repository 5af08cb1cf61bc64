use proptest::prelude::*;

use super::Sign::{Strong, Weak};
use super::{BlockId, Direction, Evaluation, Node, Role, Solution, Trace, Truth, Value, VarId, ltlf_truths, solve};
use crate::model::Model;
use crate::testing::{DECLARATIONS, Local, RandomTrace, fill, for_all, formula, pick};

/// Weak and strong truth at step 0.
fn readings(text: &str, steps: &str, loop_start: Option<usize>) -> (bool, bool) {
    let local = Local::new(text);
    let trace = local.trace(steps, loop_start);
    [Weak, Strong].map(|sign| local.holds(local.formula, &trace, sign, 0)).into()
}

const HOLDS: (bool, bool) = (true, true);
const PENDING: (bool, bool) = (true, false);
const FAILS: (bool, bool) = (false, false);

#[test]
fn past_the_end_everything_holds_weakly_and_fails_strongly() {
    for text in ["X true", "X false", "X (p | !p)", "F p", "G o", "o U p", "X Y p"] {
        assert_eq!(readings(text, "o", None), PENDING, "{text}");
    }
    assert_eq!(readings("G p", "o", None), FAILS);
    assert_eq!(readings("F o", "o", None), HOLDS);
}

#[test]
fn an_input_atom_is_pending_in_the_last_state_and_only_there() {
    assert_eq!(readings("i", "i", None), PENDING);
    assert_eq!(readings("i", "", None), PENDING);
    assert_eq!(readings("i", "i |", None), HOLDS);
    assert_eq!(readings("i", "|", None), FAILS);
    assert_eq!(readings("m' = m", "", None), PENDING);
}

#[test]
fn a_comparison_is_one_atom_and_a_connective_joins_two() {
    assert_eq!(readings("(o & i) = true", "", None), PENDING);
    assert_eq!(readings("o & i", "", None), FAILS);
}

#[test]
fn strong_since_takes_its_right_side_strongly() {
    assert_eq!(readings("o S (X p)", "o", None), PENDING);
}

#[test]
fn at_last_takes_the_nearest_position_where_its_condition_holds_strongly() {
    // At step 1 `F p` is undecided, and that does not hide step 0.
    assert_eq!(readings("X X (m @P (F p) = -1)", "p m=-1 | | ", None), HOLDS);
}

#[test]
fn a_prefix_of_a_satisfying_trace_can_fail_weakly() {
    assert_eq!(readings("m @F p = 0", "| | p", None), HOLDS);
    assert_eq!(readings("m @F p = 0", "|", None), FAILS);
}

#[test]
fn an_undecided_ite_takes_its_default() {
    assert_eq!(readings("ite(X p, 0, 0 - 1) = 0", "| p", None), HOLDS);
    assert_eq!(readings("ite(F p, m, m) = 1", "|", None), HOLDS);
}

#[test]
fn the_past_differs_between_passes_of_the_loop() {
    assert_eq!(readings("!Y Y p & X !Y Y p & X X G Y Y p", "p", Some(0)), HOLDS);
    assert_eq!(readings("G !Y^5 p", "p", Some(0)), FAILS);
}

#[test]
fn an_until_needs_its_goal() {
    assert_eq!(readings("o U p", "o", Some(0)), FAILS);
    assert_eq!(readings("o W p", "o", Some(0)), HOLDS);
}

#[test]
fn a_projection_has_the_runs_and_then_the_state_after_the_last() {
    let local = Local::new("o");
    let stops = local.trace("| run | | run | |", Some(5));
    assert_eq!(stops.local_states(local.run), [1, 3, 4]);
    assert_eq!(stops.project(local.run, []).loop_start, None);
    let goes_on = local.trace("run | | run | run", Some(1)).project(local.run, []);
    assert_eq!((goes_on.len, goes_on.loop_start), (3, Some(1)));
    assert_eq!(local.trace("|", Some(0)).local_states(local.run), [0]);
}

#[test]
fn strong_truth_implies_weak_and_on_lassos_they_agree_however_the_loop_is_written() {
    for_all(2000, (formula(4..=4), RandomTrace::finite(), RandomTrace::lasso()), |(text, finite, lasso)| {
        let local = Local::new(&text);
        let holds = |trace, sign| local.holds(local.formula, trace, sign, 0);
        let finite = local.random_trace(&finite);
        let lasso = local.random_trace(&lasso);
        assert!(holds(&finite, Weak) || !holds(&finite, Strong), "{text} on {finite:?}");
        let start = lasso.loop_start.unwrap();
        let period = lasso.len - lasso.loop_start.unwrap();
        let states: Vec<usize> =
            (0..start + 3 + 2 * period).map(|position| lasso.state_at(position).unwrap()).collect();
        let unrolled = lasso.select(&states, Some(start + 3), local.variables.clone());
        assert_eq!(holds(&lasso, Weak), holds(&unrolled, Strong), "{text} on {lasso:?}");
    });
}

#[test]
fn truth_on_a_trace_with_gaps_holds_however_they_are_filled() {
    let mut decided = 0;
    let gaps = prop::collection::vec(prop::bool::weighted(1.0 / 6.0), 48);
    for_all(2000, (formula(3..=3), RandomTrace::ending(0.5), gaps), |(text, full, gaps)| {
        let local = Local::new(&text);
        let full = local.random_trace(&full);
        let mut partial = full.clone();
        partial.rigid.clear();
        partial
            .signals
            .values_mut()
            .flatten()
            .zip(gaps)
            .filter(|&(_, is_gap)| is_gap)
            .for_each(|(cell, _)| *cell = None);
        let truth =
            Evaluation::new(&local.store, &partial, &local.ports.inputs, [local.formula]).truth(local.formula, Weak, 0);
        if truth != Truth::Unknown {
            assert_eq!(truth == Truth::Yes, local.holds(local.formula, &full, Weak, 0), "{text} on {partial:?}");
            decided += 1;
        }
    });
    assert!(decided > 1000);
}

#[test]
fn splitting_finds_values_exactly_when_there_are_any() {
    let number = pick(&["a", "b", "2", "a + b", "a - b", "a * b", "-a", "a mod 3", "b / 2"]);
    let atom = fill("$ $ $", [&number, &pick(&["=", "!=", "<", ">="]), &number]);
    let part = fill("($ $ $)", [&atom, &pick(&["&", "|", "->", "xor"]), &atom]);
    let mut solved = 0;
    for_all(1000, fill("($ & $ & !$) = true", [&part; 3]), |text| {
        let model = crate::Model::parse(&format!("input a: -3..4; input b: 0..5; {text}")).unwrap();
        let top = model.block(super::BlockId::TOP);
        let Node::Atom(term) = model.store[top.promises[0].formula] else { panic!() };
        let holds = |values: [Value; 2]| {
            let signals =
                top.inputs.iter().zip(values).map(|(&input, value)| (input, vec![Some(value.into())])).collect();
            let trace = Trace { len: 1, loop_start: Some(0), signals, ..Trace::default() };
            Evaluation::new(&model.store, &trace, &Default::default(), [term]).value(term, 0) == Some(1.into())
        };
        match solve(&model.store, &[term], None, &mut { usize::MAX }) {
            Solution::Found(found) => {
                let value = |input| {
                    found
                        .iter()
                        .find(|(leaf, _)| model.store[*leaf] == Node::Var(input))
                        .map_or(0, |leaf| leaf.1.to_i128().unwrap())
                };
                assert!(holds([top.inputs[0], top.inputs[1]].map(value)));
                solved += 1;
            }
            Solution::None => assert!(!(-3..=4).any(|a| (0..=5).any(|b| holds([a, b])))),
            Solution::Undecided => panic!("the effort has no limit"),
        }
    });
    assert!((100..900).contains(&solved), "{solved}");
}

/// At each position, with 1 for true.
fn in_ltlf(text: &str, steps: &str) -> String {
    let local = Local::new(text);
    let trace = local.trace(steps, None);
    let evaluation = Evaluation::new(&local.store, &trace, &local.ports.inputs, [local.formula]);
    let truths = &ltlf_truths(&local.store, &evaluation, trace.len, &[local.formula])[&local.formula];
    truths.iter().map(|&truth| if truth == Truth::Yes { '1' } else { '0' }).collect()
}

#[test]
fn ltlf_takes_a_trace_as_complete() {
    let expected = [
        ("X o", "100"),
        ("!X !o", "101"),
        ("F p", "110"),
        ("G !p", "001"),
        ("o U p", "110"),
        ("!p W false", "001"),
        ("p R o", "110"),
        ("G<=1 !p", "001"),
        ("F<=5 p", "110"),
        ("X^5 true", "000"),
        ("Z^2 p", "110"),
        ("H o xor O p", "101"),
        ("Y o <-> o S p", "110"),
    ];
    for (text, truths) in expected {
        assert_eq!(in_ltlf(text, "o | o p |"), truths, "{text}");
    }
}

/// The drifting lasso is held against a long beginning of it, which has plain values and is judged by the other half of
/// the evaluator. What that beginning settles either way, the lasso must not contradict.
#[test]
fn a_drifting_loop_has_the_truths_and_values_of_its_later_passes() {
    const PASSES: usize = 24;
    let (mut known, mut refused) = (0, 0);
    let is_linear = |text: &String| !text.contains(" * ") && !text.contains("(n + 1)") && !text.contains("(m - 2)");
    let texts = formula(2..=3).prop_filter("it must be linear", is_linear);
    for_all(1500, (texts, RandomTrace::lasso(), prop::array::uniform2(-3..=3i64)), |(text, random, drifts)| {
        let finite = Local::new(&text);
        let declarations = DECLARATIONS.replace("n: 0..2", "n: int").replace("m: -1..1", "m: int");
        let model = Model::parse(&format!("{declarations} guarantee {text}; guarantee n < m;")).unwrap();
        let (store, formula) = (&model.store, model.block(BlockId::TOP).promises[0].formula);
        let mut lasso = finite.random_trace(&random);
        let is_default = |variable: &&VarId| matches!(store[**variable].role, Role::Default(_));
        lasso.rigid.retain(|variable, _| finite.store[*variable].role == Role::Param);
        lasso.rigid.extend(
            store
                .variables_in([formula])
                .iter()
                .filter(is_default)
                .map(|&it| (it, store.plain_value(store[it].ty).into())),
        );
        let unbounded = lasso.signals.keys().copied().filter(|&signal| store[signal].ty.is_unbounded());
        lasso.drift =
            unbounded.zip(drifts).filter(|it| it.1 != 0).map(|(signal, drift)| (signal, drift.into())).collect();
        let positions: Vec<usize> = (0..PASSES * lasso.len).collect();
        let beginning = lasso.select(&positions, None, lasso.signals.keys().chain(lasso.rigid.keys()).copied());
        let [whole, part] =
            [&lasso, &beginning].map(|trace| Evaluation::new(store, trace, &Default::default(), [formula]));
        for (id, &position) in
            store.reachable([formula]).into_iter().flat_map(|id| positions.iter().map(move |at| (id, at)))
        {
            let reads_ahead = |id| match store[id] {
                Node::At { direction, .. } => direction == Direction::Future,
                Node::Next { .. } => position + 4 >= positions.len(),
                Node::Unary(operator, _) => !operator.is_past(),
                node => matches!(node, Node::Binary(..) | Node::Bounded(..)),
            };
            // Past the end a term takes its default, which the lasso has no use for.
            let terms = store.reachable([id]).into_iter().filter(|&inner| !store[inner].is_formula());
            if position % 5 > 0
                || store.reachable(terms).into_iter().any(reads_ahead)
                || position + 12 > positions.len()
            {
                continue;
            }
            if store[id].is_formula() {
                let truth = whole.truth(id, Weak, position);
                let is_within = part.truth(id, Strong, position) <= truth && truth <= part.truth(id, Weak, position);
                assert!(
                    truth == Truth::Unknown
                        || is_within
                        || store.reachable([id]).into_iter().any(|it| matches!(store[it], Node::Next { .. })),
                    "{text} on {lasso:?}"
                );
            } else if let Some(value) = whole.value(id, position) {
                assert_eq!(Some(value), part.value(id, position), "{text} on {lasso:?}");
                known += usize::from(lasso.drifts());
            }
        }
        refused += usize::from(whole.unsteady_term().is_some());
    });
    assert!(known > 10_000 && refused > 50, "{known} {refused}");
}
