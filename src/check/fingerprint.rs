//! What a result depends on, as one number, so that an edit re-checks only what it touches.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::options::Options;
use super::scope::Scope;
use crate::compose::Obligation;
use crate::logic::{Alias, Id, Map, Node, Type, VarId};
use crate::model::Model;
use crate::syntax::printer::Printer;

/// Ids and places in the text do not count, so a kept report's spans may be out of date: find its premises by label.
pub fn fingerprint(model: &Model, name: &str, options: &Options) -> u64 {
    let mut hasher = DefaultHasher::new();
    (name, options).hash(&mut hasher);
    let Some(obligation) = Obligation::new(model, name, options) else { return hasher.finish() };
    let (store, scope) = (&obligation.store, Scope::new(model, &obligation));
    let type_text = |ty: Type| Printer::new(store).type_text(ty);
    let identity = |variable: VarId| {
        (&store[variable].name, &model.block(store[variable].owner).path, type_text(store[variable].ty))
    };
    let mut hashes: Map<Id, u64> = Map::default();
    for id in store.reachable(obligation.premises.iter().map(|premise| premise.original).chain([obligation.goal])) {
        let (node, mut own) = (store[id], DefaultHasher::new());
        std::mem::discriminant(&node).hash(&mut own);
        node.operands().for_each(|operand| hashes[&operand].hash(&mut own));
        match node {
            Node::Var(variable) | Node::Alias(Alias::End(variable), _) => identity(variable).hash(&mut own),
            Node::Symbol { code, of } => (store.symbol_name(code), type_text(Type::Enum(of))).hash(&mut own),
            Node::At { direction, .. } => direction.hash(&mut own),
            Node::Next { .. } | Node::Ite { .. } => {}
            // With one id for every operand, only the operator is left.
            _ => node.map(|_| Id::FIRST).hash(&mut own),
        }
        hashes.insert(id, own.finish());
    }
    hashes[&obligation.goal].hash(&mut hasher);
    for premise in &obligation.premises {
        (&premise.label, hashes[&premise.original]).hash(&mut hasher);
    }
    for (name, signal) in &scope.signals {
        (name, identity(*signal), scope.inputs.contains(signal)).hash(&mut hasher);
    }
    obligation.frames.iter().for_each(|frame| (identity(frame.signal), identity(frame.gate)).hash(&mut hasher));
    model.params.iter().for_each(|&param| identity(param).hash(&mut hasher));
    hasher.finish()
}
