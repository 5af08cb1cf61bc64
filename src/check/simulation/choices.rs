//! What a step of a run says, by names and by variables.

use indexmap::IndexMap;

use crate::check::TraceSignals;
use crate::check::report::Datum;
use crate::compose::Obligation;
use crate::logic::{BlockId, Id, Role, Store, VarId};
use crate::model::Model;
use crate::number::Number;
use crate::syntax::{closest, shortened};

/// One step, as links and `--from` have it. The first also gives the parameters their values.
pub type NamedStep = IndexMap<String, Datum>;

/// What a name in a step stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    Value(VarId),
    /// `end(c)`: the component with this run never runs again.
    End(VarId),
    /// `step(c)`: the number of the guarded command that it takes.
    Command(BlockId),
}

/// Some of the values of one step. Each control has its index among the [`Controls`].
pub type Choices = std::collections::BTreeMap<usize, Number>;

pub struct Controls(pub IndexMap<String, Control>);

impl Controls {
    pub fn new(model: &Model, obligation: &Obligation) -> Self {
        let (store, signals) = (&obligation.store, TraceSignals::new(model, obligation));
        let params = model.params.iter().map(|&param| (store[param].name.clone(), param));
        let mut all = IndexMap::from_iter(params.chain(signals.signals.clone()).map(|it| (it.0, Control::Value(it.1))));
        let with_steps = Vec::from_iter(signals.with_steps());
        all.extend(with_steps.contains(&BlockId::TOP).then(|| ("step()".into(), Control::Command(BlockId::TOP))));
        for (name, signal) in &signals.signals {
            let (Role::Run(block), Some(of)) = (store[*signal].role, name.strip_prefix("run")) else { continue };
            all.insert(format!("end{of}"), Control::End(*signal));
            all.extend(with_steps.contains(&block).then(|| (format!("step{of}"), Control::Command(block))));
        }
        Self(all)
    }

    pub fn index_of(&self, control: Control) -> Option<usize> {
        self.0.values().position(|&found| found == control)
    }

    /// The signals and the parameters, each with its index.
    pub fn variables(&self) -> impl Iterator<Item = (usize, VarId)> {
        let variable = |(index, control): (usize, &Control)| match *control {
            Control::Value(variable) => Some((index, variable)),
            _ => None,
        };
        self.0.values().enumerate().filter_map(variable)
    }

    /// Fails with the cause.
    pub fn read(
        &self,
        model: &Model,
        signals: &TraceSignals,
        name: &str,
        datum: &Datum,
    ) -> Result<(usize, Number), String> {
        let Some((index, _, &control)) = self.0.get_full(name) else {
            let near = closest(name, self.0.keys().map(String::as_str));
            let advice = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            let is_of_a_step = near.is_none() && name.starts_with("step(");
            let advice = if is_of_a_step { "; only `--flat` uses the implementations".into() } else { advice };
            return Err(format!("the model has no signal `{}`{advice}", shortened(name)));
        };
        let value = match (control, datum) {
            (Control::Value(variable) | Control::End(variable), _) => signals.value(variable, datum).ok(),
            (Control::Command(block), &Datum::Int(number)) => {
                let count = model.block(block).implementation.as_ref().map_or(0, |found| found.steps.len());
                (1..=count as i64).contains(&number).then(|| number.into())
            }
            _ => None,
        };
        value.map(|value| (index, value)).ok_or_else(|| format!("`{name}` cannot be {}", shortened(&datum.to_string())))
    }

    pub fn named(&self, signals: &TraceSignals, choices: &Choices) -> NamedStep {
        let named = |(&index, value): (&usize, &Number)| {
            let (name, &control) = self.0.get_index(index).expect("it is a control");
            let datum = match control {
                Control::Value(variable) | Control::End(variable) => signals.datum(variable, value),
                Control::Command(_) => value.into(),
            };
            (name.clone(), datum)
        };
        choices.iter().map(named).collect()
    }

    /// That a trace starts with these choices.
    pub fn formula(&self, model: &Model, store: &mut Store, choices: &Choices) -> Id {
        let mut all = store.constant(true);
        for (&index, value) in choices {
            let holds = match self.0[index] {
                Control::Value(variable) => store.equals(variable, value.clone()),
                Control::End(run) => {
                    let has_ended = store.end(run);
                    if value.is_zero() { store.not(has_ended) } else { has_ended }
                }
                Control::Command(id) => {
                    let (block, number) = (model.block(id), value.to_i64().expect("it numbers a step") as usize);
                    let steps = &block.implementation.as_ref().expect("it has steps").steps;
                    let runs = if id == BlockId::TOP { store.constant(true) } else { store.flag(block.run) };
                    store.and(runs, steps[number - 1].taken_with_shared)
                }
            };
            all = store.and(all, holds);
        }
        all
    }
}
