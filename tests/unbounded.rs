//! `int` and `real`, for data that is only copied and compared.

mod common;

use altl::{Model, Options, Verdict};
use common::property::{Text, either, fill, for_all, pick};
use common::{result, signs};
use proptest::prelude::*;

/// That some two of these terms are equal.
fn two_are_equal(terms: &[String]) -> String {
    let pairs = (0..terms.len()).flat_map(|a| (0..a).map(move |b| format!("{} = {}", terms[a], terms[b])));
    pairs.collect::<Vec<_>>().join(" | ")
}

fn first_values(text: &str) -> Vec<i64> {
    let step = result(text, "formula", &[])["trace"]["steps"][0].take();
    step.as_object().unwrap().values().map(|value| value.as_i64().unwrap()).collect()
}

#[test]
fn five_ints_can_all_differ() {
    let names = ["a", "b", "c", "d", "e"].map(String::from);
    for ty in ["int", "integer", "real"] {
        assert_eq!(first_values(&format!("input a, b, c, d, e: {ty}; {}", two_are_equal(&names))), [0, 1, 2, 3, 4]);
    }
}

#[test]
fn one_variable_can_take_as_many_values_as_it_has_terms() {
    let terms: Vec<String> = (0..9).map(|primes| format!("x{}", "'".repeat(primes))).collect();
    assert_eq!(signs(format!("output x: real; {}", two_are_equal(&terms)), &[]), "-formula");
}

#[test]
fn constants_keep_their_values_and_the_rest_stay_small() {
    let text =
        "input a, b, c, d: int; !(a = 1000000 & b = -5 & c != 0 & c != 1 & c != a & c != b & d = ite(a = b, 7, 8))";
    assert_eq!(first_values(text), [1_000_000, -5, 2, 8]);
}

fn term(depth: usize) -> Text {
    let name = pick(&["x", "y", "i", "v"]);
    let Some(below) = depth.checked_sub(1) else { return name };
    either([
        (3, name),
        (1, fill("next(#)", [&term(below)])),
        (1, fill("(# $ ($))", [&term(below), &pick(&["@F", "@P"]), &formula(below)])),
        (1, fill("ite($, #, $)", [&formula(below), &term(below), &pick(&["x", "i", "0", "2"])])),
    ])
}

fn formula(depth: usize) -> Text {
    let below = depth.saturating_sub(1);
    let mut choices = vec![
        (1, fill("$ = $", [&term(below), &pick(&["0", "1", "2"])])),
        (2, fill("$ $ $", [&term(depth.min(1)), &pick(&["=", "!="]), &term(below)])),
    ];
    if depth > 0 {
        choices.push((2, fill("$ (#)", [&pick(&["G", "F", "X", "!"]), &formula(below)])));
        choices.push((2, fill("(#) $ (#)", [&formula(below), &pick(&["|", "|", "->", "U"]), &formula(below)])));
    }
    either(choices)
}

#[test]
fn an_int_has_the_verdicts_of_a_range_with_room_to_spare() {
    let mut valid = 0;
    for_all(150, (formula(2), formula(2), any::<[bool; 2]>()), |(local, other, [is_weakened, finite])| {
        let goal = if is_weakened { format!("({local}) | ({other})") } else { other };
        let verdict = |ty: &str, more: &str| {
            let text = format!(
                "type D = {ty}; param v: D; component c {{ input i: D; output x, y: D; guarantee {local}; }}
                 schedule run(c) & G F run(c); {more} guarantee g: {goal};"
            );
            let mut options = Options::default();
            options.finite = finite;
            Model::parse(&text).unwrap().check("g", &options).verdict()
        };
        // The `<` keeps the range from being narrowed as well.
        let expected = verdict("0..63", "assume G x < 64;");
        assert_eq!(verdict("int", ""), expected, "{local} against {goal}");
        assert_ne!(expected, Verdict::Unknown);
        valid += usize::from(expected == Verdict::Valid);
    });
    assert!((15..135).contains(&valid), "{valid}");
}
