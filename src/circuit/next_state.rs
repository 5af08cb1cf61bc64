//! Next-state functions. Where a formula that holds at every step gives a variable its next value, as `x' = x + 1` and
//! `x' = a | x' = b` do, the variable's latches load that value. The formula then need not be a constraint, and a search
//! can work out each state from the one before.

use indexmap::IndexMap;

use super::Lit;
use super::translate::Translator;
use super::word::{Word, width};
use crate::collections::Map;
use crate::logic::{Comparison, Connective, Function, Id, Node, Role, Store, Unary, VarId};

/// A choice that would take this many more selector inputs than its variable has bits stays a relation: the next value
/// is an input, and the formula constrains it.
const SPARE_SELECTORS: usize = 2;

/// One conjunct of a formula `G (excuse | φ & ψ & …)`.
#[derive(Clone, Copy)]
pub struct StepConstraint {
    pub excuse: Option<Id>,
    pub holds: Id,
}

/// How a constraint limits a variable's next value, by its outermost operator.
#[derive(Clone, Copy)]
enum NextValue {
    /// It does not name that value.
    Condition,
    Is(Id),
    Same(Id),
    /// The condition with the truth under which the first part applies, and the parts. No part allows every value.
    Choice(Id, bool, Id, Option<Id>),
    Either(Id, Id),
    Provided(Id, Id),
}

/// The constraints that the roots make of every step, and the roots that say anything else.
pub fn step_constraints(store: &Store, roots: &[Id], nodes: &[Id]) -> (Vec<StepConstraint>, Vec<Id>) {
    // For each node without a temporal operator, whether it reads a next value.
    let mut looks_ahead: Map<Id, bool> = Map::default();
    for &id in nodes {
        let is_temporal = matches!(
            store[id],
            Node::Unary(..)
                | Node::Binary(..)
                | Node::Bounded(..)
                | Node::Clocked(..)
                | Node::Alias(..)
                | Node::At { .. }
        );
        let below = store[id].operands().try_fold(false, |any, operand| Some(any | looks_ahead.get(&operand)?));
        let is_next = matches!(store[id], Node::Next { .. });
        looks_ahead
            .extend(below.filter(|&below| !(is_temporal || is_next && below)).map(|below| (id, below || is_next)));
    }
    let mut constraints = Vec::new();
    let mut others = Vec::new();
    for &root in roots {
        let body = match store[root] {
            Node::Unary(Unary::Always, body) if looks_ahead.get(&body) == Some(&true) => body,
            _ => {
                others.push(root);
                continue;
            }
        };
        let (excuse, rest) = match store[body] {
            Node::Connect(Connective::Or, excuse, rest) if !looks_ahead[&excuse] => (Some(excuse), rest),
            _ => (None, body),
        };
        constraints
            .extend(store.chain(Connective::And, rest).into_iter().map(|holds| StepConstraint { excuse, holds }));
    }
    (constraints, others)
}

/// The variable whose next value a term is.
fn primed(store: &Store, term: Id) -> Option<VarId> {
    let Node::Next { term, .. } = store[term] else { return None };
    if let Node::Var(variable) = store[term] { Some(variable) } else { None }
}

/// The two sides of `x' = term`.
fn assignment(store: &Store, formula: Id) -> Option<(VarId, Id)> {
    let Node::Atom(atom) = store[formula] else { return None };
    let Node::Apply(Function::Compare(Comparison::Equal), next, term) = store[atom] else { return None };
    primed(store, next).filter(|_| !store.reachable([term]).contains(&next)).map(|variable| (variable, term))
}

/// The shapes of a constraint's parts, operands first. `None` unless all of them give the variable's value outright.
fn shapes(store: &Store, nodes: &[Id], variable: VarId) -> Option<IndexMap<Id, NextValue>> {
    let mut shapes: Map<Id, Option<NextValue>> = Map::default();
    for &id in nodes {
        let is_named = |id: Id| shapes.contains_key(&id);
        let shape = match store[id] {
            Node::Next { term, .. } if store.variables_in([term]).contains(&variable) => None,
            node if !node.operands().any(is_named) => continue,
            Node::Apply(Function::Compare(Comparison::Equal), a, b) => {
                match [a, b].map(|side| primed(store, side) == Some(variable)) {
                    [true, _] if !is_named(b) => Some(NextValue::Is(b)),
                    [_, true] if !is_named(a) => Some(NextValue::Is(a)),
                    _ => None,
                }
            }
            Node::Atom(a) => Some(NextValue::Same(a)),
            Node::Ite { condition, then, otherwise, .. } if !is_named(condition) => {
                Some(NextValue::Choice(condition, true, then, Some(otherwise)))
            }
            Node::Connect(connective, a, b) | Node::Apply(Function::Logic(connective), a, b) => {
                match (connective, is_named(a), is_named(b)) {
                    (Connective::Or, true, true) => Some(NextValue::Either(a, b)),
                    (Connective::Or, false, _) => Some(NextValue::Choice(a, false, b, None)),
                    (Connective::Or, _, false) => Some(NextValue::Choice(b, false, a, None)),
                    (Connective::Implies, false, _) => Some(NextValue::Choice(a, true, b, None)),
                    (Connective::And, false, _) => Some(NextValue::Provided(a, b)),
                    (Connective::And, _, false) => Some(NextValue::Provided(b, a)),
                    _ => None,
                }
            }
            _ => None,
        };
        shapes.insert(id, shape);
    }
    let mut used = IndexMap::new();
    let mut pending = vec![*nodes.last()?];
    while let Some(id) = pending.pop() {
        let shape = shapes.get(&id).copied().unwrap_or(Some(NextValue::Condition))?;
        match shape {
            _ if used.insert(id, shape).is_some() => {}
            NextValue::Same(a) | NextValue::Provided(_, a) => pending.push(a),
            NextValue::Choice(_, _, a, b) => pending.extend([a].into_iter().chain(b)),
            NextValue::Either(a, b) => pending.extend([a, b]),
            NextValue::Condition | NextValue::Is(_) => {}
        }
    }
    used.sort_unstable_keys();
    Some(used)
}

