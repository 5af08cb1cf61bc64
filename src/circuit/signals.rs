//! The model's variables as words: inputs, or latches that obey the frame condition.

use super::translate::Translator;
use super::word::{Range, Word, binary};
use super::{Lit, Visible};
use crate::logic::{Comparison, Role, Store, Type, VarId};

impl Translator<&Store> {
    pub fn range(&self, ty: Type) -> Range {
        self.interchangeable.get(&ty).copied().unwrap_or_else(|| self.store.bounds(ty))
    }

    pub fn variable(&mut self, id: VarId) -> Word {
        if let Some(word) = self.variables.get(&id) {
            return word.clone();
        }
        let variable = &self.store[id];
        if variable.role == Role::Param
            && self.interchangeable.contains_key(&variable.ty)
            && self.pinned.insert(variable.ty)
        {
            let word = Word::constant(self.range(variable.ty).0);
            self.show(id, &word);
            return word;
        }
        if self.always_running.contains(&id) {
            let word = Word::flag(Lit::TRUE);
            self.show(id, &word);
            return word;
        }
        let word = self.shown_word(id);
        self.formulas.variables.extend(word.bits.iter().map(|bit| bit.node()));
        let Some(moves) = self.moves(id) else { return word };
        let anything = self.formulas.aig.fresh_word(word.range);
        self.load(&word, moves, &anything);
        word
    }

    /// At which steps a variable may change, unless it may at all of them.
    pub fn moves(&mut self, id: VarId) -> Option<Lit> {
        match self.frames.get(&id).copied() {
            Some(frame) => Some(self.variable(frame.gate).bits[0].is(frame.moves_when)),
            None => self.store[id].is_rigid().then_some(Lit::FALSE),
        }
    }

    /// Makes latches of a word's leaves, which take `value` after each step where `condition` holds.
    pub fn load(&mut self, word: &Word, condition: Lit, value: &Word) -> Word {
        let value = self.formulas.aig.fit(value, word.range);
        let next = self.formulas.aig.choose(condition, &value, word);
        word.bits.iter().zip(&next.bits).for_each(|(&bit, &next)| self.formulas.aig.make_latch(bit, None, next));
        next
    }

    /// New leaves that hold a value of the variable's type, and that the trace shows as its value.
    pub fn shown_word(&mut self, id: VarId) -> Word {
        let ty = self.store[id].ty;
        let range = self.range(self.store[id].ty);
        let aig = &mut self.formulas.aig;
        let word = aig.fresh_word(range);
        let earlier = aig.circuit.constraints.len();
        let in_range = aig.is_in_range(&word);
        aig.require(Lit::TRUE, in_range);
        if let Type::Enum(of) = ty {
            for gap in self.store.members(of).windows(2).filter(|pair| pair[1] - pair[0] > 1) {
                let above = aig.compare(Comparison::Greater, &word, &Word::constant(gap[0].into()));
                let beyond = aig.compare(Comparison::AtLeast, &word, &Word::constant(gap[1].into()));
                aig.require(above, beyond);
            }
        }
        self.type_constraints.extend(aig.circuit.constraints[earlier..].iter().map(|&holds| (id, holds)));
        self.show(id, &word);
        word
    }

    pub fn show(&mut self, id: VarId, word: &Word) {
        let variable = &self.store[id];
        let (low, high) = word.range;
        // Components run unless they must not, so that a trace points at the one whose stopping matters.
        let preferred = if matches!(variable.role, Role::Run(_)) { 1 } else { 0.clamp(low, high) };
        self.formulas.aig.circuit.visible.push(Visible {
            bits: word.bits.clone(),
            preferred: binary(preferred - low, word.bits.len()).collect(),
            is_rigid: variable.is_rigid(),
        });
        self.shown.push((id, low));
        self.variables.insert(id, word.clone());
    }
}
