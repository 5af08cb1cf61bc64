//! What one result rests on, and what that takes away from its verdict.

use super::argument::{Claim, ClaimStatus};
use super::wording::phrases::list;
use crate::model::{Goal, PromiseId};

/// As many names as fit on a line of a card, and on a line of a terminal.
const MOST_IN_A_SENTENCE: usize = 4;
const MOST_IN_A_CLAUSE: usize = 6;

/// The statuses that leave a result in doubt, the worst first.
const DOUBTS: [ClaimStatus; 3] = [ClaimStatus::Refuted, ClaimStatus::Undecided, ClaimStatus::Vacuous];

/// A promise that a result takes as a premise.
#[derive(Clone, Copy, PartialEq)]
pub struct Basis {
    pub promise: PromiseId,
    pub status: ClaimStatus,
}

/// The premises of one result, and the promises under it that are not proved.
#[derive(Clone, Default, PartialEq)]
pub struct Support {
    pub premises: Vec<Basis>,
    /// The worst first.
    doubts: Vec<Doubt>,
    trusted: Option<Names>,
    /// Those in doubt that it is known not to need.
    spared: Option<Names>,
}

#[derive(Clone, PartialEq)]
struct Doubt {
    status: ClaimStatus,
    names: Names,
}

/// The first few of some names, for the page and for a terminal.
#[derive(Clone, PartialEq)]
struct Names {
    quoted: String,
    plain: String,
}

impl Names {
    fn of(names: &[&str]) -> Option<Self> {
        Some(Self { quoted: listed(names)?, plain: list(names.iter().copied(), MOST_IN_A_CLAUSE) })
    }
}

/// In backticks, or `None` if there are none.
pub fn listed(names: &[&str]) -> Option<String> {
    (!names.is_empty()).then(|| list(names.iter().map(|name| format!("`{name}`")), MOST_IN_A_SENTENCE))
}

impl Doubt {
    /// Before a noun, and after "is".
    fn words(&self) -> (&'static str, &'static str) {
        match self.status {
            ClaimStatus::Refuted => ("a refuted", "refuted"),
            ClaimStatus::Vacuous => ("a vacuous", "vacuous"),
            _ => ("an undecided", "not decided here"),
        }
    }
}

impl Support {
    pub fn of(argument: &[Claim], claim: &Claim) -> Self {
        let doubt = |status| Some(Doubt { status, names: Names::of(&claim.resting_on(argument, status))? });
        let basis = |&index: &usize| match argument[index] {
            Claim { goal: Goal::Promise(promise), status, .. } => Some(Basis { promise, status }),
            _ => None,
        };
        Self {
            premises: claim.premises.iter().filter_map(basis).collect(),
            doubts: DOUBTS.into_iter().filter_map(doubt).collect(),
            trusted: Names::of(&claim.resting_on(argument, ClaimStatus::Trusted)),
            spared: Names::of(&DOUBTS.map(|status| claim.sparing(argument, status)).concat()),
        }
    }

    /// What to say in place of "valid", if that would claim too much.
    pub fn reservation(&self) -> Option<String> {
        self.doubts.first().map(|doubt| format!("Rests on {} guarantee", doubt.words().0))
    }

    /// A sentence for each kind of promise under it that is neither proved nor trusted.
    pub fn caveats(&self) -> impl Iterator<Item = String> {
        self.doubts.iter().map(|doubt| {
            let (kind, names) = (doubt.words().0, &doubt.names.quoted);
            format!("This says nothing yet of the system, since it rests on {kind} guarantee: {names}.")
        })
    }

    pub fn reassurance(&self) -> Option<String> {
        self.spared.as_ref().map(|names| format!("Its proof does not need what is in doubt: {}.", names.quoted))
    }

    /// What is trusted, unless the premises are listed beside it and say that already.
    pub fn trust(&self, is_listed: bool) -> Option<String> {
        let is_news = !is_listed || self.premises.iter().any(|basis| basis.status != ClaimStatus::Trusted);
        self.trusted.as_ref().filter(|_| is_news).map(|names| format!("Taken on trust: {}.", names.quoted))
    }
}

/// The same as clauses that follow a verdict, for a terminal.
#[cfg(not(target_arch = "wasm32"))]
impl Support {
    pub fn rests_on_what_is_refuted(&self) -> bool {
        self.doubts.iter().any(|doubt| doubt.status == ClaimStatus::Refuted)
    }

    pub fn caveat_clause(&self) -> Option<String> {
        let each = self.doubts.iter().map(|doubt| format!("on what is {}: {}", doubt.words().1, doubt.names.plain));
        each.reduce(|earlier, later| format!("{earlier}; and {later}")).map(|all| format!("but rests {all}"))
    }

    pub fn reassurance_clause(&self) -> Option<String> {
        self.spared.as_ref().map(|names| format!("and does not need what is in doubt: {}", names.plain))
    }

    pub fn trust_clause(&self) -> Option<String> {
        self.trusted.as_ref().map(|names| format!("trusting {}", names.plain))
    }
}
