//! All the state of the page that outlives a view, and what each action does to it.

use std::rc::Rc;

use gloo::events::EventListener;
use gloo::file::callbacks::{FileReader, read_as_bytes};
use gloo::timers::callback::Timeout;
use yew::Callback;

use super::action::{Action, DialogKind};
use super::browser::{self, SizeWatch};
use super::jobs::cache::ResultCache;
use super::jobs::plan::{Job, Plan, table_jobs};
use super::jobs::runner::{Runner, Update};
use super::same::Same;
use super::store::drafts::{self, Stored};
use super::store::link::{self, Framing};
use super::store::scene::{Scene, View};
use crate::check::report::Progress;
use crate::model::Model;
use crate::present::editor::analysis::{self, AnalysedText};
use crate::present::gallery::{Example, SIMPLIFIED_SENDER};
use crate::syntax::{Language, decode, limits};

/// The text is read again once typing has paused this long: longer than the gap between two keys.
const TYPING_PAUSE_MS: u32 = 400;
const UNSAVED: &str = "This browser would not store your draft. Use Save or Share to keep your work.";

pub struct State {
    pub scene: Scene,
    pub framing: Framing,
    /// Counts the times that the page itself has changed the text.
    pub revision: usize,
    /// Of the text at the last pause in typing.
    pub reading: Same<AnalysedText>,
    /// For the last text that had no errors.
    pub plan: Option<Same<Plan>>,
    pub table: Same<[Job]>,
    pub cache: Same<ResultCache>,
    pub running: Option<(Job, Progress)>,
    /// Where the text came from, and at what size.
    pub example: Option<(&'static Example, Option<usize>)>,
    pub notice: Option<String>,
    pub dialog: Option<DialogKind>,
    pub send: Callback<Action>,
    /// Whether the scene holds work of the user's, which must be kept.
    is_own_work: bool,
    draft: Option<Stored>,
    file_name: Option<String>,
    runner: Runner,
    pause: Option<Timeout>,
    file_reader: Option<FileReader>,
    _watches: (EventListener, Option<SizeWatch>),
}

impl State {
    pub fn new(send: Callback<Action>) -> Self {
        let framing = link::framing(&browser::hash());
        let follow = send.reform(|()| Action::FollowLink);
        let on_hash = EventListener::new(&gloo::utils::window(), "hashchange", move |_| follow.emit(()));
        // A page may hold many embeds.
        let helpers = if framing.embedded { 0 } else { browser::cores() - 1 };
        let mut state = Self {
            scene: Scene::new(""),
            framing,
            revision: 0,
            reading: Same(analysis::read("")),
            plan: None,
            table: Same([].into()),
            cache: Same(Rc::default()),
            running: None,
            example: None,
            notice: None,
            dialog: None,
            is_own_work: false,
            draft: None,
            file_name: None,
            runner: Runner::new(helpers, send.reform(|(job, news)| Action::JobUpdate(job, news))),
            pause: None,
            file_reader: None,
            _watches: (on_hash, framing.embedded.then(browser::report_height_to_host)),
            send,
        };
        if !framing.embedded {
            browser::keep_for_offline_use();
        }
        // A damaged link shows its notice over an empty page, not over results that it did not ask for.
        if link::read(&browser::hash()) == Ok(None) && !framing.embedded {
            let first_visit = Action::OpenExample(&SIMPLIFIED_SENDER, None);
            state.act(drafts::all().into_iter().next().map_or(first_visit, Action::OpenDraft));
        }
        state.update(Action::FollowLink);
        state
    }

    pub fn update(&mut self, action: Action) {
        if let Action::JobUpdate(job, Update::Progress(progress)) = action {
            self.running.iter_mut().filter(|(running, _)| *running == job).for_each(|running| running.1 = progress);
            return;
        }
        self.act(action);
        self.keep_draft();
        self.keep_working();
    }

    /// Whether the results are for some other text than the one in the editor.
    pub fn is_stale(&self) -> bool {
        self.plan.as_ref().is_none_or(|plan| plan.text != self.scene.text)
    }

