//! The tables of names that the reader fills in: one for each block, and one for the symbols of all enumerations.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::PromiseId;
use crate::collections::{Map, Set};
use crate::logic::{BlockId, EnumId, Type, Value, VarId};
use crate::syntax::Span;
use crate::syntax::ast::{self, Expression, VariableKind};

#[derive(Default)]
pub struct Scope<'a> {
    /// Its text, as an index into the file's bodies.
    pub body: usize,
    pub renaming: Rc<Renaming>,
    pub names: IndexMap<Rc<str>, (Entity<'a>, Span), FxBuildHasher>,
    pub components: Map<Rc<str>, BlockId>,
    /// `None` for one with an error.
    pub promises: Map<Rc<str>, Option<PromiseId>>,
    /// The wires that one of its components outputs.
    pub written: Set<Rc<str>>,
    /// A component could not be read, so a wire that seems to be missing may not be.
    pub is_incomplete: bool,
    /// `None` for one with an error.
    pub types: Map<Rc<str>, Option<Type>>,
    /// The elements that each declared name with indices stands for, by its place.
    pub elements: Map<Span, Vec<Rc<str>>>,
    /// The names of arrays, without any index.
    pub arrays: Set<Rc<str>>,
    /// The shared variables among its inputs.
    pub shared: Set<VarId>,
    /// Which block around this one declares a name, if any does.
    pub homes: Map<Rc<str>, Option<BlockId>>,
}

/// What a name can stand for.
#[derive(Clone, Copy)]
pub enum Entity<'a> {
    Type(&'a ast::TypeExpression),
    Const(&'a Expression),
    /// The constant that tells the components of a family apart.
    Index(Value),
    Define(&'a Expression),
    /// Its type and its variable are `None` until their pass has run, and after an error.
    Declared {
        kind: VariableKind,
        ty: Option<Type>,
        variable: Option<VarId>,
    },
    /// A wire between the block's components that the block does not declare.
    Wire(Option<VarId>),
}

impl Scope<'_> {
    pub fn new(body: usize, renaming: Rc<Renaming>) -> Self {
        Self { body, renaming, ..Self::default() }
    }
}

impl Entity<'_> {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type(_) => "type",
            Self::Const(_) | Self::Index(_) => "const",
            Self::Define(_) => "define",
            Self::Declared { kind: VariableKind::Input, .. } => "input",
            Self::Declared { kind: VariableKind::Output, .. } => "output",
            Self::Declared { kind: VariableKind::Var, .. } => "var",
            Self::Declared { kind: VariableKind::Param, .. } => "param",
            Self::Declared { kind: VariableKind::Shared, .. } => "shared",
            Self::Wire(_) => "wire",
        }
    }

    /// Signals belong to their own block. Everything else is seen from the blocks inside too.
    pub fn is_signal(self) -> bool {
        matches!(self, Self::Wire(_))
            || matches!(self, Self::Declared { kind, .. } if !matches!(kind, VariableKind::Param | VariableKind::Shared))
    }
}

/// From the names in a copied text to the names in the copy.
#[derive(Clone, Debug, Default)]
pub struct Renaming(pub Map<Rc<str>, Rc<str>>);

impl Renaming {
    pub fn apply(&self, name: &Rc<str>) -> Rc<str> {
        self.0.get(name).unwrap_or(name).clone()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn then(&self, later: &Self) -> Self {
        let mut both = later.clone();
        both.0.extend(self.0.iter().map(|(old, new)| (old.clone(), later.apply(new))));
        both
    }
}

#[derive(Default)]
pub struct Enumerations {
    pub declared: Set<EnumId>,
    /// For each symbol's code, the declared enumerations that list it. The first is a smallest.
    pub listing: Vec<Vec<EnumId>>,
}

impl Enumerations {
    pub fn smallest_with(&self, code: u32) -> Option<EnumId> {
        self.listing.get(code as usize)?.first().copied()
    }

    /// Each symbol's code, with its type where nothing stands beside it.
    pub fn symbols(&self) -> impl Iterator<Item = (u32, EnumId)> {
        (0..).zip(&self.listing).map(|(code, listing)| (code, listing[0]))
    }
}
