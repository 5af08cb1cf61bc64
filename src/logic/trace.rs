//! Finite traces and lassos, and the projection of a global trace to one component.

use super::{Value, VarId};
use crate::collections::{Map, Set};
use crate::number::Number;

/// The signals of one block, as it sees them.
#[derive(Clone, Debug, Default)]
pub struct Ports {
    pub inputs: Set<VarId>,
    pub outputs: Set<VarId>,
}

/// A value that a trace leaves out is unknown, and so is whatever depends on it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// The number of states, at least 1.
    pub len: usize,
    /// The state that follows the last one, or `None` if the trace is finite.
    pub loop_start: Option<usize>,
    /// An input's cell in the last state of a finite trace is what a term reads there.
    pub signals: Map<VarId, Vec<Option<Number>>>,
    /// Parameters and defaults.
    pub rigid: Map<VarId, Number>,
    /// What each pass of the loop adds to a signal of unbounded type, unless that is 0. A finite trace has none.
    pub drift: Map<VarId, Number>,
}

impl Trace {
    /// The state at a position, or `None` past the end.
    pub fn state_at(&self, position: usize) -> Option<usize> {
        if position < self.len {
            return Some(position);
        }
        self.loop_start.map(|start| start + (position - start) % (self.len - start))
    }

    pub fn drifts(&self) -> bool {
        !self.drift.is_empty()
    }

    /// A variable at any position, in any pass of the loop.
    pub fn number(&self, variable: VarId, position: usize) -> Option<Number> {
        let state = self.state_at(position)?;
        let value =
            self.signals.get(&variable).map_or_else(|| self.rigid.get(&variable), |cells| cells[state].as_ref())?;
        Some(match self.drift.get(&variable).zip(self.loop_start) {
            Some((drift, start)) => value + &(drift * &(((position - state) / (self.len - start)) as i64).into()),
            None => value.clone(),
        })
    }

    /// The same for a variable of a finite type.
    pub fn value(&self, variable: VarId, position: usize) -> Option<Value> {
        self.number(variable, position)?.to_i128()
    }

    /// Whether the step from a state changes a signal.
    pub fn changes(&self, signal: VarId, state: usize) -> bool {
        self.state_at(state + 1).is_some() && self.number(signal, state) != self.number(signal, state + 1)
    }

    /// The states from which a component takes a step. Nobody takes one from the last state of a finite trace.
    pub fn runs(&self, run: VarId) -> impl Iterator<Item = usize> {
        let steps = self.len - usize::from(self.loop_start.is_none());
        (0..steps).filter(move |&state| self.value(run, state) == Some(1))
    }

    /// The first position from which a component never runs again, if there is one.
    pub fn stop(&self, run: VarId) -> Option<usize> {
        match (self.runs(run).last(), self.loop_start) {
            (Some(last), Some(start)) if last >= start => None,
            (last, _) => Some(last.map_or(0, |last| last + 1)),
        }
    }

    /// The paper's `map`: the global state behind each state of a component's own trace.
    pub fn local_states(&self, run: VarId) -> Vec<usize> {
        self.runs(run).chain(self.stop(run)).collect()
    }

    /// The global position behind each position of a component's own trace, through every pass of the loop.
    pub fn local_positions(&self, run: VarId) -> impl Iterator<Item = usize> + use<> {
        let states = self.local_states(run);
        let start = self.loop_start.filter(|_| self.stop(run).is_none()).unwrap_or(self.len);
        let period = self.len - start;
        let repeated: Vec<usize> = states.iter().copied().filter(|&state| state >= start).collect();
        let per_pass = repeated.len();
        let later = repeated.into_iter().cycle().enumerate();
        states.into_iter().chain(later.map(move |(index, state)| state + (1 + index / per_pass) * period))
    }

    /// The paper's `Pr`: the trace as one component lives it, over the given variables.
    pub fn project(&self, run: VarId, variables: impl IntoIterator<Item = VarId>) -> Trace {
        let states = self.local_states(run);
        let loop_start = self.loop_start.filter(|_| self.stop(run).is_none());
        self.select(&states, loop_start.map(|start| states.partition_point(|&state| state < start)), variables)
    }

    /// The trace made of the given positions. If it has a loop, that must be one pass of this one's.
    pub fn select(
        &self,
        positions: &[usize],
        loop_start: Option<usize>,
        variables: impl IntoIterator<Item = VarId>,
    ) -> Trace {
        let mut trace = Trace { len: positions.len(), loop_start, ..Trace::default() };
        for variable in variables {
            if self.signals.contains_key(&variable) {
                trace.signals.insert(variable, positions.iter().map(|&at| self.number(variable, at)).collect());
                let drift = self.drift.get(&variable).filter(|_| loop_start.is_some());
                trace.drift.extend(drift.map(|drift| (variable, drift.clone())));
            } else if let Some(value) = self.rigid.get(&variable) {
                trace.rigid.insert(variable, value.clone());
            }
        }
        trace
    }
}
