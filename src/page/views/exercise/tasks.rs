//! The cards of the tasks, with the score and the way to hand in.

use yew::prelude::*;

use super::hand_in::HandIn;
use super::task::TaskCard;
use crate::check::grading::Grade;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::page::state::State;
use crate::page::windows::CoursePage;

pub fn tasks(state: &State) -> Html {
    let Some(worksheet) = &state.answers.worksheet else { return Html::default() };
    let State { scene, send, .. } = state;
    let grades: Vec<_> = worksheet.entries.iter().map(|entry| entry.grade(&state.checks.cache)).collect();
    let correct = grades.iter().filter(|grade| **grade == Some(Grade::Correct)).count();
    let cards = worksheet.entries.iter().zip(grades).map(|(entry, grade)| {
        let name = &entry.task.name;
        let risk = state.answers.latest.as_ref().filter(|latest| *latest == name).and_then(|_| state.risk_to_answers());
        html! {
            <TaskCard key={name.clone()} model={Same(worksheet.plan.model.clone())} entry={Same(entry.clone())} {grade}
                answer={state.submission().given(name).clone()} elsewhere={state.answers.elsewhere.given(name).clone()}
                undoable={state.answers.undoable(name)} {risk} {send} />
        }
    });
    let count = worksheet.entries.len();
    let can_edit = !state.framing.embedded && !state.framing.read_only;
    let (answers, exercises) = state.to_hand_in();
    let CoursePage { waiting, missing, .. } = state.course_page;
    let shows_source = scene.shows_source;
    html! {
        <div class="results tasks">
            if scene.answers.is_some() {
                <p class="callout">{"These answers came with the link. Those that this browser keeps are left as they are."}</p>
            }
            <>{for cards}</>
            <HandIn scene={scene.clone()} {answers} {exercises} {waiting} {missing} {send}>
                <b role="status">{format!("{correct} of {count} correct")}</b>
                if can_edit {
                    <button class="link" onclick={send.reform(move |_| Action::ShowSource(!shows_source))}>
                        {if shows_source { "See it as a student" } else { "Edit the exercise, with its solutions" }}
                    </button>
                }
            </HandIn>
        </div>
    }
}
