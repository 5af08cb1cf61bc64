//! Tasks, and `altl grade`.

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use base64::Engine;
use common::{altl, example, reference};
use serde_json::{Value, json};

const EXERCISE: &str = "input p, q: bool; input a, b: 2..2147483647; guarantee g: G p;
task always \"Say that `p` always holds.\" means G p;
task drawn \"Break it.\" refutes g;";

struct Class(PathBuf);

impl Class {
    fn new(name: &str, exercise: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        _ = std::fs::remove_dir_all(&folder);
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("exercise.altl"), exercise).unwrap();
        Self(folder)
    }

    /// Standard output, standard error and the exit status. Each submission is a file, and each flag may be a link.
    fn grade(&self, submissions: &[(&str, &[u8])], flags: &[&str]) -> (String, String, i32) {
        submissions.iter().for_each(|(name, bytes)| self.add(name, bytes));
        let files = submissions.iter().map(|found| found.0);
        self.run(&["grade", "exercise.altl"].into_iter().chain(files).chain(flags.iter().copied()).collect::<Vec<_>>())
    }

    fn add(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    fn run(&self, arguments: &[&str]) -> (String, String, i32) {
        let output = Command::new(env!("CARGO_BIN_EXE_altl")).current_dir(&self.0).args(arguments).output().unwrap();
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
    let folder = reference("course");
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

/// Each submission's source, and its grade in the first task.
fn first_grades(out: &str) -> Vec<String> {
    let line =
        |row: &Value| format!("{}: {}", row["source"].as_str().unwrap(), row["results"][0]["grade"].as_str().unwrap());
    rows(out).iter().map(line).collect()
}

#[test]
fn of_answers_to_several_exercises_only_this_ones_count() {
    let handed_in = |model: &str, answers: Value| link(&json!({"model": model, "answers": answers}));
    let own = handed_in(EXERCISE, json!({"always": "G p"}));
    let namesake = handed_in("task always \"Now.\" means p;", json!({"always": "p"}));
    let other = handed_in("task soon \"Soon.\" means F p;", json!({"soon": "F p"}));
    let corrected = handed_in(&EXERCISE.replace("p, q", "p, r"), json!({"always": "G p"}));
    let stale = handed_in(EXERCISE, json!({"always": "F p"}));
    let bundle = json!({"$exercise": "1", "soon": "F p", "always": "p", "late": null,
        "$others": [{"$exercise": "2", "always": "G p", "drawn": null}]});
    let cases = [
        ("three", format!("{namesake}\n{own}\n{other}"), "correct"),
        ("corrected", format!("{other} {corrected}"), "correct"),
        ("bundle", bundle.to_string(), "correct"),
        ("renamed", format!("{other} {}", handed_in("", json!({"always": "G p", "old": "p"}))), "correct"),
        ("twice", format!("{own}\n{stale}"), "unreadable"),
        ("others", format!("{other}\n{}", handed_in("", json!({"late": "p"}))), "unreadable"),
    ];
    let files: Vec<_> = cases.iter().map(|(name, text, _)| (*name, text.as_bytes())).collect();
    let (out, ..) = Class::new("several", EXERCISE).grade(&files, &["--json"]);
    assert_eq!(first_grades(&out), cases.map(|(name, _, grade)| format!("{name}: {grade}")));
}

#[test]
fn a_folder_gives_a_row_for_each_student_and_an_empty_one_is_an_error() {
    let class = Class::new("folders", EXERCISE);
    let right = json!({"always": "G p"}).to_string();
    let page = format!("<p>{}</p>", link(&json!({"answers": {"always": "F p"}})));
    for (name, text) in [
        ("moodle/Ana [1]/answers (1).json", &*right),
        ("moodle/Ana [1]/answers.json", r#"{"soon": "F p"}"#),
        ("moodle/Bo/onlinetext.html", &page),
        ("moodle/Bo/.DS_Store", ""),
        ("moodle/Cy/report.pdf", "%PDF-"),
        ("flat/a.json", &right),
        ("flat/b.json", &right),
        ("notes/readme.txt", "Hello"),
    ] {
        class.add(name, text);
    }
    let grade = |argument| class.grade(&[], &[argument, "--json"]);
    let students = [
        "moodle/Ana [1]/answers (1).json: correct",
        "moodle/Bo/onlinetext.html: wrong",
        "moodle/Cy/report.pdf: unreadable",
    ];
    let (out, _, status) = grade("moodle");
    assert_eq!((first_grades(&out), status), (students.map(String::from).to_vec(), 0));
    assert_eq!(rows(&out)[0]["passed_over"], json!(["answers.json"]));
    assert_eq!(first_grades(&grade("moodle/*").0), students);
    assert_eq!(first_grades(&grade("moodle/Ana [1]/*).json").0), students[..1]);
    assert_eq!(first_grades(&grade("flat").0), ["flat/a.json: correct", "flat/b.json: correct"]);
    class.add("flat/c.json", "{");
    assert_eq!(rows(&class.grade(&[], &["flat", "moodle/Bo", "--json"]).0).len(), 4);
    std::fs::create_dir(class.0.join("empty")).unwrap();
    for folder in ["empty", "notes"] {
        let (_, errors, status) = grade(folder);
        assert!(status == 2 && errors.contains(&format!("there is no submission in {folder}")), "{errors}");
    }
}

#[test]
fn the_exercise_may_be_a_link_but_not_a_students() {
    let class = Class::new("linked", "");
    class.add("a.json", json!({"always": "G p"}).to_string());
    let plain = "https://example.org/#model=task%20always%20%22A%22%20means%20G%20p;&readonly".to_string();
    for exercise in [link(&json!({"model": EXERCISE})) + "&readonly", plain] {
        assert_eq!(first_grades(&class.run(&["grade", &exercise, "a.json", "--json"]).0), ["a.json: correct"]);
    }
    let (_, errors, status) = class.run(&["grade", &link(&json!({"model": EXERCISE, "answers": {}})), "a.json"]);
    assert!(status == 2 && errors.contains("holds a student's answers"), "{errors}");
}

#[test]
fn output_can_go_to_a_file_and_excel_gets_its_mark() {
    let class = Class::new("output", EXERCISE);
    let (plain, ..) = class.grade(&[("Zoë.json", b"{}")], &["--csv"]);
    let (out, _, status) = class.grade(&[], &["Zoë.json", "--excel", "-o", "marks.csv"]);
    let written = |name| std::fs::read(class.0.join(name)).unwrap();
    assert_eq!((written("marks.csv"), &*out, status), (format!("\u{feff}{plain}").into_bytes(), "", 0));
    assert_eq!(class.grade(&[], &["Zoë.json", "--excel", "-o", "marks.csv"]).2, 0);
    assert_eq!((class.grade(&[], &["--csv", "-o", "Zoë.json", "-"]).2, written("Zoë.json")), (2, b"{}".into()));
    class.add("m.altl", "G p");
    assert_eq!(class.run(&["export", "m.altl", "--to", "aiger", "-o", "m.aig"]).2, 0);
    assert_eq!(written("m.aig"), altl("export", "G p", &["--to", "aiger"]).stdout);
    assert_eq!(
        (class.run(&["export", "m.altl", "--to", "smv", "-o", "./m.altl"]).2, written("m.altl")),
        (2, b"G p".into())
    );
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

#[test]
fn a_drawn_trace_may_drift_if_every_comparison_keeps_its_truth() {
    let exercise = "output n: int; output k: 0..1; assume n = 0 & G n' = n + 1; guarantee g: G n < 2; task t \"Break it.\" refutes g;";
    let grade = |last: i64, drift: Value| {
        let steps = Vec::from_iter((0..=last).map(|n| json!({"n": n, "k": 0})));
        let answer = json!({"t": {"steps": steps, "loop": last, "drift": drift}}).to_string();
        Class::new("drift", exercise).grade(&[("a.json", answer.as_bytes())], &["--json"]).0
    };
    for (last, drift, expected) in [
        (2, json!({"n": 1}), "\"correct\""),
        (2, json!({"n": 2}), "\"assume 1\",\"step\":2"),
        (2, json!({}), "\"assume 1\",\"step\":2"),
        (0, json!({"n": 1}), "`n = 0` does not stay as it is"),
        (2, json!({"n": "0.5"}), "`n` cannot drift by 0.5"),
        (2, json!({"n": 1, "k": 1}), "`k` cannot drift"),
        (2, json!({"m": 1}), "`m`, which is no signal"),
    ] {
        let printed = grade(last, drift);
        assert!(printed.contains(expected), "{printed}");
    }
}
