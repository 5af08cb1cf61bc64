//! Property tests with proptest, and strategies for texts. The integration tests include this file too.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::strategy::Union;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Far more steps than any of our inputs needs to shrink.
const MOST_SHRINKING_STEPS: u32 = 20_000;

/// Runs a test on random inputs, and shrinks one that makes it panic. The seed is fixed unless `PROPTEST_RNG_SEED` gives
/// another. Unlike `proptest!`, it lets the test count what it has seen, to show that the inputs were not all alike.
#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, inputs: S, test: impl FnMut(S::Value)) {
    let defaults = Config::default();
    let rng_seed = if defaults.rng_seed == RngSeed::Random { RngSeed::Fixed(0) } else { defaults.rng_seed };
    let config =
        Config { cases, rng_seed, max_shrink_iters: MOST_SHRINKING_STEPS, failure_persistence: None, ..defaults };
    let test = RefCell::new(test);
    let result = TestRunner::new(config).run(&inputs, |input| {
        test.borrow_mut()(input);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

pub type Text = BoxedStrategy<String>;

/// Shrinks toward the first.
pub fn pick(words: &[&'static str]) -> Text {
    prop::sample::select(words.to_vec()).prop_map(String::from).boxed()
}

/// Each with its weight.
pub fn either(choices: impl IntoIterator<Item = (u32, Text)>) -> Text {
    Union::new_weighted(choices.into_iter().collect()).boxed()
}

/// The template with a part in place of each `$` and `#`. The text can shrink to any part that stands for a `#`, as a
/// formula can to one of its operands.
pub fn fill<const N: usize>(template: &str, parts: [&Text; N]) -> Text {
    let template = template.to_string();
    let holes: Vec<bool> = template.matches(['$', '#']).map(|hole| hole == "#").collect();
    assert_eq!(holes.len(), N, "{template}");
    // These are always drawn true, and only shrinking makes one false.
    let kept_around = [prop::bool::weighted(1.0); N];
    let text = move |(kept_around, parts): ([bool; N], [String; N])| {
        if let Some(alone) = (0..N).find(|&index| holes[index] && !kept_around[index]) {
            return parts[alone].clone();
        }
        let parts = parts.iter().map(String::as_str).chain([""]);
        template.split(['$', '#']).zip(parts).flat_map(<[&str; 2]>::from).collect()
    };
    (kept_around, parts.map(Text::clone)).prop_map(text).boxed()
}
