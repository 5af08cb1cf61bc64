//! The diagnostics of a program that is being flattened, and its size so far.

use crate::syntax::{Code, Diagnostic, Help, Span, limits};

pub struct Problems {
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    size: usize,
}

impl Problems {
    /// `diagnostics` are the parser's.
    pub fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { errors: diagnostics.iter().filter(|found| found.is_error()).count(), diagnostics, size: 0 }
    }

    pub fn is_sound(&self) -> bool {
        self.errors == 0
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        // Each instance of a module repeats its mistakes.
        let repeats = |known: &Diagnostic| {
            known.span == diagnostic.span
                && (self.errors > 0 || !diagnostic.is_error() && known.code == diagnostic.code)
        };
        if self.errors < limits::SYNTAX_ERRORS && !self.diagnostics.iter().any(repeats) {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    /// Always `None`, for the caller to return.
    pub fn error<T>(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) -> Option<T> {
        self.report(Diagnostic::error(code, span, message).with_help(help));
        None
    }

    /// Counts toward the limit on the expanded model. `None` once that or the limit on errors is passed.
    pub fn grow(&mut self, nodes: usize, span: Span) -> Option<()> {
        let was_within = self.size <= limits::EXPANSION;
        self.size = self.size.saturating_add(nodes);
        if self.size > limits::EXPANSION && was_within {
            self.errors += 1;
            let help = "each element of an array, each instance of a module and each computed index adds to the size";
            self.diagnostics.push(limits::too_large_expanded(span).with_help(help));
        }
        (self.size <= limits::EXPANSION && self.errors < limits::SYNTAX_ERRORS).then_some(())
    }
}
