//! `check --explain`, `compare`, and the pictures of `check`.

mod common;

use std::process::Command;

use common::property::{fill, for_all, pick};
use common::{altl, example, result};
use serde_json::{Value, json};

fn run(arguments: &[&str]) -> (String, String, i32) {
    let output = Command::new(env!("CARGO_BIN_EXE_altl")).args(arguments).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (out, errors, output.status.code().unwrap())
}

/// Each line is the premise with that label, so one can be taken out of the text.
fn model_with(premises: &[(&str, String)], goal: &str) -> String {
    let of = |owner: &str| -> String {
        premises.iter().filter(|(label, _)| label.starts_with(owner)).map(|(_, line)| line.as_str()).collect()
    };
    format!(
        "component a {{ input i: bool; output m: bool; {} }} component b {{ input m: bool; output o: bool; {} }} \
         {} {} guarantee g: {goal};",
        of("a."),
        of("b."),
        of("schedule"),
        of("assume"),
    )
}

#[test]
fn needs_is_enough_for_the_proof_and_none_of_it_can_be_left_out() {
    let local = |input: &'static str, output: &'static str| {
        let shapes = pick(&[
            "G (I -> X O)",
            "G (I -> F O)",
            "G (I -> X G O)",
            "G (O -> Y O I)",
            "G O",
            "!O",
            "G F O",
            "G (O -> X O)",
        ]);
        proptest::strategy::Strategy::prop_map(shapes, move |shape| {
            shape.replace("O I", "§ I").replace('I', input).replace('O', output).replace('§', "O")
        })
    };
    let schedule = || pick(&["G (i -> run(a))", "G (m -> run(b))", "G F run(a)", "G F run(b)", "G run(a)", "G run(b)"]);
    let goal = fill("G ($ -> $ $)", [&pick(&["i", "m", "o"]), &pick(&["F", "F", "O", "F G"]), &pick(&["m", "o", "i"])]);
    let lines = (
        local("i", "m"),
        local("i", "m"),
        local("m", "o"),
        local("m", "o"),
        schedule(),
        schedule(),
        pick(&["G F i", "!i", "G i"]),
    );
    let mut sizes = [0; 8];
    for_all(
        120,
        (lines, goal, pick(&["trr", "trr+f", "trrufa"])),
        |((p, q, r, s, first, second, assumed), goal, mode)| {
            let mut premises = vec![
                ("a.p", format!("guarantee p: {p};")),
                ("a.q", format!("guarantee q: {q};")),
                ("b.r", format!("guarantee r: {r};")),
                ("b.s", format!("guarantee s: {s};")),
                ("schedule 1", format!("schedule {first};")),
                ("schedule 2", format!("schedule {second};")),
                ("assume 1", format!("assume {assumed};")),
            ];
            let found = result(model_with(&premises, &goal), "g", &["--explain", "--mode", &mode]);
            let Some(needs) = found["needs"].as_array() else { return assert_eq!(found["verdict"], "invalid") };
            assert_eq!(found["needs_is_minimal"], true);
            premises.push(("schedule a runs infinitely often", "schedule G F run(a);".into()));
            premises.push(("schedule b runs infinitely often", "schedule G F run(b);".into()));
            let is_needed = |label: &str| {
                needs.iter().any(|need| need == label || label.strip_prefix("schedule ") == need.as_str())
            };
            premises.retain(|(label, _)| is_needed(label));
            assert_eq!(premises.len(), needs.len(), "{found}");
            let verdict = |premises: &[(&str, String)]| {
                let text = model_with(premises, &goal);
                altl::Model::parse(&text).unwrap().check("g", &altl::Options::default()).verdict()
            };
            assert_eq!(verdict(&premises), altl::Verdict::Valid, "{found}");
            for left_out in 0..premises.len() {
                let rest = [&premises[..left_out], &premises[left_out + 1..]].concat();
                assert_eq!(verdict(&rest), altl::Verdict::Invalid, "{found} without {left_out}");
            }
            sizes[needs.len()] += 1;
        },
    );
    assert!(sizes[0] > 5 && sizes[1] > 5 && sizes[2..].iter().sum::<usize>() > 10, "{sizes:?}");
}

