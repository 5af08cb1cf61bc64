//! What a first visit is told: what this is, and the ways in.

use yew::prelude::*;

use super::widgets::controls::choose_file;
use crate::page::action::Action;
use crate::present::gallery::TOUR;

const FIRST_MODEL: &str = "\
component server {
  input request: bool;
  output reply: bool;
  guarantee G (request -> F reply);
}

guarantee answered: G (request -> F reply);
";

pub fn welcome(send: &Callback<Action>) -> Html {
    html! {
        <section class="welcome" aria-label="Ways in">
            <p>
                <b>{"A playground for LTL, linear temporal logic: "}</b>
                {"type a property, and get a proof or a counterexample."}
            </p>
            <div class="toolbar">
                <button onclick={send.reform(|_| Action::Start(""))}>{"Type a formula"}</button>
                <span class="pair">
                    <button onclick={send.reform(|_| Action::Start(FIRST_MODEL))}>{"Write a model"}</button>
                    <button onclick={|_| choose_file()}>{"or choose a file"}</button>
                </span>
                <button onclick={send.reform(|_| Action::OpenExample(TOUR[0].at(None)))}>{"Take the tour"}</button>
            </div>
        </section>
    }
}
