//! What a check can be asked to do differently.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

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
    /// Whether the rewriting takes the shortcuts that stutter tolerance allows. No verdict depends on it.
    Rewriting {
        /// With the shortcuts.
        Optimized = "optimized",
        /// Without them.
        Base = "base",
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
    /// Whether the rewriting takes shortcuts.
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
}

impl Options {
    /// Why these options do not go together, if they do not.
    pub(crate) fn refusal(&self) -> Option<&'static str> {
        (self.finite && self.mode != Mode::MayStop)
            .then_some("finite traces need mode trr: in the other modes no component ever stops")
    }
}
