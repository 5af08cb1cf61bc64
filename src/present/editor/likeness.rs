//! What tells one text from another, for a person.

use crate::collections::Set;
use crate::present::drawing::shorten;

const LONGEST_HEADLINE: usize = 60;
/// Lines that most files of their language have.
const COMMONPLACE: [&str; 7] = ["MODULE main", "VAR", "IVAR", "ASSIGN", "DEFINE", "COMPONENT system", "INTERFACE"];

/// How many of the original's own lines a text still has, from 0 to 1.
pub fn share_kept(original: &str, text: &str) -> f64 {
    let present: Set<&str> = text.lines().map(str::trim).collect();
    let lines = original.lines().map(str::trim);
    let own = lines.filter(|line| line.contains(char::is_alphabetic) && !COMMONPLACE.contains(line));
    let (kept, gone): (Vec<_>, Vec<_>) = own.partition(|line| present.contains(line));
    if gone.is_empty() { 1.0 } else { kept.len() as f64 / (kept.len() + gone.len()) as f64 }
}

/// The first line that says something of its own.
pub fn headline(text: &str) -> String {
    let mut lines = text.lines().map(|line| line.trim_start_matches(['/', '-', '*', ' ', '\t']).trim_end());
    let is_telling = |line: &&str| {
        line.contains(char::is_alphanumeric) && !line.starts_with("@requires") && !COMMONPLACE.contains(line)
    };
    let first = || text.lines().map(str::trim).find(|line| !line.is_empty());
    shorten(lines.find(is_telling).or_else(first).unwrap_or("Empty"), LONGEST_HEADLINE)
}
