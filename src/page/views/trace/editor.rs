//! The controls that change a trace.

use yew::prelude::*;

use crate::compose::Horizon;
use crate::logic::{Trace, Type, VarId};
use crate::page::same::Same;
use crate::page::views::widgets::controls::{Choice, typed};
use crate::present::trace::edit::Edit;
use crate::present::trace::subject::Subject;

/// What it takes to change a trace.
#[derive(Clone, PartialEq)]
pub struct TraceEditor {
    pub subject: Same<Subject>,
    pub trace: Same<Trace>,
    pub edit: Callback<Edit>,
}

impl TraceEditor {
    /// A control for the value of a variable in one state.
    pub fn field(&self, variable: VarId, state: usize, label: String) -> Html {
        let store = self.subject.store();
        let value = self.trace.value(variable, state);
        match store[variable].ty {
            Type::Bool => {
                let is_on = value == Some(1);
                let onclick = self.edit.reform(move |_| Edit::Set(variable, state, (value != Some(1)).into()));
                let word = is_on.to_string();
                html!(<button aria-label={label} aria-pressed={word.clone()} {onclick}>{word}</button>)
            }
            ty @ (Type::Range(..) | Type::Unbounded(_)) => {
                let (low, high) =
                    if let Type::Range(low, high) = ty { (low, high) } else { (i64::MIN.into(), i64::MAX.into()) };
                let read = move |event| typed(&event).parse().unwrap_or(0).clamp(low, high);
                let onchange = self.edit.reform(move |event| Edit::Set(variable, state, read(event)));
                let value = value.map(|value| value.to_string()).unwrap_or_default();
                let min = low.to_string();
                let max = high.to_string();
                html!(<input type="number" aria-label={label} {min} {max} {value} {onchange} />)
            }
            Type::Enum(of) => {
                let codes = store.members(of).to_vec();
                let choices: Vec<_> = codes.iter().map(|&code| store.symbol_name(code).to_string()).collect();
                let chosen = codes.iter().position(|&code| Some(code.into()) == value).unwrap_or(0);
                let choose = self.edit.reform(move |index: usize| Edit::Set(variable, state, codes[index].into()));
                html!(<Choice {label} hide_label=true {choices} {chosen} {choose} />)
            }
        }
    }
}

/// The controls for the number of steps and for the loop.
pub fn step_tools(TraceEditor { subject, trace, edit }: &TraceEditor, state: usize) -> Html {
    let len = trace.len;
    let may_end = subject.obligation.horizon != Horizon::Infinite || trace.loop_start.is_none();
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
        </div>
    }
}
