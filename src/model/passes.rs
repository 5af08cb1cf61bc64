//! From a text to a [`Model`], in passes: blocks with their names, types, wires, statements, goals.
//!
//! A pass that meets an error records it and goes on, so that one run reports several mistakes.

use serde::{Deserialize, Serialize};

use super::Model;
use super::lowering::lower;
use super::problems::MOST_WARNINGS;
use super::reader::Reader;
use crate::logic::BlockId;
use crate::syntax::ast::{File, Symbol};
use crate::syntax::{Code, Diagnostic, Language, Source, Span};

/// What the editor can say about a text, even one with errors.
#[derive(Debug)]
pub struct Analysis {
    pub language: Language,
    pub model: Option<Model>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    pub symbols: Vec<Symbol>,
}

/// What a file's name says of its text. It changes the warnings, and never the meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    #[default]
    Typed,
    /// A `.pltl` file: a program chose its names, and BLACK's precedence may be meant.
    Black,
}

impl Origin {
    pub fn of_file(name: &str) -> Self {
        if name.to_lowercase().ends_with(".pltl") { Self::Black } else { Self::Typed }
    }
}

/// The same as [`analyse`], without what only an editor needs.
pub fn read_model(text: &str, source: Source, origin: Origin) -> Result<Model, Vec<Diagnostic>> {
    let Analysis { model, diagnostics, .. } = read(text, source, origin, |_| vec![]);
    model.ok_or(diagnostics)
}

/// Of what a front end made of the text.
pub fn analyse(text: &str, source: Source, origin: Origin) -> Analysis {
    read(text, source, origin, |reader| reader.file.symbols.clone().unwrap_or_else(|| reader.symbols()))
}

fn read(
    text: &str,
    Source { file, program, diagnostics }: Source,
    origin: Origin,
    describe: fn(&Reader) -> Vec<Symbol>,
) -> Analysis {
    let Some(program) = program else { return read_tree(text, &file, diagnostics, origin, describe) };
    let (model, diagnostics) = lower(text, &file, &program, diagnostics);
    Analysis { language: file.language, model, diagnostics, symbols: file.symbols.unwrap_or_default() }
}

/// `diagnostics` are the parser's. `describe` lists the names for the editor, which a plain parse has no use for.
pub(super) fn read_tree(
    text: &str,
    file: &File,
    diagnostics: Vec<Diagnostic>,
    origin: Origin,
    describe: fn(&Reader) -> Vec<Symbol>,
) -> Analysis {
    let of_syntax = diagnostics.len();
    let mut reader = Reader::new(text, file, diagnostics);
    let language = file.language;
    if language == Language::Altl
        && file.bodies[0].is_empty()
        && !reader.problems.diagnostics.iter().any(Diagnostic::is_error)
    {
        reader.problems.error(
            Code::NoModel,
            Span::default(),
            "there is no model here",
            "write a formula such as `G (request -> F grant)`",
        );
    }
    reader.instantiate();
    for pass in [
        Reader::resolve_types,
        Reader::join_wires,
        Reader::read_statements,
        Reader::complete_promises,
        Reader::read_tasks,
        Reader::read_unused_defines,
    ] {
        for block in (0..reader.model.blocks.len()).map(BlockId) {
            if !reader.problems.has_given_up() {
                pass(&mut reader, block);
            }
        }
    }
    reader.constrain_shared();
    reader.settle_connected_inputs();
    reader.read_answers();
    let doubts = match origin {
        Origin::Typed => reader.doubts_about_names(MOST_WARNINGS),
        Origin::Black => file.unbracketed_implications.first().copied().map(black_precedence).into_iter().collect(),
    };
    let symbols = describe(&reader);
    let Reader { store, mut model, mut problems, wordings, .. } = reader;
    if file.is_misshapen {
        // What else was found follows from the missing part.
        problems.diagnostics.truncate(of_syntax);
    }
    model
        .places
        .extend(wordings.into_iter().flat_map(|((_, span), ids)| ids.into_iter().flatten().map(move |id| (id, span))));
    let (model, diagnostics) = model.finish(store, text, file, problems, doubts);
    Analysis { language, model, diagnostics, symbols }
}

fn black_precedence(span: Span) -> Diagnostic {
    Diagnostic::warning(
        Code::DoubtfulReading,
        span,
        "BLACK groups this differently: it binds `->` and `<->` tighter than `&` and `|`",
    )
    .with_help("here `a & b -> c` is `(a & b) -> c`; add brackets to mean the same in both")
}
