//! The trace view: one run of one guarantee, which the user can question and change.

use std::rc::Rc;

use yew::prelude::*;

use super::app::Action;
use super::lanes::Pen;
use super::player::Player;
use super::widgets::{Choice, prose, setting, toggle};
use super::{Same, browser};
use crate::check::report::Run;
use crate::collections::Set;
use crate::logic::{BlockId, Role, Trace, Truth, VarId};
use crate::model::Goal;
use crate::ui::ledger::Plan;
use crate::ui::scene::Edited;
use crate::ui::trace::edit::Judgement;
use crate::ui::trace::sheet::{Cell, Sheet};
use crate::ui::trace::subject::Subject;

const MOST_FAULTS: usize = 4;
/// Steps times lanes, past which drawing would freeze the page.
const MOST_CELLS: usize = 50_000;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub plan: Same<Plan>,
    pub goal: Goal,
    /// The checker's.
    pub run: Option<Run>,
    /// The user's, which is shown instead.
    pub edited: Option<Same<Edited>>,
    pub read_only: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn TraceView(Props { plan, goal, run, edited, read_only, send }: &Props) -> Html {
    let subject = use_memo((plan.clone(), *goal), |(plan, goal)| {
        Same(Rc::new(Subject::new(plan.model.clone(), *goal, &plan.options)))
    });
    let shown = edited.as_ref().map(|edited| edited.run.clone()).or(run.clone());
    let trace = use_memo(((*subject).clone(), shown), |(subject, run)| {
        Some(subject.trace(run.as_ref()?).map(|trace| Same(Rc::new(trace))))
    });
    let discard = html!(<button onclick={send.reform(|_| Action::EditTrace(None))}>{"Discard my edits"}</button>);
    match ((*subject).clone(), (*trace).clone()) {
        (subject, Some(Ok(trace))) if trace.len * (trace.signals.len() + 4) > MOST_CELLS => {
            let message = format!(
                "This trace, of {} steps and {} signals, is too large to draw.",
                trace.len,
                trace.signals.len()
            );
            let onclick = move |_| {
                let json = serde_json::to_vec(&subject.run(&trace)).expect("a run is plain data");
                browser::download(&format!("{}.json", subject.name), "application/json", &json);
            };
            html! {
                <div class="callout">
                    <p>{message}</p>
                    <div class="toolbar">
                        <button {onclick}>{"Download JSON"}</button>
                        if edited.is_some() { {discard} }
                    </div>
                </div>
            }
        }
        (subject, Some(Ok(trace))) => {
            html!(<Study {subject} {trace} discard={edited.is_some().then_some(discard)} {read_only} {send} />)
        }
        (_, Some(Err(cause))) => html! {
            <div class="callout doubtful">
                <p>{prose(&format!("This trace does not fit the model: {cause}."))}</p>
                if edited.is_some() { {discard} }
            </div>
        },
        _ => Html::default(),
    }
}

#[derive(Properties, PartialEq)]
struct StudyProps {
    subject: Same<Subject>,
    trace: Same<Trace>,
    /// The button for it, if the trace is the user's.
    discard: Option<Html>,
    read_only: bool,
    send: Callback<Action>,
}

#[component]
fn Study(StudyProps { subject, trace, discard, read_only, send }: &StudyProps) -> Html {
    let (open, seen_by) = (use_state(Set::<String>::default), use_state(String::new));
    let (is_editing, as_table) = (use_state(|| false), use_state(|| false));
    let members = &subject.obligation.members;
    let paths: Vec<_> = members.iter().map(|&member| subject.model.block(member).path.clone()).collect();
    let chosen = paths.iter().position(|path| *path == *seen_by);
    let member = chosen.map(|index| members[index]);
    let sheet =
        use_memo((subject.clone(), trace.clone(), (*open).clone(), member), |(subject, trace, open, member)| {
            Sheet::new(subject, trace, open, *member)
        });
    let sheet = Same(sheet);
    let fold = {
        let now = (*open).clone();
        setting(&open).reform(move |key: String| &now ^ &[key].into_iter().collect())
    };
    let pen = is_editing.then(|| {
        let (about, before) = (subject.clone(), trace.clone());
        let edit = send.reform(move |edit| {
            Action::EditTrace(Some(Edited {
                guarantee: about.name.clone(),
                run: about.run(&about.edited(&before, edit)),
            }))
        });
        Pen { subject: subject.clone(), trace: trace.clone(), edit }
    });
    let export = {
        let (sheet, name) = (sheet.clone(), subject.name.clone());
        move |_| {
            browser::download(
                &format!("{name}.svg"),
                "image/svg+xml",
                sheet.svg(&format!("A trace for {name}")).as_bytes(),
            )
        }
    };
    let choices: Vec<_> = ["no component".into()].into_iter().chain(paths).collect();
    let choose = {
        let choices = choices.clone();
        setting(&seen_by).reform(move |index: usize| choices[index].clone())
    };
    html! {
        <div class="trace">
            <Player subject={subject.clone()} trace={trace.clone()} sheet={sheet.clone()} as_table={*as_table}
                {fold} pen={pen.clone()}>
                <span class="toolbar">
                    if !read_only { {toggle("Edit", *is_editing, setting(&is_editing))} }
                    {toggle("Table", *as_table, setting(&as_table))}
                    <button onclick={export}>{"Export SVG"}</button>
                </span>
            </Player>
            if let Some(member) = member { {theorem(subject, trace, member)} }
            <div class="toolbar constants">
                if !members.is_empty() {
                    <Choice label="Local trace of" {choices} chosen={chosen.map_or(0, |index| index + 1)} {choose} />
                }
                {constants(subject, trace, pen.as_ref())}
            </div>
            {legend(&sheet, trace, !members.is_empty() && !subject.obligation.is_synchronous())}
            if let Some(discard) = discard.clone() { {judgement(&subject.judge(trace), subject, discard)} }
        </div>
    }
}

