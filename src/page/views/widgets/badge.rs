//! A verdict as a word with a colour and an icon.

use yew::prelude::*;

use super::icons::{CROSS, icon};
use crate::check::report::Verdict;

/// How a badge looks: its class and its icon.
pub type Tone = (&'static str, &'static str);
pub const GOOD: Tone = ("good", "M3 8.5l3.5 3.5L13 4.5");
pub const BAD: Tone = ("bad", CROSS);
pub const DOUBTFUL: Tone = ("doubtful", "M8 3v6M8 12.5v.1");
pub const NEUTRAL: Tone = ("", "M3 8h.1M8 8h.1M13 8h.1");

pub fn toned_badge((class, path): Tone, words: &str) -> Html {
    html!(<span class={classes!("badge", class)}>{icon(path)}{words}</span>)
}

pub fn badge(verdict: Option<Verdict>) -> Html {
    match verdict {
        Some(Verdict::Valid) => toned_badge(GOOD, "Valid"),
        Some(Verdict::Invalid) => toned_badge(BAD, "Invalid"),
        Some(Verdict::Unknown) => toned_badge(DOUBTFUL, "Unknown"),
        None => toned_badge(NEUTRAL, "Checking"),
    }
}
