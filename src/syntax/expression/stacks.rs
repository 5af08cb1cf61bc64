//! The stacks of an expression that is being read, and when an operator leaves the one for the other.

use super::ambiguity::Ambiguity;
use super::postfix::Postfix;
use super::table::{Level, Operator, Table};
use crate::syntax::cursor::{Cursor, Parsed, Reported};
use crate::syntax::{Span, limits};

/// What must come next.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Operand,
    /// Or whatever else can follow an operand.
    Operator,
    /// The expression has ended.
    Nothing,
}

/// What a language adds to the common expressions. It is implemented by the tree that the language is read into.
pub trait Grammar: Sized {
    type Item: Operator;
    /// The brackets that only this language has.
    type Bracket: Clone;
    const TABLE: Table;

    /// Reads a name, or an opening or a prefix operator of its own. `None` leaves the token to the common rules.
    fn own_operand(parser: &mut Cursor<Self>, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>>;

    /// The same for what follows an operand.
    fn own_operator(parser: &mut Cursor<Self>, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>>;

    /// Reads what belongs to the operator that was just read, such as its bounds, and gives the operator with that.
    fn complete(parser: &mut Cursor<Self>, stacks: &mut Stacks<Self>, item: Self::Item) -> Parsed<Self::Item>;

    /// Applies an item to the last operands.
    fn emit(parser: &mut Cursor<Self>, stacks: &mut Stacks<Self>, operator: Pending<Self::Item>) -> Parsed<()>;

    /// Whether the next token lies outside any expression, as the keyword of a declaration does.
    fn is_past_the_end(parser: &Cursor<Self>) -> bool;

    fn missing_operand(parser: &mut Cursor<Self>, stacks: &Stacks<Self>) -> Reported;

    /// `count` operands stand inside the bracket.
    fn refuse_unclosed(parser: &mut Cursor<Self>, open: &Open<Self::Bracket>, count: usize) -> Reported;
}

#[derive(Clone, PartialEq)]
pub enum Bracket<Own> {
    Plain,
    /// From `?` to `:`.
    Question,
    /// From `case` to `esac`.
    Case,
    Own(Own),
}

#[derive(Clone)]
pub struct Open<Own> {
    pub bracket: Bracket<Own>,
    pub span: Span,
    /// The operands and the operators from before it.
    operands: usize,
    operators: usize,
}

#[derive(Clone)]
pub struct Pending<Item> {
    pub item: Item,
    pub level: Level,
    pub span: Span,
}

pub struct Stacks<G: Grammar> {
    pub output: Postfix<G::Item>,
    pub operators: Vec<Pending<G::Item>>,
    pub brackets: Vec<Open<G::Bracket>>,
    /// The first token of the expression.
    pub start: usize,
    /// In a type, where an `=` starts the initial value.
    pub ends_at_equals: bool,
    ambiguity: Option<Ambiguity>,
}

impl<G: Grammar> Stacks<G> {
    pub fn new(start: usize, ends_at_equals: bool) -> Self {
        let output = Postfix { items: vec![], operands: vec![] };
        Self { output, operators: vec![], brackets: vec![], start, ends_at_equals, ambiguity: None }
    }

    /// The last operator that is pending inside the innermost bracket.
    pub fn pending(&self) -> Option<&Pending<G::Item>> {
        self.operators[self.brackets.last().map_or(0, |open| open.operators)..].last()
    }

    pub fn innermost(&self) -> Option<&Bracket<G::Bracket>> {
        self.brackets.last().map(|open| &open.bracket)
    }

    pub fn own_bracket(&self) -> Option<G::Bracket> {
        if let Some(Bracket::Own(own)) = self.innermost() { Some(own.clone()) } else { None }
    }

    pub fn push_prefix(&mut self, item: G::Item, level: Level, span: Span) {
        self.operators.push(Pending { item, level, span });
    }
}

impl<G: Grammar> Cursor<'_, G> {
    /// Its opening has been read, and began at `start`.
    pub fn open(&mut self, stacks: &mut Stacks<G>, bracket: Bracket<G::Bracket>, start: Span) -> Parsed<Wanted> {
        let (operands, operators) = (stacks.output.operands.len(), stacks.operators.len());
        stacks.brackets.push(Open { bracket, span: start, operands, operators });
        if stacks.brackets.len() > limits::NESTING {
            Err(self.report(limits::too_deep(start)))
        } else {
            Ok(Wanted::Operand)
        }
    }

    /// Applies the operators inside the innermost bracket, and gives the number of operands that are then in it.
    pub fn reduce_all(&mut self, stacks: &mut Stacks<G>) -> Parsed<usize> {
        self.reduce_while(stacks, |_| true)?;
        Ok(stacks.output.operands.len() - stacks.brackets.last().map_or(0, |open| open.operands))
    }

    /// Takes the innermost bracket away once its end has been read, and gives the span of both.
    pub fn close(&mut self, stacks: &mut Stacks<G>) -> Span {
        stacks.brackets.pop().expect("a bracket is open").span.to(self.previous_span())
    }

    pub fn push_infix(&mut self, stacks: &mut Stacks<G>, operator: Pending<G::Item>) -> Parsed<()> {
        let Pending { ref item, level, span } = operator;
        self.reduce_while(stacks, |pending| pending > level)?;
        if let Some(earlier) = stacks.pending().filter(|earlier| earlier.level == level) {
            let depth = stacks.operators.len();
            // A chain of one arrow is clear.
            let is_ambiguous =
                G::TABLE.needs_brackets.contains(&level) && (level != Level::Implication || earlier.item != *item);
            if stacks.ambiguity.as_ref().is_some_and(|found| found.depth + 1 == depth)
                || !is_ambiguous && !item.groups_right()
            {
                self.reduce_while(stacks, |pending| pending == level)?;
            } else if is_ambiguous {
                let operands = &stacks.output.operands;
                stacks.ambiguity = Some(Ambiguity {
                    depth,
                    level,
                    has_membership: item.is_membership() || earlier.item.is_membership(),
                    is_held_tightly: stacks.operators[..depth - 1]
                        .last()
                        .is_some_and(|outer| outer.level > Level::Conjunction),
                    first: earlier.span,
                    second: span,
                    left: operands[operands.len() - earlier.item.arity()].span,
                    middle: operands[operands.len() - 1].span,
                });
            }
        }
        stacks.operators.push(operator);
        Ok(())
    }

    pub fn reduce_while(&mut self, stacks: &mut Stacks<G>, binds: impl Fn(Level) -> bool) -> Parsed<()> {
        while let Some(operator) = stacks.pending().filter(|pending| binds(pending.level)).cloned() {
            stacks.operators.pop();
            if let Some(ambiguity) = stacks.ambiguity.take_if(|found| found.depth == stacks.operators.len()) {
                let right = stacks.output.operands.last().expect("an operator has an operand").span;
                return Err(self.refuse_ambiguity(&ambiguity, right));
            }
            G::emit(self, stacks, operator)?;
        }
        Ok(())
    }

    /// Adds an item that makes a whole operand, as a name or a call does.
    pub fn operand(&mut self, stacks: &mut Stacks<G>, item: G::Item, span: Span) -> Parsed<Wanted> {
        G::emit(self, stacks, Pending { item, level: Level::Operand, span }).map(|()| Wanted::Operator)
    }

    /// The same for the next token.
    pub fn leaf(&mut self, stacks: &mut Stacks<G>, item: G::Item) -> Parsed<Wanted> {
        let span = self.advance();
        self.operand(stacks, item, span)
    }

    /// What [`Grammar::emit`] comes to.
    pub fn output(&mut self, stacks: &mut Stacks<G>, Pending { item, level, span }: Pending<G::Item>) -> Parsed<()> {
        stacks.output.push(item, level, span).map_err(|error| self.report(error))
    }
}
