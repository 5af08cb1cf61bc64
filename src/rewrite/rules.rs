//! What a rewriting must say. Operands arrive already rewritten.

use crate::logic::{Bounded, Id, Sign, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: &'static str,
    /// The rule as a reader would write it.
    pub schema: &'static str,
    /// Whether stutter tolerance shortened it.
    pub is_shortcut: bool,
}

/// A rule, and what it gave.
pub type Applied = (Rule, Id);

pub const fn rule(name: &'static str, schema: &'static str) -> Rule {
    Rule { name, schema, is_shortcut: false }
}

pub const fn shortcut(name: &'static str, schema: &'static str) -> Rule {
    Rule { name, schema, is_shortcut: true }
}

/// `tolerant` says that every operand is stutter tolerant, and that shortcuts are wanted.
pub trait Rules {
    /// Whether weak and strong results can differ.
    const IS_SIGNED: bool = true;

    fn input_atom(&self, store: &mut Store, sign: Sign, atom: Id) -> Applied;
    /// Any other atom. Here `tolerant` is said of the atom itself.
    fn output_atom(&self, _: &mut Store, _tolerant: bool, atom: Id) -> Applied {
        (rule("output atom", "p ↦ p"), atom)
    }
    fn next(&self, store: &mut Store, sign: Sign, tolerant: bool, a: Id) -> Applied;
    fn until(&self, store: &mut Store, sign: Sign, tolerant: bool, a: Id, b: Id) -> Applied;
    fn yesterday(&self, store: &mut Store, a: Id) -> Applied;
    fn since(&self, store: &mut Store, tolerant: bool, a: Id, b: Id) -> Applied;
    /// The new condition of `u @F φ`.
    fn at_next(&self, store: &mut Store, tolerant: bool, condition: Id) -> Applied;
    /// The new condition of `u @P φ`.
    fn at_last(&self, store: &mut Store, condition: Id) -> Applied;
    fn whole(&self, store: &mut Store, tolerant: bool, formula: Id) -> Applied;
    /// A `<=` form without unfolding it, if this rewriting has a way.
    fn counted(&self, _: &mut Store, _: Bounded, _: Sign, _a: Id) -> Option<Id> {
        None
    }
}

/// A formula that picks out some positions, and the ways of looking only at those.
#[derive(Clone, Copy)]
pub struct Marker {
    pub holds: Id,
    pub fails: Id,
}

impl Marker {
    pub fn new(store: &mut Store, holds: Id) -> Self {
        Self { holds, fails: store.not(holds) }
    }

    /// `marker & a`
    pub fn and(self, store: &mut Store, a: Id) -> Id {
        store.and(self.holds, a)
    }

    /// `!marker | a`
    pub fn implies(self, store: &mut Store, a: Id) -> Id {
        store.or(self.fails, a)
    }

    /// `a`, but where the marker holds, whatever is read weakly holds and whatever is read strongly fails.
    pub fn overriding(self, store: &mut Store, sign: Sign, a: Id) -> Id {
        if sign == Sign::Weak { store.or(self.holds, a) } else { store.and(self.fails, a) }
    }

    /// `!marker U (marker & a)`: there is a marked position, and `a` holds at the first.
    pub fn at_first(self, store: &mut Store, a: Id) -> Id {
        let marked = self.and(store, a);
        store.until(self.fails, marked)
    }

    /// `marker R (!marker | a)`: `a` holds at the first marked position, if there is one.
    pub fn at_first_if_any(self, store: &mut Store, a: Id) -> Id {
        let guarded = self.implies(store, a);
        store.release(self.holds, guarded)
    }

    /// `Y (!marker S (marker & a))`: `a` held at the last marked position.
    pub fn at_previous(self, store: &mut Store, a: Id) -> Id {
        let marked = self.and(store, a);
        let since = store.since(self.fails, marked);
        store.yesterday(since)
    }
}
