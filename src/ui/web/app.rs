//! The state of the page, and everything that can happen to it. `shell` draws it.

use std::rc::Rc;

use gloo::events::EventListener;
use gloo::file::callbacks::{FileReader, read_as_bytes};
use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::browser::{self, SizeWatch};
use super::drafts::{self, Stored};
use super::runner::{News, Runner};
use super::{Same, shell};
use crate::check::options::Options;
use crate::check::report::Progress;
use crate::syntax::{Language, decode, limits};
use crate::ui::gallery::{Example, SIMPLIFIED_SENDER};
use crate::ui::language::{self, Reading};
use crate::ui::ledger::{Job, Ledger, Plan, table_jobs};
use crate::ui::link::{self, Framing};
use crate::ui::scene::{Edited, Scene, View};

const TYPING_PAUSE_MS: u32 = 400;
const UNSAVED: &str = "This browser would not store your draft. Use Save or Share to keep your work.";

#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Examples,
    Syntax,
    Share,
    Conversion,
}

pub enum Action {
    Typed(Rc<str>),
    Paused,
    /// A change to the text that the page makes for the user.
    Rewrite(String),
    SetOptions(Options),
    SetView(View),
    Focus(String),
    EditTrace(Option<Edited>),
    FollowLink,
    OpenExample(&'static Example, Option<usize>),
    OpenDraft(Stored),
    OpenFile(web_sys::File),
    OpenConversion(Scene),
    FileRead(String, Option<Vec<u8>>),
    Save,
    Show(Option<Sheet>),
    SwitchTheme,
    Dismiss,
    Heard(Job, News),
    Request(Job),
    KeepGoing(Vec<Job>),
    Stop,
}

pub struct App {
    pub scene: Scene,
    pub framing: Framing,
    /// Counts the times that the page itself has changed the text.
    pub revision: usize,
    /// Of the text at the last pause in typing.
    pub reading: Same<Reading>,
    /// For the last text that had no errors.
    pub plan: Option<Same<Plan>>,
    pub table: Same<[Job]>,
    pub ledger: Same<Ledger>,
    pub running: Option<(Job, Progress)>,
    /// Where the text came from, and at what size.
    pub example: Option<(&'static Example, Option<usize>)>,
    pub notice: Option<String>,
    pub sheet: Option<Sheet>,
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

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let (send, framing) = (context.link().callback(|action| action), link::framing(&browser::hash()));
        let follow = send.reform(|()| Action::FollowLink);
        let on_hash = EventListener::new(&gloo::utils::window(), "hashchange", move |_| follow.emit(()));
        // A page may hold many embeds.
        let helpers = if framing.embedded { 0 } else { browser::cores() - 1 };
        let mut app = Self {
            scene: Scene::new(""),
            framing,
            revision: 0,
            reading: Same(language::read("")),
            plan: None,
            table: Same([].into()),
            ledger: Same(Rc::default()),
            running: None,
            example: None,
            notice: None,
            sheet: None,
            is_own_work: false,
            draft: None,
            file_name: None,
            runner: Runner::new(helpers, send.reform(|(job, news)| Action::Heard(job, news))),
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
            app.act(drafts::all().into_iter().next().map_or(first_visit, Action::OpenDraft));
        }
        Component::update(&mut app, context, Action::FollowLink);
        app
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        if let Action::Heard(job, News::Progress(progress)) = action {
            self.running.iter_mut().filter(|(running, _)| *running == job).for_each(|running| running.1 = progress);
            return true;
        }
        self.act(action);
        self.keep_draft();
        self.keep_working();
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        shell::view(self)
    }
}

impl App {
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
                (self.scene.text, self.is_own_work) = (text, true);
                let paused = self.send.reform(|()| Action::Paused);
                self.pause = Some(Timeout::new(TYPING_PAUSE_MS, move || paused.emit(())));
                self.leave_table();
            }
            Action::Paused => self.read(),
            Action::Rewrite(text) => {
                (self.scene.text, self.is_own_work) = (text.into(), true);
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
                let mut scene = example.scene(size);
                if size.is_some() && self.example.is_some_and(|(open, _)| open == example) {
                    (scene.options, scene.view) = (self.scene.options.clone(), self.scene.view);
                }
                self.open(scene);
                self.leave_table();
                self.example = Some((example, size));
                browser::forget_link();
            }
            Action::OpenDraft(draft) => {
                self.open(draft.scene.clone());
                // Saved again, so that it is the newest and a reload comes back to it.
                (self.is_own_work, self.draft) = (true, drafts::save(&draft.scene, Some(&draft)).or(Some(draft)));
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
            Action::Show(sheet) => self.sheet = sheet,
            Action::SwitchTheme => {
                self.framing.dark = Some(!self.is_dark());
                self.apply_framing();
            }
            Action::Dismiss => self.notice = None,
            Action::Heard(job, News::Answer(answer)) => self.change_ledger(|ledger, _| ledger.record(&job, answer)),
            Action::Heard(_, News::Progress(_)) => {}
            Action::Request(job) => self.change_ledger(|ledger, _| ledger.request(&job)),
            Action::KeepGoing(jobs) => {
                self.change_ledger(|ledger, _| jobs.iter().for_each(|job| ledger.keep_going(job)))
            }
            Action::Stop => self.change_ledger(Ledger::stop),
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
        (self.scene, self.file_name, self.is_own_work) = (scene, None, false);
        (self.plan, self.example, self.draft, self.notice) = (None, None, None, None);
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
        (self.file_name, self.is_own_work) = (Some(name), true);
    }

    fn read(&mut self) {
        self.pause = None;
        self.reading = Same(language::read(&self.scene.text));
        if let Some(model) = self.reading.model.as_ref().filter(|_| self.is_stale()) {
            self.plan = Some(self.plan_for(&self.reading.text, model));
        }
    }

    fn plan_for(&self, text: &Rc<str>, model: &Rc<crate::model::Model>) -> Same<Plan> {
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
            Some(plan) if self.reading.model.is_some() => self.ledger.wanted(plan),
            _ => Vec::new(),
        }
    }

    fn change_ledger(&mut self, change: impl FnOnce(&mut Ledger, &[Job])) {
        let (mut ledger, wanted) = (Ledger::clone(&self.ledger), self.wanted());
        change(&mut ledger, &wanted);
        ledger.tidy(&wanted);
        self.ledger = Same(Rc::new(ledger));
    }

    fn keep_working(&mut self) {
        if self.scene.view == View::Table && self.table.is_empty() {
            self.table = Same(table_jobs().into());
        }
        let next = self.ledger.next(&self.wanted());
        self.runner.work_on(next.as_ref());
        if self.running.as_ref().map(|(job, _)| job) != next.as_ref() {
            self.running = next.map(|job| (job, Progress::default()));
        }
    }
}
