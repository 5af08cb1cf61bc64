//! Everything that can happen to the page. A view sends one of these, and `state` carries it out.

use std::rc::Rc;

use super::jobs::runner::Update;
use super::store::drafts::Stored;
use super::store::scene::{Edited, Scene, View};
use super::undo::UndoStep;
use super::windows::WindowNews;
use super::workers::protocol::Explored;
use crate::check::options::Options;
use crate::present::editor::analysis::AnalysedText;
use crate::present::gallery::Selection;
use crate::present::trace::table::TraceLayout;
use crate::session::exploring::census::GraphChoices;
use crate::session::exploring::view::{Move, Script};
use crate::session::plan::Job;
use crate::syntax::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum DialogKind {
    Examples,
    Syntax,
    Share,
    Conversion,
}

/// In the simulator, or among the states.
pub enum ExploringAction {
    Move(Move),
    /// Another run, which the simulator then shows.
    SetRun(Rc<Script>),
    /// The same for the beginning of a trace. The user's rows stay.
    Continue(Script),
    Graph(GraphChoices),
    Stop,
    Retry,
    /// In seconds.
    Progress(f64),
    Heard(Box<Explored>),
}

pub enum Action {
    Typed(Rc<str>),
    Paused,
    /// A worker has read a text.
    Read(AnalysedText),
    /// A change to the text that the page makes for the user.
    Rewrite(String),
    /// Not the new options themselves: a control may fire before it has been drawn with another's change.
    ChangeOptions(Box<dyn FnOnce(&mut Options)>),
    SetView(View),
    Focus(String),
    /// At something in a trace that stands for this stretch of the text.
    Point(Option<Span>),
    LayOutTrace(TraceLayout),
    EditTrace(Option<Edited>),
    UndoTraceEdit(UndoStep),
    Explore(ExploringAction),
    /// To the task of this name: a formula, a trace, or `Null` for none.
    Answer(String, serde_json::Value),
    /// Of the trace that is drawn for the task of this name.
    UndoAnswer(String, UndoStep),
    OpenHandIn,
    Heard(WindowNews),
    /// Of an exercise.
    ShowSource(bool),
    /// An embed, to all its controls or back.
    Expand(bool),
    /// An embed, to the text that its host gave it.
    ReturnToOriginal,
    /// A new text, to type in.
    Start(&'static str),
    /// The browser has gone to another entry of the tab's history.
    Navigated,
    OpenExample(Selection),
    /// The family that is open.
    Resize(usize),
    OpenDraft(Stored),
    OpenFile(web_sys::File),
    OpenConversion(Scene),
    FileRead(String, Option<Vec<u8>>),
    Save,
    Show(Option<DialogKind>),
    SwitchTheme,
    Dismiss,
    JobUpdate(Job, Update),
    Request(Job),
    KeepGoing(Vec<Job>),
    Stop,
}

impl Action {
    /// Whether Back should return to what the page showed before it.
    pub fn leads_elsewhere(&self) -> bool {
        matches!(
            self,
            Self::OpenExample(_)
                | Self::Start(_)
                | Self::OpenDraft(_)
                | Self::OpenConversion(_)
                | Self::FileRead(..)
                | Self::SetView(View::Table)
        )
    }
}
