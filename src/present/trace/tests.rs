use std::rc::Rc;

use proptest::prelude::*;

use super::edit::Edit;
use super::rows::{Cell, RowKind};
use super::subject::Subject;
use super::table::{GOAL, TraceLayout, TraceTable};
use crate::check::options::Options;
use crate::check::report::{Outcome, Vacuity};
use crate::collections::Set;
use crate::logic::{Trace, Truth};
use crate::model::Model;
use crate::present::wiring;
use crate::testing::{Pick, for_all};

const STOPPING: &str = include_str!("../../../www/examples/tour-stopping.altl");

fn subject(text: &str, options: &Options) -> Subject {
    let model = Rc::new(Model::parse(text).unwrap());
    let (_, goal) = model.goals().next().unwrap();
    Subject::new(model, goal, options)
}

fn given(text: &str, json: &str) -> (Subject, Trace) {
    let subject = subject(text, &Options::default());
    let trace = subject.trace(&serde_json::from_str(json).unwrap()).unwrap();
    (subject, trace)
}

fn cells(table: &TraceTable, section: usize, caption: &str) -> String {
    let row = table.sections[section].rows.iter().find(|row| row.caption() == caption).unwrap();
    row.cells.iter().map(Cell::text).collect::<Vec<_>>().join(" ")
}

fn keys(keys: &[&str]) -> Set<String> {
    keys.iter().map(|key| key.to_string()).collect()
}

