//! What may be assumed: the block's assumptions, schedule or implementation, and what its components promise or do.

use super::{Duty, Frame, Obligation, Premise, Property, Semantics};
use crate::collections::CompactSort;
use crate::logic::{BlockId, Connective, Id, Node, Sign, Unary};
use crate::model::{Goal, Implementation, Model, Statement};
use crate::rewrite::{Mode, kept, with_sign};
use crate::syntax::ast::ClaimKind;

impl Obligation {
    pub(super) fn add_own_premises(&mut self, model: &Model, goal: Goal, semantics: Semantics) {
        let block = model.block(self.block);
        let assumptions = model.assumptions_of(goal).map(|assumption| (assumption, semantics.assumptions.sign()));
        let mut statements: Vec<_> = block.schedule.iter().map(|line| (line, Sign::Weak)).chain(assumptions).collect();
        statements.compact_sort_by_key(|(statement, _)| statement.span);
        self.add_statements(model, self.block, statements);
        let takes_a_step = self.add_ending(model);
        if let Some(implementation) = &block.implementation {
            self.add_implementation(self.block, implementation, takes_a_step, model.kind_of(goal));
        }
    }

    pub(super) fn add_duty(&mut self, model: &Model, duty: Duty, sign: Sign) {
        let block = model.block(self.block);
        let takes_a_step = self.add_ending(model);
        let Some(implementation) = block.implementation.as_ref().filter(|_| duty == Duty::Implementation) else {
            return self.add_promises(model, self.block, Goal::Example(self.block), sign);
        };
        self.add_implementation(self.block, implementation, takes_a_step, ClaimKind::Linear);
        // It is bound as long as any of its promises is.
        let each: Option<Vec<Id>> = block.promises.iter().map(|promise| promise.assumption).collect();
        let assumption = match block.promises[..] {
            [] => self.store.conjunction(block.assumptions.iter().map(|assumption| assumption.formula)),
            _ => each.into_iter().flatten().reduce(|a, b| self.store.add(Node::Connect(Connective::Or, a, b))),
        };
        if let Some(assumption) = assumption {
            let weakly = self.weak_reading(model, self.block);
            let assumed = with_sign(&mut self.store, assumption, sign, &weakly);
            self.premises.iter_mut().for_each(|premise| premise.global = self.store.implies(assumed, premise.global));
        }
    }

