//! What pasted characters stand for, and how a message quotes them.

use unicode_normalization::char::is_combining_mark;

use super::normalize::{Form, normalized};

pub const OPENING_QUOTES: [char; 3] = ['"', '“', '„'];

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || is_combining_mark(character)
}

/// What a pasted character stands for: nothing if it is invisible, several for a ligature.
pub fn plain(character: char, mut emit: impl FnMut(char)) {
    match character {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {}
        '\u{feff}' | '\u{fe0e}' | '\u{fe0f}' | '\u{1a}' => {}
        '−' | '\u{2010}'..='\u{2015}' => emit('-'),
        '′' | '’' | '‘' | '´' | 'ʼ' | 'ʹ' => emit('\''),
        '″' => "''".chars().for_each(emit),
        'ˆ' => emit('^'),
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => emit('\n'),
        // Ligatures, full-width forms and mathematical letters.
        '\u{fb00}'..='\u{fb06}' | '\u{ff01}'..='\u{ff5e}' | '\u{1d400}'..='\u{1d7ff}' | 'ℎ' => {
            normalized(character.into(), Form::Compatible).chars().for_each(emit);
        }
        _ => emit(character),
    }
}

/// Text copied from a terminal may hold its colour codes, such as `ESC[1;31m`.
pub fn colour_code_length(text: &str) -> usize {
    let after =
        text.strip_prefix("\u{1b}[").map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
    after.and_then(|rest| rest.strip_prefix(['m', 'K'])).map_or(0, |rest| text.len() - rest.len())
}

/// Text cut to fit in a message.
pub fn shortened(text: &str) -> String {
    let mut characters = text.chars().map(|character| if character.is_whitespace() { ' ' } else { character });
    let start: String = characters.by_ref().take(40).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

/// A stretch of the text as an operand: in brackets, unless it is one word.
pub fn grouped(text: &str) -> String {
    if text.chars().all(is_in_name) { text.into() } else { format!("({text})") }
}
