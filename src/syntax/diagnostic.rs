//! Errors and warnings that point at a place in the text.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Code, Fix, Help, Span};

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
    pub(crate) code: Code,
    pub(crate) help: Option<String>,
    /// The likeliest first.
    #[serde(default)]
    pub(crate) fixes: Vec<Fix>,
    /// Other places that it is about, such as the later uses of a name.
    #[serde(default)]
    pub(crate) related: Vec<Span>,
}

impl Diagnostic {
    pub(crate) fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            code,
            severity: Severity::Error,
            message: message.into(),
            help: None,
            fixes: vec![],
            related: vec![],
        }
    }

    pub(crate) fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    pub(crate) fn with_help(self, help: impl Into<Help>) -> Self {
        let Help { text, fix } = help.into();
        Self { help: Some(text), ..self }.with_fixes(fix)
    }

    pub(crate) fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    /// Whether this keeps the model from being read. Otherwise it is a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Its kind, such as `undeclared`. Unlike the message, this stays the same from one release to the next.
    pub fn code(&self) -> &'static str {
        self.code.word()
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
