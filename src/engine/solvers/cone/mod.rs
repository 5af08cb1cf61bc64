//! A SAT solver for IC3's many small queries on one circuit. It knows which gates define which variables, and works
//! only in the cone of what is asked (the idea is from Su, Yang, Ci and others, "Deeply optimizing the SAT solver for
//! the IC3 algorithm"). No library does that.
//!
//! Outside the cone both literals of a variable count as true, so every clause that reads it is passed over. That loses
//! nothing: a gate's clauses can always be met by its own variable, and any other clause brings its variables in.

mod analysis;
mod clauses;
mod order;
mod propagation;
pub mod theory;

use std::rc::Rc;

use super::cnf::Cnf;
use crate::circuit::Lit;
use crate::collections::CompactSort;
use crate::engine::time_slice::TimeSlice;
use clauses::{ClauseId, ClauseKind, ClauseStore, LitValue};
use order::DecisionOrder;
use theory::{Consequence, Theory};

/// The unit of Luby's sequence of restarts, in conflicts. The clock is read at each restart.
const RESTART_UNIT: usize = 50;

#[derive(Clone, Copy, Default)]
struct Assignment {
    level: u32,
    reason: Option<ClauseId>,
    /// The value that it last had, which a decision tries first.
    phase: bool,
    /// Whether it is in the cone of every query.
    is_pinned: bool,
    /// Marks of the analysis of a conflict: it follows from the learnt clause, or is known not to.
    is_seen: bool,
    is_needed: bool,
}

pub struct ConeSolver<T = ()> {
    pub theory: T,
    slice: TimeSlice,
    /// Literals propagated and gates opened, since it last reported its effort.
    work: u64,
    clauses: ClauseStore,
    /// For each variable of the circuit, those that its gate reads.
    operands: Rc<[Vec<u32>]>,
    /// By literal.
    values: Vec<LitValue>,
    assignments: Vec<Assignment>,
    order: DecisionOrder,
    trail: Vec<Lit>,
    /// Where each decision level starts in the trail.
    levels: Vec<usize>,
    propagated: usize,
    /// How much of the trail has been propagated with no regard to a cone.
    settled: usize,
    /// The variables that are in the cone of this query alone.
    opened: Vec<u32>,
    /// Turns on the clause of one query.
    temporary: Lit,
    /// The assumptions that the last refutation used.
    core: Vec<Lit>,
    is_refuted: bool,
}

/// 1, 1, 2, 1, 1, 2, 4, and so on, from index 1.
fn luby(index: usize) -> usize {
    let power = 1 << index.ilog2();
    if index == 2 * power - 1 { power } else { luby(index + 1 - power) }
}

impl<T: Theory> ConeSolver<T> {
    /// For one step of a circuit, with its constraints.
    pub fn new(cnf: &Cnf, slice: &TimeSlice) -> Self {
        let mut operands = vec![vec![]; cnf.variables];
        for clause in &cnf.definitions {
            let gate = clause.iter().map(|lit| lit.node()).max().expect("a definition reads its gate");
            operands[gate].extend(clause.iter().filter(|lit| lit.node() != gate).map(|lit| lit.node() as u32));
        }
        for read in &mut operands {
            read.sort_unstable();
            read.dedup();
        }
        let mut this = Self {
            theory: T::default(),
            slice: slice.clone(),
            work: 0,
            clauses: ClauseStore::default(),
            operands: operands.into(),
            values: vec![],
            assignments: vec![],
            order: DecisionOrder::new(cnf.variables),
            trail: vec![],
            levels: vec![],
            propagated: 0,
            settled: 0,
            opened: vec![],
            temporary: Lit::FALSE,
            core: vec![],
            is_refuted: false,
        };
        (0..cnf.variables).for_each(|_| _ = this.non_decision());
        this.assignments.iter_mut().for_each(|assignment| assignment.is_pinned = false);
        this.temporary = this.non_decision();
        this.assign(Lit::TRUE, None);
        cnf.definitions.iter().for_each(|clause| this.insert(clause.clone(), ClauseKind::Permanent));
        this.close_all();
        cnf.constraints.iter().for_each(|clause| this.add(clause.iter().copied()));
        this
    }

    /// A variable that is never decided on. Clauses must define it, or else it is an activation literal: an assumption
    /// that turns clauses on.
    pub fn non_decision(&mut self) -> Lit {
        self.values.extend([LitValue::Open; 2]);
        self.assignments.push(Assignment { is_pinned: true, ..Assignment::default() });
        self.clauses.add_variable();
        Lit::of(self.assignments.len() - 1)
    }

    /// A variable that is decided on in each query whose cone it is in.
    pub fn decision(&mut self) -> Lit {
        let variable = self.non_decision();
        self.assignments[variable.node()].is_pinned = false;
        self.set_both(variable.node(), LitValue::True);
        self.order.add(variable.node());
        variable
    }

