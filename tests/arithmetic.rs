//! Linear arithmetic over `int` and `real`, in each language and for each kind of question.

mod common;

use std::time::Duration;

use altl::{Engine, Mode, Model, Options, Rewriting, Verdict};
use common::property::{Text, either, fill, for_all, pick};
use common::{altl, altl_json, reference, result, signs};
use proptest::prelude::*;
use serde_json::{Value, json};

const FAIR: &[&str] = &["--mode", "trr+f"];
const CLOCK: &str = "component clock { output n: int; guarantee n = 0 & G n' = n + 1; }\n";

fn messages(text: &str) -> Vec<String> {
    let diagnostics = Model::parse(text).map_or_else(|errors| errors, |model| model.warnings().to_vec());
    diagnostics.iter().map(|diagnostic| diagnostic.message().into()).collect()
}

fn first_step(text: &str) -> Value {
    let (answer, _) = altl_json("sat", text, &[]);
    answer["trace"]["steps"][0].clone()
}

#[test]
fn the_random_models_have_their_verdicts_with_each_rewriting() {
    for line in std::fs::read_to_string(reference("arithmetic.jsonl")).unwrap().lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let model = Model::parse(case["model"].as_str().unwrap()).unwrap();
        for (mode, name, rewriting, engine) in [
            (Mode::MayStop, "trr", Rewriting::Optimized, Engine::Auto),
            (Mode::MayStop, "trr", Rewriting::Base, Engine::Auto),
            (Mode::Fair, "trr+f", Rewriting::Optimized, Engine::Auto),
            (Mode::FairRewriting, "trr+f", Rewriting::Optimized, Engine::Auto),
            (Mode::Fair, "trr+f", Rewriting::Events, Engine::Auto),
            (Mode::Fair, "trr+f", Rewriting::Optimized, Engine::Bounded),
        ] {
            let mut options = Options::default();
            (options.mode, options.rewriting, options.engine) = (mode, rewriting, engine);
            options.bound = (engine == Engine::Bounded).then_some(8);
            let expected = match (case["verdicts"][name]["goal"].as_str().unwrap(), engine) {
                ("invalid", _) => Verdict::Invalid,
                (_, Engine::Auto) => Verdict::Valid,
                _ => Verdict::Unknown,
            };
            assert_eq!(model.check("goal", &options).verdict(), expected, "{options:?} {line}");
        }
    }
}

#[test]
fn a_counter_drifts_and_no_drift_refutes_what_holds_in_a_later_pass() {
    let goals = "guarantee natural: G n != -1; guarantee small: G n < 5; guarantee ten: F abs(n - 10) = 0;
        guarantee thirds: G F n mod 3 = 0; guarantee far: F n > 1000000; guarantee halves: F n / 2 = 3;
        guarantee odd: G F (n @P (n mod 2 = 1)) = n - 1;";
    let text = format!("{CLOCK}{goals}");
    assert_eq!(signs(&text, FAIR), "+far +halves +natural +odd -small +ten +thirds");
    assert_eq!(result(&text, "small", FAIR)["trace"]["drift"], json!({"n": 1}));
    let stopped = result(format!("{text} schedule F end(clock);"), "small", &[]);
    assert!(stopped["verdict"] == "invalid" && stopped["trace"].get("drift").is_none(), "{stopped}");
    let by_threes = result(format!("{CLOCK} guarantee g: F G n mod 3 != 1;"), "g", FAIR);
    assert_eq!(by_threes["trace"]["drift"], json!({"n": 3}));
}

#[test]
fn no_grid_stands_in_for_a_type() {
    assert_eq!(signs("output x: int; !(x > 0 & x < 1)", &[]), "+formula");
    assert_eq!(first_step("output x: real; x > 0 & x < 1"), json!({"x": "0.5"}));
    assert_eq!(first_step("output x: real; x > 0 & x < 1e-30 & 2 * x = 1e-30")["x"], format!("0.{}5", "0".repeat(30)));
    assert_eq!(signs("output x: real; output n: int; n = x -> 2 * x != 1", &[]), "+formula");
    assert_eq!(signs("output a, b: int; 2 * a != 2 * b + 1 & (a mod 2 = 0 -> a mod 4 != 1)", &[]), "+formula");
}