#[test]
fn triggers_that_never_occur_are_named_and_no_others() {
    let clash = "component c { input a, b: bool; output o: bool; guarantee G (a -> o); guarantee G (a -> !o); } \
                 schedule G run(c);";
    for (goal, expected) in [
        ("G (a -> X a)", json!(["a"])),
        ("G (b -> X !a)", json!([])),
        ("G (b -> !a) & G (a & b -> o) & (a ~> o)", json!(["a & b", "a"])),
        ("G (a -> G (b -> o))", json!(["a"])),
        ("G (b -> X (Y !b -> o))", json!(["Y !b"])),
        ("G F a -> G F o", json!(["G F a"])),
        ("(G (a -> o) -> G !a) & G !(true -> a)", json!([])),
        ("forall i: 0..1, j: 0..1 . i != j -> G (b -> !a)", json!([])),
        ("forall i: 0..1, j: 0..1 . G (i != j & b -> !a)", json!([])),
    ] {
        assert_eq!(
            result(format!("{clash} guarantee g: {goal};"), "g", &["--explain"])["untriggered"],
            expected,
            "{goal}"
        );
    }
    let text = format!("{clash} guarantee g: G (a -> X a);");
    assert!(
        String::from_utf8(altl("check", &text, &["--explain"]).stdout).unwrap().contains("trigger `a` never occurs")
    );
    assert_eq!(result(&text, "g", &[]).get("needs"), None);
}

#[test]
fn implementations_and_other_languages_are_explained_too() {
    let stuck = "component c { output n: 0..3; init n = 0; trans n' = n; guarantee g: G (n = 2 -> false); }";
    let found = result(stuck, "c.g", &["--explain"]);
    assert_eq!((&found["needs"], &found["untriggered"]), (&json!(["c.init 1", "c.trans 1"]), &json!(["n = 2"])));
    let needs = result(example("tank.oss"), "no_waste", &["--explain"])["needs"].take();
    assert!(needs.as_array().unwrap().contains(&json!("valve.careful")), "{needs}");
    let found = result(example("mutex.smv"), "exclusive", &["--explain"]);
    assert!(found["needs_is_minimal"] == true && found["needs"].as_array().unwrap().len() > 1, "{found}");
}

#[test]
fn in_an_example_run_the_trigger_occurs_and_every_component_keeps_running() {
    for (file, name, trigger, runs) in [
        ("sender.altl", "delivered", "rec1", &["run(c1)", "run(c2)", "run(c3)"][..]),
        ("tour-schedule.altl", "answered", "i", &["run(c)"]),
        ("crossing.altl", "safe", "walk", &["run(cars)", "run(people)"]),
    ] {
        let run = result(example(file), name, &["--explain"])["example"].take();
        let steps = run["steps"].as_array().unwrap();
        let is_on = |signal: &str, steps: &[Value]| steps.iter().any(|step| step[signal] == true);
        assert!(is_on(trigger, steps) && steps.iter().any(|step| step[trigger] == false), "{run}");
        assert!(runs.iter().all(|signal| is_on(signal, &steps[run["loop"].as_u64().unwrap() as usize..])), "{run}");
    }
}

