//! Tokens, and the symbols that every language spells them with.

use std::rc::Rc;

use super::Span;
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Direction, Unary};
use crate::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Keywords are names too: only their place in a declaration makes them special.
    Name(Rc<str>),
    Number(i64),
    /// A number with a point or an exponent, even if it is whole.
    Decimal(Number),
    Bool(bool),
    Not,
    Connective(Connective),
    Compare(Comparison),
    Arithmetic(Arithmetic),
    Unary(Unary),
    Binary(Binary),
    At(Direction),
    Prime,
    /// `~>`
    LeadsTo,
    /// `∈`. The word `in` is a name.
    In,
    /// One of `( ) { } [ ] , ; : ^`, or of `. ? @` where they mean something.
    Mark(char),
    Dots,
    /// `:=`
    Assign,
    /// What a task asks, in its quotes.
    Prompt,
    Comment,
    /// Already reported.
    Invalid,
    End,
}

impl Kind {
    /// Leaves out the minus sign and letters such as `R`, which also stand between operands.
    pub fn starts_operand(&self) -> bool {
        use Kind::*;
        matches!(self, Name(_) | Number(_) | Decimal(_) | Bool(_) | Not | Unary(_) | Mark('('))
    }

    pub fn ends_operand(&self) -> bool {
        use Kind::*;
        matches!(self, Name(_) | Number(_) | Decimal(_) | Bool(_) | Prime | Mark(')' | '}' | ']'))
    }

    pub fn is_minus(&self) -> bool {
        *self == Self::Arithmetic(Arithmetic::Subtract)
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub const AND: Kind = Kind::Connective(Connective::And);
pub const OR: Kind = Kind::Connective(Connective::Or);
pub const IMPLIES: Kind = Kind::Connective(Connective::Implies);
pub const IFF: Kind = Kind::Connective(Connective::Iff);
pub const XOR: Kind = Kind::Connective(Connective::Xor);

/// The symbol that starts these characters, and how many it takes.
pub fn symbol(text: &[char]) -> Option<(Kind, usize)> {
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
        '→' | '⇒' | '⟶' | '⟹' | '➔' | '⊃' | '\u{f0e0}' | '\u{f0e8}' => IMPLIES,
        '↔' | '⇔' | '⟷' | '⟺' | '≡' | '\u{f0f3}' => IFF,
        '⊕' | '⊻' | '⨁' => XOR,
        '□' | '◻' | '☐' | '▢' | '⬜' => Kind::Unary(Unary::Always),
        '◇' | '◊' | '♢' | '⋄' | '⬦' => Kind::Unary(Unary::Eventually),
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
