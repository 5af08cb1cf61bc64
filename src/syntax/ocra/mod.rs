//! OCRA's system specifications (`.oss`), in three passes: `declarations` reads the component types, `names` checks
//! what each of them names, and `instances` makes one block of the common tree for each `SUB`.
//!
//! In that tree every port is a wire of its own, named by its path (`motor.go`), and a `CONNECTION` is a `connect`.

mod declarations;
mod expression;
mod instances;
mod names;
mod specification;
mod words;

pub use words::{KEYWORDS, LEXICON, OPERATORS, is_start_of, stray_start};

use super::ast::{Expression, File};
use super::lexer::tokenize;
use super::token::Kind;
use super::{Diagnostic, Language};
use specification::{OcraParser, Specification};

/// One formula and nothing else.
pub fn parse_formula(text: &str) -> (Option<Expression>, Vec<Diagnostic>) {
    let (tokens, diagnostics) = tokenize(text, &LEXICON);
    let mut parser = OcraParser::new(text, tokens, diagnostics, Specification::default());
    (parser.alone(OcraParser::expression).ok(), parser.diagnostics)
}

pub fn parse(text: &str) -> (File, Vec<Diagnostic>) {
    let (tokens, diagnostics) = tokenize(text, &LEXICON);
    let comments = tokens.iter().filter(|token| token.kind == Kind::Comment).map(|token| token.span).collect();
    let mut parser = OcraParser::new(text, tokens, diagnostics, Specification::default());
    parser.specification();
    let OcraParser { tree: mut specification, mut diagnostics, .. } = parser;
    let symbols = Some(specification.symbols(text));
    let mut file = File { comments, symbols, ..File::new(text, Language::Ocra) };
    let is_sound = |diagnostics: &[Diagnostic]| !diagnostics.iter().any(Diagnostic::is_error);
    if is_sound(&diagnostics)
        && let Some(root) = names::resolve(text, &mut specification, &mut diagnostics)
        && is_sound(&diagnostics)
    {
        diagnostics.extend(instances::instantiate(&specification, root, &mut file).err());
    }
    file.is_misshapen = !is_sound(&diagnostics);
    (file, diagnostics)
}

#[cfg(test)]
mod tests;