/// For each part, the most free choices on one way through it.
fn heights(shapes: &IndexMap<Id, NextValue>) -> Map<Id, usize> {
    let mut heights: Map<Id, usize> = Map::default();
    for (&id, &shape) in shapes {
        let height = match shape {
            NextValue::Condition | NextValue::Is(_) => 0,
            NextValue::Same(a) | NextValue::Provided(_, a) => heights[&a],
            NextValue::Choice(_, _, a, b) => heights[&a].max(b.map_or(0, |b| heights[&b])),
            NextValue::Either(a, b) => 1 + heights[&a].max(heights[&b]),
        };
        heights.insert(id, height);
    }
    heights
}

struct Definition {
    constraint: usize,
    shapes: IndexMap<Id, NextValue>,
    /// The other variables whose next values it reads.
    reads: Vec<VarId>,
}

impl Translator<&Store> {
    /// To be called before anything else is translated, since that may read the next values. `nodes` are all under
    /// the roots. Gives the roots that are still to be imposed.
    pub fn constrain_steps(&mut self, roots: &[Id], nodes: &[Id]) -> Option<Vec<Id>> {
        let (constraints, others) = step_constraints(self.store, roots, nodes);
        let mut definitions = self.definitions(&constraints);
        let mut is_loaded = vec![false; constraints.len()];
        // A definition comes after the definitions that it reads. A circular definition stays a constraint.
        for start in definitions.keys().copied().collect::<Vec<_>>() {
            let mut path: IndexMap<VarId, bool> = IndexMap::from([(start, true)]);
            while let Some((&variable, is_acyclic)) = path.last().map(|(variable, is_acyclic)| (variable, *is_acyclic))
            {
                match definitions.get_mut(&variable).and_then(|definition| definition.reads.pop()) {
                    Some(read) if path.contains_key(&read) => path[&read] = false,
                    Some(read) => _ = path.insert(read, true),
                    None => {
                        path.pop();
                        if let Some(definition) = definitions.swap_remove(&variable).filter(|_| is_acyclic) {
                            self.load_next(variable, constraints[definition.constraint].excuse, &definition.shapes)?;
                            is_loaded[definition.constraint] = true;
                        }
                    }
                }
            }
        }
        for (constraint, _) in constraints.iter().zip(is_loaded).filter(|(_, is_loaded)| !is_loaded) {
            let is_excused = constraint.excuse.map_or(Some(Lit::FALSE), |excuse| self.truth_of(excuse))?;
            if let Some((variable, term)) = assignment(self.store, constraint.holds)
                .filter(|it| self.store[it.0].ty.is_unbounded() && !self.numeric.is_empty())
                && self.translate_all(term).map(|()| self.define_next(variable, !is_excused, term))?
            {
                continue;
            }
            let holds = self.truth_of(constraint.holds)?;
            self.formulas.aig.require(!is_excused, holds);
        }
        Some(others)
    }

    fn definitions(&self, constraints: &[StepConstraint]) -> IndexMap<VarId, Definition> {
        let store = self.store;
        let mut definitions = IndexMap::new();
        for (constraint, StepConstraint { holds, .. }) in constraints.iter().enumerate() {
            let nodes = store.reachable([*holds]);
            let is_plain = |&variable: &VarId| {
                store[variable].role == Role::Signal
                    && !self.interchangeable.contains_key(&store[variable].ty)
                    && !store.find(Node::Var(variable)).is_some_and(|term| self.numeric.has(term))
            };
            // `x' = …` names its variable last or first.
            let mut candidates = nodes.iter().filter_map(|&id| match store[id] {
                Node::Apply(Function::Compare(Comparison::Equal), left, _) => primed(store, left),
                _ => None,
            });
            let candidates = [candidates.next_back(), candidates.next()].into_iter().flatten().filter(is_plain);
            let mut free = candidates.filter(|variable| !definitions.contains_key(variable));
            let Some((variable, shapes)) = free.find_map(|variable| Some((variable, shapes(store, &nodes, variable)?)))
            else {
                continue;
            };
            let is_numeric = |shape: &NextValue| matches!(*shape, NextValue::Is(term) if self.numeric.has(term));
            let bits = width(store.bounds(store[variable].ty));
            if heights(&shapes)[holds] > bits + SPARE_SELECTORS || shapes.values().any(is_numeric) {
                continue;
            }
            let under_next =
                nodes.iter().filter_map(|&id| if let Node::Next { term, .. } = store[id] { Some(term) } else { None });
            let mut reads = store.variables_in(under_next);
            reads.retain(|&read| read != variable);
            definitions.insert(variable, Definition { constraint, shapes, reads });
        }
        definitions
    }

