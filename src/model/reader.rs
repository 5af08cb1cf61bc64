//! The state that the passes share while they read a tree: what is built so far, the diagnostics, and the limits.

use std::rc::Rc;

use indexmap::IndexMap;

use super::meaning::{Expansion, Meaning};
use super::scope::{Enumerations, Renaming, Scope};
use super::{Block, Statement, Task};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Id, Node, Role, Store, Type, VarId, Variable};
use crate::syntax::ast::{Body, Criterion, Declaration, File, Name, TaskDeclaration};
use crate::syntax::faults::Faults;
use crate::syntax::{Code, Diagnostic, Help, Language, Misspelt, Span, limits, shortened};

/// Past this many, more errors help nobody, and their suggestions take time to find.
const MOST_ERRORS: usize = 200;
pub const MOST_WARNINGS: usize = 100;
/// The size of a model is counted in nodes, and a name counts by the memory that it takes: about one node for this.
pub const BYTES_PER_NODE: usize = 32;

pub struct Reader<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub store: Store,
    pub blocks: Vec<Block>,
    /// One for each block.
    pub scopes: Vec<Scope<'a>>,
    pub params: Vec<VarId>,
    pub shared: Vec<VarId>,
    /// For each shared variable, the components that assign it.
    pub writers: Map<VarId, Vec<BlockId>>,
    /// How many rounds all quantifiers have made.
    pub rounds: usize,
    /// Whether the text has a formula on its own, and no components.
    pub is_formula: bool,
    /// Whether a name that is not declared is a Boolean. It is beside such a formula or a `means`, but not in an answer.
    pub declares_implicitly: bool,
    pub tasks: Vec<Task>,
    /// The names of the results of those formulas.
    pub formulas: Vec<String>,
    pub enumerations: Enumerations,
    /// The statement being read uses a `define` that was expanded for an earlier one.
    pub reuses_define: bool,
    /// The Booleans that a formula file uses without declaring them, each with the places where it does.
    pub implicit: IndexMap<VarId, Vec<Span>>,
    /// Where one of those is compared with another variable.
    pub implicit_comparisons: Vec<([VarId; 2], Span)>,
    /// The terms with a default that have been counted toward the size.
    pub with_defaults: Set<Id>,
    /// The terms that only choose among constants, which unbounded data may be compared with.
    pub constant_choices: Set<Id>,
    /// What each stretch of the text stands for in each block, unless the text is in our own language.
    pub wordings: IndexMap<(BlockId, Span), [Option<Id>; 2]>,
    /// `None` while a `define` or a `const` is being expanded, and after it has failed.
    pub expansions: Map<Expansion, Option<Meaning>>,
    /// The bodies that have been expanded.
    pub used_defines: Set<Span>,
    pub faults: Faults,
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// How much of [`limits::EXPANSION`] is used.
    pub size: usize,
    pub size_at_last_statement: usize,
}

impl<'a> Reader<'a> {
    /// `diagnostics` are the parser's.
    pub fn new(text: &'a str, file: &'a File, diagnostics: Vec<Diagnostic>) -> Self {
        let has = |wanted: fn(&Declaration) -> bool| file.bodies[0].iter().any(|(declaration, _)| wanted(declaration));
        let has_no_components = file.bodies.len() == 1;
        let is_formula = has(|found| matches!(found, Declaration::Formula(..))) && has_no_components;
        let has_means =
            has(|found| matches!(found, Declaration::Task(TaskDeclaration { criterion: Criterion::Means(_), .. })));
        Self {
            text,
            file,
            store: Store::default(),
            blocks: vec![],
            scopes: vec![],
            params: vec![],
            shared: vec![],
            writers: Map::default(),
            rounds: 0,
            is_formula,
            declares_implicitly: is_formula || has_means && has_no_components,
            tasks: vec![],
            enumerations: Enumerations::default(),
            reuses_define: false,
            formulas: vec![],
            implicit: IndexMap::new(),
            implicit_comparisons: vec![],
            with_defaults: Set::default(),
            constant_choices: Set::default(),
            wordings: IndexMap::new(),
            expansions: Map::default(),
            used_defines: Set::default(),
            faults: Faults::default(),
            diagnostics,
            errors: 0,
            warnings: 0,
            size: 0,
            size_at_last_statement: 0,
        }
    }