#[test]
fn values_are_exact_and_as_plain_as_the_trace_allows() {
    let step = first_step(
        "output a, b, c, d, e: real; 3 * a = 1 & b > 0.2 & b < 3 & c > 0.26 & c < 0.27 & d < -1.5 & 4 * e = -1",
    );
    assert_eq!(
        (&step["a"], &step["b"], &step["d"], &step["e"]),
        (&json!("1/3"), &json!(1), &json!(-2), &json!("-0.25"))
    );
    assert!(step["c"].as_str().unwrap().len() == "0.265".len(), "{step}");
    let step = first_step("output a, b: int; a = 9223372036854775807 & b = a + 1");
    assert_eq!(step, json!({"a": i64::MAX, "b": "9223372036854775808"}));
}

#[test]
fn numbers_that_outgrow_every_word_stay_exact() {
    let text = "MODULE main VAR n : integer; steps : integer; ASSIGN init(n) := 1; next(n) := 1000000007 * n;
        init(steps) := 0; next(steps) := steps + 1; INVARSPEC steps < 8";
    let last = result(text, "invar1", &[])["trace"]["steps"][8]["n"].take();
    assert_eq!(last, "1000000056000001372000019208000168070000941192003294172006588344005764801");
}

#[test]
fn a_search_that_cannot_end_says_what_would_help() {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(300));
    let model = Model::parse("output n: int; assume n = 1 & G n' = 2 * n; guarantee g: G n < 5;").unwrap();
    let report: Value = serde_json::from_str(&model.check("g", &options).to_json()).unwrap();
    let reason = report["reason"].as_str().unwrap();
    assert!(reason.starts_with("out of time") && (reason.contains("ranges") || reason == "out of time"), "{report}");
}

#[test]
fn division_truncates_only_between_integers() {
    let text = "const half = 1 / 2.0; const two = 2.0; output n: int; output k: -3..3; output x: real;
        guarantee a: n = -7 -> n / 2 = -3 & n mod 2 = -1 & n / -2 = 3 & n / 2.0 = -3.5 & n / two = n * half;
        guarantee b: k = 3 -> k / 2 = 1 & k / 2.0 = 1.5 & (k + 0.0) / 2 = 1.5 & max(k, 0.5) / 2 = 1.5 & max(3, 0.5) / 2 > 1;
        guarantee c: x = 1 -> x / 3 * 3 = x & x / 3 > 0.333 & 1e-3 * 1E3 = x & 12.25 = 49 / 4.0;";
    assert_eq!(signs(text, &[]), "+a +b +c");
    assert_eq!(messages(text), [""; 0]);
    for text in
        ["output x: real; x < 1 / 2", "output x: real; x = 0.5 + 1 / 2", "MODULE main VAR x : real; INIT x < 1 / 2"]
    {
        assert!(messages(text).contains(&"`1 / 2` divides integers, so it drops the fraction".into()), "{text}");
    }
}

#[test]
fn what_was_a_range_or_a_name_is_still_one() {
    assert_eq!(signs("forall i: 0..3.0 <= i", &[]), "+formula");
    assert_eq!(signs("G (e1 -> F<=2e1) & G (X e1 -> X^1e1)", &[]), "+formula");
    assert_eq!(signs("output n: 0..5; const most = 6.0 / 2; output k: 0..most; k <= 3 & n <= 5", &[]), "+formula");
}

#[test]
fn what_is_not_linear_arithmetic_is_refused_with_its_cause() {
    for (text, message) in [
        ("output x, y: real; x * y > 0", "a product of two variables is not linear"),
        ("output n: int; output k: 1..3; n * k > 0", "a product of two variables is not linear"),
        ("output x, y: int; x / y > 0", "a division by a variable is not linear"),
        ("output x: real; x mod 2 = 0", "`mod` needs integers, and this has a real"),
        ("output x: real; x / 0.0 = 0", "this divisor is 0"),
        ("output n: int = 0; step true: n := n + 0.5;", "this is a real, and `n` is not"),
        ("output n: 0.5..3; n = 1", "this is not an integer constant"),
        ("output a[0..2]: bool; output n: int; a[n]", "an index needs a range, and this is an int"),
        ("output x: real; x < 1e999", "this number is past the limit of 300 digits"),
        (
            "const a = 1e300 * 1e300; const b = a * a; const c = b * b; const d = c * c; d > 0",
            "this constant is past the limit of about 2,400 digits",
        ),
        ("MODULE main VAR x : real; y : integer; INIT x * y = 0", "a product of two variables is not linear"),
        ("MODULE main VAR n : integer; ASSIGN init(n) := f'1/2;", "this is a real, and `n` is not"),
        ("MODULE main VAR x : real; INIT x = f'1/0", "this is not a fraction"),
        (
            "MODULE main VAR k : 0..3; n : integer; ASSIGN init(k) := n > 2 ? 3 : n;",
            "out of range: `k` is 0..3, and would be assigned -1 when `n = -1`",
        ),
        (
            "MODULE main VAR x : real; DEFINE d := case x < 0 : 0; x > 0 : 1; esac; INIT d = 0",
            "this `case` is not exhaustive: no condition holds when `x = 0`",
        ),
    ] {
        assert!(
            Model::parse(text).is_err() && messages(text).iter().any(|found| found == message),
            "{text}: {:?}",
            messages(text)
        );
    }
}

