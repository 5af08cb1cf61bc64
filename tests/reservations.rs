//! A green verdict comes with its reservations, for a person and for a pipeline.

mod common;

use common::{altl, altl_json};
use serde_json::{Value, json};

fn fault(name: &str) -> String {
    std::fs::read_to_string(common::reference("faults").join(name)).unwrap()
}

fn printed(command: &str, text: &str, flags: &[&str]) -> String {
    String::from_utf8(altl(command, text, flags).stdout).unwrap()
}

/// The messages of the warnings that a component is not receptive.
fn refusals(text: &str) -> Vec<String> {
    let answer = altl_json("check", text, &[]).0;
    let found = answer["warnings"].as_array().unwrap().iter().filter(|warning| warning["code"] == "not-receptive");
    found.map(|warning| warning["message"].as_str().unwrap().into()).collect()
}

#[test]
fn a_hard_expression_hides_no_error_in_another() {
    let output = altl("check", fault("overflow-missed.smv"), &["--json"]);
    let said = String::from_utf8(output.stderr).unwrap();
    let errors: Value = serde_json::from_str(said.lines().last().unwrap()).unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(2), &[][..]));
    assert_eq!((&errors["errors"][0]["code"], &errors["errors"][0]["line"]), (&json!("out-of-range"), &json!(7)));
}

#[test]
fn a_component_that_refuses_inputs_is_named_with_them_and_with_its_promises() {
    let warning = altl_json("check", fault("not-receptive.altl"), &[]).0["warnings"][0].take();
    assert_eq!(warning["code"], "not-receptive");
    assert_eq!(warning["premises"], json!(["motor.brakes", "motor.drives"]));
    assert_eq!(warning["trace"]["steps"][0], json!({"brake": true, "accel": true}));
    assert_eq!(refusals(&fault("cannot-run.altl")), ["`watchdog` can take no step, because of `watchdog.guarantee1`"]);
}

#[test]
fn only_what_no_outputs_can_answer_is_a_refusal() {
    for (body, finding) in [
        ("guarantee G (i -> F o) & G !o;", Some("cannot run on for ever after `i` at step 0")),
        (
            "guarantee G !(i & Y !i & Y Y i & Y Y Y i);",
            Some("refuses `i` at step 0 and `i` at step 1 and `!i` at step 2"),
        ),
        ("guarantee X^3 (o & !o);", Some("can take only 2 steps")),
        ("guarantee F false;", Some("cannot run for ever")),
        ("trans !i & o' = o;", Some("the implementation of `c` refuses `i` at step 0")),
        ("guarantee G (i -> X o); guarantee G (!i -> X !o);", None),
        ("guarantee G (o <-> X i);", None),
        ("assume G !i; guarantee G (i -> X o & X !o);", None),
        ("trans o' = i;", None),
    ] {
        let found = refusals(&format!("component c {{ input i: bool; output o: bool; {body} }} guarantee true;"));
        assert_eq!(found.len(), usize::from(finding.is_some()), "{body}: {found:?}");
        assert!(finding.is_none_or(|finding| found[0].contains(finding)), "{body}: {found:?}");
    }
    let ocra = "@requires discrete-time COMPONENT S system INTERFACE CONTRACT k assume: true; guarantee: true;
        REFINEMENT SUB m: M; CONTRACT k REFINEDBY m.j;
        COMPONENT M INTERFACE INPUT PORT n: 0..5; CONTRACT j assume: true; guarantee: always n != 4;";
    assert_eq!(refusals(ocra), ["`m` refuses `m.n = 4` at step 0, because of `m.j`"]);
}

