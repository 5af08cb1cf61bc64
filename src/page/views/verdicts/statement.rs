//! What a card is about: one formula, or a contract as one thing, with what it assumes, promises and rests on.

use yew::prelude::*;

use super::argument::status_badge;
use crate::logic::Id;
use crate::model::{Goal, Model, Promise};
use crate::page::same::Same;
use crate::page::views::widgets::controls::setting;
use crate::page::views::widgets::math::Math;
use crate::page::views::widgets::prose::prose;
use crate::present::typeset::{MOST_GLYPHS, Typeset, printer};
use crate::session::support::Basis;
use crate::session::wording::phrases::as_specified;
use crate::syntax::ast::ClaimKind;
use crate::syntax::printer::Printer;

/// More promises than this under one contract are only counted.
const MOST_LISTED: usize = 40;

/// With `bracket_all` it is set as mathematics whatever its language, to show how it was grouped.
fn formula(model: &Model, formula: Id, bracket_all: bool) -> Html {
    let set = if bracket_all {
        Typeset::new(&model.store, Printer { bracket_all, ..printer(&model.store) }.pieces(formula), MOST_GLYPHS)
    } else {
        Typeset::as_written(model, &model.store, formula, MOST_GLYPHS)
    };
    html!(<Math {set} />)
}

fn term(title: &'static str, description: Html) -> Html {
    html!(<><dt>{title}</dt><dd>{description}</dd></>)
}

fn sides(model: &Model, promise: &Promise, bracket_all: bool) -> Html {
    let assumed = promise.assumption.map(|assumption| formula(model, assumption, bracket_all));
    html! {
        <>
            {term("Assumes", assumed.unwrap_or(html!(<span class="quiet">{"Nothing"}</span>)))}
            {term("Promises", formula(model, promise.formula, bracket_all))}
        </>
    }
}

/// Whether a goal is shown with what it assumes and rests on. The `assume`s of the top level are its premises alone.
pub fn is_contract(model: &Model, goal: Goal) -> bool {
    let Goal::Promise(id) = goal else { return false };
    let promise = model.promise(id);
    promise.is_contract || promise.assumption.is_some() && model.block(id.block).parent.is_some()
}

#[derive(Properties, PartialEq)]
struct PremiseProps {
    model: Same<Model>,
    basis: Basis,
}

/// Its formulas are set only once it is opened, since a contract may rest on many.
#[component]
fn PremiseDetails(PremiseProps { model, basis }: &PremiseProps) -> Html {
    let was_opened = use_state_eq(|| false);
    let promise = model.promise(basis.promise);
    let ontoggle = setting(&was_opened).reform(|_| true);
    html! {
        <details {ontoggle}>
            <summary><code>{&promise.name}</code>{" "}{status_badge(basis.status)}</summary>
            if *was_opened { <dl class="contract">{sides(model, promise, false)}</dl> }
        </details>
    }
}

pub fn statement(model: &Same<Model>, goal: Goal, premises: &[Basis], bracket_all: bool) -> Html {
    match goal {
        Goal::Promise(id) if is_contract(model, goal) => {
            let premise = |&basis: &Basis| html!(<PremiseDetails model={model.clone()} {basis} />);
            let rests_on = match (premises.len(), &model.block(id.block).implementation) {
                (0, Some(_)) => html!(<span class="quiet">{"Its implementation"}</span>),
                (0, None) => html!(<span class="quiet">{"No other promise"}</span>),
                (count, _) => html! {
                    <>
                        {for premises.iter().take(MOST_LISTED).map(premise)}
                        if count > MOST_LISTED {
                            <span class="quiet">{format!("and {} more", count - MOST_LISTED)}</span>
                        }
                    </>
                },
            };
            html!(<dl class="contract">{sides(model, model.promise(id), bracket_all)}{term("Rests on", rests_on)}</dl>)
        }
        Goal::Promise(id) => match as_specified(model, model.promise(id)) {
            Some(text) if !bracket_all || model.kind_of(goal) == ClaimKind::OtherCtl => {
                html!(<p><code>{text}</code></p>)
            }
            _ => formula(model, model.promise(id).formula, bracket_all),
        },
        Goal::Assumption { component, contract, under } => {
            let owner = contract.map_or(&model.block(component).path, |contract| &model.promise(contract).name);
            let context = under.map(|under| format!(", under `{}`", model.promise(under).name)).unwrap_or_default();
            let formulas =
                model.assumptions_checked_by(goal).iter().map(|found| formula(model, found.formula, bracket_all));
            html! {
                <>
                    <p class="quiet">{prose(&format!("Does `{owner}` get what it assumes{context}?"))}</p>
                    {for formulas}
                </>
            }
        }
        Goal::Example(_) => Html::default(),
    }
}
