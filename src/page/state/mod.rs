//! All the state of the page that outlives a view, and what each action does to it.

mod answers;
mod checking;
mod drafts;
mod embedding;
mod hand_in;
mod opening;
mod visits;
mod work;

use std::rc::Rc;

use gloo::file::callbacks::FileReader;
use gloo::timers::callback::Timeout;
use yew::Callback;

use super::action::{Action, DialogKind};
use super::browser::{self, SizeWatch};
use super::jobs::reader::BackgroundReader;
use super::jobs::runner::{Runner, Update};
use super::navigation::Navigation;
use super::same::Same;
use super::store::link::{self, Framing};
use super::store::scene::{Scene, View};
use super::trace_edits::TraceEdits;
use super::windows::{self, CoursePage, OtherWindows};
use crate::check::report::Progress;
use crate::model::{Model, Origin};
use crate::present::editor::analysis::{self, AnalysedText};
use crate::present::gallery::{Selection, TOUR};
use crate::session::cache::ResultCache;
use crate::session::plan::{Job, Plan};
use crate::syntax::{Span, decode};
use work::{Answers, Embedding, OpenDraft};

/// The text is read again once typing has paused this long: longer than the gap between two keys.
const TYPING_PAUSE_MS: u32 = 400;
const OFFLINE_COPY_MS: u32 = 4_000;

pub struct State {
    pub scene: Scene,
    pub framing: Framing,
    /// Counts the times that the page itself has changed the text.
    pub revision: usize,
    /// The revision that undo goes back to, and no further.
    pub first_revision: usize,
    /// Of the text at the last pause in typing.
    pub reading: Same<AnalysedText>,
    /// For the last text that had no errors.
    pub plan: Option<Same<Plan>>,
    pub table: Same<[Job]>,
    pub cache: Same<ResultCache>,
    pub running: Option<(Job, Progress)>,
    /// The example that the text still is, and whether it has been edited.
    pub caption: Option<(Selection, bool)>,
    pub trace_edits: TraceEdits,
    /// The stretch of the text that is lit.
    pub pointed: Option<Span>,
    /// The premises that the proof on show does not need.
    pub dimmed: Vec<Span>,
    pub answers: Answers,
    /// Whether this is the example that a first visit opens.
    pub is_welcome: bool,
    /// The revision that the user started in order to type.
    pub started: Option<usize>,
    pub notice: Option<String>,
    pub dialog: Option<DialogKind>,
    pub send: Callback<Action>,
    pub draft: OpenDraft,
    pub embedding: Embedding,
    pub file_name: Option<String>,
    /// The other embeds beside this one.
    pub course_page: CoursePage,
    /// Whether the scene holds work of the user's, which must be kept.
    is_own_work: bool,
    /// The user's choice for an embed, which comes before its host's.
    is_expanded: Option<bool>,
    /// What the text began as.
    example: Option<Selection>,
    navigation: Navigation,
    windows: OtherWindows,
    runner: Runner,
    reader: BackgroundReader,
    pause: Option<Timeout>,
    file_reader: Option<FileReader>,
    /// It waits for the first answer, with which it would compete for the network, but not for long.
    offline_copy: Option<Timeout>,
    _height_watch: Option<SizeWatch>,
}

impl State {
    pub fn new(send: Callback<Action>) -> Self {
        let framing = link::framing(&browser::hash());
        // A page may hold many embeds.
        let helpers = if framing.embedded { 0 } else { browser::cores() - 1 };
        let mut state = Self {
            scene: Scene::new(""),
            framing,
            revision: 0,
            first_revision: 0,
            reading: Same(AnalysedText::unread(&"".into(), Origin::Typed).into()),
            plan: None,
            table: Same([].into()),
            cache: Same(Rc::default()),
            running: None,
            caption: None,
            trace_edits: TraceEdits::default(),
            pointed: None,
            dimmed: vec![],
            answers: Answers::default(),
            is_welcome: false,
            started: None,
            is_expanded: None,
            notice: None,
            dialog: None,
            is_own_work: false,
            draft: OpenDraft::default(),
            course_page: CoursePage::default(),
            example: None,
            file_name: None,
            embedding: Embedding::default(),
            navigation: Navigation::new(send.reform(|()| Action::Navigated)),
            runner: Runner::new(helpers, send.reform(|(job, news)| Action::JobUpdate(job, news))).with_early_worker(),
            windows: OtherWindows::new(send.reform(Action::Heard)),
            reader: BackgroundReader::new(send.reform(Action::Read)),
            pause: None,
            file_reader: None,
            offline_copy: (!framing.embedded).then(|| Timeout::new(OFFLINE_COPY_MS, browser::keep_for_offline_use)),
            _height_watch: framing.embedded.then(windows::report_height_to_host),
            send,
        };
        state.update(Action::Navigated);
        state
    }

