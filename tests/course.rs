//! Families, guarded steps, shared variables and dead ends.

mod common;

use altl::{Mode, Model, Options, Verdict};
use common::{altl, altl_json, example, reference};
use serde_json::{Value, json};

fn verdict(model: &Model, name: &str, mode: Mode) -> Verdict {
    let mut options = Options::default();
    options.mode = mode;
    let report = model.check(name, &options);
    assert!(report.verdict() != Verdict::Valid || report.to_json().contains("\"certified\":true"));
    report.verdict()
}

/// Each result with the first letter of its verdict.
fn verdicts(text: &str) -> String {
    let model = Model::parse(text).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
    let result = |name: &str| format!("{name} {}", &json!(verdict(&model, name, Mode::MayStop)).as_str().unwrap()[..1]);
    model.guarantees().map(result).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_course_models_have_their_verdicts_and_cuts() {
    let folder = reference("course");
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let [file, name, may_stop, fair, cuts] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let text = std::fs::read_to_string(folder.join(file)).unwrap();
        let model = Model::parse(&text).unwrap();
        let found = [Mode::MayStop, Mode::Fair, Mode::FairRewriting].map(|mode| verdict(&model, name, mode));
        assert_eq!(json!(found), json!([may_stop, fair, fair]), "{line}");
        if cuts != "-" {
            let sets = cuts.split(' ').filter(|&set| set != "none").map(|set| [set.trim_matches(['{', '}'])]);
            assert_eq!(
                altl_json("cuts", &text, &["--guarantee", name]).0["results"][0]["cuts"],
                json!(sets.collect::<Vec<_>>())
            );
        }
    }
}

#[test]
fn the_random_models_have_their_verdicts() {
    let path = reference("course/random.jsonl");
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let model = Model::parse(row["model"].as_str().unwrap()).unwrap();
        for (mode, expected) in row["verdicts"].as_object().unwrap() {
            for (name, expected) in expected.as_object().unwrap() {
                assert_eq!(&json!(verdict(&model, name, mode.parse().unwrap())), expected, "{name} in {mode}: {line}");
            }
        }
    }
}

#[test]
fn quantifiers_arrays_and_cases_mean_what_they_abbreviate() {
    for equivalence in [
        "(forall i: 0..2 . p[i] | q) <-> (p[0] | q) & (p[1] | q) & (p[2] | q)",
        "(q & exists i: 0..1 . F p[i] -> q) <-> q",
        "(exists i: 0..2, j: i + 1..2 . p[i] & p[j]) <-> p[0] & p[1] | p[0] & p[2] | p[1] & p[2]",
        "(forall i: 1..0 . p[9]) & !(∃ i: 3..2 . true)",
        "(forall i: 0..1 . forall i: 2..2 . p[i]) <-> p[2]",
        "(forall i: 1..2 . here) <-> p[1] & p[2]",
        "(forall i: 1..2 . p[fixed]) <-> p[0]",
        "p[n] <-> n = 0 & p[0] | n = 1 & p[1] | n = 2 & p[2]",
        "grid[n mod 2, 1] = grid[n mod 2][1] & (p[n]' <-> X p[n])",
        "case n = 0: 5; n < 2: 6; true: n; esac = ite(n = 0, 5, ite(n < 2, 6, n))",
    ] {
        let names = "input p[0..2], q, grid[0..1][0..1]: bool; input n: 0..2; const i = 0; const fixed = i; define here = p[i];";
        assert_eq!(verdicts(&format!("{names} guarantee g: {equivalence};")), "g v", "{equivalence}");
    }
}

#[test]
fn families_work_with_contracts_connections_and_copies() {
    let text = "component line { input d[0]: bool; output d[2]: bool; \
                  component c[i: 1..2] { input d[i - 1]: bool; output d[i]: bool; contract k { guarantee G d[i]; } } \
                  contract all { guarantee G d[2]; using c[1..2].k; } contract first { guarantee G d[2]; using c[1].k; } } \
                component other = line [d = e]; connect e[0] = d[2]; guarantee both: G (e[0] & e[2]);";
    assert_eq!(verdicts(text), "both v, line.all v, line.first i, other.all v, other.first i");
}

