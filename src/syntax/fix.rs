//! An edit that a diagnostic offers.

use serde::{Deserialize, Serialize};

use super::Span;
use crate::collections::CompactSort;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fix {
    /// What a button says. Backticks mark code.
    pub title: String,
    /// Each stretch with the text that takes its place. They are in order, and none overlaps another.
    pub edits: Vec<(Span, String)>,
}

impl Fix {
    pub fn new<'a>(title: impl Into<String>, edits: impl IntoIterator<Item = (Span, &'a str)>) -> Self {
        let mut edits: Vec<_> = edits.into_iter().map(|(span, text)| (span, text.to_string())).collect();
        edits.compact_sort();
        edits.dedup();
        Self { title: title.into(), edits }
    }

    pub fn write(span: Span, text: &str) -> Self {
        Self::write_at_all(&[span], text)
    }

    pub fn write_at_all(spans: &[Span], text: &str) -> Self {
        Self::new(format!("Write `{}`", super::shortened(text.trim())), spans.iter().map(|&span| (span, text)))
    }

    pub fn apply(&self, text: &str) -> String {
        self.apply_within(text, Span::new(0, text.len()))
    }

    /// What becomes of a stretch that holds all the edits.
    pub fn apply_within(&self, text: &str, stretch: Span) -> String {
        let mut edited = String::new();
        let mut from = stretch.range().start;
        for (span, replacement) in &self.edits {
            edited += &text[from..span.range().start.max(from)];
            edited += replacement;
            from = span.range().end.max(from);
        }
        edited + &text[from..stretch.range().end.max(from)]
    }
}
