//! From a text to a [`Model`], in passes: blocks with their names, types, wires, statements, goals.
//!
//! A pass that meets an error records it and goes on, so that one run reports several mistakes.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Model;
use super::reader::{MOST_WARNINGS, Reader};
use crate::collections::CompactSort;
use crate::logic::BlockId;
use crate::syntax::ast::{File, Symbol};
use crate::syntax::{Code, Diagnostic, Language, Span, Wording, limits};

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
pub fn read_model(
    text: &str,
    (file, diagnostics): (File, Vec<Diagnostic>),
    origin: Origin,
) -> Result<Model, Vec<Diagnostic>> {
    let Analysis { model, diagnostics, .. } = read_tree(text, &file, diagnostics, origin, |_| vec![]);
    model.ok_or(diagnostics)
}

/// Of what a parser made of the text.
pub fn analyse(text: &str, (file, diagnostics): (File, Vec<Diagnostic>), origin: Origin) -> Analysis {
    read_tree(text, &file, diagnostics, origin, |reader| {
        reader.file.symbols.clone().unwrap_or_else(|| reader.symbols())
    })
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
    if language == Language::Altl && file.bodies[0].is_empty() && !reader.diagnostics.iter().any(Diagnostic::is_error) {
        reader.error(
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
        for block in (0..reader.blocks.len()).map(BlockId) {
            if !reader.has_given_up() {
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
    let Reader { mut store, blocks, params, shared, formulas, tasks, mut diagnostics, wordings, size, .. } = reader;
    if file.is_misshapen {
        // What else was found follows from the missing part.
        diagnostics.truncate(of_syntax);
    }
    remove_repeats(&mut diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Analysis { language, model: None, diagnostics, symbols };
    }
    // Beside an error, these would only distract.
    diagnostics.extend(doubts);
    diagnostics.compact_sort();
    store.narrow_unbounded_types();
    store.quoted = file.quoted.iter().map(|name| name.to_string()).collect();
    let places = wordings.into_iter().flat_map(|((_, span), ids)| ids.into_iter().flatten().map(move |id| (id, span)));
    let model = Model {
        store,
        blocks,
        params,
        shared,
        formulas,
        tasks,
        language,
        conventions: language.conventions(),
        warnings: diagnostics.clone(),
        goals: IndexMap::new(),
        wording: (language != Language::Altl).then(|| Wording::new(text, &file.comments, places)),
    };
    let goals = model.list_goals(limits::EXPANSION - size).map_err(|error| diagnostics.push(error));
    diagnostics.compact_sort();
    Analysis { language, model: goals.ok().map(|goals| Model { goals, ..model }), diagnostics, symbols }
}

fn black_precedence(span: Span) -> Diagnostic {
    Diagnostic::warning(
        Code::DoubtfulReading,
        span,
        "BLACK groups this differently: it binds `->` and `<->` tighter than `&` and `|`",
    )
    .with_help("here `a & b -> c` is `(a & b) -> c`; add brackets to mean the same in both")
}

fn remove_repeats(diagnostics: &mut Vec<Diagnostic>) {
    // Each copy of a component repeats its mistakes.
    diagnostics.compact_sort();
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
    // So does each comparison that `e in {a, b}` stands for. The last one spans the whole.
    diagnostics.dedup_by(|wider, kept| {
        let is_repeated = kept.is_error() && (wider.span.start, &wider.message) == (kept.span.start, &kept.message);
        if is_repeated {
            kept.span = wider.span;
        }
        is_repeated
    });
}
