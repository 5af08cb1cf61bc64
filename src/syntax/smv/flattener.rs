//! The instances of a program while it is flattened, with their names and their variables.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::flat::{FlatProcess, FlatProgram};
use super::problems::Problems;
use super::program::{Clause, Lifetime, PostfixCode, Program};
use super::typing::{Evaluated, Typing, Values};
use crate::collections::{CompactSort, Set};
use crate::logic::{Id, Oracle, VarId};
use crate::syntax::{Diagnostic, Span};

/// What a variable or an instance counts toward the limit on the expanded model, beside its name.
pub const DECLARATION_COST: usize = 16;

#[derive(Clone, Copy)]
pub enum Denotation<'a> {
    /// A `DEFINE` or an argument, with the instance that it is read in.
    Unread(&'a PostfixCode, usize),
    BeingRead,
    Read(Evaluated),
    /// A variable whose type is still to be read, or anything with an error that has been reported.
    Missing,
}

pub struct ModuleInstance<'a> {
    pub path: String,
    pub parent: Option<usize>,
    pub module: usize,
    /// Its module's, with those of each `ISA` in its place.
    pub entries: Vec<&'a Clause>,
    pub members: IndexMap<Rc<str>, (Denotation<'a>, Span)>,
    /// The index of the process that it is a part of.
    pub process: usize,
}

pub struct Process {
    pub name: String,
    pub run: VarId,
    pub span: Span,
    /// The variables that its assignments read.
    pub reads: Set<VarId>,
}

pub struct FlatVariable {
    pub lifetime: Lifetime,
    pub span: Span,
    pub writers: Vec<Writer>,
}

/// What one process says of a variable's next value.
#[derive(Clone, Copy)]
pub struct Writer {
    pub process: usize,
    pub formula: Id,
    pub span: Span,
}

pub struct Flattener<'a> {
    pub text: &'a str,
    pub program: &'a Program,
    pub symbols: IndexMap<Rc<str>, Span>,
    /// `main` comes first, in both.
    pub instances: Vec<ModuleInstance<'a>>,
    pub processes: Vec<Process>,
    pub variables: IndexMap<VarId, FlatVariable>,
    /// Each with its instance.
    pub prefixes: IndexSet<(usize, Rc<str>)>,
    pub values: Values,
    /// The result so far.
    pub flat: FlatProgram,
    pub problems: Problems,
    pub keeps_arms: bool,
    oracle: Oracle<'a>,
}

impl<'a> Flattener<'a> {
    /// `diagnostics` are the parser's.
    pub fn new(text: &'a str, program: &'a Program, diagnostics: Vec<Diagnostic>, oracle: Oracle<'a>) -> Self {
        let (symbols, instances, processes, variables, prefixes, values, flat) = Default::default();
        let problems = Problems::new(diagnostics);
        Self {
            text,
            program,
            symbols,
            instances,
            processes,
            variables,
            prefixes,
            values,
            flat,
            problems,
            keeps_arms: false,
            oracle,
        }
    }

    pub fn typing(&mut self) -> Typing<'_> {
        let Self { text, flat, values, problems, oracle, .. } = self;
        Typing { text, store: &mut flat.store, values, problems, oracle: *oracle }
    }

    pub fn path_to(&self, instance: usize, name: &str) -> String {
        if instance == 0 { name.into() } else { format!("{}.{name}", self.instances[instance].path) }
    }

    pub fn is_main_idle(&self) -> bool {
        !self.variables.values().flat_map(|variable| &variable.writers).any(|writer| writer.process == 0)
    }

    /// Gives the result its variables and its processes.
    pub fn finish(&mut self) -> FlatProgram {
        let mut flat = std::mem::take(&mut self.flat);
        flat.variables = self.variables.iter().map(|(&variable, found)| (variable, found.span)).collect();
        flat.inputs.extend(
            self.variables.iter().filter(|(_, found)| found.lifetime == Lifetime::Input).map(|(&input, _)| input),
        );
        if self.processes.len() == 1 {
            return flat;
        }
        let only_writer = |found: &FlatVariable| if let [only] = found.writers[..] { Some(only.process) } else { None };
        for (index, Process { name, run, span, reads }) in self.processes.iter().enumerate() {
            let is_foreign =
                |read: &VarId| self.variables.get(read).is_some_and(|found| only_writer(found) != Some(index));
            let mut reads: Vec<VarId> = reads.iter().copied().filter(is_foreign).collect();
            reads.compact_sort();
            flat.processes.push(FlatProcess { name: name.clone(), run: *run, span: *span, outputs: vec![], reads });
        }
        for (&variable, found) in &self.variables {
            only_writer(found).into_iter().for_each(|process| flat.processes[process].outputs.push(variable));
        }
        flat.idle_main = self.is_main_idle().then(|| flat.processes.remove(0).run);
        flat
    }
}
