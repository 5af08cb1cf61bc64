//! The steps that a run has taken, and after each what the premises still ask of the rest.

use super::choices::{Choices, Control, Controls};
use crate::check::premise_roles::{PremiseRole, roles};
use crate::check::report::Undecided;
use crate::collections::Map;
use crate::compose::{Obligation, Semantics};
use crate::logic::{BlockId, Bounded, Connective, Id, Node, Progression, Trace, Unary, VarId};
use crate::model::{Goal, Model};

/// All its formulas speak of the trace from one step on.
#[derive(Clone)]
pub struct Stage {
    /// What is left of each premise.
    premises: Vec<Id>,
    /// What the steps before ask: the frame conditions, the parameters, and each `end(c)` and `step(c)`.
    pub demands: Id,
    /// For each watched formula, what is left of it.
    pub residues: Vec<Id>,
    /// For each watched formula, what holds where it does.
    pub shifted: Vec<Id>,
}

/// How far the implementations must go on.
#[derive(Clone, Copy)]
pub enum Reach {
    ForEver,
    /// For ever, fairly or not.
    Unfairly,
    Steps(usize),
    /// Up to the first step at which this holds.
    Until(Id),
}

pub struct Stages {
    pub obligation: Obligation,
    pub controls: Controls,
    pub roles: Vec<PremiseRole>,
    /// Each has a value for every signal.
    pub steps: Vec<Choices>,
    /// One more than the steps.
    pub all: Vec<Stage>,
}

impl Stages {
    pub fn new(model: &Model, semantics: Semantics, watched: &[Id]) -> Self {
        let semantics = Semantics { finite: false, ..semantics.for_any_premises() };
        let mut obligation = Obligation::new(model, Goal::Example(BlockId::TOP), semantics);
        for &member in obligation.members.iter().filter(|_| obligation.flavour.is_none()) {
            let runs = obligation.store.flag(model.block(member).run);
            obligation.structure.push(obligation.store.always(runs));
        }
        let start = Stage {
            premises: obligation.premises.iter().map(|premise| premise.global).collect(),
            demands: obligation.store.constant(true),
            residues: watched.into(),
            shifted: watched.into(),
        };
        let (controls, roles) = (Controls::new(model, &obligation), roles(model, &obligation));
        Self { obligation, controls, roles, steps: vec![], all: vec![start] }
    }

    /// The variables that a step gives a value, each with the index of its control.
    pub fn variables(&self, step: usize) -> Vec<(usize, VarId)> {
        self.controls.variables().filter(|it| step == 0 || !self.obligation.store[it.1].is_rigid()).collect()
    }

    pub fn is_whole(&self, step: usize, choices: &Choices) -> bool {
        self.variables(step).iter().all(|(index, _)| choices.contains_key(index))
    }

    /// The choices for a step, with the rest from one position of a trace.
    pub fn filled(&self, step: usize, choices: &Choices, trace: &Trace, position: usize) -> Choices {
        let value = |(index, variable)| (index, trace.number(variable, position).expect("the trace is complete"));
        self.variables(step).into_iter().map(value).chain(choices.clone()).collect()
    }

    pub fn rewind(&mut self, steps: usize) {
        self.steps.truncate(steps);
        self.all.truncate(steps + 1);
    }

