//! What a misspelt word probably stands for.

use std::rc::Rc;

use super::characters::is_in_name;
use super::{Fix, Span};

/// This keeps the search for a suggestion quick in a huge text.
pub const MOST_COMPARED: usize = 10_000;

/// The candidate that a misspelt word most likely stands for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    let lower = word.to_lowercase();
    let length = word.chars().count();
    let tolerated = (length / 3).max(usize::from(length > 1));
    candidates
        .into_iter()
        .filter(|candidate| length <= LONGEST_COMPARED && candidate.chars().count().abs_diff(length) <= tolerated)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerated)
        .min()
        .map(|(_, candidate)| candidate)
}

/// What to do about a diagnostic, with the edit that does it if there is one.
pub struct Help {
    pub text: String,
    pub fix: Option<Fix>,
}

impl<Text: Into<String>> From<Text> for Help {
    fn from(text: Text) -> Self {
        Self { text: text.into(), fix: None }
    }
}

/// A name that is not known, and the stretch of the text in which it stands.
#[derive(Clone, Copy)]
pub struct Misspelt<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub span: Span,
}

impl Misspelt<'_> {
    /// The help, if one of the declared names is close.
    pub fn among<'a>(self, declared: impl Iterator<Item = &'a Rc<str>>) -> Option<Help> {
        closest(self.name, declared.take(MOST_COMPARED).map(|name| &**name)).map(|near| self.meant(near))
    }

    /// There is no fix where the text does not spell the name, as in a renamed copy.
    pub fn meant(self, near: &str) -> Help {
        let written = &self.text[self.span.range()];
        let is_whole = |&at: &usize| {
            !written[..at].ends_with(is_in_name) && !written[at + self.name.len()..].starts_with(is_in_name)
        };
        let start =
            written.match_indices(self.name).map(|(at, _)| at).find(is_whole).map(|at| self.span.range().start + at);
        let fix = start.map(|start| Fix::write(Span::new(start, start + self.name.len()), near));
        Help { text: format!("did you mean `{near}`?"), fix }
    }
}
