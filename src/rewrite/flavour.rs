//! The options that choose a rewriting, and the rewriting that they choose.

use crate::choice::choice;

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

impl Rewriting {
    /// The nearest that is right for a component that stops.
    pub(crate) fn for_stopping(self) -> Self {
        if self == Self::Events { Self::Optimized } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flavour {
    /// The paper's R.
    Base,
    /// The paper's Rθ.
    Optimized,
    /// The rewriting under fairness.
    Fair,
    /// The same without its shortcuts.
    FairBase,
    /// The event-based rewriting.
    Events,
}

impl Flavour {
    pub fn of(mode: Mode, rewriting: Rewriting) -> Self {
        match (mode, rewriting) {
            (_, Rewriting::Events) => Self::Events,
            (Mode::FairRewriting, Rewriting::Optimized) => Self::Fair,
            (Mode::FairRewriting, Rewriting::Base) => Self::FairBase,
            (_, Rewriting::Optimized) => Self::Optimized,
            (_, Rewriting::Base) => Self::Base,
        }
    }
}
