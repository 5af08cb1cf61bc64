//! SMV, as NuSMV reads it. `sections` and `expression` parse the modules into a `program`. The `flattener` makes a
//! [`flat`] program of that: `instances` lays out the modules, `evaluation` looks up the names of an expression and
//! gives its operators to `typing`, and `assignments` and `statements` read the sections.

mod advice;
mod arms;
mod assignments;
mod evaluation;
mod expression;
pub mod flat;
mod flattener;
mod instances;
mod portability;
mod problems;
mod program;
mod sections;
mod statements;
mod typing;
mod words;

pub use program::Moment;
pub use words::{KEYWORDS, LEXICON, OPERATORS, is_start_of, stray_start};

use super::ast::{File, Name};
use super::lexer::tokenize;
use super::token::Kind;
use super::{Diagnostic, Language};
use crate::logic::Oracle;
use flat::FlatProgram;
use flattener::Flattener;
use program::{Clause, Logic, Program, SmvParser};

/// The file has only the comments and the symbols. The program is missing if there is an error.
pub fn parse(text: &str, oracle: Oracle) -> (File, Option<FlatProgram>, Vec<Diagnostic>) {
    parse_with(text, None, oracle)
}

/// `added` is the text with some formulas after it, and each of those by itself at its place. They become properties of
/// `main`, and the program then keeps the arms of its `case`s.
pub fn parse_with(
    text: &str,
    added: Option<(&str, Vec<(Name, String)>)>,
    oracle: Oracle,
) -> (File, Option<FlatProgram>, Vec<Diagnostic>) {
    let (tokens, diagnostics) = tokenize(text, &LEXICON);
    let comments: Vec<_> = tokens.iter().filter(|token| token.kind == Kind::Comment).map(|token| token.span).collect();
    let mut parser = SmvParser::new(text, tokens, diagnostics, Program::default());
    parser.modules();
    if !parser.diagnostics.iter().any(Diagnostic::is_error) {
        parser.warn_of_what_nusmv_refuses(&comments);
    }
    let SmvParser { tree: mut program, mut diagnostics, .. } = parser;
    for (name, padded) in added.iter().flat_map(|added| &added.1) {
        let (tokens, of_tokens) = tokenize(padded, &LEXICON);
        let mut parser = SmvParser::new(padded, tokens, of_tokens, Program::default());
        let formula = parser.alone(SmvParser::code).ok();
        diagnostics.append(&mut parser.diagnostics);
        let property =
            |formula| Clause::Specification { logic: Logic::Ltl, name: Some(name.clone()), formula, context: None };
        let main = program.modules.iter_mut().find(|module| &*module.name.text == "main");
        main.into_iter().zip(formula).for_each(|(main, formula)| main.entries.push(property(formula)));
    }
    let mut flattener = Flattener::new(added.as_ref().map_or(text, |added| added.0), &program, diagnostics, oracle);
    flattener.keeps_arms = added.is_some();
    for pass in [Flattener::instantiate, Flattener::read_statements] {
        if flattener.problems.is_sound() {
            pass(&mut flattener);
        }
    }
    let flat = flattener.problems.is_sound().then(|| flattener.finish());
    let mut diagnostics = flattener.problems.diagnostics;
    diagnostics.extend(portability::old_booleans(flattener.values.old_booleans).filter(|_| flat.is_some()));
    let symbols = Some(program.symbols(text));
    (File { comments, symbols, is_misshapen: flat.is_none(), ..File::new(text, Language::Smv) }, flat, diagnostics)
}

#[cfg(test)]
mod tests;
