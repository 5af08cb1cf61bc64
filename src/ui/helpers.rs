//! Helpers in a browser: more workers, which the first one starts. They share no memory, so the circuit is sent over.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::protocol::{Order, Reply};
use super::remote::Remote;
use crate::check::report::Progress;
use crate::engine::{Answer, Board, Budget, Crew, Errand, Helping, Limit, Status, Threads, race};

pub struct Helpers(pub Vec<Remote>);

impl Crew for Helpers {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn send(&self, helper: usize, errand: &dyn Fn() -> Errand, board: &Arc<Board>) -> Option<Box<dyn Helping>> {
        let worker = self.0.get(helper).filter(|worker| worker.get_ready())?.clone();
        let (board, is_finished) = (board.clone(), Rc::new(Cell::new(false)));
        let helping = HelpingWorker { worker: worker.clone(), is_finished: is_finished.clone() };
        worker.start(Order::Help(serde_json::to_string(&errand()).ok()?), move |reply| {
            let answer = match reply {
                Reply::Progress(Progress { depth, frames, .. }) => return board.note(Status { depth, frames }),
                Reply::Helped(json) => serde_json::from_str(&json).map_err(|error| error.to_string()),
                Reply::Dying(cause) => Err(cause),
                Reply::Ready | Reply::Answer(_) => return,
            };
            board.post(answer.unwrap_or_else(|cause| Answer::GaveUp(Limit::Fault(format!("a helper died: {cause}")))));
            is_finished.set(true);
        });
        Some(Box::new(helping))
    }
}

struct HelpingWorker {
    worker: Remote,
    is_finished: Rc<Cell<bool>>,
}

impl Helping for HelpingWorker {
    fn is_finished(&self) -> bool {
        self.is_finished.get()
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
