//! Tasks, and `altl grade`.

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use base64::Engine;
use common::{altl, example, shared};
use serde_json::{Value, json};

const EXERCISE: &str = "input p, q: bool; input a, b: 2..2147483647; guarantee g: G p;
task always \"Say that `p` always holds.\" means G p;
task drawn \"Break it.\" refutes g;";

struct Class(PathBuf);

impl Class {
    fn new(name: &str, exercise: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("exercise.altl"), exercise).unwrap();
        Self(folder)
    }

    /// Standard output, standard error and the exit status. Each submission is a file, and each flag may be a link.
    fn grade(&self, submissions: &[(&str, &[u8])], flags: &[&str]) -> (String, String, i32) {
        submissions.iter().for_each(|(name, bytes)| std::fs::write(self.0.join(name), bytes).unwrap());
        let mut command = Command::new(env!("CARGO_BIN_EXE_altl"));
        command.current_dir(&self.0).args(["grade", "exercise.altl"]).args(submissions.iter().map(|found| found.0));
        let output = command.args(flags).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (out, errors, output.status.code().unwrap())
    }
}

fn rows(out: &str) -> Vec<Value> {
    serde_json::from_value(serde_json::from_str::<Value>(out).unwrap()["submissions"].take()).unwrap()
}

fn link(scene: &Value) -> String {
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(scene.to_string().as_bytes(), 6);
    format!(
        "https://example.org/altl/index.html#v1={}",
        base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed)
    )
}

#[test]
fn every_shared_answer_gets_its_grade_and_reason() {
    let Some(folder) = shared("course") else { return };
    let class = Class::new("shared-answers", &std::fs::read_to_string(folder.join("exercise.altl")).unwrap());
    for line in std::fs::read_to_string(folder.join("answers.jsonl")).unwrap().lines() {
        let expected: Value = serde_json::from_str(line).unwrap();
        let submission = json!({expected["task"].as_str().unwrap(): expected["answer"]}).to_string();
        let (out, _, status) = class.grade(&[("a.json", submission.as_bytes())], &["--json"]);
        assert_eq!((status, &rows(&out)[0]["source"]), (0, &json!("a.json")));
        for result in rows(&out)[0]["results"].as_array().unwrap() {
            if result["name"] != expected["task"] {
                assert_eq!(result["grade"], "unanswered");
                continue;
            }
            assert_eq!(result["grade"], expected["grade"], "{line}");
            assert!(expected.get("why").is_none_or(|why| *why == result["why"]), "{result}");
            let traces = match expected["why"].as_str() {
                Some("incomparable") => 2,
                Some("too weak" | "too strong" | "still invalid") => 1,
                _ => 0,
            };
            assert_eq!(result["traces"].as_array().unwrap().len(), traces, "{result}");
        }
    }
}

