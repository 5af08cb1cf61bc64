//! What asynchrony does to the contracts of a file that was written for components in step.

use yew::prelude::*;

use super::argument::verdict_badge;
use crate::model::Goal;
use crate::session::plan::Entry;
use crate::session::review::{Recheck, Review};
use crate::session::wording::verdicts::in_step_in_short;

/// A longer summary of the verdicts would be no quicker to read than the cards.
const MOST_SUMMARISED: usize = 24;

/// Every contract's verdict at a glance, since one open trace pushes the other cards out of sight.
pub fn summary(review @ Review { plan, cache, .. }: &Review) -> Html {
    let contracts: Vec<_> = plan.entries.iter().filter(|entry| matches!(entry.check.goal, Goal::Promise(_))).collect();
    let item = |entry: &&Entry| {
        html! {
            <span>
                <code>{&entry.check.name}</code>{" "}
                {verdict_badge(cache.shown(&entry.check).map(|answer| &**answer), &review.support(entry.check.goal))}
                if let Some(result) = review.in_step(entry) { <small>{" "}{in_step_in_short(Recheck::of(result))}</small> }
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
