//! A block is the top level or one component: its ports, what it promises, and what it is made of.

use serde::{Deserialize, Serialize};

use crate::logic::{BlockId, Id, VarId};
use crate::syntax::Span;
use crate::syntax::ast::ClaimKind;
use crate::syntax::smv::Moment;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Block {
    pub name: String,
    /// As in `line.latch`. Empty for the top level.
    pub path: String,
    /// Of the component's name.
    pub span: Span,
    pub parent: Option<BlockId>,
    pub components: Vec<BlockId>,
    /// The top level has one too, so that a formula on its own can be rewritten.
    pub run: VarId,
    /// At the top level, every wire that comes from the environment.
    pub inputs: Vec<VarId>,
    pub outputs: Vec<VarId>,
    /// Its `var`s, or the wires between its components that are not its ports. Like outputs, but unseen from outside.
    pub hidden: Vec<VarId>,
    /// Its own `assume`s, which bind all its promises.
    pub assumptions: Vec<Statement>,
    pub promises: Vec<Promise>,
    /// `schedule` and `connect`.
    pub schedule: Vec<Statement>,
    /// The places of those lines that are written as `schedule`. The others say how it is wired.
    pub written_schedule: Vec<Span>,
    /// The wires that a `connect` stands in for a writer of, each with the variables that its value reads.
    pub connections: Vec<(VarId, Vec<VarId>)>,
    pub implementation: Option<Implementation>,
}

impl Block {
    /// Whether it has components or an implementation to check its promises against.
    pub fn has_insides(&self) -> bool {
        !self.components.is_empty() || self.implementation.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct PromiseId {
    pub block: BlockId,
    pub index: usize,
}

/// A plain guarantee, or a contract.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Promise {
    /// Its path, as in `line.latch.holds`.
    pub name: String,
    /// All its guarantees together.
    pub formula: Id,
    pub span: Span,
    /// The same, but of a contract all from its name to its last formula.
    pub extent: Span,
    pub kind: ClaimKind,
    pub is_contract: bool,
    /// A contract's own.
    pub assumptions: Vec<Statement>,
    /// All that it assumes together, its block's `assume`s included. `None` if that is nothing, or just `true`.
    pub assumption: Option<Id>,
    /// The promises of the block's components that it takes as premises, sorted. `None` for all.
    pub using: Option<Vec<PromiseId>>,
    /// Otherwise it is trusted.
    pub is_checked: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Statement {
    /// A label such as `line.schedule 2`.
    pub name: String,
    pub formula: Id,
    pub span: Span,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Implementation {
    pub init: Vec<Statement>,
    pub trans: Vec<Statement>,
    /// The goal, and the condition under which it is owed.
    pub fair: Vec<(Statement, Option<Id>)>,
    pub steps: Vec<TakenStep>,
    /// That it takes one of its steps, or has none to take and stays. This says nothing of the next shared values.
    pub stepping: Option<Statement>,
    /// The same with those, if it assigns any. Only the trace of the top level has them.
    pub stepping_with_shared: Option<Id>,
    /// The indices of the lines of `trans` that could leave a state without a successor.
    pub may_block: Vec<usize>,
}

/// A guarded command, as the formulas that say that it is taken.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TakenStep {
    pub span: Span,
    pub enabled: Id,
    pub taken: Id,
    pub taken_with_shared: Id,
}

/// One line of a `case` of an SMV file, in one instance.
#[derive(Clone, Debug)]
pub struct Arm {
    pub span: Span,
    pub taken: Id,
    pub assigns: Option<(VarId, Moment)>,
    /// Whether it is the last, and has the condition `TRUE`.
    pub is_fallback: bool,
}

/// A question for a student.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub name: String,
    pub prompt: String,
    pub kind: TaskKind,
    /// From its keyword up to its `;`.
    pub span: Span,
    /// The student's formula, in a model that was read with one.
    pub answer: Option<Statement>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum TaskKind {
    /// The answer must be equivalent to this formula.
    Means(Statement),
    /// A schedule that makes a guarantee valid, and leaves a trace on which `allowing` holds.
    Fixes { goal: PromiseId, allowing: Option<Statement> },
    /// A counterexample to this guarantee.
    Refutes(PromiseId),
}
