//! From a conflict to a learnt clause, by its first unique implication point, and to the assumptions that caused it.

use super::ConeSolver;
use super::clauses::{ClauseId, ClauseKind};
use super::theory::Theory;
use crate::circuit::Lit;

/// How far back the search for a literal's causes goes, to show that a learnt clause can do without it.
const DEEPEST_MINIMIZATION: usize = 30;

impl<T: Theory> ConeSolver<T> {
    pub(super) fn level_of(&self, lit: Lit) -> usize {
        self.assignments[lit.node()].level as usize
    }

    /// Whether this is the first that the analysis sees of a variable. Facts count as seen.
    fn see(&mut self, lit: Lit) -> bool {
        let assignment = &mut self.assignments[lit.node()];
        assignment.level > 0 && !std::mem::replace(&mut assignment.is_seen, true)
    }

    /// Backtracks to where the learnt clause has one literal left, and assigns that.
    pub(super) fn learn(&mut self, mut clause: ClauseId) {
        let mut learnt = vec![Lit::FALSE];
        let mut seen = Vec::with_capacity(64);
        let mut unresolved = 0;
        let mut end = self.trail.len();
        learnt[0] = loop {
            self.clauses.note_use(clause);
            for index in 0..self.clauses.lits(clause).len() {
                let lit = self.clauses.lits(clause)[index];
                if self.see(lit) {
                    seen.push(lit);
                    if self.level_of(lit) == self.levels.len() { unresolved += 1 } else { learnt.push(lit) }
                }
            }
            let latest = self.trail[..end].iter().rposition(|lit| self.assignments[lit.node()].is_seen);
            end = latest.expect("a conflict has a literal of its level");
            unresolved -= 1;
            match self.assignments[self.trail[end].node()].reason {
                Some(reason) if unresolved > 0 => clause = reason,
                _ => break !self.trail[end],
            }
        };
        self.order.bump(seen.iter().map(|lit| lit.node()));
        let levels = learnt[1..].iter().fold(0u64, |levels, &lit| levels | 1 << (self.level_of(lit) % 64));
        let asserted = learnt[0];
        let mut needed = vec![];
        learnt.retain(|&lit| lit == asserted || !self.is_implied(lit, levels, 0, &mut seen, &mut needed));
        seen.iter().for_each(|lit| self.assignments[lit.node()].is_seen = false);
        needed.iter().for_each(|lit| self.assignments[lit.node()].is_needed = false);

        let Some(second) = (1..learnt.len()).max_by_key(|&index| self.level_of(learnt[index])) else {
            self.backtrack(0);
            return self.assign(asserted, None);
        };
        learnt.swap(1, second);
        let kind = if learnt.contains(&!self.temporary) {
            ClauseKind::Temporary
        } else {
            ClauseKind::Learnt(levels.count_ones(), true)
        };
        self.backtrack(self.level_of(learnt[1]));
        let reason = self.clauses.insert(&learnt, kind);
        self.assign(asserted, Some(reason));
    }

    /// Whether the literals that were seen force this one to be false. `levels` has a bit for each of theirs.
    fn is_implied(&mut self, lit: Lit, levels: u64, depth: usize, seen: &mut Vec<Lit>, needed: &mut Vec<Lit>) -> bool {
        let assignment = self.assignments[lit.node()];
        if assignment.level == 0 || depth > 0 && assignment.is_seen {
            return true;
        }
        let may_be =
            depth < DEEPEST_MINIMIZATION && !assignment.is_needed && levels >> (assignment.level % 64) & 1 == 1;
        let Some(reason) = assignment.reason.filter(|_| may_be) else { return false };
        let is_implied = (0..self.clauses.lits(reason).len()).all(|index| {
            let cause = self.clauses.lits(reason)[index];
            cause.node() == lit.node() || self.is_implied(cause, levels, depth + 1, seen, needed)
        });
        if is_implied {
            self.assignments[lit.node()].is_seen = true;
            seen.push(lit);
        } else {
            self.assignments[lit.node()].is_needed = true;
            needed.push(lit);
        }
        is_implied
    }

    /// For an assumption that the earlier ones have made false.
    pub(super) fn find_core(&mut self, failed: Lit) {
        self.core.push(failed);
        self.see(failed);
        for index in (self.levels.first().map_or(0..0, |&start| start..self.trail.len())).rev() {
            let lit = self.trail[index];
            if self.assignments[lit.node()].is_seen {
                match self.assignments[lit.node()].reason {
                    None => self.core.push(lit),
                    Some(reason) => {
                        (0..self.clauses.lits(reason).len()).for_each(|at| _ = self.see(self.clauses.lits(reason)[at]))
                    }
                }
                self.assignments[lit.node()].is_seen = false;
            }
        }
        self.core.sort_unstable();
    }
}
