//! The variables that a trace of one obligation shows, and the way between a [`Trace`] and a [`Run`].

use super::report::{Datum, DefaultValue, Run};
use crate::collections::Set;
use crate::compose::Obligation;
use crate::logic::{BlockId, Evaluation, Id, Role, Sign, Trace, Truth, Type, VarId};
use crate::model::Model;
use crate::number::Number;
use crate::syntax::printer::Printer;

/// A longer list is no longer read.
const MOST_VALUES_NAMED: usize = 8;

pub struct TraceSignals<'a> {
    model: &'a Model,
    obligation: &'a Obligation,
    /// Every port, wire, `var` and run, by the name that a step gives it.
    pub signals: Vec<(String, VarId)>,
    /// The signals that the last state of a finite trace lacks: the block's inputs, and every run.
    pub inputs: Set<VarId>,
    /// The defaults of the terms in the goal and the premises.
    pub defaults: Vec<VarId>,
}

impl<'a> TraceSignals<'a> {
    pub fn new(model: &'a Model, obligation: &'a Obligation) -> Self {
        let store = &obligation.store;
        let block = model.block(obligation.block);
        let ports = block.inputs.iter().chain(&block.outputs).chain(&block.hidden);
        let mut signals: Vec<_> = ports.map(|&signal| (store[signal].name.clone(), signal)).collect();
        for frame in obligation.frames.iter().filter(|frame| store[frame.signal].owner > obligation.block) {
            signals.push((model.path_of(frame.signal), frame.signal));
        }
        let mut inputs: Set<VarId> = block.inputs.iter().copied().collect();
        for &member in &obligation.members {
            let component = model.block(member);
            let name = if component.parent == Some(obligation.block) { &component.name } else { &component.path };
            signals.push((format!("run({name})"), component.run));
            inputs.insert(component.run);
        }
        let mut defaults = store.variables_in(obligation.originals());
        defaults.retain(|&variable| matches!(store[variable].role, Role::Default(_)));
        Self { model, obligation, signals, inputs, defaults }
    }

    /// Gives a value to whatever the circuit left out, and cuts the trace where `tail` rises.
    pub fn complete(&self, mut trace: Trace) -> Trace {
        let store = &self.obligation.store;
        for &(_, signal) in &self.signals {
            let value =
                if matches!(store[signal].role, Role::Run(_)) { 1 } else { store.plain_value(store[signal].ty) };
            trace.signals.entry(signal).or_insert_with(|| vec![Some(value.into()); trace.len]);
        }
        for &variable in self.model.params.iter().chain(&self.defaults) {
            trace.rigid.entry(variable).or_insert_with(|| store.plain_value(store[variable].ty).into());
        }
        let tail = self.obligation.tail.and_then(|tail| trace.signals.remove(&tail)).unwrap_or_default();
        if let Some(last) = tail.iter().position(|ended| *ended == Some(Number::ONE)) {
            trace.len = last + 1;
            trace.loop_start = None;
            trace.drift.clear();
            trace.signals.values_mut().for_each(|cells| cells.truncate(last + 1));
        }
        store.renumber_unbounded(&mut trace);
        trace
    }

    pub fn datum(&self, variable: VarId, value: &Number) -> Datum {
        self.datum_of(self.obligation.store[variable].ty, value)
    }

    pub fn datum_of(&self, ty: Type, value: &Number) -> Datum {
        match ty {
            Type::Bool => Datum::Bool(!value.is_zero()),
            Type::Range(..) | Type::Unbounded(_) => value.into(),
            Type::Enum(_) => {
                let symbol = self.obligation.store.symbol_name(value.to_i64().expect("it is a code") as u32);
                symbol
                    .parse()
                    .ok()
                    .filter(|_| self.model.conventions.has_numeric_symbols)
                    .map_or(Datum::Text(symbol.into()), Datum::Int)
            }
        }
    }

    pub fn value(&self, variable: VarId, datum: &Datum) -> Result<Number, String> {
        let store = &self.obligation.store;
        let ty = self.obligation.store[variable].ty;
        let value = match (ty, datum) {
            (Type::Bool, &Datum::Bool(value)) => Some(value.into()),
            (Type::Range(..) | Type::Unbounded(_), &Datum::Int(value)) => Some(value.into()),
            (Type::Range(..) | Type::Unbounded(_), Datum::Text(digits)) => Number::parse(digits),
            (Type::Enum(_), Datum::Text(_) | Datum::Int(_)) => store.symbol_code(&datum.to_string()).map(Number::from),
            _ => None,
        };
        value
            .filter(|value| store.admits_number(ty, value))
            .ok_or_else(|| format!("`{}` cannot be {datum}", store[variable].name))
    }

    /// The path of the block that a default belongs to, and its term.
    pub fn describe_default(&self, default: VarId) -> (String, String) {
        let store = &self.obligation.store;
        let Role::Default(term) = store[default].role else { unreachable!("this is one of the defaults") };
        let mut text = Printer { max_nodes: 2_000, ..Printer::new(store) }.text(term);
        // Abbreviated, two terms can look alike.
        if text.contains('…') {
            text += &format!(" ({})", store[default].name);
        }
        (self.model.block(store[default].owner).path.clone(), text)
    }

