use super::{Assumptions, Obligation, Semantics};
use crate::check::replay::premise_truths;
use crate::collections::Set;
use crate::logic::{BlockId, Evaluation, Sign, Truth};
use crate::model::Model;
use crate::rewrite::{Mode, Rewriting};
use crate::testing::{DECLARATIONS, RandomTrace, Text, fill, for_all, formula, freeze, pick};

fn implementation(name: &str, input: &str, output: &str) -> Text {
    let now = &pick(&["s", "!s", "out", "!out"]);
    let step = &pick(&["s", "!out", "in", "!in", "s'", "!s'", "out'", "out' = in", "s' != s"]);
    let template = format!(
        "component {name} {{ define in = {input}; define out = {output}; input {input}: bool; output {output}: bool;
           var s: bool; init $ | $; trans $ | $; fair $ if $; fair $; }}"
    );
    fill(&template, [now, now, step, step, step, step, step])
}

/// The paper's theorem on projection, and its converse, through two levels.
#[test]
fn a_trace_belongs_to_the_product_exactly_when_each_projection_belongs_to_its_component() {
    let mut seen = [0; 2];
    let text = fill(
        "component outer { input a: bool; output c: bool; $ $ schedule G ($ -> $); } $ guarantee goal: true;",
        [
            &implementation("first", "a", "b"),
            &implementation("second", "b", "c"),
            &pick(&["a", "b", "X c", "end(first)", "Y run(first)"]),
            &pick(&["run(second)", "F run(first)", "X !run(second)", "end(second)"]),
            &implementation("third", "c", "d"),
        ],
    );
    for_all(1000, (text, RandomTrace::lasso()), |(text, trace)| {
        let model = Model::parse(&text).unwrap();
        let obligation = Obligation::new(
            &model,
            model.goal_named("goal").unwrap(),
            Semantics { flat: true, ..Semantics::default() },
        );
        let store = &obligation.store;
        let globals = || obligation.premises.iter().map(|premise| premise.global);
        let mut variables = store.variables_in(globals().chain(obligation.structure.clone()));
        variables.extend(obligation.frames.iter().map(|frame| frame.signal));
        variables.sort();
        variables.dedup();
        let mut trace = trace.over(store, &variables);
        let outer = trace.signals[&model.blocks[1].run].clone();
        for inner in &model.blocks[2..4] {
            trace
                .signals
                .get_mut(&inner.run)
                .unwrap()
                .iter_mut()
                .zip(&outer)
                .for_each(|(runs, may)| *runs = may.clone().min(runs.take()));
        }
        obligation.frames.iter().for_each(|frame| freeze(&mut trace, frame.signal, frame.gate));
        let evaluation = Evaluation::new(store, &trace, &Set::default(), globals());
        for (premise, projected) in obligation.premises.iter().zip(premise_truths(&model, &obligation, &trace)) {
            assert_eq!(
                evaluation.truth(premise.global, Sign::Weak, 0),
                projected,
                "{} of {text} on {trace:?}",
                premise.label
            );
            seen[usize::from(projected == Truth::Yes)] += 1;
        }
    });
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}

/// A promise is kept unless its assumption holds, with its sign, and its guarantee does not hold weakly. The premise,
/// the check of the assumption and the replay must each say what the evaluator says of the projection.
#[test]
fn a_contract_is_rewritten_to_what_it_means_under_both_readings() {
    let ports = DECLARATIONS.replace("param v: 0..2;", "");
    // By the sign, and by whether the assumption and the guarantee hold.
    let mut seen = [[[0; 2]; 2]; 2];
    let formulas = [1, 3, 3, 1].map(|depth| formula(depth..=depth));
    for_all(1500, (formulas, RandomTrace::lasso()), |([common, own, first, second], trace)| {
        let text = format!(
            "param v: 0..2; guarantee goal: true; component c {{ {ports} assume ({common}) | o;
               contract k {{ assume ({own}) | p & !p; guarantee {first}; guarantee ({second}) | i; }} }}"
        );
        let model = Model::parse(&text).unwrap();
        let component = &model.blocks[1];
        let promise = &model.blocks[1].promises[0];
        let common = component.assumptions[0].formula;
        let own = promise.assumptions[0].formula;
        let mut variables = model.store.variables_in([common, own, promise.formula]);
        variables.extend(component.outputs.iter().chain([&component.run]));
        variables.sort();
        variables.dedup();
        let mut trace = trace.over(&model.store, &variables);
        component.outputs.iter().for_each(|&output| freeze(&mut trace, output, component.run));
        let projection = trace.project(component.run, variables);
        let local =
            Evaluation::new(&model.store, &projection, &model.ports(BlockId(1)).inputs, [common, own, promise.formula]);
        let stopping = [(Mode::MayStop, Rewriting::Optimized), (Mode::MayStop, Rewriting::Base)];
        let fair = [(Mode::FairRewriting, Rewriting::Optimized), (Mode::Fair, Rewriting::Events)];
        let ways = stopping.into_iter().chain(fair.into_iter().filter(|_| projection.loop_start.is_some()));
        for ((mode, rewriting), assumptions) in
            ways.flat_map(|way| [(way, Assumptions::Weak), (way, Assumptions::Strong)])
        {
            let options = Semantics { mode, rewriting, assumptions, ..Semantics::default() };
            let holds = |formula, sign| local.truth(formula, sign, 0) == Truth::Yes;
            let is_assumed = holds(common, assumptions.sign()) && holds(own, assumptions.sign());
            let is_guaranteed = holds(promise.formula, Sign::Weak);
            let [goal, check] =
                ["goal", "c.k.assume"].map(|name| Obligation::new(&model, model.goal_named(name).unwrap(), options));
            let globally = |obligation: &Obligation, formula| {
                Evaluation::new(&obligation.store, &trace, &Set::default(), [formula]).truth(formula, Sign::Weak, 0)
                    == Truth::Yes
            };
            let found =
                [globally(&goal, goal.premises[0].global), premise_truths(&model, &goal, &trace)[0] == Truth::Yes];
            assert_eq!(found, [!is_assumed || is_guaranteed; 2], "{options:?} of {text} on {trace:?}");
            assert_eq!(
                globally(&check, check.failure),
                !holds(own, assumptions.sign()),
                "{options:?} of {text} on {trace:?}"
            );
            seen[assumptions as usize][usize::from(is_assumed)][usize::from(is_guaranteed)] += 1;
        }
    });
    assert!(seen.iter().flatten().flatten().all(|&count| count > 200), "{seen:?}");
}