    fn load_next(&mut self, variable: VarId, excuse: Option<Id>, shapes: &IndexMap<Id, NextValue>) -> Option<()> {
        let now = self.variable(variable);
        let anything = self.formulas.aig.fresh_word(now.range);
        let moves = self.moves(variable).unwrap_or(Lit::TRUE);
        // For each part: a value that it allows, and whether it allows any. The inputs reach every such value.
        let mut parts: Map<Id, (Word, Lit)> = Map::default();
        let mut values = Map::default();
        let heights = heights(shapes);
        let mut selectors = vec![];
        let root = *shapes.last()?.0;
        // Whether the constraint says nothing of the steps at which the frame condition holds the variable.
        let mut is_released = false;
        let free = (anything.clone(), Lit::TRUE);
        for (&id, &shape) in shapes {
            let part = match shape {
                NextValue::Condition => (anything.clone(), self.truth_of(id)?),
                NextValue::Is(term) => self.within(term, &now, &mut values)?,
                NextValue::Same(a) => parts[&a].clone(),
                NextValue::Provided(condition, a) => {
                    let holds = self.truth_of(condition)?;
                    (parts[&a].0.clone(), self.formulas.aig.and(holds, parts[&a].1))
                }
                NextValue::Choice(condition, applies_if, a, b) => {
                    let applies = self.truth_of(condition)?.is(applies_if);
                    if b.is_none() && applies == moves && id == root {
                        is_released = true;
                        (parts[&a].0.clone(), self.formulas.aig.or(!moves, parts[&a].1))
                    } else {
                        self.either(applies, &parts[&a], b.map_or(&free, |b| &parts[&b]))
                    }
                }
                NextValue::Either(a, b) => {
                    // Only one way through the choices is taken, so those of one height can share an input.
                    selectors.resize_with(selectors.len().max(heights[&id]), || self.formulas.aig.leaf());
                    let picks_first = selectors[heights[&id] - 1];
                    self.either(picks_first, &parts[&a], &parts[&b])
                }
            };
            parts.insert(id, part);
        }
        let applies = !excuse.map_or(Some(Lit::FALSE), |excuse| self.truth_of(excuse))?;
        let (mut value, is_allowed) = parts.remove(&root)?;
        self.formulas.aig.require(applies, is_allowed);
        if applies != moves {
            value = self.formulas.aig.choose(applies, &value, &anything);
        }
        if applies != moves && !is_released && moves != Lit::TRUE {
            let is_held = self.formulas.aig.and(applies, !moves);
            let stays = self.formulas.aig.compare(Comparison::Equal, &value, &now);
            self.formulas.aig.require(is_held, stays);
        }
        self.load(&now, moves, &value);
        Some(())
    }

    fn either(&mut self, is_first: Lit, first: &(Word, Lit), second: &(Word, Lit)) -> (Word, Lit) {
        let aig = &mut self.formulas.aig;
        (aig.choose(is_first, &first.0, &second.0), aig.mux(is_first, first.1, second.1))
    }

    /// A term over the range of a word, and whether it lies there. Each branch of a choice is fitted by itself, which
    /// for a constant costs no gate.
    fn within(&mut self, term: Id, like: &Word, known: &mut Map<Id, (Word, Lit)>) -> Option<(Word, Lit)> {
        let mut pending = vec![term];
        while let Some(&id) = pending.last() {
            let fitted = match self.store[id] {
                _ if known.contains_key(&id) => known[&id].clone(),
                Node::Ite { condition, then, otherwise, .. } => {
                    let Some((first, second)) = known.get(&then).zip(known.get(&otherwise)) else {
                        pending.extend([then, otherwise]);
                        continue;
                    };
                    let holds = self.truth_of(condition)?;
                    self.either(holds, first, second)
                }
                _ => {
                    let word = self.word_of(id)?;
                    let aig = &mut self.formulas.aig;
                    let (low, high) = like.range;
                    let ends = [
                        (word.range.0 < low, Comparison::AtLeast, low),
                        (word.range.1 > high, Comparison::AtMost, high),
                    ];
                    let fits: Vec<Lit> = ends
                        .into_iter()
                        .filter(|end| end.0)
                        .map(|(_, side, end)| aig.compare(side, &word, &Word::constant(end)))
                        .collect();
                    (aig.fit(&word, like.range), aig.all(fits))
                }
            };
            known.insert(id, fitted);
            pending.pop();
        }
        Some(known[&term].clone())
    }
}
