//! The arms of each `case`, with the conditions under which they are taken. Only a model that is explored keeps them.

use super::flat::FlatArm;
use super::flattener::Flattener;
use super::program::Moment;
use super::typing::Evaluated;
use crate::logic::{Id, Node, VarId};
use crate::syntax::Span;

impl Flattener<'_> {
    pub fn arms_so_far(&self) -> usize {
        self.flat.arms.len()
    }

    /// Of the arms from `first` on, those that one instance has within a place.
    fn arms_within(&self, first: usize, instance: usize, place: Span) -> Vec<usize> {
        let is_within = |arm: &FlatArm| arm.instance == instance && place.contains(arm.span);
        (first..self.flat.arms.len()).filter(|&index| is_within(&self.flat.arms[index])).collect()
    }

    fn restrict_arm(&mut self, index: usize, condition: Id) {
        let taken = self.flat.arms[index].taken;
        self.flat.arms[index].taken = self.typing().and(condition, taken);
    }

    /// `lines` are conditions and values in turn. The arms of the `case`s within them start at `first`.
    pub fn note_arms(&mut self, lines: &[Evaluated], first: usize, instance: usize) -> Option<()> {
        let inner = self.arms_within(first, instance, lines[0].span.to(lines.last()?.span));
        let mut is_reached = self.typing().truth(true);
        for (line, number) in lines.chunks(2).zip(1..) {
            let holds = self.typing().need_boolean(line[0])?;
            let taken = self.typing().and(is_reached, holds);
            for &index in &inner {
                let place = self.flat.arms[index].span;
                let around = [(line[0].span, is_reached), (line[1].span, taken)];
                around.into_iter().filter(|it| it.0.contains(place)).for_each(|it| self.restrict_arm(index, it.1));
            }
            let is_fallback = 2 * number == lines.len() && self.flat.store[holds] == Node::Bool(true);
            let span = line[0].span.to(line[1].span);
            self.flat.arms.push(FlatArm { span, instance, taken, assigns: None, is_fallback });
            let fails = self.typing().not(holds);
            is_reached = self.typing().and(is_reached, fails);
        }
        Some(())
    }

    pub fn assign_arms(&mut self, first: usize, instance: usize, value: Span, target: (VarId, Moment)) {
        for index in self.arms_within(first, instance, value) {
            self.flat.arms[index].assigns = Some(target);
            if target.1 == Moment::Next && self.processes.len() > 1 {
                let runs = self.flat.store.add(Node::Var(self.processes[self.instances[instance].process].run));
                self.restrict_arm(index, runs);
            }
        }
    }

    /// A `case` in a property is no part of the program.
    pub fn forget_arms(&mut self, first: usize, instance: usize, place: Span) {
        self.arms_within(first, instance, place).into_iter().rev().for_each(|index| _ = self.flat.arms.remove(index));
    }
}
