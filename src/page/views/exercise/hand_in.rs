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
    /// How many exercises they are answers to.
    pub exercises: usize,
    /// How many embeds of the course page have not loaded yet, and how many could not.
    pub waiting: usize,
    pub missing: usize,
    pub send: Callback<Action>,
    /// For beside the button.
    pub children: Html,
}

#[component]
pub fn HandIn(HandInProps { scene, answers, exercises, waiting, missing, send, children }: &HandInProps) -> Html {
    let is_open = use_state(|| false);
    let open = *is_open;
    let onclick = send.reform(move |_| {
        is_open.set(!open);
        Action::OpenHandIn
    });
    let ways = || {
        if *waiting > 0 {
            return html!(<p class="card quiet" role="status">{"Gathering your answers from the rest of the page…"}</p>);
        }
        let holds = match exercises {
            1 => "It holds all your answers to this exercise.".into(),
            _ => format!("It holds your answers to all {exercises} exercises of this page, so hand in only once."),
        };
        let json = serde_json::to_vec(answers).expect("answers are plain data");
        let onclick = move |_| browser::download("answers.json", "application/json", &json);
        let handed_in = Scene { answers: Some(answers.clone().into()), ..Scene::new(&scene.text).for_students() };
        html! {
            <div class="card">
                <p>{"Give your instructor the link or the file. Nothing is sent from here."}</p>
                if *missing > 0 {
                    <p class="callout doubtful" role="alert">
                        {"A part of this page did not load, and any answers in it are left out. Reload the page to try again."}
                    </p>
                }
                {link::write(&handed_in).map_or_else(
                    |fault| html!(<p>{fault}</p>),
                    |packed| copyable("Link", &holds, address(&handed_in, &packed), 1),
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