    /// The stage after one more step, which gives every signal a value.
    pub fn after(&mut self, model: &Model, step: &Choices) -> Result<Stage, Undecided> {
        let Self { obligation, controls, steps, all, .. } = self;
        let Stage { premises, demands, residues, shifted } = &all[steps.len()];
        let first = steps.first().unwrap_or(step);
        let value = |(index, variable)| Some((variable, step.get(&index).or(first.get(&index))?.clone()));
        let values: Map<_, _> = controls.variables().filter_map(value).collect();
        let is_held = |frame: &&crate::compose::Frame| values[&frame.gate].is_zero() == frame.moves_when;
        let frames = obligation.query([]).frames.iter().filter(is_held).map(|frame| frame.signal);
        let held: Vec<VarId> = frames.chain(model.params.iter().copied()).collect();
        let store = &mut obligation.store;
        let is_move = |(index, _): &(usize, _)| !matches!(controls.0[*index], Control::Value(_));
        let moves = controls.formula(model, store, &step.clone().into_iter().filter(is_move).collect());
        let demands = obligation.structure.iter().chain([demands]).fold(moves, |all, &more| store.and(all, more));
        let roots = premises.iter().chain(residues).chain(shifted).copied().chain([demands]);
        let mut progression = Progression::new(store, &values, roots)
            .map_err(|_| Undecided::Refused("the run divides an integer of more than 64 bits".into()))?;
        let mut next = Stage {
            premises: premises.iter().map(|&premise| progression.residue(premise)).collect(),
            demands: progression.residue(demands),
            residues: residues.iter().map(|&residue| progression.residue(residue)).collect(),
            shifted: shifted.iter().map(|&formula| progression.shifted(formula)).collect(),
        };
        let kept = Vec::from_iter(held.into_iter().map(|variable| store.equals(variable, values[&variable].clone())));
        next.demands = kept.into_iter().fold(next.demands, |all, more| store.and(all, more));
        Ok(next)
    }

    pub fn push(&mut self, model: &Model, step: Choices) -> Result<(), Undecided> {
        let next = self.after(model, &step)?;
        self.all.push(next);
        self.steps.push(step);
        Ok(())
    }

    /// That a trace starts with these steps.
    pub fn starting_with(&mut self, model: &Model, steps: &[Choices]) -> Id {
        let store = &mut self.obligation.store;
        let from = |rest: Option<Id>, step: &Choices| {
            let (now, later) = (self.controls.formula(model, store, step), rest.map(|rest| store.next(rest)));
            Some(later.map_or(now, |later| store.and(now, later)))
        };
        steps.iter().rfold(None, from).unwrap_or_else(|| self.obligation.store.constant(true))
    }

    /// For each premise, what it asks from a step on.
    pub fn premises(&mut self, step: usize, reach: Reach) -> Vec<Id> {
        let store = &mut self.obligation.store;
        let always = store.constant(true);
        let relaxed = |(&premise, role): (&Id, &PremiseRole)| match (role, reach) {
            (_, Reach::ForEver) => premise,
            (PremiseRole::Fairness, _) => always,
            (PremiseRole::Steps, _) => store.chain(Connective::And, premise).into_iter().fold(always, |all, part| {
                let part = match (store[part], reach) {
                    (Node::Unary(Unary::Always, _), Reach::Steps(0)) => always,
                    (Node::Unary(Unary::Always, body), Reach::Steps(1)) => body,
                    (Node::Unary(operator @ Unary::Always, body), Reach::Steps(steps)) => {
                        store.add(Node::Bounded(Bounded { operator, steps: steps as u16 - 1 }, body))
                    }
                    (Node::Unary(Unary::Always, body), Reach::Until(stop)) => store.until(body, stop),
                    _ => part,
                };
                store.and(all, part)
            }),
            _ => premise,
        };
        self.all[step].premises.iter().zip(&self.roles).map(relaxed).collect()
    }

    /// All that the rest must meet from a step on, conjunct by conjunct.
    pub fn formulas(&mut self, step: usize, reach: Reach, more: Id) -> Vec<Id> {
        let all = self.premises(step, reach).into_iter().chain([self.all[step].demands, more]);
        all.flat_map(|formula| self.obligation.store.chain(Connective::And, formula)).collect()
    }

    /// The steps so far, and then a trace.
    pub fn followed_by(&self, rest: &Trace) -> Trace {
        let taken = self.steps.len();
        let (len, loop_start) = (taken + rest.len, rest.loop_start.map(|start| taken + start));
        let mut trace = Trace { len, loop_start, signals: Map::default(), ..rest.clone() };
        for (index, variable) in self.controls.variables() {
            let mut earlier = self.steps.iter().map(|step| step.get(&index).cloned());
            match rest.signals.get(&variable) {
                Some(later) => _ = trace.signals.insert(variable, earlier.chain(later.iter().cloned()).collect()),
                None => trace.rigid.extend(earlier.next().flatten().map(|value| (variable, value))),
            }
        }
        trace
    }
}
