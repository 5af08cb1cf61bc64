//! Our own language, and the block structure of a file in it. After an error the parser skips to the next
//! declaration, so that one run reports several mistakes.

mod advice;
mod compound_names;
mod contracts;
mod declarations;
mod expression;
mod families;
mod formulas;
mod latex;
pub mod latex_letters;
mod lexicon;
mod operator_words;
mod other_logics;
mod prompts;
mod steps;
mod tasks;
mod words;

pub use advice::raised_power;
pub use lexicon::{LEXICON, spelt};
pub use operator_words::{infix_word, prefix_word};
pub use prompts::TASK_KINDS;
#[cfg(any(test, feature = "web"))]
pub use prompts::seems_to_set_a_task;
pub use words::{CONTEXTUAL_KEYWORDS, KEYWORDS, QUANTIFIERS, reserved};

use super::ast::{Declaration, Expression, File};
use super::lexer::tokenize;
use super::token::{Kind, Token};
use super::{Diagnostic, Language, OPENING_QUOTES, Span, limits, record};
use crate::syntax::Code;
use words::AltlParser;

fn parser(text: &str) -> AltlParser<'_> {
    let (tokens, diagnostics) = tokenize(text, &LEXICON);
    AltlParser::new(text, tokens, diagnostics, File::new(text, Language::Altl))
}

/// One formula and nothing else, as a student's answer is.
pub fn parse_formula(text: &str) -> (Option<Expression>, Vec<Diagnostic>) {
    let mut parser = parser(text);
    (parser.whole_formula().ok(), parser.diagnostics)
}

pub fn parse(text: &str) -> (File, Vec<Diagnostic>) {
    let mut parser = parser(text);
    parser.blocks();
    if !parser.tree.is_misshapen {
        parser.refuse_stray_formulas();
    }
    parser.note_quoted_names();
    parser.refuse_compound_names();
    (parser.tree, parser.diagnostics)
}

impl AltlParser<'_> {
    fn blocks(&mut self) {
        let mut open: Vec<(usize, Span)> = Vec::new();
        let mut errors = 0;
        let mut components = 0;
        while *self.peek(0) != Kind::End && errors < limits::SYNTAX_ERRORS {
            let start = self.position;
            let span = self.span();
            if self.eat(';') {
                continue;
            }
            if self.eat('}') {
                if let Some((body, _)) = open.pop() {
                    self.tree.extents[body].end = span.end;
                } else {
                    self.report(
                        Diagnostic::error(Code::Syntax, span, "this `}` closes nothing").with_help("remove it"),
                    );
                    errors += 1;
                }
                continue;
            }
            let body = open.last().map_or(0, |&(body, _)| body);
            let Ok(declaration) = self.declaration(open.is_empty()) else {
                errors += 1;
                let opens_block = self.skip_declaration(start);
                self.note_unread(start);
                if opens_block {
                    open.push((self.new_body(), span));
                }
                continue;
            };
            if let Declaration::Component(name, _) | Declaration::Copy { name, .. } = &declaration {
                components += 1;
                if components > limits::COMPONENTS {
                    self.diagnostics.push(limits::too_many_components(name.span));
                    self.tree.is_misshapen = true;
                    return;
                }
            }
            if let Declaration::Component(name, inner) = &declaration {
                open.push((*inner, span.to(name.span)));
            }
            self.tree.bodies[body].push((declaration, span));
        }
        self.tree.is_misshapen = !open.is_empty() || errors >= limits::SYNTAX_ERRORS;
        if let Some(&(_, span)) = open.last().filter(|_| errors < limits::SYNTAX_ERRORS) {
            let error = Diagnostic::error(Code::Syntax, span, "this component is never closed");
            self.report(error.with_help("add `}` after its last declaration"));
        }
    }

    fn note_quoted_names(&mut self) {
        for Token { kind, span } in &self.tokens {
            let Kind::Name(name) = kind else { continue };
            if !self.text[span.range()].starts_with(OPENING_QUOTES) || !lexicon::needs_quotes(name) {
                continue;
            }
            // It could be taken for a path, or for the run of a component.
            if self.tree.quoted.insert(name.clone()) && self.tree.bodies.len() > 1 && name.contains(['.', '(', '@']) {
                let error = Diagnostic::error(
                    Code::Syntax,
                    *span,
                    "in a model with components, a name cannot hold `.`, `(` or `@`",
                );
                record(&mut self.diagnostics, error.with_help("choose another name"));
            }
        }
    }

    pub fn new_body(&mut self) -> usize {
        self.tree.bodies.push(vec![]);
        self.tree.extents.push(self.previous_span().to(self.tree.extents[0]));
        self.tree.bodies.len() - 1
    }

    /// Skips what is left of a faulty declaration, and says whether it opened a block.
    pub fn skip_declaration(&mut self, start: usize) -> bool {
        self.position = self.position.max(start + 1).min(self.tokens.len() - 1);
        let mut in_enumeration = self.tokens[start..self.position].iter().any(|token| token.kind == Kind::Mark('{'));
        let opens_case = |token: &Token| matches!(&token.kind, Kind::Name(word) if &**word == "case");
        let mut in_case = self.tokens[start..self.position].iter().any(opens_case);
        loop {
            in_case = (in_case || opens_case(&self.tokens[self.position])) && !self.is_word(0, "esac");
            match self.peek(0) {
                Kind::Mark(';') if in_case && !self.is_keyword(1) => {}
                Kind::End | Kind::Mark(';') => return false,
                Kind::Mark('{') if self.is_keyword(1) || *self.peek(1) == Kind::Mark('}') => return self.eat('{'),
                Kind::Mark('{') => in_enumeration = true,
                Kind::Mark('}') if !std::mem::take(&mut in_enumeration) => return false,
                _ if self.is_keyword(0) && self.starts_line() => return false,
                _ => {}
            }
            self.advance();
        }
    }

    fn note_unread(&mut self, start: usize) {
        let mut names = self.tokens[start..self.position].iter().filter_map(|token| match &token.kind {
            Kind::Name(name) => Some(name.clone()),
            _ => None,
        });
        let declares_nothing =
            ["guarantee", "schedule", "assume", "init", "trans", "fair", "connect", "using", "step", "task"];
        if let Some(first) = names.next().filter(|first| !declares_nothing.contains(&&**first)) {
            self.tree.unread.extend(names.chain([first]));
        }
    }
}

#[cfg(test)]
mod tests;
