//! The colour of each token.

use serde::Serialize;

use super::{FUNCTIONS, utf16_len};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Language, OPENING_QUOTES, altl, ocra, smv};

/// It runs at every key, so it starts this far before what is shown. Only a longer comment gets the wrong colours.
const LOOKBEHIND: usize = 20_000;

#[derive(Serialize)]
pub struct Styled {
    pub from: usize,
    pub to: usize,
    pub style: &'static str,
}

/// The style of a word of ours, before this token.
fn style_of_our_word(word: &str, next: &Token, starts_declaration: bool) -> Option<&'static str> {
    let precedes_name = matches!(next.kind, Kind::Name(_));
    let is_contextual = altl::CONTEXTUAL_KEYWORDS.contains(&word) && precedes_name
        || word == "task" && !matches!(next.kind, Kind::Connective(_) | Kind::Mark(_))
        || word == "step" && (next.kind.starts_operand() || next.kind == Kind::Mark(':'));
    let is_in_formula = altl::QUANTIFIERS.contains(&word) && precedes_name
        || word == "case" && next.kind.starts_operand()
        || word == "esac" && starts_declaration;
    if starts_declaration && (altl::KEYWORDS.contains(&word) || is_contextual) || is_in_formula {
        return Some("keyword");
    }
    (next.kind == Kind::Mark('(') && FUNCTIONS.contains(&word)).then_some("temporal")
}

/// Whether a word such as `always` or `until` stands where it is a temporal operator.
fn is_operator_word(word: &str, follows_operand: bool, next: &Kind) -> bool {
    let infix = altl::infix_word(word).filter(|_| follows_operand).map(|item| vec![item]);
    let precedes_operand = match next {
        Kind::Name(next) => altl::infix_word(next).is_none(),
        _ => next.starts_operand(),
    };
    infix.or_else(|| altl::prefix_word(word).filter(|_| precedes_operand)).is_some_and(|items| items[0].is_temporal())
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

fn style_of_smv_word(word: &str) -> Option<&'static str> {
    let is_path_operator = word.starts_with(['A', 'E', 'B']) || word == "next";
    let is_operator = smv::OPERATORS.contains(&word);
    (is_operator && is_path_operator)
        .then_some("temporal")
        .or((is_operator || smv::KEYWORDS.contains(&word)).then_some("keyword"))
}

/// The tokens that have a colour, of those that end after `from`.
pub fn highlight(text: &str, from: usize) -> Vec<Styled> {
    let language = Language::of(text);
    // `from` counts no more units than there are bytes.
    let skipped =
        text.as_bytes()[..from.saturating_sub(LOOKBEHIND).min(text.len())].iter().rposition(|&byte| byte == b'\n');
    let (before, text) = text.split_at(skipped.unwrap_or(0));
    let (tokens, _) = tokenize(text, language.lexicon());
    let mut styled = Vec::new();
    let mut starts_declaration = true;
    let mut follows_operand = false;
    let mut byte = 0;
    let mut unit = utf16_len(before);
    for (index, pair) in tokens.windows(2).enumerate() {
        let kind = &pair[0].kind;
        let range = pair[0].span.range();
        let style = match kind {
            Kind::Name(word) if language == Language::Ocra => style_of_ocra_word(word, &tokens, index),
            Kind::Name(word) if language == Language::Smv => style_of_smv_word(word),
            Kind::Name(_) if text[range.clone()].starts_with(OPENING_QUOTES) => None,
            Kind::Name(_) if index > 0 && tokens[index - 1].kind == Kind::Prompt => Some("keyword"),
            Kind::Name(word) if &**word == "allowing" && follows_operand => Some("keyword"),
            Kind::Name(word) if is_operator_word(word, follows_operand, &pair[1].kind) => Some("temporal"),
            Kind::Name(word) => style_of_our_word(word, &pair[1], starts_declaration),
            // There a letter such as `R` is a name.
            Kind::Binary(_) if language == Language::Altl && !follows_operand => None,
            Kind::Mark('@') => Some("keyword"),
            Kind::Unary(_) | Kind::Binary(_) | Kind::At(_) | Kind::Prime | Kind::LeadsTo => Some("temporal"),
            Kind::Number(_) | Kind::Decimal(_) | Kind::Bool(_) | Kind::Prompt => Some("constant"),
            Kind::Comment => Some("comment"),
            _ => None,
        };
        if *kind != Kind::Comment {
            starts_declaration = matches!(kind, Kind::Mark(';' | '{' | '}'));
            let is_name = matches!(kind, Kind::Name(_) | Kind::Binary(_));
            let is_connective = matches!(kind, Kind::Name(word) if follows_operand && altl::infix_word(word).is_some());
            follows_operand = if is_name { style.is_none() && !is_connective } else { kind.ends_operand() };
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