#[test]
fn smv_has_integers_reals_and_fractions() {
    let text = "MODULE main IVAR up : boolean; VAR n : integer; x : real; twice : integer; ok : boolean; k : 0..3;
        ASSIGN init(n) := 0; next(n) := case up & n < 9 : n + 1; n >= 0 : n; n < 0 : 0; esac;
          init(x) := f'1/2; next(x) := (x + 1.0) / 2; twice := 2 * n; ok := twice mod 2 = 0 & twice in 0..18;
          k := n < 0 ? 0 : min(n, 3);
        INVARSPEC NAME even := ok INVARSPEC NAME below := x < 1 INVARSPEC NAME few := twice < 6
        LTLSPEC NAME rises := F x > 0.9";
    assert_eq!(signs(text, &[]), "+below +even -few +rises");
    let last = result(text, "few", &[])["trace"]["steps"][3].take();
    assert_eq!(last, json!({"n": 3, "x": "0.9375", "twice": 6, "ok": true, "k": 3}));
    assert_eq!(messages(text), ["NuSMV refuses `integer`, `real` and fractions"]);
    let program = "MODULE main VAR x : real; ASSIGN init(x) := -f'1/3; next(x) := x / 3; LTLSPEC G x < 0 LTLSPEC G x < -0.1 | x > 1";
    let converted = altl("convert", program, &[]).stdout;
    assert_eq!(signs(converted, &["--guarantee", "ltl1"]), "+ltl1");
}

#[test]
fn ocra_divides_exactly_by_a_decimal() {
    let text = "COMPONENT Half system INTERFACE INPUT PORT n : 0..5; OUTPUT PORT x : real;
        CONTRACT exact assume: true; guarantee: always (n = 3 implies n / 2.0 = 1.5 and n / 2 = 1 and 2.5 * x != 2.5 * x + 1);
        REFINEMENT SUB part : Part; CONNECTION x := part.y; CONTRACT exact REFINEDBY part.any;
        COMPONENT Part INTERFACE OUTPUT PORT y : real; CONTRACT any assume: true; guarantee: true;";
    assert!(signs(text, &[]).split(' ').all(|sign| sign.starts_with('+')), "{}", signs(text, &[]));
}

#[test]
fn smv_gets_the_types_and_aiger_is_refused() {
    let text = "output x: real; output n: int; assume x = 0 & G x' = x + 0.5 & G n = -2; guarantee g: G x > n / 3.0;";
    let exported = String::from_utf8(altl("export", text, &["--to", "smv"]).stdout).unwrap();
    assert!(["x : real;", "n : integer;", "f'1/2"].iter().all(|part| exported.contains(part)), "{exported}");
    assert_eq!(signs(exported, &[]), "+ltl1");
    let refused = altl("export", text, &["--to", "aiger"]);
    assert!(refused.stdout.is_empty() && String::from_utf8_lossy(&refused.stderr).contains("AIGER has only bits"));
    assert!(altl("export", "output k: 0..9; guarantee g: G k * 0.5 < 4.6;", &["--to", "aiger"]).status.success());
}

