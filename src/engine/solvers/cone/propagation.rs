//! Unit propagation, with two watched literals for each clause.

use super::ConeSolver;
use super::clauses::{ClauseId, ClauseStore, LitValue, Watch};
use super::theory::Theory;
use crate::circuit::Lit;

impl<T: Theory> ConeSolver<T> {
    /// Gives a clause that has become false, if one has.
    pub(super) fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            let mut watches = std::mem::take(&mut self.clauses.watches[(!lit).0 as usize]);
            let conflict = self.visit(!lit, &mut watches);
            self.clauses.watches[(!lit).0 as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Each clause that watches a literal which is now false finds another to watch, or has only one literal left.
    #[inline(always)]
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>) -> Option<ClauseId> {
        let mut index = 0;
        while let Some(watch) = watches.get_mut(index) {
            index += 1;
            if self.is(watch.blocker, LitValue::True) {
                continue;
            }
            if !watch.is_binary {
                let ClauseStore { words, watches: lists, .. } = &mut self.clauses;
                let start = watch.clause.start();
                let len = words[start - 1].0 as usize;
                let (watched, others) = words[start..start + len].split_at_mut(2);
                let first = Lit(watched[0].0 ^ watched[1].0 ^ falsified.0);
                watch.blocker = first;
                if self.values[first.0 as usize] == LitValue::True {
                    continue;
                }
                if let Some(other) = others.iter_mut().find(|lit| self.values[lit.0 as usize] != LitValue::False) {
                    watched.copy_from_slice(&[first, std::mem::replace(other, falsified)]);
                    index -= 1;
                    lists[watched[1].0 as usize].push(watches.swap_remove(index));
                    continue;
                }
            }
            if self.is(watch.blocker, LitValue::False) {
                return Some(watch.clause);
            }
            self.assign(watch.blocker, Some(watch.clause));
        }
        None
    }
}
