//! The diagnostics of a text that is being read, and the size of its model so far.

use crate::syntax::{Code, Diagnostic, Help, Span, limits};

/// Past this many, more errors help nobody, and their suggestions take time to find.
const MOST_ERRORS: usize = 200;
pub const MOST_WARNINGS: usize = 100;
/// The size of a model is counted in nodes, and a name counts by the memory that it takes: about one node for this.
pub const BYTES_PER_NODE: usize = 32;

pub struct Problems {
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// How much of [`limits::EXPANSION`] is used.
    pub size: usize,
}

impl Problems {
    /// `diagnostics` are the parser's.
    pub fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, errors: 0, warnings: 0, size: 0 }
    }

    /// Counts toward the limit on the expanded size. Work that is cheaper than a node is counted as a fraction of one.
    pub fn grow(&mut self, nodes: usize, span: Span) {
        let was_too_large = self.is_too_large();
        self.size = self.size.saturating_add(nodes);
        if self.is_too_large() && !was_too_large {
            self.diagnostics.push(limits::too_large_expanded(span));
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.size > limits::EXPANSION
    }

    /// Counts the work of copying and comparing a name.
    pub fn count_name(&mut self, name: &str, span: Span) {
        self.grow(name.len() / BYTES_PER_NODE, span);
    }

    pub fn has_given_up(&self) -> bool {
        self.is_too_large() || self.has_too_many_errors()
    }

    pub fn has_too_many_warnings(&self) -> bool {
        self.warnings >= MOST_WARNINGS
    }

    pub fn has_too_many_errors(&self) -> bool {
        self.errors >= MOST_ERRORS
    }

    pub fn error(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) {
        self.report(Diagnostic::error(code, span, message).with_help(help));
    }

    pub fn warn(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) {
        self.report(Diagnostic::warning(code, span, message).with_help(help));
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        let (count, most) =
            if diagnostic.is_error() { (&mut self.errors, MOST_ERRORS) } else { (&mut self.warnings, MOST_WARNINGS) };
        if *count < most {
            *count += 1;
            self.diagnostics.push(diagnostic);
        }
    }
}
