//! The flags, JSON and exit statuses that scripts depend on.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::json;

use crate::common::{altl, altl_json, example};

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_altl"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/www/examples"));
    command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE");
    command
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_refused(output: Output, cause: &str) {
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(2), ""));
    assert!(text(&output.stderr).contains(cause), "{}", text(&output.stderr));
}

#[test]
fn check_gives_each_verdict_with_its_evidence_and_status() {
    let model =
        "param v: 1..1; component c { input i: bool; output m: {idle, busy}; output n: -2..-2; guarantee m = busy; }
                 assume G i & G run(c); guarantee good: m = busy; guarantee bad: m = idle;";
    let (json, status) = altl_json("check", model, &[]);
    let (good, bad) = (&json["results"][0], &json["results"][1]);
    assert_eq!(status, 1);
    assert_eq!(
        json!([good["name"], good["verdict"], good["certified"], good["vacuous"], good["rests_on"]["trusted"]]),
        json!(["good", "valid", true, false, ["c.guarantee1"]])
    );
    let trace = json!({"params": {"v": 1}, "steps": [{"i": true, "m": "busy", "n": -2, "run(c)": true}], "loop": 0});
    assert_eq!((&bad["verdict"], &bad["trace"]), (&json!("invalid"), &trace));
    assert_eq!(altl_json("check", model, &["--guarantee", "good"]).1, 0);
    assert_eq!(altl_json("check", model, &["--engine", "bmc", "--bound", "2"]).1, 1);
    for (flags, steps) in [(&["--bound", "3"][..], 3), (&[], 30)] {
        let (json, status) = altl_json("check", model, &[&["--guarantee", "good", "--engine", "bmc"], flags].concat());
        assert_eq!((status, &json["results"][0]["verdict"]), (3, &json!("unknown")));
        assert_eq!(json["results"][0]["reason"], format!("no counterexample of up to {steps} steps"));
    }
}

#[test]
fn flags_change_the_question() {
    let status = |file, flags: &[&str]| altl_json("check", example(file), flags).1;
    assert_eq!(status("sender-simplified.altl", &[]), 1);
    assert_eq!(status("sender-simplified.altl", &["--mode", "trr+f", "--rewriting", "base"]), 0);
    assert_eq!(status("sender-simplified.altl", &["--mode", "trrufa", "--timeout", "1e18"]), 0);
    assert_eq!(status("sender.altl", &["--timeout", "0"]), 3);
    assert_eq!(status("relay-hierarchy.altl", &["--guarantee", "line.latch.holds", "--technique", "safety"]), 0);
    let weak = "component c { output o: bool; init o; } guarantee o;";
    assert_eq!([&[][..], &["--flat"]].map(|flags| altl_json("check", weak, flags).1), [1, 0]);
    let endless = "input i: bool; output o: bool; assume X false; o";
    assert_eq!(altl_json("check", endless, &[]).0["results"][0]["vacuous"], true);
    let finite = &altl_json("check", endless, &["--finite"]).0["results"][0];
    assert_eq!(finite["name"], "formula");
    assert_eq!((&finite["trace"]["steps"], &finite["trace"]["loop"]), (&json!([{"o": false}]), &json!(null)));
}

#[test]
fn sat_decides_what_other_tools_have_got_wrong() {
    let answers = [
        ("G (p & q) & !(p W r)", "unsat"),
        ("!(p W r) & G !r", "sat"),
        ("(p U q) & G !q", "unsat"),
        ("G (p U q) & F G !q", "unsat"),
        ("!(p & q -> r) & !p", "unsat"),
        ("!(p -> q -> r) & !p", "unsat"),
        ("! G ! F ! p & G p", "unsat"),
        ("Xu & X !u & Go & F !o & Fail & G !ail", "sat"),
        ("p & X G !p & G F Y Y p", "unsat"),
        ("G (p <-> X !p) & G F Y Y p", "sat"),
    ];
    for (formula, answer) in answers {
        let (json, status) = altl_json("sat", formula, &[]);
        assert_eq!(
            (json["verdict"].as_str(), status, json["trace"].is_object()),
            (Some(answer), 0, answer == "sat"),
            "{formula}"
        );
    }
    // 2^61 - 1 is prime. Anything easy can be decided by a thread before the time limit is first looked at.
    let factors = "input a, b: 2..2147483647; a * b = 2305843009213693951";
    let (json, status) = altl_json("sat", factors, &["--timeout", "0"]);
    assert_eq!((&json["verdict"], status), (&json!("unknown"), 3));
    assert!(text(&altl("sat", "p & q -> r", &[]).stdout).contains("Read as: (p & q) -> r"));
}

#[test]
fn cuts_out_of_time_are_incomplete() {
    let (json, status) = altl_json("cuts", example("sender.altl"), &["--timeout", "0"]);
    assert_eq!((&json["results"][0]["complete"], &json["results"][0]["cuts"], status), (&json!(false), &json!([]), 3));
}

