//! The shapes of formulas and terms.

use serde::{Deserialize, Serialize};

/// A formula or term in a [`Store`](super::Store). Operands have smaller ids than the nodes that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Id(pub(super) u32);

impl Id {
    pub const FIRST: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct VarId(pub(super) u32);

impl VarId {
    pub const FIRST: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct EnumId(pub(super) u32);

/// A constant of type `real`, whose value the store keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RealId(pub(super) u32);

/// How a formula is read on a finite trace: weakly, whatever lies past the end holds; strongly, it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Sign {
    Weak,
    Strong,
}

impl Sign {
    pub fn flip(self) -> Self {
        match self {
            Self::Weak => Self::Strong,
            Self::Strong => Self::Weak,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Function {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    /// A connective inside an atom, where it is a plain function of two values.
    Logic(Connective),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unary {
    Next,
    Eventually,
    Always,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Binary {
    Until,
    Release,
    WeakUntil,
    Since,
    Triggered,
}

impl Unary {
    pub fn is_past(self) -> bool {
        match self {
            Self::Next | Self::Eventually | Self::Always => false,
            Self::Yesterday | Self::WeakYesterday | Self::Once | Self::Historically => true,
        }
    }
}

impl Binary {
    pub fn is_past(self) -> bool {
        match self {
            Self::Until | Self::Release | Self::WeakUntil => false,
            Self::Since | Self::Triggered => true,
        }
    }
}

/// `X^n`, `Y^n`, `Z^n`, `F<=n`, `G<=n`, `O<=n` or `H<=n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Bounded {
    pub operator: Unary,
    pub steps: u16,
}

/// Up to this bound, the unfolded formula is as small as a counter, and simplifies with what is around it.
const MOST_STEPS_UNFOLDED: u16 = 3;

impl Bounded {
    /// Whether a search counts its steps, where a short bound or a power is unfolded.
    pub fn is_counted(self) -> bool {
        self.unfolding().1.is_some() && self.steps > MOST_STEPS_UNFOLDED
    }

    pub fn is_future(self) -> bool {
        self.unfolding().0 == Unary::Next
    }

    /// The operator that takes one step, and for the `<=` forms the connective that joins the steps.
    pub fn unfolding(self) -> (Unary, Option<Connective>) {
        match self.operator {
            Unary::Eventually => (Unary::Next, Some(Connective::Or)),
            Unary::Always => (Unary::Next, Some(Connective::And)),
            Unary::Once => (Unary::Yesterday, Some(Connective::Or)),
            Unary::Historically => (Unary::WeakYesterday, Some(Connective::And)),
            power => (power, None),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Direction {
    Future,
    Past,
}

/// A short name for a formula about the component that has this `run` variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Alias {
    /// `G !run`
    End(VarId),
    /// `run | Z run & end`
    State(VarId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    // Terms.
    Bool(bool),
    Int(i64),
    Real(RealId),
    Symbol {
        code: u32,
        of: EnumId,
    },
    Var(VarId),
    Minus(Id),
    /// `!` inside an atom.
    Complement(Id),
    Apply(Function, Id, Id),
    Next {
        term: Id,
        default: VarId,
    },
    At {
        direction: Direction,
        term: Id,
        condition: Id,
        default: VarId,
    },
    /// A rewritten `ite` is read on infinite traces only, and needs no default.
    Ite {
        condition: Id,
        then: Id,
        otherwise: Id,
        default: Option<VarId>,
    },

    // Formulas.
    Atom(Id),
    Not(Id),
    Connect(Connective, Id, Id),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    Bounded(Bounded, Id),
    /// A `<=` form that counts only the positions where its first operand, the clock, holds: the first `steps + 1` of
    /// them from now on, or now and the last `steps` before. Only a rewriting makes one, with a clock that never stops.
    Clocked(Bounded, Id, Id),
    Alias(Alias, Id),
}

impl Node {
    pub fn is_formula(self) -> bool {
        use Node::*;
        matches!(self, Atom(_) | Not(_) | Connect(..) | Unary(..) | Binary(..) | Bounded(..) | Clocked(..) | Alias(..))
    }

    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> {
        let mut found = [None; 3];
        let mut slots = found.iter_mut();
        self.map(|operand| *slots.next().expect("no node has more than three operands").insert(operand));
        found.into_iter().flatten()
    }

    /// The same operator over other operands, visited from left to right.
    pub fn map(self, mut replace: impl FnMut(Id) -> Id) -> Self {
        use Node::*;
        match self {
            Bool(_) | Int(_) | Real(_) | Symbol { .. } | Var(_) => self,
            Minus(a) => Minus(replace(a)),
            Complement(a) => Complement(replace(a)),
            Apply(function, a, b) => Apply(function, replace(a), replace(b)),
            Next { term, default } => Next { term: replace(term), default },
            At { direction, term, condition, default } => {
                At { direction, term: replace(term), condition: replace(condition), default }
            }
            Ite { condition, then, otherwise, default } => {
                Ite { condition: replace(condition), then: replace(then), otherwise: replace(otherwise), default }
            }
            Atom(a) => Atom(replace(a)),
            Not(a) => Not(replace(a)),
            Connect(connective, a, b) => Connect(connective, replace(a), replace(b)),
            Unary(operator, a) => Unary(operator, replace(a)),
            Binary(operator, a, b) => Binary(operator, replace(a), replace(b)),
            Bounded(operator, a) => Bounded(operator, replace(a)),
            Clocked(operator, clock, a) => Clocked(operator, replace(clock), replace(a)),
            Alias(alias, a) => Alias(alias, replace(a)),
        }
    }

    /// The variable that the node itself reads: its own, or its default.
    pub fn variable(self) -> Option<VarId> {
        match self {
            Node::Var(variable) | Node::Next { default: variable, .. } | Node::At { default: variable, .. } => {
                Some(variable)
            }
            Node::Ite { default, .. } => default,
            _ => None,
        }
    }
}
