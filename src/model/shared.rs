//! What `shared` adds to the schedule of the top level.

use super::reader::Reader;
use crate::logic::{BlockId, VarId};

impl Reader<'_> {
    /// At most one component runs at a step, and a shared variable changes only when one that assigns it runs.
    pub fn constrain_shared(&mut self) {
        let top = BlockId::TOP;
        let place = |this: &Self, variable: VarId| {
            this.scopes[top.0].names.get(&*this.store[variable].name).map(|found| found.1)
        };
        let Some(first) =
            self.model.shared.first().and_then(|&first| place(self, first)).filter(|_| !self.problems.has_given_up())
        else {
            return;
        };
        let mut some = self.store.constant(false);
        let mut clash = some;
        for component in self.model.blocks[top.0].components.clone() {
            let runs = self.store.flag(self.model.blocks[component.0].run);
            let both = self.store.and(some, runs);
            clash = self.store.or(clash, both);
            some = self.store.or(some, runs);
        }
        let mut lines = vec![("one component at a time".to_string(), Some(self.store.not(clash)), first)];
        for variable in self.model.shared.clone() {
            let span = place(self, variable).unwrap_or(first);
            let writers = self.writers.remove(&variable).unwrap_or_default();
            let unless_assigned = self.stays(top, variable, span).map(|stays| {
                writers.into_iter().fold(stays, |holds, writer| {
                    let runs = self.store.flag(self.model.blocks[writer.0].run);
                    self.store.or(runs, holds)
                })
            });
            lines.push((format!("shared {}", self.store[variable].name), unless_assigned, span));
        }
        for (label, holds, span) in lines {
            let formula = holds.map(|holds| self.store.always(holds));
            let statement = self.statement(top, &label, formula, span);
            self.model.blocks[top.0].schedule.extend(statement);
        }
    }
}
