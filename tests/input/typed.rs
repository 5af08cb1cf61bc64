//! What people type, through the command: its outcome, and the warnings that a script gets.

use serde_json::{Value, json};

use super::common::{altl, altl_json, signs};

/// The global form of each formula.
fn rewritten(text: &str) -> Vec<Value> {
    let answer = altl_json("rewrite", text, &[]).0;
    assert_eq!(answer["warnings"], json!([]), "{text}");
    answer["rewritings"].as_array().unwrap().iter().map(|entry| entry["rewritten"].clone()).collect()
}

#[test]
fn each_typed_text_has_its_outcome() {
    for line in
        [include_str!("../reference/typed.jsonl"), include_str!("../reference/faults/typed.jsonl")].concat().lines()
    {
        let row: Value = serde_json::from_str(line).unwrap();
        let [text, outcome, note] = ["text", "outcome", "note"].map(|key| row[key].as_str().unwrap());
        let output = altl("check", text, &[]);
        let said = String::from_utf8(output.stderr).unwrap();
        let found = match (output.status.code(), said.is_empty()) {
            (Some(2), _) => "refuses",
            (_, false) => "warns",
            (_, true) => "silent",
        };
        assert_eq!(found, outcome.replace("means", "silent"), "{text}: {said}");
        // What follows a `;` or a full stop is about other texts.
        let offers = note.split_once("offers").map_or("", |(_, offers)| offers);
        let offers = offers.split("; so").next().unwrap().split(". So").next().unwrap().split('`').skip(1).step_by(2);
        offers.for_each(|offer| assert!(said.contains(&format!("`{offer}`")), "{text}: {said}"));
        // Some notes are prose. src/syntax/altl/tests.rs has those readings.
        let declarations = text.split_inclusive(';').next().unwrap();
        let meant = note.replacen('…', declarations, 1);
        if outcome == "means" && altl::Model::parse(&meant).is_ok() && !meant.starts_with("valid") {
            assert_eq!(rewritten(text), rewritten(&meant), "{text}");
        }
    }
}

/// The text after the first fix of its first diagnostic.
fn fixed(text: &str) -> String {
    let output = altl("rewrite", text, &["--json"]);
    let said = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    let answer: Value = serde_json::from_str(said.lines().last().unwrap()).unwrap();
    let first = answer["errors"].get(0).unwrap_or(&answer["warnings"][0]);
    let mut text = text.to_string();
    for edit in first["fixes"][0]["edits"].as_array().unwrap_or_else(|| panic!("{text}: {said}")).iter().rev() {
        let [start, end] = ["start", "end"].map(|key| edit[key].as_u64().unwrap() as usize);
        text.replace_range(start..end, edit["text"].as_str().unwrap());
    }
    text
}

