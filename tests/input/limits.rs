//! Each limit just under and just over, and input that would expand without end, under a cap on memory, stack and
//! processor time. A command that passes a cap is killed, and so has none of the expected statuses.

use std::io::Write;
use std::process::{Command, Stdio};

const CAPS: &str = "ulimit -v 3000000 && ulimit -s 512 && ulimit -t 60 && exec \"$@\" > /dev/null";
const COMMANDS: [&[&str]; 4] = [
    &["rewrite"],
    &["export", "--to", "smv", "--guarantee", "g"],
    &["export", "--to", "aiger", "--guarantee", "g"],
    &["check", "--guarantee", "g", "--timeout", "0.05"],
];

fn run_capped(text: &str, arguments: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new("sh");
    command.args(["-c", CAPS, "sh", env!("CARGO_BIN_EXE_altl")]).args(arguments).arg("-");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).chars().take(1000).collect())
}

#[track_caller]
fn assert_taken(text: &str) {
    for arguments in COMMANDS {
        let (status, errors) = run_capped(text, arguments);
        assert!(matches!(status, Some(0 | 1 | 3)), "{arguments:?} gave {status:?} on {text:.200}\n{errors}");
    }
}

/// Every command reads its input in the same way, so one stands for all.
#[track_caller]
fn assert_refused(text: &str, limit: &str) {
    let (status, errors) = run_capped(text, &["check"]);
    assert!(status == Some(2) && errors.contains(limit), "{status:?} on {text:.200}\n{errors}");
}

/// A model in which this formula is rewritten.
fn local(declarations: &str, formula: &str) -> String {
    format!(
        "component c {{ input i: bool; output p: bool; output n: 0..1; {declarations} guarantee {formula}; }} guarantee g: p;"
    )
}

fn numbered(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1)).collect()
}

#[test]
fn text_of_4_mb() {
    let model = local("", &format!("p{}", " & (i | p)".repeat(419_000)));
    let padded = |bytes: usize| format!("{model}{}", " ".repeat(bytes - model.len()));
    assert_taken(&padded(4 << 20));
    assert_refused(&padded((4 << 20) + 1), "limit of 4 MB");
}

#[test]
fn nesting_of_5000() {
    let kinds = [
        ("(", "p", ")"),
        ("!", "p", ""),
        ("X ", "i", ""),
        ("G ", "p", ""),
        ("Y ", "p", ""),
        ("F<=1 ", "p", ""),
        ("i U (", "p", ")"),
        ("(", "p", " S i)"),
        ("i -> ", "p", ""),
        ("i <-> (", "p", ")"),
        ("i & (", "p", ")"),
        ("", "p", "'"),
        ("next(", "p", ")"),
        ("", "p", " @P i"),
        ("p @F (", "i", ")"),
        ("ite(i, p, ", "p", ")"),
        ("ite(", "i", ", p, i)"),
        ("i = (", "p", ")"),
    ];
    for (before, core, after) in kinds {
        let nested = |depth| local("", &format!("{}{core}{}", before.repeat(depth), after.repeat(depth)));
        assert_taken(&nested(5000));
        assert_refused(&nested(5001), "nesting limit of 5,000");
    }
    assert_taken(&local("", &format!("{}n = 0", "- ".repeat(4999))));
    assert_refused(&"(".repeat(1 << 20), "nesting limit of 5,000");
}

#[test]
fn bounds_of_10_000_and_powers_of_1000() {
    for operator in ["F<=", "G<=", "O<=", "H<="] {
        assert_taken(&local("", &format!("{operator}10000 i")));
        assert_refused(&local("", &format!("{operator}10001 i")), "limit of 10,000 for a bound");
    }
    for operator in ["X^", "Y^", "Z^"] {
        assert_taken(&local("", &format!("{operator}1000 i")));
        assert_refused(&local("", &format!("{operator}1001 i")), "limit of 1,000 for a power");
    }
    assert_refused(&local("const k = 10 * 100 + 1;", "X^k i"), "limit of 1,000 for a power");
}

#[test]
fn ranges_to_2_to_the_31() {
    assert_taken(&local("output w: -2147483648..2147483648;", "G (w' = w * w - 1)"));
    assert_refused(&local("output w: 0..2147483649;", "p"), "limit of ±2^31");
    assert_refused(&local("output w: -2147483649..0;", "p"), "limit of ±2^31");
}

#[test]
fn numbers_to_2_to_the_63_and_terms_to_2_to_the_124() {
    assert_taken(&local("", "n < 9223372036854775807"));
    assert_refused(&local("", "n < 9223372036854775808"), "limit of 2^63");
    let half = "const half = 2147483648 * 2147483648;";
    assert_taken(&local(half, "n * half * half > 0"));
    assert_refused(&local(half, "n * half * half + 1 > 0"), "limit of 2^124");
}

