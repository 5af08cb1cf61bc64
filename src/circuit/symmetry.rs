//! Data that is only copied and compared for equality needs few values, however wide its type.
//!
//! If a step has n terms of such a type, any trace can be recoloured step by step with n values, keeping every equality
//! within a step and between one step and the next. And since the values are interchangeable, one parameter can be
//! given a fixed one.

use super::word::{Range, width};
use crate::collections::{Map, Set};
use crate::logic::{Comparison, Function, Id, Node, Store, Type};

/// The range to use for each type that qualifies.
pub fn interchangeable(store: &Store, nodes: &[Id]) -> Map<Type, Range> {
    let mut terms = Map::<Type, usize>::default();
    let mut inspected = Set::default();
    for &id in nodes {
        let node = store[id];
        let ty = store.type_of(id);
        // Each term with a default stands for two values.
        *terms.entry(ty).or_default() += if matches!(node, Node::Var(_)) { 1 } else { 2 };
        let is_blind = match node {
            Node::Var(_) | Node::Next { .. } | Node::At { .. } => true,
            Node::Ite { then: a, otherwise: b, .. }
            | Node::Apply(Function::Compare(Comparison::Equal | Comparison::Unequal), a, b) => {
                store.type_of(a) == store.type_of(b)
            }
            _ => false,
        };
        if !is_blind {
            inspected.extend(node.operands().chain([id]).map(|term| store.type_of(term)));
        }
    }
    let narrowed = terms.into_iter().filter(|(ty, _)| !inspected.contains(ty)).filter_map(|(ty, count)| {
        let (low, high) = matches!(ty, Type::Range(..) | Type::Unbounded(_)).then(|| store.bounds(ty))?;
        let span = ((1 << width((0, count as i128))) - 1).min(high - low);
        let start = 0.clamp(low, high - span);
        Some((ty, (start, start + span)))
    });
    narrowed.collect()
}
