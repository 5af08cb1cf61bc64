//! All the state of the page that outlives a view, and what each action does to it.

mod answers;
mod checking;
mod checks;
mod drafts;
mod editing;
mod editor;
mod embedding;
mod explored;
mod exploring;
mod hand_in;
mod opening;
mod visits;
mod work;

use std::rc::Rc;

use gloo::timers::callback::Timeout;
use yew::Callback;

use super::action::{Action, DialogKind};
use super::browser::{self, SizeWatch};
use super::jobs::runner::Update;
use super::navigation::Navigation;
use super::store::link::{self, Framing};
use super::store::scene::{Scene, View};
use super::trace_edits::TraceEdits;
use super::windows::{self, CoursePage, OtherWindows};
use crate::present::gallery::TOUR;
use crate::session::cache::ResultCache;
use crate::syntax::decode;
use checks::Checks;
use editor::EditorState;
use explored::Exploring;
use work::{Answers, Embedding, OpenDraft, Opened};

const OFFLINE_COPY_MS: u32 = 4_000;

pub struct State {
    pub scene: Scene,
    pub framing: Framing,
    pub opened: Opened,
    pub editor: EditorState,
    pub checks: Checks,
    pub trace_edits: TraceEdits,
    pub exploring: Exploring,
    pub answers: Answers,
    pub draft: OpenDraft,
    pub embedding: Embedding,
    /// The other embeds beside this one.
    pub course_page: CoursePage,
    pub notice: Option<String>,
    pub dialog: Option<DialogKind>,
    pub send: Callback<Action>,
    navigation: Navigation,
    windows: OtherWindows,
    /// It waits for the first answer, with which it would compete for the network, but not for long.
    offline_copy: Option<Timeout>,
    _height_watch: Option<SizeWatch>,
}

impl State {
    pub fn new(send: Callback<Action>) -> Self {
        let framing = link::framing(&browser::hash());
        let mut state = Self {
            scene: Scene::new(""),
            framing,
            opened: Opened::default(),
            editor: EditorState::new(&send),
            checks: Checks::new(framing, &send),
            trace_edits: TraceEdits::default(),
            exploring: Exploring::new(),
            answers: Answers::default(),
            draft: OpenDraft::default(),
            embedding: Embedding::default(),
            course_page: CoursePage::default(),
            notice: None,
            dialog: None,
            navigation: Navigation::new(send.reform(|()| Action::Navigated)),
            windows: OtherWindows::new(send.reform(Action::Heard)),
            offline_copy: (!framing.embedded).then(|| Timeout::new(OFFLINE_COPY_MS, browser::keep_for_offline_use)),
            _height_watch: framing.embedded.then(windows::report_height_to_host),
            send,
        };
        state.update(Action::Navigated);
        state
    }

    pub fn update(&mut self, action: Action) {
        if let Action::JobUpdate(job, Update::Progress(progress)) = action {
            self.checks
                .running
                .iter_mut()
                .filter(|(running, _)| *running == job)
                .for_each(|running| running.1 = progress);
            return;
        }
        let leads_elsewhere = action.leads_elsewhere();
        if (leads_elsewhere || matches!(action, Action::Show(_))) && self.editor.pause.is_some() {
            self.update(Action::Paused);
        }
        self.act(action);
        self.keep_exploring();
        self.keep_draft();
        self.keep_edits_of_embed();
        self.keep_visit(leads_elsewhere);
        self.keep_working();
        self.tell_host_of_grades();
        self.publish_answers();
        if self.checks.running.is_none() && !self.is_reading() && self.offline_copy.take().is_some() {
            browser::keep_for_offline_use();
        }
        self.editor.dimmed = self.spare_premises().unwrap_or_default();
    }

    /// Whether an embed shows little more than its text and its verdicts. To open anything in it expands it.
    pub fn is_compact(&self) -> bool {
        let Scene { view, focus, layout, edited, .. } = &self.scene;
        let is_plain = *view == View::Verdicts && focus.is_none() && layout.local.is_empty() && edited.is_none();
        self.framing.embedded
            && !self.is_exercise()
            && !self.embedding.is_expanded.unwrap_or(self.framing.expanded)
            && is_plain
    }

