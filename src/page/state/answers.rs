//! A student's answers: where they come from, where they are kept, and who hears of their grades.

use std::rc::Rc;

use serde_json::{Value, json};

use super::State;
use crate::check::grading::{Grade, Submission};
use crate::page::browser;
use crate::page::jobs::worksheet::Worksheet;
use crate::page::same::Same;
use crate::page::store::answers;
use crate::page::store::scene::View;
use crate::present::exercise::identity;
use crate::syntax::altl::seems_to_set_a_task;

const UNSAVED: &str = "This browser will not keep your answers. Use “Hand in” to save them before you leave.";

impl State {
    /// Answers that came in a link are shown in place of this browser's, and never replace them.
    pub fn submission(&self) -> &Submission {
        self.scene.answers.as_deref().unwrap_or(&self.answers.own)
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

    /// Whether a student has been given an exercise with an error. Its text would give the solutions away.
    pub fn is_broken_exercise(&self) -> bool {
        let is_students = self.is_for_students() && !self.scene.shows_source;
        is_students && self.reading.model.is_none() && seems_to_set_a_task(&self.scene.text)
    }

    pub fn shows_tasks(&self) -> bool {
        self.is_exercise() || self.answers.worksheet.is_some() && self.scene.view == View::Tasks
    }

    fn exercise(&self) -> Option<u64> {
        self.plan.as_ref().filter(|plan| !plan.model.tasks.is_empty()).map(|plan| identity(&plan.text))
    }

    /// Takes in what is stored. Another embed of the same exercise may have added to it.
    pub(super) fn recall_answers(&mut self) {
        let Some(exercise) = self.exercise() else { return };
        if !self.answers.is_storage_refusing {
            self.answers.own.0.extend(answers::load(exercise).0);
        }
        self.answers.elsewhere = answers::elsewhere(exercise);
    }

    pub(super) fn answer(&mut self, task: String, answer: Value) {
        if let Some(linked) = &mut self.scene.answers {
            Rc::make_mut(linked).0.insert(task, answer);
            self.is_own_work = true;
            return;
        }
        let is_saved = self.exercise().and_then(|exercise| answers::save(exercise, &task, &answer)).is_some();
        if !is_saved && !std::mem::replace(&mut self.answers.is_storage_refusing, true) {
            self.notice = Some(UNSAVED.into());
        }
        self.answers.own.0.insert(task, answer);
    }

    pub(super) fn read_answers(&mut self) {
        let earlier = self.answers.worksheet.take();
        let Some(plan) = self.plan.clone().filter(|plan| !plan.model.tasks.is_empty()) else { return };
        if earlier.is_none() {
            self.recall_answers();
            if self.scene.shows_source && self.pause.is_some() {
                self.scene.view = View::Tasks;
            }
        }
        let only = self.scene.focus.as_deref().filter(|_| self.framing.embedded);
        self.answers.worksheet = Some(Same(Worksheet::new(plan.0, self.submission(), only, earlier.as_deref()).into()));
    }

    pub(super) fn tell_host_of_grades(&mut self) {
        let Some(worksheet) = self.answers.worksheet.clone().filter(|_| self.framing.embedded) else { return };
        for entry in &worksheet.entries {
            let task = &entry.task.name;
            let Some(grade) = entry.grade(&self.cache) else { continue };
            let news = json!({"task": task, "grade": grade.word(), "why": grade.why(), "answer": entry.answer});
            if self.answers.told.get(task).map_or(grade != Grade::Unanswered, |told| *told != news) {
                browser::tell_host(&json!({"altlGrade": news}));
                self.answers.told.insert(task.clone(), news);
            }
        }
    }
}
