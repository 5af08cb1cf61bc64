//! A text as the editor sees it: its model, its problems, and the names that it offers for completion.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use serde::Serialize;

use super::{FUNCTIONS, utf16_len};
use crate::collections::CompactSort;
use crate::model::{Model, Origin, analyse};
use crate::syntax::ast::Symbol;
use crate::syntax::{Fix, Language, Span, altl, ocra, smv};

/// More than a person reads, and few enough to place quickly in a huge text.
const MOST_PROBLEMS: usize = 50;

/// A text that has been analysed.
pub struct AnalysedText {
    pub text: Rc<str>,
    origin: Origin,
    pub language: Language,
    pub model: Option<Rc<Model>>,
    pub problems: Vec<EditorProblem>,
    symbols: Vec<Symbol>,
}

#[derive(Serialize)]
pub struct EditorProblem {
    pub from: usize,
    pub to: usize,
    pub severity: &'static str,
    pub message: String,
    #[serde(skip)]
    pub line_and_column: (usize, usize),
    #[serde(skip)]
    pub fixes: Vec<Fix>,
}

#[derive(Serialize)]
pub struct Completion {
    pub label: String,
    pub detail: String,
}

/// The editor and the page ask about the same text in turn, so the last reading is kept.
pub fn read(text: &str, origin: Origin) -> Rc<AnalysedText> {
    thread_local!(static LAST: RefCell<Option<Rc<AnalysedText>>> = const { RefCell::new(None) });
    LAST.with_borrow_mut(|last| {
        last.take_if(|reading| *reading.text != *text || reading.origin != origin);
        last.get_or_insert_with(|| Rc::new(AnalysedText::new(text, origin))).clone()
    })
}

impl AnalysedText {
    fn new(text: &str, origin: Origin) -> Self {
        let mut analysis = analyse(text, origin);
        // An empty editor is no mistake.
        analysis.diagnostics.retain(|_| !text.trim().is_empty());
        // Errors first, so that no number of warnings can crowd them out.
        analysis.diagnostics.compact_sort_by_key(|diagnostic| !diagnostic.is_error());
        let problems = analysis.diagnostics.iter().take(MOST_PROBLEMS).map(|diagnostic| EditorProblem {
            from: utf16_len(&text[..diagnostic.range().start]),
            to: utf16_len(&text[..diagnostic.range().end]),
            severity: if diagnostic.is_error() { "error" } else { "warning" },
            message: [diagnostic.message()].into_iter().chain(diagnostic.help()).collect::<Vec<_>>().join("\n"),
            line_and_column: diagnostic.line_and_column(text),
            fixes: diagnostic.fixes.clone(),
        });
        let problems = problems.collect();
        Self {
            text: text.into(),
            origin,
            language: analysis.language,
            model: analysis.model.map(Rc::new),
            problems,
            symbols: analysis.symbols,
        }
    }

    /// A stretch of the text, in the editor's units.
    pub fn in_editor(&self, place: Span) -> Option<(usize, usize)> {
        let from = utf16_len(self.text.get(..place.range().start)?);
        Some((from, from + utf16_len(self.text.get(place.range())?)))
    }

    pub fn fixed(&self, fix: &Fix) -> String {
        fix.apply(&self.text)
    }

    /// The names that can be used at a position, with their types, and the keywords.
    pub fn names(&self, position: usize) -> Vec<Completion> {
        let mut units = 0;
        let before = self.text.chars().take_while(|character| {
            units += character.len_utf16();
            units <= position
        });
        let offset = before.map(char::len_utf8).sum::<usize>() as u32;
        let mut visible: Vec<_> =
            self.symbols.iter().filter(|symbol| (symbol.scope.start..=symbol.scope.end).contains(&offset)).collect();
        visible.compact_sort_by_key(|symbol| std::cmp::Reverse(symbol.scope.range().len()));
        let keywords = match self.language {
            Language::Altl => [
                &altl::KEYWORDS[..],
                &altl::CONTEXTUAL_KEYWORDS,
                &altl::QUANTIFIERS,
                &altl::TASK_KINDS,
                &["task", "allowing", "step", "case", "esac", "bool", "int", "real", "true", "false"],
                &FUNCTIONS,
            ]
            .concat(),
            Language::Smv => [&smv::KEYWORDS[..], &smv::OPERATORS, &["running", "TRUE", "FALSE"]].concat(),
            Language::Ocra => {
                let others =
                    ["assume", "guarantee", "system", "boolean", "integer", "real", "implies", "true", "false"];
                [&ocra::KEYWORDS[..], &ocra::OPERATORS, &others].concat()
            }
        };
        let symbols = visible.iter().map(|symbol| (&*symbol.name, &*symbol.description));
        let narrowest: IndexMap<_, _> = keywords.into_iter().map(|word| (word, "")).chain(symbols).collect();
        let is_ours = self.language == Language::Altl;
        let spelt =
            |label: &str, detail: &str| if is_ours && !detail.is_empty() { altl::spelt(label) } else { label.into() };
        narrowest
            .into_iter()
            .map(|(label, detail)| Completion { label: spelt(label, detail), detail: detail.into() })
            .collect()
    }
}
