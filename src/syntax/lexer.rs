//! Text to tokens. Every spelling of an operator becomes the same token here, and spans point into the text as given.

use std::rc::Rc;

use unicode_normalization::char::is_combining_mark;

use super::normalize::{Form, normalized};
use super::{Diagnostic, Span, record};
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Direction, Unary};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Keywords are names too: only their place in a declaration makes them special.
    Name(Rc<str>),
    Number(i64),
    Bool(bool),
    Not,
    Connective(Connective),
    Compare(Comparison),
    Arithmetic(Arithmetic),
    Unary(Unary),
    Binary(Binary),
    At(Direction),
    Prime,
    /// One of `( ) { } [ ] , ; : ^`, or of `. ? @` where they mean something.
    Mark(char),
    Dots,
    /// OCRA's `:=`.
    Assign,
    Comment,
    /// Already reported.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// What one language spells in its own way.
pub struct Lexicon {
    /// The token that a word stands for, unless it is a name.
    pub reserved: fn(&str) -> Option<Kind>,
    /// Words that are two operators of one letter each.
    pub joined_operators: &'static [&'static str],
    /// How many of these characters are the name that they start with.
    pub name_length: fn(&[char]) -> usize,
    /// Tried before the symbols that all languages have.
    pub symbol: fn(&[char]) -> Option<(Kind, usize)>,
    /// The marks that open and close each kind.
    pub block_comments: &'static [(&'static str, &'static str)],
    /// Whether `2.0` is a number.
    pub has_decimals: bool,
    /// The keyword of the one declaration that has dotted paths, in a language that has none elsewhere.
    pub paths_follow: Option<&'static str>,
    pub help_for_quotes: &'static str,
}

pub const AND: Kind = Kind::Connective(Connective::And);
pub const OR: Kind = Kind::Connective(Connective::Or);
pub const IMPLIES: Kind = Kind::Connective(Connective::Implies);
pub const IFF: Kind = Kind::Connective(Connective::Iff);
pub const XOR: Kind = Kind::Connective(Connective::Xor);

/// The symbol that starts these characters, and how many it takes.
fn symbol(text: &[char]) -> Option<(Kind, usize)> {
    Some(match text {
        ['<', '-' | '=', '>', ..] => (IFF, 3),
        // A word processor makes an arrow of the first two characters.
        ['←' | '⇐', '>', ..] => (IFF, 2),
        ['-' | '=', '>', ..] => (IMPLIES, 2),
        ['&', '&', ..] | ['/', '\\', ..] => (AND, 2),
        ['|', '|', ..] | ['\\', '/', ..] => (OR, 2),
        ['=', '=', ..] => (Kind::Compare(Comparison::Equal), 2),
        ['!', '=', ..] | ['=', '\u{338}', ..] | ['\u{338}', '=', ..] => (Kind::Compare(Comparison::Unequal), 2),
        ['<', '=', ..] => (Kind::Compare(Comparison::AtMost), 2),
        ['>', '=', ..] => (Kind::Compare(Comparison::AtLeast), 2),
        ['[', ']', ..] => (Kind::Unary(Unary::Always), 2),
        ['<', '>', ..] => (Kind::Unary(Unary::Eventually), 2),
        ['@', 'F', ..] => (Kind::At(Direction::Future), 2),
        ['@', 'P', ..] => (Kind::At(Direction::Past), 2),
        ['.', '.', ..] => (Kind::Dots, 2),
        [single, ..] => (single_symbol(*single)?, 1),
        [] => return None,
    })
}

fn single_symbol(character: char) -> Option<Kind> {
    Some(match character {
        '!' | '~' | '¬' | '∼' => Kind::Not,
        '&' | '∧' | '⋀' => AND,
        '|' | '∨' | '⋁' | '∣' => OR,
        // The private-use characters are Word's Wingdings arrows.
        '→' | '⇒' | '⟶' | '⟹' | '➔' | '\u{f0e0}' | '\u{f0e8}' => IMPLIES,
        '↔' | '⇔' | '⟷' | '⟺' | '\u{f0f3}' => IFF,
        '⊕' | '⊻' => XOR,
        '□' | '◻' | '☐' => Kind::Unary(Unary::Always),
        '◇' | '◊' | '♢' | '⋄' => Kind::Unary(Unary::Eventually),
        '○' | '◯' | '\u{20dd}' => Kind::Unary(Unary::Next),
        '=' => Kind::Compare(Comparison::Equal),
        '≠' => Kind::Compare(Comparison::Unequal),
        '<' => Kind::Compare(Comparison::Less),
        '>' => Kind::Compare(Comparison::Greater),
        '≤' | '⩽' => Kind::Compare(Comparison::AtMost),
        '≥' | '⩾' => Kind::Compare(Comparison::AtLeast),
        '+' => Kind::Arithmetic(Arithmetic::Add),
        '-' => Kind::Arithmetic(Arithmetic::Subtract),
        '*' | '×' | '∗' | '·' | '⋅' => Kind::Arithmetic(Arithmetic::Multiply),
        '/' | '÷' => Kind::Arithmetic(Arithmetic::Divide),
        '\'' => Kind::Prime,
        '⊤' => Kind::Bool(true),
        '⊥' => Kind::Bool(false),
        '…' | '‥' => Kind::Dots,
        '(' | ')' | '{' | '}' | '[' | ']' | ',' | ';' | ':' | '^' => Kind::Mark(character),
        _ => return None,
    })
}

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || is_combining_mark(character)
}

