//! What a check can be asked to do differently.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::logic::Sign;
use crate::model::Model;

/// An option with a few values, each spelt the same in flags, links and JSON. The first value is the default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$value_doc:meta])* $value:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$value_doc])*
            #[serde(rename = $word)]
            #[cfg_attr(not(target_arch = "wasm32"), value(name = $word))]
            $value,)+
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$value),+];
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.pad(match self { $(Self::$value => $word),+ })
            }
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                let found = Self::ALL.iter().find(|value| value.to_string() == word);
                found.copied().ok_or_else(|| format!("`{word}` is not one of: {}", [$($word),+].join(", ")))
            }
        }
    };
}

choice! {
    /// Whether components may stop, and which of the paper's rewritings goes with that.
    Mode {
        /// Components may stop, or never run.
        MayStop = "trr",
        /// Each component runs infinitely often.
        Fair = "trr+f",
        /// Each component runs infinitely often, and the rewriting relies on that.
        FairRewriting = "trrufa",
    }
}

choice! {
    /// How local formulas are made global. No verdict depends on it.
    Rewriting {
        /// With the shortcuts that stutter tolerance allows.
        Optimized = "optimized",
        /// Without them.
        Base = "base",
        /// Our reconstruction of the event-based rewriting. Only for components that never stop.
        Events = "events",
    }
}

choice! {
    /// How an assumption is read on the trace of a component that stops.
    Assumptions {
        /// It counts unless the trace has broken it, so what the component did until then is still promised.
        Weak = "weak",
        /// It counts only if the trace has settled it, so `G a` releases a component that stops from everything.
        Strong = "strong",
    }
}

impl Rewriting {
    /// The nearest that is right for a component that stops.
    pub(crate) fn for_stopping(self) -> Self {
        if self == Self::Events { Self::Optimized } else { self }
    }
}

impl Assumptions {
    pub(crate) fn sign(self) -> Sign {
        if self == Self::Strong { Sign::Strong } else { Sign::Weak }
    }
}

choice! {
    /// How to search.
    Engine {
        /// Search for a counterexample and for a proof side by side.
        Auto = "auto",
        /// Only search for a counterexample, up to a bound.
        Bounded = "bmc",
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

/// The options of a check. Start from [`Options::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// Whether components may stop.
    pub mode: Mode,
    /// How local formulas are made global.
    pub rewriting: Rewriting,
    /// How to search.
    pub engine: Engine,
    /// The longest counterexample that bounded search looks for. Under [`Engine::Bounded`], `None` means 30.
    pub bound: Option<usize>,
    /// The time allowed for each guarantee.
    pub timeout: Option<Duration>,
    /// Checks the top level on finite traces too. Needs [`Mode::MayStop`].
    pub finite: bool,
    /// Checks the top level against the product of the implementations, in place of their guarantees.
    pub flat: bool,
    /// How implementations are checked on finite traces.
    pub technique: Technique,
    /// How assumptions are read on finite traces.
    pub assumptions: Assumptions,
    /// Lets the components of an OCRA specification run at their own pace, as `mode` says. Those of our own language
    /// always do.
    pub asynchronous: bool,
}

impl Options {
    /// Whether every component runs at every step.
    pub(crate) fn is_synchronous(&self, model: &Model) -> bool {
        model.is_synchronous() && !self.asynchronous
    }

    pub(crate) fn may_stop(&self, model: &Model) -> bool {
        self.mode == Mode::MayStop && !self.is_synchronous(model)
    }

    /// The flag that does not go with the other options, and why, if there is one.
    pub(crate) fn refusal(&self, model: &Model) -> Option<(&'static str, &'static str)> {
        Some(match (self.finite, self.rewriting) {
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
