//! Assumptions, contracts and connections, through the command.

mod common;

use std::collections::BTreeMap;

use common::{altl, altl_json, example, reference, result, rows, signs, verdicts};
use serde_json::{Value, json};

const STRONG: &[&str] = &["--assumptions", "strong"];
const FAIR: &[&str] = &["--mode", "trr+f"];

/// The flags that must all give the verdicts of one column of the reference.
const WAYS: [(&str, &[&[&str]]); 3] = [
    ("trr", &[&[], &["--rewriting", "base", "--technique", "safety"]]),
    (
        "trrufa",
        &[&["--mode", "trrufa"], FAIR, &["--mode", "trr+f", "--rewriting", "events", "--assumptions", "strong"]],
    ),
    ("trr strong", &[STRONG, &["--assumptions", "strong", "--rewriting", "base", "--technique", "safety"]]),
];

const FILTER: &str = "component filter {
    input raw: 0..7; output clean: 0..7;
    assume G raw < 7;
    guarantee bounded: G clean < 7;
    contract settles { assume F G raw = 0; guarantee F G clean = 0; }
}";

#[test]
fn the_reference_contracts_have_their_verdicts_under_their_names() {
    let folder = reference("contracts");
    let rows = rows(folder.join("expected.tsv"));
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let text = std::fs::read(folder.join(&rows[0][0])).unwrap();
        for (column, (_, ways)) in WAYS.into_iter().enumerate() {
            let expected: BTreeMap<_, _> = rows.iter().map(|row| (row[1].clone(), row[2 + column].clone())).collect();
            ways.iter().for_each(|flags| assert_eq!(verdicts(&text, flags), expected, "{} {flags:?}", rows[0][0]));
        }
    }
}

#[test]
fn the_random_contracts_have_their_verdicts_under_their_names() {
    let path = reference("contracts/random.jsonl");
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let text = case["model"].as_str().unwrap();
        for (key, ways) in WAYS {
            ways.iter().for_each(|flags| {
                assert_eq!(json!(verdicts(text, flags)), case["verdicts"][key], "{flags:?} on {text}")
            });
        }
    }
}

#[test]
fn a_circle_proves_nothing_and_induction_does() {
    let text = example("circular.altl");
    let expected = "-by_circle +by_induction -left.circular.assume@by_circle -right.circular.assume@by_circle";
    assert_eq!([signs(&text, &[]), signs(&text, FAIR)], [expected; 2]);
    assert_eq!(result(text.replace("Z H", "H"), "by_induction", &[])["verdict"], "invalid");
}

#[test]
fn a_strong_assumption_releases_a_component_that_stops() {
    let text = example("assumptions.altl");
    assert_eq!(signs(&text, &[]), "+limiter.assume@safe +safe");
    assert_eq!(signs(&text, STRONG), "-limiter.assume@safe -safe");
    assert_eq!(signs(&text, &[STRONG, FAIR].concat()), "+limiter.assume@safe +safe");
    let story = result(&text, "safe", STRONG)["story"].take();
    assert!(story.as_str().unwrap().starts_with("limiter promises nothing, since its trace ends"), "{story}");
    let cuts = |flags| altl_json("cuts", &text, flags).0["results"][0]["cuts"].take();
    assert_eq!([cuts(&[]), cuts(STRONG)], [json!([]), json!([["limiter"]])]);
}

#[test]
fn the_strong_reading_binds_the_top_level_on_finite_traces_too() {
    let only_finite = "output o: bool; assume X false; guarantee o;";
    assert_eq!(signs(only_finite, &["--finite"]), "-guarantee1");
    assert_eq!(result(only_finite, "guarantee1", &["--finite", "--assumptions", "strong"])["vacuous"], true);
}

