//! The colour of each token.

use serde::Serialize;

use super::{FUNCTIONS, utf16_len};
use crate::syntax::lexer::{Kind, Token, tokenize};
use crate::syntax::{Language, altl, ocra};

#[derive(Serialize)]
pub struct Styled {
    pub from: usize,
    pub to: usize,
    pub style: &'static str,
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
    let (tokens, _) = tokenize(text, language.lexicon());
    let mut styled = Vec::new();
    let mut starts_declaration = true;
    let mut byte = 0;
    let mut unit = 0;
    for (index, pair) in tokens.windows(2).enumerate() {
        let kind = &pair[0].kind;
        let range = pair[0].span.range();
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
        byte = range.end;
        unit = start + utf16_len(&text[range]);
        if unit > from {
            styled.push(Styled { from: start, to: unit, style });
        }
    }
    styled
}
