//! A model as it was written. Blocks and expressions sit in flat lists, so dropping a deep one cannot recurse.

use std::rc::Rc;

use super::Span;
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Direction, Set, Unary};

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
    Run(Rc<str>),
    End(Rc<str>),
    Minus,
    Not,
    Next,
    Unary(Unary),
    /// Takes the bound, then the formula.
    Bounded(Unary),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Connect(Connective),
    Binary(Binary),
    At(Direction),
    Ite,
}

impl Item {
    pub fn arity(&self) -> usize {
        use Item::*;
        match self {
            Bool(_) | Number(_) | Name(_) | Run(_) | End(_) => 0,
            Minus | Not | Next | Unary(_) => 1,
            Bounded(_) | Arithmetic(_) | Compare(_) | Connect(_) | Binary(_) | At(_) => 2,
            Ite => 3,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Type {
    Bool,
    Range(Expression, Expression),
    Enum(Vec<Name>),
    Named(Name),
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
pub enum Declaration {
    Type(Name, Type),
    Const(Name, Expression),
    Define(Name, Expression),
    Variables(VariableKind, Vec<Name>, Type),
    /// The body is an index into [`File::bodies`].
    Component(Name, usize),
    Copy {
        name: Name,
        source: Name,
        renaming: Vec<(Name, Name)>,
    },
    Guarantee(Option<Name>, Expression),
    Constraint(ConstraintKind, Expression),
    Fair {
        goal: Expression,
        condition: Option<Expression>,
    },
    /// The formula that ends a formula file.
    Formula(Expression),
}

/// The declarations of one block, each with the span of its first token.
pub type Body = Vec<(Declaration, Span)>;

#[derive(Debug, Default)]
pub struct File {
    /// The top level comes first.
    pub bodies: Vec<Body>,
    /// The stretch of text that each body covers.
    pub extents: Vec<Span>,
    /// Names that a declaration with a syntax error may have been meant to declare.
    pub unread: Set<Rc<str>>,
    /// A `}` is missing, or reading stopped early, so the tree may not have the shape that was meant.
    pub is_misshapen: bool,
    /// Places where `&`, `|` or `xor` stands unbracketed beside `->` or `<->`, which BLACK groups the other way.
    pub unbracketed_implications: Vec<Span>,
}
