//! Looks for values of the variables that make some terms true, by splitting their ranges. It needs no circuit and no
//! solver, so a reader can use it for the small questions that decide whether a text has an error.

use super::{Comparison, Connective, Function, Id, Node, Store, Type, Value, apply, calculate};
use crate::collections::{CompactSort, Map, Set};
use crate::number::Number;

pub enum Solution {
    /// The variables and next values that had to be chosen, and then the term that was asked for.
    Found(Vec<(Id, Number)>),
    None,
    Undecided,
}

/// What a reader asks when [`solve`] runs out of effort. It takes the same question, and may add to the store.
pub type Oracle<'a> = &'a dyn Fn(&mut Store, &[Id], Option<Id>) -> Solution;

/// The least and the greatest value that a term can still have.
type Interval = (Value, Value);

struct Splitter<'a> {
    store: &'a Store,
    /// Operands first, each with the indices of its operands. A next value has none: it is a variable of its own.
    nodes: Vec<(Id, [usize; 3])>,
    values: Vec<Interval>,
}

/// A next value, and anything else that speaks of another step, counts as a variable of its own. So does a comparison
/// of unbounded numbers, so a solution that rests on one is not trusted. `effort` is how many nodes may still be evaluated.
pub fn solve(store: &Store, conditions: &[Id], asked: Option<Id>, effort: &mut usize) -> Solution {
    let (mut splitter, indices) = Splitter::new(store, conditions, asked);
    let ids: Vec<Id> = splitter.nodes.iter().map(|node| node.0).collect();
    // Each with how often it has failed. The likeliest to fail again is settled first.
    let mut goals: Vec<(usize, bool, usize)> =
        literals(store, conditions).map(|(id, holds)| (indices[&id], holds, 0)).collect();
    let asked = asked.map(|asked| indices[&asked]);
    // Each split, with the interval from before it and the half that is still to be tried.
    let mut trail: Vec<(usize, Interval, Option<Interval>)> = Vec::new();
    loop {
        *effort = effort.saturating_sub(ids.len());
        splitter.evaluate();
        let values = &mut splitter.values;
        let is_open = |index: usize| values[index].0 < values[index].1;
        if let Some(failed) =
            goals.iter_mut().find(|(index, holds, _)| values[*index] == ((!*holds).into(), (!*holds).into()))
        {
            failed.2 += 1;
            loop {
                let Some((leaf, before, other)) = trail.pop() else { return Solution::None };
                values[leaf] = other.unwrap_or(before);
                if other.is_some() {
                    break trail.push((leaf, before, None));
                }
            }
        } else if let Some(open) = goals
            .iter()
            .rev()
            .filter(|goal| is_open(goal.0))
            .max_by_key(|goal| goal.2)
            .map(|goal| goal.0)
            .or(asked.filter(|&asked| is_open(asked)))
        {
            let leaf = splitter.open_leaf(open);
            let before = splitter.values[leaf];
            let (first, second) = splitter.halves(leaf);
            splitter.values[leaf] = first;
            trail.push((leaf, before, Some(second)));
        } else if ids.iter().any(|&id| store.type_of(id).is_unbounded()) {
            return Solution::Undecided;
        } else {
            let mut chosen: Vec<usize> =
                trail.iter().map(|split| split.0).filter(|&leaf| Some(leaf) != asked).collect();
            chosen.compact_sort();
            chosen.dedup();
            return Solution::Found(
                chosen.into_iter().chain(asked).map(|index| (ids[index], values[index].0.into())).collect(),
            );
        }
        if *effort == 0 {
            return Solution::Undecided;
        }
    }
}

/// The solution in which each variable and next value has the value given. `None` if a condition then fails.
pub fn confirm(store: &Store, conditions: &[Id], asked: Option<Id>, given: impl Fn(Id) -> Number) -> Option<Solution> {
    let nodes = store.reachable(conditions.iter().copied().chain(asked));
    // The variable under a `next` counts only if something else reads it too.
    let operands = |&id: &Id| store[id].operands().filter(move |_| !matches!(store[id], Node::Next { .. }));
    let read: Set<Id> = nodes.iter().flat_map(operands).chain(conditions.iter().copied()).collect();
    let mut chosen = vec![];
    let mut values: Map<Id, Number> = Map::default();
    for &id in &nodes {
        let value = match store[id] {
            Node::Var(_) | Node::Next { .. } => {
                chosen.extend((read.contains(&id) && Some(id) != asked).then_some(id));
                given(id)
            }
            Node::Minus(a) => -&values[&a],
            Node::Complement(a) => values[&a].is_zero().into(),
            Node::Apply(function, a, b) => calculate(function, store.type_of(id).is_real(), &values[&a], &values[&b]),
            Node::Ite { condition, then, otherwise, .. } => {
                values[if values[&condition].is_zero() { &otherwise } else { &then }].clone()
            }
            _ => store.literal(id)?,
        };
        values.insert(id, value);
    }
    let holds = conditions.iter().all(|condition| !values[condition].is_zero());
    holds.then(|| Solution::Found(chosen.into_iter().chain(asked).map(|id| (id, values[&id].clone())).collect()))
}

