//! The controls that change a trace.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::compose::Horizon;
use crate::logic::{Trace, Type, VarId};
use crate::number::Number;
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
                html!(<button aria-label={label} aria-pressed={is_on.to_string()} {onclick} />)
            }
            Type::Unbounded(_) => {
                let value = self.trace.number(variable, state);
                self.number_field(variable, value, label, move |value| Edit::Set(variable, state, value))
            }
            Type::Range(low, high) => {
                let read = move |event| typed(&event).parse::<i128>().unwrap_or(0).clamp(low, high);
                let onchange = self.edit.reform(move |event| Edit::Set(variable, state, read(event).into()));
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

    pub fn drift_field(&self, signal: VarId, label: String) -> Html {
        let drift = self.trace.drift.get(&signal).cloned().unwrap_or_default();
        self.number_field(signal, Some(drift), label, move |drift| Edit::Drift(signal, drift))
    }

    /// For an `int` or a `real`. A browser's own field for numbers would round them, and takes no fraction.
    fn number_field(
        &self,
        variable: VarId,
        value: Option<Number>,
        label: String,
        edit: impl Fn(Number) -> Edit + 'static,
    ) -> Html {
        let is_real = self.subject.store()[variable].ty.is_real();
        let send = self.edit.clone();
        let onchange = move |event: Event| {
            let input: HtmlInputElement = event.target_unchecked_into();
            let number =
                Number::parse(input.value().trim().trim_start_matches('+')).filter(|it| is_real || it.is_integer());
            let wanted = if is_real { "Write a number such as 2, -0.5 or 1/3." } else { "Write a whole number." };
            input.set_custom_validity(if number.is_some() { "" } else { wanted });
            input.report_validity();
            number.into_iter().for_each(|number| send.emit(edit(number)));
        };
        let value = value.map(|value| value.to_string()).unwrap_or_default();
        html!(<input type="text" class="number" aria-label={label} autocomplete="off" {value} {onchange} />)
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
