//! What a result depends on, as one number, so that an edit re-checks only what it touches.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::options::Options;
use super::signals::TraceSignals;
use crate::collections::Map;
use crate::compose::{Obligation, Property};
use crate::logic::{Alias, Id, Node, Store, Type, VarId};
use crate::model::{Goal, Model};

/// Enough for every quotation in a report.
const NODES_QUOTED: usize = 200;

/// Codes depend on the order of declarations, and names do not.
fn hash_of_type(store: &Store, ty: Type) -> u64 {
    let mut hasher = DefaultHasher::new();
    match ty {
        Type::Enum(of) => store.members(of).iter().for_each(|&code| store.symbol_name(code).hash(&mut hasher)),
        _ => ty.hash(&mut hasher),
    }
    hasher.finish()
}

/// Ids and places in the text do not count, so a kept report's spans may be out of date: find its premises by label.
pub fn fingerprint(model: &Model, goal: Goal, options: &Options) -> u64 {
    let mut hasher = DefaultHasher::new();
    (model.name_of(goal), model.language, options).hash(&mut hasher);
    let obligation = Obligation::new(model, goal, options.semantics());
    let store = &obligation.store;
    let scope = TraceSignals::new(model, &obligation);
    let types: Map<Type, u64> = store.enumerations().map(Type::Enum).map(|ty| (ty, hash_of_type(store, ty))).collect();
    let type_hash = |ty: Type| types.get(&ty).copied().unwrap_or_else(|| hash_of_type(store, ty));
    let identity = |variable: VarId| {
        (&store[variable].name, &model.block(store[variable].owner).path, type_hash(store[variable].ty))
    };
    let printer = model.printer(store, NODES_QUOTED);
    let mut hashes: Map<Id, u64> = Map::default();
    for id in store.reachable(obligation.originals()) {
        let node = store[id];
        let mut own = DefaultHasher::new();
        printer.quotation(id).hash(&mut own);
        std::mem::discriminant(&node).hash(&mut own);
        node.operands().for_each(|operand| hashes[&operand].hash(&mut own));
        match node {
            Node::Var(variable) | Node::Alias(Alias::End(variable), _) => identity(variable).hash(&mut own),
            Node::Symbol { code, of } => (store.symbol_name(code), type_hash(Type::Enum(of))).hash(&mut own),
            Node::At { direction, .. } => direction.hash(&mut own),
            Node::Next { .. } | Node::Ite { .. } => {}
            // With one id for every operand, only the operator is left.
            _ => node.map(|_| Id::FIRST).hash(&mut own),
        }
        hashes.insert(id, own.finish());
    }
    let meaning = |Property { subject, formula, sign, assumption }| {
        let assumption = assumption.map(|(assumption, sign): (Id, _)| (hashes[&assumption], sign));
        (&model.block(subject).path, hashes[&formula], sign, assumption)
    };
    meaning(obligation.goal).hash(&mut hasher);
    for premise in &obligation.premises {
        (&premise.label, meaning(premise.original)).hash(&mut hasher);
    }
    for (name, signal) in &scope.signals {
        (name, identity(*signal), scope.inputs.contains(signal)).hash(&mut hasher);
    }
    obligation.frames.iter().for_each(|frame| (identity(frame.signal), identity(frame.gate)).hash(&mut hasher));
    model.params.iter().for_each(|&param| identity(param).hash(&mut hasher));
    hasher.finish()
}
