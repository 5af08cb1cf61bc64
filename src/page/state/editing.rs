//! The text in the editor: how it changes, and when it is read.

use std::rc::Rc;

use gloo::timers::callback::Timeout;

use super::State;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::present::editor::analysis::{self, AnalysedText};

/// The text is read again once typing has paused this long: longer than the gap between two keys.
const TYPING_PAUSE_MS: u32 = 400;

impl State {
    pub fn is_reading(&self) -> bool {
        self.editor.reader.is_busy()
    }

    pub(super) fn await_pause(&mut self) {
        let paused = self.send.reform(|()| Action::Paused);
        self.editor.pause = Some(Timeout::new(TYPING_PAUSE_MS, move || paused.emit(())));
    }

    pub(super) fn edit_text(&mut self, text: Rc<str>) {
        self.scene.edit(text);
        self.opened.is_own_work = true;
        self.trace_edits.yield_to_text();
        self.answers.latest = None;
    }

    pub(super) fn rewrite(&mut self, text: String) {
        self.edit_text(text.into());
        self.editor.revision += 1;
        self.read();
    }

    pub(super) fn read(&mut self) {
        self.editor.pointed = None;
        let text = &self.scene.text;
        let example = self.opened.example.filter(|selection| selection.is_kept_in(text));
        self.opened.caption = example.map(|selection| (selection, selection.text() != **text));
        let is_known = self.editor.reading.is_of(text, self.scene.origin) && self.editor.reading.model.is_some();
        match analysis::read_if_quick(text, self.scene.origin).or(is_known.then(|| self.editor.reading.0.clone())) {
            Some(reading) => self.take_reading(reading),
            None => self.editor.reader.read(text.clone(), self.scene.origin),
        }
        self.editor.pause = None;
    }

    pub(super) fn take_reading(&mut self, reading: Rc<AnalysedText>) {
        self.editor.reader.stop();
        self.editor.reading = Same(reading);
        if let Some(model) = &self.editor.reading.model
            && self.checks.plan.as_ref().is_none_or(|plan| !Rc::ptr_eq(&plan.model, model))
        {
            self.checks.plan = Some(self.plan_for(&self.editor.reading.text, model));
        }
        self.follow_formula();
        self.read_answers();
    }

    pub(super) fn follow_formula(&mut self) {
        if let Some(plan) = &self.checks.plan {
            self.trace_edits.follow(&mut self.scene.edited, &plan.model);
        }
    }
}
