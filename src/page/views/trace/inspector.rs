//! The trace view: one run of one guarantee, which the user can question and change.

use std::rc::Rc;

use yew::prelude::*;

use super::editor::TraceEditor;
use super::judgement;
use super::player::Player;
use crate::check::options::Options;
use crate::check::report::Run;
use crate::logic::{BlockId, Trace};
use crate::model::{Goal, Model, PromiseId};
use crate::page::action::{Action, ExploringAction};
use crate::page::browser;
use crate::page::same::Same;
use crate::page::store::scene::Edited;
use crate::page::undo::Undoable;
use crate::page::views::widgets::controls::{Choice, setting, toggle};
use crate::page::views::widgets::prose::prose;
use crate::present::trace::notes::{self, Constant};
use crate::present::trace::subject::Subject;
use crate::present::trace::table::{TraceLayout, TraceTable};

pub const HOW_TO_EDIT: &str = "Click a lane to change it at that step. The result is shown here.";
/// Steps times lanes, past which drawing would freeze the page.
pub const MOST_CELLS: usize = 50_000;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum TraceUse {
    /// The user may edit it.
    #[default]
    Explore,
    Watch,
    /// It is a student's answer, and is being drawn.
    Answer,
    /// With the step that matters.
    Evidence(usize),
    /// The same, with the formula that holds on it where the goal's does not.
    Difference(usize, PromiseId),
}

#[derive(Properties, PartialEq)]
pub struct TraceViewProps {
    pub model: Same<Model>,
    #[prop_or_default]
    pub options: Options,
    pub goal: Goal,
    /// The checker's.
    pub run: Option<Run>,
    /// The user's, which is shown instead.
    #[prop_or_default]
    pub edited: Option<Same<Edited>>,
    pub purpose: TraceUse,
    #[prop_or_default]
    pub undoable: Undoable,
    /// Of a trace that is an answer.
    #[prop_or_default]
    pub grade: Option<Html>,
    /// The scene's. Without it, the view keeps its own.
    #[prop_or_default]
    pub layout: Option<TraceLayout>,
    pub send: Callback<Action>,
}

#[component]
pub fn TraceView(
    TraceViewProps { model, options, goal, run, edited, purpose, undoable, grade, layout, send }: &TraceViewProps,
) -> Html {
    let beside = if let TraceUse::Difference(_, other) = purpose { Some(*other) } else { None };
    let subject = use_memo((model.clone(), options.clone(), *goal, beside), |(model, options, goal, beside)| {
        Same(Rc::new(Subject { beside: *beside, ..Subject::new(model.0.clone(), *goal, options) }))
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
                    {grade.clone().unwrap_or_default()}
                    <div class="toolbar">
                        <button {onclick}>{"Download JSON"}</button>
                        if edited.is_some() { {discard} }
                    </div>
                </div>
            }
        }
        (subject, Some(Ok(trace))) => {
            let is_of_the_whole = subject.obligation.block == BlockId::TOP && !model.is_formula();
            let resumes_flat = (*purpose == TraceUse::Explore && is_of_the_whole).then_some(options.flat);
            html! {
                <Inspector {subject} {trace} {resumes_flat} discard={edited.is_some().then_some(discard)} purpose={*purpose}
                    undoable={*undoable} grade={grade.clone()} layout={layout.clone()} {send} />
            }
        }
        (_, Some(Err(cause))) => html! {
            <div class="callout doubtful">
                <p>{prose(&format!("This trace does not fit the model: {cause}."))}</p>
                {grade.clone().unwrap_or_default()}
                if edited.is_some() { {discard} }
            </div>
        },
        _ => Html::default(),
    }
}

#[derive(Properties, PartialEq)]
struct InspectorProps {
    subject: Same<Subject>,
    trace: Same<Trace>,
    /// If the simulator can go on from it: whether it is a trace of the implementations.
    resumes_flat: Option<bool>,
    /// The button for it, if the trace is the user's.
    discard: Option<Html>,
    purpose: TraceUse,
    undoable: Undoable,
    grade: Option<Html>,
    layout: Option<TraceLayout>,
    send: Callback<Action>,
}