#[test]
fn components_to_1000() {
    let copies = |count: usize| {
        let copy = |a, b| format!("component c{b} = c{a} [w{a} = w{b}];");
        "component c0 { output w0: bool; guarantee F w0; } guarantee g: w0;".to_string() + &numbered(count - 1, copy)
    };
    let nested = |depth| {
        format!("{}{} guarantee g: p;", "component c { output p: bool; guarantee p;".repeat(depth), "}".repeat(depth))
    };
    for model in [&copies as &dyn Fn(usize) -> String, &nested] {
        assert_taken(&model(1000));
        assert_refused(&model(1001), "limit of 1,000 components");
    }
    let doubling = numbered(60, |a, b| format!("component c{b} {{ component x = c{a}; component y = c{a}; }}"));
    assert_refused(&format!("component c0 {{ }} {doubling}"), "limit of 1,000 components");
}

#[test]
fn expansion_is_shared() {
    let doubling = numbered(2000, |a, b| format!("define d{b} = d{a} U X d{a};"));
    assert_taken(&local(&format!("define d0 = i; {doubling}"), "d2000"));
    assert_taken(&local(
        &format!("define d0 = i; {}", numbered(20_000, |a, b| format!("define d{b} = !d{a};"))),
        "d20000",
    ));
    assert_taken(&local("", "F<=1000 G<=1000 H<=1000 X^1000 i"));
    let enumerations = numbered(4000, |a, b| format!("output e{a}: {{shared, s{a}, s{b}}};"));
    let choices = numbered(4000, |a, _| format!("e{a} = ite(i, shared, s{a}) & "));
    assert_taken(&local(&enumerations, &format!("{choices} p")));
    let long = "x".repeat(500_000);
    assert_taken(&local(&format!("output {long}: bool; define d0 = {long}; {doubling}"), "d2000"));
}

#[test]
fn expansion_that_cannot_be_shared_is_refused() {
    let size = "size limit of 5,000,000";
    assert_taken(&local("", &format!("{}i", "X^1000 ".repeat(20))));
    assert_refused(&local("", &format!("{}i", "X^1000 ".repeat(250))), size);
    let copies = numbered(999, |a, _| format!("component c{a} = c [p = p{a}, n = n{a}];"));
    assert_refused(&(local("", &format!("{}p", "i & ".repeat(100_000))) + &copies), size);
    assert_refused(&(local(&format!("var {}: bool;", "x".repeat(1 << 20)), "p") + &copies), size);
    let chain = numbered(10_000, |a, b| format!("define d{b} = X d{a};"));
    assert_refused(&local(&format!("define d0 = i; {chain} {}", "guarantee d10000;".repeat(10_000)), "p"), size);
    let wide = "output w: 0..2147483648;";
    assert_refused(&local(wide, &(numbered(5000, |a, _| format!("(w + {a}) * w = 1 & ")) + "p")), size);
    let squares = numbered(99, |a, b| format!("const k{b} = k{a} * k{a};"));
    assert_refused(&local(&format!("const k0 = 2; {squares}"), "p"), "limit of 2^63");
}

#[test]
fn many_guarantees_rest_on_many_without_a_list_for_each() {
    assert_taken(&(local(&"guarantee p;".repeat(25_000), "p") + &"guarantee p;".repeat(25_000)));
}

#[test]
fn an_export_too_large_to_hold_is_refused() {
    let symbols = numbered(100, |a, _| format!("{}{a}, ", "s".repeat(10_000)));
    let (ports, uses) = (numbered(300, |a, _| format!("e{a}, ")), numbered(300, |a, _| format!("e{a} = z & ")));
    let (status, errors) = run_capped(&local(&format!("output {ports}e: {{{symbols}z}};"), &(uses + "p")), COMMANDS[1]);
    assert!(status == Some(2) && errors.contains("limit of 256 MB"), "{status:?}: {errors}");
}

#[test]
fn a_flood_of_mistakes_is_cut_short() {
    assert_refused(&"1a".repeat(1 << 20), "expected an operator");
    assert_refused(&"§ p".repeat(1 << 20), "no meaning");
    assert_refused(&"assume true\n".repeat(300_000), "missing `;`");
    let names = numbered(100_000, |a, _| format!("n{a}, "));
    assert_refused(&format!("input {names}; guarantee {} true;", names.replace(',', " &")), "expected a name");
    assert_refused(&format!("input {names}z: bool; guarantee {} true;", names.replace(',', "x &")), "not declared");
    assert_refused(&numbered(100_000, |a, _| format!("component c{a} = d{a};")), "limit of 1,000 components");
}

