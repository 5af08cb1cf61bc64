//! The rewriting under fairness. A component that runs infinitely often has no last state, so its states are its runs.

use super::rules::{Applied, Marker, Rules, rule, shortcut};
use crate::logic::{Bounded, Id, Node, Sign, Store, VarId};

pub struct Fair {
    run: Marker,
}

impl Fair {
    pub fn new(store: &mut Store, run: VarId) -> Self {
        let runs = store.flag(run);
        Self { run: Marker::new(store, runs) }
    }
}

impl Rules for Fair {
    const IS_SIGNED: bool = false;

    fn input_atom(&self, _: &mut Store, _: Sign, atom: Id) -> Applied {
        (rule("input atom", "p ↦ p"), atom)
    }

    fn next(&self, store: &mut Store, _: Sign, tolerant: bool, a: Id) -> Applied {
        if tolerant {
            return (shortcut("next", "X a ↦ X a"), store.next(a));
        }
        let at_next_run = self.run.at_first_if_any(store, a);
        (rule("next", "X a ↦ X (run R (!run | a))"), store.next(at_next_run))
    }

    fn until(&self, store: &mut Store, _: Sign, tolerant: bool, a: Id, b: Id) -> Applied {
        if tolerant {
            return (shortcut("until", "a U b ↦ a U b"), store.until(a, b));
        }
        let meanwhile = self.run.implies(store, a);
        let goal = self.run.and(store, b);
        (rule("until", "a U b ↦ (!run | a) U (run & b)"), store.until(meanwhile, goal))
    }

    fn yesterday(&self, store: &mut Store, a: Id) -> Applied {
        (rule("yesterday", "Y a ↦ Y (!run S (run & a))"), self.run.at_previous(store, a))
    }

    fn since(&self, store: &mut Store, tolerant: bool, a: Id, b: Id) -> Applied {
        if tolerant {
            return (shortcut("since", "a S b ↦ a S b"), store.since(a, b));
        }
        let meanwhile = self.run.implies(store, a);
        let start = self.run.and(store, b);
        (rule("since", "a S b ↦ (!run | a) S (run & b)"), store.since(meanwhile, start))
    }

    fn at_next(&self, store: &mut Store, tolerant: bool, condition: Id) -> Applied {
        if tolerant {
            (shortcut("at next", "u @F φ ↦ u @F φ"), condition)
        } else {
            (rule("at next", "u @F φ ↦ u @F (run & φ)"), self.run.and(store, condition))
        }
    }

    fn at_last(&self, store: &mut Store, condition: Id) -> Applied {
        (rule("at last", "u @P φ ↦ u @P (run & φ)"), self.run.and(store, condition))
    }

    fn counted(&self, store: &mut Store, bounded: Bounded, _: Sign, a: Id) -> Option<Id> {
        Some(store.add(Node::Clocked(bounded, self.run.holds, a)))
    }

    fn whole(&self, store: &mut Store, tolerant: bool, formula: Id) -> Applied {
        if tolerant {
            (shortcut("whole formula", "φ ↦ φ"), formula)
        } else {
            (rule("whole formula", "φ ↦ run R (!run | φ)"), self.run.at_first_if_any(store, formula))
        }
    }
}