#[component]
fn Inspector(
    InspectorProps { subject, trace, resumes_flat, discard, purpose, undoable, grade, layout, send }: &InspectorProps,
) -> Html {
    let open = use_state(|| TraceTable::opened_at_first(subject));
    let own_layout = use_state(TraceLayout::default);
    let lay_out = if layout.is_some() { send.reform(Action::LayOutTrace) } else { setting(&own_layout) };
    let layout = layout.clone().unwrap_or((*own_layout).clone());
    let is_editing = use_state(|| *purpose == TraceUse::Answer);
    let start = if let TraceUse::Evidence(step) | TraceUse::Difference(step, _) = *purpose { Some(step) } else { None };
    let as_table = use_state(|| false);
    let paths: Vec<_> = subject.members_with_ports().map(|member| subject.model.block(member).path.clone()).collect();
    let chosen = paths.iter().position(|path| *path == layout.local);
    let member = subject.member_named(&layout.local);
    let table = use_memo(
        (subject.clone(), trace.clone(), (*open).clone(), layout.clone(), start),
        |(subject, trace, open, layout, start)| TraceTable::laid_out(subject, trace, open, layout).marking(*start),
    );
    let table = Same(table);
    let fold = {
        let now = (*open).clone();
        setting(&open).reform(move |key: String| &now ^ &[key].into_iter().collect())
    };
    let editor = is_editing.then(|| {
        let about = subject.clone();
        let before = trace.clone();
        let edit = send.reform(move |edit| {
            Action::EditTrace(Some(Edited {
                guarantee: about.name.clone(),
                run: about.run(&about.edited(&before, edit)),
            }))
        });
        TraceEditor { subject: subject.clone(), trace: trace.clone(), edit }
    });
    let choices: Vec<_> = ["no component".into()].into_iter().chain(paths.clone()).collect();
    let TraceLayout { local, has_readings } = layout;
    let choose = lay_out.reform(move |index: usize| TraceLayout {
        local: index.checked_sub(1).map(|index| paths[index].clone()).unwrap_or_default(),
        has_readings,
    });
    let show_readings = lay_out.reform(move |has_readings| TraceLayout { local: local.clone(), has_readings });
    let unedited = || html!(<p class="quiet">{HOW_TO_EDIT}</p>);
    let finding = grade.clone().or(discard.as_ref().map(|_| judgement::of_edits(subject, trace)));
    let judgement = finding
        .or(is_editing.then(unedited))
        .map(|finding| judgement::bar(finding, is_editing.then_some(*undoable), discard.clone(), send));
    let resume = resumes_flat.map(|is_flat| {
        let (subject, trace) = (subject.clone(), trace.clone());
        send.reform(move |cursor| Action::Explore(ExploringAction::Continue(subject.script(&trace, cursor, is_flat))))
    });
    let legend = notes::legend(subject, trace, &table);
    html! {
        <div class="trace">
            <Player subject={subject.clone()} trace={trace.clone()} table={table.clone()} as_table={*as_table}
                {fold} point={send.reform(Action::Point)} editor={editor.clone()} {judgement} {start} {resume}>
                <span class="toolbar">
                    if *purpose == TraceUse::Explore { {toggle("Edit", *is_editing, setting(&is_editing))} }
                    {toggle("Table", *as_table, setting(&as_table))}
                </span>
            </Player>
            if let Some(member) = member { {theorem(subject, trace, member)} }
            <div class="toolbar constants">
                if choices.len() > 1 {
                    <Choice label="Local trace of" {choices} chosen={chosen.map_or(0, |index| index + 1)} {choose} />
                }
                if table.has_end() && subject.has_ports() { {toggle("Three readings", has_readings, show_readings)} }
                {constants(subject, trace, editor.as_ref())}
            </div>
            if !legend.is_empty() { <p class="legend">{legend.join(" ")}</p> }
        </div>
    }
}

fn theorem(subject: &Subject, trace: &Trace, member: BlockId) -> Html {
    let line = |(both, comment): (String, &str)| html!(<p>{prose(&both)}{" "}{comment}</p>);
    let lines = notes::theorem(subject, trace, member);
    html!(if !lines.is_empty() { <div class="callout theorem" role="status">{for lines.into_iter().map(line)}</div> })
}

fn constants(subject: &Subject, trace: &Trace, editor: Option<&TraceEditor>) -> Html {
    let field = |Constant { variable, label, value }, control: &dyn Fn(&TraceEditor, _, _) -> Html| {
        let shown = || html!(<code>{value}</code>);
        let value = editor.map_or_else(shown, |editor| control(editor, variable, label.replace('`', "")));
        html!(<span class="field"><span>{prose(&label)}{":"}</span>{" "}{value}</span>)
    };
    let drifts =
        notes::drifts(subject, trace, editor.is_some()).into_iter().map(|it| field(it, &TraceEditor::drift_field));
    let rigid = |it| field(it, &|editor, variable, label| editor.field(variable, trace.len - 1, label));
    drifts.chain(notes::constants(subject, trace).into_iter().map(rigid)).collect()
}
