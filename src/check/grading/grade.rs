//! A grade with its evidence.

use serde::{Deserialize, Serialize};

use crate::check::comparison::Violation;
use crate::check::report::{Cited, Undecided};
use crate::syntax::Diagnostic;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Grade {
    Correct,
    Wrong(Mistake),
    /// With the error.
    Unreadable(String),
    Unanswered,
    Unknown(Undecided),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mistake {
    /// It has at least one of the two. The story of `allows` is left out, since it would quote the solution.
    NotEquivalent {
        allows: Option<Box<Violation>>,
        forbids: Option<Box<Violation>>,
    },
    StillInvalid(Box<Violation>),
    TooStrict {
        premises: Vec<Cited>,
        smallest: bool,
    },
    /// `story` says how.
    BreaksAPremise {
        premise: String,
        step: usize,
        story: String,
    },
    KeepsTheGuarantee,
}

impl Grade {
    /// For an answer that could not be read.
    pub fn of_errors(diagnostics: &[Diagnostic], answer: &str) -> Self {
        let place = |error: &Diagnostic| match error.line_and_column(answer) {
            (1, column) => format!("at column {column}: {error}"),
            (line, column) => format!("at line {line}, column {column}: {error}"),
        };
        Self::Unreadable(diagnostics.iter().find(|found| found.is_error()).map(place).unwrap_or_default())
    }

    /// The field `grade`, for the command's JSON and for the host of an embed.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Wrong(_) => "wrong",
            Self::Unreadable(_) => "unreadable",
            Self::Unanswered => "unanswered",
            Self::Unknown(_) => "unknown",
        }
    }

    /// The field `why`.
    pub fn why(&self) -> Option<String> {
        let fixed = match self {
            Self::Correct => return None,
            Self::Unreadable(error) => error,
            Self::Unknown(reason) => return Some(reason.to_string()),
            Self::Unanswered => "there is no answer",
            Self::Wrong(Mistake::NotEquivalent { forbids: None, .. }) => "too weak",
            Self::Wrong(Mistake::NotEquivalent { allows: None, .. }) => "too strong",
            Self::Wrong(Mistake::NotEquivalent { .. }) => "incomparable",
            Self::Wrong(Mistake::StillInvalid(_)) => "still invalid",
            Self::Wrong(Mistake::TooStrict { .. }) => "too strict",
            Self::Wrong(Mistake::BreaksAPremise { .. }) => "breaks a premise",
            Self::Wrong(Mistake::KeepsTheGuarantee) => "keeps the guarantee",
        };
        Some(fixed.into())
    }
}
