//! The whole argument as a tree, and what one result rests on.

use yew::prelude::*;

use crate::check::report::{Outcome, Report, Vacuity, Verdict};
use crate::model::Model;
use crate::page::views::widgets::badge::{BAD, DOUBTFUL, GOOD, NEUTRAL, badge, toned_badge};
use crate::page::views::widgets::prose::prose;
use crate::session::JobResult;
use crate::session::argument::{Claim, ClaimStatus};
use crate::session::support::{Support, listed};

/// Deeper blocks are indented no further, to leave room for their names.
const DEEPEST_INDENT: usize = 8;

/// `is_listed` says that the card shows the premises themselves.
pub fn reservations(support: &Support, is_listed: bool) -> Html {
    let caveat = |text: String| html!(<p class="callout doubtful"><span>{prose(&text)}</span></p>);
    let trust = support
        .reassurance()
        .into_iter()
        .chain(support.trust(is_listed))
        .map(|text| html!(<p class="quiet">{prose(&text)}</p>));
    support.caveats().map(caveat).chain(trust).collect()
}

/// Green only where nothing is taken away from the verdict. `None` is a check that has not answered yet.
pub fn verdict_badge(answer: Option<&JobResult>, support: &Support) -> Html {
    let report = answer.and_then(JobResult::report);
    let verdict = answer.map(|_| report.map_or(Verdict::Unknown, Report::verdict));
    match (report.map(|report| &report.outcome), support.reservation()) {
        (Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }), _) => toned_badge(DOUBTFUL, "Vacuously valid"),
        (_, Some(reservation)) if verdict == Some(Verdict::Valid) => toned_badge(DOUBTFUL, &reservation),
        _ => badge(verdict),
    }
}

pub fn status_badge(status: ClaimStatus) -> Html {
    match status {
        ClaimStatus::Proved => toned_badge(GOOD, "Proved"),
        ClaimStatus::Vacuous => toned_badge(DOUBTFUL, "Vacuous"),
        ClaimStatus::Refuted => toned_badge(BAD, "Refuted"),
        ClaimStatus::Trusted => toned_badge(NEUTRAL, "Trusted"),
        ClaimStatus::Undecided => toned_badge(DOUBTFUL, "Undecided"),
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
        let badge = match (claim.status, reservation) {
            (ClaimStatus::Proved, Some(reservation)) => toned_badge(DOUBTFUL, &reservation),
            (status, _) => status_badge(status),
        };
        let names: Vec<_> = claim.premises.iter().map(|&index| &*argument[index].name).collect();
        let basis = listed(&names).map(|names| html!(<small>{prose(&format!(" checked against {names}"))}</small>));
        html!(<li style={format!("--depth: {}", claim.depth.min(DEEPEST_INDENT))}><code>{&claim.name}</code>{" "}{badge}{basis}</li>)
    };
    // With nothing but trusted components it tells little, and stays folded.
    let open = argument.iter().any(|claim| claim.depth > 0 && claim.status != ClaimStatus::Trusted);
    html! {
        <details class="card argument" {open}>
            <summary>{"The whole argument"}</summary>
            <ul>{for nested.into_iter().map(line)}</ul>
        </details>
    }
}
