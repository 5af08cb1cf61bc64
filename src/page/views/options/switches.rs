//! The options that are always in sight, since they change what a verdict means.

use yew::prelude::*;

use crate::check::options::Options;
use crate::compose::Assumptions;
use crate::page::action::Action;
use crate::rewrite::Mode;

const READINGS: [(Assumptions, &str, &str); 2] = [
    (Assumptions::Weak, "An assumption counts until it is broken", "weak"),
    (Assumptions::Strong, "Only if it is borne out", "strong"),
];

fn radio(group: &'static str, words: &'static str, name: &str, checked: bool, onchange: Callback<Event>) -> Html {
    html! {
        <label>
            <input type="radio" name={group} {checked} {onchange} />{words}
            if !name.is_empty() { {" "}<small>{format!("({name})")}</small> }
        </label>
    }
}

/// A callback that changes one option.
pub fn changing<T: 'static>(send: &Callback<Action>, change: fn(&mut Options, T)) -> Callback<T> {
    send.reform(move |value| Action::ChangeOptions(Box::new(move |options| change(options, value))))
}

#[derive(Properties, PartialEq)]
pub struct SwitchProps {
    pub options: Options,
    pub send: Callback<Action>,
}

#[derive(Properties, PartialEq)]
pub struct ModeProps {
    pub options: Options,
    /// The paper's names mean nothing to the author of one program.
    pub is_for_processes: bool,
    pub send: Callback<Action>,
}

/// The third mode asks what the second does. It differs in the rewriting, and so stands among the options.
#[component]
pub fn ModeSwitch(ModeProps { options, is_for_processes, send }: &ModeProps) -> Html {
    let choose = changing(send, |options, mode| options.mode = mode);
    let may_stop = options.mode == Mode::MayStop;
    let (words, names) = match options.mode {
        _ if *is_for_processes => ("Processes may stop", ["", ""]),
        Mode::FairRewriting => ("Components may stop", ["TrR", "TrRuFA"]),
        Mode::MayStop | Mode::Fair => ("Components may stop", ["TrR", "TrR+F"]),
    };
    html! {
        <div class="modes" role="radiogroup" aria-label="Mode">
            {radio("mode", words, names[0], may_stop, choose.reform(|_| Mode::MayStop))}
            {radio("mode", "None stops", names[1], !may_stop, choose.reform(|_| Mode::Fair))}
        </div>
    }
}

/// For a language whose components run in step unless they are told otherwise.
#[component]
pub fn AsynchronySwitch(SwitchProps { options, send }: &SwitchProps) -> Html {
    let is_on = options.asynchronous;
    let onchange = changing(send, |options, on| options.asynchronous = on).reform(move |_| !is_on);
    let effect = if is_on { "Components run at their own pace." } else { "Every component runs at every step." };
    html! {
        <div class="switch">
            <label><input type="checkbox" role="switch" checked={is_on} {onchange} />{"Asynchronous"}</label>
            <span class="quiet">{effect}</span>
        </div>
    }
}

/// For a model in which it can make a difference.
#[component]
pub fn AssumptionSwitch(SwitchProps { options, send }: &SwitchProps) -> Html {
    let choose = changing(send, |options, assumptions| options.assumptions = assumptions);
    let choice = |(assumptions, words, name)| {
        radio("assumptions", words, name, options.assumptions == assumptions, choose.reform(move |_| assumptions))
    };
    html!(<div class="modes" role="radiogroup" aria-label="Assumptions">{for READINGS.map(choice)}</div>)
}
