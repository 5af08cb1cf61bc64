//! What one result rests on, and what that takes away from its verdict.

use super::phrases::list;
use crate::check::{Claim, Standing};
use crate::model::{Goal, PromiseId};

/// As many names as fit on a line of a card.
const MOST_NAMED: usize = 4;

/// A promise that a result takes as a premise.
#[derive(Clone, Copy, PartialEq)]
pub struct Basis {
    pub promise: PromiseId,
    pub standing: Standing,
}

/// The premises of one result, and the promises under it that are not proved.
#[derive(Clone, Default, PartialEq)]
pub struct Support {
    pub premises: Vec<Basis>,
    refuted: Option<String>,
    undecided: Option<String>,
    vacuous: Option<String>,
    trusted: Option<String>,
    /// Those in doubt that it is known not to need.
    spared: Option<String>,
}

/// In backticks, or `None` if there are none.
pub fn listed(names: &[&str]) -> Option<String> {
    (!names.is_empty()).then(|| list(names.iter().map(|name| format!("`{name}`")), MOST_NAMED))
}

pub fn spared_doubts<'a>(argument: &'a [Claim], claim: &Claim) -> Vec<&'a str> {
    [Standing::Refuted, Standing::Undecided, Standing::Vacuous]
        .map(|standing| claim.sparing(argument, standing))
        .concat()
}

impl Support {
    pub fn of(argument: &[Claim], claim: &Claim) -> Self {
        let [refuted, undecided, vacuous, trusted] =
            [Standing::Refuted, Standing::Undecided, Standing::Vacuous, Standing::Trusted]
                .map(|standing| listed(&claim.resting_on(argument, standing)));
        let basis = |&index: &usize| match argument[index] {
            Claim { goal: Goal::Promise(promise), standing, .. } => Some(Basis { promise, standing }),
            _ => None,
        };
        Self {
            premises: claim.premises.iter().filter_map(basis).collect(),
            refuted,
            undecided,
            vacuous,
            trusted,
            spared: listed(&spared_doubts(argument, claim)),
        }
    }

    fn doubts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let doubts = [("a refuted", &self.refuted), ("an undecided", &self.undecided), ("a vacuous", &self.vacuous)];
        doubts.into_iter().filter_map(|(kind, names)| Some((kind, names.as_deref()?)))
    }

    /// What to say in place of "valid", if that would claim too much.
    pub fn reservation(&self) -> Option<String> {
        self.doubts().next().map(|(kind, _)| format!("Rests on {kind} guarantee"))
    }

    /// A sentence for each kind of promise under it that is neither proved nor trusted.
    pub fn caveats(&self) -> impl Iterator<Item = String> {
        let caveat = |(kind, names)| {
            format!("This says nothing yet of the system, since it rests on {kind} guarantee: {names}.")
        };
        self.doubts().map(caveat)
    }

    pub fn reassurance(&self) -> Option<String> {
        self.spared.as_ref().map(|names| format!("Its proof does not need what is in doubt: {names}."))
    }

    /// What is trusted, unless the premises are listed beside it and say that already.
    pub fn trust(&self, is_listed: bool) -> Option<String> {
        let is_news = !is_listed || self.premises.iter().any(|basis| basis.standing != Standing::Trusted);
        self.trusted.as_ref().filter(|_| is_news).map(|names| format!("Taken on trust: {names}."))
    }
}
