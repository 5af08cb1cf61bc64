use proptest::prelude::*;

use super::Flavour::{self, Base, Events, Fair, FairBase, Optimized};
use super::{Bounds, rewrite, rewrite_with, weak_to_safety, with_tail};
use crate::collections::Map;
use crate::logic::Sign::{self, Weak};
use crate::logic::{Binary, BlockId, Id, Node, Role, Store, Trace, Type, Unary, Variable};
use crate::syntax::printer::Printer;
use crate::testing::{Local, Pick, RandomTrace, for_all, formula, freeze};

fn global(local: &mut Local, flavour: Flavour) -> Id {
    rewrite(&mut local.store, local.formula, &local.ports, local.run, flavour).formula
}

/// Checks the paper's main theorem on one trace, and returns the truth that both sides have.
fn agreed_truth(local: &mut Local, trace: &Trace) -> bool {
    let expected = local.holds(local.formula, &trace.project(local.run, local.variables.clone()), Weak, 0);
    let flavours = if trace.stop(local.run).is_some() {
        &[Base, Optimized][..]
    } else {
        &[Base, Optimized, Fair, FairBase, Events]
    };
    for &flavour in flavours {
        let rewritten = global(local, flavour);
        let original = Printer::new(&local.store).text(local.formula);
        assert_eq!(local.holds(rewritten, trace, Weak, 0), expected, "{flavour:?} of {original} on {trace:?}");
        let counted = rewrite_with(&mut local.store, local.formula, &local.ports, local.run, flavour, Bounds::Counted);
        assert_eq!(
            local.holds(counted.formula, trace, Weak, 0),
            expected,
            "{flavour:?}, counted, of {original} on {trace:?}"
        );
    }
    expected
}

#[test]
fn a_global_trace_satisfies_each_rewriting_exactly_when_its_projection_satisfies_the_original() {
    let mut seen = [[0; 2]; 2];
    for_all(4000, (formula(1..=4), prop::collection::vec(RandomTrace::lasso(), 4)), |(text, traces)| {
        let mut local = Local::new(&text);
        for trace in traces {
            let mut trace = trace.over(&local.store, &[&local.variables[..], &[local.run]].concat());
            local.ports.outputs.iter().for_each(|&output| freeze(&mut trace, output, local.run));
            seen[usize::from(trace.stop(local.run).is_some())][usize::from(agreed_truth(&mut local, &trace))] += 1;
        }
    });
    assert!(seen.iter().flatten().all(|&count| count > 1000), "{seen:?}");
}

fn truth_of(text: &str, steps: &str, loop_start: usize) -> bool {
    let mut local = Local::new(text);
    let trace = local.trace(steps, Some(loop_start));
    agreed_truth(&mut local, &trace)
}

#[test]
fn the_shortcut_for_at_next_keeps_the_last_local_state() {
    assert!(truth_of("m' = m", "run |", 1));
}

#[test]
fn the_shortcut_for_at_next_needs_a_tolerant_term() {
    assert!(truth_of("next(n) = 1", "run | n=0 | run n=1", 2));
    assert!(truth_of("n @F o = 1", "run | o n=0 | run o n=1", 2));
}

#[test]
fn at_last_skips_undecided_positions() {
    assert!(truth_of("X X (m @P (F p) = -1)", "run p m=-1 | run | ", 2));
}

#[test]
fn an_input_atom_holds_weakly_where_a_component_has_stopped_and_not_before() {
    assert!(truth_of("X i", "run |", 1));
    assert!(!truth_of("X i", "run | run |", 2));
}

#[test]
fn a_since_under_negation_takes_its_right_side_strongly() {
    assert!(truth_of("!(o S i)", "i", 0));
}

/// The truth of Tr on the lasso that extends the trace, with any inputs after its end.
fn truth_with_tail(local: &mut Local, trace: &Trace, inputs: &[Pick]) -> bool {
    let mut inputs = inputs.iter().copied();
    let tail =
        local.store.declare(Variable { name: "tail".into(), ty: Type::Bool, role: Role::Tail, owner: BlockId::TOP });
    let mut extended = trace.clone();
    if trace.loop_start.is_none() {
        extended.len = trace.len + 2;
        extended.loop_start = Some(trace.len);
        for (signal, cells) in &mut extended.signals {
            let is_input = local.ports.inputs.contains(signal);
            let last = cells[trace.len - 1].clone();
            cells.resize_with(extended.len, || {
                if is_input {
                    Some(inputs.next().unwrap_or_default().value(&local.store, local.store[*signal].ty).into())
                } else {
                    last.clone()
                }
            });
        }
    }
    let has_ended = |state| Some((trace.loop_start.is_none() && state + 1 >= trace.len).into());
    extended.signals.insert(tail, (0..extended.len).map(has_ended).collect());
    let rewritten = with_tail(&mut local.store, local.formula, &local.ports, tail);
    local.holds(rewritten, &extended, Weak, 0)
}

