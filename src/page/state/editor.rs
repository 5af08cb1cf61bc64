//! What the page knows of the text in its editor.

use gloo::timers::callback::Timeout;
use yew::Callback;

use crate::model::Origin;
use crate::page::action::Action;
use crate::page::jobs::reader::BackgroundReader;
use crate::page::same::Same;
use crate::present::editor::analysis::AnalysedText;
use crate::syntax::Span;

pub struct EditorState {
    /// Counts the times that the page itself has changed the text.
    pub revision: usize,
    /// The revision that undo goes back to, and no further.
    pub first_revision: usize,
    /// The revision that the user started in order to type.
    pub started: Option<usize>,
    /// Of the text at the last pause in typing.
    pub reading: Same<AnalysedText>,
    /// The stretch of the text that is lit.
    pub pointed: Option<Span>,
    /// The premises that the proof on show does not need.
    pub dimmed: Vec<Span>,
    pub(super) reader: BackgroundReader,
    pub(super) pause: Option<Timeout>,
}

impl EditorState {
    pub(super) fn new(send: &Callback<Action>) -> Self {
        Self {
            revision: 0,
            first_revision: 0,
            started: None,
            reading: Same(AnalysedText::unread(&"".into(), Origin::Typed).into()),
            pointed: None,
            dimmed: vec![],
            reader: BackgroundReader::new(send.reform(Action::Read)),
            pause: None,
        }
    }
}
