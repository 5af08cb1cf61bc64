//! Which words are operators, which are keywords, and where.
//!
//! A keyword is special only where a name would be an error, so no text that was once accepted changes its meaning.

use crate::logic::{Arithmetic, Binary, Unary};
use crate::syntax::ast::{File, Name};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::token::{AND, IFF, IMPLIES, Kind, OR, Token, XOR};

pub type AltlParser<'a> = Cursor<'a, File>;

pub const KEYWORDS: [&str; 14] = [
    "type",
    "const",
    "define",
    "param",
    "input",
    "output",
    "var",
    "component",
    "guarantee",
    "schedule",
    "assume",
    "init",
    "trans",
    "fair",
];

/// These start a declaration only before a name. `connect (p)` and `contract U done` read as they did without them.
pub const CONTEXTUAL_KEYWORDS: [&str; 4] = ["contract", "connect", "using", "shared"];

/// These start a formula only before a name and a colon.
pub const QUANTIFIERS: [&str; 2] = ["forall", "exists"];

/// The token that a word stands for, unless it is a name.
pub fn reserved(word: &str) -> Option<Kind> {
    Some(match word {
        "X" => Kind::Unary(Unary::Next),
        "F" => Kind::Unary(Unary::Eventually),
        "G" => Kind::Unary(Unary::Always),
        "Y" => Kind::Unary(Unary::Yesterday),
        "Z" => Kind::Unary(Unary::WeakYesterday),
        "O" => Kind::Unary(Unary::Once),
        "H" => Kind::Unary(Unary::Historically),
        "U" => Kind::Binary(Binary::Until),
        "R" | "V" => Kind::Binary(Binary::Release),
        "W" => Kind::Binary(Binary::WeakUntil),
        "S" => Kind::Binary(Binary::Since),
        "T" => Kind::Binary(Binary::Triggered),
        "not" => Kind::Not,
        "and" => AND,
        "or" => OR,
        "implies" => IMPLIES,
        "iff" => IFF,
        "xor" => XOR,
        "mod" => Kind::Arithmetic(Arithmetic::Modulo),
        "true" | "True" | "TRUE" => Kind::Bool(true),
        "false" | "False" | "FALSE" => Kind::Bool(false),
        _ => return None,
    })
}

impl AltlParser<'_> {
    pub fn is_keyword(&self, ahead: usize) -> bool {
        let is_one_of = |words: &[&str]| words.iter().any(|keyword| self.is_word(ahead, keyword));
        // `fair connect if a;` has a variable called `connect`.
        let precedes_name = matches!(self.peek(ahead + 1), Kind::Name(_)) && !self.is_word(ahead + 1, "if");
        let opens_block = || (2..=3).any(|length| *self.peek(ahead + length) == Kind::Mark('{'));
        is_one_of(&KEYWORDS)
            || is_one_of(&CONTEXTUAL_KEYWORDS) && precedes_name
            || self.is_word(ahead, "shared")
                && self.possible_name(ahead + 1).is_some()
                && matches!(self.peek(ahead + 2), Kind::Mark(':' | ',' | '['))
            || self.is_word(ahead, "step") && self.starts_step(ahead + 1)
            || self.is_word(ahead, "contract") && self.is_lettered(ahead + 1) && opens_block()
            || self.is_word(ahead, "task") && self.starts_task(ahead + 1)
    }

    /// Whether what follows a `task` could not follow a name.
    fn starts_task(&self, ahead: usize) -> bool {
        let has_prompt = (1..=2).any(|length| *self.peek(ahead + length) == Kind::Prompt);
        let is_name = matches!(self.peek(ahead), Kind::Name(_)) && !self.is_word(ahead, "if");
        has_prompt || is_name && self.is_operand(ahead) && !self.starts_line_at(ahead)
    }

    /// Whether what follows a `step` could not follow a name. A guard with a minus sign first needs brackets.
    fn starts_step(&self, ahead: usize) -> bool {
        *self.peek(ahead) == Kind::Mark(':') || self.is_operand(ahead) && !self.starts_line_at(ahead)
    }

    /// A keyword at the start of a line, with what can only follow a declaration's keyword: the formula before it
    /// was left unfinished.
    pub fn starts_declaration(&self) -> bool {
        self.is_keyword(0)
            && matches!(self.peek(1), Kind::Name(_) | Kind::Unary(_) | Kind::Not)
            && self.starts_line()
            && !self.is_word(1, "if")
            && !self.is_keyword(1)
    }

    /// How many tokens the word here is made of: `GF` is two, and so is `2nd`.
    pub fn word_length(&self) -> usize {
        match &self.tokens[self.position..] {
            [a, b, ..] if self.is_lettered(0) && self.is_lettered(1) && a.span.end == b.span.start => 2,
            _ => usize::from(self.is_lettered(0)),
        }
    }

    fn is_lettered(&self, ahead: usize) -> bool {
        self.tokens.get(self.position + ahead).is_some_and(|token| {
            matches!(token.kind, Kind::Name(_)) || self.text[token.span.range()].starts_with(char::is_alphanumeric)
        })
    }

    /// The name of a type or a component. These never stand where an operator could, so `T` will do.
    pub fn word(&mut self, help: &str) -> Parsed<Name> {
        if self.word_length() == 0 || matches!(self.peek(0), Kind::Number(_)) {
            return Err(self.unexpected("a name", help));
        }
        Ok(self.any_word())
    }

    /// Takes the word that [`Self::word_length`] has found.
    pub fn any_word(&mut self) -> Name {
        let length = self.word_length();
        let tokens = &self.tokens[self.position..][..length];
        let spell = |token: &Token| match &token.kind {
            Kind::Name(name) => name.to_string(),
            _ => self.text[token.span.range()].to_string(),
        };
        let text: String = tokens.iter().map(spell).collect();
        let span = tokens[0].span.to(tokens[length - 1].span);
        self.position += length;
        Name::new(text, span)
    }
}