    pub fn is_dark(&self) -> bool {
        self.framing.dark.unwrap_or_else(|| browser::media_matches("(prefers-color-scheme: dark)"))
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Typed(text) => {
                self.scene.text = text;
                self.is_own_work = true;
                let paused = self.send.reform(|()| Action::Paused);
                self.pause = Some(Timeout::new(TYPING_PAUSE_MS, move || paused.emit(())));
                self.leave_table();
            }
            Action::Paused => self.read(),
            Action::Rewrite(text) => {
                self.scene.text = text.into();
                self.is_own_work = true;
                self.revision += 1;
                self.read();
            }
            Action::SetOptions(options) => {
                self.scene.options = options;
                self.plan = self.plan.take().map(|plan| self.plan_for(&plan.text, &plan.model));
                self.read();
            }
            Action::SetView(view) => self.scene.view = view,
            Action::Focus(name) => self.scene.focus = Some(name),
            Action::EditTrace(edited) => {
                self.is_own_work |= edited.is_some();
                self.scene.edited = edited.map(Rc::new);
            }
            Action::FollowLink => self.follow_link(),
            Action::OpenExample(example, size) => {
                let view = if example.opens_on_rewriting() { View::Rewriting } else { View::Verdicts };
                let mut scene = Scene { view, ..Scene::new(&example.text(size)) };
                if size.is_some() && self.example.is_some_and(|(open, _)| open == example) {
                    scene.options = self.scene.options.clone();
                    scene.view = self.scene.view;
                }
                self.open(scene);
                self.leave_table();
                self.example = Some((example, size));
                browser::forget_link();
            }
            Action::OpenDraft(draft) => {
                self.open(draft.scene.clone());
                // Saved again, so that it is the newest and a reload comes back to it.
                self.is_own_work = true;
                self.draft = drafts::save(&draft.scene, Some(&draft)).or(Some(draft));
                browser::forget_link();
            }
            Action::OpenFile(file) => self.read_file(file.into()),
            Action::OpenConversion(scene) => {
                // The original is kept as a draft, even if it came from a link that is now forgotten.
                self.is_own_work |= self.example.is_none();
                self.keep_draft();
                self.open(scene);
                self.is_own_work = true;
            }
            Action::FileRead(name, None) => self.notice = Some(format!("{name} could not be read.")),
            Action::FileRead(name, Some(bytes)) => self.open_file(name, &decode(&bytes)),
            Action::Save => {
                let unnamed = if self.reading.language == Language::Ocra { "model.oss" } else { "model.altl" };
                let name = self.file_name.as_deref().unwrap_or(unnamed);
                browser::download(name, "application/octet-stream", self.scene.text.as_bytes());
            }
            Action::Show(dialog) => self.dialog = dialog,
            Action::SwitchTheme => {
                self.framing.dark = Some(!self.is_dark());
                self.apply_framing();
            }
            Action::Dismiss => self.notice = None,
            Action::JobUpdate(job, Update::Result(answer)) => self.change_cache(|cache, _| cache.record(&job, answer)),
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

    fn follow_link(&mut self) {
        let hash = browser::hash();
        self.framing = Framing { embedded: self.framing.embedded, ..link::framing(&hash) };
        self.apply_framing();
        match link::read(&hash) {
            Ok(Some(scene)) => self.open(scene),
            Ok(None) => {}
            Err(fault) => {
                self.open(Scene::new(""));
                self.notice = Some(fault);
            }
        }
    }

    fn apply_framing(&self) {
        browser::set_flag("data-theme", self.framing.dark.map(|dark| if dark { "dark" } else { "light" }));
        browser::set_flag("data-embedded", self.framing.embedded.then_some(""));
    }

    fn open(&mut self, scene: Scene) {
        self.revision += 1;
        self.scene = scene;
        self.file_name = None;
        self.is_own_work = false;
        self.plan = None;
        self.example = None;
        self.draft = None;
        self.notice = None;
        self.read();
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
        self.open(Scene::new(text));
        let model = self.reading.model.as_ref().filter(|_| name.to_lowercase().ends_with(".pltl"));
        self.notice = model.and_then(|model| model.black_precedence_warning()).map(|warning| {
            let (line, column) = warning.line_and_column(text);
            format!("At {line}:{column}, {warning}.")
        });
        self.file_name = Some(name);
        self.is_own_work = true;
    }

    fn read(&mut self) {
        self.pause = None;
        self.reading = Same(analysis::read(&self.scene.text));
        if let Some(model) = self.reading.model.as_ref().filter(|_| self.is_stale()) {
            self.plan = Some(self.plan_for(&self.reading.text, model));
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
        browser::forget_link();
        match drafts::save(&self.scene, self.draft.as_ref()) {
            Some(draft) => self.draft = Some(draft),
            None => self.notice = Some(UNSAVED.into()),
        }
    }

    fn wanted(&self) -> Vec<Job> {
        match &self.plan {
            _ if self.scene.view == View::Table => self.table.to_vec(),
            Some(plan) if self.reading.model.is_some() => self.cache.wanted(plan),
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
