//! Formulas in the words of the text, for a language whose users would not know them in our printer's.

use serde::{Deserialize, Serialize};

use super::Span;
use crate::collections::Map;
use crate::logic::Id;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wording {
    /// With its comments blanked.
    text: String,
    places: Map<Id, Span>,
}

impl Wording {
    /// A node that stands in several places is quoted from the first that is given.
    pub fn new(text: &str, comments: &[Span], places: impl DoubleEndedIterator<Item = (Id, Span)>) -> Self {
        let mut bytes = text.as_bytes().to_vec();
        comments.iter().for_each(|comment| bytes[comment.range()].fill(b' '));
        Self {
            text: String::from_utf8(bytes).expect("a comment holds whole characters"),
            places: places.rev().collect(),
        }
    }

    pub fn place(&self, id: Id) -> Option<Span> {
        self.places.get(&id).copied()
    }

    /// On one line, and cut short after the word that passes this many bytes.
    pub fn quote(&self, place: Span, most: usize) -> String {
        let mut quoted = String::new();
        for word in self.text[place.range()].split_whitespace() {
            if quoted.len() > most {
                return quoted + " …";
            }
            let is_tight = quoted.is_empty() || quoted.ends_with('(') || word.starts_with(')');
            quoted.extend(
                (!is_tight)
                    .then_some(' ')
                    .into_iter()
                    .chain(word.chars().filter(|character| !character.is_control()).take(most.max(200))),
            );
        }
        quoted
    }
}
