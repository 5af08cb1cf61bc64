//! SMV files through the command: other people's, and what each kind of property means.

mod common;

use common::{altl, altl_json, example, shared};
use serde_json::{Value, json};

fn results(text: &str, flags: &[&str]) -> Vec<Value> {
    altl_json("check", text, flags).0["results"].as_array().unwrap_or_else(|| panic!("{text}")).clone()
}

/// The first letter of each verdict, once its evidence is there.
fn verdicts(text: &str) -> String {
    let letter = |result: Value| {
        let verdict = result["verdict"].as_str().unwrap();
        let has_evidence = match verdict {
            "valid" => result["certified"] == true,
            "invalid" => result["trace"].is_object() || result["certified"] == true,
            _ => result["reason"].as_str().unwrap().contains("CTL"),
        };
        assert!(has_evidence, "{result}");
        verdict[..1].to_string()
    };
    results(text, &[]).into_iter().map(letter).collect()
}

/// The small files get all the time that they need. `scripts/benchmark` is for the speed of the others.
#[test]
fn every_shared_file_opens_and_no_verdict_differs() {
    let Some(folder) = shared("smv") else { return };
    let rows = common::rows(folder.join("expected.tsv"));
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let is_small = rows[0][0].starts_with("ebmc/");
        let found = altl_json(
            "check",
            std::fs::read(folder.join(&rows[0][0])).unwrap(),
            if is_small { &[] } else { &["--timeout", "0.2"] },
        )
        .0;
        for row in rows {
            let result = found["results"].as_array().unwrap().iter().find(|result| result["name"] == row[1]).unwrap();
            let is_excused =
                result["reason"].as_str().is_some_and(|why| why.contains("CTL") || why.contains("out of time"));
            assert!(result["verdict"] == row[2] || is_excused, "{row:?}: {result}");
        }
    }
}

#[test]
fn an_invariant_counts_dead_ends_and_unfair_states_and_ltl_does_not() {
    let counter = "MODULE main VAR n : 0..3; INIT n = 0 TRANS n = 0 & next(n) in {0, 1} | n = 1 & next(n) = 2";
    let text = format!(
        "{counter} INVARSPEC n < 2 LTLSPEC G n < 1 SPEC AG n < 1 INVARSPEC n < 3 INVARSPEC n < 2 & next(n) >= n"
    );
    assert_eq!(verdicts(&text), "ivvvv");
    let answer = altl_json("check", &text, &[]).0;
    assert_eq!(
        answer["results"][0]["trace"],
        json!({"params": {}, "steps": [{"n": 0}, {"n": 1}, {"n": 2}], "loop": null})
    );
    assert!(answer["warnings"][0]["message"].as_str().unwrap().contains("dead end"));
    assert_eq!(verdicts("MODULE main FROZENVAR a : boolean; FAIRNESS a LTLSPEC a INVARSPEC a"), "vi");
}

#[test]
fn no_path_quantifier_is_dropped() {
    // From 0 it may stay for ever, or pass through 1 and stay in 2.
    let model = "MODULE main VAR n : 0..2; ASSIGN init(n) := 0; next(n) := n = 0 ? {0, 1} : 2;";
    for (properties, expected) in [
        ("LTLSPEC F G n != 1 SPEC AF AG n != 1", "vu"),
        ("LTLSPEC X n = 0 | X n = 1 SPEC AX n = 0 | AX n = 1", "vu"),
        ("SPEC AG EF n = 2 SPEC EBF 0..2 n = 2 SPEC A [n = 0 BU 0..1 n = 1]", "uuu"),
        ("SPEC EF n = 2 SPEC EG n = 0 SPEC E [n = 0 U n = 1] SPEC EX EX n = 2 SPEC !AG n = 0", "vvvvv"),
        ("SPEC EX n = 2 SPEC E [n = 0 U n = 2] SPEC !EF n = 1 SPEC AF n = 2 SPEC A [n = 0 U n = 1]", "iiiii"),
        ("SPEC AG (n = 1 -> AX AG n = 2) SPEC n = 1 | AX n < 2 SPEC !EG n = 1", "vvv"),
    ] {
        assert_eq!(verdicts(&format!("{model} {properties}")), expected, "{properties}");
    }
}

