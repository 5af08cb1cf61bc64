//! Changes that the user makes to a trace, and what the changed trace does to the premises and the guarantee.

use super::subject::{SignalGroup, Subject};
use crate::check::cite;
use crate::check::replay::unsteady_term;
use crate::compose::{Frame, Horizon};
use crate::logic::{BlockId, Trace, Truth, VarId};
use crate::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// A signal in one state, or a parameter or default in all.
    Set(VarId, usize, Number),
    /// What each pass of the loop adds to a signal.
    Drift(VarId, Number),
    /// To the next value of its type, and from the last to the first. A number with no last value goes up by 1.
    Cycle(VarId, usize),
    /// Adds a copy of a state after it.
    Repeat(usize),
    Remove(usize),
    LoopTo(Option<usize>),
}

/// What a trace amounts to. It is a run of the model if nothing is broken.
#[derive(Debug, PartialEq)]
pub struct Judgement {
    pub goal: Truth,
    /// One sentence for each reason why it is not one of the traces that the check is about.
    pub broken: Vec<String>,
}

impl Subject {
    /// One step that loops, with plain values: where a student starts to draw.
    pub fn blank(&self) -> Trace {
        let signals = self.groups.iter().flat_map(SignalGroup::variables).map(|signal| (signal, vec![None])).collect();
        let plain = |&param: &VarId| (param, self.store().plain_value(self.store()[param].ty).into());
        let mut trace = Trace {
            len: 1,
            loop_start: Some(0),
            signals,
            rigid: self.model.params.iter().map(plain).collect(),
            ..Trace::default()
        };
        self.fill_in(&mut trace);
        trace
    }

    pub fn edited(&self, trace: &Trace, edit: Edit) -> Trace {
        let store = self.store();
        let mut trace = trace.clone();
        match edit {
            Edit::Set(variable, state, value) if store.admits_number(store[variable].ty, &value) => {
                match trace.signals.get_mut(&variable) {
                    Some(cells) => cells[state] = Some(value),
                    None => _ = trace.rigid.insert(variable, value),
                }
            }
            Edit::Drift(signal, drift) if store.admits_number(store[signal].ty, &drift) => {
                trace.drift.insert(signal, drift);
            }
            Edit::Cycle(variable, state) if store[variable].ty.is_unbounded() && store.has_arithmetic() => {
                let next = &trace.number(variable, state).unwrap_or_default() + &Number::ONE;
                trace.signals.entry(variable).and_modify(|cells| cells[state] = Some(next));
            }
            Edit::Cycle(variable, state) => {
                let ty = store[variable].ty;
                let now = trace.value(variable, state);
                let (low, high) = store.bounds(ty);
                let next = now.and_then(|now| (now + 1..=high).find(|&value| store.admits(ty, value)));
                trace.signals.entry(variable).and_modify(|cells| cells[state] = Some(next.unwrap_or(low).into()));
            }
            Edit::Repeat(state) => {
                trace.signals.values_mut().for_each(|cells| cells.insert(state, cells[state].clone()));
                trace.len += 1;
                trace.loop_start = trace.loop_start.map(|start| start + usize::from(start > state));
            }
            Edit::Remove(state) if trace.len > 1 => {
                trace.signals.values_mut().for_each(|cells| _ = cells.remove(state));
                trace.len -= 1;
                trace.loop_start =
                    trace.loop_start.map(|start| (start - usize::from(start > state)).min(trace.len - 1));
            }
            Edit::LoopTo(start) => trace.loop_start = start,
            Edit::Set(..) | Edit::Drift(..) | Edit::Remove(_) => {}
        }
        trace.drift.retain(|_, drift| trace.loop_start.is_some() && !drift.is_zero());
        self.fill_in(&mut trace);
        trace
    }