    /// What holds once a finite trace has ended. The result holds where the block takes a step.
    fn add_ending(&mut self, model: &Model) -> Id {
        let block = model.block(self.block);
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
            // What its components write stops with them.
            let signals = match (&block.components[..], &block.implementation) {
                ([], _) => [&block.outputs[..], &block.hidden].concat(),
                (_, Some(_)) => block.outputs.clone(),
                _ if self.block == BlockId::TOP => model.shared.clone(),
                _ => vec![],
            };
            self.frames.extend(signals.into_iter().map(|signal| Frame { signal, gate: tail, moves_when: false }));
        }
        takes_a_step
    }

    pub(super) fn add_components(&mut self, model: &Model, goal: Goal, semantics: Semantics) {
        let is_flat = semantics.is_flat(model) && self.block == BlockId::TOP;
        let mut pending: Vec<BlockId> = model.block(self.block).components.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            let component = model.block(id);
            let runs = self.store.flag(component.run);
            self.members.push(id);
            let is_opened = is_flat && component.has_insides();
            if is_opened {
                self.add_statements(model, id, component.schedule.iter().map(|line| (line, Sign::Weak)));
            } else {
                self.add_promises(model, id, goal, semantics.assumptions.sign());
            }
            if let Some(implementation) = component.implementation.as_ref().filter(|_| is_opened) {
                self.add_implementation(id, implementation, runs, ClaimKind::Linear);
            }
            let frame = |signal| Frame { signal, gate: component.run, moves_when: true };
            if is_opened && !component.components.is_empty() {
                for &inner in component.components.iter().filter(|_| !semantics.is_synchronous(model)) {
                    let inner_runs = self.store.flag(model.block(inner).run);
                    self.add_structure(inner_runs, runs);
                }
                // Its other wires have their writers' frames.
                self.frames.extend(component.connections.iter().map(|&(wire, _)| frame(wire)));
                pending.extend(component.components.iter().rev());
            } else {
                let signals = component.outputs.iter().chain(component.hidden.iter().filter(|_| is_opened));
                self.frames.extend(signals.copied().map(frame));
            }
            if semantics.mode != Mode::MayStop && !self.is_synchronous() && model.kind_of(goal) != ClaimKind::Invariant
            {
                let formula = self.store.infinitely_often(runs);
                self.premises.push(Premise {
                    label: format!("{} runs infinitely often", component.path),
                    span: None,
                    written: formula,
                    original: Property::new(self.block, formula, Sign::Weak),
                    global: formula,
                });
            }
        }
    }

    /// Adds a premise about the trace of the checked block.
    pub fn assume(&mut self, model: &Model, statement: &Statement) {
        self.add_statements(model, self.block, [(statement, Sign::Weak)]);
    }

    fn add_statements<'a>(
        &mut self,
        model: &Model,
        subject: BlockId,
        statements: impl IntoIterator<Item = (&'a Statement, Sign)>,
    ) {
        let weakly = self.weak_reading(model, subject);
        for (statement, sign) in statements {
            let global = with_sign(&mut self.store, statement.formula, sign, &weakly);
            self.add(statement, Property::new(subject, statement.formula, sign), global);
        }
    }

    /// Those of one member that the goal uses. `sign` is how their assumptions are read.
    fn add_promises(&mut self, model: &Model, member: BlockId, goal: Goal, sign: Sign) {
        let weakly = self.weak_reading(model, member);
        for promise in model.promises_of(member).filter(|&id| model.uses(goal, id)).map(|id| model.promise(id)) {
            let assumption = promise.assumption.map(|assumption| (assumption, sign));
            self.premises.push(Premise {
                label: promise.name.clone(),
                span: Some(promise.extent),
                written: promise.formula,
                original: Property { assumption, ..Property::new(member, promise.formula, Sign::Weak) },
                global: kept(&mut self.store, promise.assumption, sign, promise.formula, &weakly),
            });
        }
    }

    /// `steps` holds where the implementation takes a step. Its outputs are frozen elsewhere, so `x'` needs no rewriting.
    fn add_implementation(&mut self, subject: BlockId, implementation: &Implementation, steps: Id, kind: ClaimKind) {
        let weakly = |formula| Property::new(subject, formula, Sign::Weak);
        for init in &implementation.init {
            self.add(init, weakly(init.formula), init.formula);
        }
        let never = self.store.constant(false);
        // Weakly, `X false` holds in the last state alone.
        let is_last = self.store.add(Node::Unary(Unary::Next, never));
        let rests = self.store.not(steps);
        let with_shared = implementation.stepping_with_shared.filter(|_| subject != self.block);
        if let Some((stepping, formula)) = implementation.stepping.as_ref().zip(with_shared) {
            // Others change a shared variable between its steps, so this speaks of the global trace.
            let body = self.store.or(rests, formula);
            let global = self.store.always(body);
            self.add(&Statement { formula, ..stepping.clone() }, Property::new(self.block, global, Sign::Weak), global);
        }
        for trans in implementation.trans.iter().chain(implementation.stepping.iter().filter(|_| with_shared.is_none()))
        {
            let [original, global] = [is_last, rests].map(|excused| {
                let body = self.store.or(excused, trans.formula);
                self.store.always(body)
            });
            self.add(trans, weakly(original), global);
        }
        let always = self.store.constant(true);
        let counts = |(_, condition): &&(Statement, Option<Id>)| match kind {
            ClaimKind::Linear | ClaimKind::Range => true,
            ClaimKind::Invariant => false,
            ClaimKind::Universal | ClaimKind::Existential | ClaimKind::OtherCtl => condition.is_none(),
        };
        for (goal, condition) in implementation.fair.iter().filter(counts) {
            let [original, global] = [always, steps].map(|counts| {
                let [owed, paid] = [condition.unwrap_or(always), goal.formula].map(|event| {
                    let counted = self.store.and(counts, event);
                    self.store.infinitely_often(counted)
                });
                self.store.implies(owed, paid)
            });
            self.add(goal, weakly(original), global);
        }
    }

    fn add(&mut self, statement: &Statement, original: Property, global: Id) {
        let label = statement.name.clone();
        let span = Some(statement.span);
        self.premises.push(Premise { label, span, written: statement.formula, original, global });
    }

    fn add_structure(&mut self, whenever: Id, then: Id) {
        let body = self.store.implies(whenever, then);
        let formula = self.store.always(body);
        self.structure.push(formula);
    }
}