#[test]
fn a_huge_damaged_or_slow_submission_costs_only_its_own_row() {
    let huge = format!(r#"{{"always": "{}"}}"#, "p".repeat(5 << 20));
    let deep = format!(r#"{{"always": {}}}"#, "[".repeat(100_000));
    let utf16: Vec<u8> = "\u{feff}{\"always\": \"□p\"}\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&str, &[u8], &str); 13] = [
        ("first", br#"{"always": "!F !p"}"#, "correct unanswered"),
        ("huge", huge.as_bytes(), "unreadable unreadable"),
        ("deep", deep.as_bytes(), "unreadable unreadable"),
        ("cut", br#"{"always": "G p"#, "unreadable unreadable"),
        ("empty", b"", "unreadable unreadable"),
        ("binary", b"\x00\xff\x1b[2J", "unreadable unreadable"),
        ("list", b"[1]", "unreadable unreadable"),
        ("twice", br#"{"always": "F p", "always": "G p"}"#, "unreadable unreadable"),
        ("newer", br#"{"$version": 2, "always": "G p"}"#, "unreadable unreadable"),
        ("kinds", br#"{"always": {"steps": []}, "drawn": "G p"}"#, "unreadable unreadable"),
        ("half", br#"{"always": "G p", "drawn": {"steps": 3}, "alwys": "p"}"#, "correct unreadable"),
        ("slow", br#"{"always": "G p & a * b != 2305843009213693951", "drawn": null}"#, "unknown unanswered"),
        ("last", &utf16, "correct unanswered"),
    ];
    let files = cases.map(|(name, bytes, _)| (name, bytes));
    let (out, errors, status) = Class::new("bad", EXERCISE).grade(&files, &["absent", "--json", "--timeout", "1"]);
    let expected = cases.map(|(name, _, grades)| format!("{name}: {grades}"));
    let grades = |row: &Value| {
        let [first, second] = [0, 1].map(|index| row["results"][index]["grade"].as_str().unwrap());
        format!("{}: {first} {second}", row["source"].as_str().unwrap())
    };
    assert_eq!(
        rows(&out).iter().map(grades).collect::<Vec<_>>(),
        [&expected[..], &["absent: unreadable unreadable".into()]].concat()
    );
    assert_eq!((status, &rows(&out)[10]["ignored"]), (3, &json!(["alwys"])));
    assert!(errors.contains("half: the exercise has no task for `alwys`") && out.len() < 20_000, "{errors}");
}

#[test]
fn only_the_answers_are_taken_from_a_link() {
    let answers = json!({"$version": 1, "always": "F p"});
    let altered = link(&json!({"model": EXERCISE.replace("means G p", "means F p"), "mode": 7, "answers": answers}));
    let mailed = format!("Dear all,\n\n<{}\n{}>\nThanks", &altered[..70], &altered[70..]);
    let without = link(&json!({"model": EXERCISE}));
    let flags = [&altered, &without, &altered[..altered.len() - 9], "--json"];
    let (out, _, status) = Class::new("links", EXERCISE).grade(&[("mail.txt", mailed.as_bytes())], &flags);
    let whys: Vec<_> = rows(&out).iter().map(|row| row["results"][0]["why"].as_str().unwrap().to_string()).collect();
    assert_eq!((status, &whys[..2]), (0, &["too weak".to_string(), "too weak".into()][..]));
    assert!(whys[2].contains("no answers") && whys[3].contains("damaged"), "{whys:?}");
}

#[test]
fn a_class_gets_a_row_each_with_progress_and_its_text_stays_text() {
    let answers = ["=1+1", "+p", "-1 < a", "@SUM(A1)", "\t=A1", "p;=A1", "\"=A1\",\n=A2", "G p"];
    let files: Vec<_> =
        (0..300).map(|index| (format!("={index}.json"), json!({"always": answers[index % 8]}).to_string())).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    let (out, errors, status) = Class::new("class", EXERCISE).grade(&files, &["--csv"]);
    let rows: Vec<_> = csv::Reader::from_reader(out.as_bytes()).records().map(Result::unwrap).collect();
    assert!(out.starts_with("source,correct,always,drawn,always why,drawn why,always answer,drawn answer,remark\n"));
    assert_eq!((status, rows.len(), &rows[0][6], &rows[7][1], &rows[7][2]), (0, 300, "'=1+1", "1", "correct"));
    for part in rows.iter().flatten().flat_map(|cell| cell.split([';', '\t', '\n'])) {
        assert!(!part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']), "{part}");
    }
    assert!(errors.contains("graded 200 of 300"), "{errors}");
}

#[test]
fn a_task_changes_no_verdict_and_its_words_stay_names() {
    let server = example("exercise-server.altl");
    assert_eq!(common::signs(&server, &[]), "-answered");
    for (text, formulas) in [
        ("task U \"p\"", 1),
        ("task until \"p\"\nmeans\nfixes", 3),
        ("task\nname\n\"p\"\nrefutes U allowing", 4),
        ("input task, means: bool; task -> means", 1),
    ] {
        assert_eq!(altl::Model::parse(text).unwrap().guarantees().count(), formulas, "{text}");
    }
    for name in ["until", "GF", "U", "next", "t2"] {
        let text = format!("task {name} “Say \"so\",\n with `\\`, a ; and // too.”\n  means G p;")
            .replace("\"so\"", "\\\"so\\\"");
        let (out, errors, _) =
            Class::new("names", &text).grade(&[("a", json!({name: "G p"}).to_string().as_bytes())], &[]);
        assert!(out.contains("1 of 1 correct"), "{errors}");
    }
}

#[test]
fn a_faulty_task_is_told_what_is_wrong() {
    for (task, error) in [
        ("task t means G p;", "expected a prompt in quotes"),
        ("task t \"a\" G p;", "expected `means`, `fixes` or `refutes`"),
        ("task t \"a means G p;", "never closed"),
        ("task t \"a\" refutes gg;", "did you mean `g`?"),
        ("task t \"a\" fixes g;", "needs components"),
        ("task t \"a\" means 3;", "1:"),
        ("task t \"a\" means p; task t \"b\" means p;", "two tasks named `t`"),
        ("component c { task t \"a\" means p; }", "belongs at the top level"),
        ("task t \"a\" means p", "missing `;`"),
    ] {
        let output = altl("check", format!("input p: bool; guarantee g: p; {task}"), &[]);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && errors.contains(error), "{errors}");
    }
    assert_eq!(Class::new("no-tasks", "G p").grade(&[("a", b"{}")], &[]).2, 2);
}

#[test]
fn the_instructor_is_warned_of_a_task_that_any_answer_passes() {
    let exercise = "component c { output o: bool; guarantee G o; } input p: bool; guarantee g: o;
        task kept \"Why?\" // a comment\n /* and another */ means G p; task fixed \"Fix it.\" fixes g;";
    let warnings = |name, exercise: &str| Class::new(name, exercise).grade(&[("a.json", b"{}")], &["--json"]).1;
    let errors = warnings("nothing-to-fix", exercise);
    assert!(errors.contains("task fixed: its guarantee is valid already") && !errors.contains("task kept"), "{errors}");
    let errors = warnings("contradiction", &format!("{exercise} assume G p & F !p;"));
    assert!(errors.contains("task kept: the `assume`s contradict each other"), "{errors}");
}