#[test]
fn rewrite_gives_each_local_guarantee() {
    let model = "component c { output o: bool; guarantee X o; } guarantee o;";
    let rewritings = |flags| altl_json("rewrite", model, flags).0["rewritings"].clone();
    let entry = |rewritten: &str| json!([{"name": "c.guarantee1", "original": "X o", "rewritten": rewritten}]);
    let state = "(run(c) | Z run(c) & end(c))";
    assert_eq!(rewritings(&[]), entry(&format!("{state} R (!{state} | (end(c) | X o))")));
    assert_eq!(rewritings(&["--mode", "trrufa"]), entry("run(c) R (!run(c) | X o)"));
    assert_ne!(rewritings(&["--rewriting", "base"]), rewritings(&[]));
}

#[test]
fn bad_input_is_status_2_with_its_cause() {
    let (sender, relay) = (example("sender.altl"), example("relay-hierarchy.altl"));
    assert_refused(altl("check", "G (", &["--json"]), "<stdin>:1:4");
    assert_refused(altl("check", "component c { }", &[]), "no guarantee to check");
    assert_refused(altl("check", &sender, &["--guarantee", "deliverd"]), "did you mean `delivered`?");
    assert_refused(altl("check", &sender, &["--guarantee", "c1.guarantee1"]), "is trusted");
    assert_refused(altl("check", &sender, &["--finite", "--mode", "trr+f"]), "need mode trr");
    assert_refused(altl("check", &sender, &["--mode", "fast"]), "trr+f");
    assert_refused(altl("check", &sender, &["--timeout", "nan"]), "number of seconds");
    assert_refused(altl("check", &sender, &["--bound", "0"]), "--bound");
    assert_refused(altl("cuts", &relay, &["--guarantee", "line.answers"]), "not at the top level");
    assert_refused(altl("sat", &sender, &[]), "altl check");
    assert_refused(altl("export", &relay, &["--to", "smv"]), "--guarantee: answered, no_false_answer, line.answers");
    assert_refused(altl("export", &sender, &["--to", "smv", "--json"]), "--json");
    assert_refused(command(&["check", "absent.altl"]).output().unwrap(), "cannot read absent.altl");
    assert_refused(command(&["check", "."]).output().unwrap(), "cannot read .");
}

#[test]
fn only_a_file_of_black_is_warned_of_its_precedence() {
    for (file, formula, is_warned) in
        [("a.pltl", "p & q -> r", true), ("b.pltl", "(p & q) -> r", false), ("c.ltl", "p & q -> r", false)]
    {
        let path = format!("{}/{file}", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, formula).unwrap();
        let output = command(&["sat", &path]).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr).contains("BLACK")), (Some(0), is_warned), "{file}");
    }
}

#[test]
fn the_examples_in_the_help_run() {
    for name in ["", "check", "cuts", "sat", "rewrite", "export"] {
        let help = command(&["help"]).args(name.split_whitespace()).output().unwrap();
        let examples = text(&help.stdout).split_once("Examples:\n").unwrap().1.lines();
        let runnable: Vec<_> =
            examples.filter_map(|line| line.strip_prefix("  altl ")).filter(|line| line.contains(".altl")).collect();
        assert!(name == "sat" || !runnable.is_empty());
        // The others write a file, or read a class's.
        for line in runnable.into_iter().filter(|line| !line.contains(".svg") && !line.starts_with("grade")) {
            let line = line.split("  ").next().unwrap().split(" -o ").next().unwrap();
            let output = command(&line.split(' ').collect::<Vec<_>>()).output().unwrap();
            assert!(output.stderr.is_empty() && !output.stdout.is_empty(), "{line}: {}", text(&output.stderr));
        }
    }
}

/// `script` runs a command on a terminal of its own.
#[cfg(target_os = "linux")]
#[test]
fn colour_follows_the_terminal_and_no_color() {
    for file in ["contradiction.altl", "absent.altl"] {
        let piped = command(&["check", file]).output().unwrap();
        assert!(![piped.stdout, piped.stderr].concat().contains(&0x1b));
        for (no_color, is_coloured) in [("", true), ("1", false)] {
            let line = format!("'{}' check www/examples/{file}", env!("CARGO_BIN_EXE_altl"));
            let mut terminal = Command::new("script");
            terminal.args(["-qc", &line, "/dev/null"]).env_clear().env("TERM", "xterm").env("NO_COLOR", no_color);
            let shown = terminal.output().unwrap().stdout;
            assert!(text(&shown).contains("vacuous") || text(&shown).contains("cannot read"));
            assert_eq!(text(&shown).contains("\x1b[0m"), is_coloured, "{file}");
        }
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    let runs =
        [(&["check", "-"][..], "p", 1), (&["export", "-", "--to", "aiger"], "p", 0), (&["check", "-"], "p &", 2)];
    for (arguments, input, status) in runs {
        let mut child =
            command(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop((child.stdout.take(), child.stderr.take_if(|_| status == 2)));
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr)), (Some(status), ""));
    }
}

#[test]
fn verbose_logs_the_engines_and_leaves_the_answer_alone() {
    let run = |flags: &[&str]| {
        let output = altl("sat", "G (p -> X !p) & F G p", flags);
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let ([answer, silence], [logged_answer, log], [_, detail]) = (run(&[]), run(&["--verbose"]), run(&["-vv"]));
    assert_eq!((logged_answer, silence), (answer, String::new()));
    assert!(log.contains("gives the checker a proof with") && log.contains("ends: a proof"), "{log}");
    assert!(detail.contains("local traps") && !log.contains("local traps"), "{detail}");
}
