//! The questions about the text, their answers so far, and the worker that answers them.

use std::rc::Rc;

use yew::Callback;

use crate::check::report::Progress;
use crate::page::action::Action;
use crate::page::browser;
use crate::page::jobs::runner::Runner;
use crate::page::same::Same;
use crate::page::store::link::Framing;
use crate::session::cache::ResultCache;
use crate::session::plan::{Job, Plan};

pub struct Checks {
    /// For the last text that had no errors.
    pub plan: Option<Same<Plan>>,
    /// The jobs of the paper's table, once it has been opened.
    pub table: Same<[Job]>,
    pub cache: Same<ResultCache>,
    pub running: Option<(Job, Progress)>,
    pub(super) runner: Runner,
}

impl Checks {
    pub(super) fn new(framing: Framing, send: &Callback<Action>) -> Self {
        // A page may hold many embeds.
        let helpers = if framing.embedded { 0 } else { browser::cores() - 1 };
        Self {
            plan: None,
            table: Same([].into()),
            cache: Same(Rc::default()),
            running: None,
            runner: Runner::new(helpers, send.reform(|(job, news)| Action::JobUpdate(job, news))).with_early_worker(),
        }
    }
}