/// The conjuncts of the conditions, each with the truth that it must have.
fn literals(store: &Store, conditions: &[Id]) -> impl Iterator<Item = (Id, bool)> {
    let mut pending: Vec<(Id, bool)> = conditions.iter().rev().map(|&condition| (condition, true)).collect();
    let mut seen = Set::default();
    std::iter::from_fn(move || {
        loop {
            let (id, holds) = pending.pop()?;
            match (store[id], holds) {
                _ if !seen.insert((id, holds)) => {}
                (Node::Complement(inner) | Node::Not(inner), _) => pending.push((inner, !holds)),
                (Node::Atom(inner), _) => pending.push((inner, holds)),
                (Node::Apply(Function::Logic(Connective::And), a, b) | Node::Connect(Connective::And, a, b), true)
                | (Node::Apply(Function::Logic(Connective::Or), a, b) | Node::Connect(Connective::Or, a, b), false) => {
                    pending.extend([(b, holds), (a, holds)])
                }
                _ => return Some((id, holds)),
            }
        }
    })
}

impl<'a> Splitter<'a> {
    /// With the index of each node.
    fn new(store: &'a Store, conditions: &[Id], asked: Option<Id>) -> (Self, Map<Id, usize>) {
        let ids = store.reachable(conditions.iter().copied().chain(asked));
        let indices: Map<Id, usize> = ids.iter().copied().zip(0..).collect();
        let with_operands = |&id: &Id| {
            let mut operands = store[id].operands().map(|operand| indices[&operand]);
            (id, [(); 3].map(|()| operands.next().unwrap_or(0)))
        };
        let values = ids.iter().map(|&id| store.bounds(store.type_of(id))).collect();
        (Self { store, nodes: ids.iter().map(with_operands).collect(), values }, indices)
    }

    fn is_opaque(&self, id: Id) -> bool {
        let is_unbounded = |term| self.store.type_of(term).is_unbounded();
        is_unbounded(id) || matches!(self.store[id], Node::Apply(_, a, b) if is_unbounded(a) || is_unbounded(b))
    }

    fn evaluate(&mut self) {
        for (index, &(id, operands)) in self.nodes.iter().enumerate() {
            let [a, b, c] = operands.map(|operand| self.values[operand]);
            self.values[index] = match self.store[id] {
                _ if self.is_opaque(id) => continue,
                Node::Bool(value) => (value.into(), value.into()),
                Node::Symbol { code, .. } => (code.into(), code.into()),
                Node::Minus(_) => (-a.1, -a.0),
                Node::Complement(_) | Node::Not(_) => (1 - a.1, 1 - a.0),
                Node::Atom(_) => a,
                Node::Connect(connective, ..) => applied(Function::Logic(connective), a, b),
                Node::Apply(function, ..) => applied(function, a, b),
                Node::Ite { .. } if a.0 == a.1 => [c, b][a.0 as usize],
                Node::Ite { .. } => (b.0.min(c.0), b.1.max(c.1)),
                _ => continue,
            };
        }
    }

    /// A variable on which an open term still depends, the widest side of an operator first.
    fn open_leaf(&self, mut index: usize) -> usize {
        let width = |index: usize| self.values[index].1 - self.values[index].0;
        loop {
            let (id, [a, b, c]) = self.nodes[index];
            index = match self.store[id] {
                _ if self.is_opaque(id) => return index,
                Node::Ite { .. } if width(a) == 0 => [c, b][self.values[a].0 as usize],
                Node::Apply(..) | Node::Connect(..) if width(b) > width(a) => b,
                Node::Ite { .. } | Node::Apply(..) | Node::Connect(..) => a,
                Node::Minus(_) | Node::Complement(_) | Node::Not(_) | Node::Atom(_) => a,
                _ => return index,
            };
        }
    }

    fn halves(&self, leaf: usize) -> (Interval, Interval) {
        let (low, high) = self.values[leaf];
        let middle = low + (high - low) / 2;
        let Type::Enum(of) = self.store.type_of(self.nodes[leaf].0) else { return ((low, middle), (middle + 1, high)) };
        let codes = self.store.members(of);
        let above = codes.partition_point(|&code| Value::from(code) <= middle);
        ((low, codes[above - 1].into()), (codes[above].into(), high))
    }
}

fn applied(function: Function, a: Interval, b: Interval) -> Interval {
    let corners = || [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)].map(|(a, b)| apply(function, a, b).unwrap_or(0));
    match function {
        _ if a.0 == a.1 && b.0 == b.1 => apply(function, a.0, b.0).map_or((0, 0), |value| (value, value)),
        Function::Arithmetic(operator) => operator.range(a, b).expect("it lies within the term's own range"),
        Function::Compare(Comparison::Equal | Comparison::Unequal) if a.0 <= b.1 && b.0 <= a.1 => (0, 1),
        // The others take their least and greatest values at the corners.
        _ => corners().into_iter().fold((1, 0), |(least, most), value| (least.min(value), most.max(value))),
    }
}
