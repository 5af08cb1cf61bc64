//! From a syntax tree to a [`Model`], in passes: copies, names, wires, statements.
//!
//! A pass that meets an error records it and goes on, so that one run reports several mistakes.

use std::rc::Rc;

use super::copies::Renaming;
use super::expression::{Expansion, Meaning};
use super::names::Scope;
use super::{Analysis, Block, Model};
use crate::logic::{BlockId, Map, Role, Set, Store, Type, VarId, Variable};
use crate::syntax::ast::{Body, Declaration, File, Name};
use crate::syntax::{Diagnostic, Span, limits, parse};

pub struct Reader<'a> {
    pub file: &'a File,
    pub store: Store,
    pub blocks: Vec<Block>,
    /// One for each block.
    pub scopes: Vec<Scope<'a>>,
    pub params: Vec<VarId>,
    pub is_formula: bool,
    /// `None` while a `define` or a `const` is being expanded, and after it has failed.
    pub expansions: Map<Expansion, Option<Meaning>>,
    /// The bodies that have been expanded.
    pub used_defines: Set<Span>,
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    size: usize,
}

pub fn analyse(text: &str) -> Analysis {
    let (file, diagnostics) = parse(text);
    let has = |wanted: fn(&Declaration) -> bool| file.bodies[0].iter().any(|(declaration, _)| wanted(declaration));
    let mut reader = Reader {
        file: &file,
        store: Store::default(),
        blocks: vec![],
        scopes: vec![],
        params: vec![],
        is_formula: has(|found| matches!(found, Declaration::Formula(_))) && file.bodies.len() == 1,
        expansions: Map::default(),
        used_defines: Set::default(),
        diagnostics,
        errors: 0,
        size: 0,
    };
    if file.bodies[0].is_empty() && !reader.diagnostics.iter().any(Diagnostic::is_error) {
        reader.error(Span::default(), "there is no model here", "write a formula such as `G (request -> F grant)`");
    }
    reader.instantiate();
    for pass in [
        Reader::declare_names,
        Reader::resolve_types,
        Reader::join_wires,
        Reader::read_statements,
        Reader::read_unused_defines,
    ] {
        for block in (0..reader.blocks.len()).map(BlockId) {
            if !reader.is_too_large() {
                pass(&mut reader, block);
            }
        }
    }
    let symbols = reader.symbols();
    let Reader { store, blocks, params, is_formula, mut diagnostics, .. } = reader;
    // Each copy of a component repeats its mistakes.
    diagnostics.sort();
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
    let model = (!diagnostics.iter().any(Diagnostic::is_error)).then(|| Model {
        store,
        blocks,
        params,
        is_formula,
        warnings: diagnostics.clone(),
        unbracketed_implication: file.unbracketed_implications.first().copied(),
    });
    Analysis { model, diagnostics, symbols }
}

impl<'a> Reader<'a> {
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
            guarantees: vec![],
            schedule: vec![],
            implementation: None,
        });
        self.scopes.push(Scope::new(body, renaming));
        id
    }

    pub fn path_to(&self, block: BlockId, name: &str) -> String {
        if block == BlockId::TOP { name.into() } else { format!("{}.{name}", self.blocks[block.0].path) }
    }

    pub fn body(&self, block: BlockId) -> &'a Body {
        &self.file.bodies[self.scopes[block.0].body]
    }

    /// The block and the blocks around it, innermost first.
    pub fn outward(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |block| self.blocks[block.0].parent)
    }

    /// Counts toward the limit on the expanded size.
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

    /// Past this many, more errors help nobody, and their suggestions take time to find.
    pub fn has_said_enough(&self) -> bool {
        self.errors >= 200
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if !self.has_said_enough() {
            self.errors += 1;
            self.diagnostics.push(Diagnostic::error(span, message).with_help(help));
        }
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if self.diagnostics.len() < 100 {
            self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        }
    }
}
