//! R and Rθ: the rewriting for a component that may stop. Rθ is R with the arms that ask for tolerance.

use super::rules::{Applied, Marker, Rules, rule, shortcut};
use crate::logic::Sign::{self, Strong, Weak};
use crate::logic::{Bounded, Id, Node, Store, VarId};

pub struct Stopping {
    run: Marker,
    state: Marker,
    end: Marker,
    /// `Y end`: past the component's last state.
    over: Marker,
}

impl Stopping {
    pub fn new(store: &mut Store, run: VarId) -> Self {
        let end = store.end(run);
        let formulas = [store.flag(run), store.state(run), end, store.yesterday(end)];
        let [run, state, end, over] = formulas.map(|formula| Marker::new(store, formula));
        Self { run, state, end, over }
    }
}

impl Rules for Stopping {
    fn input_atom(&self, store: &mut Store, sign: Sign, atom: Id) -> Applied {
        match sign {
            Weak => (rule("input atom", "p ↦ !run | p"), self.run.implies(store, atom)),
            Strong => (rule("input atom", "p ↦ run & p"), self.run.and(store, atom)),
        }
    }

    fn next(&self, store: &mut Store, sign: Sign, tolerant: bool, a: Id) -> Applied {
        match (sign, tolerant) {
            (Weak, false) => {
                let at_next_state = self.state.at_first_if_any(store, a);
                (rule("next", "X a ↦ X (state R (!state | a))"), store.next(at_next_state))
            }
            (Strong, false) => {
                let at_next_state = self.state.at_first(store, a);
                (rule("next", "X a ↦ X (!state U (state & a))"), store.next(at_next_state))
            }
            (Weak, true) => {
                let next = store.next(a);
                (shortcut("next", "X a ↦ end | X a"), store.or(self.end.holds, next))
            }
            (Strong, true) => {
                let next = store.next(a);
                (shortcut("next", "X a ↦ !end & X a"), store.and(self.end.fails, next))
            }
        }
    }

    fn until(&self, store: &mut Store, sign: Sign, tolerant: bool, a: Id, b: Id) -> Applied {
        let (rule, meanwhile, goal) = match (sign, tolerant) {
            (Weak, false) => {
                let reached = self.state.and(store, b);
                let rule = rule("until", "a U b ↦ (!state | a) U (state & b | Y end)");
                (rule, self.state.implies(store, a), store.or(reached, self.over.holds))
            }
            (Strong, false) => {
                let rule = rule("until", "a U b ↦ (!state | a) U (state & b)");
                (rule, self.state.implies(store, a), self.state.and(store, b))
            }
            (Weak, true) => (shortcut("until", "a U b ↦ a U (Y end | b)"), a, store.or(self.over.holds, b)),
            (Strong, true) => (shortcut("until", "a U b ↦ a U (!Y end & b)"), a, store.and(self.over.fails, b)),
        };
        (rule, store.until(meanwhile, goal))
    }

    fn yesterday(&self, store: &mut Store, a: Id) -> Applied {
        (rule("yesterday", "Y a ↦ Y (!run S (run & a))"), self.run.at_previous(store, a))
    }

    fn since(&self, store: &mut Store, _: bool, a: Id, b: Id) -> Applied {
        let meanwhile = self.state.implies(store, a);
        let start = self.state.and(store, b);
        (rule("since", "a S b ↦ (!state | a) S (state & b)"), store.since(meanwhile, start))
    }

    fn at_next(&self, store: &mut Store, tolerant: bool, condition: Id) -> Applied {
        if tolerant {
            (shortcut("at next", "u @F φ ↦ u @F (φ & !Y end)"), store.and(condition, self.over.fails))
        } else {
            (rule("at next", "u @F φ ↦ u @F (state & φ)"), self.state.and(store, condition))
        }
    }

    fn at_last(&self, store: &mut Store, condition: Id) -> Applied {
        (rule("at last", "u @P φ ↦ u @P (state & φ)"), self.state.and(store, condition))
    }

    /// Past the last state the clock ticks at every position, so it never stops.
    fn counted(&self, store: &mut Store, bounded: Bounded, sign: Sign, a: Id) -> Option<Id> {
        let node = if bounded.is_future() {
            Node::Clocked(bounded, store.or(self.run.holds, self.end.holds), self.over.overriding(store, sign, a))
        } else {
            Node::Clocked(bounded, self.run.holds, a)
        };
        Some(store.add(node))
    }

    fn whole(&self, store: &mut Store, tolerant: bool, formula: Id) -> Applied {
        if tolerant {
            (shortcut("whole formula", "φ ↦ φ"), formula)
        } else {
            (rule("whole formula", "φ ↦ state R (!state | φ)"), self.state.at_first_if_any(store, formula))
        }
    }
}