    pub fn add_block(&mut self, parent: Option<BlockId>, name: &Name, body: usize, renaming: Rc<Renaming>) -> BlockId {
        let id = BlockId(self.blocks.len());
        let run = self.store.declare(Variable {
            name: if parent.is_some() { format!("run({})", name.text) } else { "run".into() },
            ty: Type::Bool,
            role: Role::Run(id),
            owner: parent.unwrap_or(id),
        });
        let path = parent.map_or_else(String::new, |parent| self.path_to(parent, &name.text));
        self.grow(path.len() / 8 + self.file.bodies[body].len(), name.span);
        self.blocks.push(Block {
            name: name.text.to_string(),
            path,
            span: name.span,
            parent,
            components: vec![],
            run,
            inputs: vec![],
            outputs: vec![],
            hidden: vec![],
            assumptions: vec![],
            promises: vec![],
            schedule: vec![],
            connections: vec![],
            implementation: None,
        });
        self.scopes.push(Scope::new(body, renaming));
        id
    }

    pub fn new_variable(&mut self, owner: BlockId, name: &str, ty: Type, role: Role) -> VarId {
        self.store.declare(Variable { name: name.into(), ty, role, owner })
    }

    /// A formula with its label, and counted toward the size. `None` if the formula had an error.
    pub fn statement(&mut self, block: BlockId, name: &str, formula: Option<Id>, span: Span) -> Option<Statement> {
        let name = self.path_to(block, name);
        let formula = formula?;
        self.count_name(&name, span);
        // Each statement is rewritten on its own, so what it shares with an earlier one is work again.
        if std::mem::take(&mut self.reuses_define) && self.file.language != Language::Smv {
            let size = self.expanded_size(Some(formula));
            let since_last = self.size - self.size_at_last_statement;
            self.grow(size.saturating_sub(since_last), span);
        }
        self.size_at_last_statement = self.size;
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

    pub fn path_to(&self, block: BlockId, name: &str) -> String {
        if block == BlockId::TOP { name.into() } else { format!("{}.{name}", self.blocks[block.0].path) }
    }

    pub fn title(&self, block: BlockId) -> String {
        if block == BlockId::TOP {
            "the top level".into()
        } else {
            format!("`{}`", shortened(&self.blocks[block.0].name))
        }
    }

    /// For advice that spells something out.
    pub fn in_language<T>(&self, ours: T, ocra: T) -> T {
        if self.file.language == Language::Ocra { ocra } else { ours }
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
        std::iter::successors(Some(block), |block| self.blocks[block.0].parent)
    }

    /// Counts toward the limit on the expanded size. Work that is cheaper than a node is counted as a fraction of one.
    pub fn grow(&mut self, nodes: usize, span: Span) {
        let was_too_large = self.is_too_large();
        self.size = self.size.saturating_add(nodes);
        if self.is_too_large() && !was_too_large {
            self.diagnostics.push(limits::too_large_expanded(span));
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.size > limits::EXPANSION
    }

    /// Counts the work of copying and comparing a name.
    pub fn count_name(&mut self, name: &str, span: Span) {
        self.grow(name.len() / BYTES_PER_NODE, span);
    }

    pub fn has_given_up(&self) -> bool {
        self.is_too_large() || self.has_too_many_errors()
    }

    pub fn has_too_many_warnings(&self) -> bool {
        self.warnings >= MOST_WARNINGS
    }

    pub fn has_too_many_errors(&self) -> bool {
        self.errors >= MOST_ERRORS
    }

    pub fn misspelt<'b>(&'b self, name: &'b str, span: Span) -> Misspelt<'b> {
        Misspelt { name, text: self.text, span }
    }

    pub fn error(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) {
        self.report(Diagnostic::error(code, span, message).with_help(help));
    }

    pub fn warn(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) {
        self.report(Diagnostic::warning(code, span, message).with_help(help));
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        let (count, most) =
            if diagnostic.is_error() { (&mut self.errors, MOST_ERRORS) } else { (&mut self.warnings, MOST_WARNINGS) };
        if *count < most {
            *count += 1;
            self.diagnostics.push(diagnostic);
        }
    }
}
