//! Future LTL over circuit signals, simplified as it is built.
//!
//! Whatever the present step decides, the past included, is already a signal. Negation is a bit, so `|` is a negated
//! `&` and `R` a negated `U`, and each identity below also gives its dual.

use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::counter::{Counter, Counting};
use super::linear::NumberId;
use super::{Aig, Lit};
use crate::collections::{Map, Set};

/// Operands sort before the formulas that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Formula {
    Now(Lit),
    /// A numbered [`TemporalNode`], or its negation.
    Later(Lit),
}

use Formula::{Later, Now};

pub const TRUE: Formula = Now(Lit::TRUE);
pub const FALSE: Formula = Now(Lit::FALSE);

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Now(lit) => Now(!lit),
            Later(lit) => Later(!lit),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum TemporalNode {
    And(Formula, Formula),
    Next(Formula),
    Until(Formula, Formula),
    Within(Window, Formula),
}

/// The first `steps + 1` positions, from now on, at which a clock holds. It must hold infinitely often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub steps: usize,
    pub clock: Lit,
}

/// A formula's outermost operator in negation normal form.
#[derive(Clone, Copy, Debug)]
pub enum Outermost {
    Signal(Lit),
    And(Formula, Formula),
    Or(Formula, Formula),
    Next(Formula),
    Until(Formula, Formula),
    Release(Formula, Formula),
    Within(Window, Formula),
    Throughout(Window, Formula),
}

#[derive(Clone, Default)]
pub struct Formulas {
    pub aig: Aig,
    /// The leaves that hold the model's variables.
    pub variables: Set<usize>,
    /// Signals that every path of interest makes true infinitely often.
    pub recurring: Set<Lit>,
    pub counting: Counting,
    /// The signals that a sum has read as 0 or 1.
    pub numbers_of_bits: Map<Lit, NumberId>,
    shapes: IndexSet<TemporalNode, FxBuildHasher>,
    exact: Map<usize, Lit>,
    shifted: Map<usize, Option<Lit>>,
    delayed: Map<Lit, Lit>,
    first: Option<Lit>,
}

impl Formulas {
    /// True at step 0 alone.
    pub fn is_first_step(&mut self) -> Lit {
        *self.first.get_or_insert_with(|| {
            let first = self.aig.leaf();
            self.aig.make_obligation(first, true, Lit::FALSE);
            first
        })
    }

    fn intern(&mut self, shape: TemporalNode) -> Formula {
        Later(Lit::of(self.shapes.insert_full(shape).0))
    }

    pub fn view(&self, formula: Formula) -> Outermost {
        let lit = match formula {
            Now(signal) => return Outermost::Signal(signal),
            Later(lit) => lit,
        };
        match (self.exact.get(&lit.node()), self.shapes[lit.node()], lit.is_negated()) {
            (Some(signal), _, negated) => Outermost::Signal(signal.is(!negated)),
            (_, TemporalNode::And(a, b), false) => Outermost::And(a, b),
            (_, TemporalNode::And(a, b), true) => Outermost::Or(!a, !b),
            (_, TemporalNode::Next(a), negated) => Outermost::Next(if negated { !a } else { a }),
            (_, TemporalNode::Until(a, b), false) => Outermost::Until(a, b),
            (_, TemporalNode::Until(a, b), true) => Outermost::Release(!a, !b),
            (_, TemporalNode::Within(window, a), false) => Outermost::Within(window, a),
            (_, TemporalNode::Within(window, a), true) => Outermost::Throughout(window, !a),
        }
    }

    fn under_always(&self, formula: Formula) -> Option<Formula> {
        if let Outermost::Release(FALSE, body) = self.view(formula) { Some(body) } else { None }
    }

    fn under_eventually(&self, formula: Formula) -> Option<Formula> {
        self.under_always(!formula).map(Not::not)
    }

    fn under_eventually_always(&self, formula: Formula) -> Option<Formula> {
        self.under_always(self.under_eventually(formula)?)
    }

    /// `F G a` and `G F a` do not depend on where they are read.
    fn is_timeless(&self, formula: Formula) -> bool {
        self.under_eventually_always(formula).or(self.under_eventually_always(!formula)).is_some()
    }

    pub fn and(&mut self, a: Formula, b: Formula) -> Formula {
        if let Some((a, b)) = self.under_eventually_always(a).zip(self.under_eventually_always(b)) {
            let both = self.plain_and(a, b);
            let always = self.always(both);
            return self.until(TRUE, always);
        }
        if let Some((a @ Now(_), b @ Now(_))) = self.under_always(a).zip(self.under_always(b)) {
            let both = self.plain_and(a, b);
            return self.always(both);
        }
        self.plain_and(a, b)
    }

