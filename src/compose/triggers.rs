//! The triggers of a goal: the left sides of its implications. If one never occurs, what it would call for is never
//! put to the test.

use indexmap::IndexMap;

use crate::collections::Set;
use crate::logic::{Bounded, Connective, Evaluation, Id, Node, Sign, Store, Trace, Truth, Unary};

/// Parts of the goal that are looked into. A `define` can make their number exponential in the text.
const MOST_PARTS: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub struct Trigger {
    pub formula: Id,
    /// Holds strongly on the traces on which the trigger holds at a step where the goal reads it.
    pub occurs: Id,
    /// The trigger of the implication around it, as an index into the same list.
    pub within: Option<usize>,
}

/// One operator on the way from the goal down to one of its parts.
#[derive(Clone, Copy)]
enum Descent {
    Unary(Unary),
    Bounded(Bounded),
    /// Into the right side of an implication with this left side.
    Given(Id),
}

/// "At some step that this operator looks at".
fn existential(operator: Unary) -> Unary {
    match operator {
        Unary::Always => Unary::Eventually,
        Unary::Historically => Unary::Once,
        Unary::WeakYesterday => Unary::Yesterday,
        _ => operator,
    }
}

/// In the order of the text, and each once. An implication under a negation, or on the left of another, has none.
pub fn triggers(store: &mut Store, goal: Id) -> Vec<Trigger> {
    let mut found: IndexMap<Id, Trigger> = IndexMap::new();
    // Each with the one before it.
    let mut ways: Vec<(Descent, Option<usize>)> = vec![];
    let mut pending = vec![(goal, None, None)];
    let mut work = 0;
    while let Some((id, way, within)) = pending.pop().filter(|_| work < MOST_PARTS) {
        work += 1;
        let (descent, within) = match store[id] {
            Node::Connect(Connective::And | Connective::Or, a, b) => {
                pending.extend([(b, way, within), (a, way, within)]);
                continue;
            }
            // Such as the `i != j` of a quantifier, which only picks out its cases.
            Node::Connect(Connective::Implies, left, _) if is_ruled_out(store, left) => continue,
            Node::Connect(Connective::Implies, left, right) if is_arithmetic_on_constants(store, left) => {
                pending.push((right, way, within));
                continue;
            }
            Node::Connect(Connective::Implies, left, _) => {
                let descents =
                    std::iter::successors(way.map(|last: usize| ways[last]), |step| step.1.map(|at| ways[at]));
                let occurs = descents.inspect(|_| work += 1).fold(left, |inner, (descent, _)| {
                    store.add(match descent {
                        Descent::Unary(operator) => Node::Unary(operator, inner),
                        Descent::Bounded(operator) => Node::Bounded(operator, inner),
                        Descent::Given(given) => Node::Connect(Connective::And, given, inner),
                    })
                });
                let entry = found.entry(left);
                let index = entry.index();
                let trigger = entry.or_insert(Trigger { formula: left, occurs, within });
                if trigger.occurs != occurs {
                    trigger.within = trigger.within.filter(|_| trigger.within == within);
                    trigger.occurs = store.add(Node::Connect(Connective::Or, trigger.occurs, occurs));
                }
                (Descent::Given(left), Some(index))
            }
            Node::Unary(operator, _) => (Descent::Unary(existential(operator)), within),
            Node::Bounded(bounded, _) => {
                (Descent::Bounded(Bounded { operator: existential(bounded.operator), ..bounded }), within)
            }
            Node::Binary(operator, ..) if operator.is_past() => (Descent::Unary(Unary::Once), within),
            Node::Binary(..) => (Descent::Unary(Unary::Eventually), within),
            _ => continue,
        };
        ways.push((descent, way));
        let operands: Vec<Id> = store[id].operands().skip(usize::from(matches!(descent, Descent::Given(_)))).collect();
        pending.extend(operands.into_iter().rev().map(|operand| (operand, Some(ways.len() - 1), within)));
    }
    found.into_values().collect()
}

fn is_ruled_out(store: &Store, trigger: Id) -> bool {
    let is_false = |&part: &Id| is_arithmetic_on_constants(store, part) && !holds_of_constants(store, part);
    store.chain(Connective::And, trigger).iter().any(is_false)
}

fn is_arithmetic_on_constants(store: &Store, formula: Id) -> bool {
    let nodes = || store.reachable([formula]).into_iter().map(|id| store[id]);
    nodes().any(|node| matches!(node, Node::Int(_) | Node::Real(_))) && nodes().all(|node| node.variable().is_none())
}

fn holds_of_constants(store: &Store, formula: Id) -> bool {
    let trace = Trace { len: 1, loop_start: Some(0), ..Trace::default() };
    Evaluation::new(store, &trace, &Set::default(), [formula]).truth(formula, Sign::Weak, 0) == Truth::Yes
}
