//! The cursor of a trace and all that moves with it: the transport, the wiring diagram and the lanes.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::lanes::{Lanes, Pen, SheetTable};
use super::widgets::{BACK, Choice, FORWARD, icon_button, picture, setting, typed};
use super::{Same, browser};
use crate::compose::Horizon;
use crate::logic::{Trace, Type, VarId};
use crate::ui::drawing::shorten;
use crate::ui::trace::edit::Edit;
use crate::ui::trace::sheet::Sheet;
use crate::ui::trace::subject::Subject;
use crate::ui::wiring::{Activity, Wiring};

const PLAY: &str = "M5 3l8 5l-8 5z";
const PAUSE: &str = "M5.5 3v10M10.5 3v10";
const LONGEST_VALUE: usize = 10;

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Paused,
    /// Unasked, so only once through.
    Introducing,
    Playing,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub subject: Same<Subject>,
    pub trace: Same<Trace>,
    pub sheet: Same<Sheet>,
    pub as_table: bool,
    pub fold: Callback<String>,
    pub pen: Option<Pen>,
    /// For the end of the toolbar.
    pub children: Html,
}

#[component]
pub fn Player(Props { subject, trace, sheet, as_table, fold, pen, children }: &Props) -> Html {
    let state = use_state_eq(|| {
        (
            0,
            if browser::media_matches("(prefers-reduced-motion: reduce)") {
                Motion::Paused
            } else {
                Motion::Introducing
            },
        )
    });
    let global = &sheet.sections[0];
    let last = global.states.len() - 1;
    // Folding a row can take away the pass of the loop that the cursor was in.
    let cursor = if state.0 <= last { state.0 } else { trace.state_at(state.0).unwrap_or(last) };
    let motion = if pen.is_some() && state.1 == Motion::Introducing { Motion::Paused } else { state.1 };
    let next = if cursor < last { Some(cursor + 1) } else { global.loop_start };
    let (set, beat) = (setting(&state), (12_000 / global.states.len() as u32).clamp(200, 900));
    use_effect_with((cursor, motion, next), {
        let set = set.clone();
        move |_| {
            let onward = next.filter(|_| cursor < last || motion == Motion::Playing);
            let then = onward.map_or((cursor, Motion::Paused), |next| (next, motion));
            let timer = (motion != Motion::Paused).then(|| Timeout::new(beat, move || set.emit(then)));
            move || drop(timer)
        }
    });
    let seek = set.reform(|to: usize| (to, Motion::Paused));
    let (label, symbol, pressed) = match motion {
        Motion::Paused => ("Play", PLAY, (if cursor == last { 0 } else { cursor }, Motion::Playing)),
        _ => ("Pause", PAUSE, (cursor, Motion::Paused)),
    };
    let scrub = seek.reform(|event: InputEvent| typed(&event).parse().unwrap_or(0));
    html! {
        <>
            <div class="toolbar">
                {icon_button(label, symbol, set.reform(move |_| pressed))}
                {icon_button("Previous step", BACK, seek.reform(move |_| cursor.saturating_sub(1)))}
                {icon_button("Next step", FORWARD, seek.reform(move |_| next.unwrap_or(cursor)))}
                <input type="range" aria-label="Step" min="0" max={last.to_string()} value={cursor.to_string()}
                    oninput={scrub} />
                <span class="position">{format!("Step {cursor}")}</span>
                {children.clone()}
            </div>
            if let Some(pen) = pen.as_ref() { {step_tools(pen, global.states[cursor])} }
            <Diagram subject={subject.clone()} trace={trace.clone()} position={cursor} />
            if *as_table {
                <SheetTable sheet={sheet.clone()} />
            } else {
                <Lanes sheet={sheet.clone()} {cursor} {seek} {fold} pen={pen.clone()} />
            }
        </>
    }
}

fn step_tools(Pen { subject, trace, edit }: &Pen, state: usize) -> Html {
    let (len, may_end) = (trace.len, subject.obligation.horizon != Horizon::Infinite || trace.loop_start.is_none());
    let choices = (0..len).map(|start| format!("loop to step {start}")).chain(may_end.then(|| "end".into()));
    let choose = edit.reform(move |index| Edit::LoopTo((index < len).then_some(index)));
    html! {
        <div class="toolbar">
            <button onclick={edit.reform(move |_| Edit::Repeat(state))}>{format!("Add a step after {state}")}</button>
            <button onclick={edit.reform(move |_| Edit::Remove(state))} disabled={len == 1}>
                {format!("Remove step {state}")}
            </button>
            <Choice label="After the last step" choices={choices.collect::<Vec<_>>()}
                chosen={trace.loop_start.unwrap_or(len)} {choose} />
            <span class="quiet">{"Click a lane to change it at that step."}</span>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct DiagramProps {
    subject: Same<Subject>,
    trace: Same<Trace>,
    position: usize,
}

/// What follows a wire's name in the diagram, and whether the wire is on.
fn reading(subject: &Subject, trace: &Trace, wire: VarId, state: usize) -> (String, bool) {
    let is_absent = trace.loop_start.is_none() && state + 1 == trace.len && subject.inputs.contains(&wire);
    match (subject.store()[wire].ty, trace.value(wire, state).filter(|_| !is_absent)) {
        (_, None) => (String::new(), false),
        (Type::Bool, Some(value)) => ((if value == 1 { " ●" } else { " ○" }).into(), value == 1),
        (ty, Some(value)) => (format!("={}", shorten(&subject.text(ty, value), LONGEST_VALUE)), false),
    }
}

#[component]
fn Diagram(DiagramProps { subject, trace, position }: &DiagramProps) -> Html {
    let wiring = use_memo((subject.clone(), trace.clone()), |(subject, trace)| {
        let widest = |wire| (0..trace.len).map(|state| reading(subject, trace, wire, state).0.chars().count()).max();
        Wiring::new(&subject.model, subject.obligation.block, |wire| widest(wire).unwrap_or(0))
    });
    let (Some(wiring), Some(state)) = (&*wiring, trace.state_at(*position)) else { return Html::default() };
    let activity = |block| {
        let run = subject.model.block(block).run;
        let has_ended = trace.loop_start.is_none() && state + 1 == trace.len;
        match block == subject.obligation.block {
            _ if has_ended => Activity::Stopped,
            true => Activity::Runs,
            false if trace.value(run, state) == Some(1) => Activity::Runs,
            false if trace.stop(run).is_some_and(|stop| stop <= *position) => Activity::Stopped,
            false => Activity::Waits,
        }
    };
    let shapes = wiring.draw(&subject.model, activity, |wire| reading(subject, trace, wire, state));
    // It shrinks a little to fit, and scrolls beyond that.
    let style = format!("--least: {:.0}px", wiring.width * 0.72);
    html! {
        <div class="scrolls wiring" {style} tabindex="0" role="img" aria-label="The components and wires at this step">
            {picture(wiring.width, wiring.height, &shapes)}
        </div>
    }
}