    pub fn to_run(&self, trace: &Trace) -> Run {
        let store = &self.obligation.store;
        let cell = |variable, state| Some(self.datum(variable, &trace.number(variable, state)?));
        let named = |state, wanted: &dyn Fn(VarId) -> bool| {
            let signals = self.signals.iter().filter(|&&(_, signal)| wanted(signal));
            signals.filter_map(|(name, signal)| Some((name.clone(), cell(*signal, state)?))).collect()
        };
        let is_end = |state| trace.loop_start.is_none() && state + 1 == trace.len;
        let is_read_at_end =
            |signal| trace.loop_start.is_none() && self.inputs.contains(&signal) && store[signal].role == Role::Signal;
        let default = |&default: &VarId| {
            let value = cell(default, 0)?;
            let (block, term) = self.describe_default(default);
            Some(DefaultValue { block, term, value })
        };
        Run {
            params: self
                .model
                .params
                .iter()
                .filter_map(|&param| Some((store[param].name.clone(), cell(param, 0)?)))
                .collect(),
            steps: (0..trace.len)
                .map(|state| named(state, &|signal| !is_end(state) || !self.inputs.contains(&signal)))
                .collect(),
            loop_start: trace.loop_start,
            drift: self
                .signals
                .iter()
                .filter_map(|(name, signal)| Some((name.clone(), trace.drift.get(signal)?.into())))
                .collect(),
            defaults: self.defaults.iter().filter_map(default).collect(),
            last_inputs: named(trace.len - 1, &is_read_at_end),
            taken: self
                .with_steps()
                .map(|block| (self.model.block(block).path.clone(), self.taken(trace, block)))
                .collect(),
        }
    }

    /// The blocks whose `step`s the trace follows.
    pub fn with_steps(&self) -> impl Iterator<Item = BlockId> {
        let labels: Set<&str> = self.obligation.premises.iter().map(|premise| premise.label.as_str()).collect();
        let blocks = [self.obligation.block].into_iter().chain(self.obligation.members.iter().copied());
        blocks.filter(move |&block| {
            let stepping = self.model.block(block).implementation.as_ref().and_then(|found| found.stepping.as_ref());
            stepping.is_some_and(|stepping| labels.contains(stepping.name.as_str()))
        })
    }

    /// For each state, the number of the first of a block's `step`s that leads to the next.
    pub fn taken(&self, trace: &Trace, block: BlockId) -> Vec<Option<usize>> {
        let is_own = block == self.obligation.block;
        let steps = self.model.block(block).implementation.iter().flat_map(|found| &found.steps);
        let formulas: Vec<Id> = steps.map(|step| if is_own { step.taken } else { step.taken_with_shared }).collect();
        let evaluation = Evaluation::new(&self.obligation.store, trace, &self.inputs, formulas.iter().copied());
        let taken = |state: usize| {
            trace
                .state_at(state + 1)
                .filter(|_| is_own || trace.value(self.model.block(block).run, state) == Some(1))?;
            Some(1 + formulas.iter().position(|&step| evaluation.truth(step, Sign::Weak, state) == Truth::Yes)?)
        };
        (0..trace.len).map(taken).collect()
    }

    /// Some of the values of one state, as a formula for a person.
    pub fn describe_state(&self, trace: &Trace, state: usize, variables: &[VarId]) -> String {
        let value = |&variable: &VarId| {
            let value = match self.datum(variable, &trace.number(variable, state)?) {
                Datum::Bool(value) => self.model.conventions.notation.truth(value),
                other => other.to_string(),
            };
            Some(format!("{} = {value}", self.obligation.store[variable].name))
        };
        let mut values: Vec<String> = variables.iter().filter_map(value).take(MOST_VALUES_NAMED + 1).collect();
        values.iter_mut().skip(MOST_VALUES_NAMED).for_each(|more| *more = "…".into());
        values.join(" & ")
    }

    /// What the run leaves out stays unknown, and names that the model does not have are passed over.
    pub fn to_trace(&self, run: &Run) -> Result<Trace, String> {
        let store = &self.obligation.store;
        let len = run.steps.len();
        if run.loop_start.unwrap_or(0) >= len {
            return Err("a trace needs a step, and its loop must lead to one".into());
        }
        let mut trace = Trace { len, loop_start: run.loop_start, ..Trace::default() };
        for (name, signal) in &self.signals {
            let cell = |state: usize| {
                let is_past_inputs = run.loop_start.is_none() && state + 1 == len && self.inputs.contains(signal);
                if is_past_inputs && store[*signal].role != Role::Signal {
                    return Ok(Some(Number::ZERO));
                }
                let values = if is_past_inputs { &run.last_inputs } else { &run.steps[state] };
                values.get(name).map(|datum| self.value(*signal, datum)).transpose()
            };
            trace.signals.insert(*signal, (0..len).map(cell).collect::<Result<_, _>>()?);
            let Some(drift) = run.drift.get(name) else { continue };
            if run.loop_start.is_none() || !store[*signal].ty.is_unbounded() {
                return Err(format!("`{name}` cannot drift: only an `int` or a `real` can, in a trace with a loop"));
            }
            let drift = self.value(*signal, drift).map_err(|_| format!("`{name}` cannot drift by {drift}"))?;
            trace.drift.extend((!drift.is_zero()).then_some((*signal, drift)));
        }
        for &param in &self.model.params {
            if let Some(datum) = run.params.get(&store[param].name) {
                trace.rigid.insert(param, self.value(param, datum)?);
            }
        }
        for &default in self.defaults.iter().filter(|_| !run.defaults.is_empty()) {
            let (block, term) = self.describe_default(default);
            if let Some(given) = run.defaults.iter().find(|given| given.block == block && given.term == term) {
                trace.rigid.insert(default, self.value(default, &given.value)?);
            }
        }
        Ok(trace)
    }
}
