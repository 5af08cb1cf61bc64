//! The precedence of the operators, in each language.

use crate::logic::{Arithmetic, Binary, Comparison, Connective, Unary};
use crate::number::Number;
use crate::syntax::ast::Item;
use crate::syntax::token::Kind;

/// How tightly an operator binds, loosest first. A language uses only some of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Quantifier,
    Implication,
    Equivalence,
    Conditional,
    Disjunction,
    Conjunction,
    Temporal,
    Prefix,
    Comparison,
    Membership,
    Union,
    Range,
    Sum,
    Product,
    Minus,
    Postfix,
    Operand,
}

/// These speak of our own language.
impl Level {
    pub fn of_connective(connective: Connective) -> Self {
        match connective {
            Connective::And => Self::Conjunction,
            Connective::Or | Connective::Xor => Self::Disjunction,
            Connective::Implies | Connective::Iff => Self::Implication,
        }
    }

    pub fn of_arithmetic(operator: Arithmetic) -> Self {
        if matches!(operator, Arithmetic::Add | Arithmetic::Subtract) { Self::Sum } else { Self::Product }
    }

    /// Of a real as it is printed, which is as a quotient if its decimal does not end.
    pub fn of_real(value: &Number) -> Self {
        match value.decimal_places() {
            None => Self::Product,
            Some(_) if value.is_negative() => Self::Minus,
            Some(_) => Self::Operand,
        }
    }

    /// How tightly the two operands of an infix operator of this level must bind, to need no brackets.
    pub fn of_operands(self) -> (Self, Self) {
        match self {
            Self::Implication => (Self::Disjunction, Self::Disjunction),
            Self::Disjunction => (self, Self::Conjunction),
            Self::Conjunction => (self, Self::Temporal),
            Self::Temporal => (Self::Prefix, Self::Prefix),
            Self::Comparison => (Self::Sum, Self::Sum),
            Self::Sum => (self, Self::Product),
            Self::Product => (self, Self::Minus),
            _ => (self, Self::Operand),
        }
    }

    pub fn of(item: &Item) -> Self {
        match *item {
            Item::Connect(connective) => Self::of_connective(connective),
            Item::Quantifier(_) => Self::Quantifier,
            Item::Conditional | Item::LeadsTo => Self::Implication,
            Item::Binary(_) | Item::BinaryInterval(_) | Item::StrongRelease => Self::Temporal,
            Item::Not | Item::Unary(_) | Item::Bounded(_) | Item::Interval(_) => Self::Prefix,
            Item::Compare(_) | Item::In(_) => Self::Comparison,
            Item::Arithmetic(operator) => Self::of_arithmetic(operator),
            Item::Decimal(ref value) => Self::of_real(value),
            Item::Minus => Self::Minus,
            Item::Next | Item::NextCall | Item::At(_) => Self::Postfix,
            _ => Self::Operand,
        }
    }
}

/// What every language has, and spells with the same tokens.
#[derive(Clone)]
pub enum Common {
    Bool(bool),
    Number(i64),
    Decimal(Number),
    Not,
    Minus,
    Unary(Unary),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Connect(Connective),
    Binary(Binary),
    Conditional,
    /// With the number of its lines.
    Case(usize),
}

/// The levels on which the languages differ.
pub struct Table {
    not: Level,
    equivalence: Level,
    conditional: Level,
    /// Tools disagree on how two operators of such a level group, so they need brackets.
    pub needs_brackets: &'static [Level],
}

impl Table {
    pub const OURS: Self = Self {
        not: Level::Prefix,
        equivalence: Level::Implication,
        conditional: Level::Implication,
        needs_brackets: &[Level::Implication, Level::Temporal, Level::Comparison],
    };

    /// OCRA has it too.
    pub const SMV: Self = Self {
        not: Level::Minus,
        equivalence: Level::Equivalence,
        conditional: Level::Conditional,
        needs_brackets: &[],
    };

    pub fn prefix(&self, token: &Kind) -> Option<(Common, Level)> {
        Some(match *token {
            Kind::Not => (Common::Not, self.not),
            Kind::Arithmetic(Arithmetic::Subtract) => (Common::Minus, Level::Minus),
            Kind::Unary(operator) => (Common::Unary(operator), Level::Prefix),
            _ => return None,
        })
    }

    pub fn infix(&self, token: &Kind) -> Option<(Common, Level)> {
        Some(match *token {
            Kind::Connective(Connective::Iff) => (Common::Connect(Connective::Iff), self.equivalence),
            Kind::Connective(connective) => (Common::Connect(connective), Level::of_connective(connective)),
            Kind::Binary(operator) => (Common::Binary(operator), Level::Temporal),
            Kind::Compare(comparison) => (Common::Compare(comparison), Level::Comparison),
            Kind::Arithmetic(operator) => (Common::Arithmetic(operator), Level::of_arithmetic(operator)),
            Kind::Mark('?') => (Common::Conditional, self.conditional),
            _ => return None,
        })
    }
}

/// One entry of an expression in postfix order.
pub trait Operator: Clone + PartialEq + From<Common> {
    fn arity(&self) -> usize;

    /// Whether `a ∘ b ∘ c` is `a ∘ (b ∘ c)`.
    fn groups_right(&self) -> bool;

    fn is_membership(&self) -> bool;
}

impl From<Common> for Item {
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

impl Operator for Item {
    fn arity(&self) -> usize {
        Item::arity(self)
    }

    fn groups_right(&self) -> bool {
        matches!(self, Self::Connect(Connective::Implies) | Self::LeadsTo | Self::Conditional)
    }

    fn is_membership(&self) -> bool {
        matches!(self, Self::In(_))
    }
}
