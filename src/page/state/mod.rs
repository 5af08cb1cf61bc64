//! All the state of the page that outlives a view, and what each action does to it.

mod answers;
mod visits;

use std::rc::Rc;

use gloo::file::callbacks::{FileReader, read_as_bytes};
use gloo::timers::callback::Timeout;
use serde_json::Value;
use yew::Callback;

use super::action::{Action, DialogKind};
use super::browser::{self, SizeWatch};
use super::jobs::cache::ResultCache;
use super::jobs::plan::{Job, Plan, table_jobs};
use super::jobs::reader::BackgroundReader;
use super::jobs::runner::{Runner, Update};
use super::jobs::worksheet::Worksheet;
use super::navigation::Navigation;
use super::same::Same;
use super::store::drafts::{self, Stored};
use super::store::link::{self, Framing};
use super::store::scene::{Scene, View};
use super::trace_edits::TraceEdits;
use super::workers::protocol::{JobResult, Question};
use crate::check::grading::Submission;
use crate::check::report::Progress;
use crate::collections::Map;
use crate::model::{Model, Origin};
use crate::present::editor::analysis::{self, AnalysedText};
use crate::present::gallery::Selection;
use crate::present::needs::NeededParts;
use crate::syntax::{Language, Span, decode, limits};

/// The text is read again once typing has paused this long: longer than the gap between two keys.
const TYPING_PAUSE_MS: u32 = 400;
const OFFLINE_COPY_MS: u32 = 4_000;
const UNSAVED: &str = "This browser would not store your draft. Use Save or Share to keep your work.";