/// What a pasted character stands for: nothing if it is invisible, several for a ligature.
fn plain(character: char, mut emit: impl FnMut(char)) {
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
fn colour_code_length(text: &str) -> usize {
    let after =
        text.strip_prefix("\u{1b}[").map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
    after.and_then(|rest| rest.strip_prefix(['m', 'K'])).map_or(0, |rest| text.len() - rest.len())
}

struct Lexer<'a> {
    text: &'a str,
    lexicon: &'a Lexicon,
    characters: Vec<char>,
    /// Where each of `characters` starts in `text`.
    offsets: Vec<u32>,
    tokens: Vec<Token>,
    /// The first token of the declaration that is being read.
    declaration: Option<usize>,
    diagnostics: Vec<Diagnostic>,
}

/// All the tokens, comments included, ending in [`Kind::End`].
pub fn tokenize(text: &str, lexicon: &Lexicon) -> (Vec<Token>, Vec<Diagnostic>) {
    let mut lexer = Lexer {
        text,
        lexicon,
        characters: vec![],
        offsets: vec![],
        tokens: vec![],
        declaration: None,
        diagnostics: vec![],
    };
    let mut visible_from = 0;
    for (offset, character) in text.char_indices() {
        visible_from = visible_from.max(offset + colour_code_length(&text[offset..]));
        if offset < visible_from {
            continue;
        }
        plain(character, |character| {
            lexer.characters.push(character);
            lexer.offsets.push(offset as u32);
        });
    }
    let mut position = 0;
    while let Some(character) = lexer.characters.get(position) {
        position += if character.is_whitespace() { 1 } else { lexer.token(position) };
    }
    let end = lexer.tokens.iter().rfind(|token| token.kind != Kind::Comment).map_or(0, |token| token.span.end);
    lexer.tokens.push(Token { kind: Kind::End, span: Span { start: end, end } });
    (lexer.tokens, lexer.diagnostics)
}

