//! What the passes share while they read a tree: the names of each block, and the model so far.

use std::rc::Rc;

use indexmap::IndexMap;

use super::Statement;
use super::builder::ModelBuilder;
use super::meaning::{Expansion, Meaning};
use super::problems::Problems;
use super::scope::{Enumerations, Renaming, Scope};
use super::typing::{ImplicitNames, TermFacts, Typing};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Id, Node, Role, Store, Type, VarId, Variable};
use crate::syntax::ast::{Body, Criterion, Declaration, File, Name, TaskDeclaration};
use crate::syntax::{Diagnostic, Language, Misspelt, Span, limits, shortened};

pub struct Reader<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub store: Store,
    pub model: ModelBuilder,
    pub problems: Problems,
    /// One for each block.
    pub scopes: Vec<Scope<'a>>,
    pub enumerations: Enumerations,
    pub definitions: Definitions,
    pub implicit: ImplicitNames,
    pub terms: TermFacts,
    /// Whether the formula being read is a student's, who can declare nothing.
    pub is_reading_answer: bool,
    /// For each shared variable, the components that assign it.
    pub writers: Map<VarId, Vec<BlockId>>,
    /// What each stretch of the text stands for in each block, unless the text is in our own language.
    pub wordings: IndexMap<(BlockId, Span), [Option<Id>; 2]>,
}

/// The `define`s and `const`s that have been expanded.
#[derive(Default)]
pub struct Definitions {
    /// `None` while one is being expanded, and after it has failed.
    pub expansions: Map<Expansion, Option<Meaning>>,
    /// The places of their bodies.
    pub used: Set<Span>,
    /// How many rounds all quantifiers have made.
    pub rounds: usize,
    /// The statement being read uses a `define` that was expanded for an earlier one.
    pub is_reused: bool,
    pub size_at_last_statement: usize,
}

/// Whether the text has a formula on its own, and no components.
pub fn is_formula(file: &File) -> bool {
    file.bodies.len() == 1 && file.bodies[0].iter().any(|(found, _)| matches!(found, Declaration::Formula(..)))
}

impl<'a> Reader<'a> {
    /// `diagnostics` are the parser's.
    pub fn new(text: &'a str, file: &'a File, diagnostics: Vec<Diagnostic>) -> Self {
        let is_means = |(found, _): &(Declaration, Span)| {
            matches!(found, Declaration::Task(TaskDeclaration { criterion: Criterion::Means(_), .. }))
        };
        let is_allowed = is_formula(file) || file.bodies.len() == 1 && file.bodies[0].iter().any(is_means);
        let (problems, implicit) =
            (Problems::new(diagnostics), ImplicitNames { is_allowed, ..ImplicitNames::default() });
        let (store, model, scopes, enumerations, definitions, terms, writers, wordings) = Default::default();
        Self {
            text,
            file,
            store,
            model,
            problems,
            scopes,
            enumerations,
            definitions,
            implicit,
            terms,
            is_reading_answer: false,
            writers,
            wordings,
        }
    }

    pub fn typing(&mut self) -> Typing<'_> {
        let Self { text, file, store, enumerations, terms, implicit, problems, .. } = self;
        Typing { text, file, store, enumerations, terms, implicit, problems }
    }

    pub fn add_block(&mut self, parent: Option<BlockId>, name: &Name, body: usize, renaming: Rc<Renaming>) -> BlockId {
        let block = self.model.add_block(&mut self.store, parent, &name.text, name.span);
        self.problems.grow(self.model.blocks[block.0].path.len() / 8 + self.file.bodies[body].len(), name.span);
        self.scopes.push(Scope::new(body, renaming));
        block
    }

    pub fn new_variable(&mut self, owner: BlockId, name: &str, ty: Type, role: Role) -> VarId {
        self.store.declare(Variable { name: name.into(), ty, role, owner })
    }

    /// A formula with its label, and counted toward the size. `None` if the formula had an error.
    pub fn statement(&mut self, block: BlockId, name: &str, formula: Option<Id>, span: Span) -> Option<Statement> {
        let name = self.model.path_to(block, name);
        let formula = formula?;
        self.problems.count_name(&name, span);
        // Each statement is rewritten on its own, so what it shares with an earlier one is work again.
        if std::mem::take(&mut self.definitions.is_reused) {
            let size = self.expanded_size(Some(formula));
            let since_last = self.problems.size - self.definitions.size_at_last_statement;
            self.problems.grow(size.saturating_sub(since_last), span);
        }
        self.definitions.size_at_last_statement = self.problems.size;
        Some(Statement { name, formula, span })
    }

    /// What a formula counts toward the limit on the expanded model.
    pub fn expanded_size(&self, formula: Option<Id>) -> usize {
        let cost = |id| match self.store[id] {
            Node::Bounded(bounded, _) => usize::from(bounded.steps) * limits::BOUND_STEP_COST,
            Node::Atom(_) => 0,
            _ => 1,
        };
        self.store.reachable(formula).into_iter().map(cost).sum()
    }

    pub fn title(&self, block: BlockId) -> String {
        if block == BlockId::TOP {
            "the top level".into()
        } else {
            format!("`{}`", shortened(&self.model.blocks[block.0].name))
        }
    }

    /// Of the meanings that share a span, the last is the one that the text stands for.
    pub fn note_wording(&mut self, block: BlockId, Meaning { term, formula, span, .. }: Meaning) {
        if self.file.language != Language::Altl && span != Span::default() {
            self.wordings.insert((block, span), [term, formula]);
        }
    }

    pub fn body(&self, block: BlockId) -> &'a Body {
        &self.file.bodies[self.scopes[block.0].body]
    }

    /// The block and the blocks around it, innermost first.
    pub fn outward(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |block| self.model.blocks[block.0].parent)
    }

    pub fn misspelt<'b>(&'b self, name: &'b str, span: Span) -> Misspelt<'b> {
        Misspelt { name, text: self.text, span }
    }
}
