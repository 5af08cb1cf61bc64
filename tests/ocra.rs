//! OCRA files, and their conversions, through the command.

mod common;

use std::collections::BTreeMap;

use common::{altl, altl_json, example, result, rows, shared, signs, verdicts};
use serde_json::json;

const PLANT: &str = include_str!("exports/plant.oss");
const FAIR: &[&str] = &["--mode", "trr+f"];

fn converted(text: impl AsRef<[u8]>, flags: &[&str]) -> String {
    let output = altl("convert", text, flags);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn other_peoples_files_and_their_conversions_have_their_verdicts() {
    let Some(folder) = shared("oss") else { return };
    let rows = rows(folder.join("expected.tsv"));
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let text = std::fs::read(folder.join(&rows[0][0])).unwrap();
        let found = verdicts(&text, &[]);
        // Where NuSMV gave no verdict, the file and its conversion must still agree.
        let verdict =
            |row: &Vec<String>| if row[2].ends_with("valid") { row[2].clone() } else { found[&row[1]].clone() };
        let expected: BTreeMap<_, _> = rows.iter().map(|row| (row[1].clone(), verdict(row))).collect();
        assert_eq!([found, verdicts(converted(&text, &[]), FAIR)], [expected.clone(), expected], "{}", rows[0][0]);
    }
    assert_eq!(
        altl_json("check", std::fs::read(folder.join("no-contracts.oss")).unwrap(), &[]).0["results"],
        json!([])
    );
}

#[test]
fn results_are_named_by_instance_path_and_an_unrefined_contract_is_trusted() {
    let expected = "-free +limited +line#1.a.copies.assume@delays +line#1.b.copies.assume@delays +line#1.delays \
                    +line#1.delays.assume@passes-on +passes-on -tight";
    // Without asynchrony, no option makes a difference.
    for flags in [&[][..], FAIR, &["--assumptions", "strong"], &["--flat"], &["--rewriting", "events"]] {
        assert_eq!(signs(PLANT, flags), expected, "{flags:?}");
    }
    let refusal = altl("check", PLANT, &["--guarantee", "unrefined"]).stderr;
    assert!(String::from_utf8(refusal).unwrap().contains("no REFINEDBY"));
    assert_eq!(altl("check", PLANT, &["--finite"]).status.code(), Some(2));
}

#[test]
fn a_conversion_has_the_same_verdicts_and_says_which_it_gains() {
    let text = converted(PLANT, &[]);
    let gained = signs(PLANT, &[])
        .replace("line#1", "line_1")
        .replace("passes-on", "passes_on")
        .replace("+passes_on", "-line_1.delays.assume@unrefined +passes_on")
        + " -unrefined";
    assert_eq!(signs(&text, FAIR), gained);
    assert!(altl("check", &text, &[]).stderr.is_empty());
    assert!(
        text.contains("gains a verdict,\n// and so does what the components assume under it.\ncontract unrefined {"),
        "{text}"
    );
    assert!(text.contains("// Fails where the limit is 2.\ncontract tight {"), "{text}");
    assert!(text.contains("// Two cells, one after the other.\ncomponent line_1 {"), "{text}");
    assert_eq!(converted(&text, &[]), text);
}

#[test]
fn each_instance_of_a_refined_type_has_parts_of_its_own() {
    let text = "@requires discrete-time
        COMPONENT system INTERFACE OUTPUT a, b: boolean;
          CONTRACT first assume: true; guarantee: always a;
          CONTRACT second assume: true; guarantee: always b;
        REFINEMENT SUB m: Middle; SUB n: Middle;
          CONNECTION m.on := true; CONNECTION a := m.lit; CONNECTION b := n.lit;
          CONTRACT first REFINEDBY m.k, n.k; CONTRACT second REFINEDBY m.k, n.k;
        COMPONENT Middle INTERFACE PARAMETER on: boolean; OUTPUT out: boolean; DEFINE lit := out;
          CONTRACT k assume: on; guarantee: always lit;
        REFINEMENT SUB l: Leaf; CONNECTION l.on := on; CONNECTION out := l.out; CONTRACT k REFINEDBY l.k;
        COMPONENT Leaf INTERFACE PARAMETER on: boolean; INPUT spare: {True, False}; OUTPUT out: boolean;
          CONTRACT k assume: on; guarantee: always (out or spare != True and spare != False);";
    let expected = "+first +m.k +m.k.assume@first +m.k.assume@second +m.l.k.assume@k \
                    +n.k -n.k.assume@first -n.k.assume@second +n.l.k.assume@k -second";
    assert_eq!([signs(text, &[]), signs(text, &["--flat"]), signs(converted(text, &[]), FAIR)], [expected; 3]);
}

#[test]
fn a_mode_without_asynchrony_is_warned_of() {
    let warns = |flags| String::from_utf8(altl("check", PLANT, flags).stderr).unwrap().contains("--async");
    assert_eq!([warns(&[]), warns(&["--mode", "trr"]), warns(&["--mode", "trr", "--async"])], [false, true, false]);
}

#[test]
fn asynchrony_breaks_one_contract_of_the_tank_and_cuts_say_who_does() {
    let tank = example("tank.oss");
    assert_eq!(signs(&tank, &[]), "+drains +no_waste");
    assert_eq!(signs(&tank, &["--async"]), "-drains +no_waste");
    assert_eq!(signs(&tank, &["--async", "--mode", "trrufa"]), "+drains +no_waste");
    assert_eq!(signs(converted(&tank, &["--async"]), &[]), "-drains +no_waste");
    for flags in [&[][..], &["--async"]] {
        assert_eq!(altl_json("cuts", &tank, flags).0["results"][0]["cuts"], json!([["controller"], ["valve"]]));
    }
}

#[test]
fn a_counterexample_speaks_in_the_words_of_the_file() {
    let found = result(PLANT, "tight", &[]);
    assert!(found["story"].as_str().unwrap().starts_with("`speed <= 1` fails at step "), "{found}");
    assert_eq!(found["trace"]["params"]["motor.most"], 2);
    assert!(found["trace"]["steps"].as_array().unwrap().iter().any(|step| step["motor.gear"] == "high-gear"));
    let unpowered = PLANT.replace("CONNECTION line#1.on := start-up;", "");
    let story = result(unpowered, "passes-on", &[])["story"].take();
    assert!(story.as_str().unwrap().contains("where `on` fails; `next(next(output)) = G` fails"), "{story}");
}

#[test]
fn a_file_with_nothing_to_check_gets_an_example_run_and_a_notice() {
    let tank = example("tank.oss");
    let text: String = tank.split_inclusive('\n').filter(|line| !line.contains("REFINEDBY")).collect();
    let output = altl("check", &text, &[]);
    assert!(output.status.success() && String::from_utf8(output.stderr).unwrap().contains("nothing to check"));
    assert!(String::from_utf8(output.stdout).unwrap().contains("valve.position"));
    let (json, status) = altl_json("check", &text, &[]);
    assert_eq!((&json["results"], status), (&json!([]), 0));
    assert_eq!(json["example"]["steps"][0]["valve.position"], "shut");
    let impossible = text.replace(" REFINEMENT", " REFINEMENT CONSTRAINT draining;");
    assert_eq!(altl_json("check", impossible, &[]).0["conflict"]["smallest"], true);
    let bare = "@requires discrete-time COMPONENT system INTERFACE INPUT PORT a: boolean;";
    assert_eq!(
        [bare.into(), converted(bare, &[])].map(|text| altl("check", text, &[]).status.code()),
        [Some(0), Some(2)]
    );
}
