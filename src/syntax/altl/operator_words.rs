//! Words that are operators only where a name would be an error: `always` before an operand, `until` after one.

use super::words::AltlParser;
use crate::logic::{Binary, Connective, Unary};
use crate::syntax::ast::Item;
use crate::syntax::token::Kind;

/// No word of the tables is longer, and more joined letters are hardly operators.
const LONGEST_WORD: usize = 20;

/// The operators that a word stands for before an operand, outermost first.
pub fn prefix_word(word: &str) -> Option<Vec<Item>> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    let operator = match &*word.to_ascii_lowercase() {
        "not" => return Some(vec![Item::Not]),
        "never" => return Some(vec![Item::Unary(Unary::Always), Item::Not]),
        "always" | "globally" | "henceforth" => Unary::Always,
        "eventually" | "finally" => Unary::Eventually,
        "next" => Unary::Next,
        "once" => Unary::Once,
        "historically" => Unary::Historically,
        "yesterday" | "previously" => Unary::Yesterday,
        _ => return word.chars().map(|letter| future_letter(letter).map(Item::Unary)).collect(),
    };
    Some(vec![Item::Unary(operator)])
}

/// The words of Alloy and others for one step, which are operators only on the line of their operand.
fn step_word(word: &str) -> Option<Unary> {
    match word {
        "after" | "NEXT_STATE" | "next_state" => Some(Unary::Next),
        "before" => Some(Unary::Yesterday),
        _ => None,
    }
}

/// Only these may be joined, as in `XG`. The past ones would spell `OFF` and `GO`.
pub fn future_letter(letter: char) -> Option<Unary> {
    match letter {
        'X' => Some(Unary::Next),
        'F' => Some(Unary::Eventually),
        'G' => Some(Unary::Always),
        _ => None,
    }
}

/// The operator that a word stands for after an operand.
pub fn infix_word(word: &str) -> Option<Item> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    Some(match &*word.to_ascii_lowercase() {
        _ if word == "M" => Item::StrongRelease,
        "until" | "stronguntil" => Item::Binary(Binary::Until),
        "unless" | "weakuntil" | "weak_until" => Item::Binary(Binary::WeakUntil),
        "release" | "releases" => Item::Binary(Binary::Release),
        "since" => Item::Binary(Binary::Since),
        "triggered" => Item::Binary(Binary::Triggered),
        "leadsto" => Item::LeadsTo,
        "and" => Item::Connect(Connective::And),
        "or" => Item::Connect(Connective::Or),
        "xor" => Item::Connect(Connective::Xor),
        "implies" => Item::Connect(Connective::Implies),
        "iff" | "equivalent" | "xnor" => Item::Connect(Connective::Iff),
        _ => return None,
    })
}

impl AltlParser<'_> {
    /// A name that is not in quotes.
    pub fn bare_word(&self, ahead: usize) -> Option<&str> {
        if let Kind::Name(word) = self.peek(ahead) { (!self.is_quoted(ahead)).then_some(&**word) } else { None }
    }

    fn is_phrase(&self, ahead: usize, phrase: &str) -> bool {
        phrase.split(' ').enumerate().all(|(index, word)| self.is_word(ahead + index, word))
    }

    /// The operator that the words here would be after an operand, and how many they are.
    pub fn infix_phrase(&self, ahead: usize) -> Option<(Item, usize)> {
        match self.bare_word(ahead)? {
            "in" if *self.peek(ahead + 1) == Kind::Mark('{') => Some((Item::In(0), 1)),
            _ if self.is_phrase(ahead, "weak until") => Some((Item::Binary(Binary::WeakUntil), 2)),
            _ if self.is_phrase(ahead, "leads to") => Some((Item::LeadsTo, 2)),
            word => infix_word(word).map(|item| (item, 1)),
        }
    }

    /// Whether this token can only go on from an operand before it, as `U` and `until` do before another operand.
    pub fn is_infix(&self, ahead: usize) -> bool {
        let length = match (self.peek(ahead), self.infix_phrase(ahead)) {
            (_, Some((Item::In(_), _))) => return true,
            (_, Some((_, length))) => length,
            (Kind::Binary(_), _) => 1,
            _ => return false,
        };
        let next = ahead + length;
        // In `p U R` the last letter is a name, and in `R U p` the first.
        let is_last_letter = matches!(self.peek(next), Kind::Binary(_))
            && !self.peek(next + 1).starts_operand()
            && !matches!(self.peek(next + 1), Kind::Binary(_));
        self.peek(next).starts_operand() || is_last_letter
    }

    /// Whether an operand starts here, which after a name would be an error. A minus sign would not.
    pub fn is_operand(&self, ahead: usize) -> bool {
        let is_letter = matches!(self.peek(ahead), Kind::Binary(_));
        let may_start = if is_letter {
            self.possible_name(ahead).is_some() && !self.peek(ahead + 1).is_minus()
        } else {
            self.peek(ahead).starts_operand()
        };
        may_start && !self.is_word(ahead, "if") && !self.is_infix(ahead)
    }

    /// The operators that the words here stand for before an operand, and how many words they are.
    pub fn prefix_phrase(&self) -> Option<(Vec<Item>, usize)> {
        let (items, length) = match self.bare_word(0)? {
            _ if self.is_phrase(0, "in the future") => (vec![Item::Unary(Unary::Eventually)], 3),
            _ if self.is_phrase(0, "in the past") => (vec![Item::Unary(Unary::Once)], 3),
            "next" if *self.peek(1) == Kind::Mark('(') => return None,
            // At the end of a line it is a name, and between two formulas it would be the English word.
            word if step_word(word).is_some() => {
                let is_apart = self.starts_line_at(1) || self.starts_line() && self.previous().ends_operand();
                (vec![Item::Unary(step_word(word).filter(|_| !is_apart)?)], 1)
            }
            word => (prefix_word(word)?, 1),
        };
        self.is_operand(length).then_some((items, length))
    }
}
