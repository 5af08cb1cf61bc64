//! Messages to and from other windows: the page that embeds this one, and the tabs that an embed has opened.
//!
//! Storage cannot do this job. It may be blocked, and an embed in another site's page does not share a tab's.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::{body, document, window};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Window};
use yew::Callback;

use super::browser::{self, SizeWatch};
use super::store::dated_answers::DatedAnswers;

/// What a window knows of one exercise. It travels as JSON text, in which no number is rounded.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct AnswerSheet {
    pub exercise: u64,
    pub tasks: Vec<String>,
    pub answers: DatedAnswers,
}

/// The other embeds of the same course page, as `www/script/hand-in.ts` reports them.
#[derive(Clone, Default, Deserialize)]
pub struct CoursePage {
    sheets: Vec<String>,
    /// How many have not loaded yet.
    pub waiting: usize,
    /// How many could not be loaded.
    pub missing: usize,
}

impl CoursePage {
    pub fn sheets(&self) -> impl Iterator<Item = AnswerSheet> {
        self.sheets.iter().filter_map(|json| serde_json::from_str(json).ok())
    }
}

pub enum WindowNews {
    FromHost(CoursePage),
    FromTab(AnswerSheet),
    /// Another window may have changed what is stored.
    Storage,
}

#[derive(Deserialize)]
enum WindowMessage {
    #[serde(rename = "altlPage")]
    Page(CoursePage),
    #[serde(rename = "altlAnswers")]
    Answers(String),
}

pub struct OtherWindows {
    /// The embed that opened this tab, or the tabs that this embed has opened.
    peers: Rc<RefCell<Vec<Window>>>,
    /// The last sheet that was sent.
    told: Rc<RefCell<Option<Option<String>>>>,
    _listeners: [EventListener; 3],
}

fn post(target: &Window, message: &Value, origin: &str) {
    _ = js_sys::JSON::parse(&message.to_string()).map(|message| target.post_message(&message, origin));
}

fn host() -> Option<Window> {
    window().parent().ok()?.filter(|parent| *parent != window())
}

fn own_origin() -> String {
    window().location().origin().unwrap_or_default()
}

/// Posts to the page that embeds this one, wherever that is.
pub fn tell_host(message: &Value) {
    host().iter().for_each(|host| post(host, message, "*"));
}

/// For `www/script/embed.ts`, which sizes the frame.
pub fn report_height_to_host() -> SizeWatch {
    SizeWatch::new(body().into(), |body| {
        let height = body.get_bounding_client_rect().height();
        tell_host(&json!({"altlHeight": height.ceil(), "altlPrintHeight": browser::printed_height().ceil()}));
    })
}

/// Whether the user came here by a link on this site.
pub fn was_opened_from_this_site() -> bool {
    document().referrer().starts_with(&browser::folder())
}

impl OtherWindows {
    pub fn new(hear: Callback<WindowNews>) -> Self {
        let opener = window().opener().ok().filter(JsValue::is_object).filter(|_| was_opened_from_this_site());
        let peers: Rc<RefCell<Vec<Window>>> = Rc::new(RefCell::new(Vec::from_iter(opener.map(JsCast::unchecked_into))));
        let told = Rc::new(RefCell::new(None));
        let stored = |event| {
            let hear = hear.clone();
            EventListener::new(&window(), event, move |_| hear.emit(WindowNews::Storage))
        };
        // A page that Back brings out of the browser's cache has missed the events of the meantime.
        let (storage, shown) = (stored("storage"), stored("pageshow"));
        let (known, last) = (peers.clone(), told.clone());
        let messages = EventListener::new(&window(), "message", move |event| {
            let event: &MessageEvent = event.unchecked_ref();
            let Some(source) = event.source().map(JsCast::unchecked_into::<Window>) else { return };
            let text = js_sys::JSON::stringify(&event.data()).ok().and_then(|text| text.as_string());
            match text.and_then(|text| serde_json::from_str(&text).ok()) {
                Some(WindowMessage::Page(page)) if Some(&source) == host().as_ref() => {
                    hear.emit(WindowNews::FromHost(page))
                }
                Some(WindowMessage::Answers(json)) if event.origin() == own_origin() => {
                    if !known.borrow().contains(&source) {
                        known.borrow_mut().push(source);
                        last.take();
                    }
                    serde_json::from_str(&json).into_iter().for_each(|sheet| hear.emit(WindowNews::FromTab(sheet)));
                }
                _ => {}
            }
        });
        Self { peers, told, _listeners: [storage, shown, messages] }
    }

    pub fn has_peer(&self) -> bool {
        self.peers.borrow().iter().any(|peer| peer.closed() == Ok(false))
    }

    /// `None` says that this window has no exercise.
    pub fn publish(&self, sheet: Option<AnswerSheet>) {
        let json = sheet.map(|sheet| serde_json::to_string(&sheet).expect("answers are plain data"));
        if self.told.replace(Some(json.clone())).as_ref() != Some(&json) {
            let message = json!({"altlAnswers": json});
            tell_host(&message);
            self.peers.borrow().iter().for_each(|peer| post(peer, &message, &own_origin()));
        }
    }
}
