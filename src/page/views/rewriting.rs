//! The rewriting explorer.

use std::rc::Rc;

use yew::prelude::*;

use super::widgets::controls::{Choice, CopyButton, setting};
use super::widgets::icons::{BACK, FORWARD, icon_button};
use super::widgets::math::Math;
use super::widgets::prose::prose;
use crate::collections::Set;
use crate::logic::{Id, Sign};
use crate::model::Model;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::present::aliases::Aliases;
use crate::present::explorer::{Column, Explanation, Explorer, Part, candidates, size};
use crate::present::typeset::{MOST_GLYPHS, Typeset, latex, printer};
use crate::rewrite::{Flavour, Step};
use crate::syntax::printer::Printer;

#[derive(Properties, PartialEq)]
pub struct RewritingViewProps {
    pub model: Same<Model>,
    pub focus: Option<String>,
    /// The one that the checker is using, if the components need any.
    pub flavour: Option<Flavour>,
    /// How assumptions are read.
    pub sign: Sign,
    pub send: Callback<Action>,
}

#[component]
pub fn RewritingView(RewritingViewProps { model, focus, flavour, sign, send }: &RewritingViewProps) -> Html {
    let candidates = candidates(model, *sign);
    let names: Vec<_> = candidates.iter().map(|candidate| candidate.name.clone()).collect();
    let chosen = names.iter().position(|name| Some(name) == focus.as_ref()).unwrap_or(0);
    let target = candidates.get(chosen);
    let explorer = use_memo((model.clone(), target.cloned()), |(model, target)| {
        target.as_ref().map(|target| Same(Rc::new(Explorer::new(model, target))))
    });
    let Some(explorer) = (*explorer).clone() else {
        return html!(<p class="empty">{"There is no guarantee to rewrite yet."}</p>);
    };
    let choose = {
        let names = names.clone();
        send.reform(move |index: usize| Action::Focus(names[index].clone()))
    };
    let chooser = (names.len() > 1).then(|| html!(<Choice label="Guarantee" choices={names} {chosen} {choose} />));
    let premise = target.and_then(|target| target.premise.as_deref()).map(prose);
    html!(<Panels {explorer} flavour={*flavour} chooser={chooser.unwrap_or_default()} {premise} />)
}

#[derive(Properties, PartialEq)]
struct PanelsProps {
    explorer: Same<Explorer>,
    flavour: Option<Flavour>,
    chooser: Html,
    /// How this formula and the other side of its promise make one premise.
    premise: Option<Html>,
}