    /// Where the text began on the tour, however it has been changed. A first visit's example stands by itself.
    pub fn tour_stop(&self) -> Option<usize> {
        let example = self.opened.example.filter(|_| !self.opened.is_welcome)?.example;
        TOUR.iter().position(|stop| stop == example)
    }

    pub fn is_dark(&self) -> bool {
        self.framing.dark.unwrap_or_else(|| browser::media_matches("(prefers-color-scheme: dark)"))
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Typed(text) => {
                self.edit_text(text);
                self.await_pause();
                self.leave_table();
            }
            Action::Answer(task, answer) => self.answer(task, answer),
            Action::UndoAnswer(task, step) => self.undo_answer(task, step),
            Action::OpenHandIn => self.gather_answers(),
            Action::Heard(news) => self.hear(news),
            Action::ShowSource(is_shown) => {
                self.scene.shows_source = is_shown;
                self.scene.view = if is_shown { View::Tasks } else { View::Verdicts };
            }
            Action::Expand(is_expanded) => {
                self.embedding.is_expanded = Some(is_expanded);
                if !is_expanded && !self.is_run_alone() {
                    (self.scene.view, self.scene.focus) = (View::Verdicts, None);
                    self.scene.layout.local.clear();
                }
            }
            Action::ReturnToOriginal => self.return_to_original(),
            Action::Start(text) => {
                self.open_by_choice(Scene::new(text), None);
                self.editor.first_revision = self.editor.revision;
                self.editor.started = Some(self.editor.revision);
            }
            Action::Paused => self.read(),
            Action::Read(reading) => self.take_reading(reading.into()),
            Action::Rewrite(text) => self.rewrite(text),
            Action::ChangeOptions(change) => {
                let mut scene = self.scene.clone();
                change(&mut scene.options);
                self.adjust(scene);
            }
            Action::SetView(View::Table) => self.open_table(),
            Action::SetView(view) => self.enter_view(view),
            Action::Explore(action) => self.explore(action),
            Action::Point(place) => self.editor.pointed = place,
            Action::Focus(name) => self.scene.focus = Some(name),
            Action::LayOutTrace(layout) => self.scene.layout = layout,
            Action::EditTrace(edited) => {
                self.opened.is_own_work |= edited.is_some();
                self.trace_edits.edit(&mut self.scene.edited, edited.map(Rc::new));
                self.follow_formula();
            }
            Action::UndoTraceEdit(step) => {
                self.trace_edits.step(&mut self.scene.edited, step);
                self.follow_formula();
            }
            Action::Navigated => self.navigation.arrival().into_iter().for_each(|arrival| self.arrive(arrival)),
            Action::OpenExample(selection) => self.open_example(selection),
            Action::Resize(size) => self.resize(size),
            Action::OpenDraft(draft) => self.open_draft(draft),
            Action::OpenFile(file) => self.read_file(file.into()),
            Action::OpenConversion(scene) => self.open_conversion(scene),
            Action::FileRead(name, None) => self.notice = Some(format!("{name} could not be read.")),
            Action::FileRead(name, Some(bytes)) => self.open_file(name, &decode(&bytes)),
            Action::Save => self.save_file(),
            Action::Show(dialog) => self.dialog = dialog,
            Action::SwitchTheme => {
                self.framing.dark = Some(!self.is_dark());
                self.apply_framing();
            }
            Action::Dismiss => self.notice = None,
            Action::JobUpdate(job, Update::Result(answer)) => self.change_cache(|cache, _| cache.record(&job, *answer)),
            Action::JobUpdate(job, Update::Preview(report)) => {
                self.change_cache(|cache, _| cache.preview(&job, *report))
            }
            Action::JobUpdate(_, Update::Progress(_)) => {}
            Action::Request(job) => self.change_cache(|cache, _| cache.request(&job)),
            Action::KeepGoing(jobs) => self.change_cache(|cache, _| jobs.iter().for_each(|job| cache.keep_going(job))),
            Action::Stop => self.change_cache(ResultCache::stop),
        }
    }

    fn leave_table(&mut self) {
        if self.scene.view == View::Table {
            self.scene.view = View::Verdicts;
        }
    }

    fn apply_framing(&self) {
        browser::set_flag("data-theme", self.framing.dark.map(|dark| if dark { "dark" } else { "light" }));
        browser::set_flag("data-embedded", self.framing.embedded.then_some(""));
    }
}
