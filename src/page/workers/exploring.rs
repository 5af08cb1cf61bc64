//! The worker's side of the simulator and of the states.

use std::cell::RefCell;

use super::protocol::{Ask, Exploration, Explored, Packed, Reply, StatesView};
use super::replies::{post, reporter};
use crate::check::Host;
use crate::engine::portfolio::Threads;
use crate::present::state_graph::StateGraph;
use crate::session::exploring::census::{count, describe};
use crate::session::exploring::moves::RunSession;
use crate::session::exploring::reading::ExploredText;
use crate::session::exploring::view::RunView;
use crate::session::wording::exploring::summary;

thread_local! {
    static KEPT: RefCell<Option<RunSession>> = const { RefCell::new(None) };
}

/// Keeps the session for the next move, even if the work on this one is dropped halfway.
struct InUse(Option<RunSession>);

impl Drop for InUse {
    fn drop(&mut self) {
        KEPT.set(self.0.take());
    }
}

async fn answer(Exploration { text, origin, options, ask }: Exploration, host: Host<'_>) -> Result<Explored, String> {
    match ask {
        Ask::Run(script, wanted) => {
            let mut in_use = InUse(None);
            let session = in_use.0.insert(RunSession::open(KEPT.take(), (&text, origin), &options, &script, &wanted)?);
            let early = |view: &RunView| post(&Reply::Early(Packed::new(&Explored::Run(view.clone().into()))));
            session
                .answer(&script, &wanted, host, &early)
                .await
                .map(|view| Explored::Run(view.into()))
                .map_err(|why| why.to_string())
        }
        Ask::States(choices) => {
            let colour = Vec::from_iter(Some(choices.colour.clone()).filter(|colour| !colour.trim().is_empty()));
            let text = ExploredText::read(&text, origin, &colour, 0, options.timeout)?;
            let (states, fault) = count(&text, &options, Some(&choices), host).await.map_err(|why| why.to_string())?;
            let graph = states.graph.as_ref().expect("it was asked for");
            Ok(Explored::States(StatesView {
                summary: summary(&states),
                findings: states.flaws.iter().map(|flaw| describe(&text, flaw)).collect(),
                fault,
                graph: StateGraph::of(graph),
            }))
        }
    }
}

pub async fn explore(exploration: Packed<Exploration>) -> Reply {
    let found = async { answer(*exploration.unpack()?, Host::new(&Threads::new(0), &mut reporter())).await };
    Reply::Explored(Packed::new(&found.await.unwrap_or_else(Explored::Failed)))
}