    pub fn update(&mut self, action: Action) {
        if let Action::JobUpdate(job, Update::Progress(progress)) = action {
            self.running.iter_mut().filter(|(running, _)| *running == job).for_each(|running| running.1 = progress);
            return;
        }
        let leads_elsewhere = action.leads_elsewhere();
        if (leads_elsewhere || matches!(action, Action::Show(_))) && self.pause.is_some() {
            self.update(Action::Paused);
        }
        self.act(action);
        self.keep_draft();
        self.keep_edits_of_embed();
        self.keep_visit(leads_elsewhere);
        self.keep_working();
        self.tell_host_of_grades();
        self.publish_answers();
        if self.running.is_none() && !self.is_reading() && self.offline_copy.take().is_some() {
            browser::keep_for_offline_use();
        }
        self.dimmed = self.spare_premises().unwrap_or_default();
    }

    /// Whether an embed shows little more than its text and its verdicts. To open anything in it expands it.
    pub fn is_compact(&self) -> bool {
        let Scene { view, focus, edited, .. } = &self.scene;
        let is_plain = *view == View::Verdicts && focus.is_none() && edited.is_none();
        self.framing.embedded && !self.is_exercise() && !self.is_expanded.unwrap_or(self.framing.expanded) && is_plain
    }

    /// Where the text began on the tour, however it has been changed. A first visit's example stands by itself.
    pub fn tour_stop(&self) -> Option<usize> {
        let example = self.example.filter(|_| !self.is_welcome)?.example;
        TOUR.iter().position(|stop| stop == example)
    }

    /// Whether the results are for some other text than the one in the editor.
    pub fn is_stale(&self) -> bool {
        self.plan.as_ref().is_none_or(|plan| plan.text != self.scene.text)
    }

    pub fn is_reading(&self) -> bool {
        self.reader.is_busy()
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
                self.is_expanded = Some(is_expanded);
                if !is_expanded {
                    (self.scene.view, self.scene.focus) = (View::Verdicts, None);
                }
            }
            Action::ReturnToOriginal => self.return_to_original(),
            Action::Start(text) => {
                self.open_by_choice(Scene::new(text), None);
                self.first_revision = self.revision;
                self.started = Some(self.revision);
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
            Action::SetView(view) => self.scene.view = view,
            Action::Point(place) => self.pointed = place,
            Action::Focus(name) => self.scene.focus = Some(name),
            Action::EditTrace(edited) => {
                self.is_own_work |= edited.is_some();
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

    fn await_pause(&mut self) {
        let paused = self.send.reform(|()| Action::Paused);
        self.pause = Some(Timeout::new(TYPING_PAUSE_MS, move || paused.emit(())));
    }

    fn leave_table(&mut self) {
        if self.scene.view == View::Table {
            self.scene.view = View::Verdicts;
        }
    }

    fn edit_text(&mut self, text: Rc<str>) {
        self.scene.edit(text);
        self.is_own_work = true;
        self.trace_edits.yield_to_text();
        self.answers.latest = None;
    }

    fn rewrite(&mut self, text: String) {
        self.edit_text(text.into());
        self.revision += 1;
        self.read();
    }

    /// Takes a scene that has the same text.
    fn adjust(&mut self, scene: Scene) {
        if scene.options.timeout != self.scene.options.timeout {
            self.change_cache(|cache, _| cache.limit_all());
        }
        self.scene = scene;
        self.plan = self.plan.take().map(|plan| self.plan_for(&plan.text, &plan.model));
        self.read();
    }

    fn apply_framing(&self) {
        browser::set_flag("data-theme", self.framing.dark.map(|dark| if dark { "dark" } else { "light" }));
        browser::set_flag("data-embedded", self.framing.embedded.then_some(""));
    }

    fn read(&mut self) {
        self.pointed = None;
        let text = &self.scene.text;
        let example = self.example.filter(|selection| selection.is_kept_in(text));
        self.caption = example.map(|selection| (selection, selection.text() != **text));
        let is_known = self.reading.is_of(text, self.scene.origin) && self.reading.model.is_some();
        match analysis::read_if_quick(text, self.scene.origin).or(is_known.then(|| self.reading.0.clone())) {
            Some(reading) => self.take_reading(reading),
            None => self.reader.read(text.clone(), self.scene.origin),
        }
        self.pause = None;
    }

    fn take_reading(&mut self, reading: Rc<AnalysedText>) {
        self.reader.stop();
        self.reading = Same(reading);
        if let Some(model) = &self.reading.model
            && self.plan.as_ref().is_none_or(|plan| !Rc::ptr_eq(&plan.model, model))
        {
            self.plan = Some(self.plan_for(&self.reading.text, model));
        }
        self.follow_formula();
        self.read_answers();
    }

    fn follow_formula(&mut self) {
        if let Some(plan) = &self.plan {
            self.trace_edits.follow(&mut self.scene.edited, &plan.model);
        }
    }

    fn plan_for(&self, text: &Rc<str>, model: &Rc<Model>) -> Same<Plan> {
        Same(Rc::new(Plan::new(text.clone(), model.clone(), self.scene.options.clone())))
    }
}