#[test]
fn cuts_name_who_cannot_stop_and_offer_a_schedule_under_which_it_can() {
    let text = fault("cannot-stop.altl");
    let result = |text: &str| altl_json("cuts", text, &[]).0["results"][0].take();
    assert_eq!((&result(&text)["cannot_stop"], &result(&text)["cuts"]), (&json!(["ecu"]), &json!([])));
    let said = printed("cuts", &text, &[]);
    assert!(said.contains("`ecu` cannot stop under `schedule 1`") && !said.contains("whoever stops"), "{said}");
    let is_schedule = |line: &&str| line.trim().starts_with("schedule ") && line.ends_with(';');
    let relaxed = text.replace(text.lines().find(is_schedule).unwrap(), said.lines().find(is_schedule).unwrap());
    assert_eq!((&result(&relaxed)["cannot_stop"], &result(&relaxed)["cuts"]), (&json!([]), &json!([["ecu"]])));
}

#[test]
fn a_result_says_which_doubts_it_rests_on_and_which_it_does_not_need() {
    for command in ["check", "cuts"] {
        let said = printed(command, &fault("rests-on-vacuous.altl"), &[]);
        assert!(said.lines().next().unwrap().ends_with("but rests on what is vacuous: outer.k"), "{said}");
    }
    let text =
        "component c { output o, p: bool; init o; trans o'; guarantee a: G o; guarantee b: G p; } guarantee top: G o;";
    let top = |flags| printed("check", text, flags).lines().find(|line| line.starts_with("top:")).unwrap().to_string();
    assert!(top(&[]).ends_with("but rests on what is refuted: c.b"), "{}", top(&[]));
    assert!(top(&["--explain"]).ends_with("does not need what is in doubt: c.b"), "{}", top(&["--explain"]));
}

#[test]
fn strict_changes_only_the_status_that_says_all_is_well() {
    for (text, plain, strict) in [
        ("G p -> p", 0, 0),
        ("Gp | !Gp", 0, 4),
        ("Gp", 1, 1),
        ("G (", 2, 2),
        ("input p: bool; assume false; guarantee p;", 0, 4),
        ("MODULE main VAR p : boolean;", 0, 4),
        (&fault("not-receptive.altl"), 0, 4),
    ] {
        let status = |flags| altl("check", text, flags).status.code().unwrap();
        assert_eq!([status(&[]), status(&["--strict"])], [plain, strict], "{text}");
    }
}

#[test]
fn json_has_the_version_the_options_and_each_line() {
    let answer = altl_json("check", "input p: bool;\r\n\nguarantee a: p;\nguarantee b: !p;", &["--mode", "trr+f"]).0;
    assert_eq!((&answer["version"], &answer["options"]["mode"]), (&json!(env!("CARGO_PKG_VERSION")), &json!("trr+f")));
    assert_eq!([0, 1].map(|index| answer["results"][index]["line"].clone()), [3, 4]);
}

#[test]
fn a_schedule_and_an_assumption_are_cited_by_their_names() {
    let text = "input p: bool; component c { } schedule busy: G (run(c) & p); assume calm: F !p; guarantee false;";
    let premises = altl_json("check", text, &[]).0["results"][0]["conflict"]["premises"].take();
    assert_eq!(premises, json!(["busy", "calm"]));
}

#[test]
fn the_manual_explains_every_code() {
    let source = include_str!("../src/syntax/code.rs");
    let codes: Vec<&str> = source.lines().filter_map(|line| line.split_once("=> \"")?.1.strip_suffix("\",")).collect();
    assert!(codes.len() > 20);
    codes.iter().for_each(|code| {
        assert!(include_str!("../docs/reference/json.md").contains(&format!("| `{code}` |")), "{code}")
    });
}

#[test]
fn a_choice_between_unrelated_enumerations_converts() {
    let text = "MODULE main VAR a : {x, y}; b : {u, v, 0}; p : boolean; DEFINE d := p ? a : 0;
        LTLSPEC G (d = x | b = 0) LTLSPEC G (d = 0 <-> !p)";
    assert_eq!(common::signs(printed("convert", text, &[]), &[]), "-ltl1 +ltl2");
}
