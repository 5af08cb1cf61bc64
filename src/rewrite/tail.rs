//! Tr: finite traces as infinite ones. `tail` holds from the last state on, or never.

use super::rules::{Applied, Marker, Rules, rule};
use crate::logic::Sign::{self, Strong, Weak};
use crate::logic::{Bounded, Id, Node, Store, VarId};

pub struct Tail {
    tail: Marker,
    /// `Y tail`: past the last state.
    over: Marker,
}

impl Tail {
    pub fn new(store: &mut Store, tail: VarId) -> Self {
        let tail = store.flag(tail);
        let over = store.yesterday(tail);
        Self { tail: Marker::new(store, tail), over: Marker::new(store, over) }
    }
}

impl Rules for Tail {
    fn input_atom(&self, store: &mut Store, sign: Sign, atom: Id) -> Applied {
        match sign {
            Weak => (rule("input atom", "p ↦ tail | p"), store.or(self.tail.holds, atom)),
            Strong => (rule("input atom", "p ↦ !tail & p"), store.and(self.tail.fails, atom)),
        }
    }

    fn next(&self, store: &mut Store, sign: Sign, _: bool, a: Id) -> Applied {
        let next = store.next(a);
        match sign {
            Weak => (rule("next", "X a ↦ tail | X a"), store.or(self.tail.holds, next)),
            Strong => (rule("next", "X a ↦ !tail & X a"), store.and(self.tail.fails, next)),
        }
    }

    fn until(&self, store: &mut Store, sign: Sign, _: bool, a: Id, b: Id) -> Applied {
        let (rule, goal) = match sign {
            Weak => (rule("until", "a U b ↦ a U (Y tail | b)"), store.or(self.over.holds, b)),
            Strong => (rule("until", "a U b ↦ a U (!Y tail & b)"), store.and(self.over.fails, b)),
        };
        (rule, store.until(a, goal))
    }

    fn yesterday(&self, store: &mut Store, a: Id) -> Applied {
        (rule("yesterday", "Y a ↦ Y a"), store.yesterday(a))
    }

    fn since(&self, store: &mut Store, _: bool, a: Id, b: Id) -> Applied {
        (rule("since", "a S b ↦ a S b"), store.since(a, b))
    }

    fn at_next(&self, store: &mut Store, _: bool, condition: Id) -> Applied {
        (rule("at next", "u @F φ ↦ u @F (φ & !Y tail)"), store.and(condition, self.over.fails))
    }

    fn at_last(&self, _: &mut Store, condition: Id) -> Applied {
        (rule("at last", "u @P φ ↦ u @P φ"), condition)
    }

    fn counted(&self, store: &mut Store, bounded: Bounded, sign: Sign, a: Id) -> Option<Id> {
        let a = if bounded.is_future() { self.over.overriding(store, sign, a) } else { a };
        Some(store.add(Node::Bounded(bounded, a)))
    }

    fn whole(&self, _: &mut Store, _: bool, formula: Id) -> Applied {
        (rule("whole formula", "φ ↦ φ"), formula)
    }
}