#[test]
fn the_new_words_are_still_names() {
    let text = "input step, shared, case, esac, forall, exists: 0..3; guarantee step: case - 1 < case & forall = forall; \
                step - 1 < step & (shared < exists | esac >= 0)";
    assert_eq!(verdicts(text), "step v, formula v");
}

#[test]
fn a_step_changes_what_it_assigns_and_stays_in_range() {
    let component = |inside: &str| {
        format!("component c {{ input go: bool; output n: 0..2 = 0; output m: 0..2 = {{1, 2}}; {inside} }}")
    };
    for (inside, expected) in [
        ("step go: n := m, m := n; guarantee g: G (n + m > 0 & n * m = 0);", "c.g v"),
        ("step n < 2: n := n + 1; guarantee g: F G n = 2 & G m' = m;", "c.g v, c.range v"),
        ("step: n := n + 1; guarantee g: F G n = 2;", "c.g v, c.range i"),
        ("step n = 0: n := {1, 3}; guarantee g: X n = 1;", "c.g v, c.range i"),
        ("step go: n := 1; step go: n := 2; guarantee g: G (go -> X n = 1);", "c.g i"),
        (
            "var a[1..2]: bool = false; step: a[m mod 2 + 1] := true, n := ite(a[1] & a[2], 1, 0); guarantee g: G n = 0;",
            "c.g v",
        ),
    ] {
        assert_eq!(verdicts(&component(inside)), expected, "{inside}");
    }
}

#[test]
fn a_range_that_depends_on_a_shared_variable_is_checked_on_the_product() {
    let text = |limit: u8| {
        format!(
            "shared n: 0..2 = 0; component c[i: 1..{limit}] {{ output done[i]: bool = false; \
             step !done[i]: n := n + 1, done[i] := true; guarantee G (done[i] -> G done[i]); }} \
             guarantee alone: G !(run(c[1]) & run(c[2]));"
        )
    };
    assert_eq!(verdicts(&text(2)), "alone v, c[1].range v, c[2].range v, c[1].guarantee1 v, c[2].guarantee1 v");
    assert!(verdicts(&text(3)).contains("c[1].range i"));
}

#[test]
fn a_trace_says_which_step_each_component_took() {
    let text = "shared n: 0..2 = 0; component c { step n = 1: n := 2; step n = 0: n := 1; } schedule G run(c); guarantee G n < 2;";
    assert_eq!(altl_json("check", text, &[]).0["results"][0]["trace"]["taken"], json!({"c": [2, 1, null]}));
}

#[test]
fn each_mistake_has_its_place_and_its_cause() {
    for [text, place, cause] in [
        ["input p[0..1]: bool; guarantee p[2];", "p[2]", "from `p[0]` to `p[1]`"],
        ["input p[0..1]: bool; p", "p", "needs an index"],
        ["input p[0..1]: bool; input n: 0..2; guarantee p[n];", "p[n]", "this can be `p[2]`"],
        ["input p[0..1], p[1]: bool; p[0]", "p[1]", "declared twice"],
        ["input n: 0..2; forall i: 0..n . true", "n", "not a constant|not an integer constant"],
        ["define d = forall i: 0..1 . d; d", "d", "defined by itself"],
        ["input n: 0..1; case n = 0: 1; n = 1: 0; esac = 1", "n = 1", "must be `true`"],
        ["var n: 0..2 = 3; guarantee true;", "3", "outside the range"],
        ["input n: 0..2 = 0; guarantee true;", "input", "cannot have an initial value"],
        ["shared x: bool; component c { var o: bool = x; } guarantee x;", "x", "cannot read a shared variable"],
        ["var n: 0..2; step: n := case true: {0, 1}; esac;", "{", "a `step` of its own"],
        ["input p: bool; guarantee g: {p};", "{", "write `(p)`"],
        ["var n: 0..2; step: n := 1, n := 2;", "n", "assign `n` twice"],
        ["var a[0..1]: bool; var n: 0..1; step: a[n] := true, a[0] := false;", "a[0]", "assign `a[0]` twice"],
        ["input n: 0..2; step: n := 1;", "n", "cannot be assigned"],
        ["var n: 0..2; step: n = 1;", "=", "written `:=`"],
        ["var n: 0..2; step n' = 1: n := 1;", "n'", "old values"],
        ["shared s: bool; component c { guarantee s; }", "s", "is shared"],
        ["component c { shared s: bool; }", "shared", "top level"],
        ["component c[i: 1..2] { output o: bool; }", "o", "both output `o`"],
        ["component c[i: 1..2] { } component d = c;", "c", "cannot be copied"],
        ["component c[i: 1..1000000000] { }", "c[i: 1..1000000000]", "limit of 1,000 components"],
        ["forall i: 1..1000000000 . true", "1..1000000000", "size limit"],
        ["forall i: 1..99999, j: 1..99999 . i < j", "j|i|i < j|j: 1..99999 . i < j", "size limit"],
        ["input a[1..1000][1..1000]: bool; true", "a[1..1000][1..1000]", "size limit"],
    ] {
        let errors = Model::parse(text).expect_err(text);
        let first = errors.iter().find(|found| found.is_error()).unwrap();
        let has_cause = cause.split('|').any(|cause| first.to_string().contains(cause));
        assert!(place.split('|').any(|place| place == &text[first.range()]) && has_cause, "{text}: {errors:?}");
    }
}

