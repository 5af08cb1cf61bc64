//! A model with its names, types, wires and hierarchy checked.
//!
//! A wire is one variable, shared by every port that it joins, at any depth.

mod connections;
mod copies;
mod enumerations;
mod expression;
mod goals;
mod names;
mod operators;
mod promises;
mod reader;
mod statements;
mod wires;

pub use goals::{Goal, PromiseId};
pub use reader::analyse;

use indexmap::IndexMap;

use crate::logic::{BlockId, Id, Ports, Store, VarId};
use crate::syntax::ast::Symbol;
use crate::syntax::printer::Printer;
use crate::syntax::{Diagnostic, Language, Span, Wording};

/// A model, or a formula on its own, that has been read without errors.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) store: Store,
    /// The top level first, and every block before its components.
    pub(crate) blocks: Vec<Block>,
    pub(crate) params: Vec<VarId>,
    /// A formula file has one top-level guarantee, named `formula`, and no components.
    pub(crate) is_formula: bool,
    pub(crate) language: Language,
    pub(crate) warnings: Vec<Diagnostic>,
    /// All that is checked, by the name of its result, and block by block.
    goals: IndexMap<String, Goal>,
    /// For a text in another language than ours.
    wording: Option<Wording>,
    unbracketed_implication: Option<Span>,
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
    /// Its own `assume`s, which bind all its promises.
    pub assumptions: Vec<Statement>,
    pub promises: Vec<Promise>,
    /// `schedule` and `connect`.
    pub schedule: Vec<Statement>,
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

/// A plain guarantee, or a contract.
#[derive(Clone, Debug)]
pub struct Promise {
    /// Its path, as in `line.latch.holds`.
    pub name: String,
    /// All its guarantees together.
    pub formula: Id,
    pub span: Span,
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

#[derive(Clone, Debug)]
pub struct Statement {
    /// A label such as `line.schedule 2`.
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
    pub language: Language,
    pub model: Option<Model>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    pub symbols: Vec<Symbol>,
}

impl Model {
    /// Reads a model, a formula or an OCRA specification. The text itself tells which.
    ///
    /// # Errors
    ///
    /// Gives every error that it finds, and the warnings with them, in the order of the text.
    pub fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        let Analysis { model, diagnostics, .. } = reader::read(text, |_| vec![]);
        model.ok_or(diagnostics)
    }

    /// What is legal but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of all that can be checked: the guarantees and contracts at the top level, those of components that
    /// have components or an implementation, and the assumptions of components, such as `filter.assume`.
    pub fn guarantees(&self) -> impl Iterator<Item = &str> {
        self.goals.keys().map(String::as_str)
    }

    pub(crate) fn block(&self, block: BlockId) -> &Block {
        &self.blocks[block.0]
    }

    /// Whether every component runs at every step, unless the options say otherwise.
    pub(crate) fn is_synchronous(&self) -> bool {
        self.language == Language::Ocra
    }

    /// Prints formulas as the text has them. `store` is the model's, or has grown from it.
    pub(crate) fn printer<'a>(&'a self, store: &'a Store, max_nodes: usize) -> Printer<'a> {
        Printer { max_nodes, wording: self.wording.as_ref(), ..Printer::new(store) }
    }

    /// A variable's name from the top level, as in `line.seen`.
    pub(crate) fn path_of(&self, variable: VarId) -> String {
        let variable = &self.store[variable];
        // OCRA's ports have their paths for names.
        if variable.owner == BlockId::TOP || self.language == Language::Ocra {
            variable.name.clone()
        } else {
            format!("{}.{}", self.block(variable.owner).path, variable.name)
        }
    }

    /// A block's inputs include the runs of its components, and its outputs what it hides.
    pub(crate) fn ports(&self, block: BlockId) -> Ports {
        let block = self.block(block);
        let runs = block.components.iter().map(|&component| self.block(component).run);
        Ports {
            inputs: block.inputs.iter().copied().chain(runs).collect(),
            outputs: block.outputs.iter().chain(&block.hidden).copied().collect(),
        }
    }

    /// For text that came from a `.pltl` file.
    pub(crate) fn black_precedence_warning(&self) -> Option<Diagnostic> {
        let message = "BLACK groups this differently: it binds `->` and `<->` tighter than `&` and `|`";
        let help = "here `a & b -> c` is `(a & b) -> c`; add brackets to mean the same in both";
        self.unbracketed_implication.map(|span| Diagnostic::warning(span, message).with_help(help))
    }
}

#[cfg(test)]
mod tests;