#[test]
fn vacuity_cuts_explanations_and_comparisons_work_with_numbers() {
    let vacuous =
        result("output x: real; assume G x' > x + 1; assume G x < 9; assume x > 0; guarantee g: G x = 0;", "g", &[]);
    assert_eq!(vacuous["conflict"]["premises"].as_array().unwrap().len(), 3, "{vacuous}");
    let text = format!("{CLOCK} component other {{ output x: real; guarantee G x > 0.5; }} guarantee g: F n > 2;");
    let (cuts, _) = altl_json("cuts", &text, &[]);
    assert_eq!(cuts["results"][0]["cuts"], json!([["clock"]]), "{cuts}");
    let explained = result(&text, "g", &["--explain", "--mode", "trr+f"]).to_string();
    assert!(explained.contains("clock.guarantee1"), "{explained}");
    let mut compare = std::process::Command::new(env!("CARGO_BIN_EXE_altl"));
    let compared = compare.args(["compare", "--json", "output x: real; G x >= 1", "G x > 0.5"]).output().unwrap();
    let compared: Value = serde_json::from_slice(&compared.stdout).unwrap();
    assert_eq!(compared["relation"], "stronger", "{compared}");
}

#[test]
fn a_step_that_can_leave_a_range_or_find_no_successor_is_reported() {
    assert_eq!(signs("output n: int = 0; output k: 0..3 = 0; step true: n := n + 1, k := n;", &[]), "-range");
    let text = "MODULE main VAR x : real; INIT x = 0 TRANS next(x) = x + 0.5 & next(x) < 1.25 INVARSPEC x < 2";
    let (answer, _) = altl_json("check", text, &[]);
    assert!(answer["warnings"].to_string().contains("x = 1"), "{answer}");
}

fn term(depth: usize) -> Text {
    let name = pick(&["x", "y", "i", "v", "k", "1", "2"]);
    let Some(below) = depth.checked_sub(1) else { return name };
    either([
        (2, name),
        (1, fill("next($)", [&pick(&["x", "y", "i", "k"])])),
        (2, fill("(# $ #)", [&term(below), &pick(&["+", "-"]), &term(below)])),
        (1, fill("(# $)", [&term(below), &pick(&["* 2", "/ 2", "mod 2", "mod -3", "/ -2"])])),
        (1, fill("$(#, #)", [&pick(&["min", "max"]), &term(below), &term(below)])),
        (1, fill("($ $ ($))", [&pick(&["x", "y", "i"]), &pick(&["@F", "@P"]), &formula(below)])),
        (1, fill("ite($, #, #)", [&fill("$ < $", [&term(0), &term(0)]), &term(below), &term(below)])),
    ])
}

fn formula(depth: usize) -> Text {
    let below = depth.saturating_sub(1);
    let mut choices = vec![(2, fill("$ $ $", [&term(depth.min(2)), &pick(&["=", "!=", "<", ">="]), &term(below)]))];
    if depth > 0 {
        choices.push((3, fill("$ (#)", [&pick(&["G", "G", "F", "X", "!", "O"]), &formula(below)])));
        choices.push((2, fill("(#) $ (#)", [&formula(below), &pick(&["|", "|", "->", "U"]), &formula(below)])));
    }
    either(choices)
}

/// A default of an `int` can lie outside the range, so only a proof over `int` carries over to a text that has one.
#[test]
fn an_int_that_is_kept_within_a_range_has_the_verdicts_of_that_range() {
    let mut valid = 0;
    for_all(250, (formula(2), formula(2), any::<[bool; 3]>()), |(local, other, [is_weakened, finite, is_fair])| {
        let goal = if is_weakened { format!("({local}) | ({other})") } else { other };
        let verdict = |ty: &str| {
            let within = ["x", "y", "i", "v"].map(|name| format!("{name} >= -1 & {name} <= 2")).join(" & ");
            let text = format!(
                "type D = {ty}; param v: D; component c {{ input i: D; output x, y: D; output k: 0..20; guarantee {local}; }}
                 assume G ({within}); guarantee g: {goal};"
            );
            let mut options = Options::default();
            (options.finite, options.mode) = if is_fair { (false, Mode::Fair) } else { (finite, Mode::MayStop) };
            Model::parse(&text).unwrap().check("g", &options)
        };
        let (over_range, over_int) = (verdict("-1..2"), verdict("int"));
        assert_ne!(over_int.verdict(), Verdict::Unknown, "{local} against {goal}: {}", over_int.to_json());
        let has_default = format!("{local}{goal}").contains(['@']) || !is_fair;
        let may_differ = has_default && over_int.verdict() == Verdict::Invalid;
        assert!(over_int.verdict() == over_range.verdict() || may_differ, "{local} against {goal}");
        valid += usize::from(over_int.verdict() == Verdict::Valid);
    });
    assert!((25..225).contains(&valid), "{valid}");
}
