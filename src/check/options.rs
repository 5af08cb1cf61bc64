//! All the options of a check. Each choice is declared in the module that it steers.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::compose::{Assumptions, Semantics, Technique};
use crate::engine::Engine;
use crate::rewrite::{Mode, Rewriting};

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
    /// The options that say what is to be proved, without those that say how to search.
    pub(crate) fn semantics(&self) -> Semantics {
        let &Self { mode, rewriting, finite, flat, technique, assumptions, asynchronous, .. } = self;
        Semantics { mode, rewriting, finite, flat, technique, assumptions, asynchronous }
    }

    /// For questions about stopping: components run at their own pace and may stop, and traces are infinite.
    pub(crate) fn for_stopping(&self) -> Self {
        let rewriting = self.rewriting.for_stopping();
        Self { mode: Mode::MayStop, rewriting, finite: false, asynchronous: true, ..self.clone() }
    }
}
