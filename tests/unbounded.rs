//! `int` and `real`, for data that is only copied and compared.

mod common;

use altl::{Model, Options, Verdict};
use common::{result, signs};
use fastrand::Rng;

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

fn term(rng: &mut Rng, depth: usize) -> String {
    let Some(below) = depth.checked_sub(1) else { return rng.choice(["x", "y", "i", "v"]).unwrap().into() };
    match rng.u8(..6) {
        0 => format!("next({})", term(rng, below)),
        1 => format!("({} {} ({}))", term(rng, below), rng.choice(["@F", "@P"]).unwrap(), formula(rng, below)),
        2 => {
            format!("ite({}, {}, {})", formula(rng, below), term(rng, below), rng.choice(["x", "i", "0", "2"]).unwrap())
        }
        _ => term(rng, 0),
    }
}

fn formula(rng: &mut Rng, depth: usize) -> String {
    let below = depth.saturating_sub(1);
    match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0 => format!("{} = {}", term(rng, below), rng.u8(..3)),
        1..3 => format!("{} {} {}", term(rng, depth.min(1)), rng.choice(["=", "!="]).unwrap(), term(rng, below)),
        3..5 => format!("{} ({})", rng.choice(["G", "F", "X", "!"]).unwrap(), formula(rng, below)),
        _ => format!(
            "({}) {} ({})",
            formula(rng, below),
            rng.choice(["|", "|", "->", "U"]).unwrap(),
            formula(rng, below)
        ),
    }
}

#[test]
fn an_int_has_the_verdicts_of_a_range_with_room_to_spare() {
    let mut valid = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (local, other) = (formula(rng, 2), formula(rng, 2));
        let goal = if rng.bool() { format!("({local}) | ({other})") } else { other };
        let verdict = |ty: &str, more: &str| {
            let text = format!(
                "type D = {ty}; param v: D; component c {{ input i: D; output x, y: D; guarantee {local}; }}
                 schedule run(c) & G F run(c); {more} guarantee g: {goal};"
            );
            let mut options = Options::default();
            options.finite = seed % 2 == 0;
            Model::parse(&text).unwrap().check("g", &options).verdict()
        };
        // The `<` keeps the range from being narrowed as well.
        let expected = verdict("0..63", "assume G x < 64;");
        assert_eq!(verdict("int", ""), expected, "{local} against {goal}");
        assert_ne!(expected, Verdict::Unknown);
        valid += usize::from(expected == Verdict::Valid);
    }
    assert!((15..135).contains(&valid), "{valid}");
}
