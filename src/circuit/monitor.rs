//! The tableau, as monitors (Claessen, Een and Sterin, "A circuit approach to LTL model checking").
//!
//! Each formula gets a signal that says "this must hold now", and passes that demand on to its operands or, through a
//! latch, to the next step. Only the polarity that occurs is encoded, and choices are made only where the present step
//! cannot make them.

use std::collections::BTreeMap;

use super::Lit;
use super::formula::{FALSE, Formula, Formulas, View};
use crate::logic::Set;

#[derive(Clone, Copy)]
struct Demand {
    when: Lit,
    /// Whether it can be raised infinitely often.
    recurs: bool,
}

struct Monitors<'a> {
    formulas: &'a mut Formulas,
    demands: BTreeMap<Formula, Demand>,
    /// Signals that stay true once they are.
    lasting: Set<Lit>,
}

/// Restricts the circuit's fair paths to those on which all the formulas hold at step 0.
pub fn impose(formulas: &mut Formulas, roots: &[Formula]) {
    let first = formulas.aig.leaf();
    formulas.aig.make_obligation(first, true, Lit::FALSE);
    let mut monitors = Monitors { formulas, demands: BTreeMap::new(), lasting: Set::from_iter([Lit::TRUE]) };
    let (mut pending, mut seen) = (roots.to_vec(), Set::default());
    while let Some(root) = pending.pop() {
        match monitors.formulas.view(root) {
            _ if !seen.insert(root) => {}
            View::And(a, b) => pending.extend([a, b]),
            View::Release(FALSE, body) => monitors.demand(body, Lit::TRUE, true),
            _ => monitors.demand(root, first, false),
        }
    }
    // Every demand on a formula is in before it is taken out, since operands sort first.
    while let Some((formula, demand)) = monitors.demands.pop_last() {
        monitors.meet(formula, demand);
    }
}

impl Monitors<'_> {
    fn demand(&mut self, formula: Formula, when: Lit, recurs: bool) {
        if when != Lit::FALSE {
            let demand = self.demands.entry(formula).or_insert(Demand { when: Lit::FALSE, recurs });
            *demand = Demand { when: self.formulas.aig.or(demand.when, when), recurs: demand.recurs || recurs };
        }
    }

    fn meet(&mut self, formula: Formula, Demand { when, recurs }: Demand) {
        match self.formulas.view(formula) {
            View::Signal(signal) => self.formulas.aig.require(when, signal),
            View::And(a, b) => {
                self.demand(a, when, recurs);
                self.demand(b, when, recurs);
            }
            View::Or(a, b) => {
                let (a, b) = if matches!(self.formulas.view(b), View::Signal(_)) { (b, a) } else { (a, b) };
                let rest = self.attempt(a, when, recurs);
                self.demand(b, rest, recurs);
            }
            View::Next(a) => {
                let due = self.formulas.aig.leaf();
                self.formulas.aig.make_obligation(due, false, when);
                self.demand(a, due, recurs);
                if !recurs {
                    self.settle(when);
                }
            }
            View::Until(a, b) => {
                let waits = self.carry(when, |this, pending| this.attempt(b, pending, recurs));
                self.demand(a, waits, recurs);
                if recurs {
                    self.formulas.aig.circuit.fairness.push(!waits);
                } else {
                    self.formulas.aig.circuit.transient.push(!waits);
                    self.settle(waits);
                }
            }
            View::Release(a, b) => {
                let waits = self.carry(when, |this, pending| {
                    this.demand(b, pending, true);
                    this.attempt(a, pending, recurs)
                });
                if a == FALSE {
                    self.lasting.insert(waits);
                }
            }
        }
    }

    /// Meets a demand by this formula where it can, and returns what is left of the demand.
    fn attempt(&mut self, formula: Formula, when: Lit, recurs: bool) -> Lit {
        if let View::Signal(holds) = self.formulas.view(formula) {
            return self.formulas.aig.and(when, !holds);
        }
        let chosen = self.formulas.aig.leaf();
        let taken = self.formulas.aig.and(when, chosen);
        self.demand(formula, taken, recurs);
        self.formulas.aig.and(when, !chosen)
    }

    /// Carries over to the next step whatever `step` leaves of a demand. A lasting demand comes back by itself.
    fn carry(&mut self, when: Lit, step: impl FnOnce(&mut Self, Lit) -> Lit) -> Lit {
        if self.lasting.contains(&when) {
            return step(self, when);
        }
        let carried = self.formulas.aig.leaf();
        let pending = self.formulas.aig.or(when, carried);
        let waits = step(self, pending);
        self.formulas.aig.make_obligation(carried, false, waits);
        waits
    }

    fn settle(&mut self, busy: Lit) {
        let aig = &mut self.formulas.aig;
        aig.circuit.settled = aig.and(aig.circuit.settled, !busy);
    }
}
