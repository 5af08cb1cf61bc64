//! `altl simulate` and `altl states`, in each language.

mod common;

use std::sync::atomic::{AtomicUsize, Ordering};

use common::{altl, altl_json, example, reference};
use serde_json::{Value, json};

const SERVER: &str = "component server { input request: bool; output reply: bool;
    guarantee replies: G (request -> F reply); guarantee modest: G (reply -> Y O request); }";
const STUCK: &str = "MODULE main\nVAR n : 0..3;\nINIT n = 0\nTRANS next(n) = n + 1\nINVAR n != 3\n";

fn cases(file: &str) -> Vec<Value> {
    std::fs::read_to_string(reference(file)).unwrap().lines().map(|line| line.parse().unwrap()).collect()
}

fn saved(run: &Value) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let file = format!("{}/run-{}.json", env!("CARGO_TARGET_TMPDIR"), COUNT.fetch_add(1, Ordering::Relaxed));
    std::fs::write(&file, run.to_string()).unwrap();
    file
}

fn from(text: &str, steps: Value, flags: &[&str]) -> Value {
    altl_json("simulate", text, &[&["--from", &saved(&json!({"steps": steps}))], flags].concat()).0
}

fn refusal(command: &str, text: &str, flags: &[&str]) -> String {
    let output = altl(command, text, flags);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

fn column(answer: &Value, name: &str) -> Value {
    let steps = &answer["trace"]["steps"].as_array().unwrap()[..answer["chosen"].as_u64().unwrap() as usize];
    steps.iter().map(|step| step[name].clone()).collect()
}

fn findings(text: &str) -> Vec<(String, Value)> {
    let answer = altl_json("states", text, &[]).0;
    let finding = |it: &Value| (it["code"].as_str().unwrap().into(), it["lines"].clone());
    answer["findings"].as_array().unwrap().iter().map(finding).collect()
}

#[test]
fn the_random_runs_fail_where_nusmv_says() {
    for case in cases("random-runs.jsonl") {
        let flags = ["--mode", case["mode"].as_str().unwrap()];
        let answer = from(case["model"].as_str().unwrap(), case["steps"].clone(), &flags);
        assert_eq!(answer["possible"], case["fails at"].is_null(), "{case}");
        assert_eq!(answer["step"], case["fails at"], "{case}");
        for (number, step) in case["steps"].as_array().unwrap().iter().enumerate() {
            let signals = step.as_object().unwrap().iter().filter(|it| !it.0.starts_with("end("));
            for (name, value) in signals.filter(|_| answer["possible"] == true) {
                assert_eq!(answer["trace"]["steps"][number][name], *value, "{case}");
            }
        }
    }
}

#[test]
fn the_random_programs_have_as_many_states_as_nusmv_counts() {
    for case in cases("random-ctl.jsonl") {
        let answer = altl_json("states", case["model"].as_str().unwrap(), &[]).0;
        assert_eq!(answer["reachable"], case["reachable"].to_string(), "{case}");
    }
}

#[test]
fn a_choice_without_a_future_names_the_premises_that_forbid_it() {
    let answer = from(SERVER, json!([{"request": false}, {"reply": true}]), &[]);
    assert_eq!((&answer["possible"], &answer["step"]), (&json!(false), &json!(1)));
    let premises = answer["conflict"]["premises"].to_string();
    assert!(premises.contains("modest") && !premises.contains("replies"), "{premises}");
}

#[test]
fn a_component_may_stop_with_a_debt_unless_the_mode_forbids_it() {
    let steps = json!([{"request": true, "run(server)": true}, {"reply": false, "end(server)": true}]);
    let answer = from(SERVER, steps.clone(), &["--steps", "5"]);
    assert_eq!(column(&answer, "reply"), json!(vec![false; 7]));
    assert_eq!(from(SERVER, steps, &["--mode", "trr+f"])["step"], 1);
}

#[test]
fn one_seed_gives_one_run_and_its_trace_is_a_run_again() {
    for (file, flags) in
        [("sender.altl", &[][..]), ("peterson.altl", &["--flat"]), ("tank.oss", &[]), ("river.smv", &[])]
    {
        let text = example(file);
        let run = |seed| altl_json("simulate", &text, &[flags, &["--seed", seed]].concat()).0;
        let first = run("1");
        assert_eq!((&first["chosen"], &first["trace"]), (&json!(10), &run("1")["trace"]), "{file}");
        assert_ne!(first["trace"], run("2")["trace"], "{file}");
        let again = altl_json("simulate", &text, &[flags, &["--from", &saved(&first["trace"])]].concat()).0;
        assert_eq!(again["possible"], true, "{file}");
    }
}

#[test]
fn until_takes_a_shortest_way_or_proves_that_there_is_none() {
    let river = example("river.smv");
    assert_eq!(altl_json("simulate", &river, &["--until", "done & H safe"]).0["chosen"], 8);
    let (answer, status) =
        altl_json("simulate", example("peterson.altl"), &["--flat", "--until", "at[0] = critical & at[1] = critical"]);
    assert_eq!((&answer["possible"], &answer["step"], status), (&json!(false), &Value::Null, 0));
}

#[test]
fn an_implementation_runs_into_its_dead_end() {
    let answer = altl_json("simulate", STUCK, &[]).0;
    assert_eq!((&answer["dead_end"], &answer["trace"]["loop"]), (&json!(true), &Value::Null));
    assert_eq!(column(&answer, "n"), json!([0, 1, 2]));
    let states = altl_json("states", STUCK, &[]).0;
    assert_eq!([&states["reachable"], &states["dead_ends"], &states["depth"]], [&json!("3"), &json!("1"), &json!(2)]);
    assert_eq!(findings(STUCK), [("dead-end".into(), json!([4, 5]))]);
}

#[test]
fn numbers_run_exactly_and_a_future_without_a_loop_is_unknown() {
    let clock = |step| format!("component c {{ output x: real; guarantee x = 1 & G x' = {step}; }} schedule G run(c);");
    let answer = altl_json("simulate", clock("x + 0.5"), &["--steps", "3"]).0;
    assert_eq!(column(&answer, "x"), json!([1, "1.5", 2]));
    let (answer, status) = altl_json("simulate", clock("x / 2"), &["--steps", "1"]);
    assert_eq!((&answer["possible"], answer["reason"].is_string(), status), (&Value::Null, true, 3));
    assert!(refusal("states", &clock("x + 1"), &[]).contains("states"));
}

#[test]
fn a_faulty_run_gets_an_error_with_its_step() {
    for (text, steps, words) in [
        (SERVER, json!([{}, {"replay": true}]), "step 1"),
        (SERVER, json!([{"reply": 3}]), "step 0"),
        (SERVER, json!([{}, {}, {"run(client)": true}]), "step 2"),
        (SERVER, json!([{}, []]), "step 1"),
        (STUCK, json!([{}, {"n": 4}]), "step 1"),
        (STUCK, json!({}), "a list of steps"),
    ] {
        let error = refusal("simulate", text, &["--from", &saved(&json!({"steps": steps}))]);
        assert!(error.contains(words), "{steps}: {error}");
    }
    assert!(refusal("simulate", SERVER, &["--until", "replay"]).contains("replay"));
}

#[test]
fn a_count_beyond_64_bits_is_exact() {
    let answer = altl_json("states", "MODULE main\nVAR a : array 1..50 of 0..2;", &[]).0;
    assert_eq!(answer["reachable"], 3_u128.pow(50).to_string());
}

#[test]
fn a_deadlock_says_who_waits_for_what() {
    let philosophers = example("philosophers.altl");
    let message = altl_json("states", &philosophers, &[]).0["findings"][0]["message"].to_string();
    assert!(message.contains("p[0] waits for `!taken[1]`"), "{message}");
    assert_eq!(findings(&philosophers.replace("contrary = 0", "contrary = 1")), []);
}

#[test]
fn a_line_that_is_never_taken_is_named() {
    let program = "MODULE main\nVAR n : 0..2;\nASSIGN init(n) := 0;\nnext(n) := case\nn < 1 : 1;\nn = 0 : 2;\nn = 1 : 0;\nTRUE : n;\nesac;";
    assert_eq!(findings(program), [("never-taken".into(), json!([6]))]);
    let instances = "MODULE m(a) VAR v : boolean; ASSIGN next(v) := case a : TRUE; !a : FALSE; esac;
        MODULE main VAR p : m(TRUE); q : m(FALSE);";
    assert_eq!(findings(instances), []);
    let model = "component c { output n: 0..2 = 0;\nstep n = 0: n := 1;\nstep n = 1: n := 0;\nstep n = 2: n := 0; }";
    assert_eq!(findings(model), [("never-taken".into(), json!([4]))]);
}

#[test]
fn the_graph_has_every_state() {
    let picture = |flag| String::from_utf8(altl("states", example("river.smv"), &[flag, "-"]).stdout).unwrap();
    assert_eq!(picture("--dot").lines().filter(|line| line.contains("label=") && !line.contains("->")).count(), 16);
    assert!(picture("--svg").starts_with("<svg"));
    assert!(refusal("states", SERVER, &[]).contains("implementation"));
}
