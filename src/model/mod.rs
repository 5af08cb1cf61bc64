//! A model with its names, types, wires and hierarchy checked.
//!
//! A wire is one variable, shared by every port that it joins, at any depth.

use crate::logic::{BlockId, Id, Store, VarId};
use crate::syntax::{Diagnostic, Span};

/// A model, or a formula on its own, that has been read without errors.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) store: Store,
    /// The top level first, and every block before its components.
    pub(crate) blocks: Vec<Block>,
    pub(crate) params: Vec<VarId>,
    /// A formula file has one top-level guarantee, named `formula`, and no components.
    pub(crate) is_formula: bool,
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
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
    pub guarantees: Vec<Statement>,
    /// `schedule` and `assume`.
    pub schedule: Vec<Statement>,
    pub implementation: Option<Implementation>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    /// A guarantee's path, as in `line.latch.holds`, or a label such as `schedule 2`.
    pub name: String,
    pub formula: Id,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Implementation {
    pub init: Vec<Statement>,
    pub trans: Vec<Statement>,
    /// The goal, and the condition under which it is owed.
    pub fair: Vec<(Statement, Option<Id>)>,
}

/// What the editor can say about a text, even one with errors.
#[derive(Debug)]
pub struct Analysis {
    pub model: Option<Model>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    pub symbols: Vec<Symbol>,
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
