//! The options that decide what a goal's obligation is.

use crate::choice::choice;
use crate::logic::{BlockId, Sign};
use crate::model::{Goal, Model};
use crate::rewrite::{Flavour, Mode, Rewriting};

choice! {
    /// How an assumption is read on the trace of a component that stops.
    Assumptions {
        /// It counts unless the trace has broken it, so what the component did until then is still promised.
        Weak = "weak",
        /// It counts only if the trace has settled it, so `G a` releases a component that stops from everything.
        Strong = "strong",
    }
}

impl Assumptions {
    pub(crate) fn sign(self) -> Sign {
        if self == Self::Strong { Sign::Strong } else { Sign::Weak }
    }
}

choice! {
    /// How an implementation is checked on finite traces. No verdict depends on it.
    Technique {
        /// Rewrite the guarantee with Tail, and check finite and infinite traces at once.
        Tail = "tail",
        /// Check infinite traces, then finite ones as an invariant, by weak-to-safety.
        Safety = "safety",
    }
}

/// Each field is the one of the same name in [`crate::Options`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Semantics {
    pub mode: Mode,
    pub rewriting: Rewriting,
    pub finite: bool,
    pub flat: bool,
    pub technique: Technique,
    pub assumptions: Assumptions,
    pub asynchronous: bool,
}

impl Semantics {
    /// Whether every component runs at every step.
    pub fn is_synchronous(self, model: &Model) -> bool {
        model.is_synchronous() && !self.asynchronous
    }

    /// Only the product of the implementations has the values of shared variables.
    pub fn is_flat(self, model: &Model) -> bool {
        self.flat || !model.shared.is_empty()
    }

    /// Whether a goal is checked on guarantees where there are implementations to check it on.
    pub fn could_be_flatter(self, model: &Model, goal: Goal) -> bool {
        let is_implemented = || model.blocks[1..].iter().any(|block| block.implementation.is_some());
        model.block_of(goal) == BlockId::TOP && !self.is_flat(model) && is_implemented()
    }

    pub fn may_stop(self, model: &Model) -> bool {
        self.mode == Mode::MayStop && !self.is_synchronous(model)
    }

    /// The same question, with no rewriting that relies on fairness. Those are wrong for premises that leave it out.
    pub fn for_any_premises(self) -> Self {
        let mode = if self.mode == Mode::MayStop { Mode::MayStop } else { Mode::Fair };
        Self { mode, rewriting: self.rewriting.for_stopping(), ..self }
    }

    /// `None` if every component runs at every step, so that none needs rewriting.
    pub fn flavour(self, model: &Model) -> Option<Flavour> {
        (!self.is_synchronous(model)).then(|| Flavour::of(self.mode, self.rewriting))
    }

    /// The flag that does not go with the other options, and why, if there is one.
    pub fn refusal(self, model: &Model) -> Option<(&'static str, &'static str)> {
        Some(match (self.finite, self.rewriting) {
            (true, _) if model.conventions.is_one_program => {
                ("--finite", "an SMV file says itself which traces count: `INVARSPEC` is for the finite ones")
            }
            (true, _) if self.is_synchronous(model) => {
                ("--finite", "finite traces need asynchrony: without it the traces of an OCRA file are infinite")
            }
            (true, _) if self.mode != Mode::MayStop => {
                ("--finite", "finite traces need mode trr: in the other modes no component ever stops")
            }
            (_, Rewriting::Events) if self.may_stop(model) => (
                "--rewriting",
                "the event-based rewriting needs mode trr+f or trrufa: it is wrong for a component that stops",
            ),
            _ => return None,
        })
    }
}
