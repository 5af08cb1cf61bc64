//! What the simulator and the states have to say, and how the work on them stands.

use yew::prelude::*;

use crate::page::action::{Action, ExploringAction};
use crate::page::state::State;
use crate::page::views::verdicts::context::cited;
use crate::page::views::widgets::prose::prose;
use crate::session::exploring::view::{Move, Notice};

/// A button that does the same each time.
pub fn button(
    label: &str,
    send: &Callback<Action>,
    disabled: bool,
    action: impl Fn() -> ExploringAction + 'static,
) -> Html {
    plain_button(label, send.reform(move |_| Action::Explore(action())), disabled)
}

pub fn plain_button(label: &str, onclick: Callback<MouseEvent>, disabled: bool) -> Html {
    // Unlike `disabled`, this leaves the keyboard's focus where it is.
    html!(<button type="button" aria-disabled={disabled.then_some("true")} onclick={(!disabled).then_some(onclick)}>{label}</button>)
}

pub fn move_button(label: &str, send: &Callback<Action>, disabled: bool, wanted: Move) -> Html {
    button(label, send, disabled, move || ExploringAction::Move(wanted.clone()))
}

pub fn notice(Notice { text, premises, is_warning }: &Notice, more: Html) -> Html {
    html! {
        <div class={classes!("callout", is_warning.then_some("doubtful"))}>
            <p>{prose(text)}</p>
            if !premises.is_empty() { {cited(premises)} }
            {more}
        </div>
    }
}

/// A wait that is too short to notice shows nothing.
pub fn progress(state: &State, has_answer: bool) -> Html {
    let (exploring, send) = (&state.exploring, &state.send);
    if let Some(cause) = &exploring.failure {
        let failure = Notice { text: format!("There is no answer: {cause}."), premises: vec![], is_warning: true };
        return notice(
            &failure,
            if has_answer { Html::default() } else { button("Try again", send, false, || ExploringAction::Retry) },
        );
    }
    html! {
        if let Some(seconds) = exploring.waiting.filter(|&seconds| seconds > 0.3 || !has_answer) {
            <div class="status">
                <span class="spinner" />
                <span class="progress">{format!("Searching: {seconds:.0} s")}</span>
                {button("Cancel", send, false, || ExploringAction::Stop)}
            </div>
        }
    }
}
