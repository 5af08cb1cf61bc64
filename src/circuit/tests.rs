use proptest::prelude::*;

use super::word::Word;
use super::{Aig, Lit, encode, encode_for_portfolio};
use crate::compose::{Frame, Query};
use crate::engine::Answer;
use crate::engine::methods::safety::SafetySearch;
use crate::engine::methods::symbolic::SymbolicSearch;
use crate::engine::methods::traps::TrapSearch;
use crate::engine::methods::{self, Method};
use crate::engine::tests::solve;
use crate::logic::{
    Arithmetic, BlockId, Comparison, Function, Id, Node, Role, Sign, Store, Trace, Type, Value, VarId, Variable,
};
use crate::model::Model;
use crate::testing::{Local, RandomTrace, either, fill, for_all, formula, pick};

fn has_trace(store: &Store, formulas: Vec<Id>, method: &'static dyn Method) -> bool {
    answers(&Query { store, formulas, frames: &[], must_end: None }, method)
}

fn answers(query: &Query, method: &'static dyn Method) -> bool {
    let circuit = encode_for_portfolio(query, None).unwrap().circuit;
    match solve(&circuit, &[method], None) {
        Answer::Path(_) => true,
        Answer::NoPath(_) => false,
        Answer::GaveUp(limit) => panic!("{limit:?}"),
    }
}

fn equals(store: &mut Store, variable: VarId, value: Value) -> Id {
    let constant = store.add(match store[variable].ty {
        Type::Bool => Node::Bool(value == 1),
        Type::Range(..) | Type::Unbounded(_) => Node::Int(value as i64),
        Type::Enum(of) => Node::Symbol { code: value as u32, of },
    });
    let variable = store.add(Node::Var(variable));
    let comparison = store.add(Node::Apply(Function::Compare(Comparison::Equal), variable, constant));
    store.add(Node::Atom(comparison))
}

/// Formulas that this lasso satisfies, and no other trace.
fn pin(store: &mut Store, trace: &Trace) -> Vec<Id> {
    let ty = Type::Range(0, trace.len as Value - 1);
    let step = store.declare(Variable { name: "step".into(), ty, role: Role::Signal, owner: BlockId::TOP });
    let mut formulas: Vec<Id> =
        trace.rigid.keys().map(|&variable| equals(store, variable, trace.value(variable, 0).unwrap())).collect();
    formulas.push(equals(store, step, 0));
    for state in 0..trace.len {
        let here = equals(store, step, state as Value);
        let successor = equals(store, step, trace.state_at(state + 1).unwrap() as Value);
        let facts = trace.signals.keys().fold(store.next(successor), |facts, &signal| {
            let fact = equals(store, signal, trace.value(signal, state).unwrap());
            store.and(facts, fact)
        });
        let rule = store.implies(here, facts);
        formulas.push(store.always(rule));
    }
    formulas
}

#[test]
fn the_circuit_has_a_fair_path_along_a_lasso_exactly_when_the_evaluator_says_it_holds() {
    let text = fill("$ (#)", [&pick(&["", "", "G", "F", "G F", "X"]), &formula(1..=3)]);
    for_all(3000, (text, RandomTrace::lasso(), 0..4usize), |(text, trace, method)| {
        let mut local = Local::new(&text);
        let trace = local.random_trace(&trace);
        let holds = local.holds(local.formula, &trace, Sign::Weak, 0);
        let pinned = pin(&mut local.store, &trace);
        let negation = local.store.not(local.formula);
        // The diagrams read the binary counters, and the others the unary ones.
        let method = [&SafetySearch as &dyn Method, &SymbolicSearch, &TrapSearch, &TrapSearch][method];
        for (formula, expected) in [(local.formula, holds), (negation, !holds)] {
            assert_eq!(
                has_trace(&local.store, [&pinned[..], &[formula]].concat(), method),
                expected,
                "{text} on {trace:?}"
            );
        }
    });
}

#[test]
fn a_counted_bound_means_what_its_unfolding_does() {
    let operators = [("F", "X", "|"), ("G", "X", "&"), ("O", "Y", "|"), ("H", "Z", "&")];
    let around = pick(&["#", "G (#)", "F (#)", "X (#)", "G F (#)"]);
    for_all(
        300,
        (0..4usize, 4..12usize, formula(0..=1), around, any::<bool>()),
        |(which, bound, inner, around, is_binary)| {
            let (bounded, step, joint) = operators[which];
            let unfolded =
                (0..bound).fold(format!("({inner})"), |rest, _| format!("(({inner}) {joint} {step} {rest})"));
            let [counted, unfolded] =
                [format!("{bounded}<={bound} ({inner})"), unfolded].map(|part| around.replace('#', &part));
            let method: &dyn Method = if is_binary { &SymbolicSearch } else { &TrapSearch };
            let local = Local::new(&format!("!(({counted}) <-> ({unfolded}))"));
            assert!(!has_trace(&local.store, vec![local.formula], method), "{counted}");
        },
    );
}

