//! One set of answers in all the windows of a course page, and the submission that they make together.

use serde_json::{Value, json};

use super::State;
use crate::check::grading::{ExerciseAnswers, Submission};
use crate::page::store::dated_answers::CarriedAnswers;
use crate::page::store::{answers, storage};
use crate::page::windows::{self, AnswerSheet, WindowNews};

impl State {
    fn sheet(&self) -> Option<AnswerSheet> {
        let tasks = self.answers.worksheet.as_ref()?.plan.model.tasks.iter().map(|task| task.name.clone()).collect();
        Some(AnswerSheet { exercise: self.answers.exercise?, tasks, answers: self.answers.own.clone() })
    }

    pub(super) fn publish_answers(&self) {
        self.windows.publish(self.sheet());
    }

    pub(super) fn hear(&mut self, news: WindowNews) {
        let sheets = match news {
            WindowNews::FromTab(sheet) => vec![sheet],
            WindowNews::FromHost(page) => {
                self.course_page = page;
                self.course_page.sheets().collect()
            }
            WindowNews::Storage => {
                self.rescue_draft();
                return self.recall_answers();
            }
        };
        let own = self.answers.exercise;
        sheets
            .iter()
            .filter(|sheet| Some(sheet.exercise) == own)
            .for_each(|sheet| self.take_in_answers(&sheet.answers));
    }

    fn recall_answers(&mut self) {
        self.answers.exercise.into_iter().for_each(|exercise| self.take_in_answers(&answers::load(exercise)));
    }

    /// The host then loads the embeds that nobody has scrolled to.
    pub(super) fn gather_answers(&mut self) {
        self.recall_answers();
        windows::tell_host(&json!({"altlHandIn": true}));
    }

    /// For a new tab, unless the answers on show came in a link.
    pub fn answers_to_carry(&self) -> Option<CarriedAnswers> {
        let carried =
            || CarriedAnswers { answers: self.answers.own.clone(), is_third_party: storage::is_third_party() };
        (self.answers.worksheet.is_some() && self.scene.answers.is_none()).then(carried)
    }

    /// A link that was passed on is another student's, and replaces no answer.
    pub(super) fn take_carried(&mut self, CarriedAnswers { answers, is_third_party }: CarriedAnswers) {
        if windows::was_opened_from_this_site() || !self.answers.own.would_lose_to(&answers) {
            self.answers.is_apart_from_embed = is_third_party;
            self.take_in_answers(&answers);
        } else {
            self.scene.answers = Some(answers.answers.into());
        }
        self.read();
    }

    /// The answers to all the exercises of the course page, and how many exercises those are.
    pub fn to_hand_in(&self) -> (Submission, usize) {
        let Some(own) = self.sheet().filter(|_| self.scene.answers.is_none()) else {
            return (self.submission().clone(), 1);
        };
        let mut sheets = vec![own];
        for sheet in self.course_page.sheets() {
            match sheets.iter_mut().find(|known| known.exercise == sheet.exercise) {
                Some(known) => _ = known.answers.merge(&sheet.answers),
                None => sheets.push(sheet),
            }
        }
        let count = sheets.len();
        let mut parts = sheets.into_iter().map(|AnswerSheet { exercise, tasks, answers }| {
            let mut answers = answers.answers;
            // The names tell an exercise from the others even after it has been corrected.
            tasks.into_iter().filter(|_| count > 1).for_each(|task| _ = answers.0.entry(task).or_insert(Value::Null));
            ExerciseAnswers { exercise: Some(exercise), answers }
        });
        (parts.next().expect("its own is the first").bundled_with(parts.collect()), count)
    }
}
