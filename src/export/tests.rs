use std::io::Write;
use std::process::Command;

use super::names;
use crate::check::TraceSignals;
use crate::check::replay::{Expect, replay};
use crate::collections::Map;
use crate::compose::{Obligation, Semantics};
use crate::logic::{Trace, Type, Value};
use crate::model::Model;

/// The value of each named input at each step of ABC's counterexample. `None` if there is no ABC.
fn witness(aiger: &[u8]) -> Option<Vec<Map<String, Value>>> {
    let folder = std::env::temp_dir().join(format!("altl-witness-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("problem.aig"), aiger).unwrap();
    let script = "read problem.aig; bmc3 -F 40; write_cex -n witness.txt";
    let run = |abc| Command::new(abc).args(["-c", script]).current_dir(&folder).output().ok();
    let text = run("berkeley-abc")
        .or_else(|| run("abc"))
        .map(|_| std::fs::read_to_string(folder.join("witness.txt")).unwrap());
    std::fs::remove_dir_all(folder).unwrap();
    let mut steps: Vec<Map<String, Value>> = vec![];
    // Lines such as `level[1]@3=1`.
    for line in text?.lines() {
        let [name, bit, _, step, value] = line.split(['[', ']', '@', '=']).collect::<Vec<_>>()[..] else { continue };
        let step: usize = step.parse().unwrap();
        steps.resize(steps.len().max(step + 1), Map::default());
        *steps[step].entry(name.into()).or_default() += value.parse::<Value>().unwrap() << bit.parse::<u32>().unwrap();
    }
    Some(steps)
}

#[test]
fn a_witness_of_abc_is_a_counterexample_when_read_through_the_names() {
    let counter = "param top: 5..6; component c { input go: bool; output n: -2..6; output m: {idle, busy, off}; \
        guarantee n = -1 & m = busy & G (go -> n' = n + 1); } guarantee G (n = top -> m != busy | n @P go = 0);";
    let examples = [
        include_str!("../../www/examples/sender-simplified.altl"),
        include_str!("../../www/examples/wheel-brake.altl"),
        include_str!("../../www/examples/tour-stopping.altl"),
    ];
    for text in examples.into_iter().chain([counter, "component c { output o: bool; guarantee o; } guarantee !o;"]) {
        let model = Model::parse(text).unwrap();
        let (_, goal) = model.goals().next().unwrap();
        let aiger = super::aiger(&model, goal, Semantics::default()).unwrap();
        let Some(steps) = witness(&aiger) else {
            _ = writeln!(std::io::stderr(), "SKIPPED the witness of ABC: it is not on the PATH");
            return;
        };
        let comments = String::from_utf8_lossy(&aiger);
        let legend: Map<&str, &str> = comments.lines().filter_map(|line| line.split_once(": ")).collect();
        let obligation = Obligation::new(&model, goal, Semantics::default());
        let store = &obligation.store;
        let loop_start = steps.iter().position(|step| step["loop$$"] == 1);
        let mut trace = Trace { len: steps.len(), loop_start, ..Trace::default() };
        for variable in store.variables_in(obligation.refutation().formulas) {
            let name = names::variable(&model, store, variable);
            let value = |step: &Map<String, Value>| {
                let number = step.get(&name).copied().unwrap_or(0);
                let meaning = legend[&*name];
                if let Type::Enum(_) = store[variable].ty {
                    let symbol = meaning.split(", ").find_map(|entry| entry.strip_prefix(&format!("{number} ")));
                    return store.symbol_code(symbol.unwrap()).unwrap().into();
                }
                number + meaning.strip_prefix("x + ").unwrap().parse::<Value>().unwrap()
            };
            match legend.contains_key(&*name) {
                false => {}
                true if store[variable].is_rigid() => _ = trace.rigid.insert(variable, value(&steps[0]).into()),
                true => _ = trace.signals.insert(variable, steps.iter().map(|step| Some(value(step).into())).collect()),
            }
        }
        let trace = TraceSignals::new(&model, &obligation).complete(trace);
        assert_eq!(replay(&model, &obligation, &trace, Expect::GoalFails), Ok(()), "{text}");
    }
}
