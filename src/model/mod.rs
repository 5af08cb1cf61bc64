//! A model with its names, types, wires and hierarchy checked.
//!
//! A wire is one variable, shared by every port that it joins, at any depth.

mod copies;
mod enumerations;
mod expression;
mod names;
mod operators;
mod reader;
mod statements;
mod wires;

pub use reader::analyse;

use crate::logic::{BlockId, Id, Ports, Store, VarId};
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

impl Model {
    /// Reads a model or a formula.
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

    /// The names of the guarantees that can be checked: those at the top level, and those of components that have
    /// components or an implementation.
    pub fn guarantees(&self) -> impl Iterator<Item = &str> {
        self.checked().map(|(_, guarantee)| guarantee.name.as_str())
    }

    pub(crate) fn block(&self, block: BlockId) -> &Block {
        &self.blocks[block.0]
    }

    pub(crate) fn is_checked(&self, block: BlockId) -> bool {
        block == BlockId::TOP || !self.block(block).components.is_empty() || self.block(block).implementation.is_some()
    }

    /// Every guarantee, checked or trusted.
    pub(crate) fn all_guarantees(&self) -> impl Iterator<Item = (BlockId, &Statement)> {
        let blocks = self.blocks.iter().enumerate();
        blocks.flat_map(|(index, block)| block.guarantees.iter().map(move |guarantee| (BlockId(index), guarantee)))
    }

    pub(crate) fn checked(&self) -> impl Iterator<Item = (BlockId, &Statement)> {
        self.all_guarantees().filter(|&(block, _)| self.is_checked(block))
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