#[derive(Default)]
pub struct Answers {
    /// `None` unless the text has tasks.
    pub worksheet: Option<Same<Worksheet>>,
    /// To tasks of the same names in other exercises.
    pub elsewhere: Submission,
    /// This browser's, and any that it would not store.
    own: Submission,
    /// For each task, the last message to the host of the embed.
    told: Map<String, Value>,
    is_storage_refusing: bool,
}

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
    /// Whether the scene holds work of the user's, which must be kept.
    is_own_work: bool,
    draft: Option<Stored>,
    /// The user's choice for an embed, which comes before its host's.
    is_expanded: Option<bool>,
    /// Whether the last draft was refused. The user is told once, and not at every key.
    is_storage_refusing: bool,
    /// What the text began as.
    example: Option<Selection>,
    file_name: Option<String>,
    /// In an embed, the last link from its host that could be read.
    host_link: String,
    navigation: Navigation,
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
            draft: None,
            is_storage_refusing: false,
            example: None,
            file_name: None,
            host_link: String::new(),
            navigation: Navigation::new(send.reform(|()| Action::Navigated)),
            runner: Runner::new(helpers, send.reform(|(job, news)| Action::JobUpdate(job, news))),
            reader: BackgroundReader::new(send.reform(Action::Read)),
            pause: None,
            file_reader: None,
            offline_copy: (!framing.embedded).then(|| Timeout::new(OFFLINE_COPY_MS, browser::keep_for_offline_use)),
            _height_watch: framing.embedded.then(browser::report_height_to_host),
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
        if leads_elsewhere && self.pause.is_some() {
            self.update(Action::Paused);
        }
        self.act(action);
        self.keep_draft();
        self.keep_visit(leads_elsewhere);
        self.keep_working();
        self.tell_host_of_grades();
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

    fn explanation(&self) -> Option<Job> {
        let check = self.plan.as_ref()?.explained(self.scene.focus.as_ref()?)?;
        self.cache.once_proved(check, Question::Needs).filter(|_| self.scene.view == View::Verdicts)
    }

    fn spare_premises(&self) -> Option<Vec<Span>> {
        let job = self.explanation().filter(|_| !self.is_stale())?;
        let JobResult::Needs(Ok(needs)) = &**self.cache.answer(&job)? else { return None };
        Some(NeededParts::of(&job.model, job.goal, &job.options, needs).spare)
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
            Action::Answer(task, answer) => {
                let is_typed = answer.is_string();
                self.answer(task, answer);
                if is_typed { self.await_pause() } else { self.read() }
            }
            Action::RecallAnswers => {
                self.recall_answers();
                self.read();
            }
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
            Action::Start(text) => {
                self.open(Scene::new(text), None);
                self.first_revision = self.revision;
                self.started = Some(self.revision);
            }
            Action::Paused => self.read(),
            Action::Read(reading) => self.take_reading(reading.into()),
            Action::Rewrite(text) => {
                self.edit_text(text.into());
                self.revision += 1;
                self.read();
            }
            Action::SetOptions(options) => self.adjust(Scene { options, ..self.scene.clone() }),
            Action::SetView(view) => self.scene.view = view,
            Action::Point(place) => self.pointed = place,
            Action::Focus(name) => self.scene.focus = Some(name),
            Action::EditTrace(edited) => {
                self.is_own_work |= edited.is_some();
                self.trace_edits.edit(&mut self.scene.edited, edited.map(Rc::new));
                self.follow_formula();
            }
            Action::UndoTraceEdit => {
                self.trace_edits.undo(&mut self.scene.edited);
                self.follow_formula();
            }
            Action::RedoTraceEdit => {
                self.trace_edits.redo(&mut self.scene.edited);
                self.follow_formula();
            }
            Action::Navigated => self.navigation.arrival().into_iter().for_each(|arrival| self.arrive(arrival)),
            Action::OpenExample(selection) => self.open_example(selection),
            Action::OpenDraft(draft) => {
                self.open(draft.scene.clone(), None);
                // Saved again, so that it is the newest and the next visit opens it.
                self.is_own_work = true;
                self.draft = drafts::save(&draft.scene, Some(&draft)).or(Some(draft));
            }
            Action::OpenFile(file) => self.read_file(file.into()),
            Action::OpenConversion(scene) => {
                // The original is kept as a draft, even if it came from a link.
                self.is_own_work |= self.example.is_none();
                self.keep_draft();
                self.open(scene, None);
                self.is_own_work = true;
            }
            Action::FileRead(name, None) => self.notice = Some(format!("{name} could not be read.")),
            Action::FileRead(name, Some(bytes)) => self.open_file(name, &decode(&bytes)),
            Action::Save => {
                let unnamed = match self.reading.language {
                    Language::Altl => "model.altl",
                    Language::Ocra => "model.oss",
                    Language::Smv => "model.smv",
                };
                let name = self.file_name.as_deref().unwrap_or(unnamed);
                browser::download(name, "application/octet-stream", self.scene.text.as_bytes());
            }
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
    }

    /// Takes a scene that has the same text.
    fn adjust(&mut self, scene: Scene) {
        self.scene = scene;
        self.plan = self.plan.take().map(|plan| self.plan_for(&plan.text, &plan.model));
        self.read();
    }

    fn apply_framing(&self) {
        browser::set_flag("data-theme", self.framing.dark.map(|dark| if dark { "dark" } else { "light" }));
        browser::set_flag("data-embedded", self.framing.embedded.then_some(""));
    }

    fn open(&mut self, scene: Scene, example: Option<Selection>) {
        self.revision += 1;
        // An embed has neither drafts nor Back, so there undo is the one way to an earlier text.
        if !self.framing.embedded && !scene.text.is_empty() {
            self.first_revision = self.revision;
        }
        self.scene = scene;
        self.example = example;
        self.file_name = None;
        self.is_own_work = false;
        self.plan = None;
        self.draft = None;
        self.notice = None;
        self.is_storage_refusing = false;
        self.trace_edits = TraceEdits::default();
        self.answers = Answers::default();
        self.is_welcome = false;
        self.pause = None;
        self.reading = Same(AnalysedText::unread(&self.scene.text, self.scene.origin).into());
        self.read();
    }

    fn open_example(&mut self, selection: Selection) {
        let mut scene = Scene::of_example(selection);
        if selection.size.is_some() && self.example.is_some_and(|open| open.example == selection.example) {
            scene.options = self.scene.options.clone();
            scene.view = self.scene.view;
        }
        self.open(scene, Some(selection));
        self.leave_table();
    }

    fn read_file(&mut self, file: gloo::file::File) {
        let name = file.name();
        // UTF-32 takes four bytes for one, and four for its mark.
        if file.size() > 4 * limits::TEXT_BYTES as u64 + 4 {
            return self.refuse_file(&name);
        }
        let send = self.send.clone();
        self.file_reader = Some(read_as_bytes(&file, move |bytes| send.emit(Action::FileRead(name, bytes.ok()))));
    }

    fn refuse_file(&mut self, name: &str) {
        self.notice = Some(format!("{name} was not opened: {}.", limits::too_much_text().message()));
    }

    fn open_file(&mut self, name: String, text: &str) {
        if text.len() > limits::TEXT_BYTES {
            return self.refuse_file(&name);
        }
        self.open(Scene { origin: Origin::of_file(&name), ..Scene::new(text) }, None);
        self.file_name = Some(name);
        self.is_own_work = true;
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

    fn keep_draft(&mut self) {
        if !self.is_own_work
            || self.framing.embedded
            || self.draft.as_ref().is_some_and(|kept| kept.scene == self.scene)
        {
            return;
        }
        let saved = drafts::save(&self.scene, self.draft.as_ref());
        match saved {
            None if !self.is_storage_refusing => self.notice = Some(UNSAVED.into()),
            None => {}
            Some(_) => _ = self.notice.take_if(|notice| notice == UNSAVED),
        }
        self.is_storage_refusing = saved.is_none();
        self.draft = saved.or(self.draft.take());
    }

    fn wanted(&self) -> Vec<Job> {
        match &self.plan {
            _ if self.scene.view == View::Table => self.table.to_vec(),
            _ if self.shows_tasks() => self.answers.worksheet.iter().flat_map(|sheet| sheet.jobs()).cloned().collect(),
            Some(plan) if self.reading.model.is_some() => {
                self.explanation().into_iter().chain(self.cache.wanted(plan)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn change_cache(&mut self, change: impl FnOnce(&mut ResultCache, &[Job])) {
        let mut cache = ResultCache::clone(&self.cache);
        let wanted = self.wanted();
        change(&mut cache, &wanted);
        cache.evict(&wanted);
        self.cache = Same(Rc::new(cache));
    }

    fn keep_working(&mut self) {
        if self.scene.view == View::Table && self.table.is_empty() {
            self.table = Same(table_jobs().into());
        }
        let next = self.cache.next(&self.wanted());
        self.runner.work_on(next.as_ref());
        if self.running.as_ref().map(|(job, _)| job) != next.as_ref() {
            self.running = next.map(|job| (job, Progress::default()));
        }
    }
}
