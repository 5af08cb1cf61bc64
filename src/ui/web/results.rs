//! The verdicts of a model, or the two questions about a formula on its own.

use yew::prelude::*;

use super::Same;
use super::app::Action;
use super::argument::{Support, tree};
use super::card::{BAD, Card, DOUBTFUL, GOOD, NEUTRAL, Setting, badge, conflict, toned_badge};
use super::widgets::{prose, sentence};
use crate::check::report::{Report, Satisfiability, Vacuity, Verdict};
use crate::collections::Map;
use crate::logic::{BlockId, VarId};
use crate::model::Goal;
use crate::ui::language::redeclare;
use crate::ui::ledger::{Entry, Job, Ledger, Plan};
use crate::ui::protocol::Answer;
use crate::ui::scene::Edited;

/// The focus that opens the witness. No guarantee can have this name.
const WITNESS: &str = "(witness)";

#[derive(Properties, PartialEq)]
pub struct Props {
    pub plan: Same<Plan>,
    pub ledger: Same<Ledger>,
    pub focus: Option<String>,
    pub edited: Option<Same<Edited>>,
    pub stale: bool,
    pub read_only: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn Results(Props { plan, ledger, focus, edited, stale, read_only, send }: &Props) -> Html {
    if let Some((_, refusal)) = plan.options.semantics().refusal(&plan.model) {
        return html!(<p class="callout doubtful" role="alert">{prose(&sentence(refusal))}</p>);
    }
    let setting = Setting { plan: plan.clone(), stale: *stale, read_only: *read_only, send: send.clone() };
    let answer = |job: &Job| ledger.answer(job).cloned().map(Same);
    if let Some(job) = &plan.example {
        return example(&setting, job, answer(job), edited);
    }
    if plan.entries.is_empty() {
        let hint = "Nothing to check yet. Add a `guarantee` outside all components, or type one formula.";
        return html!(<p class="empty">{prose(hint)}</p>);
    }
    let checks = || plan.entries.iter().map(|entry| &entry.check);
    let exists = |name: &&str| plan.model.goal_named(name).is_some();
    let first_refuted = checks().find(|check| ledger.verdict(check) == Some(Verdict::Invalid));
    let open =
        (focus.as_deref().filter(|name| name.is_empty() || *name == WITNESS && plan.satisfy.is_some() || exists(name)))
            .or(edited.as_ref().map(|edited| edited.guarantee.as_str()).filter(exists))
            .or(plan.satisfy.as_ref().map(|_| WITNESS))
            .or(first_refuted.map(|check| check.name.as_str()));
    let reports: Vec<(Goal, &Report)> =
        checks().filter_map(|check| Some((check.goal, ledger.answer(check)?.report()?))).collect();
    let argument = crate::check::argument(&plan.model, &plan.options, &reports);
    let claims: Map<Goal, _> = argument.iter().map(|claim| (claim.goal, claim)).collect();
    let card = |(index, entry): (usize, &Entry)| {
        let Job { goal, name, .. } = &entry.check;
        html! {
            <Card
                key={name.clone()}
                setting={setting.clone()}
                {index}
                answer={answer(&entry.check)}
                flat={entry.flat.as_ref().and_then(answer)}
                synchronous={entry.synchronous.as_ref().and_then(|job| ledger.verdict(job))}
                cuts={entry.cuts.as_ref().filter(|job| ledger.is_requested(job)).map(answer)}
                support={Support::of(&argument, claims[goal])}
                is_open={open == Some(name)}
                edited={edited.clone().filter(|edited| edited.guarantee == *name)}
            />
        }
    };
    html! {
        <div class="results">
            if plan.model.is_synchronous() && plan.options.asynchronous { {survivors(plan, ledger)} }
            <>{for plan.entries.iter().enumerate().map(card)}</>
            if let Some(job) = &plan.satisfy {
                {satisfiability(&setting, job, answer(job), open == Some(WITNESS), edited)}
            }
            if plan.model.blocks.len() > 1 { {tree(&plan.model, &argument)} }
        </div>
    }
}

/// Every contract's verdict at a glance, since one open trace pushes the other cards out of sight.
fn survivors(plan: &Plan, ledger: &Ledger) -> Html {
    const MOST_SHOWN: usize = 24;
    let contracts: Vec<&Job> =
        plan.entries.iter().map(|entry| &entry.check).filter(|job| matches!(job.goal, Goal::Promise(_))).collect();
    let item = |job: &&Job| html!(<span><code>{&job.name}</code>{" "}{badge(ledger.verdict(job))}</span>);
    html! {
        if (2..=MOST_SHOWN).contains(&contracts.len()) {
            <div class="toolbar" role="group" aria-label="Under asynchrony">
                <b>{"Under asynchrony:"}</b>{for contracts.iter().map(item)}
            </div>
        }
    }
}

/// For a file with nothing to check.
fn example(setting: &Setting, job: &Job, answer: Option<Same<Answer>>, edited: &Option<Same<Edited>>) -> Html {
    let body = match answer.as_deref() {
        None => html!(<p class="quiet">{"Looking for an example run…"}</p>),
        Some(Answer::Example(Ok(Vacuity::Example(run)))) => {
            setting.trace(job.goal, Some(run), edited.clone().filter(|edited| edited.guarantee == job.name))
        }
        Some(Answer::Example(Ok(Vacuity::Conflict { premises, smallest }))) => {
            conflict("There is no run: no trace meets the premises.", premises, *smallest)
        }
        Some(other) => setting.unfinished(job, other),
    };
    html! {
        <article class="card">
            <div class="card-head"><h2>{"An example run"}</h2></div>
            <p class="callout" role="status"><span>{prose(setting.plan.model.nothing_to_check())}</span></p>
            {body}
        </article>
    }
}

fn satisfiability(
    setting: &Setting,
    job: &Job,
    answer: Option<Same<Answer>>,
    is_open: bool,
    edited: &Option<Same<Edited>>,
) -> Html {
    let (name, premises) = (&job.name, setting.premises(job.goal));
    let (tone, word, hook, body) = match answer.as_deref() {
        None => (NEUTRAL, "Checking", None, Html::default()),
        Some(Answer::Satisfiability(Satisfiability::Sat(run))) => {
            let edited = edited.clone().filter(|edited| edited.guarantee == *name);
            let label = if edited.is_some() { "Your edited trace" } else { "Witness" };
            let body = html! {
                <>
                    <p class="says">{format!("Satisfiable: it holds on some infinite trace{premises}.")}</p>
                    <div class="toolbar">
                        {setting.opener(label, WITNESS, is_open)}
                    </div>
                    if is_open { {setting.trace(job.goal, Some(run), edited)} }
                </>
            };
            (GOOD, "Satisfiable", Some("sat"), body)
        }
        Some(Answer::Satisfiability(Satisfiability::Unsat { certified })) => {
            let proof = super::card::certification(*certified);
            (
                BAD,
                "Unsatisfiable",
                Some("unsat"),
                html!(<p class="says">{format!("Unsatisfiable: it holds on no infinite trace{premises}. {proof}")}</p>),
            )
        }
        Some(other) => (DOUBTFUL, "Unknown", Some("unknown"), setting.unfinished(job, other)),
    };
    html! {
        <article class="card" data-satisfiable={hook.filter(|_| !setting.stale)}>
            <div class="card-head"><h2>{"Can it hold at all?"}</h2>{toned_badge(tone, word)}</div>
            {body}
        </article>
    }
}

#[derive(Properties, PartialEq)]
pub struct VariablesProps {
    pub plan: Same<Plan>,
    pub read_only: bool,
    pub send: Callback<Action>,
}

/// The variables of a formula on its own. A click changes the declaration in the text.
#[component]
pub fn Variables(VariablesProps { plan, read_only, send }: &VariablesProps) -> Html {
    const MOST_SHOWN: usize = 60;
    let top = plan.model.block(BlockId::TOP);
    let mut variables: Vec<_> = top.inputs.iter().chain(&top.outputs).collect();
    variables.sort_by_key(|&&variable| &plan.model.store[variable].name);
    let button = |variable: &VarId| {
        let (name, is_input, text) =
            (plan.model.store[*variable].name.clone(), top.inputs.contains(variable), plan.text.clone());
        let (class, role) = if is_input { ("in", "input") } else { ("out", "output") };
        let edited = name.clone();
        let onclick = send.reform(move |_| Action::Rewrite(redeclare(&text, &edited, !is_input)));
        html!(<button {class} {onclick} disabled={*read_only}><i>{name}</i>{" "}{role}</button>)
    };
    html! {
        if !variables.is_empty() {
            <div class="toolbar variables" role="group" aria-label="Inputs and outputs">
                {for variables.into_iter().take(MOST_SHOWN).map(button)}
                if !read_only { <span class="quiet">{"Click to switch between input and output."}</span> }
            </div>
        }
    }
}
