//! The finite range that stands in for `int` and `real` in a model that does not calculate with them.
//!
//! Such data is only copied, and compared for equality with its like or with ranges. A step holds one value for each
//! term and each default, and only equalities tie it to the next step. So any trace can be recoloured step by step with
//! that many values beside the constants, and the verdict over the range is that of the unbounded model.

use super::types::Domain;
use super::{Comparison, Function, Node, Store, Trace, Type, Value, VarId};
use crate::collections::{CompactSort, Map};
use crate::number::Number;

impl Domain {
    /// The least value from this one on that is no constant.
    fn interchangeable_from(&self, value: Value) -> Value {
        self.constants
            .iter()
            .fold(value, |value, &(low, high)| if (low..=high).contains(&value) { high + 1 } else { value })
    }
}

impl Store {
    /// Whether terms of unbounded type need exact arithmetic, since no range stands in for them.
    pub fn has_arithmetic(&self) -> bool {
        self.domain.is_none()
    }

    /// For a store that has got more constants since it was narrowed.
    pub fn narrow_again(&mut self) {
        if self.has_unbounded_variables() && self.domain.take().is_some() {
            self.narrow_unbounded_types();
        }
    }

    /// To be called once every term of a model is there.
    pub fn narrow_unbounded_types(&mut self) {
        let is_data = |id| matches!(self.type_of(id), Type::Unbounded(_));
        let mut values = 0;
        let mut constants = Vec::new();
        for id in self.ids() {
            match self[id] {
                Node::Real(_) => return,
                Node::Apply(Function::Compare(Comparison::Equal | Comparison::Unequal), ..) => {}
                node @ (Node::Minus(_) | Node::Apply(..)) if node.operands().any(is_data) => return,
                _ => {}
            }
            if is_data(id) {
                values += if matches!(self[id], Node::Var(_)) { 1 } else { 2 };
            }
            if self[id].operands().any(is_data) {
                constants.extend(self[id].operands().filter_map(|operand| match self.type_of(operand) {
                    Type::Range(low, high) => Some((low, high)),
                    _ => None,
                }));
            }
        }
        constants.compact_sort();
        constants.dedup();
        let low = constants.iter().map(|constant| constant.0).fold(0, Value::min);
        let high = constants.iter().map(|constant| constant.1).fold(0, Value::max);
        self.domain = Some(Domain { range: (low, high + values), constants });
    }

    /// Gives the interchangeable values of a trace the smallest numbers, in the order in which they appear.
    pub fn renumber_unbounded(&self, trace: &mut Trace) {
        let Some(domain) = &self.domain else { return };
        let is_data = |variable: &VarId| matches!(self[*variable].ty, Type::Unbounded(_));
        let mut variables: Vec<VarId> =
            trace.rigid.keys().chain(trace.signals.keys()).copied().filter(is_data).collect();
        variables.compact_sort();
        let mut numbers = Map::default();
        let mut unused = 0;
        let mut renumber = |number: &mut Number| {
            let Some(value) = number.to_i128().filter(|&value| domain.interchangeable_from(value) == value) else {
                return;
            };
            let fresh = || {
                unused = domain.interchangeable_from(unused) + 1;
                unused - 1
            };
            *number = Number::from(*numbers.entry(value).or_insert_with(fresh));
        };
        variables.iter().for_each(|variable| trace.rigid.get_mut(variable).into_iter().for_each(&mut renumber));
        for state in 0..trace.len {
            for variable in &variables {
                trace
                    .signals
                    .get_mut(variable)
                    .and_then(|cells| cells[state].as_mut())
                    .into_iter()
                    .for_each(&mut renumber);
            }
        }
    }
}
