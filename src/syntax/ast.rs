//! A model as it was written, in any language. Blocks and expressions sit in flat lists, so dropping a deep one cannot
//! recurse.

use std::rc::Rc;

use super::{Language, Span};
use crate::collections::Set;
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Direction, Unary};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// An expression in postfix order: each item takes its operands from the items before it.
#[derive(Clone, Debug)]
pub struct Expression {
    pub items: Vec<(Item, Span)>,
    pub span: Span,
}

impl Expression {
    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.items.iter().filter_map(|(item, _)| if let Item::Name(name) = item { Some(name) } else { None })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Bool(bool),
    Number(i64),
    Name(Rc<str>),
    /// A name that a reader has already found to be a value of an enumeration.
    Symbol(Rc<str>),
    Run(Rc<str>),
    End(Rc<str>),
    Minus,
    Not,
    Next,
    /// `next(…)`: the next value of a term, and `X` of a temporal formula.
    NextCall,
    Unary(Unary),
    /// Takes the bound, then the formula.
    Bounded(Unary),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Connect(Connective),
    Binary(Binary),
    At(Direction),
    Ite,
    /// `φ ? u : v`
    Conditional,
    /// `a ~> b`
    LeadsTo,
    /// `a M b`
    StrongRelease,
    /// Takes a value, then this many to compare it with.
    In(usize),
    /// Takes the two ends of `F[2..5]`, then the formula.
    Interval(Unary),
}

impl Item {
    pub fn is_temporal(&self) -> bool {
        use Item::*;
        matches!(self, Unary(_) | Bounded(_) | Interval(_) | Binary(_) | StrongRelease | LeadsTo)
    }

    pub fn arity(&self) -> usize {
        use Item::*;
        match self {
            Bool(_) | Number(_) | Name(_) | Symbol(_) | Run(_) | End(_) => 0,
            Minus | Not | Next | NextCall | Unary(_) => 1,
            Bounded(_) | Arithmetic(_) | Compare(_) | Connect(_) | Binary(_) | At(_) => 2,
            LeadsTo | StrongRelease => 2,
            Ite | Conditional | Interval(_) => 3,
            In(members) => 1 + members,
        }
    }
}

#[derive(Clone, Debug)]
pub enum TypeExpression {
    Bool,
    Range(Expression, Expression),
    Enum(Vec<Name>),
    Named(Name),
}

impl TypeExpression {
    /// Whether the two differ in nothing but their places and the order of their values.
    pub fn is_written_as(&self, other: &Self) -> bool {
        let is_same =
            |a: &Expression, b: &Expression| a.items.iter().map(|item| &item.0).eq(b.items.iter().map(|item| &item.0));
        match (self, other) {
            (Self::Bool, Self::Bool) => true,
            (Self::Range(a_low, a_high), Self::Range(b_low, b_high)) => {
                is_same(a_low, b_low) && is_same(a_high, b_high)
            }
            (Self::Enum(a), Self::Enum(b)) => sorted_texts(a) == sorted_texts(b),
            (Self::Named(a), Self::Named(b)) => a.text == b.text,
            _ => false,
        }
    }
}

pub fn sorted_texts(names: &[Name]) -> Vec<Rc<str>> {
    let mut texts: Vec<Rc<str>> = names.iter().map(|name| name.text.clone()).collect();
    texts.sort_unstable();
    texts
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Input,
    Output,
    Var,
    Param,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstraintKind {
    Schedule,
    Assume,
    Init,
    Trans,
}

#[derive(Clone, Debug)]
pub struct Contract {
    pub name: Name,
    pub assumptions: Vec<Expression>,
    pub guarantees: Vec<Expression>,
    /// Components, each with one of its promises.
    pub using: Option<Vec<(Name, Name)>>,
    /// Even where its block could be checked.
    pub is_trusted: bool,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Type(Name, TypeExpression),
    Const(Name, Expression),
    Define(Name, Expression),
    Variables(VariableKind, Vec<Name>, TypeExpression),
    /// The body is an index into [`File::bodies`].
    Component(Name, usize),
    Copy {
        name: Name,
        source: Name,
        renaming: Vec<(Name, Name)>,
    },
    Guarantee(Option<Name>, Expression),
    Contract(Contract),
    /// Without a value, the wire is free.
    Connect(Name, Option<Expression>),
    Constraint(ConstraintKind, Expression),
    Fair {
        goal: Expression,
        condition: Option<Expression>,
    },
    /// A formula on its own, with the name that Spin's or SMV's form gives it.
    Formula(Option<Name>, Expression),
}

/// The declarations of one block, each with the span of its first token.
pub type Body = Vec<(Declaration, Span)>;

#[derive(Debug, Default)]
pub struct File {
    pub language: Language,
    /// The top level comes first.
    pub bodies: Vec<Body>,
    /// The stretch of text that each body covers.
    pub extents: Vec<Span>,
    /// Kept only for a text that may be quoted or converted.
    pub comments: Vec<Span>,
    /// Given by a reader whose own names differ from those in the tree.
    pub symbols: Option<Vec<Symbol>>,
    /// Names that a declaration with a syntax error may have been meant to declare.
    pub unread: Set<Rc<str>>,
    /// The names that can only be written in quotes.
    pub quoted: Set<Rc<str>>,
    /// A `}` is missing, or reading stopped early, so the tree may not have the shape that was meant.
    pub is_misshapen: bool,
    /// Places where `&`, `|` or `xor` stands unbracketed beside `->` or `<->`, which BLACK groups the other way.
    pub unbracketed_implications: Vec<Span>,
}

impl File {
    /// With nothing in it yet.
    pub fn new(text: &str, language: Language) -> Self {
        Self { language, bodies: vec![vec![]], extents: vec![Span::new(0, text.len())], ..Self::default() }
    }

    /// Where a new declaration goes: before the first, and below the comments that open the text.
    pub fn top(&self, text: &str) -> Span {
        let first = self.bodies[0].first().map_or(0, |(_, start)| start.range().start);
        let after = |mark: &str| text[..first].rfind(mark).map_or(0, |found| found + mark.len());
        let place = ["\n", "\r", "*/", "\u{feff}"].into_iter().map(after).max().unwrap_or(0);
        Span::new(place, place)
    }
}

/// A name that can be used in some stretch of the text.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// As in `input: 0..3`, `const = 2`, `component` or `one of {red, green}`.
    pub description: String,
    /// Where it can be used. Of two symbols with one name, the one with the narrower scope counts.
    pub scope: Span,
}