#[test]
fn which_assumptions_are_checked_depends_on_what_the_block_promises() {
    let checks = |rest: &str| signs(format!("{FILTER} {rest}"), &[]);
    assert_eq!(checks(""), "-filter.assume -filter.settles.assume");
    assert_eq!(checks("assume G raw = 0; guarantee g: true;"), "+filter.assume +filter.settles.assume +g");
    let contract = "contract k { assume G raw = 1; guarantee true; using filter.bounded; }";
    assert_eq!(checks(contract), "+filter.assume@k +k");
    assert_eq!(
        checks(&format!("{contract} guarantee g: true;")),
        "-filter.assume +filter.assume@k -filter.settles.assume +g +k"
    );
    let trivial = "component c { output o: bool; assume true; contract k { assume TRUE; guarantee o; } } guarantee o;";
    assert_eq!(signs(trivial, &[]), "+guarantee1");
}

#[test]
fn a_component_cannot_lean_on_its_own_promise_for_its_assumption() {
    let text =
        "component c { output o: bool; contract a { guarantee G o; } contract b { assume G o; guarantee true; } }";
    assert_eq!(signs(text, &[]), "-c.b.assume");
    let helped = text.replace("contract b {", "} component d { input o: bool; contract b {");
    assert_eq!(signs(helped, &[]), "+d.b.assume");
}

#[test]
fn a_result_rests_on_what_it_uses_and_on_nothing_else() {
    let text = format!("{FILTER} contract k {{ guarantee true; using filter.settles; }} guarantee g: true;");
    let trusted = |name| result(&text, name, &[])["rests_on"]["trusted"].take();
    assert_eq!(trusted("k"), json!(["filter.settles"]));
    assert_eq!(trusted("g"), json!(["filter.bounded", "filter.settles"]));
    assert_eq!(trusted("filter.assume"), json!([]));
}

#[test]
fn the_story_starts_with_the_assumption_that_fails_and_counts_global_steps() {
    let text = format!(
        "{FILTER} assume raw = 0 & X raw = 7 & X X G raw = 7; schedule run(filter) & X !run(filter) & X X G run(filter);
         contract k {{ guarantee G clean < 7; using filter.bounded; }}"
    );
    let story = |text: &str| result(text, "k", &[])["story"].as_str().unwrap().to_string();
    assert!(
        story(&text).starts_with("filter promises nothing from step 2, where `raw < 7` fails; "),
        "{}",
        story(&text)
    );
    let partly =
        format!("{FILTER} assume G raw = 1; contract k {{ guarantee F G clean = 0; }} schedule G run(filter);");
    assert!(story(&partly).starts_with("filter.settles promises nothing from step 0"), "{}", story(&partly));
}

#[test]
fn assumptions_that_conflict_make_a_contract_vacuous() {
    let text =
        format!("{FILTER} assume G raw < 2; contract k {{ assume F raw = 0; assume F raw = 5; guarantee false; }}");
    assert_eq!(result(text, "k", &[])["conflict"], json!({"premises": ["assume 1", "k.assume 2"], "smallest": true}));
}

