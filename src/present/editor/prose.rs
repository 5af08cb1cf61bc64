//! Where the editor must offer no name, since Enter would accept it in place of a word of the user's.

use super::byte_offset;
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Kind;
use crate::syntax::{Language, OPENING_QUOTES};

/// It runs at every key, so it looks this many bytes to each side. Only a longer comment is mistaken.
const WINDOW: usize = 20_000;
/// The words after which a new name may end the line.
const NAMING_KEYWORDS: [&str; 6] = ["MODULE", "COMPONENT", "CONTRACT", "component", "contract", "task"];

/// Whether the word that ends at a position is in a comment or in quotes, or is a name that is being given.
pub fn is_free_text(text: &str, position: usize) -> bool {
    let offset = byte_offset(text, position);
    let is_break = |byte: &u8| *byte == b'\n';
    let start = text.as_bytes()[..offset.saturating_sub(WINDOW)].iter().rposition(is_break).unwrap_or(0);
    let far = text.len().min(offset + WINDOW);
    let end = text.as_bytes()[far..].iter().position(is_break).map_or(text.len(), |length| far + length);
    let window = &text[start..end];
    let (mut tokens, _) = tokenize(window, Language::of(text).lexicon());
    tokens.retain(|token| token.span.range().start < offset - start && token.kind != Kind::End);
    let Some(last) = tokens.pop().filter(|last| offset - start <= last.span.range().end) else { return false };
    let is_named = |kind: &Kind| matches!(kind, Kind::Name(word) if NAMING_KEYWORDS.contains(&&**word));
    last.kind == Kind::Comment
        || window[last.span.range()].starts_with(OPENING_QUOTES)
        || matches!(last.kind, Kind::Name(_)) && tokens.last().is_some_and(|before| is_named(&before.kind))
}
