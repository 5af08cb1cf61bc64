//! The run and the states: what is asked of their worker, and what comes of it. The worker keeps nothing that the scene
//! lacks, so it can be stopped or replaced at any time.

use std::rc::Rc;

use super::State;
use crate::check::options::Options;
use crate::check::report::Datum;
use crate::page::action::{Action, ExploringAction};
use crate::page::same::Same;
use crate::page::store::scene::View;
use crate::page::workers::protocol::{Ask, Exploration, Explored, Order, Packed, Reply};
use crate::session::exploring::view::{Move, RunView, Script};
use crate::syntax::Span;

impl State {
    pub fn has_simulator(&self) -> bool {
        !self.is_exercise() && self.checks.plan.as_ref().is_none_or(|plan| !plan.model.is_formula())
    }

    pub fn has_states(&self) -> bool {
        self.has_simulator() && self.checks.plan.as_ref().is_some_and(|plan| plan.model.why_no_states().is_none())
    }

    /// Whether an embed shows a run and nothing else.
    pub fn is_run_alone(&self) -> bool {
        self.embedding.edits.as_ref().is_some_and(|edits| edits.original.view == View::Simulator)
            && self.scene.view == View::Simulator
            && !self.embedding.is_expanded.unwrap_or(self.framing.expanded)
    }

    /// The places of the premises that the open view names.
    pub fn blamed(&self) -> Vec<Span> {
        let of_run = self.exploring.run.iter().flat_map(|(_, view)| &view.notices);
        let of_states = self.exploring.states.iter().flat_map(|view| &view.findings).map(|finding| &finding.0);
        let shown = of_run.filter(|_| self.scene.view == View::Simulator);
        let shown = shown.chain(of_states.filter(|_| self.scene.view == View::States));
        shown.flat_map(|notice| &notice.premises).filter_map(|premise| premise.span).collect()
    }

    fn set_run(&mut self, script: Option<Rc<Script>>) {
        let script = script.filter(|script| {
            script.steps.len() > 1
                || script.steps.iter().any(|step| !step.is_empty())
                || script.guarantees
                || !script.rows.is_empty()
        });
        let taken =
            |script: &Option<Rc<Script>>| script.as_ref().map_or(0, |script| script.steps.len().saturating_sub(1));
        let kept = |old: &Rc<Script>| {
            script.iter().flat_map(|new| new.steps.iter().zip(&old.steps)).take_while(|it| it.0 == it.1).count()
        };
        if self.scene.run.as_ref().is_some_and(|old| kept(old) < taken(&self.scene.run)) {
            self.exploring.earlier = self.scene.run.clone();
        }
        self.opened.is_own_work |= script != self.scene.run;
        self.scene.run = script;
    }

    fn exploration(&self, ask: Ask) -> Exploration {
        let options = Options { finite: false, ..self.scene.options.clone() };
        Exploration { text: self.scene.text.to_string(), origin: self.scene.origin, options, ask }
    }

    fn staying(&self) -> Exploration {
        self.exploration(Ask::Run(self.scene.run.as_deref().cloned().unwrap_or_default(), Move::Stay))
    }

    pub(super) fn explore(&mut self, action: ExploringAction) {
        let exploring = &mut self.exploring;
        match action {
            ExploringAction::Move(wanted) => {
                self.editor.pointed = None;
                // What a component still owed when it stopped is to be seen on its own trace.
                if let Move::Choose(name, Datum::Bool(true)) = &wanted
                    && let Some(path) = name.strip_prefix("end(")
                {
                    self.scene.layout.local = path.trim_end_matches(')').into();
                }
                exploring.moves.push_back(wanted);
            }
            ExploringAction::SetRun(script) => {
                (exploring.earlier, exploring.asked[0]) = (None, None);
                exploring.moves.clear();
                self.set_run(Some(script));
                self.scene.view = View::Simulator;
            }
            ExploringAction::Continue(script) => {
                let rows = self.scene.run.as_ref().map(|run| run.rows.clone()).unwrap_or_default();
                self.explore(ExploringAction::SetRun(Script { rows, ..script }.into()));
            }
            ExploringAction::Graph(choices) => exploring.graph = choices,
            ExploringAction::Stop => {
                exploring.worker.stop();
                exploring.moves.clear();
                (exploring.waiting, exploring.failure) = (None, Some("you stopped the search".into()));
            }
            ExploringAction::Retry => exploring.asked = Default::default(),
            ExploringAction::Progress(seconds) => exploring.waiting = exploring.waiting.map(|_| seconds),
            ExploringAction::Heard(found) => {
                exploring.waiting = None;
                match *found {
                    Explored::Failed(cause) => exploring.failure = Some(cause),
                    Explored::States(view) => exploring.states = Some(view),
                    Explored::Run(view) => self.show_run(*view),
                }
            }
        }
    }

