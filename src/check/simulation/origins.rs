//! What the lines of an implementation do at one step of a run: which are enabled, and which gave a variable its value.

use super::Simulator;
use crate::check::TraceSignals;
use crate::check::deadlock::{Waiting, is_blocked, waiting};
use crate::check::premise_roles::PremiseRole;
use crate::collections::Map;
use crate::logic::{BlockId, Evaluation, Id, Node, Sign, Trace, Truth, VarId};
use crate::model::Model;
use crate::syntax::Span;
use crate::syntax::smv::Moment;

impl Simulator {
    /// The commands of a block that are enabled at a step, each with its number and its place.
    pub fn enabled(&self, model: &Model, trace: &Trace, step: usize, block: BlockId) -> Vec<(usize, Span)> {
        let steps = model.block(block).implementation.as_ref().map_or(&[][..], |found| &found.steps);
        let holds = self.truths(trace, step, steps.iter().map(|it| it.enabled));
        (1..).zip(steps).filter(|it| holds(it.1.enabled)).map(|(number, it)| (number, it.span)).collect()
    }

    /// What each component waits for, if the implementations are in use and the state leaves none of them a `step`.
    pub fn deadlock(&self, model: &Model, trace: &Trace, step: usize) -> Option<Waiting> {
        let obligation = self.obligation();
        let (store, inputs) = (&obligation.store, TraceSignals::new(model, obligation).inputs);
        let state = trace.select(&[step], Some(0), trace.signals.keys().chain(trace.rigid.keys()).copied());
        let state = Trace { drift: Map::default(), ..state };
        let is_blocked = |&block: &BlockId| is_blocked(store, model.block(block), &state, |it| inputs.contains(it));
        let has_implementations = self.stages.roles.contains(&PremiseRole::Steps) && !obligation.members.is_empty();
        (has_implementations && obligation.members.iter().all(is_blocked)).then(|| waiting(model, store, &state))
    }

    /// Of formulas that read at most one step and the next.
    fn truths(&self, trace: &Trace, step: usize, formulas: impl Iterator<Item = Id> + Clone) -> impl Fn(Id) -> bool {
        let pair = trace.select(&[step, step + 1], Some(1), trace.signals.keys().chain(trace.rigid.keys()).copied());
        let pair = Trace { drift: Map::default(), ..pair };
        let evaluation = Evaluation::new(&self.obligation().store, &pair, &Default::default(), formulas.clone());
        let holding = crate::collections::Set::from_iter(
            formulas.filter(|&it| evaluation.truth(it, Sign::Weak, 0) == Truth::Yes),
        );
        move |formula| holding.contains(&formula)
    }

    /// For each variable that an implementation has just given a value, the place: the arm of a `case`, the `step`, or
    /// else the first line that names it. A variable of a component that did not run has none.
    pub fn origins(&self, model: &Model, trace: &Trace, step: usize) -> Map<VarId, Span> {
        let (obligation, mut found) = (self.obligation(), Map::default());
        let store = &obligation.store;
        let lines = obligation.premises.iter().zip(&self.stages.roles).filter(|it| *it.1 == PremiseRole::Steps).rev();
        for (line, place) in lines.filter_map(|(line, _)| Some((line, line.span?))) {
            let is_initial = !matches!(store[line.global], Node::Unary(..));
            let primed = |&id: &Id| if let Node::Next { term, .. } = store[id] { Some(term) } else { None };
            let named = match step {
                0 if is_initial => vec![line.written],
                0 => continue,
                _ => store.reachable([line.written]).iter().filter_map(primed).collect(),
            };
            found.extend(store.variables_in(named).into_iter().map(|variable| (variable, place)));
        }
        let (before, blocks) = (step.saturating_sub(1), [BlockId::TOP].into_iter().chain(obligation.members.clone()));
        let has_run = |run: VarId| trace.value(run, before) != Some(0);
        for block in blocks.map(|block| model.block(block)).filter(|block| step > 0 && has_run(block.run)) {
            let Some(steps) = block.implementation.as_ref().map(|it| &it.steps).filter(|it| !it.is_empty()) else {
                continue;
            };
            let holds = self.truths(trace, before, steps.iter().map(|it| it.taken_with_shared));
            let own = block.outputs.iter().chain(&block.hidden);
            own.clone().chain(&model.shared).for_each(|variable| _ = found.remove(variable));
            let shared = model.shared.iter().filter(|&&variable| trace.changes(variable, before));
            let taken = steps.iter().find(|it| holds(it.taken_with_shared));
            found.extend(own.chain(shared).filter_map(|&variable| Some((variable, taken?.span))));
        }
        found.retain(|variable, _| step == 0 || !model.shared.contains(variable) || trace.changes(*variable, before));
        for frame in obligation.frames.iter().filter(|frame| step > 0 && !has_run(frame.gate)) {
            found.remove(&frame.signal);
        }
        let [now, earlier] = [step, before].map(|at| self.truths(trace, at, model.arms.iter().map(|arm| arm.taken)));
        // An inner arm comes before the arm around it.
        for arm in model.arms.iter().rev() {
            let is_taken = |(_, moment): &(VarId, Moment)| match moment {
                Moment::Initial => step == 0 && now(arm.taken),
                Moment::Next => step > 0 && earlier(arm.taken),
                Moment::Always => now(arm.taken),
            };
            found.extend(arm.assigns.filter(is_taken).map(|(variable, _)| (variable, arm.span)));
        }
        found
    }
}
