//! What the user can choose at one step, by component.

use super::reading::ExploredText;
use super::view::Field;
use crate::check::TraceSignals;
use crate::check::report::Datum;
use crate::check::simulation::{Control, Outlook, Simulator, Tip};
use crate::collections::{CompactSort, Map};
use crate::logic::{BlockId, Role, Type, Value, VarId};
use crate::number::Number;

/// A value of a wider range is typed.
const MOST_OPTIONS: Value = 12;

pub fn fields(text: &ExploredText, simulator: &Simulator, tip: &Tip, step: usize) -> Vec<Field> {
    let (model, obligation) = (&text.model, simulator.obligation());
    let (store, signals, trace) = (&obligation.store, TraceSignals::new(model, obligation), simulator.trace(tip));
    let (controls, values) = (simulator.controls(), simulator.steps().get(step).unwrap_or(&tip.values));
    let is_last_state = step == simulator.steps().len() && tip.outlook == Outlook::DeadEnd;
    let block_of = |run: VarId| if let Role::Run(block) = store[run].role { Some(block) } else { None };
    let writers =
        Map::from_iter(obligation.frames.iter().filter_map(|frame| Some((frame.signal, block_of(frame.gate)?))));
    let has_stopped = |block: BlockId| {
        let end = controls.index_of(Control::End(model.block(block).run));
        simulator.steps()[..step]
            .iter()
            .any(|earlier| end.and_then(|end| earlier.get(&end)).is_some_and(|it| !it.is_zero()))
    };
    let can_stop = |block| simulator.may_stop() && !has_stopped(block) && !is_last_state;
    let truths =
        |labels: [&str; 2]| vec![(labels[0].into(), Datum::Bool(true)), (labels[1].into(), Datum::Bool(false))];
    let mut found = vec![];
    for (index, (name, &control)) in controls.0.iter().enumerate() {
        let (owner, rank, label, options) = match control {
            Control::Value(variable) if is_last_state && signals.inputs.contains(&variable) => continue,
            Control::Value(variable) => match (block_of(variable), store[variable].ty) {
                (Some(_), _) if obligation.is_synchronous() => continue,
                (Some(block), _) => (
                    Some(block),
                    0,
                    String::new(),
                    truths(["runs", if has_stopped(block) { "stopped" } else { "waits" }]),
                ),
                (None, _) if store[variable].is_rigid() && step > 0 => continue,
                (None, ty) => {
                    let (low, high) = store.bounds(ty);
                    let codes = match ty {
                        Type::Enum(of) => store.members(of).iter().map(|&code| code.into()).collect(),
                        Type::Bool => vec![1, 0],
                        Type::Range(..) if high - low < MOST_OPTIONS => (low..=high).collect(),
                        _ => vec![],
                    };
                    let options = codes.into_iter().map(|code| signals.datum(variable, &Number::from(code)));
                    let owner = writers
                        .get(&variable)
                        .copied()
                        .or((!signals.inputs.contains(&variable)).then_some(BlockId::TOP));
                    let own_name = owner.and_then(|owner| name.strip_prefix(&format!("{}.", model.block(owner).path)));
                    (
                        owner,
                        2,
                        own_name.unwrap_or(name).into(),
                        options.map(|datum| (datum.to_string(), datum)).collect(),
                    )
                }
            },
            Control::End(run) => {
                let Some(block) = block_of(run).filter(|&block| can_stop(block)) else { continue };
                let (path, is_chosen) = (&model.block(block).path, values.contains_key(&index));
                let label = if is_chosen { format!("Let {path} go on") } else { format!("Stop {path} for good") };
                (Some(block), 3, String::new(), vec![(label, Datum::Bool(!is_chosen))])
            }
            Control::Command(block) => {
                let enabled = simulator.enabled(model, &trace, step, block);
                if enabled.len() < 2 || is_last_state {
                    continue;
                }
                let option = |(number, place)| (format!("#{number} {}", text.quote(place)), Datum::Int(number as i64));
                (Some(block), 1, "takes".into(), enabled.into_iter().map(option).collect::<Vec<_>>())
            }
        };
        let datum = controls
            .named(&signals, &values.get(&index).map(|it| (index, it.clone())).into_iter().collect())
            .pop()
            .map(|it| it.1);
        let option = options.iter().find(|option| Some(&option.1) == datum.as_ref()).map(|option| option.0.clone());
        let value = option.or(datum.filter(|_| options.is_empty()).map(|it| it.to_string())).unwrap_or_default();
        let group = match owner {
            None => "Environment",
            Some(BlockId::TOP) if model.shared.is_empty() => "State",
            Some(BlockId::TOP) => "Shared",
            Some(block) => &model.block(block).path,
        };
        found.push((
            (owner, rank),
            Field { name: name.clone(), group: group.into(), label, value, options, ..Field::default() },
        ));
    }
    found.compact_sort_by_key(|it| it.0);
    found.into_iter().map(|it| it.1).collect()
}

/// Adds whether each value is forced, and the line that gave it.
pub fn explain(
    fields: &mut [Field],
    text: &ExploredText,
    simulator: &Simulator,
    tip: &Tip,
    step: usize,
    forced: &Map<usize, bool>,
) {
    let origins = simulator.origins(&text.model, &simulator.trace(tip), step);
    for field in fields {
        let Some((index, _, &Control::Value(variable))) = simulator.controls().0.get_full(&field.name) else {
            continue;
        };
        field.freedom = forced.get(&index).map_or("", |&is_forced| if is_forced { "forced" } else { "free" }).into();
        field.origin = origins.get(&variable).map(|&place| {
            (format!("Line {} gave `{}` this value: `{}`", text.line_of(place), field.name, text.quote(place)), place)
        });
    }
}