#[test]
fn arithmetic_is_exact_on_every_pair_of_values() {
    use Arithmetic::*;
    let ranges = [
        (0, 0),
        (-4, 3),
        (0, 6),
        (1, 5),
        (-7, -2),
        (4, 4),
        (-8, 8),
        ((1 << 31) - 2, 1 << 31),
        (-(1 << 31), 2 - (1 << 31)),
    ];
    for (operator, a, b) in [Add, Subtract, Multiply, Divide, Modulo]
        .into_iter()
        .flat_map(|operator| ranges.into_iter().flat_map(move |a| ranges.map(|b| (operator, a, b))))
    {
        if matches!(operator, Divide | Modulo) && (b.0..=b.1).contains(&0) {
            continue;
        }
        for (x, y) in (a.0..=a.1).flat_map(|x| (b.0..=b.1).map(move |y| (x, y))) {
            // With constant bits, the gates fold to the answer.
            let mut aig = Aig::default();
            let left = aig.fit(&Word::constant(x), a);
            let right = aig.fit(&Word::constant(y), b);
            let result = aig.arithmetic(operator, &left, &right);
            let value =
                result.range.0 + result.bits.iter().rfold(0, |sum, &bit| 2 * sum + Value::from(bit == Lit::TRUE));
            assert_eq!(Some(value), operator.apply(x, y), "{x} {operator:?} {y} in {a:?} and {b:?}");
            assert_eq!(aig.compare(Comparison::Less, &left, &right), Lit::constant(x < y));
        }
    }
}

#[test]
fn narrowing_data_that_is_only_compared_changes_no_answer() {
    let term = &pick(&["a", "b", "c", "k", "l", "a'", "b'", "a @P o", "c @F p", "ite(o, a, k)"]);
    let clause = fill("$ ($ $ $)", [&pick(&["G", "G", "F", "X", "G F"]), term, &pick(&["=", "!=", "!="]), term]);
    let mut satisfiable = 0;
    for_all(150, (prop::collection::vec(clause, 3..9), pick(&["1", "2", "40"])), |(clauses, high)| {
        // An order, however idle, keeps the type as it is declared.
        let [narrowed, declared] = ["true", "a >= 0"].map(|idle| {
            let local = Local::new(&format!(
                "input a, b, c: 0..{high}; param k, l: 0..{high}; {idle} & {}",
                clauses.join(" & ")
            ));
            let circuit = encode(
                &Query { store: &local.store, formulas: vec![local.formula], frames: &[], must_end: None },
                None,
            )
            .unwrap()
            .circuit;
            !matches!(solve(&circuit, methods::ALL, None), Answer::NoPath(_))
        });
        assert_eq!(narrowed, declared, "{clauses:?} over 0..{high}");
        satisfiable += usize::from(declared);
    });
    assert!((30..120).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn copied_data_costs_the_same_at_any_width() {
    let size = |high: u32| {
        let local = Local::new(&format!("input a, b: 0..{high}; param k: 0..{high}; G (b' = a) & F (b = k)"));
        encode(&Query { store: &local.store, formulas: vec![local.formula], frames: &[], must_end: None }, None)
            .unwrap()
            .circuit
            .len()
    };
    assert_eq!(size(255), size(1 << 31));
}

/// `!F !φ` is left to the monitors, and `G φ` may become a next-state function.
#[test]
fn a_next_state_function_allows_just_what_its_formula_does() {
    let condition = pick(&["go", "!go", "n = 1", "m < n", "m' = n", "n' != m'"]);
    let value = pick(&["0", "2", "n", "m", "n + 1", "m - 1", "m'", "n'", "ite(go, m, 3)", "ite(n = 0, 1, m')"]);
    let is = fill("$' = $", [&pick(&["n", "m"]), &value]);
    let part = either([
        (2, is.clone()),
        (1, fill("($ | $)", [&is, &is])),
        (1, fill("($ -> $)", [&condition, &is])),
        (1, fill("($ & $ | $)", [&condition, &is, &is])),
        (1, fill("ite($, $, $ | $)", [&condition, &is, &is, &condition])),
    ]);
    let relation = fill("$ ($ & $)", [&pick(&["", "!go |", "n = 2 |"]), &part, &part]);
    let goal = fill("n = $ & X (n = $ & m = $)", [&pick(&["0", "1", "2"]); 3]);
    let mut with_trace = 0;
    for_all(1500, (relation, goal, any::<bool>()), |(relation, goal, is_framed)| {
        let names = "input go: bool; output n, m: 0..2;";
        let model = Model::parse(&format!("{names} G ({relation}); !F !({relation}); {goal}")).unwrap();
        let top = model.block(BlockId::TOP);
        let frames = Vec::from_iter(is_framed.then_some(Frame {
            signal: top.outputs[0],
            gate: top.inputs[0],
            moves_when: true,
        }));
        let [loaded, monitored] = [0, 1].map(|form| {
            let formulas = vec![top.promises[form].formula, top.promises[2].formula];
            answers(&Query { store: &model.store, formulas, frames: &frames, must_end: None }, &TrapSearch)
        });
        assert_eq!(loaded, monitored);
        with_trace += usize::from(loaded);
    });
    assert!((150..1350).contains(&with_trace), "{with_trace}");
}