    pub fn variables(&self) -> usize {
        self.assignments.len()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.add_as(clause.into_iter().collect(), ClauseKind::Permanent);
    }

    /// A clause that lasts until [`Self::forget_lemmas`].
    pub fn add_lemma(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.add_as(clause.into_iter().collect(), ClauseKind::Lemma);
    }

    /// The clauses learnt from the old lemmas stay, so the new lemmas must imply the old ones.
    pub fn forget_lemmas(&mut self) {
        self.reset();
        self.collect(Some(ClauseKind::Lemma));
    }

    fn add_as(&mut self, clause: Vec<Lit>, kind: ClauseKind) {
        self.reset();
        self.open_cones(&clause);
        self.opened.drain(..).for_each(|variable| self.assignments[variable as usize].is_pinned = true);
        self.insert(clause, kind);
    }

    /// At level 0, with all its variables in the cone.
    fn insert(&mut self, mut clause: Vec<Lit>, kind: ClauseKind) {
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).any(|pair| pair[0] == !pair[1]) || clause.iter().any(|&lit| self.is(lit, LitValue::True)) {
            return;
        }
        clause.retain(|&lit| self.is(lit, LitValue::Open));
        match clause[..] {
            [] => self.is_refuted = true,
            [unit] => self.assign(unit, None),
            _ => _ = self.clauses.insert(&clause, kind),
        }
    }

    fn is(&self, lit: Lit, truth: LitValue) -> bool {
        self.values[lit.0 as usize] == truth
    }

    fn is_outside(&self, variable: usize) -> bool {
        self.values[2 * variable..][..2] == [LitValue::True; 2]
    }

    fn set_both(&mut self, variable: usize, truth: LitValue) {
        self.values[2 * variable..][..2].fill(truth);
    }

    fn open_cones(&mut self, roots: &[Lit]) {
        let mut next = self.opened.len();
        roots.iter().for_each(|root| self.open(root.node()));
        let operands = self.operands.clone();
        while let Some(&gate) = self.opened.get(next) {
            operands.get(gate as usize).into_iter().flatten().for_each(|&operand| self.open(operand as usize));
            next += 1;
        }
    }

    fn open(&mut self, variable: usize) {
        self.work += 1;
        if self.is_outside(variable) {
            self.set_both(variable, LitValue::Open);
            self.opened.push(variable as u32);
        }
    }

    /// Leaves only the pinned variables in the cone.
    fn close_all(&mut self) {
        for variable in 0..self.assignments.len() {
            if !self.assignments[variable].is_pinned && self.is(Lit::of(variable), LitValue::Open) {
                self.set_both(variable, LitValue::True);
            }
        }
    }

    /// Undoes the last query.
    fn reset(&mut self) {
        self.backtrack(0);
        while let Some(variable) = self.opened.pop() {
            if self.is(Lit::of(variable as usize), LitValue::Open) {
                self.set_both(variable as usize, LitValue::True);
            }
        }
        self.clauses.drop_temporary();
        if !self.is(self.temporary, LitValue::Open) {
            self.set_both(self.temporary.node(), LitValue::Open);
            self.trail.retain(|&lit| lit != !self.temporary);
            self.propagated = self.settled;
            self.theory.retract(self.settled);
        }
    }

    /// Propagates new facts through all clauses, since one that was passed over would never see them again.
    fn settle(&mut self) {
        if self.settled < self.trail.len() {
            (0..self.assignments.len()).for_each(|variable| self.open(variable));
            self.propagated = self.settled;
            self.is_refuted |= self.propagate().is_some();
            self.settled = self.trail.len();
            self.reset();
        }
    }

    fn collect(&mut self, dropped: Option<ClauseKind>) {
        self.settle();
        // Its clauses may have no two literals left to watch.
        if self.is_refuted {
            return;
        }
        self.trail.iter().for_each(|lit| self.assignments[lit.node()].reason = None);
        self.clauses.collect(&self.values, dropped);
    }

    fn assign(&mut self, lit: Lit, reason: Option<ClauseId>) {
        self.values[lit.0 as usize] = LitValue::True;
        self.values[(!lit).0 as usize] = LitValue::False;
        let assignment = &mut self.assignments[lit.node()];
        assignment.level = self.levels.len() as u32;
        assignment.reason = reason;
        assignment.phase = !lit.is_negated();
        self.trail.push(lit);
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for lit in self.trail.drain(start..) {
            self.values[2 * lit.node()..][..2].fill(LitValue::Open);
            if level > 0 {
                self.order.reopen(lit.node());
            }
        }
        if level == 0 {
            self.order.rewind();
        }
        self.levels.truncate(level);
        self.propagated = start;
        self.theory.retract(start);
    }

    pub async fn solve(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> bool {
        self.solve_with(None, assumptions.into_iter().collect()).await
    }

    /// `clause` holds for this query only.
    pub async fn solve_with(&mut self, clause: Option<Vec<Lit>>, assumptions: Vec<Lit>) -> bool {
        self.solve_within(&mut { u64::MAX }, clause, assumptions).await.expect("no query takes that long")
    }

    /// `None` if the effort that is left runs out first.
    pub async fn solve_within(
        &mut self,
        left: &mut u64,
        clause: Option<Vec<Lit>>,
        mut assumptions: Vec<Lit>,
    ) -> Option<bool> {
        self.core.clear();
        assumptions.splice(..0, clause.as_ref().map(|_| self.temporary));
        for round in 1.. {
            let effort = 1 + std::mem::take(&mut self.work) / 2;
            self.slice.spend(effort);
            *left = left.checked_sub(effort)?;
            self.slice.pause_if_over().await;
            if round == 1 || self.clauses.is_cluttered() {
                self.prepare(clause.as_deref(), &assumptions);
            }
            if let Some(is_satisfiable) = self.search(&assumptions, RESTART_UNIT * luby(round)) {
                return Some(is_satisfiable);
            }
            self.order.sort_by_score();
        }
        unreachable!("there is always another round")
    }

    fn prepare(&mut self, clause: Option<&[Lit]>, assumptions: &[Lit]) {
        self.reset();
        self.settle();
        if self.clauses.is_cluttered() {
            self.collect(None);
        }
        self.open_cones(assumptions);
        self.order.rewind();
        if let Some(clause) = clause {
            self.open_cones(clause);
            self.insert([clause, &[!self.temporary]].concat(), ClauseKind::Temporary);
        }
    }

    /// `None` after this many conflicts.
    fn search(&mut self, assumptions: &[Lit], mut conflicts: usize) -> Option<bool> {
        while !self.is_refuted {
            if let Some(conflict) = self.propagate() {
                self.is_refuted = self.levels.is_empty();
                if !self.is_refuted {
                    self.learn(conflict);
                    conflicts = conflicts.saturating_sub(1);
                }
                continue;
            }
            match self.theory.consequence(&self.trail, &self.values, &mut self.work) {
                Consequence::None => {}
                Consequence::Unfinished => return None,
                Consequence::Implies(cause, implied) => {
                    let reason = self.clauses.insert(&[implied, !cause], ClauseKind::Learnt(2, true));
                    self.assign(implied, Some(reason));
                    continue;
                }
                Consequence::Conflict(clause) => {
                    self.learn_from_theory(clause);
                    conflicts = conflicts.saturating_sub(1);
                    continue;
                }
            }
            if conflicts == 0 {
                self.backtrack(assumptions.len());
                return None;
            }
            let decision = match assumptions.get(self.levels.len()) {
                Some(&assumption) if self.is(assumption, LitValue::False) => {
                    self.find_core(assumption);
                    return Some(false);
                }
                Some(&assumption) => assumption,
                None => match self.order.next(|variable| self.values[2 * variable] == LitValue::Open) {
                    Some(variable) => {
                        Lit::of(variable).is(self.theory.phase(variable).unwrap_or(self.assignments[variable].phase))
                    }
                    None => {
                        let Some(split) = self.theory.split(Lit::of(self.variables())) else { return Some(true) };
                        self.open_split(split.node());
                        conflicts -= 1;
                        continue;
                    }
                },
            };
            self.levels.push(self.trail.len());
            if self.is(decision, LitValue::Open) {
                self.assign(decision, None);
            }
        }
        Some(false)
    }

    /// For a clause that is false.
    fn learn_from_theory(&mut self, mut clause: Vec<Lit>) {
        clause.compact_sort_by_key(|&lit| std::cmp::Reverse(self.level_of(lit)));
        let level = self.level_of(clause[0]);
        self.is_refuted = level == 0;
        if !self.is_refuted {
            self.backtrack(level);
            let conflict = self.clauses.insert(&clause, ClauseKind::Learnt(clause.len() as u32, false));
            self.learn(conflict);
        }
    }

    /// Brings a variable into this query, which is new or has been outside the cone.
    fn open_split(&mut self, variable: usize) {
        if variable == self.variables() {
            self.decision();
        }
        self.open(variable);
        self.order.reopen(variable);
    }

    /// Its value in the last model. Outside the cone, that is any value.
    pub fn value(&self, lit: Lit) -> bool {
        self.assignments[lit.node()].phase != lit.is_negated()
    }

    /// Whether the last refutation used this assumption.
    pub fn was_needed(&self, assumption: Lit) -> bool {
        self.core.binary_search(&assumption).is_ok()
    }
}
