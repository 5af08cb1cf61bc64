//! A student's answers as a link or a file, for `altl grade`.

use yew::prelude::*;

use crate::check::grading::Submission;
use crate::page::action::Action;
use crate::page::browser;
use crate::page::store::link;
use crate::page::store::scene::Scene;
use crate::page::views::share::{address, copyable};

#[derive(Properties, PartialEq)]
pub struct HandInProps {
    pub scene: Scene,
    pub answers: Submission,
    pub send: Callback<Action>,
    /// For beside the button.
    pub children: Html,
}

#[component]
pub fn HandIn(HandInProps { scene, answers, send, children }: &HandInProps) -> Html {
    let is_open = use_state(|| false);
    let open = *is_open;
    let onclick = send.reform(move |_| {
        is_open.set(!open);
        Action::RecallAnswers
    });
    let ways = || {
        let json = serde_json::to_vec(answers).expect("answers are plain data");
        let onclick = move |_| browser::download("answers.json", "application/json", &json);
        let handed_in = Scene { answers: Some(answers.clone().into()), ..Scene::new(&scene.text) };
        html! {
            <div class="card">
                <p>{"Give your instructor the link or the file. Nothing is sent from here."}</p>
                {link::write(&handed_in).map_or_else(
                    |fault| html!(<p>{fault}</p>),
                    |packed| copyable("Link", "It holds all your answers to this exercise.", address(&packed) + "&readonly", 1),
                )}
                <div class="toolbar"><button {onclick}>{"Download the answers"}</button></div>
            </div>
        }
    };
    html! {
        <>
            <div class="toolbar score">
                <button aria-expanded={open.to_string()} {onclick}>{"Hand in"}</button>
                {children.clone()}
            </div>
            if open { {ways()} }
        </>
    }
}
