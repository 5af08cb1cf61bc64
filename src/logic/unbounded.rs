//! The finite range that stands in for `int` and `real`.
//!
//! Such data is only copied, and compared for equality with its like or with constants. A step holds one value for each
//! term and each default, and only equalities tie it to the next step. So any trace can be recoloured step by step with
//! that many values beside the constants, and the verdict over the range is that of the unbounded model.

use super::types::Domain;
use super::{Node, Store, Trace, Type, Value, VarId};
use crate::collections::{CompactSort, Map};

impl Domain {
    /// The least value from this one on that is no constant.
    fn interchangeable_from(&self, value: Value) -> Value {
        self.constants
            .iter()
            .fold(value, |value, &(low, high)| if (low..=high).contains(&value) { high + 1 } else { value })
    }
}

impl Store {
    /// To be called once every term of a model is there.
    pub fn narrow_unbounded_types(&mut self) {
        let is_data = |id| matches!(self.type_of(id), Type::Unbounded(_));
        let mut values = 0;
        let mut constants = Vec::new();
        for id in self.ids() {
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
        self.domain = Domain { range: (low, high + values), constants };
    }

    /// Gives the interchangeable values of a trace the smallest numbers, in the order in which they appear.
    pub fn renumber_unbounded(&self, trace: &mut Trace) {
        let is_data = |variable: &VarId| matches!(self[*variable].ty, Type::Unbounded(_));
        let mut variables: Vec<VarId> =
            trace.rigid.keys().chain(trace.signals.keys()).copied().filter(is_data).collect();
        variables.compact_sort();
        let mut numbers = Map::default();
        let mut unused = 0;
        let mut renumber = |value: &mut Value| {
            *value = *numbers.entry(*value).or_insert_with(|| {
                if self.domain.interchangeable_from(*value) != *value {
                    return *value;
                }
                unused = self.domain.interchangeable_from(unused) + 1;
                unused - 1
            });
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