    fn plain_and(&mut self, a: Formula, b: Formula) -> Formula {
        match (a.min(b), a.max(b)) {
            (Now(a), Now(b)) => Now(self.aig.and(a, b)),
            (FALSE, _) => FALSE,
            (TRUE, b) => b,
            (a, b) if a == b => a,
            (a, b) if a == !b => FALSE,
            (a, b) => self.intern(TemporalNode::And(a, b)),
        }
    }

    pub fn or(&mut self, a: Formula, b: Formula) -> Formula {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Formula, b: Formula) -> Formula {
        if let (Now(a), Now(b)) = (a, b) {
            return Now(self.aig.xor(a, b));
        }
        let some = self.or(a, b);
        let not_both = self.or(!a, !b);
        self.and(some, not_both)
    }

    pub fn next(&mut self, a: Formula) -> Formula {
        if let Now(signal) = a
            && let Some(shifted) = self.shift(signal)
        {
            return Now(shifted);
        }
        self.owed_next(a)
    }

    /// `X a` as an obligation, even where the next value could be read.
    pub fn owed_next(&mut self, a: Formula) -> Formula {
        match a {
            _ if self.is_timeless(a) || matches!(a, TRUE | FALSE) => a,
            Now(lit) | Later(lit) if lit.is_negated() => !self.intern(TemporalNode::Next(!a)),
            _ => self.intern(TemporalNode::Next(a)),
        }
    }

    pub fn until(&mut self, a: Formula, b: Formula) -> Formula {
        if matches!(b, TRUE | FALSE)
            || a == FALSE
            || a == b
            || self.under_eventually(b).is_some()
            || self.is_timeless(b)
        {
            return b;
        }
        if let Some(inner) = self.redundant_wait(a, b) {
            return inner;
        }
        match (if a == !b { TRUE } else { a }, self.view(b)) {
            (TRUE, Outermost::Until(_, goal)) => self.intern(TemporalNode::Until(TRUE, goal)),
            (a, Outermost::Until(inner, _)) if a == inner => b,
            (a, _) => self.intern(TemporalNode::Until(a, b)),
        }
    }

    /// The `c` of `!m U (m & c)`, if `c` skips the steps without `m` by itself. The base rewriting is full of these.
    fn redundant_wait(&self, a: Formula, b: Formula) -> Option<Formula> {
        let (Now(idle), Outermost::And(Now(marker), inner)) = (a, self.view(b)) else { return None };
        let skips = match self.view(inner) {
            Outermost::Until(meanwhile, goal) => self.needs(!meanwhile, marker) && self.needs(goal, marker),
            // This one holds if the marker never comes, and the wait does not.
            Outermost::Release(release, kept) => {
                self.recurring.contains(&marker) && self.needs(release, marker) && self.needs(!kept, marker)
            }
            _ => false,
        };
        (skips && idle == !marker).then_some(inner)
    }

    /// Whether the formula plainly fails wherever the signal does.
    fn needs(&self, formula: Formula, signal: Lit) -> bool {
        let own = match self.view(formula) {
            Outermost::Signal(own) | Outermost::And(Now(own), _) => own,
            _ => return false,
        };
        own == Lit::FALSE
            || own == signal
            || !own.is_negated() && self.aig.gate(own).is_some_and(|(a, b)| a == signal || b == signal)
    }

    pub fn always(&mut self, a: Formula) -> Formula {
        !self.until(TRUE, !a)
    }

    pub fn within(&mut self, window: Window, a: Formula) -> Formula {
        if matches!(a, TRUE | FALSE) { a } else { self.intern(TemporalNode::Within(window, a)) }
    }

    /// The signal holds now, or held at one of the last `steps` positions of the clock.
    pub fn lately(&mut self, Window { steps, clock }: Window, signal: Lit) -> Lit {
        let aig = &mut self.aig;
        let left = Counter::new(aig, steps, self.counting, false);
        let has_held = left.is_at_least(aig, 1);
        let reload = aig.and(clock, signal);
        left.count_down(aig, reload, clock);
        aig.or(signal, has_held)
    }

    /// For an exact signal, which one counter of obligations does not give.
    fn unfold(&mut self, Window { steps, clock }: Window, a: Lit) -> Formula {
        let at_next_tick = |this: &mut Self, rest| {
            let ticks = this.and(Now(clock), rest);
            this.until(Now(!clock), ticks)
        };
        let window = (0..steps).fold(Now(a), |rest, _| {
            let rest = at_next_tick(self, rest);
            let later = self.next(rest);
            self.or(Now(a), later)
        });
        at_next_tick(self, window)
    }

    /// `Y a`, or `Z a` if it is to start true.
    pub fn delay(&mut self, signal: Lit, starts_true: bool) -> Lit {
        let stored = signal.is(!starts_true);
        let latch = *self.delayed.entry(stored).or_insert_with(|| {
            let latch = if stored == Lit::FALSE { stored } else { self.aig.leaf() };
            if latch != stored {
                self.aig.make_latch(latch, Some(false), stored);
            }
            latch
        });
        latch.is(!starts_true)
    }

