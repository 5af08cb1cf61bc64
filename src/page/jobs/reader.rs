//! Has a worker read the texts that the page does not read itself, the latest one only.

use std::rc::Rc;

use yew::Callback;

use crate::model::Origin;
use crate::page::browser;
use crate::page::workers::handle::WorkerHandle;
use crate::page::workers::protocol::{Order, Reply, TextOrder};
use crate::present::editor::analysis::AnalysedText;

pub struct BackgroundReader {
    worker: WorkerHandle,
    /// What it has been asked to read, and has not read yet.
    asked: Option<(Rc<str>, Origin)>,
    tell: Callback<AnalysedText>,
}

impl BackgroundReader {
    pub fn new(tell: Callback<AnalysedText>) -> Self {
        Self { worker: WorkerHandle::new(browser::release_file("reader")), asked: None, tell }
    }

    pub fn is_busy(&self) -> bool {
        self.asked.is_some()
    }

    pub fn read(&mut self, text: Rc<str>, origin: Origin) {
        let wanted = Some((text.clone(), origin));
        if std::mem::replace(&mut self.asked, wanted.clone()) == wanted {
            return;
        }
        let tell = self.tell.clone();
        self.worker.start(Order::Text(text.to_string(), TextOrder::Read(origin)), move |reply| {
            tell.emit(match reply {
                Reply::Read(bytes) => AnalysedText::from_bytes(&text, origin, &bytes),
                Reply::Dying(cause) => AnalysedText::unread(&text, origin).failed(&cause),
                _ => return,
            })
        });
    }

    pub fn stop(&mut self) {
        self.asked = None;
        self.worker.stop();
    }
}
