//! What the editor knows of the language, all of it from the real front end. Offsets here count UTF-16 units.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use serde::Serialize;

use crate::model::{Model, analyse};
use crate::syntax::ast::{Declaration, Symbol, VariableKind};
use crate::syntax::lexer::{Kind, Token, tokenize};
use crate::syntax::{Language, altl, ocra, parse};

const MOST_PROBLEMS: usize = 50;
const FUNCTIONS: [&str; 4] = ["run", "end", "next", "ite"];

/// A text that has been analysed.
pub struct Reading {
    pub text: Rc<str>,
    pub language: Language,
    pub model: Option<Rc<Model>>,
    pub problems: Vec<Problem>,
    symbols: Vec<Symbol>,
}

#[derive(Serialize)]
pub struct Problem {
    pub from: usize,
    pub to: usize,
    pub severity: &'static str,
    pub message: String,
    #[serde(skip)]
    pub line_and_column: (usize, usize),
}

#[derive(Serialize)]
pub struct Styled {
    from: usize,
    to: usize,
    style: &'static str,
}

#[derive(Serialize)]
pub struct Name {
    label: String,
    detail: String,
}

fn utf16_len(text: &str) -> usize {
    text.encode_utf16().count()
}

/// The editor and the page ask about the same text in turn, so the last reading is kept.
pub fn read(text: &str) -> Rc<Reading> {
    thread_local!(static LAST: RefCell<Option<Rc<Reading>>> = const { RefCell::new(None) });
    LAST.with_borrow_mut(|last| {
        last.take_if(|reading| *reading.text != *text);
        last.get_or_insert_with(|| Rc::new(Reading::new(text))).clone()
    })
}

impl Reading {
    fn new(text: &str) -> Self {
        let mut analysis = analyse(text);
        // An empty editor is no mistake.
        analysis.diagnostics.retain(|_| !text.trim().is_empty());
        // Errors first, so that no number of warnings can crowd them out.
        analysis.diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        let problems = analysis.diagnostics.iter().take(MOST_PROBLEMS).map(|diagnostic| Problem {
            from: utf16_len(&text[..diagnostic.range().start]),
            to: utf16_len(&text[..diagnostic.range().end]),
            severity: if diagnostic.is_error() { "error" } else { "warning" },
            message: [diagnostic.message()].into_iter().chain(diagnostic.help()).collect::<Vec<_>>().join("\n"),
            line_and_column: diagnostic.line_and_column(text),
        });
        let problems = problems.collect();
        Self {
            text: text.into(),
            language: analysis.language,
            model: analysis.model.map(Rc::new),
            problems,
            symbols: analysis.symbols,
        }
    }

    /// The names that can be used at a position, with their types, and the keywords.
    pub fn names(&self, position: usize) -> Vec<Name> {
        let mut units = 0;
        let before = self.text.chars().take_while(|character| {
            units += character.len_utf16();
            units <= position
        });
        let offset = before.map(char::len_utf8).sum::<usize>() as u32;
        let mut visible: Vec<_> =
            self.symbols.iter().filter(|symbol| (symbol.scope.start..=symbol.scope.end).contains(&offset)).collect();
        visible.sort_by_key(|symbol| std::cmp::Reverse(symbol.scope.range().len()));
        let keywords = match self.language {
            Language::Altl => {
                [&altl::KEYWORDS[..], &altl::CONTEXTUAL_KEYWORDS, &["bool", "int", "real", "true", "false"], &FUNCTIONS]
                    .concat()
            }
            Language::Ocra => {
                let others =
                    ["assume", "guarantee", "system", "boolean", "integer", "real", "implies", "true", "false"];
                [&ocra::KEYWORDS[..], &ocra::OPERATORS, &others].concat()
            }
        };
        let symbols = visible.iter().map(|symbol| (&*symbol.name, &*symbol.description));
        let narrowest: IndexMap<_, _> = keywords.into_iter().map(|word| (word, "")).chain(symbols).collect();
        narrowest.into_iter().map(|(label, detail)| Name { label: label.into(), detail: detail.into() }).collect()
    }
}

/// The style of a word of ours, before this token.
fn style_of_our_word(word: &str, next: &Token, starts_declaration: bool) -> Option<&'static str> {
    let is_contextual = altl::CONTEXTUAL_KEYWORDS.contains(&word) && matches!(next.kind, Kind::Name(_));
    if starts_declaration && (altl::KEYWORDS.contains(&word) || is_contextual) {
        return Some("keyword");
    }
    (next.kind == Kind::Mark('(') && FUNCTIONS.contains(&word)).then_some("temporal")
}

/// The style of the OCRA word at this index.
fn style_of_ocra_word(word: &str, tokens: &[Token], index: usize) -> Option<&'static str> {
    let kind = |offset: isize| index.checked_add_signed(offset).and_then(|at| tokens.get(at)).map(|token| &token.kind);
    let is = |offset, wanted: &str| matches!(kind(offset), Some(Kind::Name(found)) if **found == *wanted);
    let is_in_phrase =
        (-2..=0).any(|at| is(at, "in") && is(at + 1, "the") && (is(at + 2, "future") || is(at + 2, "past")));
    let is_keyword = match word {
        "assume" | "guarantee" => kind(1) == Some(&Kind::Mark(':')),
        "requires" => kind(-1) == Some(&Kind::Mark('@')),
        "system" => is(-1, "COMPONENT") || is(-2, "COMPONENT"),
        _ => ocra::KEYWORDS.contains(&word),
    };
    let is_call = ocra::OPERATORS.contains(&word) && kind(1) == Some(&Kind::Mark('('));
    is_keyword.then_some("keyword").or((is_in_phrase || is_call || word == "never").then_some("temporal"))
}

