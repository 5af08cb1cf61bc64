//! Which readings of its parts a formula's weak reading depends on.

use super::{Connective, Id, Node, Sign, Store};
use crate::collections::{CompactSort, Set};

impl Store {
    /// Each formula under the root with each sign that it is read in, and each term (as weak), operands first.
    pub fn readings(&self, root: Id) -> Vec<(Id, Sign)> {
        let mut seen = Set::default();
        let mut pending = vec![(root, Sign::Weak)];
        while let Some((id, sign)) = pending.pop() {
            let sign = if self[id].is_formula() { sign } else { Sign::Weak };
            if !seen.insert((id, sign)) {
                continue;
            }
            match self[id] {
                Node::Not(a) => pending.push((a, sign.flip())),
                Node::Connect(Connective::Implies, a, b) => pending.extend([(a, sign.flip()), (b, sign)]),
                Node::At { term, condition, .. } => pending.extend([(term, sign), (condition, Sign::Strong)]),
                node @ (Node::Connect(Connective::Iff | Connective::Xor, ..) | Node::Ite { .. }) => {
                    pending.extend(node.operands().flat_map(|operand| [(operand, sign), (operand, sign.flip())]));
                }
                node => pending.extend(node.operands().map(|operand| (operand, sign))),
            }
        }
        let mut readings: Vec<_> = seen.into_iter().collect();
        readings.compact_sort();
        readings
    }

    /// A connective whose operands' readings are given, weak or strong as `sign` asks.
    pub fn connect_signed(&mut self, connective: Connective, sign: Sign, read: impl Fn(usize, Sign) -> Id) -> Id {
        let a = 0;
        let b = 1;
        if !matches!(connective, Connective::Iff | Connective::Xor) {
            let left = read(a, if connective == Connective::Implies { sign.flip() } else { sign });
            return self.add(Node::Connect(connective, left, read(b, sign)));
        }
        if [a, b].into_iter().all(|operand| read(operand, sign) == read(operand, sign.flip())) {
            return self.add(Node::Connect(connective, read(a, sign), read(b, sign)));
        }
        let sign = if connective == Connective::Xor { sign.flip() } else { sign };
        let [forth, back] = [(a, b), (b, a)].map(|(from, to)| self.implies(read(from, sign.flip()), read(to, sign)));
        let both = self.and(forth, back);
        if connective == Connective::Xor { self.not(both) } else { both }
    }
}