    /// Gives every step its values, and chooses the defaults and last inputs that some formula now depends on.
    fn fill_in(&self, trace: &mut Trace) {
        let store = self.store();
        let obligation = &self.obligation;
        let plain = |variable: VarId| Number::from(store.plain_value(store[variable].ty));
        let steps = trace.len - usize::from(trace.loop_start.is_none());
        for (&variable, cells) in &mut trace.signals {
            let filled = if self.inputs.contains(&variable) { steps } else { trace.len };
            cells[..filled].iter_mut().for_each(|cell| _ = cell.get_or_insert(plain(variable)));
        }
        let premises = obligation.premises.iter().map(|premise| (premise.original, Some(premise)));
        for (property, premise) in premises.chain([(obligation.goal, None)]) {
            let rewritten = premise
                .filter(|_| property.subject != obligation.block)
                .map(|premise| self.global_truth(trace, premise));
            if self.truth(trace, property) != Truth::Unknown && rewritten != Some(Truth::Unknown) {
                continue;
            }
            for variable in store.variables_in(property.formulas()) {
                match trace.signals.get_mut(&variable) {
                    Some(cells) => _ = cells[trace.len - 1].get_or_insert(plain(variable)),
                    None => _ = trace.rigid.entry(variable).or_insert(plain(variable)),
                }
            }
        }
    }

    /// The states after which an output changes although its component does not run.
    pub fn frame_breaks(&self, trace: &Trace, signal: VarId, run: VarId) -> Vec<usize> {
        let breaks = |&state: &usize| trace.value(run, state) == Some(0) && trace.changes(signal, state);
        // A variable of an SMV process that nothing assigns may change at any step.
        let is_held = self.obligation.frames.iter().any(|frame| (frame.signal, frame.gate) == (signal, run));
        (0..trace.len).filter(|_| is_held).filter(breaks).collect()
    }

    pub fn judge(&self, trace: &Trace) -> Judgement {
        let store = self.store();
        let obligation = &self.obligation;
        let mut broken = Vec::new();
        // An edited trace outlives changes to the model and the options.
        if trace.loop_start.is_none() && obligation.horizon == Horizon::Infinite {
            broken.push("It ends, and only infinite traces are being checked.".into());
        }
        for variable in self.groups.iter().flat_map(SignalGroup::variables) {
            let has_no_last = trace.loop_start.is_none() && self.inputs.contains(&variable);
            if (0..trace.len - usize::from(has_no_last)).any(|state| trace.number(variable, state).is_none()) {
                broken.push(format!("It leaves out `{}`. Any edit fills that in.", store[variable].name));
            }
        }
        for member in obligation.members.iter().map(|&member| self.model.block(member)) {
            let idle =
                (0..trace.len).find(|&state| obligation.is_synchronous() && trace.value(member.run, state) == Some(0));
            broken.extend(idle.map(|state| format!("`{}` does not run at step {state}, and all must.", member.path)));
            for &Frame { signal, .. } in obligation.frames.iter().filter(|frame| frame.gate == member.run) {
                broken.extend(self.frame_breaks(trace, signal, member.run).into_iter().map(|state| {
                    let signal = &store[signal].name;
                    let owner = &member.path;
                    let change = format!("`{signal}` changes after step {state}, where `{owner}` does not run");
                    format!("The frame condition is broken: {change}.")
                }));
            }
            let parent =
                member.parent.filter(|&parent| parent != obligation.block).map(|parent| self.model.block(parent));
            broken.extend(parent.and_then(|parent| {
                let state = trace.runs(member.run).find(|&state| trace.value(parent.run, state) == Some(0))?;
                Some(format!("`{}` runs at step {state}, where `{}` does not.", member.path, parent.path))
            }));
        }
        let goal = self.truth(trace, obligation.goal);
        let truths: Vec<Truth> =
            obligation.premises.iter().map(|premise| self.truth(trace, premise.original)).collect();
        let is_undecided = goal == Truth::Unknown || truths.contains(&Truth::Unknown);
        let unsteady = is_undecided.then(|| unsteady_term(&self.model, obligation, trace)).flatten();
        broken.extend(
            unsteady
                .iter()
                .map(|why| format!("It is no lasso: {why}. Add steps before the loop, or change the drift.")),
        );
        for (premise, truth) in obligation.premises.iter().zip(truths) {
            let fault = match truth {
                Truth::Yes => continue,
                Truth::Unknown if unsteady.is_some() => continue,
                Truth::No => "fails",
                Truth::Unknown => "needs a value that is left out",
            };
            broken.push(format!("The premise {}.", cite(&self.model, obligation, premise).clause(fault)));
        }
        Judgement { goal, broken }
    }

    /// For each premise of a member: its label, its truth on the projection, and its rewriting's on the global trace.
    pub fn theorem(&self, trace: &Trace, member: BlockId) -> Vec<(&str, Truth, Truth)> {
        self.premises_of(member)
            .map(|it| (&*it.label, self.truth(trace, it.original), self.global_truth(trace, it)))
            .collect()
    }
}