/// The tokens that have a colour, of those that end after `from`.
pub fn highlight(text: &str, from: usize) -> Vec<Styled> {
    let language = Language::of(text);
    let (tokens, _) = tokenize(text, language);
    let (mut styled, mut starts_declaration, mut byte, mut unit) = (Vec::new(), true, 0, 0);
    for (index, pair) in tokens.windows(2).enumerate() {
        let (kind, range) = (&pair[0].kind, pair[0].span.range());
        let style = match kind {
            Kind::Name(word) if language == Language::Ocra => style_of_ocra_word(word, &tokens, index),
            Kind::Name(word) => style_of_our_word(word, &pair[1], starts_declaration),
            Kind::Mark('@') => Some("keyword"),
            Kind::Unary(_) | Kind::Binary(_) | Kind::At(_) | Kind::Prime => Some("temporal"),
            Kind::Number(_) | Kind::Bool(_) => Some("constant"),
            Kind::Comment => Some("comment"),
            _ => None,
        };
        if *kind != Kind::Comment {
            starts_declaration = matches!(kind, Kind::Mark(';' | '{' | '}'));
        }
        // Two tokens can come from one pasted character.
        let Some(style) = style.filter(|_| range.start >= byte) else { continue };
        let start = unit + utf16_len(&text[byte..range.start]);
        (byte, unit) = (range.end, start + utf16_len(&text[range]));
        if unit > from {
            styled.push(Styled { from: start, to: unit, style });
        }
    }
    styled
}

/// The text of a formula file, with one of its variables declared as an input or as an output.
pub fn redeclare(text: &str, name: &str, as_input: bool) -> String {
    let keyword = if as_input { "input" } else { "output" };
    let (file, _) = parse(text);
    let mut edited = text.to_string();
    for (declaration, start) in &file.bodies[0] {
        let Declaration::Variables(VariableKind::Input | VariableKind::Output, names, _) = declaration else {
            continue;
        };
        let Some(index) = names.iter().position(|found| *found.text == *name) else { continue };
        if names.len() == 1 {
            edited.replace_range(start.range(), keyword);
            return edited;
        }
        let (tokens, _) = tokenize(text, Language::Altl);
        let mark = |mark| tokens.iter().find(|token| token.span > *start && token.kind == Kind::Mark(mark));
        let (Some(colon), Some(semicolon)) = (mark(':'), mark(';')) else { return edited };
        let ty = &text[colon.span.to(semicolon.span).range()];
        edited.insert_str(semicolon.span.range().end, &format!("\n{keyword} {name}{ty}"));
        let with_its_comma = match index {
            0 => names[0].span.range().start..names[1].span.range().start,
            _ => names[index - 1].span.range().end..names[index].span.range().end,
        };
        edited.replace_range(with_its_comma, "");
        return edited;
    }
    let first = file.bodies[0].first().map_or(0, |(_, start)| start.range().start);
    edited.insert_str(first, &format!("{keyword} {name}: bool;\n"));
    edited
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_count_utf16_units() {
        let text = "/* 😀→ */ input input: bool; G nope";
        let found: Vec<_> = highlight(text, 0).iter().map(|token| (token.from, token.to, token.style)).collect();
        assert_eq!(found, [(0, 9, "comment"), (10, 15, "keyword"), (29, 30, "temporal")]);
        let problem = &read("/* 😀→ */ guarantee G nope;").problems[0];
        assert_eq!((problem.from, problem.to, problem.line_and_column), (22, 26, (1, 22)));
    }

    #[test]
    fn an_ocra_text_has_its_own_keywords_and_names() {
        let text = "COMPONENT system INPUT input: 0..3; /-- a --/ CONTRACT k guarantee: in the future G = input;";
        let styled = highlight(text, 0).into_iter().filter(|token| token.style != "constant");
        let words: Vec<_> = styled.map(|token| &text[token.from..token.to]).collect();
        assert_eq!(words.join(" "), "COMPONENT system INPUT /-- a --/ CONTRACT guarantee in the future");
        let names = read(text).names(text.len());
        assert!(names.iter().any(|name| name.label == "input" && name.detail == "input: 0..3"));
        assert!(
            names.iter().any(|name| name.label == "REFINEDBY") && names.iter().all(|name| name.label != "schedule")
        );
    }

    #[test]
    fn completion_offers_only_names_in_scope() {
        let text = "component a { output x: 0..3; guarantee x = 1; }\ncomponent b { output y: bool; guarantee y; }";
        let names = read(text).names(text.find("x = 1").unwrap());
        assert!(names.iter().any(|name| name.label == "x" && name.detail.contains("0..3")));
        assert!(names.iter().any(|name| name.label == "guarantee"));
    }

    #[test]
    fn a_click_changes_one_declaration_and_keeps_the_rest() {
        for (before, name, as_input, after) in [
            ("// c\nG (i -> o)", "i", true, "// c\ninput i: bool;\nG (i -> o)"),
            ("input  i: bool; G i", "i", false, "output  i: bool; G i"),
            ("input a, b: 0..3; a = b", "a", false, "input b: 0..3;\noutput a: 0..3; a = b"),
            ("output a, b: {x, y}; a = b", "b", true, "output a: {x, y};\ninput b: {x, y}; a = b"),
        ] {
            assert_eq!(redeclare(before, name, as_input), after);
        }
    }
}