#[test]
fn each_initial_state_needs_a_witness() {
    let model = "MODULE main VAR n : 0..3; ASSIGN init(n) := {0, 2}; next(n) := n < 3 ? n + 1 : 3;";
    let [all, some, none] = &results(&format!("{model} SPEC EF n = 3 SPEC EF n = 1 SPEC EG n < 3"), &[])[..] else {
        panic!()
    };
    assert_eq!(all["trace"]["steps"].as_array().unwrap().last(), Some(&json!({"n": 3})));
    assert!(some["verdict"] == "invalid" && some["story"].as_str().unwrap().contains("`n = 2` has none"), "{some}");
    assert_eq!((&none["verdict"], &none["certified"], none.get("trace")), (&json!("invalid"), &json!(true), None));
    let unfair = &results(&format!("{model} FAIRNESS n = 0 SPEC EF n = 1"), &[])[0];
    assert_eq!((&unfair["verdict"], &unfair["vacuous"]), (&json!("valid"), &json!(true)));
}

#[test]
fn ctl_ignores_compassion_with_a_warning() {
    let text = "MODULE main VAR a : boolean; COMPASSION (TRUE, a) LTLSPEC F a SPEC AF a";
    assert_eq!(verdicts(text), "vi");
    assert!(altl_json("check", text, &[]).0["warnings"][0]["message"].as_str().unwrap().contains("COMPASSION"));
}

/// NuSMV 2.5.4 calls the property true, and false once the compassion, which says nothing, is taken out.
#[test]
fn compassion_loses_no_path_that_is_fair_to_the_inputs() {
    assert_eq!(
        verdicts("MODULE main VAR x : boolean; IVAR i : boolean; FAIRNESS i FAIRNESS !i COMPASSION (x, x) LTLSPEC x"),
        "i"
    );
}

#[test]
fn modules_take_their_parameters_by_reference() {
    let text = "MODULE cell(owner, slot) ISA base ASSIGN init(slot) := TRUE; DEFINE owner.seen := own; \
                MODULE base VAR own : {0, ack}; ASSIGN own := {ack}; \
                MODULE main VAR c : cell(self, grid[2][-1]); grid : array 1..2 of array -1..0 of boolean; \
                INVARSPEC seen = ack LTLSPEC grid[2][-1] LTLSPEC grid[2][0]";
    assert_eq!(verdicts(text), "vvi");
}

#[test]
fn the_cuts_of_processes_come_with_the_fairness_that_rules_them_out() {
    let text = example("mutex.smv");
    let found = altl_json("cuts", &text, &[]).0["results"].take();
    assert_eq!((found.as_array().unwrap().len(), &found[0]["cuts"]), (1, &json!([["left"], ["right"]])));
    let remedy: String = found[0]["schedule"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect();
    assert_eq!([verdicts(&text), verdicts(&(text + &remedy))], ["viv", "vvv"]);
}

#[test]
fn a_conversion_keeps_the_verdicts_and_says_what_it_leaves_out() {
    let converted = String::from_utf8(altl("convert", example("mutex.smv"), &[]).stdout).unwrap();
    assert_eq!(verdicts(&converted), "vi");
    assert!(converted.contains("// reachable is left out") && converted.contains("take turns"), "{converted}");
}

#[test]
fn a_file_without_properties_gets_an_example_run() {
    let (answer, status) = altl_json("check", "MODULE main VAR a : boolean; ASSIGN a := TRUE;", &[]);
    assert_eq!((&answer["results"], &answer["example"]["steps"][0], status), (&json!([]), &json!({"a": true}), 0));
}
