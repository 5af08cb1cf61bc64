//! Which terms become numbers of a circuit and not words, and what they have become.

use super::linear::NumberId;
use super::sums::Cases;
use crate::collections::{Map, Set};
use crate::logic::{Arithmetic, Function, Id, Node, Role, Store, Type, Value, VarId};
use crate::number::Number;

/// Beside unbounded variables, one with a wider range is a number too, so that a proof can speak of their sums.
const WIDEST_WORD: Value = 16;

#[derive(Clone, Default)]
pub struct NumericTerms {
    /// The terms that have no word.
    terms: Set<Id>,
    /// The variables that some term reads at the next step.
    primed: Set<VarId>,
    pub cases: Map<Id, Cases>,
    pub variables: Map<VarId, NumberId>,
    /// The variables whose next values have a definition.
    pub defined: Set<VarId>,
    /// By dividend and divisor.
    pub quotients: Map<(Cases, Number), NumberId>,
    /// The variable of each visible number.
    pub shown: Vec<VarId>,
}

impl NumericTerms {
    /// `nodes` has operands first.
    pub fn among(store: &Store, nodes: &[Id]) -> Self {
        let mut this = Self::default();
        if !store.has_arithmetic() {
            return this;
        }
        let is_unbounded = |&id: &Id| matches!(store[id], Node::Var(_)) && store.type_of(id).is_unbounded();
        let has_unbounded = nodes.iter().any(is_unbounded);
        let in_words = Set::from_iter(store.variables_in(nonlinear_terms(store, nodes)));
        for &id in nodes.iter().filter(|&&id| store.type_of(id).is_number()) {
            let is_numeric = match (store[id], store.type_of(id)) {
                (Node::Var(variable), Type::Range(low, high)) => {
                    let may_be = !matches!(store[variable].role, Role::Default(_)) && !in_words.contains(&variable);
                    has_unbounded && high - low >= WIDEST_WORD && may_be
                }
                (node, ty) => ty.is_unbounded() || node.operands().any(|operand| this.has(operand)),
            };
            this.terms.extend(is_numeric.then_some(id));
        }
        let under_next = |&id: &Id| if let Node::Next { term, .. } = store[id] { Some(term) } else { None };
        this.primed.extend(store.variables_in(nodes.iter().filter_map(under_next)));
        this
    }

    /// Whether a variable need not stand still past the end of a finite trace. Only the Boolean search needs all to.
    pub fn may_stay_an_input(&self, variable: VarId) -> bool {
        !self.is_empty() && !self.primed.contains(&variable)
    }

    pub fn has(&self, term: Id) -> bool {
        self.terms.contains(&term)
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_translated(&self, term: Id) -> bool {
        self.cases.contains_key(&term)
    }
}

/// The products and quotients of ranges that only gates can calculate.
fn nonlinear_terms(store: &Store, nodes: &[Id]) -> Vec<Id> {
    let mut varying = Set::default();
    let is_nonlinear = |&id: &Id| {
        let node = store[id];
        if node.variable().is_some() || node.operands().any(|operand| varying.contains(&operand)) {
            varying.insert(id);
        }
        match node {
            Node::Apply(Function::Arithmetic(Arithmetic::Multiply), a, b) => {
                varying.contains(&a) && varying.contains(&b)
            }
            Node::Apply(Function::Arithmetic(Arithmetic::Divide | Arithmetic::Modulo), _, b) => varying.contains(&b),
            _ => false,
        }
    };
    nodes.iter().copied().filter(is_nonlinear).collect()
}
