//! The goals of a file that have the same premises. Those are built once, with the failure of each goal beside them.

use std::sync::OnceLock;

use super::cone::{Cone, Readers};
use super::{Horizon, Obligation, Property, Query, Semantics};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Id, VarId};
use crate::model::{Goal, Model, PromiseId};
use crate::syntax::ast::ClaimKind;

/// All that the premises of a goal depend on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GroupKey {
    block: BlockId,
    horizon: Horizon,
    semantics: Semantics,
    /// It decides which fairness counts.
    kind: ClaimKind,
    /// A promise with assumptions or a `using` of its own.
    context: Option<PromiseId>,
    /// The component whose assumptions are checked, and whose promises therefore do not count.
    checked: Option<BlockId>,
}

impl GroupKey {
    pub fn of(model: &Model, goal: Goal, semantics: Semantics, horizon: Horizon) -> Self {
        let block = model.block_of(goal);
        let fairness = model.block(block).implementation.as_ref().map_or(&[][..], |found| &found.fair);
        let kind = match model.kind_of(goal) {
            ClaimKind::Invariant => ClaimKind::Invariant,
            ClaimKind::Linear | ClaimKind::Range => ClaimKind::Linear,
            _ if fairness.iter().all(|(_, condition)| condition.is_none()) => ClaimKind::Linear,
            _ => ClaimKind::Universal,
        };
        let (context, checked) = match goal {
            Goal::Promise(id) => (Some(id), None),
            Goal::Assumption { component, under, .. } => (under, Some(component)),
            Goal::Example(_) => (None, None),
        };
        let is_special =
            |&id: &PromiseId| !model.promise(id).assumptions.is_empty() || model.promise(id).using.is_some();
        Self { block, horizon, semantics, kind, context: context.filter(is_special), checked }
    }
}

pub struct GoalGroup {
    pub key: GroupKey,
    /// The obligation of one of the goals. Its store also holds the other goals' formulas.
    pub premises: Obligation,
    /// The goals that are checked over the group's horizon, each with the formula of its failure.
    goals: Map<Goal, (Property, Id)>,
    readers: OnceLock<Option<Readers>>,
}

impl GoalGroup {
    pub fn around(model: &Model, goal: Goal, semantics: Semantics, horizon: Horizon) -> Self {
        let key = GroupKey::of(model, goal, semantics, horizon);
        let mut premises = Obligation::over(model, goal, semantics, horizon);
        let mut goals = Map::from_iter([(goal, (premises.goal, premises.failure))]);
        for (_, other) in model.goals().filter(|&(_, other)| other != goal && model.block_of(other) == key.block) {
            if GroupKey::of(model, other, semantics, horizon) == key
                && Horizon::parts(model, other, semantics).contains(&horizon)
            {
                goals.insert(other, premises.state_goal(model, other, semantics));
            }
        }
        Self { key, premises, goals, readers: OnceLock::new() }
    }

    pub fn failure(&self, goal: Goal) -> Id {
        self.goals[&goal].1
    }

    pub fn obligation(&self, goal: Goal) -> Obligation {
        let (goal, failure) = self.goals[&goal];
        Obligation { goal, failure, ..self.premises.clone() }
    }

    /// The variables that make a state, if the premises are an implementation.
    pub fn state(&self, model: &Model) -> Option<Set<VarId>> {
        model.block(self.key.block).implementation.as_ref()?;
        Some(model.ports(self.key.block).outputs.into_iter().chain(model.params.iter().copied()).collect())
    }

    /// The part of the premises that a goal reads, if that is a small part.
    pub fn cone(&self, goal: Goal) -> Option<Cone> {
        let all = self.readers.get_or_init(|| Readers::of(&self.premises));
        all.as_ref()?.cone(&self.premises, self.failure(goal))
    }

    pub fn query<'a>(&'a self, cone: &'a Cone) -> Query<'a> {
        let must_end = self.premises.must_end();
        Query { store: &self.premises.store, formulas: cone.formulas.clone(), frames: &cone.frames, must_end }
    }
}
