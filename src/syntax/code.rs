//! The kinds of errors and warnings. Scripts match on these words, so a kind keeps its word for good.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Code {
    Syntax,
    Unsupported,
    OtherLogic,
    NoModel,
    Undeclared,
    Duplicate,
    Circular,
    Type,
    Misplaced,
    Wiring,
    EmptyRange,
    OutOfRange,
    ZeroDivisor,
    NotExhaustive,
    Limit,
    DoubtfulName,
    DoubtfulReading,
    NeverHolds,
    NoEffect,
    NotChecked,
    NotInNusmv,
    UndecidedError,
    DeadEnd,
    NotReceptive,
}

impl Code {
    /// `docs/reference/json.md` says what each means.
    pub fn word(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Unsupported => "unsupported",
            Self::OtherLogic => "other-logic",
            Self::NoModel => "no-model",
            Self::Undeclared => "undeclared",
            Self::Duplicate => "duplicate",
            Self::Circular => "circular",
            Self::Type => "type",
            Self::Misplaced => "misplaced",
            Self::Wiring => "wiring",
            Self::EmptyRange => "empty-range",
            Self::OutOfRange => "out-of-range",
            Self::ZeroDivisor => "zero-divisor",
            Self::NotExhaustive => "not-exhaustive",
            Self::Limit => "limit",
            Self::DoubtfulName => "doubtful-name",
            Self::DoubtfulReading => "doubtful-reading",
            Self::NeverHolds => "never-holds",
            Self::NoEffect => "no-effect",
            Self::NotChecked => "not-checked",
            Self::NotInNusmv => "not-in-nusmv",
            Self::UndecidedError => "undecided-error",
            Self::DeadEnd => "dead-end",
            Self::NotReceptive => "not-receptive",
        }
    }
}