#[test]
fn flat_puts_an_implementation_for_all_its_promises_and_assumes_nothing_for_it() {
    let text = "component outer {
          input i: bool; output o: bool; assume G i; guarantee on: G o;
          component copy { input i: bool; output o: bool; init o; trans o' = i; assume G i; guarantee on: G o; }
        }
        component sink { input o: bool; assume G o; }
        contract follows { guarantee G (!o -> O !i); using outer.on; }
        guarantee always_on: G o;";
    let top = |flags| {
        let all = signs(text, flags);
        all.split(' ').filter(|name| !name.contains("outer")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(top(&[]), "-always_on -follows -sink.assume");
    assert_eq!(top(&["--flat"]), "-always_on +follows -sink.assume");
}

#[test]
fn a_connection_stands_in_for_a_writer_at_any_depth() {
    let text = "component box {
          input level: 0..3; output alarm: bool;
          component bell { input high: bool; output rings: bool; guarantee G (high -> X rings); }
          connect high = level > 2;
          connect alarm = rings;
          schedule G run(bell);
          guarantee warns: G (level = 3 -> X alarm);
          guarantee eager: G (level = 2 -> X alarm);
        }
        output quiet: bool;
        connect quiet = !alarm;
        guarantee loud: G (level = 3 & run(box) -> X !quiet);";
    for flags in [&[][..], FAIR, &["--flat"], &["--finite"], &["--flat", "--finite"], &["--mode", "trrufa", "--flat"]] {
        assert_eq!(signs(text, flags), "-box.eager +box.warns +loud", "{flags:?}");
    }
    assert!(altl("check", text, &[]).stderr.is_empty());
    let step = result(text.replace("X !quiet", "quiet"), "loud", &["--flat"])["trace"]["steps"][0].take();
    assert!(step["box.high"].is_boolean() && step["quiet"].is_boolean(), "{step}");
}

#[test]
fn a_connected_wire_is_like_its_value_in_the_last_state() {
    let model = |rest: &str| format!("component c {{ input w: bool; output o: bool; }} input i: bool; {rest}");
    let finite = |rest| signs(model(rest), &["--finite"]);
    assert_eq!(finite("connect w = i; assume G i; guarantee g: G w;"), "+g");
    assert_eq!(finite("connect w = o; assume X false; guarantee g: w; guarantee h: o;"), "-g -h");
}

#[test]
fn a_copy_renames_what_its_contracts_name() {
    let text = "component pair {
          input a: bool; output c: bool;
          component first { input a: bool; output b: bool; contract k { assume G a; guarantee G b; } }
          connect c = b;
          contract k { assume G a; guarantee G c; using first.k; }
        }
        component next = pair [a = c, c = d, first = second];
        contract all { assume G a; guarantee G d; }";
    assert!(signs(text, &[]).split(' ').all(|name| name.starts_with('+')));
    assert!(signs(text, &[]).contains("+next.second.k.assume@k"));
}

#[test]
fn rewrite_shows_both_sides_of_a_promise() {
    let text = "component c { input i: bool; output o: bool; assume G i; guarantee G o; }";
    let shown = |flags| altl_json("rewrite", text, flags).0["rewritings"][0].take();
    let fair = shown(&["--mode", "trrufa"]);
    assert_eq!(
        json!([fair["assumption"], fair["original"], fair["rewritten"]]),
        json!(["G i", "G o", "G (!run(c) | i) -> G o"])
    );
    assert_ne!(shown(&[])["rewritten"], shown(STRONG)["rewritten"]);
}

#[test]
fn the_event_based_rewriting_is_refused_where_components_may_stop() {
    let text = "input i: bool; G (i -> X o)";
    for (command, more) in [("check", &[][..]), ("rewrite", &[]), ("export", &["--to", "smv"])] {
        let output = altl(command, text, &[&["--rewriting", "events"], more].concat());
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("trr+f"),
            "{command}"
        );
    }
    let rewritten = altl_json("rewrite", text, &["--rewriting", "events", "--mode", "trr+f"]).0["rewritings"][0].take();
    assert_eq!(rewritten["rewritten"], "G (!run U (run & i) -> !run U (run & X o))");
}

#[test]
fn the_new_words_are_still_names() {
    for (text, expected) in [
        ("contract U connect -> F (connect | using)", "+formula"),
        ("input contract, connect, using, int, real: bool; guarantee contract & using -> using;", "+guarantee1"),
        ("output connect, a: bool; fair connect if a; guarantee g: G F a -> G F connect;", "+g"),
        ("type int = 0..1; type real = bool; input n: int; input r: real; guarantee n < 2 & (r | !r);", "+guarantee1"),
        ("component contract { output using: bool; guarantee assume: using; } guarantee connect: using;", "+connect"),
        ("COMPONENT U INTERFACE -> F INTERFACE", "+formula"),
        ("COMPONENT S system -> O system", "+formula"),
        ("input n: 0..1; COMPONENT U -n < 1", "+formula"),
    ] {
        assert_eq!(signs(text, &[]), expected, "{text}");
    }
}
