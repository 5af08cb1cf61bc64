//! A model as it was written, in any language. Blocks and expressions sit in flat lists, so dropping a deep one cannot
//! recurse.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Language, Span};
use crate::collections::{CompactSort, Map, Set};
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Direction, Unary};
use crate::number::Number;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
    /// Of an element of an array or of a family, or of several.
    pub indices: Vec<Index>,
}

impl Name {
    pub fn new(text: impl Into<Rc<str>>, span: Span) -> Self {
        Self { text: text.into(), span, indices: vec![] }
    }
}

/// `[i - 1]`, `[0..n]`, or for a family `[i: 1..n]`.
#[derive(Clone, Debug)]
pub struct Index {
    pub variable: Option<Rc<str>>,
    pub low: Expression,
    pub high: Option<Expression>,
}

/// An expression in postfix order: each item takes its operands from the items before it.
#[derive(Clone, Debug)]
pub struct Expression {
    pub items: Vec<(Item, Span)>,
    pub span: Span,
}

impl Expression {
    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.items.iter().filter_map(|(item, _)| match item {
            Item::Indexed(inner, _) => inner.name(),
            _ => item.name(),
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Bool(bool),
    Number(i64),
    Decimal(Number),
    Name(Rc<str>),
    /// A name that a reader has already found to be a value of an enumeration.
    Symbol(Rc<str>),
    Run(Rc<str>),
    End(Rc<str>),
    /// `state(c)`, as a rewriting prints it.
    State(Rc<str>),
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
    /// Takes the left formula, the two ends of `U[2,5]` or `S[2,5]`, and the right formula.
    BinaryInterval(Binary),
    Abs,
    /// `min` with `<`, and `max` with `>`.
    Extreme(Comparison),
    /// A name, a `run` or an `end` that takes this many indices.
    Indexed(Box<Item>, usize),
    /// Takes the ends of a range, and gives this name each value in it, up to its [`Item::Quantifier`].
    Bind(Rc<str>),
    /// Takes a [`Item::Bind`], then the formula.
    Quantifier(Connective),
    /// Takes this many conditions, each with its value.
    Case(usize),
}

impl Item {
    fn name(&self) -> Option<&Rc<str>> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn is_temporal(&self) -> bool {
        use Item::*;
        matches!(self, Unary(_) | Bounded(_) | Interval(_) | Binary(_) | BinaryInterval(_) | StrongRelease | LeadsTo)
    }

    pub fn arity(&self) -> usize {
        use Item::*;
        match self {
            Bool(_) | Number(_) | Decimal(_) | Name(_) | Symbol(_) | Run(_) | End(_) | State(_) => 0,
            Minus | Not | Next | NextCall | Unary(_) | Abs => 1,
            Bounded(_) | Arithmetic(_) | Compare(_) | Connect(_) | Binary(_) | At(_) => 2,
            LeadsTo | StrongRelease | Bind(_) | Quantifier(_) | Extreme(_) => 2,
            BinaryInterval(_) => 4,
            Indexed(_, indices) => *indices,
            Case(lines) => 2 * lines,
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
    texts.compact_sort();
    texts
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Input,
    Output,
    Var,
    Param,
    Shared,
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

/// What it takes for a formula to count as valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ClaimKind {
    /// It holds on every trace.
    Linear,
    /// The same, of the claim that no `step` leaves a range. That is no premise of anything.
    Range,
    /// It holds on every finite trace, fair or not, whether or not that can go on.
    Invariant,
    /// CTL: it holds on every trace that is fair without regard to compassion.
    Universal,
    /// CTL: from each initial state that starts a fair trace, the formula holds on some fair trace.
    Existential,
    /// CTL that has no formula here.
    OtherCtl,
}

/// A guarded command. Each target gets one of its values.
#[derive(Clone, Debug)]
pub struct GuardedCommand {
    pub guard: Option<Expression>,
    pub assignments: Vec<(Name, Vec<Expression>)>,
    pub span: Span,
}

/// `task NAME "…" means φ`, `… fixes g allowing ψ` or `… refutes g`.
#[derive(Clone, Debug)]
pub struct TaskDeclaration {
    pub name: Name,
    pub prompt: String,
    pub criterion: Criterion,
    pub span: Span,
    /// A student's, which is read with the names of the text.
    pub answer: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum Criterion {
    Means(Expression),
    Fixes { goal: Name, allowing: Option<Expression> },
    Refutes(Name),
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Type(Name, TypeExpression),
    Const(Name, Expression),
    Define(Name, Expression),
    /// With the values that they may start with, if any are given.
    Variables(VariableKind, Vec<Name>, TypeExpression, Vec<Expression>),
    Step(GuardedCommand),
    Task(TaskDeclaration),
    /// A specification of an SMV file that is being converted.
    Claim(Name, ClaimKind, Expression),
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
    /// What a reader calls some declarations of the top level, by their places in it.
    pub labels: Map<usize, String>,
    /// The names that the text gives to `schedule`s and `assume`s, by the place of the keyword.
    pub premise_names: Map<Span, Name>,
    /// From a reader that knows better: the lines that could leave a state without a successor.
    pub may_block: Option<Set<Span>>,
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

    /// For advice that spells something out.
    pub fn in_language<T>(&self, ours: T, ocra: T) -> T {
        if self.language == Language::Ocra { ocra } else { ours }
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
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Symbol {
    pub name: String,
    /// As in `input: 0..3`, `const = 2`, `component` or `one of {red, green}`.
    pub description: String,
    /// Where it can be used. Of two symbols with one name, the one with the narrower scope counts.
    pub scope: Span,
}