/// The last state of the way to each dead end.
fn dead_ends(text: &str) -> Vec<Value> {
    let warnings = altl_json("check", text, &[]).0["warnings"].as_array().unwrap().clone();
    let found = warnings.iter().filter(|warning| warning["message"].as_str().unwrap().contains("dead end"));
    found.map(|warning| warning["trace"]["steps"].as_array().unwrap().last().unwrap().clone()).collect()
}

#[test]
fn a_dead_end_is_a_reachable_state_with_no_successor_under_any_input() {
    let broken = "output s: {idle, busy, broken}; init s = idle; trans s = idle & s' != idle | s = busy & s' = idle; guarantee G s != broken;";
    assert_eq!((verdicts(broken), dead_ends(broken)), ("guarantee1 v".into(), vec![json!({"s": "broken"})]));
    for (trans, expected) in [
        ("n' = n + 1", vec![json!({"n": 6})]),
        ("n' = n + 2 | n = 6 & go & n' = 0", vec![]),
        ("n' = (n + 2) mod 8 & n != 3 | n = 6", vec![json!({"n": 3})]),
        ("n' > n & n < 4 | n = 6 & !go | n = 4", vec![json!({"n": 5})]),
    ] {
        assert_eq!(
            dead_ends(&format!("input go: bool; output n: 0..6; init n = 0; trans {trans}; guarantee true;")),
            expected,
            "{trans}"
        );
    }
}

#[test]
fn of_the_examples_only_the_counter_has_a_dead_end() {
    for entry in std::fs::read_dir("www/examples").unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let text = example(&name);
        assert!(!text.contains("trans") || dead_ends(&text).is_empty() == (name != "counter.altl"), "{name}");
    }
}

#[test]
fn a_goal_that_needs_the_implementations_points_to_flat() {
    let text = "component c { output on: bool = false; step: on := true; } guarantee g: F on;";
    let printed = |command, flags| String::from_utf8(altl(command, text, flags).stdout).unwrap();
    assert!(printed("check", &["--mode", "trr+f"]).contains("It holds with --flat"));
    assert!(!printed("check", &[]).contains("--flat") && printed("cuts", &[]).contains("use --flat"));
    assert_eq!(altl_json("check", text, &["--mode", "trr+f"]).0["results"][0]["flat"], "valid");
    assert_eq!(altl_json("cuts", text, &["--flat"]).0["results"][0]["cuts"], json!([["c"]]));
}

#[test]
fn the_course_examples_say_whose_stopping_matters() {
    let cuts = |text: String, name| altl_json("cuts", text, &["--guarantee", name]).0["results"][0]["cuts"].take();
    assert_eq!(cuts(example("peterson.altl"), "served"), json!([["p[0]"], ["p[1]"]]));
    assert_eq!(cuts(example("alternating-bit.altl"), "arrives"), json!([["forth"], ["receiver"]]));
    assert_eq!(cuts(example("philosophers.altl"), "no_deadlock"), json!([[]]));
    assert_eq!(
        cuts(example("philosophers.altl").replace("contrary = 0", "contrary = 1"), "someone_eats"),
        json!([["p[1]"]])
    );
}
