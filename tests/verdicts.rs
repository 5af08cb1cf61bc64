//! Every known verdict, in every mode, with every rewriting, and both techniques and engines.

mod common;

use altl::{Engine, Mode, Model, Options, Rewriting, Technique};
use common::{altl_json, example, reference};
use serde_json::Value;

const MODES: [Mode; 3] = [Mode::MayStop, Mode::Fair, Mode::FairRewriting];

/// `valid`, `vacuous`, `invalid` or `unknown`, once the evidence that goes with it is there.
fn verdict(model: &Model, guarantee: &str, options: &Options) -> String {
    let result: Value = serde_json::from_str(&model.check(guarantee, options).to_json()).unwrap();
    match result["verdict"].as_str().unwrap() {
        "valid" => {
            assert_eq!(result["certified"], true, "{result}");
            if result["vacuous"].as_bool().unwrap() { "vacuous" } else { "valid" }.into()
        }
        "invalid" => {
            assert!((1..=30).contains(&result["trace"]["steps"].as_array().unwrap().len()), "{result}");
            "invalid".into()
        }
        _ => result["reason"].as_str().unwrap().into(),
    }
}

fn assert_decided(text: &str, guarantee: &str, mode: Mode, accepted: &[&str]) {
    let model = Model::parse(text).unwrap();
    let events = (mode != Mode::MayStop).then_some(Rewriting::Events);
    for rewriting in [Rewriting::Optimized, Rewriting::Base].into_iter().chain(events) {
        for technique in [Technique::Tail, Technique::Safety] {
            let mut options = Options::default();
            (options.mode, options.rewriting, options.technique) = (mode, rewriting, technique);
            let found = verdict(&model, guarantee, &options);
            assert!(accepted.contains(&found.as_str()), "{guarantee} is {found} with {options:?} in\n{text}");
        }
    }
}

/// Bounded search refutes all that is invalid within 30 steps. What is valid gets fewer steps, unless the test is
/// asked to be thorough.
fn assert_bounded(text: &str, guarantee: &str, mode: Mode, expected: &str) {
    let model = Model::parse(text).unwrap();
    let bound = if expected == "invalid" || std::env::var_os("ALTL_THOROUGH").is_some() { 30 } else { 4 };
    let expected =
        if expected == "invalid" { expected.into() } else { format!("no counterexample of up to {bound} steps") };
    for rewriting in [Rewriting::Optimized, Rewriting::Base] {
        let mut options = Options::default();
        (options.mode, options.rewriting, options.engine, options.bound) =
            (mode, rewriting, Engine::Bounded, Some(bound));
        assert_eq!(verdict(&model, guarantee, &options), expected, "{guarantee} with {options:?} in\n{text}");
    }
}

fn reference_rows() -> impl Iterator<Item = [&'static str; 5]> {
    include_str!("expected.tsv").lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>().try_into().unwrap())
}

fn for_reference_models(assert: fn(&str, &str, Mode, &str)) {
    for [file, guarantee, may_stop, fair, _] in reference_rows() {
        for (mode, expected) in MODES.into_iter().zip([may_stop, fair, fair]) {
            assert(&example(file), guarantee, mode, expected);
        }
    }
}

fn for_random_models(assert: fn(&str, &str, Mode, &str)) {
    let path = reference("random-models.jsonl");
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        for mode in MODES {
            for (guarantee, expected) in case["verdicts"][mode.to_string()].as_object().unwrap() {
                assert(case["model"].as_str().unwrap(), guarantee, mode, expected.as_str().unwrap());
            }
        }
    }
}

#[test]
fn reference_models_are_decided() {
    for_reference_models(|text, guarantee, mode, expected| assert_decided(text, guarantee, mode, &[expected]));
}

#[test]
fn random_models_are_decided() {
    // These verdicts do not tell vacuous from valid.
    for_random_models(|text, guarantee, mode, expected| {
        assert_decided(text, guarantee, mode, if expected == "valid" { &["valid", "vacuous"] } else { &["invalid"] });
    });
}

#[test]
fn bounded_search_refutes_exactly_the_invalid_reference_models() {
    for_reference_models(assert_bounded);
}

#[test]
fn bounded_search_refutes_exactly_the_invalid_random_models() {
    for_random_models(assert_bounded);
}

#[test]
fn reference_models_have_their_cuts() {
    for [file, guarantee, _, _, expected] in reference_rows().filter(|row| row[4] != "-") {
        let (json, status) = altl_json("cuts", example(file), &["--guarantee", guarantee]);
        let cuts: Vec<Vec<String>> = serde_json::from_value(json["results"][0]["cuts"].clone()).unwrap();
        let cuts: Vec<String> = cuts.iter().map(|cut| format!("{{{}}}", cut.join(","))).collect();
        let found = if cuts.is_empty() { "none".into() } else { cuts.join(" ") };
        assert_eq!(
            (found.as_str(), status, &json["results"][0]["complete"]),
            (expected, 0, &Value::Bool(true)),
            "{file}"
        );
    }
}
