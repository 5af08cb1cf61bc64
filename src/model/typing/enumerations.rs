//! Enumerations may share symbols, so a symbol takes its type from what it stands beside.

use super::context::Typing;
use crate::logic::{EnumId, Id, Node};
use crate::syntax::Span;

impl Typing<'_> {
    /// The two terms with their symbols retyped to go together, or `None` if they have nothing to do with each other.
    pub fn in_common(&mut self, left: (Id, EnumId), right: (Id, EnumId), span: Span) -> Option<(Id, Id)> {
        let symbol = |term| if let Node::Symbol { code, .. } = self.store[term] { Some(code) } else { None };
        let of = match (symbol(left.0), symbol(right.0)) {
            (Some(a), Some(b)) => self.union_with_all(&[a, b], span)?,
            _ if left.1 == right.1 => left.1,
            (Some(code), None) if self.lists(right.1, code) => right.1,
            (None, Some(code)) if self.lists(left.1, code) => left.1,
            (a, b) => {
                let [a, b] = [(a, left.1), (b, right.1)]
                    .map(|(code, of)| code.map_or_else(|| self.store.members(of).to_vec(), |code| vec![code]));
                self.problems.grow((a.len() + b.len()) / 4, span);
                let overlap = a.iter().any(|code| b.binary_search(code).is_ok());
                // A variable's type is as declared, where a symbol's or an `ite`'s could have been any that fits.
                let is_open = |term| matches!(self.store[term], Node::Symbol { .. } | Node::Ite { .. });
                if overlap {
                    left.1
                } else if is_open(left.0) && is_open(right.0) {
                    self.union_with_all(&[a, b].concat(), span)?
                } else {
                    return None;
                }
            }
        };
        let retype = |term| match self.store[term] {
            Node::Symbol { code, .. } => self.store.add(Node::Symbol { code, of }),
            _ => term,
        };
        Some([left.0, right.0].map(retype).into())
    }

    fn lists(&self, of: EnumId, code: u32) -> bool {
        self.store.members(of).binary_search(&code).is_ok()
    }

    /// Under `next`, `@F` or `@P`, nothing stands beside a symbol.
    pub fn standing_alone(&mut self, term: Id, span: Span) -> Id {
        let Node::Symbol { code, of } = self.store[term] else { return term };
        let of = self.union_with_all(&[code], span).unwrap_or(of);
        self.store.add(Node::Symbol { code, of })
    }

    /// The union of the enumerations that list all these symbols. A type decides which defaults there are, so to pick
    /// one of them would let the order of declarations decide a verdict.
    fn union_with_all(&mut self, codes: &[u32], span: Span) -> Option<EnumId> {
        let listings = codes.iter().map(|&code| &self.enumerations.listing[code as usize]);
        let candidates = listings.min_by_key(|listing| listing.len())?;
        let fitting: Vec<EnumId> =
            candidates.iter().copied().filter(|&of| codes.iter().all(|&code| self.lists(of, code))).collect();
        self.problems.grow(candidates.len() * codes.len() / 4, span);
        if fitting.len() < 2 {
            return fitting.first().copied();
        }
        let members = fitting.iter().flat_map(|&of| self.store.members(of));
        let names: Vec<String> = members.map(|&code| self.store.symbol_name(code).into()).collect();
        self.problems.grow(names.len(), span);
        Some(self.store.enumeration(names.iter().map(String::as_str)))
    }
}
