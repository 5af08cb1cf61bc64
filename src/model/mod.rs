//! A model with its names, types, wires and hierarchy checked.
//!
//! A wire is one variable, shared by every port that it joins, at any depth.
//!
//! [`Model`], [`block`] and [`goals`] are the result, and [`builder`] makes it. [`lowering`] fills that in from an SMV
//! program. [`passes`] does so from a tree: a [`reader::Reader`] looks up its names, and gives its operators to
//! [`typing`]. [`answers`] and `pairs` read a second text with the names of a first.

mod answers;
mod block;
mod builder;
mod completion;
mod connections;
mod copies;
mod elements;
mod expression;
mod families;
mod goals;
mod lookup;
mod lowering;
mod meaning;
mod misreadings;
mod names;
#[cfg(not(target_arch = "wasm32"))]
mod pairs;
mod passes;
mod problems;
mod promises;
mod reader;
mod scope;
mod shared;
mod statements;
mod steps;
mod tasks;
mod transfer;
mod types;
mod typing;
mod wires;

pub use answers::{ANSWER, Attempt};
pub use block::{Arm, Block, Implementation, Promise, PromiseId, Statement, TakenStep, Task, TaskKind};
pub use passes::{Analysis, Origin, analyse, read_model};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::logic::{BlockId, Ports, Store, VarId};
use crate::syntax::printer::Printer;
use crate::syntax::{Conventions, Diagnostic, Language, Span, Wording};

/// A model, or a formula on its own, that has been read without errors.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) store: Store,
    /// The top level first, and every block before its components.
    pub(crate) blocks: Vec<Block>,
    pub(crate) params: Vec<VarId>,
    pub(crate) shared: Vec<VarId>,
    /// The results of the formulas that stand on their own, unless the text has components.
    formulas: Vec<String>,
    pub(crate) tasks: Vec<Task>,
    /// Only if it was read to be explored. An inner one comes before the one around it.
    pub(crate) arms: Vec<Arm>,
    /// For the editor and the help, which speak of the text itself.
    pub(crate) language: Language,
    pub(crate) conventions: Conventions,
    pub(crate) warnings: Vec<Diagnostic>,
    /// All that is checked, by the name of its result, and block by block.
    goals: IndexMap<String, Goal>,
    /// For a text in another language than ours.
    wording: Option<Wording>,
}

/// Something that can be checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Goal {
    /// A promise follows from what its block holds.
    Promise(PromiseId),
    /// A component's assumptions hold on its own trace, whatever it promises itself.
    Assumption {
        component: BlockId,
        /// The contract whose assumptions are checked. With `None`, the component's block-level assumptions are.
        contract: Option<PromiseId>,
        /// Under the assumptions and the `using` of this contract of the block around, or else under that block's own.
        under: Option<PromiseId>,
    },
    /// Nothing: all that is asked for is a run of this block.
    Example(BlockId),
}

impl Model {
    /// What is legal but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of all that can be checked: the guarantees and contracts at the top level, those of components that
    /// have components or an implementation, and the assumptions of components, such as `filter.assume`.
    pub fn guarantees(&self) -> impl Iterator<Item = &str> {
        self.goals.keys().map(String::as_str)
    }

    pub(crate) fn is_formula(&self) -> bool {
        !self.formulas.is_empty()
    }

    pub(crate) fn block(&self, block: BlockId) -> &Block {
        &self.blocks[block.0]
    }

    /// Whether every component runs at every step, unless the options say otherwise.
    pub(crate) fn is_synchronous(&self) -> bool {
        self.conventions.is_synchronous
    }

    /// Whether it has components with inputs and outputs of their own.
    pub(crate) fn has_interfaces(&self) -> bool {
        self.blocks.len() > 1 && !self.conventions.is_one_program
    }

    /// Why its states cannot be counted, if they cannot.
    pub(crate) fn why_no_states(&self) -> Option<String> {
        let is_leaf = |block: &&Block| block.components.is_empty() && !self.conventions.is_one_program;
        if let Some(block) = self.blocks.iter().filter(is_leaf).find(|block| block.implementation.is_none()) {
            let owner = if block.path.is_empty() { "this text".into() } else { format!("`{}`", block.path) };
            return Some(format!("only implementations have states, and {owner} has none"));
        }
        if self.blocks[1..].iter().any(|block| !block.connections.is_empty()) {
            return Some("the states of a model with a `connect` inside a component are not counted".into());
        }
        self.store
            .has_unbounded_variables()
            .then(|| "the states of a model with `int` or `real` are not counted".into())
    }

    /// Prints formulas as the text has them. `store` is the model's, or has grown from it.
    pub(crate) fn printer<'a>(&'a self, store: &'a Store, max_nodes: usize) -> Printer<'a> {
        Printer { max_nodes, wording: self.wording.as_ref(), ..Printer::new(store) }
    }

    /// A stretch of a text in another language, on one line.
    pub(crate) fn quote(&self, place: Span, most_bytes: usize) -> Option<String> {
        self.wording.as_ref().map(|wording| wording.quote(place, most_bytes))
    }

    /// A variable's name from the top level, as in `line.seen`.
    pub(crate) fn path_of(&self, variable: VarId) -> String {
        let variable = &self.store[variable];
        if variable.owner == BlockId::TOP || self.conventions.names_are_paths {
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
}

#[cfg(test)]
mod tests;
