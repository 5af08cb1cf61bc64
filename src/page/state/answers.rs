//! A student's answers: where they come from, where they are kept, and who hears of their grades.

use std::rc::Rc;

use serde_json::{Value, json};

use super::State;
use super::work::Answers;
use crate::check::grading::{Grade, Submission};
use crate::page::same::Same;
use crate::page::store::dated_answers::DatedAnswers;
use crate::page::store::scene::View;
use crate::page::store::{answers, storage};
use crate::page::undo::UndoStep;
use crate::page::windows;
use crate::present::exercise::identity;
use crate::session::worksheet::Worksheet;
use crate::syntax::altl::seems_to_set_a_task;

const UNSAVED: &str = "This browser will not keep your answers. Use “Hand in” to save them before you leave.";
const DROPPED: &str = "This browser will not keep your answers once it quits. Use “Hand in” to save them before then.";
const UNHEARD: &str = "The course page no longer hears of the answers in this tab. Use “Hand in” here.";

impl State {
    /// Answers that came in a link are shown in place of this browser's, and never replace them.
    pub fn submission(&self) -> &Submission {
        self.scene.answers.as_deref().unwrap_or(&self.answers.own.answers)
    }

    fn is_for_students(&self) -> bool {
        self.framing.read_only || self.framing.embedded
    }

    /// Whether the page is a student's, with the solutions out of sight.
    pub fn is_exercise(&self) -> bool {
        self.answers.worksheet.is_some()
            && !self.scene.shows_source
            && (self.is_for_students() || self.scene.view != View::Table)
    }

    /// Whether the text has tasks, or would have but for an error.
    pub fn has_tasks(&self) -> bool {
        let is_meant_to = || !self.is_reading() && seems_to_set_a_task(&self.scene.text);
        self.editor.reading.model.as_ref().map_or_else(is_meant_to, |model| !model.tasks.is_empty())
    }

    /// Whether a student was given these tasks, so that nothing may lead to their source.
    pub fn hides_solutions(&self) -> bool {
        self.is_for_students() && !self.scene.shows_source && self.has_tasks()
    }

    /// Why the student may lose the answer that they have just given.
    pub fn risk_to_answers(&self) -> Option<&'static str> {
        match self.answers {
            _ if self.scene.answers.is_some() => (self.framing.embedded || self.draft.is_refused).then_some(UNSAVED),
            Answers { is_refused: true, .. } => Some(UNSAVED),
            Answers { is_apart_from_embed: true, .. } if !self.windows.has_peer() => Some(UNHEARD),
            _ => storage::is_dropped_on_quitting().then_some(DROPPED),
        }
    }

    pub fn shows_tasks(&self) -> bool {
        self.is_exercise() || self.answers.worksheet.is_some() && self.scene.view == View::Tasks
    }

    pub(super) fn answer(&mut self, task: String, answer: Value) {
        if !answer.is_string() {
            let replaced = self.submission().given(&task).clone();
            self.answers.histories.entry(task.clone()).or_default().record(replaced);
        }
        self.set_answer(task, answer);
    }

    pub(super) fn undo_answer(&mut self, task: String, step: UndoStep) {
        let current = self.submission().given(&task).clone();
        if let Some(answer) = self.answers.histories.get_mut(&task).and_then(|history| history.step(step, &current)) {
            self.set_answer(task, answer);
        }
    }

    fn set_answer(&mut self, task: String, answer: Value) {
        let is_typed = answer.is_string();
        if let Some(linked) = &mut self.scene.answers {
            Rc::make_mut(linked).0.insert(task.clone(), answer);
            self.opened.is_own_work = true;
        } else {
            self.answers.own.set(&task, answer, js_sys::Date::now());
            self.save_answers();
        }
        self.answers.latest = Some(task);
        if is_typed { self.await_pause() } else { self.read() }
    }

    fn save_answers(&mut self) {
        let saved = self.answers.exercise.and_then(|exercise| answers::save(exercise, &self.answers.own));
        self.answers.is_refused = saved.is_none();
    }

    /// From another window. They are graded after a pause, since the student may be typing there.
    pub(super) fn take_in_answers(&mut self, others: &DatedAnswers) {
        if self.answers.own.merge(others) {
            self.save_answers();
            self.await_pause();
        }
    }

    pub(super) fn read_answers(&mut self) {
        let earlier = self.answers.worksheet.take();
        let Some(plan) = self.checks.plan.clone().filter(|plan| !plan.model.tasks.is_empty()) else { return };
        if earlier.as_ref().is_none_or(|earlier| !Rc::ptr_eq(&earlier.plan, &plan.0)) {
            let exercise = identity(&plan.text);
            if self.answers.exercise.replace(exercise) != Some(exercise) {
                // An author's trial answers stay through an edit, but replace none that the new exercise has.
                self.answers.own = std::mem::take(&mut self.answers.own).backdated();
            }
            self.answers.own.merge(&answers::load(exercise));
            self.answers.elsewhere = answers::elsewhere(exercise);
        }
        if earlier.is_none() && self.scene.shows_source && self.editor.pause.is_some() {
            self.scene.view = View::Tasks;
        }
        let only = self.scene.focus.as_deref().filter(|_| self.framing.embedded);
        self.answers.worksheet = Some(Same(Worksheet::new(plan.0, self.submission(), only, earlier.as_deref()).into()));
    }

    pub(super) fn tell_host_of_grades(&mut self) {
        let Some(worksheet) = self.answers.worksheet.clone().filter(|_| self.framing.embedded) else { return };
        for entry in &worksheet.entries {
            let task = &entry.task.name;
            let Some(grade) = entry.grade(&self.checks.cache) else { continue };
            let news = json!({"task": task, "grade": grade.word(), "why": grade.why(), "answer": entry.answer});
            if self.answers.told.get(task).map_or(grade != Grade::Unanswered, |told| *told != news) {
                windows::tell_host(&json!({"altlGrade": news}));
                self.answers.told.insert(task.clone(), news);
            }
        }
    }
}