    pub fn since(&mut self, a: Lit, b: Lit) -> Lit {
        if b.node() == 0 || a == Lit::FALSE || a == b {
            return b;
        }
        let before = self.aig.leaf();
        let kept = self.aig.and(a, before);
        let holds = self.aig.or(b, kept);
        self.aig.make_latch(before, Some(false), holds);
        self.delayed.insert(holds, before);
        holds
    }

    /// The signal one step later, if it is a function of the model's variables alone. That needs no prophecy.
    fn shift(&mut self, signal: Lit) -> Option<Lit> {
        let mut pending = vec![signal.node()];
        while let Some(&node) = pending.last() {
            let known =
                |lit: Lit| self.shifted.get(&lit.node()).map(|shifted| shifted.map(|next| next.is(!lit.is_negated())));
            let shifted = match self.aig.gate(Lit::of(node)) {
                _ if self.shifted.contains_key(&node) => self.shifted[&node],
                None if node == 0 => Some(Lit::FALSE),
                None if self.variables.contains(&node) => Some(self.next_of_leaf(Lit::of(node))),
                None => self.aig.inequality_of(node).cloned().map(|atom| {
                    let later = atom.term().renamed(|number| self.aig.circuit.numbers.foresee(number));
                    self.aig.atom(&later, atom.is_strict())
                }),
                Some((a, b)) => match (known(a), known(b)) {
                    (Some(None), _) | (_, Some(None)) => None,
                    (Some(Some(a)), Some(Some(b))) => Some(self.aig.and(a, b)),
                    (first, _) => {
                        pending.push(if first.is_none() { a.node() } else { b.node() });
                        continue;
                    }
                },
            };
            self.shifted.insert(node, shifted);
            pending.pop();
        }
        self.shifted[&signal.node()].map(|next| next.is(!signal.is_negated()))
    }

    /// An input becomes a latch that loads a new input.
    fn next_of_leaf(&mut self, leaf: Lit) -> Lit {
        self.aig.next_of(leaf).unwrap_or_else(|| {
            let next = self.aig.leaf();
            self.aig.make_latch(leaf, None, next);
            next
        })
    }

    /// Any signal one step later: a guess, if need be, that the next step must bear out.
    pub fn foresee(&mut self, signal: Lit) -> Lit {
        self.shift(signal).unwrap_or_else(|| {
            if self.aig.gate(signal).is_none() {
                return self.next_of_leaf(Lit::of(signal.node())).is(!signal.is_negated());
            }
            let promised = self.aig.leaf();
            let broken = self.aig.xor(promised, signal);
            self.aig.require(Lit::TRUE, !broken);
            self.next_of_leaf(promised)
        })
    }

    /// A signal that is true exactly when the formula is, on every fair path.
    pub fn signal(&mut self, formula: Formula) -> Lit {
        let mut pending = vec![formula];
        while let Some(&top) = pending.last() {
            let Later(lit) = top else {
                pending.pop();
                continue;
            };
            let view = self.view(Later(Lit::of(lit.node())));
            let (a, b) = match view {
                Outermost::Signal(signal) => (Now(signal), TRUE),
                Outermost::Next(a) | Outermost::Within(_, a) | Outermost::Throughout(_, a) => (a, TRUE),
                Outermost::And(a, b) | Outermost::Or(a, b) | Outermost::Until(a, b) | Outermost::Release(a, b) => {
                    (a, b)
                }
            };
            let (Outermost::Signal(a), Outermost::Signal(b)) = (self.view(a), self.view(b)) else {
                pending.extend([a, b]);
                continue;
            };
            let signal = match view {
                Outermost::Next(_) => self.foresee(a),
                Outermost::Until(..) => self.prophesy_until(a, b),
                Outermost::Within(window, _) => {
                    let unfolded = self.unfold(window, a);
                    self.signal(unfolded)
                }
                _ => self.aig.and(a, b),
            };
            self.exact.insert(lit.node(), signal);
            pending.pop();
        }
        let Outermost::Signal(signal) = self.view(formula) else { unreachable!("the formula was just encoded") };
        signal
    }

    /// One latch, which keeps its guess while the until is undecided. So `end` only rises.
    fn prophesy_until(&mut self, a: Lit, b: Lit) -> Lit {
        let holds = self.aig.leaf();
        let guess = self.aig.leaf();
        let undecided = self.aig.and(a, !b);
        let next = self.aig.mux(undecided, holds, guess);
        self.aig.make_latch(holds, None, next);
        let alive = self.aig.or(a, b);
        self.aig.require(b, holds);
        self.aig.require(holds, alive);
        let is_paid = self.aig.or(!holds, b);
        self.aig.circuit.fairness.push(is_paid);
        holds
    }
}
