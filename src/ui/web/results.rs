//! The verdicts of a model, or the two questions about a formula on its own.

use yew::prelude::*;

use super::Same;
use super::app::Action;
use super::argument::{Support, tree};
use super::card::{BAD, Card, DOUBTFUL, GOOD, NEUTRAL, Setting, toned_badge};
use super::widgets::{prose, sentence};
use crate::check::report::{Satisfiability, Verdict};
use crate::logic::{BlockId, VarId};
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
    if let Some(refusal) = plan.options.refusal() {
        return html!(<p class="callout doubtful" role="alert">{prose(&sentence(refusal))}</p>);
    }
    if plan.entries.is_empty() {
        let hint = "Nothing to check yet. Add a `guarantee` outside all components, or type one formula.";
        return html!(<p class="empty">{prose(hint)}</p>);
    }
    let setting = Setting { plan: plan.clone(), stale: *stale, read_only: *read_only, send: send.clone() };
    let answer = |job: &Job| ledger.answer(job).cloned().map(Same);
    let exists = |name: &&str| plan.entries.iter().any(|entry| entry.name == *name);
    let first_refuted = plan.entries.iter().find(|entry| ledger.verdict(&entry.check) == Some(Verdict::Invalid));
    let open =
        (focus.as_deref().filter(|name| name.is_empty() || *name == WITNESS && plan.satisfy.is_some() || exists(name)))
            .or(edited.as_ref().map(|edited| edited.guarantee.as_str()).filter(exists))
            .or(plan.satisfy.as_ref().map(|_| WITNESS))
            .or(first_refuted.map(|entry| entry.name.as_str()));
    let reports: Vec<_> =
        plan.entries.iter().filter_map(|entry| ledger.answer(&entry.check)?.report().cloned()).collect();
    let argument = crate::check::argument(&plan.model, &plan.options, &reports);
    let card = |(index, entry): (usize, &Entry)| {
        let claim = argument.iter().find(|claim| claim.name == entry.name);
        html! {
            <Card
                key={entry.name.clone()}
                setting={setting.clone()}
                {index}
                answer={answer(&entry.check)}
                flat={entry.flat.as_ref().and_then(answer)}
                cuts={entry.cuts.as_ref().filter(|job| ledger.is_requested(job)).map(answer)}
                support={claim.map(|claim| Support::of(&argument, claim)).unwrap_or_default()}
                is_open={open == Some(&entry.name)}
                edited={edited.clone().filter(|edited| edited.guarantee == entry.name)}
            />
        }
    };
    html! {
        <div class="results">
            <>{for plan.entries.iter().enumerate().map(card)}</>
            if let Some(job) = &plan.satisfy {
                {satisfiability(&setting, job, answer(job), open == Some(WITNESS), edited)}
            }
            if plan.model.blocks.len() > 1 { {tree(&plan.model, &argument)} }
        </div>
    }
}

fn satisfiability(
    setting: &Setting,
    job: &Job,
    answer: Option<Same<Answer>>,
    is_open: bool,
    edited: &Option<Same<Edited>>,
) -> Html {
    let (name, premises) = (&setting.plan.entries[0].name, setting.premises(BlockId::TOP));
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
                    if is_open { {setting.trace(name, Some(run), edited)} }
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