fn holds(truth: Truth) -> &'static str {
    match truth {
        Truth::Yes => "holds",
        Truth::No => "fails",
        Truth::Unknown => "depends on a value that is left out",
    }
}

fn judgement(Judgement { goal, broken }: &Judgement, subject: &Subject, discard: Html) -> Html {
    let of_goal = (subject.goal != Goal::Example).then(|| format!("On it `{}` {}. ", subject.name, holds(*goal)));
    let standing = match (broken.is_empty(), goal) {
        (false, _) => "It is not a run of the model, so it proves nothing.",
        (true, Truth::No) => "It meets every premise, so it is a counterexample.",
        (true, _) => "It meets every premise.",
    };
    html! {
        <div class={classes!("callout", "judgement", (!broken.is_empty()).then_some("doubtful"))} role="status">
            <p>
                <b>{"You have edited this trace. "}</b>
                {prose(&(of_goal.unwrap_or_default() + standing))}
            </p>
            {for broken.iter().take(MOST_FAULTS).map(|fault| html!(<p>{prose(fault)}</p>))}
            if broken.len() > MOST_FAULTS { <p>{format!("And {} more.", broken.len() - MOST_FAULTS)}</p> }
            {discard}
        </div>
    }
}

fn theorem(subject: &Subject, trace: &Trace, member: BlockId) -> Html {
    let line = |(label, local, global): (&str, Truth, Truth)| {
        let comment = match (local, global) {
            (Truth::Unknown, _) | (_, Truth::Unknown) => "",
            _ if local == global => "They agree.",
            _ => "The theorem needs the frame condition, and for the fair rewriting a component that never stops.",
        };
        let (local, global) = (holds(local), holds(global));
        let both = format!("`{label}` {local} on the local trace, and its rewriting {global} on the global one.");
        html!(<p>{prose(&both)}{" "}{comment}</p>)
    };
    let lines = subject.theorem(trace, member);
    html!(if !lines.is_empty() { <div class="callout theorem" role="status">{for lines.into_iter().map(line)}</div> })
}

/// The values that have no lane: parameters, defaults, and inputs that a term reads at the last state.
fn constants(subject: &Subject, trace: &Trace, pen: Option<&Pen>) -> Html {
    let (store, last) = (subject.store(), trace.len - 1);
    let is_last_input = |variable: &&VarId| {
        trace.loop_start.is_none() && subject.inputs.contains(variable) && store[**variable].role == Role::Signal
    };
    let mut variables: Vec<_> = trace.rigid.keys().chain(trace.signals.keys().filter(is_last_input)).copied().collect();
    variables.sort();
    let constant = |variable: VarId| {
        let (declared, value) = (&store[variable], trace.value(variable, last)?);
        let label = match declared.role {
            Role::Default(term) => {
                let term = subject.model.printer(store, 30).text(term);
                let owner = &subject.model.block(declared.owner).path;
                format!("Default of `{term}`{}{owner}", if owner.is_empty() { "" } else { " in " })
            }
            Role::Param => format!("Parameter `{}`", declared.name),
            _ => format!("Last input `{}`", declared.name),
        };
        let shown = || html!(<code>{subject.text(declared.ty, value)}</code>);
        let value = pen.map_or_else(shown, |pen| pen.field(variable, last, label.replace('`', "")));
        Some(html!(<span class="field"><span>{prose(&label)}{":"}</span>{" "}{value}</span>))
    };
    variables.into_iter().filter_map(constant).collect()
}

fn legend(sheet: &Sheet, trace: &Trace, may_wait: bool) -> Html {
    let notes = [
        (may_wait, "Shaded: the component does not run. What it outputs in a step shows in the next."),
        (
            sheet.shows(&Cell::Breach),
            "A warning sign marks where an assumption first fails, which voids what was promised under it.",
        ),
        (sheet.shows(&Cell::Weakly), "Weak: holds weakly and fails strongly, as the trace ends too soon to tell."),
        (sheet.shows(&Cell::Unknown), "?: depends on a default, or a last input, that this trace leaves open."),
        (
            sheet.sections[0].states.len() > trace.len,
            "The loop is unrolled until the rows repeat: 5=3 is step 3 again.",
        ),
        (
            sheet.is_cut_short,
            "The rows settle only beyond the last column: there the signals repeat, but not yet the formulas.",
        ),
    ];
    let notes: Vec<_> = notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect();
    html!(if !notes.is_empty() { <p class="legend">{notes.join(" ")}</p> })
}
