//! What the page knows of the user's work: where it came from, their answers, their draft, and their edits of an embed.

use std::rc::Rc;

use gloo::file::callbacks::FileReader;
use serde_json::Value;

use crate::check::grading::Submission;
use crate::collections::Map;
use crate::page::same::Same;
use crate::page::store::dated_answers::DatedAnswers;
use crate::page::store::drafts::Stored;
use crate::page::store::embed_edits::EmbedEdits;
use crate::page::undo::{UndoHistory, Undoable};
use crate::present::gallery::Selection;
use crate::session::worksheet::Worksheet;

/// Where the text came from.
#[derive(Default)]
pub struct Opened {
    /// The example that the text still is, and whether it has been edited.
    pub caption: Option<(Selection, bool)>,
    /// Whether this is the example that a first visit opens.
    pub is_welcome: bool,
    pub file_name: Option<String>,
    /// What the text began as.
    pub(super) example: Option<Selection>,
    /// Whether the scene holds work of the user's, which must be kept.
    pub(super) is_own_work: bool,
    pub(super) file_reader: Option<FileReader>,
}

#[derive(Default)]
pub struct Answers {
    /// `None` unless the text has tasks.
    pub worksheet: Option<Same<Worksheet>>,
    /// To tasks of the same names in other exercises.
    pub elsewhere: Submission,
    /// The task that was answered last, unless the text has been edited since.
    pub latest: Option<String>,
    /// The identity of the exercise.
    pub(super) exercise: Option<u64>,
    /// This browser's, and any that it would not store.
    pub(super) own: DatedAnswers,
    /// Whether the tab was opened from an embed whose storage it cannot reach.
    pub(super) is_apart_from_embed: bool,
    /// Of the traces that were drawn, by task.
    pub(super) histories: Map<String, UndoHistory<Value>>,
    /// For each task, the last message to the host of the embed.
    pub(super) told: Map<String, Value>,
    pub(super) is_refused: bool,
}

impl Answers {
    pub fn undoable(&self, task: &str) -> Undoable {
        self.histories.get(task).map(UndoHistory::undoable).unwrap_or_default()
    }
}

#[derive(Default)]
pub struct OpenDraft {
    pub(super) stored: Option<Stored>,
    /// The text as this tab found it in the draft. What replaces it is another text, and gets a draft of its own.
    pub(super) found: Option<Rc<str>>,
    /// Whether the browser refused the latest change.
    pub is_refused: bool,
}

#[derive(Default)]
pub struct Embedding {
    /// The last link from the host that could be read.
    pub(super) link: String,
    pub(super) edits: Option<EmbedEdits>,
    /// Whether the embed started with edits from before a reload.
    pub is_restored: bool,
    /// The user's choice, which comes before the host's.
    pub(super) is_expanded: Option<bool>,
}
