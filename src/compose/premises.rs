//! What may be assumed: the block's schedule or implementation, and what its components guarantee or do.

use super::{Frame, Obligation, Premise, PremiseKind};
use crate::logic::{BlockId, Id, Node, Unary};
use crate::model::{Implementation, Model, Statement};
use crate::rewrite::{Flavour, rewrite};

impl Obligation {
    pub(super) fn add_own_premises(&mut self, model: &Model) {
        let block = model.block(self.block);
        for statement in &block.schedule {
            let global = self.read_weakly(model, statement.formula);
            self.add(PremiseKind::Schedule, self.block, statement, statement.formula, global);
        }
        let mut takes_a_step = self.store.constant(true);
        if let Some(tail) = self.tail {
            let ended = self.store.flag(tail);
            let stays_ended = self.store.next(ended);
            self.add_structure(ended, stays_ended);
            takes_a_step = self.store.not(ended);
            for &component in &block.components {
                let runs = self.store.flag(model.block(component).run);
                self.add_structure(runs, takes_a_step);
            }
            if block.components.is_empty() {
                let signals = block.outputs.iter().chain(&block.hidden);
                self.frames.extend(signals.map(|&signal| Frame { signal, gate: tail, moves_when: false }));
            }
        }
        if let Some(implementation) = &block.implementation {
            self.add_implementation(self.block, implementation, takes_a_step);
        }
    }

    pub(super) fn add_components(&mut self, model: &Model, flavour: Flavour, all_live: bool, is_flat: bool) {
        let mut pending: Vec<BlockId> = model.block(self.block).components.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            let (component, ports) = (model.block(id), model.ports(id));
            let runs = self.store.flag(component.run);
            self.members.push(id);
            let is_opened = is_flat && model.is_checked(id);
            let (kind, statements) = if is_opened {
                (PremiseKind::Schedule, &component.schedule)
            } else {
                (PremiseKind::Guarantee, &component.guarantees)
            };
            for statement in statements {
                let global = rewrite(&mut self.store, statement.formula, &ports, component.run, flavour).formula;
                self.add(kind, id, statement, statement.formula, global);
            }
            if let Some(implementation) = component.implementation.as_ref().filter(|_| is_opened) {
                self.add_implementation(id, implementation, runs);
            }
            if is_opened && !component.components.is_empty() {
                for &inner in &component.components {
                    let inner_runs = self.store.flag(model.block(inner).run);
                    self.add_structure(inner_runs, runs);
                }
                pending.extend(component.components.iter().rev());
            } else {
                let signals = component.outputs.iter().chain(component.hidden.iter().filter(|_| is_opened));
                self.frames.extend(signals.map(|&signal| Frame { signal, gate: component.run, moves_when: true }));
            }
            if all_live {
                let (label, formula) =
                    (format!("{} runs infinitely often", component.path), self.store.infinitely_often(runs));
                let (kind, subject) = (PremiseKind::Liveness, self.block);
                self.premises.push(Premise {
                    label,
                    kind,
                    span: None,
                    subject,
                    written: formula,
                    original: formula,
                    global: formula,
                });
            }
        }
    }

    /// `steps` holds where the implementation takes a step. Its outputs are frozen elsewhere, so `x'` needs no rewriting.
    fn add_implementation(&mut self, subject: BlockId, implementation: &Implementation, steps: Id) {
        let kind = PremiseKind::Implementation;
        for init in &implementation.init {
            self.add(kind, subject, init, init.formula, init.formula);
        }
        let never = self.store.constant(false);
        // Weakly, `X false` holds in the last state alone.
        let is_last = self.store.add(Node::Unary(Unary::Next, never));
        let rests = self.store.not(steps);
        for trans in &implementation.trans {
            let [original, global] = [is_last, rests].map(|excused| {
                let body = self.store.or(excused, trans.formula);
                self.store.always(body)
            });
            self.add(kind, subject, trans, original, global);
        }
        let always = self.store.constant(true);
        for (goal, condition) in &implementation.fair {
            let [original, global] = [always, steps].map(|counts| {
                let [owed, paid] = [condition.unwrap_or(always), goal.formula].map(|event| {
                    let counted = self.store.and(counts, event);
                    self.store.infinitely_often(counted)
                });
                self.store.implies(owed, paid)
            });
            self.add(kind, subject, goal, original, global);
        }
    }

    fn add(&mut self, kind: PremiseKind, subject: BlockId, statement: &Statement, original: Id, global: Id) {
        let (label, span) = (statement.name.clone(), Some(statement.span));
        self.premises.push(Premise { label, kind, span, subject, written: statement.formula, original, global });
    }

    fn add_structure(&mut self, whenever: Id, then: Id) {
        let body = self.store.implies(whenever, then);
        let formula = self.store.always(body);
        self.structure.push(formula);
    }
}
