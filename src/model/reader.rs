//! From a syntax tree to a [`Model`], in passes: copies, names, wires, statements, goals.
//!
//! A pass that meets an error records it and goes on, so that one run reports several mistakes.

use std::rc::Rc;

use indexmap::IndexMap;

use super::copies::Renaming;
use super::enumerations::Enumerations;
use super::expression::{Expansion, Meaning};
use super::names::Scope;
use super::{Analysis, Block, Model};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Id, Role, Store, Type, VarId, Variable};
use crate::syntax::ast::{Body, Declaration, File, Name, Symbol};
use crate::syntax::{Diagnostic, Language, Span, Wording, limits, parse, shortened};

pub struct Reader<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub store: Store,
    pub blocks: Vec<Block>,
    /// One for each block.
    pub scopes: Vec<Scope<'a>>,
    pub params: Vec<VarId>,
    pub is_formula: bool,
    pub enumerations: Enumerations,
    /// The statement being read uses a `define` that was expanded for an earlier one.
    pub reuses_define: bool,
    /// The Booleans that a formula file uses without declaring them.
    pub implicit: Set<VarId>,
    /// The terms with a default that have been counted toward the size.
    pub with_defaults: Set<Id>,
    /// The terms that only choose among constants, which unbounded data may be compared with.
    pub constant_choices: Set<Id>,
    /// What each stretch of the text stands for in each block, unless the text is in our own language.
    wordings: IndexMap<(BlockId, Span), [Option<Id>; 2]>,
    /// `None` while a `define` or a `const` is being expanded, and after it has failed.
    pub expansions: Map<Expansion, Option<Meaning>>,
    /// The bodies that have been expanded.
    pub used_defines: Set<Span>,
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    pub size: usize,
    pub size_at_last_statement: usize,
}

pub fn analyse(text: &str) -> Analysis {
    read(text, |reader| reader.file.symbols.clone().unwrap_or_else(|| reader.symbols()))
}

pub fn read(text: &str, describe: fn(&Reader) -> Vec<Symbol>) -> Analysis {
    let (file, diagnostics) = parse(text);
    let of_syntax = diagnostics.len();
    let has = |wanted: fn(&Declaration) -> bool| file.bodies[0].iter().any(|(declaration, _)| wanted(declaration));
    let mut reader = Reader {
        text,
        file: &file,
        store: Store::default(),
        blocks: vec![],
        scopes: vec![],
        params: vec![],
        is_formula: has(|found| matches!(found, Declaration::Formula(_))) && file.bodies.len() == 1,
        enumerations: Enumerations::default(),
        reuses_define: false,
        implicit: Set::default(),
        with_defaults: Set::default(),
        constant_choices: Set::default(),
        wordings: IndexMap::new(),
        expansions: Map::default(),
        used_defines: Set::default(),
        diagnostics,
        errors: 0,
        warnings: 0,
        size: 0,
        size_at_last_statement: 0,
    };
    let language = file.language;
    if language == Language::Altl && file.bodies[0].is_empty() && !reader.diagnostics.iter().any(Diagnostic::is_error) {
        reader.error(Span::default(), "there is no model here", "write a formula such as `G (request -> F grant)`");
    }
    reader.instantiate();
    for pass in [
        Reader::declare_names,
        Reader::resolve_types,
        Reader::join_wires,
        Reader::read_statements,
        Reader::complete_promises,
        Reader::read_unused_defines,
    ] {
        for block in (0..reader.blocks.len()).map(BlockId) {
            if !reader.has_given_up() {
                pass(&mut reader, block);
            }
        }
    }
    reader.settle_connected_inputs();
    let symbols = describe(&reader);
    let Reader { mut store, blocks, params, is_formula, mut diagnostics, wordings, size, .. } = reader;
    if file.is_misshapen {
        // What else was found follows from the missing part.
        diagnostics.truncate(of_syntax);
    }
    // Each copy of a component repeats its mistakes.
    diagnostics.sort();
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
    // So does each comparison that `e in {a, b}` stands for. The last one spans the whole.
    diagnostics.dedup_by(|wider, kept| {
        let is_repeated = kept.is_error() && (wider.span.start, &wider.message) == (kept.span.start, &kept.message);
        if is_repeated {
            kept.span = wider.span;
        }
        is_repeated
    });
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Analysis { language, model: None, diagnostics, symbols };
    }
    store.narrow_unbounded_types();
    let places = wordings.into_iter().flat_map(|((_, span), ids)| ids.into_iter().flatten().map(move |id| (id, span)));
    let model = Model {
        store,
        blocks,
        params,
        is_formula,
        language,
        warnings: diagnostics.clone(),
        goals: IndexMap::new(),
        wording: (language != Language::Altl).then(|| Wording::new(text, &file.comments, places)),
        unbracketed_implication: file.unbracketed_implications.first().copied(),
    };
    let goals = model.list_goals(limits::EXPANSION - size).map_err(|error| diagnostics.push(error));
    diagnostics.sort();
    Analysis { language, model: goals.ok().map(|goals| Model { goals, ..model }), diagnostics, symbols }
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
            assumptions: vec![],
            promises: vec![],
            schedule: vec![],
            connections: vec![],
            implementation: None,
        });
        self.scopes.push(Scope::new(body, renaming));
        id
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
        if self.file.language != Language::Altl {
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

    /// Counts the work of copying and comparing a name.
    pub fn weigh(&mut self, name: &str, span: Span) {
        self.grow(name.len() / 32, span);
    }

    pub fn has_given_up(&self) -> bool {
        self.is_too_large() || self.has_said_enough()
    }

    pub fn has_warned_enough(&self) -> bool {
        self.warnings >= 100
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
        if !self.has_warned_enough() {
            self.warnings += 1;
            self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        }
    }
}
