//! The whole argument as a tree, and what one result rests on.

use yew::prelude::*;

use super::card::{BAD, DOUBTFUL, GOOD, NEUTRAL, toned_badge};
use super::widgets::prose;
use crate::check::{Claim, Standing};
use crate::model::{Goal, Model, PromiseId};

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
}

fn listed(names: &[&str]) -> Option<String> {
    let named: Vec<_> = names.iter().take(MOST_NAMED).map(|name| format!("`{name}`")).collect();
    let more = if names.len() > MOST_NAMED { format!(" and {} more", names.len() - MOST_NAMED) } else { String::new() };
    (!names.is_empty()).then(|| named.join(", ") + &more)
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
        Self { premises: claim.premises.iter().filter_map(basis).collect(), refuted, undecided, vacuous, trusted }
    }

    fn doubts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let doubts = [("a refuted", &self.refuted), ("an undecided", &self.undecided), ("a vacuous", &self.vacuous)];
        doubts.into_iter().filter_map(|(kind, names)| Some((kind, names.as_deref()?)))
    }

    /// What to say in place of "valid", if that would claim too much.
    pub fn reservation(&self) -> Option<String> {
        self.doubts().next().map(|(kind, _)| format!("Rests on {kind} guarantee"))
    }

    /// `is_listed` says that the card shows the premises themselves.
    pub fn view(&self, is_listed: bool) -> Html {
        let doubt = |(kind, names)| {
            let text = format!("This says nothing yet of the system, since it rests on {kind} guarantee: {names}.");
            html!(<p class="callout doubtful"><span>{prose(&text)}</span></p>)
        };
        let trust = self
            .trusted
            .as_ref()
            .filter(|_| !is_listed || self.premises.iter().any(|basis| basis.standing != Standing::Trusted))
            .map(|names| html!(<p class="quiet">{prose(&format!("Taken on trust: {names}."))}</p>));
        self.doubts().map(doubt).chain(trust).collect()
    }
}

pub fn standing_badge(standing: Standing) -> Html {
    match standing {
        Standing::Proved => toned_badge(GOOD, "Proved"),
        Standing::Vacuous => toned_badge(DOUBTFUL, "Vacuous"),
        Standing::Refuted => toned_badge(BAD, "Refuted"),
        Standing::Trusted => toned_badge(NEUTRAL, "Trusted"),
        Standing::Undecided => toned_badge(DOUBTFUL, "Undecided"),
    }
}

/// In the order of the text's nesting, each block's guarantees before those of its components.
pub fn tree(model: &Model, argument: &[Claim]) -> Html {
    let mut nested: Vec<_> = argument.iter().collect();
    nested.sort_by_cached_key(|claim| {
        let outward: Vec<_> = std::iter::successors(Some(claim.block), |&block| model.block(block).parent).collect();
        outward.into_iter().rev().collect::<Vec<_>>()
    });
    let line = |claim: &Claim| {
        let reservation = Support::of(argument, claim).reservation();
        let badge = match (claim.standing, reservation) {
            (Standing::Proved, Some(reservation)) => toned_badge(DOUBTFUL, &reservation),
            (standing, _) => standing_badge(standing),
        };
        let names: Vec<_> = claim.premises.iter().map(|&index| &*argument[index].name).collect();
        let basis = listed(&names).map(|names| html!(<small>{prose(&format!(" checked against {names}"))}</small>));
        html!(<li style={format!("--depth: {}", claim.depth.min(8))}><code>{&claim.name}</code>{" "}{badge}{basis}</li>)
    };
    // With nothing but trusted components it tells little, and stays folded.
    let open = argument.iter().any(|claim| claim.depth > 0 && claim.standing != Standing::Trusted);
    html! {
        <details class="card argument" {open}>
            <summary>{"The whole argument"}</summary>
            <ul>{for nested.into_iter().map(line)}</ul>
        </details>
    }
}
