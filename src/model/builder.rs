//! The one way to make a [`Model`]. The reader of a tree and the lowering of a flat program both fill it in.

use indexmap::IndexMap;

use super::problems::Problems;
use super::{Arm, Block, Model, Task};
use crate::collections::CompactSort;
use crate::logic::{BlockId, Id, Role, Store, Type, VarId, Variable};
use crate::syntax::ast::File;
use crate::syntax::{Diagnostic, Language, Span, Wording, limits};

#[derive(Default)]
pub struct ModelBuilder {
    pub blocks: Vec<Block>,
    pub params: Vec<VarId>,
    pub shared: Vec<VarId>,
    pub tasks: Vec<Task>,
    pub arms: Vec<Arm>,
    /// The names of the results of the formulas that stand on their own.
    pub formulas: Vec<String>,
    /// Where the text spells out a node. Of several places, the first is quoted.
    pub places: Vec<(Id, Span)>,
}

impl ModelBuilder {
    /// The caller lists it among the components of its parent.
    pub fn add_block(&mut self, store: &mut Store, parent: Option<BlockId>, name: &str, span: Span) -> BlockId {
        let id = BlockId(self.blocks.len());
        let run = store.declare(Variable {
            name: if parent.is_some() { format!("run({name})") } else { "run".into() },
            ty: Type::Bool,
            role: Role::Run(id),
            owner: parent.unwrap_or(id),
        });
        let path = parent.map_or_else(String::new, |parent| self.path_to(parent, name));
        self.blocks.push(Block {
            name: name.into(),
            path,
            span,
            parent,
            components: vec![],
            run,
            inputs: vec![],
            outputs: vec![],
            hidden: vec![],
            assumptions: vec![],
            promises: vec![],
            schedule: vec![],
            written_schedule: vec![],
            connections: vec![],
            implementation: None,
        });
        id
    }

    pub fn path_to(&self, block: BlockId, name: &str) -> String {
        if block == BlockId::TOP { name.into() } else { format!("{}.{name}", self.blocks[block.0].path) }
    }

    /// The model, unless there is an error, and the diagnostics in the order of the text. `doubts` are warnings that
    /// would only distract beside an error.
    pub fn finish(
        self,
        mut store: Store,
        text: &str,
        file: &File,
        problems: Problems,
        doubts: Vec<Diagnostic>,
    ) -> (Option<Model>, Vec<Diagnostic>) {
        let Self { blocks, params, shared, tasks, arms, formulas, places } = self;
        let Problems { mut diagnostics, size, .. } = problems;
        remove_repeats(&mut diagnostics);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return (None, diagnostics);
        }
        diagnostics.extend(doubts);
        diagnostics.compact_sort();
        store.narrow_unbounded_types();
        store.quoted = file.quoted.iter().map(|name| name.to_string()).collect();
        let model = Model {
            store,
            blocks,
            params,
            shared,
            formulas,
            tasks,
            arms,
            language: file.language,
            conventions: file.language.conventions(),
            warnings: diagnostics.clone(),
            goals: IndexMap::new(),
            wording: (file.language != Language::Altl).then(|| Wording::new(text, &file.comments, places.into_iter())),
        };
        let goals = model.list_goals(limits::EXPANSION - size).map_err(|error| diagnostics.push(error));
        diagnostics.compact_sort();
        (goals.ok().map(|goals| Model { goals, ..model }), diagnostics)
    }
}

fn remove_repeats(diagnostics: &mut Vec<Diagnostic>) {
    // Each copy of a component repeats its mistakes.
    diagnostics.compact_sort();
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
    // So does each comparison that `e in {a, b}` stands for. The last one spans the whole.
    diagnostics.dedup_by(|wider, kept| {
        let is_repeated = kept.is_error() && (wider.span.start, &wider.message) == (kept.span.start, &kept.message);
        if is_repeated {
            kept.span = wider.span;
        }
        is_repeated
    });
}
