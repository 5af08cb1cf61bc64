//! Errors and warnings that point at a place in the text.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

/// Byte offsets into the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

/// An error or a warning about a place in a model's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Diagnostic {
    pub(crate) span: Span,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self { span, severity: Severity::Error, message: message.into(), help: None }
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Whether this keeps the model from being read. Otherwise it is a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The place, as byte offsets into the text.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    /// The place in the text that was read, as a line and a column of characters, both counted from 1.
    pub fn line_and_column(&self, text: &str) -> (usize, usize) {
        let before = text.get(..self.range().start).unwrap_or(text).trim_start_matches('\u{feff}');
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        (breaks + 1, before.rsplit(['\n', '\r']).next().map_or(0, |line| line.chars().count()) + 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

/// Adds a diagnostic, unless there are plenty of its severity already. Warnings never crowd an error out.
pub fn record(diagnostics: &mut Vec<Diagnostic>, diagnostic: Diagnostic) {
    const PLENTY: usize = 100;
    if diagnostics.iter().filter(|earlier| earlier.severity == diagnostic.severity).count() < PLENTY {
        diagnostics.push(diagnostic);
    }
}

/// Text cut to fit in a message.
pub fn shortened(text: &str) -> String {
    let mut characters = text.chars().map(|character| if character.is_whitespace() { ' ' } else { character });
    let start: String = characters.by_ref().take(40).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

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

/// The help for a misspelt name, if one of the declared names is close to it.
pub fn did_you_mean<'a>(name: &str, declared: impl Iterator<Item = &'a Rc<str>>) -> Option<String> {
    const MOST_COMPARED: usize = 10_000;
    closest(name, declared.take(MOST_COMPARED).map(|name| &**name)).map(|near| format!("did you mean `{near}`?"))
}
