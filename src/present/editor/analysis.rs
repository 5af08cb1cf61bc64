//! A text as the editor sees it: its model, its problems, and the names that it offers for completion.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{FUNCTIONS, byte_offset, utf16_len};
use crate::check::parse;
use crate::collections::CompactSort;
use crate::model::{Analysis, Model, Origin, analyse};
use crate::syntax::ast::Symbol;
use crate::syntax::{Fix, Language, Span, altl, limits, ocra, parse_ours, smv};

/// More than a person reads, and few enough to place quickly in a huge text.
const MOST_PROBLEMS: usize = 50;
/// In bytes. A phone reads this much in about a twentieth of a second.
const LONGEST_QUICK_TEXT: usize = 10_000;

/// A text that has been analysed.
pub struct AnalysedText {
    pub text: Rc<str>,
    pub origin: Origin,
    pub language: Language,
    pub model: Option<Rc<Model>>,
    pub problems: Vec<EditorProblem>,
    symbols: Vec<Symbol>,
}

#[derive(Serialize, Deserialize)]
pub struct EditorProblem {
    pub from: usize,
    pub to: usize,
    pub severity: String,
    pub message: String,
    pub line_and_column: (usize, usize),
    pub fixes: Vec<Fix>,
}

#[derive(Serialize)]
pub struct Completion {
    pub label: String,
    pub detail: String,
}

/// `None` for a text that is left to a worker: a long one, or one in another language. An exercise is never left, since
/// each answer is read with it. The editor and the page ask about the same text in turn, so the last reading is kept.
pub fn read_if_quick(text: &str, origin: Origin) -> Option<Rc<AnalysedText>> {
    thread_local!(static LAST: RefCell<Option<Rc<AnalysedText>>> = const { RefCell::new(None) });
    let is_short = text.len() <= LONGEST_QUICK_TEXT || text.len() <= limits::TEXT_BYTES && sets_a_task(text);
    (is_short && Language::of(text) == Language::Altl).then_some(())?;
    LAST.with_borrow_mut(|last| {
        last.take_if(|reading| !reading.is_of(text, origin));
        let read = || Rc::new(AnalysedText::of(text, origin, analyse(text, parse_ours(text), origin)));
        Some(last.get_or_insert_with(read).clone())
    })
}

/// It errs toward yes, since a student must not see the source of an exercise while it is read.
fn sets_a_task(text: &str) -> bool {
    text.contains(['"', '“']) && text.split(|next: char| !next.is_alphanumeric()).any(|word| word == "task")
}

impl AnalysedText {
    pub fn new(text: &str, origin: Origin) -> Self {
        Self::of(text, origin, analyse(text, parse(text, None), origin))
    }

    /// All that is known before it is read.
    pub fn unread(text: &Rc<str>, origin: Origin) -> Self {
        Self {
            text: text.clone(),
            origin,
            language: Language::of(text),
            model: None,
            problems: vec![],
            symbols: vec![],
        }
    }

    /// For a fault that is not the text's.
    pub fn failed(self, cause: &str) -> Self {
        let message = format!("the text could not be read, because the worker died\n{cause}");
        let problem =
            EditorProblem { from: 0, to: 0, severity: "error".into(), message, line_and_column: (1, 1), fixes: vec![] };
        Self { problems: vec![problem], ..self }
    }

    pub fn is_of(&self, text: &str, origin: Origin) -> bool {
        *self.text == *text && self.origin == origin
    }

    /// For another thread of the same build, which has the text.
    pub fn to_bytes(&self) -> Vec<u8> {
        let model = self.model.as_ref().map(|model| ByteBuf::from(model.to_bytes()));
        postcard::to_vec(&(self.language, model, &self.problems, &self.symbols)).expect("it is plain data")
    }

    pub fn from_bytes(text: &Rc<str>, origin: Origin, bytes: &[u8]) -> Self {
        let whole = || {
            let (language, model, problems, symbols): (_, Option<&[u8]>, _, _) = postcard::from_bytes(bytes).ok()?;
            let model = model.map_or(Some(None), |bytes| Model::from_bytes(bytes).map(|model| Some(Rc::new(model))))?;
            Some(Self { text: text.clone(), origin, language, model, problems, symbols })
        };
        whole().unwrap_or_else(|| Self::unread(text, origin).failed("its answer arrived damaged"))
    }

    fn of(text: &str, origin: Origin, mut analysis: Analysis) -> Self {
        // An empty editor is no mistake.
        analysis.diagnostics.retain(|_| !text.trim().is_empty());
        // Errors first, so that no number of warnings can crowd them out.
        analysis.diagnostics.compact_sort_by_key(|diagnostic| !diagnostic.is_error());
        let problems = analysis.diagnostics.iter().take(MOST_PROBLEMS).map(|diagnostic| EditorProblem {
            from: utf16_len(&text[..diagnostic.range().start]),
            to: utf16_len(&text[..diagnostic.range().end]),
            severity: if diagnostic.is_error() { "error" } else { "warning" }.into(),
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
        let offset = byte_offset(&self.text, position) as u32;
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
