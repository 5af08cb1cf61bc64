//! The cursor of a trace and all that moves with it: the transport, the wiring diagram and the lanes.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::diagram::Diagram;
use super::editor::{TraceEditor, step_tools};
use super::exports::exports;
use super::lanes::Lanes;
use super::table::TableView;
use crate::logic::Trace;
use crate::page::browser;
use crate::page::same::Same;
use crate::page::views::widgets::controls::{setting, typed};
use crate::page::views::widgets::icons::{BACK, FORWARD, icon_button};
use crate::present::trace::subject::Subject;
use crate::present::trace::table::TraceTable;
use crate::present::wiring::{draw, lay_out};
use crate::syntax::Span;

const PLAY: &str = "M5 3l8 5l-8 5z";
const PAUSE: &str = "M5.5 3v10M10.5 3v10";
/// A trace plays through in about this long, unless that would make a step too quick to see or too slow to wait for.
const PLAYING_MS: u32 = 12_000;
const QUICKEST_STEP_MS: u32 = 200;
const SLOWEST_STEP_MS: u32 = 900;

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Paused,
    /// Unasked, so only once through.
    Introducing,
    Playing,
}

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    pub subject: Same<Subject>,
    pub trace: Same<Trace>,
    pub table: Same<TraceTable>,
    pub as_table: bool,
    pub fold: Callback<String>,
    pub point: Callback<Option<Span>>,
    pub editor: Option<TraceEditor>,
    /// For over the lanes.
    pub judgement: Option<Html>,
    /// The step to rest on, in place of playing the trace once through.
    pub start: Option<usize>,
    /// Opens the steps up to a position in the simulator.
    pub resume: Option<Callback<usize>>,
    /// For the end of the toolbar.
    pub children: Html,
}

#[component]
pub fn Player(
    PlayerProps { subject, trace, table, as_table, fold, point, editor, judgement, start, resume, children }: &PlayerProps,
) -> Html {
    let state = use_state_eq(|| {
        let is_still = start.is_some() || browser::media_matches("(prefers-reduced-motion: reduce)");
        (start.unwrap_or(0), if is_still { Motion::Paused } else { Motion::Introducing })
    });
    use_effect_with(start.map(|step| (step, trace.clone())), {
        let set = state.setter();
        move |start| start.iter().for_each(|&(step, _)| set.set((step, Motion::Paused)))
    });
    let wiring = Same(use_memo((subject.clone(), trace.clone()), |(subject, trace)| lay_out(subject, trace)));
    // Only the lanes can go on in a further row.
    let is_printing = browser::use_printing();
    let global = &table.sections[0];
    let last = global.states.len() - 1;
    // Folding a row can take away the pass of the loop that the cursor was in.
    let cursor = if state.0 <= last { state.0 } else { trace.state_at(state.0).unwrap_or(last) };
    let motion = if editor.is_some() && state.1 == Motion::Introducing { Motion::Paused } else { state.1 };
    let next = if cursor < last { Some(cursor + 1) } else { global.loop_start };
    let set = setting(&state);
    let step_ms = (PLAYING_MS / global.states.len() as u32).clamp(QUICKEST_STEP_MS, SLOWEST_STEP_MS);
    use_effect_with((cursor, motion, next), {
        let set = set.clone();
        move |_| {
            let onward = next.filter(|_| cursor < last || motion == Motion::Playing);
            let then = onward.map_or((cursor, Motion::Paused), |next| (next, motion));
            let timer = (motion != Motion::Paused).then(|| Timeout::new(step_ms, move || set.emit(then)));
            move || drop(timer)
        }
    });
    let seek = set.reform(|to: usize| (to, Motion::Paused));
    let (label, symbol, pressed) = match motion {
        Motion::Paused => ("Play", PLAY, (if cursor == last { 0 } else { cursor }, Motion::Playing)),
        _ => ("Pause", PAUSE, (cursor, Motion::Paused)),
    };
    let scrub = seek.reform(|event: InputEvent| typed(&event).parse().unwrap_or(0));
    let diagram = wiring.is_some().then(|| {
        let (wiring, subject, trace) = (wiring.clone(), subject.clone(), trace.clone());
        Callback::from(move |()| {
            let wiring = wiring.0.as_ref().as_ref()?;
            Some(wiring.picture(draw(wiring, &subject, &trace, cursor)?))
        })
    });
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
                if let Some(resume) = resume {
                    <button onclick={resume.reform(move |_| cursor)}>{"Continue from here"}</button>
                }
            </div>
            if let Some(editor) = editor.as_ref() { {step_tools(editor, global.states[cursor])} }
            <Diagram subject={subject.clone()} trace={trace.clone()} {wiring} position={cursor} />
            {judgement.clone().unwrap_or_default()}
            if *as_table && !is_printing {
                <TableView table={table.clone()} />
            } else {
                <Lanes table={table.clone()} {cursor} {seek} {fold} {point} editor={editor.clone()} />
            }
            {exports(&subject.name, table, diagram)}
        </>
    }
}
