//! The simulator: the moves, the choices of the step at the cursor, and the run so far.

use std::rc::Rc;

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::fields::{MOST_FIELDS, fields};
use super::notices::{button, move_button, notice, plain_button, progress};
use crate::check::options::Options;
use crate::collections::Set;
use crate::logic::BlockId;
use crate::model::Goal;
use crate::page::action::{Action, ExploringAction};
use crate::page::same::Same;
use crate::page::state::State;
use crate::page::views::trace::inspector::{MOST_CELLS, TraceUse, TraceView};
use crate::page::views::trace::lanes::Lanes;
use crate::page::views::trace::table::TableView;
use crate::page::views::widgets::controls::{Choice, setting, toggle, typed};
use crate::page::views::widgets::prose::prose;
use crate::present::trace::subject::Subject;
use crate::present::trace::table::{TraceLayout, TraceTable};
use crate::session::exploring::view::{Move, RunView, Script};
use crate::session::plan::Plan;

const PLAYING_STEP_MS: u32 = 700;
const LEGEND: &str = "A goal's row speaks of the run up to each step: a tick says that the goal holds whatever follows, \
    and a cross that it fails whatever follows. Otherwise it is open. What a component outputs in a step shows in the next.";

fn random() -> ExploringAction {
    ExploringAction::Move(Move::Random((js_sys::Math::random() * f64::from(u32::MAX)) as u32))
}

fn changed(label: &str, send: &Callback<Action>, disabled: bool, script: Script) -> Html {
    let script = Rc::new(script);
    button(label, send, disabled, move || ExploringAction::SetRun(script.clone()))
}

pub fn simulator(state: &State) -> Html {
    let (exploring, send) = (&state.exploring, &state.send);
    let progress = progress(state, exploring.run.is_some());
    let Some((plan, view)) = exploring.run.clone() else { return progress };
    let origins = view.fields.iter().filter_map(|field| field.origin.as_ref());
    let origin = origins.into_iter().find(|origin| Some(origin.1) == state.editor.pointed);
    let notices = view.notices.iter().map(|it| notice(it, Html::default()));
    let messages = html! {
        <div class="messages" role="status">
            {progress}
            if let Some((text, _)) = origin { <p class="callout">{prose(text)}</p> }
            <>{for notices}</>
        </div>
    };
    let undo =
        exploring.earlier.as_deref().map(|earlier| changed("Bring the earlier run back", send, false, earlier.clone()));
    let (layout, is_idle) = (state.scene.layout.clone(), exploring.is_idle());
    html!(<RunPanel {plan} {view} {layout} {is_idle} {messages} undo={undo.unwrap_or_default()} {send} />)
}

#[derive(Properties, PartialEq)]
struct RunPanelProps {
    plan: Same<Plan>,
    view: Same<RunView>,
    layout: TraceLayout,
    is_idle: bool,
    messages: Html,
    undo: Html,
    send: Callback<Action>,
}