impl Lexer<'_> {
    /// Reads one token, and returns its length.
    fn token(&mut self, start: usize) -> usize {
        let rest = &self.characters[start..];
        let run_of = |belongs: fn(char) -> bool| rest.iter().take_while(|&&character| belongs(character)).count();
        let opens = |mark: &str| mark.chars().eq(rest.iter().copied().take(mark.len()));
        if let Some(&(opening, closing)) = self.lexicon.block_comments.iter().find(|(opening, _)| opens(opening)) {
            return self.block_comment(start, opening, closing);
        }
        let (kind, length) = match rest {
            ['/', '/', ..] | ['-', '-', ..] => (Kind::Comment, run_of(|character| character != '\n')),
            ['-', ..] if self.is_autocorrected_comment(start) => (Kind::Comment, run_of(|character| character != '\n')),
            // Only the digits, so that `F<=2p` reads as it was meant.
            ['0'..='9', ..] => return self.number(start, run_of(|next| next.is_ascii_digit())),
            [first, ..] if first.is_alphanumeric() || *first == '_' => {
                return self.word(start, (self.lexicon.name_length)(rest));
            }
            ['.', ..] if self.is_among_paths() => (Kind::Mark('.'), 1),
            _ => (self.lexicon.symbol)(rest).or_else(|| symbol(rest)).unwrap_or_else(|| self.stray(start)),
        };
        if self.characters[start..].starts_with(&['-', '-', '>']) {
            let warning = Diagnostic::warning(self.span(start, 3), "`-->` starts a comment");
            record(&mut self.diagnostics, warning.with_help("for an implication, write `->`"));
        }
        self.push(kind, start, length)
    }

    fn block_comment(&mut self, start: usize, opening: &str, closing: &str) -> usize {
        let rest = &self.characters[start..];
        let is_closing = |window: &[char]| window.iter().copied().eq(closing.chars());
        let inside = rest[opening.len()..].windows(closing.len()).position(is_closing);
        let length = inside.map_or(rest.len(), |inside| opening.len() + inside + closing.len());
        if inside.is_none() {
            let help = format!("end it with `{closing}`");
            self.report(start, opening.len(), "this comment is never closed".into(), &help);
        }
        self.push(Kind::Comment, start, length)
    }

    fn is_among_paths(&self) -> bool {
        let first = self.declaration.map(|first| &self.tokens[first].kind);
        matches!(first, Some(Kind::Name(word)) if self.lexicon.paths_follow == Some(word))
    }

    /// Word processors turn `--` into one long dash. Between declarations that can only be a comment.
    fn is_autocorrected_comment(&self, start: usize) -> bool {
        let dash = &self.text[self.offsets[start] as usize..];
        let next = self.characters.get(start + 1);
        let stands_apart = next.is_none_or(|next| next.is_whitespace());
        self.declaration.is_none() && (dash.starts_with('—') || dash.starts_with('–') && stands_apart)
    }

    fn number(&mut self, start: usize, length: usize) -> usize {
        let digits: String = self.characters[start..start + length].iter().collect();
        let kind = digits.parse().map(Kind::Number).unwrap_or_else(|_| {
            self.report(
                start,
                length,
                "this number is past the limit of 2^63".into(),
                "declared ranges stay within ±2^31",
            );
            Kind::Invalid
        });
        let decimals = match &self.characters[start + length..] {
            ['.', rest @ ..] if self.lexicon.has_decimals => {
                &rest[..rest.iter().take_while(|next| next.is_ascii_digit()).count()]
            }
            _ => &[],
        };
        let is_whole = decimals.iter().all(|&digit| digit == '0');
        let length = length + decimals.len() + usize::from(!decimals.is_empty());
        if !is_whole {
            let help = "scale it to a whole number, such as 25 for 2.5";
            self.report(start, length, "fractions are not supported".into(), help);
        }
        self.push(if is_whole { kind } else { Kind::Invalid }, start, length)
    }

    fn word(&mut self, start: usize, length: usize) -> usize {
        let word = normalized(self.characters[start..start + length].iter().collect(), Form::Composed);
        let reserved = self.lexicon.reserved;
        if self.lexicon.joined_operators.contains(&word.as_str()) {
            self.push(reserved(&word[..1]).expect("each letter is an operator"), start, 1);
            return 1 + self.push(reserved(&word[1..]).expect("each letter is an operator"), start + 1, 1);
        }
        self.push(reserved(&word).unwrap_or_else(|| Kind::Name(word.into())), start, length)
    }

    fn stray(&mut self, start: usize) -> (Kind, usize) {
        let character = self.characters[start];
        let help = match character {
            '#' => "comments start with `//` or `--`",
            '%' => "the remainder is written `a mod b`, and comments start with `//` or `--`",
            '@' => "write `u @F φ` for the next value of u where φ holds, `u @P φ` for the last",
            '.' => "numbers are whole, a range is written `0..3`, and a port is named without its component",
            '?' => "a choice is written `ite(condition, a, b)`",
            '"' | '“' | '”' | '`' => self.lexicon.help_for_quotes,
            char::REPLACEMENT_CHARACTER | '\0' => "save the file as UTF-8 text",
            _ => "remove it, or move it into a comment",
        };
        if self.tokens.last().is_none_or(|token| token.kind != Kind::Invalid) {
            let shown =
                if character.is_ascii_graphic() { character.into() } else { character.escape_debug().to_string() };
            self.report(start, 1, format!("`{}` has no meaning here", shown), help);
        }
        (Kind::Invalid, 1)
    }

    fn span(&self, start: usize, length: usize) -> Span {
        let last = self.offsets[start + length - 1] as usize;
        Span::new(self.offsets[start] as usize, last + self.text[last..].chars().next().map_or(0, char::len_utf8))
    }

    fn push(&mut self, kind: Kind, start: usize, length: usize) -> usize {
        if kind != Kind::Comment {
            let ends_declaration = matches!(kind, Kind::Mark(';' | '{' | '}'));
            self.declaration = self.declaration.or(Some(self.tokens.len())).filter(|_| !ends_declaration);
        }
        self.tokens.push(Token { kind, span: self.span(start, length) });
        length
    }

    fn report(&mut self, start: usize, length: usize, message: String, help: &str) {
        let error = Diagnostic::error(self.span(start, length), message).with_help(help);
        record(&mut self.diagnostics, error);
    }
}