    fn show_run(&mut self, mut view: RunView) {
        // Until the rows are known again, what is known of the steps before stays in sight.
        let before = self.exploring.run.iter().flat_map(|(_, before)| &before.rows);
        for (row, before) in
            view.rows.iter_mut().zip(before).filter(|(row, before)| row.cells.is_empty() && row.name == before.name)
        {
            row.cells = before.cells.iter().take(view.script.steps.len() - 1).cloned().collect();
        }
        if self.exploring.is_moving && !view.script.steps.is_empty() {
            // After an edit has cut the run, its rest stays until a move changes a step.
            let is_unchanged = self.exploring.run.as_ref().is_some_and(|(_, it)| it.script.steps == view.script.steps);
            let steps = self.scene.run.as_deref().filter(|_| is_unchanged).unwrap_or(&view.script).steps.clone();
            self.set_run(Some(Script { steps, ..view.script.clone() }.into()));
            self.exploring.asked[0] = Some(self.staying());
        }
        self.exploring.run = self.checks.plan.clone().map(|plan| (plan, Same(view.into())));
    }

    pub(super) fn keep_exploring(&mut self) {
        let Some(plan) = self.checks.plan.as_ref().filter(|_| !self.is_stale()) else {
            // Any answer would be about another text.
            self.exploring.worker.stop();
            (self.exploring.waiting, self.exploring.asked, self.exploring.moves) = Default::default();
            return;
        };
        let is_unasked =
            std::mem::take(&mut self.exploring.is_new) && self.scene.edited.is_none() && !self.framing.embedded;
        if is_unasked && plan.entries.is_empty() && self.scene.view == View::Verdicts && plan.model.tasks.is_empty() {
            self.scene.view = View::Simulator;
        }
        let shows_states = self.scene.view == View::States && self.has_states();
        if !shows_states && (self.scene.view != View::Simulator || !self.has_simulator()) {
            return;
        }
        let (staying, counting) = (self.staying(), self.exploration(Ask::States(self.exploring.graph.clone())));
        let exploring = &mut self.exploring;
        let needs_run = !shows_states || self.scene.run.is_some() || !exploring.moves.is_empty();
        let mut is_moving = false;
        let request = if needs_run && exploring.asked[0].as_ref() != Some(&staying) {
            exploring.asked[1].take_if(|_| exploring.waiting.is_some());
            exploring.asked[0].insert(staying).clone()
        } else if exploring.waiting.is_some() && (needs_run || exploring.asked[1].as_ref() == Some(&counting)) {
            return;
        } else if let Some(wanted) = exploring.moves.pop_front() {
            is_moving = true;
            let mut script = exploring.run.as_ref().map(|(_, view)| view.script.clone()).unwrap_or_default();
            // The states are those of the implementations.
            if script.guarantees && matches!(wanted, Move::Reach(_)) {
                script = Script { rows: script.rows, ..Script::default() };
            }
            Exploration { ask: Ask::Run(script, wanted), ..staying }
        } else if shows_states && exploring.asked[1].as_ref() != Some(&counting) {
            // It may cut short the work on the run's details.
            exploring.asked[1].insert(counting).clone()
        } else {
            return;
        };
        (exploring.is_moving, exploring.waiting, exploring.failure) = (is_moving, Some(0.0), None);
        let send = self.send.reform(Action::Explore);
        exploring.worker.start(Order::Explore(Packed::new(&request), request.options.timeout), move |reply| {
            send.emit(match reply {
                Reply::Progress(progress) => ExploringAction::Progress(progress.seconds),
                Reply::Early(found) | Reply::Explored(found) => {
                    ExploringAction::Heard(found.unpack().unwrap_or_else(|cause| Explored::Failed(cause).into()))
                }
                Reply::Dying(cause) => {
                    ExploringAction::Heard(Explored::Failed(format!("the worker died: {cause}")).into())
                }
                _ => return,
            });
        });
    }

    pub(super) fn enter_view(&mut self, view: View) {
        if view == View::States {
            let step = |(_, view): &(_, Same<RunView>)| {
                view.script
                    .steps
                    .get(view.script.cursor)
                    .filter(|_| view.script.cursor + 1 < view.script.steps.len())
                    .unwrap_or(&view.tip)
                    .clone()
            };
            self.exploring.graph.start = self.exploring.run.as_ref().map(step);
        }
        // The work on the states may have cut short that on the run's details.
        let is_in_a_move = self.exploring.is_moving && self.exploring.waiting.is_some();
        self.exploring.asked[0].take_if(|_| self.scene.view == View::States && !is_in_a_move);
        self.scene.view = view;
    }
}
