//! SMV, as NuSMV reads it. `sections` and `expression` parse the modules into a `program`. The other files flatten that
//! into typed terms over the variables of all instances, and `tree` writes those as the common tree.
//!
//! In that tree the top level has one implementation, every variable is named by its path (`user.state`), and a
//! `process` is a component whose outputs are the variables that only it assigns.
//!
//! The files that flatten add methods to one [`flattener::Flattener`], and each calls only those before it: `terms`,
//! `faults`, `sets`, `temporal`, `operators`, `evaluation`, `instances`, `assignments`, `statements`, `tree`.

mod advice;
mod assignments;
mod evaluation;
mod expression;
mod faults;
mod flattener;
mod instances;
mod operators;
mod portability;
mod program;
mod sections;
mod sets;
mod statements;
mod temporal;
mod terms;
mod tree;
mod words;

pub use words::{KEYWORDS, LEXICON, OPERATORS, is_start_of, stray_start};

use super::ast::File;
use super::lexer::tokenize;
use super::token::Kind;
use super::{Diagnostic, Language};
use crate::logic::Oracle;
use flattener::Flattener;
use program::{Program, SmvParser};

pub fn parse(text: &str, oracle: Oracle) -> (File, Vec<Diagnostic>) {
    let (tokens, diagnostics) = tokenize(text, &LEXICON);
    let comments: Vec<_> = tokens.iter().filter(|token| token.kind == Kind::Comment).map(|token| token.span).collect();
    let mut parser = SmvParser::new(text, tokens, diagnostics, Program::default());
    parser.modules();
    if !parser.diagnostics.iter().any(Diagnostic::is_error) {
        parser.warn_of_what_nusmv_refuses(&comments);
    }
    let SmvParser { tree: program, diagnostics, .. } = parser;
    let mut file = File { comments, symbols: Some(program.symbols(text)), ..File::new(text, Language::Smv) };
    let mut flattener = Flattener::new(text, &program, diagnostics, oracle);
    for pass in [Flattener::instantiate, Flattener::read_statements] {
        if flattener.is_sound() {
            pass(&mut flattener);
        }
    }
    if flattener.is_sound() {
        flattener.write_tree(&mut file);
        flattener.diagnostics.extend(portability::old_booleans(std::mem::take(&mut flattener.old_booleans)));
    }
    file.is_misshapen = !flattener.is_sound();
    (file, flattener.diagnostics)
}

#[cfg(test)]
mod tests;
