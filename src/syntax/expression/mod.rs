//! The expression parser of every language: operator precedence with explicit stacks (Dijkstra's shunting yard).
//!
//! It reads constants, brackets, `?:`, `case` and the operators of the [`Table`]. A [`Grammar`] adds the rest.

mod ambiguity;
mod postfix;
mod stacks;
mod table;

pub use postfix::{Operand, Postfix};
pub use stacks::{Bracket, Grammar, Open, Pending, Stacks, Wanted};
pub use table::{Common, Level, Operator, Table};

use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use super::{Code, Span};
use crate::logic::Comparison;

/// In postfix order, each with its place.
type Items<G> = Vec<(<G as Grammar>::Item, Span)>;

impl<G: Grammar> Cursor<'_, G> {
    /// Its items, and its span.
    pub fn read_expression(&mut self, ends_at_equals: bool) -> Parsed<(Items<G>, Span)> {
        let stacks = &mut Stacks::new(self.position, ends_at_equals);
        let mut wanted = Wanted::Operand;
        while wanted != Wanted::Nothing {
            wanted = if wanted == Wanted::Operand {
                G::own_operand(self, stacks)?.map_or_else(|| self.common_operand(stacks), Ok)?
            } else {
                G::own_operator(self, stacks)?.map_or_else(|| self.common_operator(stacks), Ok)?
            };
        }
        let count = self.reduce_all(stacks)?;
        match stacks.brackets.last() {
            Some(open) => Err(G::refuse_unclosed(self, open, count)),
            None => Ok((std::mem::take(&mut stacks.output.items), stacks.output.operands[0].span)),
        }
    }

    fn common_operand(&mut self, stacks: &mut Stacks<G>) -> Parsed<Wanted> {
        match (self.peek(0), G::TABLE.prefix(self.peek(0))) {
            (_, Some((prefix, level))) => self.prefix(stacks, prefix.into(), level, 1),
            (&Kind::Bool(value), _) => self.leaf(stacks, Common::Bool(value).into()),
            (&Kind::Number(value), _) => self.leaf(stacks, Common::Number(value).into()),
            (Kind::Decimal(value), _) => self.leaf(stacks, Common::Decimal(value.clone()).into()),
            (Kind::Mark('('), _) => self.opening(stacks, Bracket::Plain, 1),
            _ => Err(G::missing_operand(self, stacks)),
        }
    }

    fn common_operator(&mut self, stacks: &mut Stacks<G>) -> Parsed<Wanted> {
        match (self.peek(0), stacks.innermost(), G::TABLE.infix(self.peek(0))) {
            (Kind::Compare(Comparison::Equal), None, _) if stacks.ends_at_equals => Ok(Wanted::Nothing),
            (.., Some((Common::Conditional, level))) => {
                self.infix(stacks, Common::Conditional.into(), level, 1)?;
                self.open(stacks, Bracket::Question, self.previous_span())
            }
            (.., Some((infix, level))) => self.infix(stacks, infix.into(), level, 1),
            (Kind::Mark(')'), Some(Bracket::Plain), _) => {
                let (_, span) = self.closing(stacks)?;
                stacks.output.bracket(span);
                Ok(Wanted::Operator)
            }
            (Kind::Mark(':'), Some(Bracket::Question), _) => self.closing(stacks).map(|_| Wanted::Operand),
            (Kind::Mark(':' | ';'), Some(Bracket::Case), _) => self.inside_case(stacks),
            _ => Ok(Wanted::Nothing),
        }
    }

    fn inside_case(&mut self, stacks: &mut Stacks<G>) -> Parsed<Wanted> {
        let count = self.reduce_all(stacks)?;
        let ends_line = count.is_multiple_of(2);
        if !self.eat(if ends_line { ';' } else { ':' }) {
            return Ok(Wanted::Nothing);
        }
        if ends_line && self.eat_word("esac") {
            let span = self.close(stacks);
            return self.operand(stacks, Common::Case(count / 2).into(), span);
        }
        if let Some(open) = stacks.brackets.last().filter(|_| ends_line && G::is_past_the_end(self)) {
            let help = "add `esac` after its last line";
            return Err(self.refuse(Code::Syntax, open.span, "this `case` is never closed", help));
        }
        Ok(Wanted::Operand)
    }

    /// Reads so many tokens, and gives their span.
    pub fn take(&mut self, tokens: usize) -> Span {
        let start = self.span();
        self.position += tokens;
        start.to(self.previous_span())
    }

    /// Reads an opening of so many tokens.
    pub fn opening(&mut self, stacks: &mut Stacks<G>, bracket: Bracket<G::Bracket>, tokens: usize) -> Parsed<Wanted> {
        let span = self.take(tokens);
        self.open(stacks, bracket, span)
    }

    /// Reads the token that closes the innermost bracket. Gives the number of operands inside, and the span of all.
    pub fn closing(&mut self, stacks: &mut Stacks<G>) -> Parsed<(usize, Span)> {
        let count = self.reduce_all(stacks)?;
        self.advance();
        Ok((count, self.close(stacks)))
    }

    /// Reads a comma, or the like, inside a bracket.
    pub fn separator(&mut self, stacks: &mut Stacks<G>) -> Parsed<Wanted> {
        self.reduce_all(stacks)?;
        self.advance();
        Ok(Wanted::Operand)
    }

    /// Reads a prefix operator of so many tokens.
    pub fn prefix(&mut self, stacks: &mut Stacks<G>, item: G::Item, level: Level, tokens: usize) -> Parsed<Wanted> {
        let span = self.take(tokens);
        let item = G::complete(self, stacks, item)?;
        stacks.push_prefix(item, level, span);
        Ok(Wanted::Operand)
    }

    /// Reads an infix operator of so many tokens.
    pub fn infix(&mut self, stacks: &mut Stacks<G>, item: G::Item, level: Level, tokens: usize) -> Parsed<Wanted> {
        let span = self.take(tokens);
        self.push_infix(stacks, Pending { item: item.clone(), level, span })?;
        let place = stacks.operators.len() - 1;
        stacks.operators[place].item = G::complete(self, stacks, item)?;
        Ok(Wanted::Operand)
    }
}
