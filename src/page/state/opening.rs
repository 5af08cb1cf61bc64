//! Another text on the page: an example, a draft or a file. And the way back to a file.

use gloo::file::callbacks::read_as_bytes;

use super::State;
use super::work::{Answers, OpenDraft};
use crate::model::Origin;
use crate::page::action::Action;
use crate::page::browser;
use crate::page::same::Same;
use crate::page::store::drafts::{self, Stored};
use crate::page::store::scene::{Scene, View};
use crate::page::trace_edits::TraceEdits;
use crate::present::editor::analysis::AnalysedText;
use crate::present::gallery::{Selection, resized};
use crate::syntax::altl::seems_to_set_a_task;
use crate::syntax::{Language, limits};

impl State {
    pub(super) fn open(&mut self, mut scene: Scene, example: Option<Selection>) {
        self.editor.revision += 1;
        if !self.framing.embedded {
            // An embed has neither drafts nor Back, so there undo is the one way to an earlier text.
            if !scene.text.is_empty() {
                self.editor.first_revision = self.editor.revision;
            }
            scene.is_for_students |= self.framing.read_only && seems_to_set_a_task(&scene.text);
            self.framing.read_only |= scene.is_for_students;
        }
        scene.shows_source &= !scene.is_for_students;
        self.scene = scene;
        self.opened.example = example;
        self.opened.file_name = None;
        self.opened.is_own_work = false;
        self.checks.plan = None;
        self.draft = OpenDraft::default();
        self.notice = None;
        self.trace_edits = TraceEdits::default();
        self.exploring.start_afresh();
        self.answers = Answers::default();
        self.opened.is_welcome = false;
        self.editor.pause = None;
        self.editor.reading = Same(AnalysedText::unread(&self.scene.text, self.scene.origin).into());
        self.change_cache(|cache, _| cache.limit_all());
        self.read();
    }

    /// A link's `readonly` is about that link's text, and not about one that the user chooses.
    pub(super) fn open_by_choice(&mut self, scene: Scene, example: Option<Selection>) {
        if !self.framing.embedded {
            self.framing.read_only = false;
            browser::scroll_to_top();
        }
        self.open(scene, example);
    }

    pub(super) fn open_example(&mut self, selection: Selection) {
        let mut scene = Scene::of_example(selection);
        // A course may well have set the gallery's own exercises.
        scene.is_for_students = self.hides_solutions() && seems_to_set_a_task(&scene.text);
        if selection.size.is_some() && self.opened.example.is_some_and(|open| open.example == selection.example) {
            scene.options = self.scene.options.clone();
            scene.view = self.scene.view;
        }
        self.open_by_choice(scene, Some(selection));
        self.leave_table();
    }

    /// Of a family that the user has worked on, only the one line changes.
    pub(super) fn resize(&mut self, size: usize) {
        let Some(open) = self.opened.example else { return };
        let selection = open.example.at(Some(size));
        if self.scene.edited.is_none() && self.scene.run.is_none() && *self.scene.text == open.text() {
            return self.update(Action::OpenExample(selection));
        }
        self.opened.example = Some(selection);
        self.rewrite(resized(&self.scene.text, selection.size.unwrap_or(size)));
    }

    pub(super) fn open_draft(&mut self, draft: Stored) {
        self.open_by_choice(draft.scene.clone(), None);
        self.opened.file_name = draft.file.clone();
        self.continue_draft(Some(draft));
        // Saved again, so that it is the newest and the next visit opens it.
        self.save_draft();
    }

    pub(super) fn open_conversion(&mut self, scene: Scene) {
        // The original is kept as a draft, even if it came from a link.
        self.opened.is_own_work |= self.opened.example.is_none();
        self.keep_draft();
        self.open_own(scene, None);
    }

    fn open_own(&mut self, scene: Scene, file: Option<String>) {
        self.open_by_choice(scene, None);
        let known = drafts::find(&self.scene, file.as_deref());
        self.opened.file_name = file;
        self.continue_draft(known);
        if !self.framing.embedded {
            self.save_draft();
        }
    }

    /// The table has no text of its own, and a student's exercise has no place for it.
    pub(super) fn open_table(&mut self) {
        if self.hides_solutions() {
            self.open_by_choice(Scene::new(""), None);
        }
        self.scene.view = View::Table;
    }

    pub(super) fn read_file(&mut self, file: gloo::file::File) {
        let name = file.name();
        // UTF-32 takes four bytes for one, and four for its mark.
        if file.size() > 4 * limits::TEXT_BYTES as u64 + 4 {
            return self.refuse_file(&name);
        }
        let send = self.send.clone();
        self.opened.file_reader =
            Some(read_as_bytes(&file, move |bytes| send.emit(Action::FileRead(name, bytes.ok()))));
    }

    fn refuse_file(&mut self, name: &str) {
        self.notice = Some(format!("{name} was not opened: {}.", limits::too_much_text().message()));
    }

    pub(super) fn open_file(&mut self, name: String, text: &str) {
        if text.len() > limits::TEXT_BYTES {
            return self.refuse_file(&name);
        }
        self.open_own(Scene { origin: Origin::of_file(&name), ..Scene::new(text) }, Some(name));
    }

    pub(super) fn save_file(&self) {
        let unnamed = match self.editor.reading.language {
            Language::Altl => "model.altl",
            Language::Ocra => "model.oss",
            Language::Smv => "model.smv",
        };
        let name = self.opened.file_name.as_deref().unwrap_or(unnamed);
        browser::download(name, "application/octet-stream", self.scene.text.as_bytes());
    }
}