/// An OCRA file in which this formula is rewritten, with these lines in the refinement, and these types after it.
fn ocra(formula: &str, refinement: &str, types: &str) -> String {
    format!(
        "@requires discrete-time COMPONENT system INTERFACE OUTPUT p: boolean; CONTRACT g assume: true; guarantee: p;
         REFINEMENT SUB c: C; CONNECTION p := c.p; CONTRACT g REFINEDBY c.k; {refinement}
         COMPONENT C INTERFACE INPUT i: boolean; OUTPUT p: boolean; CONTRACT k assume: true; guarantee: {formula}; {types}"
    )
}

#[track_caller]
fn assert_ocra_taken(text: &str) {
    assert_taken(text);
    let (status, errors) = run_capped(text, &["convert"]);
    assert!(status == Some(0) || status == Some(2) && errors.contains("limit"), "{status:?} on {text:.200}\n{errors}");
}

#[test]
fn ocra_nests_as_deep_and_runs_as_long() {
    for (before, after) in [("(", ")"), ("not ", ""), ("then ", ""), ("next(", ")"), ("i -> ", ""), ("i ? p : ", "")] {
        let nested = |depth: usize| ocra(&format!("{}p{}", before.repeat(depth), after.repeat(depth)), "", "");
        assert_ocra_taken(&nested(5000));
        assert_refused(&nested(5001), "nesting limit");
    }
    assert_refused(&ocra(&"case i: ".repeat(100_000), "", ""), "nesting limit");
    assert_ocra_taken(&ocra(&format!("p{}", " and (i or p)".repeat(300_000)), "", ""));
    assert_refused(&ocra(&format!("p{}", " ".repeat(4 << 20)), "", ""), "limit of 4 MB");
}

#[test]
fn ocra_instances_count_as_components() {
    let subs = |count| ocra("p", &numbered(count, |a, _| format!("SUB c{a}: C;")), "");
    assert_ocra_taken(&subs(999));
    assert_refused(&subs(1000), "limit of 1,000 components");
    let chain = |count, subs: fn(usize) -> String| {
        let types = numbered(count, |a, b| format!("COMPONENT T{a} REFINEMENT {}", subs(b)));
        ocra("p", "SUB t: T0;", &format!("{types} COMPONENT T{count}"))
    };
    assert_ocra_taken(&chain(998, |next| format!("SUB a: T{next};")));
    assert_refused(&chain(60, |next| format!("SUB a: T{next}; SUB b: T{next};")), "limit of 1,000 components");
}

#[test]
fn ocra_that_would_expand_without_end_is_refused() {
    let size = "size limit";
    assert_refused(&ocra(&format!("{}p{}", "change(".repeat(60), ")".repeat(60)), "", ""), size);
    assert_refused(&ocra(&format!("({}p) in {{{}p}}", "i & ".repeat(100_000), "i, ".repeat(100_000)), "", ""), size);
    let subs = numbered(900, |a, _| format!("SUB c{a}: C;"));
    assert_refused(&ocra(&format!("{}p", "i & ".repeat(100_000)), &subs, ""), size);
    assert_refused(&ocra("p", &subs, &format!("OUTPUT {}: boolean;", "x".repeat(1 << 20))), size);
    let (ports, values) = (numbered(50_000, |a, _| format!("p{a}, ")), numbered(50_000, |a, _| format!("v{a}, ")));
    assert_refused(&ocra("p", "", &format!("INPUT {ports}z: {{{values}v}};")), size);
    assert_refused(&ocra(&"typo & ".repeat(300_000), "", ""), "expected a formula");
    assert_refused(&ocra(&(ports.replace(',', "x &") + "p"), "", &format!("INPUT {ports}z: boolean;")), "has no port");
    assert_refused(&ocra("p", &"CONNECTION c.i := p\n".repeat(200_000), ""), "missing `;`");
}

#[test]
fn the_checks_of_assumptions_count_toward_the_size() {
    let assuming = numbered(1000, |a, _| format!("contract k{a} {{ assume i; guarantee p; }}"));
    let contracts = |count| numbered(count, |a, _| format!("contract t{a} {{ guarantee p; }}"));
    assert_taken(&(local(&assuming, "p") + &contracts(20)));
    assert_refused(&(local(&assuming, "p") + &contracts(1000)), "size limit");
    let long = format!("assume {}i; {}", "X i & ".repeat(100_000), "guarantee p;".repeat(1000));
    assert_refused(&local(&long, "p"), "size limit");
}
