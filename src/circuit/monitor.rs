//! The tableau, as monitors (Claessen, Een and Sterin, "A circuit approach to LTL model checking").
//!
//! Each formula gets a signal that says "this must hold now", and passes that demand on to its operands or, through a
//! latch, to the next step. Only the polarity that occurs is encoded, and choices are made only where the present step
//! cannot make them.

use std::collections::BTreeMap;

use super::Lit;
use super::counter::Counter;
use super::formula::{FALSE, Formula, Formulas, Outermost, Window};
use crate::collections::Set;

/// Where a demand comes from. Of two, the greater counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// This root raises it, and only finitely often.
    Root(usize),
    Recurring,
}

#[derive(Clone, Copy)]
struct Demand {
    when: Lit,
    source: Source,
}

struct Monitors<'a> {
    formulas: &'a mut Formulas,
    demands: BTreeMap<Formula, Demand>,
    /// Signals that stay true once they are.
    lasting: Set<Lit>,
    /// For each root, that one of its passing demands is still open.
    busy: BTreeMap<usize, Lit>,
}

/// Restricts the circuit's fair paths to those on which all the formulas hold at step 0.
pub fn impose(formulas: &mut Formulas, roots: &[Formula]) {
    let first = formulas.is_first_step();
    let mut monitors =
        Monitors { formulas, demands: BTreeMap::new(), lasting: Set::from_iter([Lit::TRUE]), busy: BTreeMap::new() };
    let mut pending: Vec<_> = roots.iter().copied().enumerate().collect();
    let mut seen: Set<_> = Set::default();
    while let Some((index, root)) = pending.pop() {
        match monitors.formulas.view(root) {
            _ if !seen.insert(root) => {}
            Outermost::And(a, b) => pending.extend([(index, a), (index, b)]),
            Outermost::Release(FALSE, body) => monitors.demand(body, Lit::TRUE, Source::Recurring),
            _ => {
                monitors.demand(root, first, Source::Root(index));
                monitors.busy.entry(index).or_insert(first);
            }
        }
    }
    // Every demand on a formula is in before it is taken out, since operands sort first.
    while let Some((formula, demand)) = monitors.demands.pop_last() {
        monitors.meet(formula, demand);
    }
    let settled = monitors.busy.into_values().rev().filter(|&busy| busy != first).map(|busy| !busy);
    formulas.aig.circuit.settled = settled.collect();
}

impl Monitors<'_> {
    fn demand(&mut self, formula: Formula, when: Lit, source: Source) {
        if when != Lit::FALSE {
            let demand = self.demands.entry(formula).or_insert(Demand { when: Lit::FALSE, source });
            *demand = Demand { when: self.formulas.aig.or(demand.when, when), source: demand.source.max(source) };
        }
    }

    fn meet(&mut self, formula: Formula, Demand { when, source }: Demand) {
        match self.formulas.view(formula) {
            Outermost::Signal(signal) => self.formulas.aig.require(when, signal),
            Outermost::And(a, b) => {
                self.demand(a, when, source);
                self.demand(b, when, source);
            }
            Outermost::Or(a, b) => {
                let (a, b) = if matches!(self.formulas.view(b), Outermost::Signal(_)) { (b, a) } else { (a, b) };
                let rest = self.attempt(a, when, source);
                self.demand(b, rest, source);
            }
            Outermost::Next(a) => {
                let due = self.formulas.aig.leaf();
                self.formulas.aig.make_obligation(due, false, when);
                self.demand(a, due, source);
                self.note_busy(source, due);
            }
            Outermost::Until(a, b) => {
                let waits = self.carry(when, |this, pending| {
                    this.note_busy(source, pending);
                    this.attempt(b, pending, source)
                });
                self.demand(a, waits, source);
                let circuit = &mut self.formulas.aig.circuit;
                if source == Source::Recurring { &mut circuit.fairness } else { &mut circuit.transient }.push(!waits);
            }
            Outermost::Release(a, b) => {
                let waits = self.carry(when, |this, pending| {
                    this.demand(b, pending, Source::Recurring);
                    this.attempt(a, pending, source)
                });
                if a == FALSE {
                    self.lasting.insert(waits);
                }
            }
            Outermost::Within(window, a) => self.meet_deadline(window, a, Demand { when, source }),
            Outermost::Throughout(window, a) => self.meet_throughout(window, a, Demand { when, source }),
        }
    }

    /// Counts the ticks that the oldest open demand has let pass. To meet that one meets the later ones too.
    fn meet_deadline(&mut self, Window { steps, clock }: Window, a: Formula, Demand { when, source }: Demand) {
        let aig = &mut self.formulas.aig;
        let missed = Counter::new(aig, steps, self.formulas.counting, true);
        let is_last_chance = missed.is_at_least(aig, steps);
        // Between two ticks, a demand can be open and have missed none.
        let carried = if clock == Lit::TRUE { missed.is_at_least(aig, 1) } else { aig.leaf() };
        let pending = aig.or(when, carried);
        let [due, waiting] = [clock, !clock].map(|ticks| aig.and(pending, ticks));
        self.note_busy(source, pending);
        let unmet = self.attempt(a, due, source);
        let aig = &mut self.formulas.aig;
        aig.require(unmet, !is_last_chance);
        let stays_open = aig.or(unmet, waiting);
        if clock != Lit::TRUE {
            aig.make_obligation(carried, false, stays_open);
        }
        missed.count_up(aig, stays_open, clock);
    }

    /// Counts the ticks that the newest demand still covers. It covers those of the earlier ones too.
    fn meet_throughout(&mut self, Window { steps, clock }: Window, a: Formula, Demand { when, source }: Demand) {
        // A demand between two ticks waits for the next.
        let waits = |this: &mut Self, pending| this.formulas.aig.and(pending, !clock);
        let mut raised = when;
        if clock != Lit::TRUE {
            self.carry(when, |this, pending| {
                raised = pending;
                waits(this, pending)
            });
        }
        let aig = &mut self.formulas.aig;
        let left = Counter::new(aig, steps, self.formulas.counting, true);
        let is_covered = left.is_at_least(aig, 1);
        let pending = aig.or(raised, is_covered);
        let [reload, due] = [raised, pending].map(|demand| aig.and(demand, clock));
        left.count_down(aig, reload, clock);
        self.note_busy(source, pending);
        self.demand(a, due, source);
    }

    /// Meets a demand by this formula where it can, and returns what is left of the demand.
    fn attempt(&mut self, formula: Formula, when: Lit, source: Source) -> Lit {
        if let Outermost::Signal(holds) = self.formulas.view(formula) {
            return self.formulas.aig.and(when, !holds);
        }
        let chosen = self.formulas.aig.leaf();
        let taken = self.formulas.aig.and(when, chosen);
        self.demand(formula, taken, source);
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

    fn note_busy(&mut self, source: Source, open: Lit) {
        if let Source::Root(index) = source {
            self.busy.entry(index).and_modify(|busy| *busy = self.formulas.aig.or(*busy, open));
        }
    }
}
