//! What the checks of one model share: the premises of each group of goals, their encoding, and whether they conflict.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::report::Vacuity;
use crate::circuit::System;
use crate::compose::{GoalGroup, GroupKey, Horizon, Semantics};
use crate::engine::Budget;
use crate::engine::portfolio::helpers::Memory;
use crate::model::{Goal, Model};

/// Each holds a copy of the model's formulas, and goals with the same premises mostly stand together.
const MOST_GROUPS_KEPT: usize = 8;

pub struct GroupWork {
    pub group: GoalGroup,
    system: OnceLock<System>,
    /// Once it is decided, with a smallest conflict if there is any.
    pub vacuity: OnceLock<Vacuity>,
}

impl GroupWork {
    /// `None` if it is too large, or time is up.
    pub fn system(&self, model: &Model, budget: &Budget) -> Option<&System> {
        if self.system.get().is_none() {
            let premises = self.group.premises.under_premises([]);
            _ = self.system.set(System::new(&premises, self.group.state(model).as_ref(), budget.deadline())?);
        }
        self.system.get()
    }
}

/// It must serve one model only. The engines' memory may outlive it.
#[derive(Default)]
pub struct SharedWork {
    groups: Mutex<Vec<Arc<GroupWork>>>,
    pub memory: Arc<Memory>,
}

impl SharedWork {
    #[cfg(feature = "worker")]
    pub fn remembering(memory: Arc<Memory>) -> Self {
        Self { groups: Mutex::default(), memory }
    }

    pub fn of(&self, model: &Model, goal: Goal, semantics: Semantics, horizon: Horizon) -> Arc<GroupWork> {
        let key = GroupKey::of(model, goal, semantics, horizon);
        let mut groups = self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = groups.iter().position(|work| work.group.key == key).map(|index| groups.remove(index));
        let work = earlier.unwrap_or_else(|| {
            let group = GoalGroup::around(model, goal, semantics, horizon);
            Arc::new(GroupWork { group, system: OnceLock::new(), vacuity: OnceLock::new() })
        });
        groups.insert(0, work.clone());
        groups.truncate(MOST_GROUPS_KEPT);
        work
    }
}
