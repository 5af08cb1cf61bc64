//! The states of a text, with sentences on what is wrong with them.

use serde::{Deserialize, Serialize};

use super::reading::ExploredText;
use super::view::Notice;
use crate::check::options::Options;
use crate::check::report::{Cited, Undecided};
use crate::check::simulation::NamedStep;
use crate::check::states::{Flaw, GraphWish, States, states};
use crate::check::{Host, Search};
use crate::logic::Node;
use crate::session::wording::exploring as words;
use crate::syntax::Span;

/// What the user has chosen to see of the graph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GraphChoices {
    pub hidden: Vec<String>,
    pub start: Option<NamedStep>,
    pub expanded: Vec<NamedStep>,
    /// A formula of one state, or nothing.
    pub colour: String,
}

/// The text has been read with the colour as its one formula, if there is one. A fault in that is a notice.
pub async fn count(
    text: &ExploredText,
    options: &Options,
    graph: Option<&GraphChoices>,
    host: Host<'_>,
) -> Result<(States, Option<Notice>), Undecided> {
    let store = &text.model.store;
    let is_temporal =
        |id| matches!(store[id], Node::Unary(..) | Node::Binary(..) | Node::Bounded(..) | Node::At { .. });
    let colour = text.added.first().map(|added| match added {
        Ok(formula) if store.looks_ahead(*formula) || store.reachable([*formula]).into_iter().any(is_temporal) => {
            Err(words::NOT_OF_A_STATE.into())
        }
        Ok(formula) => Ok(*formula),
        Err(cause) => Err(words::unreadable(cause)),
    });
    let wish = graph.cloned().map(|GraphChoices { hidden, start, expanded, .. }| GraphWish {
        hidden,
        start,
        expanded,
        colour: colour.clone().and_then(Result::ok),
    });
    let found = Search::run(&text.model, options, host, async |search| states(search, wish.as_ref()).await).await?;
    Ok((found, colour.and_then(Result::err).map(|text| Notice { text, premises: vec![], is_warning: true })))
}

/// With the state that it is about, if there is one.
pub fn describe(text: &ExploredText, flaw: &Flaw) -> (Notice, Option<NamedStep>) {
    let line = |place: Span| {
        vec![Cited { label: format!("line {}", text.line_of(place)), text: text.quote(place), span: Some(place) }]
    };
    let notation = text.model.conventions.notation;
    let (text, premises, state) = match flaw {
        Flaw::DeadEnd(state, conflict) => (words::dead_state(state, notation), conflict.premises.clone(), Some(state)),
        Flaw::Deadlock(state, waiting) => (words::deadlock(state, notation, waiting), vec![], Some(state)),
        Flaw::UntakenArm(place) => ("This arm of a `case` is never taken.".into(), line(*place), None),
        Flaw::UntakenStep(place) => ("This `step` is never enabled.".into(), line(*place), None),
    };
    (Notice { text, premises, is_warning: true }, state.cloned())
}
