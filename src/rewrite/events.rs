//! Our reconstruction of the event-based rewriting of Beneš et al., which the paper compares with and does not print.
//!
//! Every subformula is read at the component's next run, so `U` and `S` need no guards. It must never stop.

use super::fair::Fair;
use super::rules::{Applied, Marker, Rules, rule};
use crate::logic::{Id, Sign, Store, VarId};

pub struct Events {
    run: Marker,
    /// For terms.
    fair: Fair,
}

impl Events {
    pub fn new(store: &mut Store, run: VarId) -> Self {
        let runs = store.flag(run);
        Self { run: Marker::new(store, runs), fair: Fair::new(store, run) }
    }
}

impl Rules for Events {
    const IS_SIGNED: bool = false;

    fn input_atom(&self, store: &mut Store, _: Sign, atom: Id) -> Applied {
        self.output_atom(store, false, atom)
    }

    fn output_atom(&self, store: &mut Store, tolerant: bool, atom: Id) -> Applied {
        if tolerant {
            (rule("tolerant atom", "p ↦ p"), atom)
        } else {
            (rule("atom", "p ↦ !run U (run & p)"), self.run.at_first(store, atom))
        }
    }

    fn next(&self, store: &mut Store, _: Sign, _: bool, a: Id) -> Applied {
        let next = store.next(a);
        (rule("next", "X a ↦ !run U (run & X a)"), self.run.at_first(store, next))
    }

    fn until(&self, store: &mut Store, _: Sign, _: bool, a: Id, b: Id) -> Applied {
        (rule("until", "a U b ↦ a U b"), store.until(a, b))
    }

    fn yesterday(&self, store: &mut Store, a: Id) -> Applied {
        self.fair.yesterday(store, a)
    }

    fn since(&self, store: &mut Store, _: bool, a: Id, b: Id) -> Applied {
        (rule("since", "a S b ↦ a S b"), store.since(a, b))
    }

    fn at_next(&self, store: &mut Store, tolerant: bool, condition: Id) -> Applied {
        self.fair.at_next(store, tolerant, condition)
    }

    fn at_last(&self, store: &mut Store, condition: Id) -> Applied {
        self.fair.at_last(store, condition)
    }

    fn whole(&self, _: &mut Store, _: bool, formula: Id) -> Applied {
        (rule("whole formula", "φ ↦ φ"), formula)
    }
}
