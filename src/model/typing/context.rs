//! All that the type rules work on.

use indexmap::IndexMap;

use crate::collections::Set;
use crate::logic::{Id, Store, VarId};
use crate::model::problems::Problems;
use crate::model::scope::Enumerations;
use crate::syntax::Span;
use crate::syntax::ast::File;
use crate::syntax::faults::Faults;

pub struct Typing<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub store: &'a mut Store,
    pub enumerations: &'a Enumerations,
    pub terms: &'a mut TermFacts,
    pub implicit: &'a mut ImplicitNames,
    pub problems: &'a mut Problems,
}

#[derive(Default)]
pub struct TermFacts {
    /// The terms with a default that have been counted toward the size.
    pub with_defaults: Set<Id>,
    pub faults: Faults,
}

/// The Booleans that a formula file uses without declaring them.
#[derive(Default)]
pub struct ImplicitNames {
    /// They are allowed beside a formula on its own or a `means`, but not in an answer.
    pub is_allowed: bool,
    pub uses: IndexMap<VarId, Vec<Span>>,
    /// Where one of them is compared with another variable.
    pub comparisons: Vec<([VarId; 2], Span)>,
}
