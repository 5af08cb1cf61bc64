//! What people type, through the command: its outcome, and the warnings that a script gets.

use serde_json::{Value, json};

use super::common::{altl, altl_json, shared};

/// The global form of each formula.
fn rewritten(text: &str) -> Vec<Value> {
    let answer = altl_json("rewrite", text, &[]).0;
    assert_eq!(answer["warnings"], json!([]), "{text}");
    answer["rewritings"].as_array().unwrap().iter().map(|entry| entry["rewritten"].clone()).collect()
}

#[test]
fn each_typed_text_has_its_outcome() {
    let Some(path) = shared("typed.jsonl") else { return };
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let [text, outcome, note] = ["text", "outcome", "note"].map(|key| row[key].as_str().unwrap());
        let output = altl("check", text, &["--json"]);
        let said = String::from_utf8(output.stderr).unwrap();
        let found = match (output.status.code(), said.is_empty()) {
            (Some(2), _) => "refuses",
            (_, false) => "warns",
            (_, true) => "silent",
        };
        assert_eq!(found, outcome.replace("means", "silent"), "{text}: {said}");
        let offers = note.split_once("offers").map_or("", |(_, offers)| offers).split('`').skip(1).step_by(2);
        offers.for_each(|offer| assert!(said.contains(&format!("`{offer}`")), "{text}: {said}"));
        // Some notes are prose. src/syntax/altl/tests.rs has those readings.
        let declarations = text.split_inclusive(';').next().unwrap();
        let meant = note.replacen('…', declarations, 1);
        if outcome == "means" && altl::Model::parse(&meant).is_ok() {
            assert_eq!(rewritten(text), rewritten(&meant), "{text}");
        }
    }
}

#[test]
fn no_example_or_reference_model_draws_a_warning() {
    for folder in [Some("www/examples".into()), shared("models")].into_iter().flatten() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| ["altl", "oss", "smv"].iter().any(|known| extension == *known))
            {
                let model = altl::Model::parse(&std::fs::read_to_string(&path).unwrap()).unwrap();
                assert_eq!(model.warnings(), [], "{path:?}");
            }
        }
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
