//! An SMV program without modules: typed terms over the variables of all its instances, each named by its path.

use super::program::Moment;
use crate::collections::{Map, Set};
use crate::logic::{Id, Store, VarId};
use crate::syntax::Span;
use crate::syntax::ast::ClaimKind;

#[derive(Default)]
pub struct FlatProgram {
    /// Temporal operators stand directly on terms here, and nothing has a default.
    pub store: Store,
    /// In the order of the text, each with its place.
    pub variables: Vec<(VarId, Span)>,
    pub inputs: Set<VarId>,
    /// None unless the program has a `process`. `main` is among them only if it assigns something.
    pub processes: Vec<FlatProcess>,
    /// The `running` of a `main` that is not among them. It holds where no other does.
    pub idle_main: Option<VarId>,
    pub statements: Vec<FlatStatement>,
    /// The places of the `TRANS`s and `INVAR`s. Assignments alone leave no state without a successor.
    pub may_block: Set<Span>,
    /// Where `main` spells a term out, and the path of a `DEFINE` that names it.
    pub places: Map<Id, Span>,
    pub definitions: Map<Id, String>,
    /// An inner one comes before the one around it.
    pub arms: Vec<FlatArm>,
}

/// One line of a `case`, in one instance.
pub struct FlatArm {
    pub span: Span,
    pub instance: usize,
    pub taken: Id,
    pub assigns: Option<(VarId, Moment)>,
    /// Whether it is the last, and has the condition `TRUE`.
    pub is_fallback: bool,
}

pub struct FlatProcess {
    pub name: String,
    pub run: VarId,
    pub span: Span,
    /// The outputs are the variables that only this process assigns. The inputs are the others that it reads.
    pub outputs: Vec<VarId>,
    pub reads: Vec<VarId>,
}

#[derive(Clone, Copy)]
pub enum Purpose {
    Initial,
    Step,
    /// With the condition under which it is owed.
    Fairness(Option<Id>),
    Claim(ClaimKind),
}

pub struct FlatStatement {
    pub purpose: Purpose,
    pub label: String,
    pub formula: Id,
    pub span: Span,
}

impl FlatProgram {
    /// The terms that the statements are made of, with repeats.
    pub fn roots(&self) -> impl Iterator<Item = Id> {
        let condition =
            |found: &FlatStatement| if let Purpose::Fairness(owed_if) = found.purpose { owed_if } else { None };
        self.statements.iter().map(|found| found.formula).chain(self.statements.iter().filter_map(condition))
    }
}