#[test]
fn compare_gives_the_relation_and_a_trace_for_each_difference() {
    for (first, second, flags, relation) in [
        ("G G p", "!F !p", &[][..], "equivalent"),
        ("F G p", "G F p", &[], "stronger"),
        ("p W q", "p U q", &[], "weaker"),
        ("G p // q", "G q", &[], "incomparable"),
        ("input n: 0..7; G n > 3", "G n >= 4", &[], "equivalent"),
        ("type N = 0..7; input n: N; n > 3", "type N = 0..7; input m, n: N; n > 3 & m < 7", &[], "weaker"),
        ("X false", "false", &[], "equivalent"),
        ("X false", "false", &["--finite"], "weaker"),
        ("input a, b: 2..2147483647; a * b != 2305843009213693951", "true", &["--timeout", "0.2"], "unknown"),
    ] {
        let (out, _, status) = run(&[&["compare", first, second, "--json"], flags].concat());
        let found: Value = serde_json::from_str(&out).unwrap();
        assert_eq!(
            (found["relation"].as_str(), status),
            (Some(relation), if relation == "unknown" { 3 } else { 0 }),
            "{first}"
        );
        assert_eq!(found["only_first"].is_object(), matches!(relation, "weaker" | "incomparable"), "{first}");
        assert_eq!(found["only_second"].is_object(), matches!(relation, "stronger" | "incomparable"), "{first}");
    }
    for (first, second, error) in [
        ("p &", "q", "<formulas>:1:"),
        ("p", "(q", "<formulas>:2:1"),
        ("p; q", "q", "the first text is not one formula"),
        ("p", "", "the second text is not one formula"),
        ("input n: 0..1; n = 1", "input n: 0..2; n = 1", "declared twice"),
    ] {
        let (out, errors, status) = run(&["compare", first, second]);
        assert!(out.is_empty() && status == 2 && errors.contains(error), "{errors}");
    }
}

#[test]
fn a_picture_goes_to_a_file_or_to_standard_output_and_never_over_a_model() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
    std::fs::create_dir_all(&folder).unwrap();
    let [model, other, svg] = ["a.altl", "b.altl", "a.svg"].map(|name| folder.join(name).display().to_string());
    [&model, &other].iter().for_each(|path| std::fs::write(path, example("sender-simplified.altl")).unwrap());
    let (drawn, verdict, status) = run(&["check", "--svg", &model]);
    assert!(drawn.starts_with("<svg") && drawn.contains(">stopped<") && verdict.contains("invalid") && status == 1);
    assert!(run(&["check", &model, "--svg", &svg, "--json"]).0.starts_with("{\"results\""));
    assert_eq!(std::fs::read_to_string(&svg).unwrap(), drawn);
    assert!(run(&["check", &model, "--svg", "--mode", "trr+f"]).0.contains(">runs<"));
    assert!(run(&["check", &model, "--diagram"]).0.contains(">c2<"));
    assert_eq!([run(&["check", "--svg", &model, &other]).2, run(&["check", &model, "--svg", "--json"]).2], [2, 2]);
    assert_eq!(std::fs::read_to_string(&model).unwrap(), example("sender-simplified.altl"));
}

#[test]
#[ignore = "needs LaTeX and pdftotext: scripts/test --all"]
fn tikz_compiles_by_itself_and_in_a_paper_whatever_the_names() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("tikz");
    std::fs::create_dir_all(&folder).unwrap();
    let awkward = "input \"$a_b%#{}&~^\", größe, λ, 信号: bool; input e: {\"<x>\", y}; \
                   G (\"$a_b%#{}&~^\" & größe -> F<=2 (λ xor 信号) & e != y) <-> X e' = e";
    let long = "output n: 0..499; init n = 0; trans n' = (n + 1) mod 500; guarantee G n < 499;";
    let paper =
        r"\documentclass{article}\usepackage{tikz}\begin{document}Before\par\input{trace}\par after\end{document}";
    std::fs::write(folder.join("paper.tex"), paper).unwrap();
    for (text, file, words) in [
        (&*example("sender-simplified.altl"), "paper", "after"),
        (awkward, "trace", "$a_b%#{}&~^"),
        (long, "trace", "499"),
    ] {
        std::fs::write(folder.join("trace.tex"), altl("check", text, &["--tikz"]).stdout).unwrap();
        let tool = |name: &str, arguments: &[&str]| {
            let output = Command::new(name)
                .args(arguments)
                .current_dir(&folder)
                .output()
                .expect("scripts/test --all installs it");
            let text = String::from_utf8_lossy(&output.stdout).into_owned();
            assert!(output.status.success(), "{text}");
            text
        };
        tool("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", file]);
        assert!(tool("pdftotext", &[&format!("{file}.pdf"), "-"]).contains(words), "{words}");
    }
}
