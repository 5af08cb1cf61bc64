//! The values that a step should have where nobody has chosen any, the best first.

use super::choices::Choices;
use super::stages::Stages;
use crate::logic::{Id, Role, Store, Type, Value, VarId};
use crate::number::Number;
use crate::random::Xorshift;

/// Of a type with at most this many values, a random step tries all.
const FEW_VALUES: Value = 32;
/// Of a wider type it tries those this near to the value before, and as many from anywhere.
const NEARBY: i64 = 3;

pub enum Taste<'a> {
    /// As in these choices, or else as in the step before.
    Steady(&'a Choices),
    Random(&'a mut Xorshift),
}

fn random_values(store: &Store, variable: VarId, before: &Number, random: &mut Xorshift) -> Vec<Number> {
    let ty = store[variable].ty;
    let (low, high) = if ty.is_unbounded() { (0, FEW_VALUES) } else { store.bounds(ty) };
    let mut values: Vec<Number> = match ty {
        // A run in which little runs shows little.
        _ if matches!(store[variable].role, Role::Run(_)) => return vec![(random.below(3) > 0).into()],
        Type::Enum(of) => store.members(of).iter().map(|&code| code.into()).collect(),
        _ if high - low < FEW_VALUES => (low..=high).map(Number::from).collect(),
        _ => {
            let width = u64::try_from(high - low).unwrap_or(u64::MAX);
            let anywhere = (0..NEARBY).map(|_| Number::from(low + Value::from(random.below(width))));
            (-NEARBY..=NEARBY).map(|change| before + &change.into()).chain(anywhere).collect()
        }
    };
    values.retain(|value| store.admits_number(ty, value));
    random.shuffle(&mut values);
    values
}

/// One group for each variable of a step that is still open.
pub fn wishes(stages: &mut Stages, step: usize, chosen: &Choices, mut taste: Taste) -> Vec<Vec<Id>> {
    let mut variables = stages.variables(step);
    variables.retain(|(index, _)| !chosen.contains_key(index));
    let (store, earlier) = (&mut stages.obligation.store, step.checked_sub(1).map(|before| &stages.steps[before]));
    let is_run = |store: &Store, variable: VarId| matches!(store[variable].role, Role::Run(_));
    match &mut taste {
        Taste::Steady(preferred) => variables.sort_by_key(|it| (!preferred.contains_key(&it.0), !is_run(store, it.1))),
        Taste::Random(random) => random.shuffle(&mut variables),
    }
    let group = |(index, variable): (usize, VarId)| {
        let plain = Number::from(if is_run(store, variable) { 1 } else { store.plain_value(store[variable].ty) });
        let before = earlier.map_or(&plain, |earlier| &earlier[&index]);
        let mut values = match &mut taste {
            Taste::Steady(preferred) => {
                let near = [1, -1].map(|change: i64| before + &change.into());
                let near = near
                    .into_iter()
                    .filter(|it| store[variable].ty.is_number() && store.admits_number(store[variable].ty, it));
                preferred.get(&index).into_iter().chain([before]).cloned().chain(near).chain([plain.clone()]).collect()
            }
            Taste::Random(random) => random_values(store, variable, before, random),
        };
        values.dedup();
        values.into_iter().map(|value| store.equals(variable, value)).collect()
    };
    variables.into_iter().map(group).collect()
}
