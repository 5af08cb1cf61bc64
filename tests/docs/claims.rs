//! What the command finds, in the words that a claim uses for it.
//!
//! | Finding | Means |
//! |---|---|
//! | `+a -b ∅c` | `a` is valid, `b` is invalid, and `c` is vacuously valid. |
//! | `cuts a c d+e` | The minimal cuts of `a` are `c`, and `d` with `e`. |
//! | `relation stronger` | The first of two formulas is stronger. |
//! | `rewriting has TEXT` | The first rewriting has this text in it. |
//! | `warns CODE` | The warnings have these codes. Without such a claim, there may be none. |
//! | `grade t too weak: φ` | The answer φ to the task `t` gets this grade. |
//! | `refutable t` | The task `t` takes the checker's own counterexample as correct. |
//! | `run goes on: STEPS`, `run fails at 1: STEPS` | What the simulator says of these steps, which are JSON. |
//! | `states 12 deadlock` | So many states are reachable, and the findings have these codes. |

use serde_json::{Value, json};

use crate::common::altl_json;
use crate::pages::Block;

fn words(list: &Value, between: &str, word: impl Fn(&Value) -> String) -> String {
    list.as_array().unwrap().iter().map(word).collect::<Vec<_>>().join(between)
}

fn text(value: &Value) -> String {
    value.as_str().unwrap().into()
}

fn named<'a>(results: &'a Value, name: &str) -> &'a Value {
    results["results"]
        .as_array()
        .unwrap()
        .iter()
        .find(|result| result["name"] == name)
        .unwrap_or_else(|| panic!("no {name}"))
}

fn grade(model: &str, task: &str, answer: &Value) -> String {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("guide-answer.json");
    std::fs::write(&file, json!({ task: answer }).to_string()).unwrap();
    let graded = altl_json("grade", model, &[file.to_str().unwrap()]).0;
    let result = named(&graded["submissions"][0], task);
    text(if result["why"].is_null() { &result["grade"] } else { &result["why"] })
}

fn compare(first: &str, second: &str) -> Value {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_altl"));
    serde_json::from_slice(&command.args(["compare", first, second, "--json"]).output().unwrap().stdout).unwrap()
}

pub fn finding(block: &Block, changes: &str, claimed: &str) -> String {
    let mut model = block.text.clone();
    let mut flags: Vec<&str> = block.attribute("mode").into_iter().flat_map(|mode| ["--mode", mode]).collect();
    for change in changes.split(";;") {
        match change.split_once("=>") {
            Some((old, new)) => {
                assert!(model.contains(old.trim()), "the model has no {old}");
                model = model.replace(old.trim(), new.trim());
            }
            None => flags.extend(change.split_whitespace()),
        }
    }
    let ask = |command| altl_json(command, &model, &flags).0;
    let (kind, rest) = claimed.split_once(' ').unwrap_or_default();
    let (name, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    match kind {
        "cuts" => {
            format!("cuts {name} {}", words(&named(&ask("cuts"), name)["cuts"], " ", |cut| words(cut, "+", text)))
        }
        "relation" => {
            let formulas: Vec<&str> = model.lines().collect();
            format!("relation {}", text(&compare(formulas[0], formulas[1])["relation"]))
        }
        "rewriting" => {
            let has = text(&ask("rewrite")["rewritings"][0]["rewritten"]).contains(rest);
            format!("rewriting {} {rest}", if has { "has" } else { "lacks" })
        }
        "run" => {
            let steps = claimed.split_once(": ").unwrap().1;
            let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("guide-run.json");
            std::fs::write(&file, format!("{{\"steps\": {steps}}}")).unwrap();
            let answer = altl_json("simulate", &model, &[&flags[..], &["--from", file.to_str().unwrap()]].concat()).0;
            match answer["possible"].as_bool().unwrap() {
                true => format!("run goes on: {steps}"),
                false => format!("run fails at {}: {steps}", answer["step"]),
            }
        }
        "states" => {
            let answer = ask("states");
            let codes = words(&answer["findings"], " ", |finding| text(&finding["code"]));
            format!("states {} {codes}", text(&answer["reachable"])).trim().into()
        }
        "warns" => format!("warns {}", words(&ask("check")["warnings"], " ", |warning| text(&warning["code"]))),
        "grade" => {
            let answer = rest.split_once(": ").unwrap().1;
            format!("grade {name} {}: {answer}", grade(&model, name, &json!(answer)))
        }
        "refutable" => {
            let goal = model.split_once("refutes ").unwrap().1.split_once(';').unwrap().0;
            let graded = grade(&model, name, &named(&ask("check"), goal)["trace"]);
            if graded == "correct" { claimed.into() } else { graded }
        }
        _ => {
            let answer = ask("check");
            let may_warn = block.claims.iter().any(|[.., finding]| finding.starts_with("warns"));
            assert!(may_warn || answer["warnings"] == json!([]), "{}", answer["warnings"]);
            let signed = |word: &str| {
                let name = word.trim_start_matches(['+', '-', '∅']);
                let sign = match (named(&answer, name)["verdict"].as_str().unwrap(), &named(&answer, name)["vacuous"]) {
                    ("valid", Value::Bool(true)) => '∅',
                    ("valid", _) => '+',
                    ("invalid", _) => '-',
                    _ => '?',
                };
                format!("{sign}{name}")
            };
            claimed.split(' ').map(signed).collect::<Vec<_>>().join(" ")
        }
    }
}
