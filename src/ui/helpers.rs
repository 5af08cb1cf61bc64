//! Helpers in a browser: more workers, which the first one starts. They share no memory, so the circuit is sent over.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::protocol::{Order, Reply};
use super::remote::Remote;
use crate::check::report::Progress;
use crate::engine::{Board, Budget, Crew, Errand, Helping, Stage, Status, Threads, race};

pub struct Helpers {
    pub workers: Vec<Remote>,
    /// Set when the worker that has these helpers may rest at its next pause.
    pub may_rest: Rc<Cell<bool>>,
}

impl Crew for Helpers {
    fn size(&self) -> usize {
        self.workers.len()
    }

    fn send(&self, helper: usize, errand: &dyn Fn() -> Errand, board: &Arc<Board>) -> Option<Box<dyn Helping>> {
        let worker = self.workers.get(helper).filter(|worker| worker.get_ready())?.clone();
        let (board, stage) = (board.clone(), Rc::new(Cell::new(Stage::AtWork)));
        let helping = HelpingWorker { worker: worker.clone(), stage: stage.clone() };
        worker.start(Order::Help(serde_json::to_string(&errand()).ok()?), move |reply| {
            let answer = match reply {
                Reply::Progress(Progress { depth, frames, .. }) => return board.note(Status { depth, frames }),
                Reply::Helped(json) => serde_json::from_str(&json).ok(),
                Reply::Dying(_) => None,
                Reply::Ready | Reply::Answer(_) => return,
            };
            stage.set(if answer.is_some() { Stage::Finished } else { Stage::Lost });
            answer.into_iter().for_each(|answer| board.post(answer));
        });
        Some(Box::new(helping))
    }

    fn wait(&self) {
        self.may_rest.set(true);
    }
}

struct HelpingWorker {
    worker: Remote,
    stage: Rc<Cell<Stage>>,
}

impl Helping for HelpingWorker {
    fn stage(&self) -> Stage {
        self.stage.get()
    }
}

impl Drop for HelpingWorker {
    fn drop(&mut self) {
        self.worker.stop();
    }
}

/// The helper's side. It has no time limit of its own: it is told when to stop.
pub async fn run_errand(json: String, watch: &mut dyn FnMut(Progress)) -> serde_json::Result<String> {
    let Errand { circuit, methods, bound } = serde_json::from_str(&json)?;
    drop(json);
    let mut watch = |status, spent| watch(Progress::new(status, spent));
    serde_json::to_string(&race(&circuit, &methods, bound, &Threads(0), &mut Budget::new(None, &mut watch)).await)
}
