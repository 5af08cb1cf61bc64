//! Text to tokens. Every spelling of an operator becomes the same token here, and spans point into the text as given.

use super::characters::{colour_code_length, is_in_name, plain};
use super::normalize::{Form, normalized};
use super::token::{Kind, Token, symbol};
use super::{Code, Diagnostic, Fix, Span, limits, record, shortened};
use crate::collections::CompactSort;
use crate::logic::Comparison;
use crate::number::Number;

pub const ENTAILMENT: &str = "to ask whether one formula entails another, write `(a) -> (b)`";

/// What one language spells in its own way.
pub struct Lexicon {
    /// The token that a word stands for, unless it is a name.
    pub reserved: fn(&str) -> Option<Kind>,
    /// Words that are two operators of one letter each.
    pub joined_operators: &'static [&'static str],
    /// How many of these characters are the name that they start with.
    pub name_length: fn(&[char]) -> usize,
    /// Tried first at each place. It reads what only this language has, and gives the length of that.
    pub own_token: fn(&mut Lexer, usize) -> Option<usize>,
    /// The marks that open and close each kind.
    pub block_comments: &'static [(&'static str, &'static str)],
    /// The keyword of the one declaration that has dotted paths, in a language that has none elsewhere.
    pub paths_follow: Option<&'static str>,
}

pub struct Lexer<'a> {
    text: &'a str,
    lexicon: &'a Lexicon,
    pub characters: Vec<char>,
    /// Where each of `characters` starts in `text`.
    offsets: Vec<u32>,
    pub tokens: Vec<Token>,
    comments: Vec<Token>,
    /// The first token since the last `;` or brace.
    declaration: Option<usize>,
    /// The same, where the braces around a list of values do not count.
    statement: usize,
    pub is_in_list: bool,
    /// How many quantifiers still wait for their `.`.
    pub open_quantifiers: usize,
    /// How many braces of LaTeX are open. `None` until the text has shown any LaTeX.
    pub latex_groups: Option<usize>,
    /// Whether a `$` of LaTeX is open.
    pub is_in_math: bool,
    /// Where `~` stands, which to LaTeX is a space.
    pub tildes: Vec<Span>,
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
        comments: vec![],
        declaration: None,
        statement: 0,
        is_in_list: false,
        open_quantifiers: 0,
        latex_groups: None,
        is_in_math: false,
        tildes: vec![],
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
    lexer.refuse_tildes_in_latex();
    let Lexer { mut tokens, comments, diagnostics, .. } = lexer;
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.extend(comments);
    tokens.compact_sort_by_key(|token| token.span.start);
    tokens.push(Token { kind: Kind::End, span: Span { start: end, end } });
    (tokens, diagnostics)
}