#[test]
fn the_loop_is_unrolled_as_far_as_the_open_rows_need() {
    let (subject, trace) = given("F Y Y p", r#"{"steps": [{"p": true}], "loop": 0}"#);
    assert_eq!(TraceTable::new(&subject, &trace, &keys(&[]), None).sections[0].states, [0]);
    let table = TraceTable::new(&subject, &trace, &keys(&[GOAL]), None);
    assert_eq!((cells(&table, 0, "Y Y p"), table.sections[0].loop_start), ("false false true".into(), Some(2)));
    let (subject, trace) = given("Y^1000 p", r#"{"steps": [{"p": true}], "loop": 0}"#);
    assert!(TraceTable::new(&subject, &trace, &keys(&[]), None).is_cut_short && !table.is_cut_short);
}

#[test]
fn a_comparison_unfolds_into_the_values_of_its_terms() {
    let (subject, trace) = given("output n: 0..3; n' > n", r#"{"steps": [{"n": 1}, {"n": 3}], "loop": 0}"#);
    assert_eq!(cells(&TraceTable::new(&subject, &trace, &keys(&[GOAL]), None), 0, "n′"), "3 1");
}

#[test]
fn a_local_trace_has_the_steps_that_its_component_takes_and_the_state_after_the_last() {
    let step = |i, run| format!(r#"{{"i": {i}, "o": false, "run(c)": {run}}}"#);
    let steps = [step(false, false), step(true, true), step(false, false), step(false, false)].join(",");
    let (subject, trace) = given(STOPPING, &format!(r#"{{"steps": [{steps}], "loop": 3}}"#));
    let table = TraceTable::new(&subject, &trace, &keys(&[]), Some(subject.obligation.members[0]));
    assert_eq!(table.sections[0].rows.last().unwrap().kind, RowKind::Links(vec![1, 2]));
    assert_eq!(table.sections[1].cursor, [0, 0, 1, 1]);
    assert_eq!(cells(&table, 1, "i"), "true none");
    assert_eq!(cells(&table, 1, "c.guarantee1: G (i → F o)"), "weak weak");
    assert!(table.picture("<script>").svg().contains("<title>A trace for &lt;script&gt;</title>"));
}

#[test]
fn adding_and_removing_steps_keeps_the_loop_on_its_state() {
    let (subject, trace) = given("G p", r#"{"steps": [{"p": false}, {"p": true}, {"p": false}], "loop": 1}"#);
    let shape = |edit| {
        let edited = subject.edited(&trace, edit);
        (edited.len, edited.loop_start.unwrap())
    };
    assert_eq!([0, 1, 2].map(Edit::Repeat).map(shape), [(4, 2), (4, 1), (4, 1)]);
    assert_eq!([0, 1, 2].map(Edit::Remove).map(shape), [(2, 0), (2, 1), (2, 1)]);
}

#[test]
fn a_trace_that_the_check_is_not_about_is_never_called_a_counterexample() {
    for (text, json, reason) in [
        ("G p", r#"{"steps": [{"p": false}], "loop": null}"#, "It ends"),
        (STOPPING, r#"{"steps": [{"i": false, "o": false}], "loop": 0}"#, "It leaves out `run(c)`"),
    ] {
        let (subject, trace) = given(text, json);
        assert!(subject.judge(&trace).broken[0].starts_with(reason), "{text}");
        assert_eq!(subject.judge(&subject.edited(&trace, Edit::LoopTo(Some(0)))).broken, [""; 0]);
    }
}

/// From the checker's own traces, through random edits and back through their form in a link.
#[test]
fn the_theorem_holds_on_every_edited_trace_that_keeps_the_frame_condition() {
    let models = [
        (include_str!("../../../www/examples/sender-simplified.altl"), false),
        (include_str!("../../../www/examples/crossing.altl"), false),
        (include_str!("../../../www/examples/relay-hierarchy.altl"), true),
    ];
    let mut agreed = [0; 2];
    let mut framed_out = 0;
    for (text, flat) in models {
        let options = Options { flat, finite: true, ..Options::default() };
        let subject = subject(text, &options);
        let run = match subject.model.check(&subject.name, &options).outcome {
            Outcome::Invalid { trace, .. } => trace,
            Outcome::Valid { vacuity: Vacuity::Example(run), .. } => std::sync::Arc::unwrap_or_clone(run),
            _ => panic!("no trace for {}", subject.name),
        };
        let start = subject.trace(&run).unwrap();
        assert_eq!(subject.judge(&start).broken, [""; 0]);
        let mut variables: Vec<_> = start.signals.keys().copied().collect();
        variables.sort();
        let edit = (0..10, Pick::any(), Pick::any(), Pick::any());
        for_all(10, prop::collection::vec(edit, 1..60), |edits| {
            let mut trace = start.clone();
            for (kind, state, choice, member) in edits {
                let state = state.below(trace.len);
                let edit = match kind {
                    0 if trace.len < 7 => Edit::Repeat(state),
                    1 => Edit::Remove(state),
                    2 => Edit::LoopTo(choice.of(&[None, Some(state)])),
                    _ => Edit::Cycle(choice.of(&variables), state),
                };
                let edited = subject.trace(&subject.run(&subject.edited(&trace, edit))).unwrap();
                let member = member.of(&subject.obligation.members);
                let table = TraceTable::new(&subject, &edited, &keys(&[GOAL, "goal.0", "premises"]), Some(member));
                let is_flagged = table.sections[0].rows.iter().any(|row| !row.flagged.is_empty());
                let broken = subject.judge(&edited).broken;
                assert_eq!(is_flagged, broken.iter().any(|fault| fault.contains("frame condition")));
                assert!(table.picture("").svg().ends_with("</svg>\n"));
                if broken.iter().any(|fault| !fault.starts_with("The premise")) {
                    framed_out += 1;
                    continue;
                }
                for (label, local, global) in subject.theorem(&edited, member) {
                    assert!(local == global && local != Truth::Unknown, "{label}: {local:?}, {global:?} on {edited:?}");
                    agreed[usize::from(local == Truth::Yes)] += 1;
                }
                trace = edited;
            }
        });
    }
    assert!(agreed.iter().all(|&count| count > 30) && framed_out > 30, "{agreed:?} {framed_out}");
}

#[test]
fn an_assumption_is_marked_at_the_global_step_where_it_first_fails() {
    let text = "component c { input i: bool; output o: bool; assume G (i -> Z !i); guarantee G o; } guarantee g: G o;";
    let steps = r#"[{"i": true, "o": false, "run(c)": false}, {"i": true, "o": false, "run(c)": true}]"#;
    let (subject, trace) = given(text, &format!(r#"{{"steps": {steps}, "loop": 0}}"#));
    let table = TraceTable::new(&subject, &trace, &keys(&[]), subject.obligation.members.first().copied());
    assert_eq!(cells(&table, 0, "assumption first fails at step 3: i → Z ¬i"), "none true none first fails");
    assert_eq!(cells(&table, 1, "c.guarantee1 assumes: G (i → Z ¬i)"), "false false");
    assert_eq!(subject.judge(&trace).broken, [""; 0]);
}

#[test]
fn the_rows_of_an_ocra_file_are_in_its_own_words() {
    let options = Options { asynchronous: true, ..Options::default() };
    let subject = subject(include_str!("../../../www/examples/tank.oss"), &options);
    let Outcome::Invalid { trace: run, .. } = subject.model.check(&subject.name, &options).outcome else { panic!() };
    let table = TraceTable::new(&subject, &subject.trace(&run).unwrap(), &keys(&[GOAL, "goal.0", "premises"]), None);
    let captions: Vec<String> = table.sections[0].rows.iter().map(|row| row.caption()).collect();
    for wanted in [
        "full",
        "drains: always (level = 3 implies in the future draining)",
        "in the future draining",
        "CONNECTION valve.order: valve.order := controller.order",
    ] {
        assert!(captions.iter().any(|caption| caption == wanted), "{wanted} is not in {captions:?}");
    }
}

/// `c` waits, takes a request, and stops without an answer.
fn unanswered() -> (Subject, Trace) {
    let step = |i, run| format!(r#"{{"i": {i}, "o": false, "run(c)": {run}}}"#);
    let steps = [step(false, false), step(true, true), step(false, false)].join(",");
    given(STOPPING, &format!(r#"{{"steps": [{steps}], "loop": 2}}"#))
}

#[test]
fn a_trace_as_text() {
    let (subject, trace) = unanswered();
    insta::assert_snapshot!(super::text::table(&subject.run(&trace)));
}

#[test]
fn a_trace_as_a_timing_diagram() {
    let (subject, trace) = unanswered();
    insta::assert_snapshot!(TraceTable::new(&subject, &trace, &keys(&[GOAL]), None).picture("answered").svg());
}

#[test]
fn a_step_as_a_wiring_diagram() {
    let (subject, trace) = unanswered();
    let wiring = wiring::lay_out(&subject, &trace).unwrap();
    let shapes = wiring::draw(&wiring, &subject, &trace, 1).unwrap();
    insta::assert_snapshot!(wiring.picture(shapes).svg());
}

#[test]
fn a_trace_that_ends_has_three_readings() {
    let scene: serde_json::Value =
        serde_json::from_str(include_str!("../../../docs/pictures/three-readings.json")).unwrap();
    let (subject, trace) = given(scene["model"].as_str().unwrap(), &scene["edited"]["run"].to_string());
    let layout = TraceLayout { local: "server".into(), has_readings: true };
    let table = TraceTable::laid_out(&subject, &trace, &keys(&[]), &layout);
    let at_first = |section: usize| -> Vec<&str> {
        let rows = table.sections[section].rows.iter().filter(|row| row.kind == RowKind::Reading);
        rows.map(|row| row.cells[0].text()).collect()
    };
    assert_eq!(at_first(1), ["true", "false", "false", "true", "false", "true"]);
    assert!(at_first(0).is_empty(), "the global trace is infinite");
}

#[test]
fn a_legal_run_of_an_smv_program_shows_no_failing_rule_and_no_port() {
    let program = "MODULE main VAR n: 0..2; ASSIGN init(n) := 0; next(n) := (n + 1) mod 3; INVARSPEC n < 2";
    let (subject, trace) = given(program, r#"{"steps": [{"n": 0}, {"n": 1}, {"n": 2}], "loop": null}"#);
    let table = TraceTable::new(&subject, &trace, &keys(&["premises"]), None);
    let rules: Vec<_> =
        table.sections[0].rows.iter().skip_while(|row| row.name != "The rules of the program").collect();
    let cells: Set<&str> = rules.iter().flat_map(|row| &row.cells).map(Cell::text).collect();
    assert_eq!(cells, Set::from_iter(["true", "none"]));
    assert!(table.sections[0].rows.iter().all(|row| row.kind != RowKind::Output));
}