#[component]
fn Panels(PanelsProps { explorer, flavour, chooser, premise }: &PanelsProps) -> Html {
    // Each is kept with its explorer, since ids mean nothing in another.
    let stepping = use_state(|| None::<(Same<Explorer>, usize)>);
    let pointing = use_state_eq(|| None);
    let step = stepping.as_ref().filter(|(of, _)| of == explorer).map(|(_, step)| *step);
    let pointed = pointing.as_ref().filter(|(of, _)| of == explorer).map(|(_, part)| *part);
    let part: Option<Part> = pointed.or(step.map(|step| explorer.parts[step]));
    let go = |to: Option<usize>| {
        let state = to.map(|to| (explorer.clone(), to.min(explorer.parts.len() - 1)));
        setting(&stepping).reform(move |_: MouseEvent| state.clone())
    };
    let point = |column: Option<usize>| {
        let explorer = explorer.clone();
        setting(&pointing).reform(move |nodes: Vec<Id>| {
            let part = explorer.part_at(column.map(|index| &explorer.columns[index]), &nodes);
            part.filter(|_| !nodes.is_empty()).map(|part| (explorer.clone(), part))
        })
    };
    let panel = |(index, column): (usize, &Column)| {
        let (title, symbol, purpose) = match column.flavour {
            Flavour::Base => ("Base", "R", "Looks only at the component's own states."),
            Flavour::Optimized => ("Optimized", "Rθ", "The same, but shorter where stuttering makes no difference."),
            Flavour::Events => {
                ("With events", "RE", "Our reconstruction of the paper's baseline. The component must never stop.")
            }
            _ => ("Under fairness", "RF", "For a component that never stops."),
        };
        let set = explorer.typeset(column, step.map(|step| step + 1));
        let added: Set<_> = set.groups.iter().map(|group| group.id).filter(|id| !column.written.contains(id)).collect();
        let steps: Vec<_> = part.iter().flat_map(|&part| column.steps(part)).collect();
        let lit: Vec<_> = steps.iter().map(|step| step.result).collect();
        let name = html! {
            <>
                {title}{" "}<span class="math">{"ℛ"}<span class="raised">{&symbol[1..]}</span></span>
                if Some(column.flavour) == *flavour { <span class="tag">{"in use"}</span> }
            </>
        };
        html! {
            <section class="panel" aria-label={title}>
                {heading(name, explorer, column.rewritten.formula)}
                <Math {set} {added} {lit} point={point(Some(index))} />
                <div class="rule" aria-live="polite">
                    if steps.is_empty() { <p>{purpose}</p> } else { {for steps.into_iter().map(explanation)} }
                </div>
            </section>
        }
    };
    let lit: Vec<_> =
        part.iter().map(|part| if let Part::Subformula(id) = part { *id } else { explorer.original }).collect();
    let aliases = explorer.columns.iter().map(|column| Aliases::of(&explorer.store, column.rewritten.formula));
    let aliases = aliases.fold(Aliases::default(), Aliases::or);
    html! {
        <div class="explorer">
            <div class="toolbar">
                {chooser.clone()}
                <button aria-pressed={step.is_some().to_string()} onclick={go(step.xor(Some(0)))}>
                    {"Step through"}
                </button>
                if let Some(step) = step {
                    {icon_button("Previous rule", BACK, go(Some(step.saturating_sub(1))))}
                    {icon_button("Next rule", FORWARD, go(Some(step + 1)))}
                    <span class="quiet">{format!("Rule {} of {}", step + 1, explorer.parts.len())}</span>
                }
            </div>
            if let Some(premise) = premise { <p class="callout"><span>{premise.clone()}</span></p> }
            if flavour.is_none() {
                <p class="quiet">{"None of these is in use: a component that runs at every step needs no rewriting."}</p>
            }
            <div class="panels">
                <section class="panel" aria-label="Original">
                    {heading(html!("Original"), explorer, explorer.original)}
                    <Math set={Typeset::of(&explorer.store, explorer.original, MOST_GLYPHS)} {lit}
                        point={point(None)} />
                    <div class="rule"><p>{"Point at any part to see what it becomes, and by which rule."}</p></div>
                </section>
                {for explorer.columns.iter().enumerate().map(panel)}
            </div>
            <p class="legend">
                <span class="math"><span class="added">{"Coloured and underlined"}</span></span>
                {" parts were added. "}<i>{"run"}</i>{": the component takes a step. "}
                if aliases.end { <i>{"end"}</i>{": it never runs again. "} }
                if aliases.state { <i>{"state"}</i>{": it runs, or has just run for the last time. "} }
                {"At the end of a finite trace, a weak (−) reading gives the benefit of the doubt and a strong (+) \
                  one does not."}
            </p>
        </div>
    }
}

fn heading(name: Html, explorer: &Same<Explorer>, formula: Id) -> Html {
    let for_text = explorer.clone();
    let for_latex = explorer.clone();
    let text = Callback::from(move |()| Printer::new(&for_text.store).text(formula));
    let latex = Callback::from(move |()| latex(&printer(&for_latex.store).pieces(formula)));
    let size = size(&explorer.store, formula);
    html! {
        <div class="panel-head">
            <h2>{name}</h2>
            <span class="quiet">{if size < 1e9 { format!("size {size}") } else { "size over 10⁹".into() }}</span>
            <span class="copies">
                <CopyButton label="Copy text" {text} />
                <CopyButton label="Copy LaTeX" text={latex} />
            </span>
        </div>
    }
}

fn explanation(step: &Step) -> Html {
    let Explanation { title, is_shortcut, schema } = Explanation::of(step);
    html! {
        <p>
            <b>{title}</b>
            if is_shortcut { <span class="tag">{"shortened by stutter tolerance"}</span> }
            <span class="schema">{schema}</span>
        </p>
    }
}
