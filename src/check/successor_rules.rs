//! From one step that a transition relation allows, a rule that finds a successor in other states too.

use crate::collections::{CompactSort, Map};
use crate::logic::{Arithmetic, Connective, Evaluation, Function, Id, Node, Store, Trace, Type, Value, VarId};

/// Each value that a variable may be given takes a copy of the constraints on it.
const MOST_ALTERNATIVES: usize = 32;

/// For each node, whether it reads a next value.
fn looking_ahead(store: &Store, nodes: &[Id]) -> Map<Id, bool> {
    let mut looks_ahead: Map<Id, bool> = Map::default();
    for &id in nodes {
        let reads = matches!(store[id], Node::Next { .. }) || store[id].operands().any(|operand| looks_ahead[&operand]);
        looks_ahead.insert(id, reads);
    }
    looks_ahead
}

/// For each variable, the terms of the present state that the relation compares its next value with.
fn compared_terms(store: &Store, nodes: &[Id]) -> Map<VarId, Vec<Id>> {
    let looks_ahead = looking_ahead(store, nodes);
    let mut compared: Map<VarId, Vec<Id>> = Map::default();
    for &id in nodes {
        let Node::Apply(Function::Compare(_), a, b) = store[id] else { continue };
        for (next, term) in [(a, b), (b, a)] {
            if let Node::Next { term: primed, .. } = store[next]
                && let Node::Var(variable) = store[primed]
                && !looks_ahead[&term]
            {
                compared.entry(variable).or_default().push(term);
            }
        }
    }
    compared
}

/// For each variable, the conjuncts that read its next value and no other.
fn own_constraints(store: &Store, relation: Id) -> Map<VarId, Vec<Id>> {
    let mut own: Map<VarId, Vec<Id>> = Map::default();
    for conjunct in store.chain(Connective::And, relation) {
        let primed = |id| if let Node::Next { term, .. } = store[id] { Some(store[term]) } else { None };
        let read: Vec<Node> = store.reachable([conjunct]).into_iter().filter_map(primed).collect();
        if let Some(&first @ Node::Var(variable)) = read.first()
            && read.iter().all(|&other| other == first)
        {
            own.entry(variable).or_default().push(conjunct);
        }
    }
    own
}

/// The first of these terms that the constraints allow as the next value, or else the last.
fn first_allowed(store: &mut Store, constraints: Id, terms: &[Id]) -> Option<Id> {
    let nodes = store.reachable([constraints]);
    terms.iter().copied().rev().reduce(|otherwise, then| {
        let mut copies: Map<Id, Id> = Map::default();
        for &id in &nodes {
            let is_next = matches!(store[id], Node::Next { .. });
            let copy = if is_next { then } else { store.add(store[id].map(|operand| copies[&operand])) };
            copies.insert(id, copy);
        }
        store.add(Node::Ite { condition: copies[&constraints], then, otherwise, default: None })
    })
}

/// For some variables, a term that has their next value in this step, and is likely to be right in others.
pub fn suggestions(store: &mut Store, relation: Id, step: &Trace) -> Map<VarId, Id> {
    let mut compared = compared_terms(store, &store.reachable([relation]));
    let evaluation = Evaluation::new(store, step, &Default::default(), [relation]);
    compared.retain(|&variable, terms| {
        let next = step.number(variable, 1);
        let is_taken = |&term: &Id| evaluation.value(term, 0) == next;
        // Of those that fit, the largest is the likeliest to be right in other states too.
        terms.compact_sort_by_key(|term| std::cmp::Reverse((is_taken(term), *term)));
        terms.dedup();
        is_taken(&terms[0])
    });
    let own = own_constraints(store, relation);
    let suggest = |(variable, terms): (VarId, Vec<Id>)| {
        let ty = store[variable].ty;
        let terms: Vec<Id> =
            terms.into_iter().take(MOST_ALTERNATIVES).map_while(|term| within(store, term, ty)).collect();
        let constraints = own.get(&variable).and_then(|conjuncts| store.conjunction(conjuncts.iter().copied()));
        let term = constraints.map_or(terms.first().copied(), |constraints| first_allowed(store, constraints, &terms));
        Some((variable, term?))
    };
    compared.into_iter().filter_map(suggest).collect()
}

/// The relation with its inputs and next values replaced by a rule that gives those of the first step of a trace. A
/// variable with no suggestion stays as it is, or else takes a constant.
pub fn with_rule(
    store: &mut Store,
    relation: Id,
    step: &Trace,
    suggested: &Map<VarId, Id>,
    is_input: impl Fn(VarId) -> bool,
) -> Id {
    let nodes = store.reachable(suggested.values().copied().chain([relation]));
    let looks_ahead = looking_ahead(store, &nodes);
    let next_value = |variable| step.number(variable, 1);
    let mut now: Map<Id, Id> = Map::default();
    for &id in nodes.iter().filter(|id| !looks_ahead[id]) {
        let replaced = match store[id] {
            Node::Var(input) if is_input(input) => {
                store.value(store[input].ty, step.number(input, 0).unwrap_or(store.plain_value(store[input].ty).into()))
            }
            node => store.add(node.map(|operand| now[&operand])),
        };
        now.insert(id, replaced);
    }
    let mut later: Map<Id, Id> = Map::default();
    for &id in nodes.iter().filter(|id| !looks_ahead[id]) {
        let replaced = match store[id] {
            Node::Var(variable) if !is_input(variable) && !store[variable].is_rigid() => {
                let ty = store[variable].ty;
                let value = next_value(variable).unwrap_or(store.plain_value(ty).into());
                let unchanged = (step.number(variable, 0).as_ref() == Some(&value)).then_some(id);
                let term = suggested.get(&variable).and_then(|term| within(store, now[term], ty));
                term.or(unchanged).unwrap_or_else(|| store.value(ty, value))
            }
            node => store.add(node.map(|operand| later[&operand])),
        };
        later.insert(id, replaced);
    }
    for &id in nodes.iter().filter(|id| looks_ahead[id]) {
        let replaced = match store[id] {
            Node::Next { term, .. } => later[&term],
            node => store.add(node.map(|operand| now[&operand])),
        };
        now.insert(id, replaced);
    }
    now[&relation]
}

/// A term that always lies within a type, and is this one wherever that does.
fn within(store: &mut Store, term: Id, ty: Type) -> Option<Id> {
    match (ty, store.type_of(term)) {
        (Type::Range(low, high), Type::Range(least, most)) if least < low || most > high => {
            let size = high - low + 1;
            let shift = (low - least).max(0) * size - low;
            let steps: [(Arithmetic, Value); 3] =
                [(Arithmetic::Add, shift), (Arithmetic::Modulo, size), (Arithmetic::Add, low)];
            steps.into_iter().try_fold(term, |term, (operator, by)| {
                operator.range(store.bounds(store.type_of(term)), (by, by))?;
                let by = store.add(Node::Int(by.try_into().ok()?));
                Some(store.add(Node::Apply(Function::Arithmetic(operator), term, by)))
            })
        }
        (Type::Enum(_), Type::Enum(given)) => {
            store.members(given).iter().all(|&code| store.admits(ty, code.into())).then_some(term)
        }
        (Type::Range(..), Type::Unbounded(_)) => None,
        (_, given) => (ty.is_real() || !given.is_real()).then_some(term),
    }
}
