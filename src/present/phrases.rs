//! Small pieces of English that several answers share.

use crate::check::report::Verdict;

pub fn verdict_word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Valid => "valid",
        Verdict::Invalid => "invalid",
        Verdict::Unknown => "unknown",
    }
}

pub fn certification(certified: bool) -> &'static str {
    if certified { "A separate checker has confirmed the proof." } else { "The proof is not certified." }
}

/// With a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first: String = characters.next().iter().flat_map(|first| first.to_uppercase()).collect();
    format!("{first}{}.", characters.as_str().trim_end_matches('.'))
}

pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", (seconds * 1000.0).max(1.0)) } else { format!("{seconds:.1} s") }
}

/// The first few of some names, and how many more there are.
pub fn list(names: impl ExactSizeIterator<Item = impl Into<String>>, most: usize) -> String {
    let more = if names.len() > most { format!(" and {} more", names.len() - most) } else { String::new() };
    names.take(most).map(Into::into).collect::<Vec<String>>().join(", ") + &more
}
