//! Random traces. They are drawn before the variables are known, so that a formula and its trace shrink apart.

use proptest::prelude::*;

use crate::logic::{Store, Trace, Type, Value, VarId};

/// More than any test has signals. Further defaults share their values.
const VALUES_PER_STEP: usize = 16;
const MOST_STEPS: usize = 6;

/// One of some things, whose number is known only later. It shrinks toward the first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pick(u16);

impl Pick {
    pub fn any() -> impl Strategy<Value = Self> + Clone {
        any::<u16>().prop_map(Self)
    }

    pub fn below(self, count: usize) -> usize {
        (usize::from(self.0) * count) >> u16::BITS
    }

    pub fn of<T: Copy>(self, things: &[T]) -> T {
        things[self.below(things.len())]
    }

    pub fn value(self, store: &Store, ty: Type) -> Value {
        let (low, high) = store.bounds(ty);
        self.of(&(low..=high).filter(|&value| store.admits(ty, value)).collect::<Vec<_>>())
    }
}

#[derive(Clone)]
pub struct RandomTrace {
    steps: Vec<[Pick; VALUES_PER_STEP]>,
    rigid: [Pick; VALUES_PER_STEP],
    loop_start: Option<Pick>,
}

/// Its numbers mean nothing to a reader. An assertion prints the trace that was made of them.
impl std::fmt::Debug for RandomTrace {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "a trace of {} steps", self.steps.len())
    }
}

impl RandomTrace {
    pub fn lasso() -> impl Strategy<Value = Self> {
        Self::ending(0.0)
    }

    pub fn finite() -> impl Strategy<Value = Self> {
        Self::ending(1.0)
    }

    /// Finite with this probability.
    pub fn ending(probability: f64) -> impl Strategy<Value = Self> {
        let values = || prop::array::uniform(Pick::any());
        let loop_start = (prop::bool::weighted(probability).no_shrink(), Pick::any());
        let trace = |(steps, rigid, (ends, start)): (_, _, (bool, _))| Self {
            steps,
            rigid,
            loop_start: (!ends).then_some(start),
        };
        (prop::collection::vec(values(), 1..=MOST_STEPS), values(), loop_start).prop_map(trace)
    }

    pub fn over(&self, store: &Store, variables: &[VarId]) -> Trace {
        let len = self.steps.len();
        let mut trace = Trace { len, loop_start: self.loop_start.map(|start| start.below(len)), ..Trace::default() };
        let (rigid, signals): (Vec<VarId>, Vec<VarId>) = variables.iter().partition(|&&id| store[id].is_rigid());
        for (variable, pick) in rigid.into_iter().zip(self.rigid.iter().cycle()) {
            trace.rigid.insert(variable, pick.value(store, store[variable].ty).into());
        }
        for (index, signal) in signals.into_iter().enumerate() {
            let value = |step: &[Pick; VALUES_PER_STEP]| {
                Some(step[index % VALUES_PER_STEP].value(store, store[signal].ty).into())
            };
            trace.signals.insert(signal, self.steps.iter().map(value).collect());
        }
        trace
    }
}

/// Changes an output of a lasso until it obeys the frame condition.
pub fn freeze(trace: &mut Trace, output: VarId, run: VarId) {
    for state in (0..trace.len).cycle().take(3 * trace.len) {
        let next = trace.state_at(state + 1).unwrap();
        if trace.value(run, state) == Some(0) {
            let cells = trace.signals.get_mut(&output).unwrap();
            let least = cells[state].clone().min(cells[next].clone());
            (cells[state], cells[next]) = (least.clone(), least);
        }
    }
    let is_frozen = |state| {
        trace.value(run, state) == Some(1)
            || trace.value(output, state) == trace.value(output, trace.state_at(state + 1).unwrap())
    };
    if !(0..trace.len).all(is_frozen) {
        freeze(trace, output, run);
    }
}