impl Lexer<'_> {
    /// Reads one token, and returns its length.
    fn token(&mut self, start: usize) -> usize {
        if let Some(length) = (self.lexicon.own_token)(self, start) {
            return length;
        }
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
            _ => symbol(rest).unwrap_or_else(|| self.stray(start)),
        };
        if kind == Kind::Comment {
            self.warn_of_arrow(start);
            self.warn_of_two_minus_signs(start, length);
        }
        self.push(kind, start, length)
    }

    /// The tokens so far of the declaration that is being read.
    pub fn statement(&self) -> &[Token] {
        &self.tokens[self.statement..]
    }

    fn warn_of_arrow(&mut self, start: usize) {
        let dashes = self.characters[start..].iter().take_while(|&&character| character == '-').count();
        let gap = usize::from(self.characters.get(start + dashes) == Some(&' '));
        if dashes > 1 && self.characters.get(start + dashes + gap) == Some(&'>') && !self.statement().is_empty() {
            let span = self.span(start, dashes + gap + 1);
            let message = format!("`{}` starts a comment", shortened(&self.text[span.range()]));
            let warning =
                Diagnostic::warning(Code::DoubtfulReading, span, message).with_help("for an implication, write `->`");
            self.warn(warning.with_fixes([Fix::write(span, "->")]));
        }
    }

    /// `4--3` and `n --1` hardly start comments, unlike `n -- a note`.
    fn warn_of_two_minus_signs(&mut self, start: usize, length: usize) -> Option<()> {
        let ['-', '-', ref comment @ ..] = self.characters[start..start + length] else { return None };
        let before = self.statement().last().filter(|token| token.kind.ends_operand())?.span;
        let signs = self.span(start, 2);
        let gap = &self.text[before.range().end..signs.range().start];
        let comment: String = comment.iter().collect();
        let rest = comment.trim_start().trim_start_matches(is_in_name);
        let operand = &comment.trim_start()[..comment.trim_start().len() - rest.len()];
        let is_number = operand.parse::<u64>().is_ok();
        let goes_on = rest.trim_start().starts_with([')', ';', '&', '|', '<', '>', '=', '+', '*']);
        let is_doubtful = match (gap.is_empty(), comment.starts_with(' ')) {
            _ if operand.is_empty() || gap.contains(['\n', '\r']) => false,
            (true, false) => goes_on || is_number && rest.trim().is_empty(),
            (_, is_spaced) => {
                is_number
                    && (goes_on
                        || rest.trim().is_empty()
                            && (!is_spaced || matches!(self.tokens.last()?.kind, Kind::Number(_))))
            }
        };
        is_doubtful.then_some(())?;
        let meant = format!("{} - -{}", shortened(&self.text[before.range()]), shortened(operand));
        let span = self.span(start, 2 + comment.chars().count() - rest.chars().count());
        let message = format!("`{}` starts a comment in the middle of a formula", shortened(&self.text[span.range()]));
        let fix =
            Fix::new(format!("Write `{meant}`"), [(Span { start: before.end, ..span }, &*format!(" - -{operand}"))]);
        let help = format!("to subtract a negative number, write `{meant}`");
        self.warn(Diagnostic::warning(Code::DoubtfulReading, span, message).with_help(help).with_fixes([fix]));
        Some(())
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        record(&mut self.diagnostics, warning);
    }

    fn refuse_tildes_in_latex(&mut self) {
        let Some(&first) = self.tildes.first().filter(|_| self.latex_groups.is_some()) else { return };
        let all_as = |title, text: &str| Fix::new(title, self.tildes.iter().map(|&span| (span, text)));
        let error = Diagnostic::error(Code::Syntax, first, "in LaTeX `~` is a space, and elsewhere it is a negation")
            .with_help("write a space, or `\\neg`")
            .with_fixes([all_as("Write spaces", " "), all_as("Write `\\neg`", "\\neg ")]);
        record(&mut self.diagnostics, error);
    }

    fn block_comment(&mut self, start: usize, opening: &str, closing: &str) -> usize {
        let rest = &self.characters[start..];
        let is_closing = |window: &[char]| window.iter().copied().eq(closing.chars());
        let inside = rest[opening.len()..].windows(closing.len()).position(is_closing);
        let length = inside.map_or(rest.len(), |inside| opening.len() + inside + closing.len());
        if inside.is_none() {
            let help = format!("end it with `{closing}`");
            self.report(Code::Syntax, start, opening.len(), "this comment is never closed".into(), &help);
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
        if let Some(length) = self.decimal(start, length) {
            return length;
        }
        let digits: String = self.characters[start..start + length].iter().collect();
        let kind = digits.parse().map(Kind::Number).unwrap_or_else(|_| {
            let help = "declared ranges stay within ±2^31, and a larger real is written as in `1e20`";
            self.report(Code::Limit, start, length, "this number is past the limit of 2^63".into(), help);
            Kind::Invalid
        });
        self.push(kind, start, length)
    }

    /// Reads `12.25` or `1e-3`, if one starts with these `whole` digits.
    fn decimal(&mut self, start: usize, whole: usize) -> Option<usize> {
        let rest = &self.characters[start..];
        let digits_at = |at: usize| rest.iter().skip(at).take_while(|next| next.is_ascii_digit()).count();
        // In `forall i: 0..3.0 <= i` the point is the quantifier's.
        let has_point = rest.get(whole) == Some(&'.') && self.open_quantifiers == 0 && digits_at(whole + 1) > 0;
        let mantissa = if has_point { whole + 1 + digits_at(whole + 1) } else { whole };
        // In `F<=2e1` the bound is 2, and `e1` is a name.
        let is_bound = matches!(
            &self.tokens[..],
            [.., Token { kind: Kind::Mark('^'), .. }]
                | [.., Token { kind: Kind::Unary(_), .. }, Token { kind: Kind::Compare(Comparison::AtMost), .. }]
        );
        let has_letter = matches!(rest.get(mantissa), Some('e' | 'E')) && !is_bound;
        let exponent = mantissa + 1 + usize::from(matches!(rest.get(mantissa + 1), Some('+' | '-')));
        let end = exponent + digits_at(exponent);
        let has_exponent = has_letter && end > exponent && !rest.get(end).is_some_and(|&next| is_in_name(next));
        let length = if has_exponent { end } else { has_point.then_some(mantissa)? };
        let power = if has_exponent { String::from_iter(&rest[mantissa + 1..end]).parse().ok() } else { Some(0) };
        let value = power.filter(|power: &i32| mantissa.max(power.unsigned_abs() as usize) <= limits::DIGITS).and_then(
            |power| Some(&Number::parse(&String::from_iter(&rest[..mantissa]))? * &Number::power_of_ten(power)),
        );
        if value.is_none() {
            self.report(Code::Limit, start, length, "this number is past the limit of 300 digits".into(), "round it");
        }
        Some(self.push(value.map_or(Kind::Invalid, Kind::Decimal), start, length))
    }

    fn word(&mut self, start: usize, length: usize) -> usize {
        // LaTeX writes `a_1` as `a\_1` or `a_{1}`.
        let letters =
            self.characters[start..start + length].iter().filter(|letter| !matches!(letter, '\\' | '{' | '}'));
        let word = normalized(letters.collect(), Form::Composed);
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
            '.' => "a decimal is written `0.5` and a range `0..3`, and a port is named without its component",
            '"' | '“' | '”' | '`' => "names need no quotes",
            char::REPLACEMENT_CHARACTER | '\0' => "save the file as UTF-8 text",
            '■' | '⊟' | '♦' | '◆' | '●' | '⊖' => {
                "the past operators are written `H`, `O` and `Y`, and the future ones `G`, `F` and `X`"
            }
            '⊨' | '⊧' | '⊢' | '∴' => ENTAILMENT,
            // Unicode's arrows and mathematical operators.
            '\u{2190}'..='\u{22ff}' => "write what it means with `!`, `&`, `|`, `->` and `<->`",
            _ => "remove it, or move it into a comment",
        };
        if self.tokens.last().is_none_or(|token| token.kind != Kind::Invalid) {
            let shown =
                if character.is_ascii_graphic() { character.into() } else { character.escape_debug().to_string() };
            self.report(Code::Syntax, start, 1, format!("`{}` has no meaning here", shown), help);
        }
        (Kind::Invalid, 1)
    }

    pub fn span(&self, start: usize, length: usize) -> Span {
        let last = self.offsets[start + length - 1] as usize;
        Span::new(self.offsets[start] as usize, last + self.text[last..].chars().next().map_or(0, char::len_utf8))
    }

    /// Adds a token, and returns its length.
    pub fn push(&mut self, kind: Kind, start: usize, length: usize) -> usize {
        let token = Token { kind, span: self.span(start, length) };
        if token.kind == Kind::Comment {
            self.comments.push(token);
            return length;
        }
        let is_mark = matches!(token.kind, Kind::Mark(';' | '{' | '}'));
        let opens_list = token.kind == Kind::Mark('{') && self.tokens.last().is_some_and(precedes_list);
        let closes_list = token.kind == Kind::Mark('}') && self.is_in_list;
        self.declaration = self.declaration.or(Some(self.tokens.len())).filter(|_| !is_mark);
        self.tokens.push(token);
        if is_mark {
            self.is_in_list = opens_list;
            self.statement = if opens_list || closes_list { self.statement } else { self.tokens.len() };
        }
        length
    }

    pub fn report(&mut self, code: Code, start: usize, length: usize, message: String, help: &str) {
        let error = Diagnostic::error(code, self.span(start, length), message).with_help(help);
        record(&mut self.diagnostics, error);
    }
}

fn precedes_list(token: &Token) -> bool {
    match &token.kind {
        Kind::Name(word) => &**word == "in",
        kind => matches!(kind, Kind::Mark(':') | Kind::Compare(_) | Kind::In | Kind::Assign),
    }
}
