//! The state that the passes share while they flatten a program, and what an expression is found to be.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::program::{Clause, Lifetime, PostfixCode, Program};
use crate::collections::{Map, Set};
use crate::logic::{Id, Oracle, Store, Value, VarId};
use crate::syntax::ast::{ClaimKind, ConstraintKind};
use crate::syntax::faults::{FaultId, Faults};
use crate::syntax::{Code, Diagnostic, Help, Span, limits};

/// What the quick search for erroneous states may spend on one file, in evaluated nodes: a few tenths of a second.
const SEARCH_EFFORT: usize = 40_000_000;
/// What a variable or an instance counts toward the limit on the expanded model, beside its name.
pub const DECLARATION_COST: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    /// A Boolean, a number or a symbol. A number that is mixed with symbols is the symbol made of its digits.
    Scalar(Id),
    /// These four are indices into the flattener's lists.
    Set(usize),
    Array(usize),
    Instance(usize),
    /// The `a` of a name that is declared as `a[2]` or `a.b`.
    Prefix(usize),
    Ltl(Id),
    /// The LTL formula that holds on all paths exactly when this does, and the same for its negation, where known.
    Ctl([Option<Id>; 2]),
}

#[derive(Clone, Copy)]
pub struct Evaluated {
    pub sort: Sort,
    /// Where it has no value.
    pub fault: Option<FaultId>,
    /// The first places where it reads a next value, and an input.
    pub next: Option<Span>,
    pub input: Option<Span>,
    pub span: Span,
}

impl Evaluated {
    pub fn new(sort: Sort, span: Span) -> Self {
        Self { sort, fault: None, next: None, input: None, span }
    }
}

/// A set, whose parts come before it in the list.
#[derive(Clone, Copy)]
pub enum SetNode {
    Single(Id),
    Range(Value, Value),
    Union(usize, usize),
    Choice(Id, usize, usize),
}

/// The states in which NuSMV refuses to evaluate something.
#[derive(Clone)]
pub struct Array {
    pub low: Value,
    pub elements: Vec<Evaluated>,
}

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
    /// For an enumeration of numbers with gaps: that it has one of them.
    pub domain: Option<Id>,
    pub writers: Vec<Writer>,
}

/// What one process says of a variable's next value.
#[derive(Clone, Copy)]
pub struct Writer {
    pub process: usize,
    pub formula: Id,
    pub span: Span,
}

pub enum Purpose {
    Constraint(ConstraintKind),
    Fairness(Option<Id>),
    Claim(ClaimKind),
}

pub struct FlatStatement {
    pub purpose: Purpose,
    pub label: String,
    pub formula: Id,
    pub span: Span,
}

pub struct Flattener<'a> {
    pub text: &'a str,
    pub program: &'a Program,
    /// Temporal operators stand directly on terms here: the tree makes no difference between the two.
    pub store: Store,
    pub symbols: IndexMap<Rc<str>, Span>,
    /// `main` comes first, in both.
    pub instances: Vec<ModuleInstance<'a>>,
    pub processes: Vec<Process>,
    pub variables: IndexMap<VarId, FlatVariable>,
    pub arrays: Vec<Array>,
    /// Each with its instance.
    pub prefixes: IndexSet<(usize, Rc<str>)>,
    pub sets: Vec<SetNode>,
    pub faults: Faults,
    pub statements: Vec<FlatStatement>,
    /// The first `TRANS` or `INVAR`. Assignments alone leave no state without a successor.
    pub may_block: Set<Span>,
    /// Where `1` or `0` stands for a Boolean.
    pub old_booleans: Vec<Span>,
    /// For each term, the same in the next state.
    pub primed: Map<Id, Id>,
    /// Where `main` spells a term out, and the path of a `DEFINE` that names it.
    pub places: Map<Id, Span>,
    pub definitions: Map<Id, String>,
    pub diagnostics: Vec<Diagnostic>,
    pub errors: usize,
    pub effort: usize,
    pub oracle: Oracle<'a>,
    size: usize,
}

impl<'a> Flattener<'a> {
    /// `diagnostics` are the parser's.
    pub fn new(text: &'a str, program: &'a Program, diagnostics: Vec<Diagnostic>, oracle: Oracle<'a>) -> Self {
        Self {
            text,
            program,
            store: Store::default(),
            symbols: IndexMap::new(),
            instances: vec![],
            processes: vec![],
            variables: IndexMap::new(),
            arrays: vec![],
            prefixes: IndexSet::new(),
            sets: vec![],
            faults: Faults::default(),
            statements: vec![],
            may_block: Set::default(),
            old_booleans: vec![],
            primed: Map::default(),
            places: Map::default(),
            definitions: Map::default(),
            errors: diagnostics.iter().filter(|found| found.is_error()).count(),
            diagnostics,
            effort: SEARCH_EFFORT,
            oracle,
            size: 0,
        }
    }

    pub fn is_sound(&self) -> bool {
        self.errors == 0
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        // Each instance of a module repeats its mistakes.
        let repeats = |known: &Diagnostic| {
            known.span == diagnostic.span
                && (self.errors > 0 || !diagnostic.is_error() && known.code == diagnostic.code)
        };
        if self.errors < limits::SYNTAX_ERRORS && !self.diagnostics.iter().any(repeats) {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    /// Always `None`, for the caller to return.
    pub fn error<T>(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) -> Option<T> {
        self.report(Diagnostic::error(code, span, message).with_help(help));
        None
    }

    /// Counts toward the limit on the expanded model. `None` once that or the limit on errors is passed.
    pub fn grow(&mut self, nodes: usize, span: Span) -> Option<()> {
        let was_within = self.size <= limits::EXPANSION;
        self.size = self.size.saturating_add(nodes);
        if self.size > limits::EXPANSION && was_within {
            self.errors += 1;
            let help = "each element of an array, each instance of a module and each computed index adds to the size";
            self.diagnostics.push(limits::too_large_expanded(span).with_help(help));
        }
        (self.size <= limits::EXPANSION && self.errors < limits::SYNTAX_ERRORS).then_some(())
    }

    pub fn path_to(&self, instance: usize, name: &str) -> String {
        if instance == 0 { name.into() } else { format!("{}.{name}", self.instances[instance].path) }
    }
}
