//! Implementations, nesting, the product, finite traces, vacuity and cuts, through the command.

mod common;

use common::{altl, altl_json, example, result, shared};
use serde_json::{Value, json};

#[test]
fn a_guarantee_that_is_too_weak_holds_on_the_product() {
    let model = example("weak-guarantee.altl");
    assert_eq!(result(&model, "stays_on", &[])["verdict"], "invalid");
    for mode in ["trr", "trr+f", "trrufa"] {
        assert_eq!(result(&model, "stays_on", &["--flat", "--mode", mode])["certified"], true);
    }
}

#[test]
fn a_flat_trace_names_what_is_hidden_by_its_path() {
    let model = example("relay-hierarchy.altl");
    let step = result(&model, "answered", &["--flat"])["trace"]["steps"][0].take();
    let mut names: Vec<&str> = step.as_object().unwrap().keys().map(String::as_str).collect();
    names.sort_unstable();
    assert_eq!(
        names,
        ["done", "line.seen", "line.worker.progress", "request", "run(line)", "run(line.latch)", "run(line.worker)"]
    );
    assert_eq!(result(&model, "answered", &["--flat", "--mode", "trr+f"])["verdict"], "valid");
}

#[test]
fn a_finite_counterexample_ends_without_inputs() {
    for technique in ["tail", "safety"] {
        let trace = result(example("counter.altl"), "counter.below3", &["--technique", technique])["trace"].take();
        assert_eq!(
            (&trace["loop"], &trace["steps"][2], &trace["steps"][3]),
            (&Value::Null, &json!({"tick": true, "count": 2}), &json!({"count": 3}))
        );
    }
}

#[test]
fn finite_traces_at_the_top_level_are_asked_for_and_need_mode_trr() {
    let model = "component c { output o: bool; guarantee G (o -> X false); } schedule G run(c); guarantee g: G !o;";
    assert_eq!(result(model, "g", &[])["verdict"], "valid");
    assert_eq!(result(model, "g", &["--finite"])["trace"], json!({"params": {}, "steps": [{"o": true}], "loop": null}));
    assert_eq!(altl("check", model, &["--finite", "--mode", "trr+f"]).status.code(), Some(2));
}

#[test]
fn a_trace_gives_the_defaults_and_last_inputs_that_the_verdict_depends_on() {
    let model = "component c { input n, other: 0..3; output o: bool; init o; trans o & !o'; guarantee g: other' = other' & n' != 2; }";
    let trace = result(model, "c.g", &[])["trace"].take();
    assert_eq!((&trace["last_inputs"], trace.get("defaults")), (&json!({"n": 2}), None));
    let model = "component c { input x: 0..3; input read: bool; output y: 0..3; guarantee G (y = x @P read); } guarantee g: y != 2;";
    assert_eq!(result(model, "g", &[])["trace"]["defaults"], json!([{"block": "c", "term": "x @P read", "value": 2}]));
}

#[test]
fn a_valid_result_shows_that_it_rests_on_a_refuted_one() {
    let model = format!("{} guarantee small: G count < 3;", example("counter.altl"));
    let (json, status) = altl_json("check", &model, &[]);
    assert_eq!(
        (&json["results"][0]["verdict"], &json["results"][0]["rests_on"]["refuted"], status),
        (&json!("valid"), &json!(["counter.below3"]), 1)
    );
    let text = String::from_utf8(altl("check", &model, &[]).stdout).unwrap();
    assert!(text.contains("small: proved, but rests on what is refuted: counter.below3"), "{text}");
}

#[test]
fn a_conflict_is_a_smallest_one_and_not_just_minimal() {
    let chain = "assume a; assume a -> b; assume b -> c; assume !c;";
    for (model, expected) in [
        (format!("{chain} assume G d; assume F !d;"), ["assume 5", "assume 6"]),
        (format!("assume G d; assume F !d; {chain}"), ["assume 1", "assume 2"]),
    ] {
        let result = result(format!("input a, b, c, d: bool; {model} guarantee g: a;"), "g", &[]);
        assert_eq!(
            (&result["vacuous"], &result["conflict"]),
            (&json!(true), &json!({"premises": expected, "smallest": true}))
        );
    }
}

#[test]
fn the_fairness_of_a_mode_can_be_part_of_a_conflict() {
    let model = "component c { output o: bool; } schedule F end(c); guarantee g: o | !o;";
    assert_eq!(result(model, "g", &[])["vacuous"], false);
    assert_eq!(
        result(model, "g", &["--mode", "trrufa"])["conflict"]["premises"],
        json!(["schedule 1", "c runs infinitely often"])
    );
}

#[test]
fn twelve_writers_have_twelve_cuts_and_the_remedy_rules_them_out() {
    let each = |part: fn(usize) -> String| (1..=12).map(part).collect::<Vec<_>>();
    let model = format!(
        "{} schedule G (request -> {}); guarantee goal: G (request -> F ({}));",
        each(|n| format!(
            "component w{n} {{ input request: bool; output done{n}: bool; guarantee G (request -> F done{n}); }}"
        ))
        .concat(),
        each(|n| format!("run(w{n})")).join(" | "),
        each(|n| format!("done{n}")).join(" | "),
    );
    let found = altl_json("cuts", &model, &[]).0["results"][0].take();
    assert_eq!(found["cuts"], json!(each(|n| format!("w{n}")).chunks(1).collect::<Vec<_>>()));
    let remedy: Vec<String> = serde_json::from_value(found["schedule"].clone()).unwrap();
    assert_eq!(result(model + &remedy.concat(), "goal", &[])["verdict"], "valid");
}

#[test]
fn running_out_of_time_is_unknown_and_says_so() {
    let endless = "input n: 0..2000000000; assume n = 0 & G (n' = n + 1 | n = 2000000000 & n' = n); guarantee g: G n != 2000000000;";
    let (json, status) = altl_json("check", endless, &["--timeout", "0.2"]);
    assert!(json["results"][0]["reason"].as_str().unwrap().starts_with("out of time") && status == 3, "{json}");
    let (json, status) = altl_json("cuts", endless, &["--timeout", "0.2"]);
    assert_eq!((&json["results"][0]["complete"], status), (&json!(false), 3));
}

#[test]
fn no_public_formula_gets_a_wrong_answer() {
    let Some(folder) = shared("ltl") else { return };
    let mut decided = 0;
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let row: Vec<&str> = line.split('\t').collect();
        let (json, _) = altl_json("sat", std::fs::read(folder.join(row[0])).unwrap(), &["--timeout", "0.5"]);
        let is_out_of_time = json["reason"].as_str().is_some_and(|reason| reason.starts_with("out of time"));
        assert!(json["verdict"] == row[1] || is_out_of_time, "{}: {json}", row[0]);
        decided += usize::from(!is_out_of_time);
    }
    assert!(decided > 0);
}
