//! The paper's rewritings of a local property, one file for each, with the corrections of `docs/inside/paper.md`.
//!
//! Each file gives [`rules::Rules`] for the primitive operators. [`walk`] applies them once for each shared subformula
//! and sign, so a formula that is exponential as a tree stays linear.

mod events;
mod fair;
mod flavour;
mod rules;
mod safety;
mod stopping;
mod tail;
mod walk;

pub use flavour::{Flavour, Mode, Rewriting};
pub use safety::weak_to_safety;
pub use walk::{Bounds, Rewritten, Step};

use crate::logic::{Id, Node, Ports, Sign, Store, VarId};

/// The global formula that holds exactly when the projection to the component satisfies `formula` weakly.
pub fn rewrite(store: &mut Store, formula: Id, ports: &Ports, run: VarId, flavour: Flavour) -> Rewritten {
    rewrite_with(store, formula, ports, run, flavour, Bounds::Unfolded)
}

pub fn rewrite_with(
    store: &mut Store,
    formula: Id,
    ports: &Ports,
    run: VarId,
    flavour: Flavour,
    bounds: Bounds,
) -> Rewritten {
    let shortcuts = matches!(flavour, Flavour::Optimized | Flavour::Fair | Flavour::Events);
    match flavour {
        Flavour::Base | Flavour::Optimized => {
            let rules = stopping::Stopping::new(store, run);
            walk::apply(store, &rules, formula, ports, shortcuts, bounds)
        }
        Flavour::Fair | Flavour::FairBase => {
            let rules = fair::Fair::new(store, run);
            walk::apply(store, &rules, formula, ports, shortcuts, bounds)
        }
        Flavour::Events => {
            let rules = events::Events::new(store, run);
            walk::apply(store, &rules, formula, ports, shortcuts, bounds)
        }
    }
}

/// Plain LTL for "this holds with this sign", given a way to say that a formula holds weakly.
pub fn with_sign(store: &mut Store, formula: Id, sign: Sign, weakly: impl Fn(&mut Store, Id) -> Id) -> Id {
    if sign == Sign::Weak {
        return weakly(store, formula);
    }
    let negation = store.add(Node::Not(formula));
    let may_fail = weakly(store, negation);
    store.not(may_fail)
}

/// Plain LTL for "this promise is kept": `R(A) -> R(G)`, or with `A` read strongly, `!R(!A) -> R(G)`.
pub fn kept(
    store: &mut Store,
    assumption: Option<Id>,
    sign: Sign,
    guarantee: Id,
    weakly: impl Fn(&mut Store, Id) -> Id,
) -> Id {
    let assumed = assumption.map(|assumption| with_sign(store, assumption, sign, &weakly));
    let guaranteed = weakly(store, guarantee);
    assumed.map_or(guaranteed, |assumed| store.implies(assumed, guaranteed))
}

/// The paper's Tr: plain LTL that holds exactly when the trace up to the first `tail` satisfies `formula` weakly.
pub fn with_tail(store: &mut Store, formula: Id, ports: &Ports, tail: VarId) -> Id {
    let rules = tail::Tail::new(store, tail);
    walk::apply(store, &rules, formula, ports, false, Bounds::Counted).formula
}

#[cfg(test)]
mod tests;
