use super::analysis::{AnalysedText, read_if_quick};
use super::highlight::highlight;
use super::insert::with_declarations;
use super::likeness::{headline, share_kept};
use super::prose::is_free_text;
use super::redeclare::redeclare;
use crate::check::fingerprint;
use crate::model::Model;

#[test]
fn offsets_count_utf16_units() {
    let text = "/* 😀→ */ input input: bool; G nope";
    let found: Vec<_> = highlight(text, 0).iter().map(|token| (token.from, token.to, token.style)).collect();
    assert_eq!(found, [(0, 9, "comment"), (10, 15, "keyword"), (29, 30, "temporal")]);
    let problem = &AnalysedText::new("/* 😀→ */ guarantee G nope;", Default::default()).problems[0];
    assert_eq!((problem.from, problem.to, problem.line_and_column), (22, 26, (1, 22)));
}

#[test]
fn an_ocra_text_has_its_own_keywords_and_names() {
    let text = "COMPONENT system INPUT input: 0..3; /-- a --/ CONTRACT k guarantee: in the future G = input;";
    let styled = highlight(text, 0).into_iter().filter(|token| token.style != "constant");
    let words: Vec<_> = styled.map(|token| &text[token.from..token.to]).collect();
    assert_eq!(words.join(" "), "COMPONENT system INPUT /-- a --/ CONTRACT guarantee in the future");
    let names = AnalysedText::new(text, Default::default()).names(text.len());
    assert!(names.iter().any(|name| name.label == "input" && name.detail == "input: 0..3"));
    assert!(names.iter().any(|name| name.label == "REFINEDBY") && names.iter().all(|name| name.label != "schedule"));
}

#[test]
fn completion_offers_only_names_in_scope() {
    let text = "component a { output x: 0..3; guarantee x = 1; }\ncomponent b { output y: bool; guarantee y; }";
    let names = AnalysedText::new(text, Default::default()).names(text.find("x = 1").unwrap());
    assert!(names.iter().any(|name| name.label == "x" && name.detail.contains("0..3")));
    assert!(names.iter().any(|name| name.label == "guarantee"));
}

#[test]
fn a_click_changes_one_declaration_and_keeps_the_rest() {
    for (before, name, as_input, after) in [
        ("// c\nG (i -> o)", "i", true, "// c\ninput i: bool;\nG (i -> o)"),
        ("input  i: bool; G i", "i", false, "output  i: bool; G i"),
        ("input a, b: 0..3; a = b", "a", false, "input b: 0..3;\noutput a: 0..3; a = b"),
        ("output a, b: {x, y}; a = b", "b", true, "output a: {x, y};\ninput b: {x, y}; a = b"),
    ] {
        assert_eq!(redeclare(before, name, as_input), after);
    }
}

#[test]
fn a_reading_comes_back_whole_from_a_worker() {
    let texts = [
        include_str!("../../../www/examples/mutex.smv"),
        "input req: bool; guarantee G (rqe -> F req);",
        "G (request -> F reqest)",
    ];
    for text in texts {
        assert_eq!(read_if_quick(text, Default::default()).is_some(), !text.contains("MODULE"));
        let read = AnalysedText::new(text, Default::default());
        let back = AnalysedText::from_bytes(&text.into(), Default::default(), &read.to_bytes());
        assert_eq!((back.model.is_some(), back.problems.len()), (!text.contains("rqe"), read.problems.len()));
        let summary = |reading: &AnalysedText| {
            let fingerprint = |model: &Model| {
                Vec::from_iter(model.goals().map(|(_, goal)| fingerprint(model, goal, &Default::default())))
            };
            let problems = serde_json::to_string(&(&reading.problems, reading.names(text.len()))).unwrap();
            let warnings = reading.model.as_ref().map(|model| model.warnings().to_vec());
            (reading.language, reading.model.as_deref().map(fingerprint), problems, warnings)
        };
        assert_eq!(summary(&back), summary(&read));
    }
    let damaged = AnalysedText::from_bytes(&"p".into(), Default::default(), &[9]);
    assert!(damaged.model.is_none() && damaged.problems[0].message.contains("damaged"));
}

#[test]
fn the_end_of_a_long_text_has_the_colours_that_it_would_have_after_a_whole_reading() {
    let text = "/* 😀\n G */ assume G (p -> F 1 = x); // é\n".repeat(3_000);
    let from = super::utf16_len(&text) - 500;
    let shown = |start| {
        Vec::from_iter(highlight(&text, start).iter().filter(|it| it.to > from).map(|it| (it.from, it.to, it.style)))
    };
    assert!(shown(0).len() > 50);
    assert_eq!(shown(from), shown(0));
}

#[test]
fn no_name_is_offered_in_a_comment_a_prompt_or_a_new_name() {
    for (text, is_free) in [
        ("MODULE main\n-- each process must run|\nFAIRNESS", true),
        ("MODULE main\n-- a note\nFAIRNESS run|", false),
        ("MODULE proc|", true),
        ("/* 😀 in\n the sched| */ G p", true),
        ("/* a */ sched|", false),
        ("task t \"Always\n a req|\" means G p;", true),
        ("task t \"Always a req|", true),
        ("task t \"Always\" means G req|", false),
    ] {
        let (before, after) = text.split_once('|').unwrap();
        assert_eq!(is_free_text(&format!("{before}{after}"), before.encode_utf16().count()), is_free, "{text}");
    }
}

#[test]
fn declarations_are_added_before_a_formula_that_stands_alone() {
    let component = "component c { output o: bool; }";
    for (rest, expected) in [
        ("\nguarantee F o; // end", "\nguarantee F o; // end\n\nschedule F run(c);\n"),
        (" // c\n// The goal.\n$F o$", " // c\n\nschedule F run(c);\n\n// The goal.\n$F o$"),
        (" F o", "\n\nschedule F run(c);\n\nF o"),
    ] {
        let edited = with_declarations(&format!("{component}{rest}"), "schedule F run(c);");
        assert_eq!(edited, format!("{component}{expected}"));
        assert!(Model::parse(&edited).is_ok(), "{edited}");
    }
}

#[test]
fn a_headline_passes_over_what_every_file_has() {
    let texts = ["MODULE main\nVAR\n  light : {red, green};", "-----\n-- A lift\nMODULE main", "MODULE main", " \n"];
    assert_eq!(texts.map(headline), ["light : {red, green};", "A lift", "MODULE main", "Empty"]);
}

#[test]
fn two_files_are_no_more_alike_for_the_lines_that_all_have() {
    let file = |name: &str| format!("MODULE main\nVAR\n{name} : boolean;\nLTLSPEC G {name}");
    assert_eq!([file("b"), file("a") + "\nLTLSPEC F a"].map(|text| share_kept(&file("a"), &text)), [0.0, 1.0]);
}
