//! What the cards of one plan have in common, and the parts that every kind of card can show.

use std::rc::Rc;

use yew::prelude::*;

use crate::check::options::Options;
use crate::check::report::{CannotStop, Cited, Run, Undecided};
use crate::engine::Engine;
use crate::model::Goal;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::store::scene::Edited;
use crate::page::undo::Undoable;
use crate::page::views::trace::inspector::{TraceUse, TraceView};
use crate::page::views::widgets::badge::DOUBTFUL;
use crate::page::views::widgets::icons::icon;
use crate::page::views::widgets::prose::prose;
use crate::present::trace::table::TraceLayout;
use crate::session::JobResult;
use crate::session::plan::{Job, Plan};
use crate::session::review::Finding;
use crate::session::wording::phrases::{self, sentence};
use crate::session::wording::{reservations, verdicts};
use crate::syntax::Fix;

#[derive(Clone, PartialEq)]
pub struct CardContext {
    pub plan: Same<Plan>,
    pub findings: Rc<[Finding]>,
    pub stale: bool,
    pub read_only: bool,
    /// Of the edits of a trace.
    pub undoable: Undoable,
    pub layout: TraceLayout,
    pub send: Callback<Action>,
}

impl CardContext {
    /// Why there is no answer, with the way to go on.
    pub fn unfinished(&self, job: &Job, answer: &JobResult) -> Html {
        let why = verdicts::unfinished(answer);
        let label = match (answer, answer.undecided()) {
            (JobResult::Failed(_), _)
            | (
                _,
                Some(Undecided::Internal(_) | Undecided::Memory | Undecided::Diverged { is_out_of_time: false, .. }),
            ) => "Try again",
            (_, Some(Undecided::Refused(_))) => return html!(<p class="callout doubtful">{why}</p>),
            _ => "Keep going",
        };
        let job = job.clone();
        let (onclick, effect) = match answer.undecided() {
            Some(&Undecided::Bound(steps)) => {
                let further = move |options: &mut Options| options.bound = Some(steps.max(1).saturating_mul(2));
                (self.send.reform(move |_| Action::ChangeOptions(Box::new(further))), "with twice the bound")
            }
            _ => (self.send.reform(move |_| Action::KeepGoing(vec![job.clone()])), "with no time limit"),
        };
        let never_proves = self.plan.options.engine == Engine::Bounded;
        html! {
            <div class="callout doubtful">
                <p>{why}{never_proves.then_some(" Bounded search alone never proves anything.")}</p>
                <div class="toolbar"><button {onclick}>{label}</button><span class="quiet">{effect}</span></div>
            </div>
        }
    }

    /// For beside a badge: why the verdict may be about another question than was meant.
    pub fn warnings(&self, goal: Goal) -> Html {
        let model = &self.plan.model;
        let findings = self.findings.iter().filter(|finding| finding.bears_on(&self.plan, goal));
        let mut found: Vec<String> = findings.map(|finding| reservations::in_short(model, finding)).collect();
        found.dedup();
        phrases::warnings(model, goal).iter().chain(&found).map(|text| warning_badge(text)).collect()
    }

    /// With the button that lets the component stop, where there is a schedule for that.
    pub fn cannot_stop(&self, found: &CannotStop) -> Html {
        let relaxed = found.relaxed.as_ref().map(|(name, formula)| {
            let lines = self.plan.model.blocks.iter().flat_map(|block| &block.schedule);
            let fix = Fix::new("", lines.filter(|line| line.name == *name).map(|line| (line.span, &**formula)));
            let text = self.plan.text.clone();
            html! {
                <>
                    <p>{"This schedule lets it stop:"}</p>
                    <pre>{format!("schedule {formula};")}</pre>
                    if !self.read_only {
                        <button onclick={self.send.reform(move |_| Action::Rewrite(fix.apply(&text)))}>{"Use it in the model"}</button>
                    }
                </>
            }
        });
        html! {
            <div class="callout doubtful" data-cannot-stop={found.component.clone()}>
                <p>{prose(&sentence(&reservations::cannot_stop(found)))}</p>
                {cited(&found.premises)}
                {relaxed}
            </div>
        }
    }

    /// The button that unfolds a trace.
    pub fn opener(&self, label: &str, focus: &str, is_open: bool) -> Html {
        let focus = if is_open { String::new() } else { focus.into() };
        let onclick = self.send.reform(move |_| Action::Focus(focus.clone()));
        html!(<button class="opener" aria-expanded={is_open.to_string()} {onclick}>{label}</button>)
    }

    pub fn trace(&self, goal: Goal, run: Option<&Run>, edited: Option<Same<Edited>>) -> Html {
        let purpose = if self.read_only { TraceUse::Watch } else { TraceUse::Explore };
        html! {
            <TraceView model={Same(self.plan.model.clone())} options={self.plan.options.clone()} {goal}
                run={run.cloned()} {edited} {purpose} undoable={self.undoable} layout={self.layout.clone()} send={&self.send} />
        }
    }
}

pub fn warning_badge(text: &str) -> Html {
    html!(<span class="badge doubtful warning">{icon(DOUBTFUL.1)}<span>{prose(text)}</span></span>)
}

pub fn cited(premises: &[Cited]) -> Html {
    let premise = |Cited { label, text, .. }: &Cited| html!(<li><b>{label}</b>{" "}<code>{text}</code></li>);
    html!(<ul>{for premises.iter().map(premise)}</ul>)
}

pub fn conflict(finding: &'static str, premises: &[Cited], is_smallest: bool) -> Html {
    html! {
        <div class="callout doubtful" data-vacuous="">
            <p class="says">{finding}</p>
            <p>{if is_smallest { "A smallest set of premises that conflict:" } else { "These premises conflict:" }}</p>
            {cited(premises)}
        </div>
    }
}
