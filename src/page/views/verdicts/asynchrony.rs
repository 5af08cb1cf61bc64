//! What asynchrony does to the contracts of a file that was written for components in step.

use yew::prelude::*;

use super::argument::verdict_badge;
use crate::check::report::{Outcome, Vacuity, Verdict};
use crate::model::Goal;
use crate::page::jobs::cache::ResultCache;
use crate::page::jobs::plan::{Entry, Plan};
use crate::present::argument::Support;

/// A longer summary of the verdicts would be no quicker to read than the cards.
const MOST_SUMMARISED: usize = 24;

/// How a check that fails under asynchrony fares when all components run at every step.
#[derive(Clone, Copy, PartialEq)]
pub enum InStep {
    Holds,
    HoldsVacuously,
    Fails,
    /// Or it holds, and may do so vacuously.
    Undecided,
}

impl InStep {
    /// `None` where the question does not arise, and until it has its answer.
    pub fn of(entry: &Entry, cache: &ResultCache) -> Option<Self> {
        let job = entry.synchronous.as_ref().filter(|_| cache.verdict(&entry.check) == Some(Verdict::Invalid))?;
        Some(match cache.answer(job)?.report().map(|report| &report.outcome) {
            Some(Outcome::Valid { vacuity: Vacuity::Example(_), .. }) => Self::Holds,
            Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => Self::HoldsVacuously,
            Some(Outcome::Invalid { .. }) => Self::Fails,
            _ => Self::Undecided,
        })
    }

    fn in_short(self) -> &'static str {
        match self {
            Self::Holds => "only under asynchrony",
            Self::HoldsVacuously => "and vacuous in step",
            Self::Fails => "in step too",
            Self::Undecided => "and undecided in step",
        }
    }

    pub fn callout(self) -> Html {
        let (finding, detail) = match self {
            Self::Holds => ("Asynchrony breaks it.", "It holds when all run at every step."),
            Self::HoldsVacuously => {
                ("In step it is valid only vacuously.", "No trace meets the premises when all run at every step.")
            }
            Self::Fails => ("Asynchrony is not to blame.", "It also fails when all run at every step."),
            Self::Undecided => ("Asynchrony may be to blame.", "The check with all in step did not finish."),
        };
        html!(<div class="callout"><p><b>{finding}</b>{" "}{detail}</p></div>)
    }
}

/// Every contract's verdict at a glance, since one open trace pushes the other cards out of sight.
pub fn summary(plan: &Plan, cache: &ResultCache, support: &dyn Fn(&Goal) -> Support) -> Html {
    let contracts: Vec<_> = plan.entries.iter().filter(|entry| matches!(entry.check.goal, Goal::Promise(_))).collect();
    let item = |entry: &&Entry| {
        html! {
            <span>
                <code>{&entry.check.name}</code>{" "}
                {verdict_badge(cache.shown(&entry.check).map(|answer| &**answer), &support(&entry.check.goal))}
                if let Some(in_step) = InStep::of(entry, cache) { <small>{" "}{in_step.in_short()}</small> }
            </span>
        }
    };
    html! {
        if (2..=MOST_SUMMARISED).contains(&contracts.len()) {
            <div class="toolbar" role="group" aria-label="Under asynchrony">
                <b>{"Under asynchrony:"}</b>{for contracts.iter().map(item)}
            </div>
        }
    }
}