#[test]
fn tail_turns_weak_truth_into_plain_truth() {
    let inputs_after_end = prop::collection::vec(Pick::any(), 6);
    for_all(4000, (formula(1..=4), RandomTrace::ending(0.8), inputs_after_end), |(text, trace, inputs)| {
        let mut local = Local::new(&text);
        let trace = local.random_trace(&trace);
        assert_eq!(
            truth_with_tail(&mut local, &trace, &inputs),
            local.holds(local.formula, &trace, Weak, 0),
            "{text} on {trace:?}"
        );
    });
}

#[test]
fn tail_rewrites_until_and_covers_a_trace_of_one_state() {
    for (text, steps, expected) in [("o U p", "o", true), ("o U p", "", false), ("!(o U p)", "o", true)] {
        let mut local = Local::new(text);
        let trace = local.trace(steps, None);
        assert_eq!(truth_with_tail(&mut local, &trace, &[]), expected, "{text} on {steps}");
    }
}

#[test]
fn weak_to_safety_keeps_weak_truth_on_finite_traces() {
    for_all(4000, (formula(1..=4), RandomTrace::finite()), |(text, trace)| {
        let mut local = Local::new(&text);
        let safe = weak_to_safety(&mut local.store, local.formula);
        let trace = local.random_trace(&trace);
        assert_eq!(
            local.holds(safe, &trace, Weak, 0),
            local.holds(local.formula, &trace, Weak, 0),
            "{text} on {trace:?}"
        );
    });
}

#[test]
fn weak_to_safety_leaves_no_eventuality() {
    let mut local = Local::new("(o U p) & F i & !(o R p) & !G o & !(o W p) & Y (F o <-> G p)");
    let safe = weak_to_safety(&mut local.store, local.formula);
    for (id, sign) in local.store.readings(safe) {
        let is_eventuality = match local.store[id] {
            Node::Binary(Binary::Until, ..) | Node::Unary(Unary::Eventually, _) => sign == Weak,
            Node::Binary(Binary::Release | Binary::WeakUntil, ..) | Node::Unary(Unary::Always, _) => {
                sign == Sign::Strong
            }
            _ => false,
        };
        assert!(!is_eventuality, "{}", Printer::new(&local.store).text(id));
    }
}

fn tree_size(store: &Store, root: Id) -> u128 {
    let mut sizes: Map<Id, u128> = Map::default();
    for id in store.reachable([root]) {
        sizes.insert(id, store[id].operands().fold(1, |size, operand| size.saturating_add(sizes[&operand])));
    }
    sizes[&root]
}

#[test]
fn without_ite_a_rewriting_is_linear_even_as_a_tree() {
    let mut measured = 0;
    for_all(3000, formula(2..=6), |text| {
        // These abbreviations repeat an operand.
        if !["ite", "<->", "xor", "W", "<=1", "<=2", "<=4", "<=5"].iter().any(|word| text.contains(word)) {
            let mut local = Local::new(&text);
            for flavour in [Base, Optimized, Fair] {
                let rewritten = global(&mut local, flavour);
                assert!(tree_size(&local.store, rewritten) <= 70 * tree_size(&local.store, local.formula), "{text}");
            }
            measured += 1;
        }
    });
    assert!(measured > 500);
}

#[test]
fn nested_ite_is_exponential_as_a_tree_and_linear_in_memory() {
    let mut local = Local::new(&(0..100).fold("i".to_string(), |inner, _| format!("ite(X {inner}, o, p)")));
    let rewritten = global(&mut local, Base);
    assert!(tree_size(&local.store, rewritten) > 1 << 100);
    assert!(local.store.reachable([rewritten]).len() < 20 * 100);
}

#[test]
fn rewritings_read_as_the_paper_prints_them() {
    for (flavour, expected) in [
        (Base, "state R (!state | G (!state | (run & i -> X (state R (!state | o)))))"),
        (Optimized, "G (!state | (run & i -> end | X o))"),
        (Fair, "G (!run | (i -> X o))"),
    ] {
        let mut local = Local::new("G (i -> X o)");
        let rewritten = global(&mut local, flavour);
        assert_eq!(Printer { abbreviate_state: true, ..Printer::new(&local.store) }.text(rewritten), expected);
    }
}

#[test]
fn printing_and_parsing_round_trip() {
    for_all(4000, formula(1..=5), |text| {
        let local = Local::new(&text);
        for bracket_all in [false, true] {
            let printed = Printer { bracket_all, ..Printer::new(&local.store) }.text(local.formula);
            // One block interns equal trees as one node.
            let both = Local::new(&format!("({text}) U ({printed})"));
            assert!(matches!(both.store[both.formula], Node::Binary(_, a, b) if a == b), "{text} prints as {printed}");
        }
    });
}
