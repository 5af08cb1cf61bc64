//! What the cards of one plan have in common, and the parts that every kind of card can show.

use yew::prelude::*;

use crate::check::Refusal;
use crate::check::options::Options;
use crate::check::report::{CannotStop, Cited, Run, Undecided};
use crate::compose::Duty;
use crate::engine::Engine;
use crate::logic::BlockId;
use crate::model::Goal;
use crate::page::action::Action;
use crate::page::jobs::plan::{Job, Plan};
use crate::page::same::Same;
use crate::page::store::scene::Edited;
use crate::page::undo::Undoable;
use crate::page::views::trace::inspector::{TraceUse, TraceView};
use crate::page::views::widgets::badge::DOUBTFUL;
use crate::page::views::widgets::icons::icon;
use crate::page::views::widgets::prose::prose;
use crate::page::workers::protocol::JobResult;
use crate::present::phrases::{self, sentence};
use crate::present::reservations;
use crate::syntax::Fix;
use crate::syntax::ast::ClaimKind;

#[derive(Clone, PartialEq)]
pub struct CardContext {
    pub plan: Same<Plan>,
    /// The blocks that are known to have one.
    pub dead_ends: Vec<BlockId>,
    pub refusals: Vec<Refusal>,
    pub stale: bool,
    pub read_only: bool,
    /// Of the edits of a trace.
    pub undoable: Undoable,
    pub send: Callback<Action>,
}

impl CardContext {
    /// Why there is no answer, with the way to go on.
    pub fn unfinished(&self, job: &Job, answer: &JobResult) -> Html {
        let (why, label) = match (answer, answer.undecided()) {
            (JobResult::Failed(cause), _) => (sentence(cause), "Try again"),
            (_, Some(why @ (Undecided::Internal(_) | Undecided::Memory))) => (sentence(&why.to_string()), "Try again"),
            (_, Some(Undecided::Refused(why))) => return html!(<p class="callout doubtful">{sentence(why)}</p>),
            (_, Some(why)) => (sentence(&why.to_string()), "Keep going"),
            (JobResult::Stopped, _) => ("You stopped the search.".into(), "Keep going"),
            (JobResult::Needs(_), _) => ("There was no time to try each premise.".into(), "Keep going"),
            (JobResult::AtWork(_), _) => ("Time ran out before each trigger was seen to occur.".into(), "Keep going"),
            _ => ("Time ran out before the premises were fully examined for a contradiction.".into(), "Keep going"),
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

    /// What follows the word "trace" in a verdict about this goal.
    pub fn premises(&self, goal: Goal) -> &'static str {
        let model = &self.plan.model;
        let has_none = !model.block(model.block_of(goal)).has_insides() && model.assumptions_of(goal).next().is_none();
        if has_none { "" } else { " that meets the premises" }
    }

    /// For beside a badge: why the verdict may be about another question than was meant.
    pub fn warnings(&self, goal: Goal) -> Html {
        let warning = |text: &String| html!(<span class="badge doubtful warning">{icon(DOUBTFUL.1)}<span>{prose(text)}</span></span>);
        let model = &self.plan.model;
        let is_flat = model.block_of(goal) == BlockId::TOP && self.plan.options.semantics().is_flat(model);
        let is_hidden = self.dead_ends.iter().any(|&block| is_flat || block == model.block_of(goal));
        let dead_end = (is_hidden && model.kind_of(goal) != ClaimKind::Invariant).then(|| "there is a dead end".into());
        let bears_on_it = |refusal: &&Refusal| match refusal.duty {
            _ if is_flat => true,
            Duty::Promises => model.block(refusal.component).parent == Some(model.block_of(goal)),
            Duty::Implementation => refusal.component == model.block_of(goal),
        };
        let refusals =
            self.refusals.iter().filter(bears_on_it).map(|refusal| reservations::refusal_in_short(model, refusal));
        phrases::warnings(model, goal).into_iter().chain(dead_end).chain(refusals).map(|text| warning(&text)).collect()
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
                run={run.cloned()} {edited} {purpose} undoable={self.undoable} send={&self.send} />
        }
    }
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
