//! Variables that only name a term. SMV's `x := e` says `x = e` of the first state and of each next one, which would make
//! `x` part of the state, and leave a proof to find out what it is. Programs that a tool has written are full of these.

use super::next_state::step_constraints;
use crate::collections::{Map, Set};
use crate::compose::Query;
use crate::logic::{Comparison, Connective, Function, Id, Node, Role, Store, Type, VarId};

/// A query in which some variables are replaced by their terms.
pub struct Inlined {
    pub store: Store,
    pub formulas: Vec<Id>,
    /// No formula reads these variables any more. Each stands with its term, whose value it has in a trace.
    pub definitions: Vec<[Id; 2]>,
}

fn sides(store: &Store, formula: Id) -> Option<[Id; 2]> {
    let Node::Atom(term) = store[formula] else { return None };
    if let Node::Apply(Function::Compare(Comparison::Equal), a, b) = store[term] { Some([a, b]) } else { None }
}

/// For each node that reads just one step: itself without defaults and without `next`, and whether it reads the present
/// step and the next one.
fn unprimed(store: &mut Store, nodes: &[Id]) -> Map<Id, (Id, [bool; 2])> {
    let mut found: Map<Id, (Id, [bool; 2])> = Map::default();
    for &id in nodes {
        let node = store[id];
        let read = |[now, next]: [bool; 2], operand| found.get(&operand).map(|it| [now | it.1[0], next | it.1[1]]);
        let Some(reads) = node.operands().try_fold([matches!(node, Node::Var(_)), false], read) else { continue };
        let plain = match node.map(|operand| found[&operand].0) {
            Node::Next { term, .. } if !reads[1] => (term, [false, reads[0]]),
            Node::Ite { condition, then, otherwise, .. } => {
                (store.add(Node::Ite { condition, then, otherwise, default: None }), reads)
            }
            node @ (Node::Atom(_) | Node::Not(_) | Node::Connect(..)) => (store.add(node), reads),
            Node::Next { .. } | Node::At { .. } => continue,
            node if node.is_formula() => continue,
            node => (store.add(node), reads),
        };
        found.extend((plain.1 != [true; 2]).then_some((id, plain)));
    }
    found
}

/// `None` if the query has no unbounded variable, no such definition, or a circle of them.
pub fn inline(query: &Query) -> Option<Inlined> {
    let nodes = Some(query.store).filter(|store| store.has_arithmetic())?.reachable(query.formulas.iter().copied());
    nodes.iter().find(|&&id| matches!(query.store[id], Node::Var(_)) && query.store.type_of(id).is_unbounded())?;
    let mut store = query.store.clone();
    let plain = unprimed(&mut store, &nodes);
    let (steps, others) = step_constraints(&store, &query.formulas, &nodes);
    let initial = others.iter().flat_map(|&root| store.chain(Connective::And, root));
    let initial: Map<Id, Id> = initial.filter_map(|id| Some((plain.get(&id).filter(|it| !it.1[1])?.0, id))).collect();
    // Past the end of a finite trace nothing is said of a variable, so it may as well keep its meaning there.
    let is_the_end =
        |excuse: Id| store.variables_in([excuse]).iter().all(|&variable| store[variable].role == Role::Tail);
    let has_frame: Set<VarId> =
        query.frames.iter().filter(|frame| frame.moves_when).map(|frame| frame.signal).collect();
    let mut replacements: Map<Id, Id> = Map::default();
    let (mut definitions, mut dropped) = (vec![], vec![]);
    for step in steps.iter().filter(|step| step.excuse.is_none_or(is_the_end)) {
        let Some(&first) = plain.get(&step.holds).filter(|it| !it.1[0]).and_then(|it| initial.get(&it.0)) else {
            continue;
        };
        let Some(([now, term], [next, next_term])) = sides(&store, first).zip(sides(&store, step.holds)) else {
            continue;
        };
        let (Node::Var(variable), ty) = (store[now], store.type_of(now)) else { continue };
        let fits = ty == Type::Bool || ty.is_real() || ty.is_unbounded() && !store.type_of(term).is_real();
        if fits
            && store[variable].role == Role::Signal
            && !has_frame.contains(&variable)
            && !replacements.contains_key(&now)
        {
            replacements.extend([(now, term), (next, next_term)]);
            definitions.push([now, term]);
            dropped.extend([first, step.holds]);
        }
    }
    definitions.first()?;
    let always = store.constant(true);
    let mut copies: Map<Id, Id> = dropped.into_iter().map(|formula| (formula, always)).collect();
    let mut copy = |root| substitute(&mut store, root, &replacements, &mut copies);
    let formulas = query.formulas.iter().map(|&formula| copy(formula)).collect::<Option<_>>()?;
    let definitions =
        definitions.into_iter().map(|[variable, term]| Some([variable, copy(term)?])).collect::<Option<_>>()?;
    Some(Inlined { store, formulas, definitions })
}

fn substitute(store: &mut Store, root: Id, replacements: &Map<Id, Id>, copies: &mut Map<Id, Id>) -> Option<Id> {
    let mut path = indexmap::IndexSet::from([root]);
    while let Some(&id) = path.last() {
        let replacement = replacements.get(&id).copied();
        let mut parts = replacement.into_iter().chain(store[id].operands().filter(|_| replacement.is_none()));
        match parts.find(|part| !copies.contains_key(part)) {
            _ if copies.contains_key(&id) => _ = path.pop(),
            Some(part) => path.insert(part).then_some(())?,
            None => {
                let copy = match replacement {
                    Some(term) => in_place_of(store, copies[&term], id),
                    None => store.add(store[id].map(|operand| copies[&operand])),
                };
                copies.insert(id, copy);
            }
        }
    }
    Some(copies[&root])
}

/// The term with the type of a variable or its next value, as a choice that never takes the variable. A range in place of
/// an `int` could overflow a word, and an `int` in place of a `real` would make `/` truncate.
fn in_place_of(store: &mut Store, term: Id, replaced: Id) -> Id {
    if store.type_of(term) == store.type_of(replaced) {
        return term;
    }
    let (condition, otherwise) = (store.constant(true), store[replaced].operands().next().unwrap_or(replaced));
    store.add(Node::Ite { condition, then: term, otherwise, default: None })
}
