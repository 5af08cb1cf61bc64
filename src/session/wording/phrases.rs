//! Small pieces of English that several answers share.

use crate::check::report::Verdict;
use crate::model::{Goal, Model, Promise};
use crate::syntax::Diagnostic;

/// Beside a verdict. The list under the editor has the rest.
const MOST_WARNINGS: usize = 3;
/// About a screenful.
const MOST_BYTES_QUOTED: usize = 1500;
#[cfg(not(target_arch = "wasm32"))]
pub const FINITE_IS_NOT_LTLF: &str =
    "Finite traces are read weakly, and not as in LTLf: what is still owed at the end of one, as by X p or F p, holds.";
pub const CERTIFIED: &str = "A separate checker has confirmed the proof.";
pub const VACUOUS_REMEDY: &str = "But no trace meets both that and the premises, so it would hold only vacuously.";

/// What a check still does once its verdict is known.
pub fn after_the_verdict(verdict: Verdict) -> &'static str {
    if verdict == Verdict::Valid {
        "Looking for a run that meets the premises…"
    } else {
        "Shortening the counterexample…"
    }
}

pub fn verdict_word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Valid => "valid",
        Verdict::Invalid => "invalid",
        Verdict::Unknown => "unknown",
    }
}

pub fn warnings(model: &Model, goal: Goal) -> Vec<String> {
    first_few(model.warnings_for(goal))
}

pub fn file_warnings(model: &Model) -> Vec<String> {
    first_few(model.warnings().iter().filter(|warning| model.is_about_the_file(warning)))
}

fn first_few<'a>(mut warnings: impl Iterator<Item = &'a Diagnostic>) -> Vec<String> {
    let mut shown: Vec<String> = warnings.by_ref().take(MOST_WARNINGS).map(|found| found.message().into()).collect();
    shown.extend(Some(warnings.count()).filter(|&more| more > 0).map(|more| format!("and {more} more")));
    shown
}

/// A property of an SMV file as the file has it. Its formula may be only the LTL that stands for it.
pub fn as_specified(model: &Model, promise: &Promise) -> Option<String> {
    model.quote(promise.span, MOST_BYTES_QUOTED).filter(|_| model.conventions.is_one_program)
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
