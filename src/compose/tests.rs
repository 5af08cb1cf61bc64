use fastrand::Rng;

use super::Obligation;
use crate::check::options::Options;
use crate::check::replay::premise_truths;
use crate::logic::{Evaluation, Set, Sign, Truth};
use crate::model::Model;
use crate::samples::{freeze, pick, random_trace};

fn implementation(rng: &mut Rng, name: &str, input: &str, output: &str) -> String {
    let now = |rng: &mut Rng| pick(rng, &["s", "!s", "out", "!out"]);
    let step = |rng: &mut Rng| pick(rng, &["s", "!out", "in", "!in", "s'", "!s'", "out'", "out' = in", "s' != s"]);
    let body = format!(
        "input in: bool; output out: bool; var s: bool; init {} | {}; trans {} | {}; fair {} if {}; fair {};",
        now(rng),
        now(rng),
        step(rng),
        step(rng),
        step(rng),
        step(rng),
        step(rng)
    );
    let renamed = body.replace("in:", &format!("{input}:")).replace("out:", &format!("{output}:"));
    format!("component {name} {{ define in = {input}; define out = {output}; {renamed} }}")
}

/// The paper's theorem on projection, and its converse, through two levels.
#[test]
fn a_trace_belongs_to_the_product_exactly_when_each_projection_belongs_to_its_component() {
    let mut seen = [0; 2];
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let text = format!(
            "component outer {{ input a: bool; output c: bool; {} {} schedule G ({} -> {}); }} {} guarantee goal: true;",
            implementation(rng, "first", "a", "b"),
            implementation(rng, "second", "b", "c"),
            pick(rng, &["a", "b", "X c", "end(first)", "Y run(first)"]),
            pick(rng, &["run(second)", "F run(first)", "X !run(second)", "end(second)"]),
            implementation(rng, "third", "c", "d"),
        );
        let model = Model::parse(&text).unwrap();
        let obligation =
            Obligation::new(&model, model.goal_named("goal").unwrap(), &Options { flat: true, ..Options::default() });
        let (store, globals) = (&obligation.store, || obligation.premises.iter().map(|premise| premise.global));
        let mut variables = store.variables_in(globals().chain(obligation.structure.clone()));
        variables.extend(obligation.frames.iter().map(|frame| frame.signal));
        let len = rng.usize(1..7);
        let mut trace = random_trace(rng, store, &variables, len, Some(seed as usize % len));
        let outer = trace.signals[&model.blocks[1].run].clone();
        for inner in &model.blocks[2..4] {
            trace
                .signals
                .get_mut(&inner.run)
                .unwrap()
                .iter_mut()
                .zip(&outer)
                .for_each(|(runs, &may)| *runs = may.min(*runs));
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
    }
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}
