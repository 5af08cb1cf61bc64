//! The indices of a name that is declared, assigned or connected.

use super::words::AltlParser;
use crate::syntax::ast::{Index, Name};
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;

const FAMILY: &str = "write `component stage[i: 1..n] { … }`";

impl AltlParser<'_> {
    /// A name, with any indices that follow it.
    pub fn element(&mut self, help: &str) -> Parsed<Name> {
        let name = self.name(help)?;
        self.with_indices(name, false)
    }

    /// `a[i][j]` and `a[i, j]` are the same.
    pub fn with_indices(&mut self, mut name: Name, is_family: bool) -> Parsed<Name> {
        while self.eat('[') {
            name.indices.extend(self.list(|parser| parser.index(is_family))?);
            self.expect(&Kind::Mark(']'), "`]`", "an index is a number, or a range such as `0..n - 1`")?;
            name.span = name.span.to(self.previous_span());
        }
        Ok(name)
    }

    fn index(&mut self, is_family: bool) -> Parsed<Index> {
        let mut variable = None;
        if is_family {
            variable = Some(self.name(FAMILY)?.text);
            self.expect(&Kind::Mark(':'), "`:` and a range", FAMILY)?;
        }
        let low = self.expression()?;
        let high = self.eat_kind(&Kind::Dots).then(|| self.expression()).transpose()?;
        if is_family && high.is_none() {
            return Err(self.unexpected("`..`", FAMILY));
        }
        Ok(Index { variable, low, high })
    }
}