#[test]
fn the_first_fix_gives_what_was_meant() {
    let smv = "MODULE main VAR p : boolean; n : 0..9;";
    let ocra = "@requires discrete-time COMPONENT C system INTERFACE INPUT PORT push: 0..9; CONTRACT k assume: true; guarantee:";
    let motor = "component motor { output o: bool; guarantee safe: G o; }";
    for (start, typed, meant) in [
        ("input y: 4..9;", "G y >= 4--3", "G y >= 4 - -3"),
        ("input x, y: 0..3;", "G (x--y > 0)", "G (x - -y > 0)"),
        ("", "X²p", "X^2 p"),
        ("", "X² p", "X^2 p"),
        ("input x, y: 0..4;", "G |x - y| <= 4", "G abs(x - y) <= 4"),
        ("input x: 0..4;", "G 2x < 9", "G 2 * x < 9"),
        ("", "G (a.b -> P@c & at(home) & door-open)", r#"G ("a.b" -> "P@c" & "at(home)" & "door-open")"#),
        ("", "F door-is-open", r#"F "door-is-open""#),
        ("", "G P@Finished", r#"G "P@Finished""#),
        ("", "guarantee SYS-REQ-012: true;", r#"guarantee "SYS-REQ-012": true;"#),
        ("", "G (if p then q else r)", "G (ite(p, q, r))"),
        ("", "if p then X q else r", "((p -> (X q)) & (!p -> r))"),
        ("", "phi := G p", "guarantee phi: G p;"),
        ("", "G(p ---> q)", "G(p -> q)"),
        (
            "",
            "module main\nvar p : boolean; assign init(p) := TRUE;",
            "MODULE main\nVAR p : boolean; ASSIGN init(p) := TRUE;",
        ),
        ("", "input p: bol; G p", "input p: bool; G p"),
        (motor, "schedule G run(motr);", "schedule G run(motor);"),
        (motor, "contract k { guarantee o; using motor.saf; }", "contract k { guarantee o; using motor.safe; }"),
        (motor, "component other = motr;", "component other = motor;"),
        (smv, "LTLSPEC p W n = 1", "LTLSPEC ((p U (n = 1)) | G p)"),
        (smv, "LTLSPEC p R p", "LTLSPEC p V p"),
        (smv, "LTLSPEC GF p", "LTLSPEC G F p"),
        (smv, "LTLSPEC p and p", "LTLSPEC p & p"),
        (smv, "LTLSPEC G not p", "LTLSPEC G ! p"),
        (smv, "SPEC A (p U (p))", "SPEC A [p U (p)]"),
        (smv, "LTLSPEC F[0..5] p", "LTLSPEC F [0, 5] p"),
        (smv, "LTLSPEC p == p && n ≤ 3", "LTLSPEC p = p & n <= 3"),
        (smv, "LTLSPEC p->p", "LTLSPEC p ->p"),
        (smv, "DEFINE MAX := 3; LTLSPEC n < MAX", "DEFINE MAX_ := 3; LTLSPEC n < MAX_"),
        (smv, "LTLSPEC n > 4--3", "LTLSPEC n > 4 - -3"),
        (smv, "q : bolean;", "q : boolean;"),
        (ocra, "always pusj = 1;", "always push = 1;"),
        (ocra, "push > 4--3\n;", "push > 4 - -3\n;"),
    ] {
        assert_eq!(fixed(&format!("{start} {typed}")), format!("{start} {meant}"));
    }
}

#[test]
fn a_guard_masks_a_zero_divisor_and_an_index_outside_its_array() {
    let declarations = "input t, k: -3..3; input q[0..1]: bool; input n: 0..2; param d: 0..2; define ratio = t / k;";
    for (formula, code) in [
        ("G (k = 0 | t / k <= 3) & G (t mod k < 3 | k = 0)", None),
        ("G (case k = 0: 0; true: t / k; esac <= 3)", None),
        ("G (k != 0 -> ratio * k + t mod k = t)", None),
        ("G (k' != 0 -> t / k' <= 3)", None),
        ("d > 0 -> G t / d <= 3", None),
        ("forall i: 0..2 . i > 0 -> G (q[i - 1] | !q[i - 1])", None),
        ("G (n < 2 -> (q[n] <-> ite(n = 0, q[0], q[1])))", None),
        ("G t / (abs(k) + 1) <= 3", None),
        ("G ratio <= 3", Some("zero-divisor")),
        ("G (k != 0 -> X ratio <= 3)", Some("zero-divisor")),
        ("G (ratio > 5 & ratio > 6)", Some("zero-divisor")),
        ("G (k != 0 <-> ratio <= 3)", Some("zero-divisor")),
        ("G (n > 0 -> q[n])", Some("out-of-range")),
        ("forall i: 0..2 . q[i - 1]", Some("type")),
    ] {
        let text = format!("{declarations} guarantee g: {formula};");
        match altl::Model::parse(&text) {
            Ok(_) => assert_eq!((code, &*signs(&text, &[])), (None, "+g"), "{formula}"),
            Err(errors) => assert_eq!(code, Some(errors[0].code()), "{formula}: {errors:?}"),
        }
    }
    let steps = |guard| {
        format!(
            "component c {{ input k: 0..2; output q[0..1]: 0..2 = 0; step {guard}: q[k] := 2 / k; guarantee g: G q[0] = 0; }}"
        )
    };
    assert_eq!(signs(steps("k = 1"), &[]), "+c.g");
    assert!(["k < 2", "k > 0"].into_iter().all(|guard| altl::Model::parse(&steps(guard)).is_err()));
}

#[test]
fn the_shorthands_mean_what_they_stand_for() {
    let bounded = "G ((p U [1,2] q) <-> (p & X (q | p & X q))) & G ((p S [0,1] q) <-> (q | p & Y q))";
    for text in [
        format!("LTLSPEC NAME g := {bounded}"),
        format!("MODULE main VAR p : boolean; q : boolean; LTLSPEC NAME g := {bounded}"),
        "LTLSPEC NAME g := G ((after p <-> X p) & (before p <-> Y p) & (F[<=1] p <-> p | NEXT_STATE p))".into(),
        "const m = max(2, abs(-3)); input x, y: -3..m; guarantee g: G abs(x - y) = max(x, y) - min(x, y);".into(),
    ] {
        assert_eq!(signs(&text, &[]), "+g", "{text}");
    }
    assert_eq!(signs("max & min\n(p)\nafter\nq", &[]), "-formula1 -formula2 -formula3 -formula4");
}

#[test]
fn no_example_draws_a_warning() {
    for path in std::fs::read_dir("www/examples").unwrap().map(|entry| entry.unwrap().path()) {
        let model = altl::Model::parse(&std::fs::read_to_string(&path).unwrap()).unwrap();
        assert_eq!(model.warnings(), [], "{path:?}");
    }
}

#[test]
fn every_json_answer_lists_its_warnings_with_their_places_and_fixes() {
    for command in ["check", "cuts", "sat", "rewrite"] {
        assert_eq!(altl_json(command, "G p", &[]).0["warnings"], json!([]));
        let warning = altl_json(command, "// é\nG (req -> Fgrant)", &[]).0["warnings"][0].take();
        assert_eq!(warning["message"], "`Fgrant` is read as one name");
        assert_eq!(["line", "column", "start", "end"].map(|key| warning[key].clone()), [2, 11, 16, 22]);
        let edits = json!([{"start": 16, "end": 22, "text": "F grant"}]);
        assert_eq!(warning["fixes"][0], json!({"title": "Write `F grant`", "edits": edits}));
    }
    let idle = altl_json("check", "@requires discrete-time COMPONENT system INTERFACE", &["--mode", "trr"]).0;
    assert!(idle["warnings"][0]["message"].as_str().unwrap().contains("--async"), "{idle}");
}

#[test]
fn a_name_in_quotes_is_bare_in_a_trace() {
    let answer = altl_json("sat", "\"door open\" & !\"Fan\"", &[]).0;
    assert_eq!(answer["trace"]["steps"][0], json!({"door open": true, "Fan": false}));
}

#[test]
fn sat_asks_which_of_several_formulas() {
    let text = "p & !p\nq";
    assert!(String::from_utf8(altl("sat", text, &[]).stderr).unwrap().contains("--guarantee: formula1, formula2"));
    let verdict = |name| altl_json("sat", text, &["--guarantee", name]).0["verdict"].take();
    assert_eq!(["formula1", "formula2"].map(verdict), ["unsat", "sat"]);
}

#[test]
fn cuts_report_vacuity() {
    let cuts = |rest: &str| {
        let text = format!("component c {{ output o: bool; guarantee F o; }} {rest} guarantee F o;");
        (
            altl_json("cuts", &text, &[]).0["results"][0].take(),
            String::from_utf8(altl("cuts", &text, &[]).stdout).unwrap(),
        )
    };
    let (json, plain) = cuts("schedule G run(c); schedule F !run(c);");
    assert_eq!((&json["vacuous"], &json["conflict"]["premises"]), (&json!(true), &json!(["schedule 1", "schedule 2"])));
    assert!(plain.contains("no cut, but vacuous"), "{plain}");
    assert_eq!(cuts("schedule G run(c);").0["vacuous"], false);
    assert_eq!(
        [cuts(""), cuts("schedule F end(c);")].map(|(json, _)| json["schedule_is_vacuous"].clone()),
        [false, true]
    );
}

#[test]
fn the_command_says_how_it_read_the_question() {
    let printed = |command, text, flags| String::from_utf8(altl(command, text, flags).stdout).unwrap();
    assert!(printed("check", "F p", &["--finite"]).contains("not as in LTLf"));
    assert!(printed("check", "", &["--help"]).contains("not LTLf"));
    assert!(printed("check", "p ~> q\nalways p -> q", &[]).contains("formula2 is read as: G p -> q"));
    assert!(!printed("rewrite", "G (send | statement)", &["--mode", "trrufa"]).contains(" is "));
    assert!(printed("rewrite", "X send", &[]).contains("end is G !run"));
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let ocra = "-- \u{9b}2J \u{1b}]0;x\u{7}\n@requires discrete-time COMPONENT system INTERFACE INPUT PORT a: boolean;";
    for (command, text, flags) in [
        ("check", "/* \u{9b}2J \u{90} */ Fp \u{9b}", &[][..]),
        ("check", "/* \u{9b}2J */ Fp", &["--json"]),
        ("check", "p U (q /* \u{9b} */) U r", &[]),
        ("check", "output n: 0..3; X n = /* \u{9b} */ n", &["--json"]),
        ("check", "p", &["--guarantee", "\u{9b}2J"]),
        ("convert", ocra, &[]),
    ] {
        let output = altl(command, text, flags);
        let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!shown.is_empty() && !shown.contains(|found: char| found.is_control() && found != '\n'), "{shown:?}");
    }
}
