//! Weak-to-safety. A finite trace cannot break an eventuality weakly, so on finite traces eventualities can go.

use crate::collections::Map;
use crate::logic::{Binary, Id, Node, Sign, Store, Unary};

/// Turns each `U` in positive position into `W`. Atoms, and the conditions in them, stay as they are.
pub fn weak_to_safety(store: &mut Store, formula: Id) -> Id {
    let mut results: Map<(Id, Sign), Id> = Map::default();
    for (id, sign) in store.readings(formula) {
        let same_sign = |operand| results[&(operand, sign)];
        let node = match (store[id], sign) {
            (node, _) if !node.is_formula() => continue,
            (atom @ Node::Atom(_), _) => atom,
            (Node::Not(a), _) => Node::Not(results[&(a, sign.flip())]),
            (Node::Connect(connective, a, b), _) => {
                let connected = store.connect_signed(connective, sign, |side, sign| results[&([a, b][side], sign)]);
                store[connected]
            }
            (node @ Node::Binary(operator, a, b), _) => match (operator, sign) {
                (Binary::Until, Sign::Weak) => Node::Binary(Binary::WeakUntil, same_sign(a), same_sign(b)),
                // Under a negation, these two and `G` are a `U` in positive position.
                (Binary::WeakUntil, Sign::Strong) => Node::Binary(Binary::Until, same_sign(a), same_sign(b)),
                (Binary::Release, Sign::Strong) => {
                    Node::Binary(Binary::Until, same_sign(b), store.and(same_sign(a), same_sign(b)))
                }
                (Binary::Until | Binary::WeakUntil | Binary::Release | Binary::Since | Binary::Triggered, _) => {
                    node.map(same_sign)
                }
            },
            (node @ Node::Unary(operator, a), _) => match (operator, sign) {
                (Unary::Eventually, Sign::Weak) => Node::Binary(Binary::WeakUntil, store.constant(true), same_sign(a)),
                (Unary::Always, Sign::Strong) => Node::Binary(Binary::Until, same_sign(a), store.constant(false)),
                (Unary::Next | Unary::Eventually | Unary::Always, _) => node.map(same_sign),
                (Unary::Yesterday | Unary::WeakYesterday | Unary::Once | Unary::Historically, _) => node.map(same_sign),
            },
            (Node::Alias(_, body), _) => store[same_sign(body)],
            (node, _) => node.map(same_sign),
        };
        results.insert((id, sign), store.add(node));
    }
    results[&(formula, Sign::Weak)]
}
