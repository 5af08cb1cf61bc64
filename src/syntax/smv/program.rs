//! An SMV file as it was written.

use std::rc::Rc;

use crate::logic::Unbounded;
use crate::logic::{Arithmetic, Binary, Bounded, Comparison, Connective, Unary};
use crate::number::Number;
use crate::syntax::ast::{Name, Symbol};
use crate::syntax::cursor::Cursor;
use crate::syntax::expression::{Common, Operator};
use crate::syntax::{Span, shortened};

pub type SmvParser<'a> = Cursor<'a, Program>;

#[derive(Default)]
pub struct Program {
    pub modules: Vec<Module>,
}

pub struct Module {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub entries: Vec<Clause>,
    pub extent: Span,
}

/// One declaration of a section.
pub enum Clause {
    Variable(Name, Lifetime, WrittenType),
    /// What it defines is a path: a module may define a name in another.
    Define(Vec<Name>, PostfixCode),
    Constants(Vec<Name>),
    Isa(Name),
    Assign(Moment, PostfixCode, PostfixCode),
    /// With the place of its keyword.
    Constraint(Moment, Span, PostfixCode),
    Fairness {
        condition: Option<PostfixCode>,
        goal: PostfixCode,
    },
    Specification {
        logic: Logic,
        name: Option<Name>,
        formula: PostfixCode,
        context: Option<PostfixCode>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    State,
    Input,
    Frozen,
}

/// When an assignment or a constraint holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    Initial,
    Next,
    Always,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    Ltl,
    Invariant,
    Ctl,
}

pub struct WrittenType {
    /// The ranges of the indices, if it is an array.
    pub dimensions: Vec<PostfixCode>,
    pub element: ElementType,
    pub span: Span,
}

pub enum ElementType {
    Boolean,
    Unbounded(Unbounded),
    Range(PostfixCode),
    /// A number is a name made of its digits.
    Enumeration(Vec<Name>),
    Instance {
        module: Name,
        arguments: Vec<PostfixCode>,
        is_process: bool,
    },
}

/// An expression in postfix order.
pub struct PostfixCode {
    pub operations: Vec<(Operation, Span)>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    Bool(bool),
    Number(i64),
    Decimal(Number),
    Name(Rc<str>),
    /// `self`
    Itself,
    Field(Rc<str>),
    Element,
    Not,
    Minus,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Connect(Connective),
    In,
    Range,
    /// A set of this many members. `union` is one of two.
    Set(usize),
    Array(usize),
    /// This many conditions, each with its value.
    Case(usize),
    Conditional,
    Call(Builtin, usize),
    Unary(Unary),
    /// `F [2, 5]`: the steps up to the interval, and the operator over it.
    Interval(u16, Bounded),
    Binary(Binary),
    /// `U [2, 5]`, with the same.
    BinaryInterval(Binary, u16, Bounded),
    /// `AG` and the like. `true` stands for `A`, and `false` for `E`.
    Quantified(bool, Unary),
    QuantifiedUntil(bool),
    /// `EBF` and the like, with this many operands.
    BoundedCtl(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    Next,
    Count,
    ToInt,
    Bool,
    Abs,
    Min,
    Max,
}

impl From<Common> for Operation {
    fn from(common: Common) -> Self {
        match common {
            Common::Bool(value) => Self::Bool(value),
            Common::Number(value) => Self::Number(value),
            Common::Decimal(value) => Self::Decimal(value),
            Common::Not => Self::Not,
            Common::Minus => Self::Minus,
            Common::Unary(operator) => Self::Unary(operator),
            Common::Arithmetic(operator) => Self::Arithmetic(operator),
            Common::Compare(comparison) => Self::Compare(comparison),
            Common::Connect(connective) => Self::Connect(connective),
            Common::Binary(operator) => Self::Binary(operator),
            Common::Conditional => Self::Conditional,
            Common::Case(lines) => Self::Case(lines),
        }
    }
}

impl Operator for Operation {
    fn groups_right(&self) -> bool {
        matches!(self, Self::Connect(Connective::Implies) | Self::Conditional)
    }

    fn is_membership(&self) -> bool {
        *self == Self::In
    }

    fn arity(&self) -> usize {
        use Operation::*;
        match *self {
            Bool(_) | Number(_) | Decimal(_) | Name(_) | Itself => 0,
            Field(_) | Not | Minus | Unary(_) | Interval(..) | Quantified(..) => 1,
            Element | Arithmetic(_) | Compare(_) | Connect(_) | In | Range | Binary(_) | QuantifiedUntil(_) => 2,
            BinaryInterval(..) => 2,
            Conditional => 3,
            Set(count) | Array(count) | Call(_, count) | BoundedCtl(count) => count,
            Case(branches) => 2 * branches,
        }
    }
}

impl Program {
    /// The names of each module, for the editor.
    pub fn symbols(&self, text: &str) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        let everywhere = Span::new(0, text.len());
        for module in &self.modules {
            let mut add = |name: &Name, description: String, scope| {
                symbols.push(Symbol { name: name.text.to_string(), description, scope });
            };
            add(&module.name, "module".into(), everywhere);
            module.parameters.iter().for_each(|name| add(name, "parameter".into(), module.extent));
            for entry in &module.entries {
                match entry {
                    Clause::Variable(name, _, ty) => {
                        add(name, shortened(&text[ty.span.range()]), module.extent);
                        let ElementType::Enumeration(values) = &ty.element else { continue };
                        let symbolic = values.iter().filter(|value| value.text.parse::<i64>().is_err());
                        symbolic.for_each(|value| add(value, "value".into(), everywhere));
                    }
                    Clause::Define(path, _) if path.len() == 1 => add(&path[0], "DEFINE".into(), module.extent),
                    _ => {}
                }
            }
        }
        symbols
    }
}