#[component]
fn RunPanel(RunPanelProps { plan, view, layout, is_idle, messages, undo, send }: &RunPanelProps) -> Html {
    let (script, goal) = (&view.script, Goal::Example(BlockId::TOP));
    let (is_playing, as_table) = (use_state(|| false), use_state(|| false));
    let (formula, toggled) = (use_state(String::new), use_state(Set::<String>::default));
    let options = Options { flat: !script.guarantees, finite: false, ..plan.options.clone() };
    let subject = use_memo((Same(plan.model.clone()), options.clone()), |(model, options)| {
        Subject::new(model.0.clone(), goal, options)
    });
    let table = use_memo((view.clone(), (*toggled).clone(), layout.clone()), |(view, toggled, layout)| {
        let trace = view.trace(&subject).filter(|trace| trace.len * trace.signals.len() <= MOST_CELLS)?;
        Some(Same(Rc::new(TraceTable::of_run(&subject, view, &trace, toggled, subject.member_named(&layout.local)))))
    });
    let (cursor, last) = (script.cursor, script.steps.len().saturating_sub(1));
    let is_stuck = script.steps.is_empty() || cursor == last && view.is_at_dead_end;
    use_effect_with((*is_playing && *is_idle && !is_stuck, cursor, last), {
        let send = send.clone();
        move |&(goes_on, ..)| {
            let next = move || if cursor < last { ExploringAction::Move(Move::Step) } else { random() };
            let timer = goes_on.then(|| Timeout::new(PLAYING_STEP_MS, move || send.emit(Action::Explore(next()))));
            move || drop(timer)
        }
    });
    let moving = send.reform(|wanted| Action::Explore(ExploringAction::Move(wanted)));
    let text = (*formula).clone();
    let onsubmit = moving.reform(move |event: SubmitEvent| {
        event.prevent_default();
        Move::Until(text.clone())
    });
    let is_blank = formula.trim().is_empty();
    let without_row = |(index, row): (usize, &String)| {
        let mut script = script.clone();
        script.rows.remove(index);
        changed(&format!("Remove the row {row}"), send, false, script)
    };
    let paths = Vec::from_iter(subject.members_with_ports().map(|member| subject.model.block(member).path.clone()));
    let chosen = paths.iter().position(|path| *path == layout.local).map_or(0, |index| index + 1);
    let choices = [&["no component".into()], &paths[..]].concat();
    let has_readings = layout.has_readings;
    let choose = send.reform(move |index: usize| {
        Action::LayOutTrace(TraceLayout {
            local: index.checked_sub(1).map(|it| paths[it].clone()).unwrap_or_default(),
            has_readings,
        })
    });
    let now = (*toggled).clone();
    let fold = setting(&toggled).reform(move |key: String| &now ^ &[key].into_iter().collect());
    let may_choose = plan.model.has_interfaces() && Options::default().semantics().could_be_flatter(&plan.model, goal);
    let other_way = if script.guarantees { "Use the implementations" } else { "Use only the guarantees" };
    let is_playing_now = *is_playing && !is_stuck;
    html! {
        <article class="card simulator" data-step={is_idle.then(|| cursor.to_string())}>
            <div class="toolbar moves">
                {move_button("Back", send, cursor == 0, Move::Back)}
                {move_button("Step", send, is_stuck, Move::Step)}
                {button("Random", send, is_stuck, random)}
                {plain_button(if is_playing_now { "Pause" } else { "Play" }, setting(&is_playing).reform(move |_| !is_playing_now), is_stuck)}
                <h2>{format!("Step {cursor}")}if cursor < last { {format!(" of {last}")} }</h2>
            </div>
            {fields(&view.fields, send)}
            if view.fields.len() > MOST_FIELDS { <p class="quiet">{"Only the first signals can be chosen here."}</p> }
            {messages.clone()}
            <form class="toolbar asking" {onsubmit}>
                <input type="text" class="number" aria-label="A formula" placeholder="a formula" spellcheck="false"
                    autocapitalize="off" value={(*formula).clone()} oninput={setting(&formula).reform(|event: InputEvent| typed(&event))} />
                {move_button("Run until it holds", send, is_blank, Move::Until((*formula).clone()))}
                {move_button("Add as a row", send, is_blank, Move::Watch((*formula).clone()))}
                {move_button("Close the loop", send, is_stuck, Move::Close)}
            </form>
            if let Some(lasso) = view.lasso.clone() {
                <p class="says">{"This trace starts with your run, and meets every premise."}</p>
                <TraceView model={Same(plan.model.clone())} {options} {goal} run={lasso} purpose={TraceUse::Watch} {send} />
            } else if let Some(table) = (*table).clone() {
                <div class="trace">
                    if *as_table {
                        <TableView {table} />
                    } else {
                        <Lanes {table} {cursor} seek={moving.reform(Move::Seek)} {fold} point={send.reform(Action::Point)} editor={None} />
                    }
                </div>
            } else if last > 0 {
                <p class="quiet">{"This run is too large to draw."}</p>
            }
            <div class="toolbar more">
                if view.lasso.is_some() {
                    {move_button("Return to the run", send, false, Move::Stay)}
                } else {
                    if choices.len() > 1 { <Choice label="Local trace of" {choices} {chosen} {choose} /> }
                    {toggle("Table", *as_table, setting(&as_table))}
                }
                {changed("Start again", send, false, Script { steps: vec![], cursor: 0, ..script.clone() })}
                if may_choose { {changed(other_way, send, false, Script { guarantees: !script.guarantees, ..script.clone() })} }
                <>{for script.rows.iter().enumerate().map(without_row)}</>
                {undo.clone()}
            </div>
            <p class="legend">{LEGEND}</p>
        </article>
    }
}
