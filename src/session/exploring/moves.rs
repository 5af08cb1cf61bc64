//! Carries out the user's moves. The answer comes at once, and is then completed with what takes more searches.

use super::fields::{explain, fields};
use super::reading::{ExploredText, is_name};
use super::view::{Mark, Move, Notice, RunView, Script, WatchedRow};
use crate::check::options::Options;
use crate::check::report::{Conflict, Datum, Undecided};
use crate::check::simulation::{
    Choices, Control, Ending, MOST_STEPS, NamedStep, NoFuture, Outlook, Simulator, Status, Taste, Tip,
};
use crate::check::{Host, Search, TraceSignals, unless_faulty};
use crate::engine::Engine;
use crate::logic::{BlockId, Evaluation, Id, Sign, Truth};
use crate::model::{Goal, Origin};
use crate::policy;
use crate::random::Xorshift;
use crate::session::wording::exploring as words;
use crate::syntax::ast::ClaimKind;

/// Each takes searches at every step, and more would push the signals out of sight.
const MOST_GOALS_SHOWN: usize = 24;

#[derive(Clone, Copy)]
enum Row {
    /// With its index among the watched formulas.
    Status(usize),
    Value(Id),
    Unreadable,
}

/// A text that is being run.
pub struct RunSession {
    /// What it was read from. The formula is the one to run until.
    source: (String, Origin, Options, Vec<String>, Option<String>),
    text: ExploredText,
    rows: Vec<(String, Row)>,
    watched: usize,
    run: Stepper,
}

struct Stepper {
    simulator: Simulator,
    /// The choices for the tip, and the tip, after the simulator's steps. `None` while those are being changed.
    current: Option<(Choices, Tip)>,
}

fn warning(text: String, conflict: Option<Conflict>) -> Notice {
    let doubt = if conflict.as_ref().is_some_and(|it| !it.is_smallest) { " Fewer of them may do so too." } else { "" };
    Notice { text: text + doubt, premises: conflict.map(|it| it.premises).unwrap_or_default(), is_warning: true }
}

impl RunSession {
    /// It goes on with the earlier one, if that is of the same text.
    pub fn open(
        earlier: Option<Self>,
        (text, origin): (&str, Origin),
        options: &Options,
        script: &Script,
        wanted: &Move,
    ) -> Result<Self, String> {
        let options = Options { flat: !script.guarantees, engine: Engine::Auto, bound: None, ..options.clone() };
        let mut rows = script.rows.clone();
        rows.extend(if let Move::Watch(row) = wanted { Some(row.trim().into()) } else { None });
        let until = if let Move::Until(formula) = wanted { Some(formula.clone()) } else { None };
        let is_same = |Self { source, .. }: &Self| {
            (&*source.0, source.1, &source.2, &source.3) == (text, origin, &options, &rows)
                && (until.is_none() || source.4 == until)
        };
        if let Some(earlier) = earlier.filter(is_same) {
            return Ok(earlier);
        }
        let formulas = Vec::from_iter(rows.iter().chain(&until).cloned());
        let read = ExploredText::read(text, origin, &formulas, rows.len(), options.timeout)?;
        let (model, mut watched, mut shown) = (&read.model, vec![], vec![]);
        let mut watch = |formula| {
            watched.push(formula);
            Row::Status(watched.len() - 1)
        };
        let goals = read.goals().filter_map(|(name, goal)| match (goal, model.kind_of(goal)) {
            (_, ClaimKind::Existential | ClaimKind::OtherCtl) => None,
            (Goal::Promise(id), _) if id.block == BlockId::TOP => Some((name, model.promise(id).formula)),
            _ => None,
        });
        shown.extend(goals.take(MOST_GOALS_SHOWN).map(|(name, formula)| (name.to_string(), watch(formula))));
        shown.extend(rows.iter().zip(&read.added).map(|(row, node)| match *node {
            Ok(node) if is_name(row) && !model.store.looks_ahead(node) || !model.store[node].is_formula() => {
                (row.clone(), Row::Value(node))
            }
            Ok(formula) => (row.clone(), watch(formula)),
            Err(_) => (row.clone(), Row::Unreadable),
        }));
        let count = watched.len();
        watched.extend(read.added.get(rows.len()).and_then(|until| until.as_ref().ok()));
        let run = Stepper { simulator: Simulator::new(model, options.semantics(), &watched), current: None };
        Ok(Self { source: (text.into(), origin, options, rows, until), text: read, rows: shown, watched: count, run })
    }

    /// `early` hears the answer before it is complete.
    pub async fn answer(
        &mut self,
        script: &Script,
        wanted: &Move,
        host: Host<'_>,
        early: &dyn Fn(&RunView),
    ) -> Result<RunView, Undecided> {
        let Self { source: (_, _, options, read_rows, _), text, rows, watched, run } = self;
        Search::run(&text.model, options, host, async |search| {
            let mut view = RunView { script: script.clone(), ..RunView::default() };
            if !run.resume(search, &mut view).await? {
                view.script.steps.clear();
                return Ok(view);
            }
            let error = text.added.last().and_then(|last| last.as_ref().err());
            match (wanted, error) {
                (Move::Watch(_) | Move::Until(_), Some(error)) => {
                    view.notices.push(warning(words::unreadable(error), None))
                }
                (Move::Watch(row), None) => {
                    view.script.rows.extend(Some(row.trim().into()).filter(|row| !script.rows.contains(row)))
                }
                _ => run.act(search, &mut view, wanted, *watched).await?,
            }
            let (choices, tip) = run.current.clone().expect("every move leaves a tip");
            run.simulator.confirm(search, &tip)?;
            let signals = TraceSignals::new(search.model, run.simulator.obligation());
            let named = |step| run.simulator.controls().named(&signals, step);
            view.script.steps = run.simulator.steps().iter().chain([&choices]).map(named).collect();
            (view.tip, view.is_at_dead_end) = (named(&tip.values), tip.outlook == Outlook::DeadEnd);
            view.fields = fields(text, &run.simulator, &tip, view.script.cursor);
            let rows = &rows[..rows.len() - (read_rows.len() - view.script.rows.len())];
            view.rows = rows.iter().map(|(name, _)| WatchedRow { name: name.clone(), cells: vec![] }).collect();
            early(&view);
            run.complete(search, &mut view, text, rows, *watched).await?;
            Ok(view)
        })
        .await
    }
}

impl Stepper {
    fn read(&self, search: &Search, name: &str, datum: &Datum) -> Result<(usize, crate::number::Number), String> {
        let signals = TraceSignals::new(search.model, self.simulator.obligation());
        self.simulator.controls().read(search.model, &signals, name, datum)
    }

    /// The steps of a script that fit the model. The names that it no longer has are left out.
    fn steps_of(&self, search: &Search, named: &[NamedStep], notices: &mut Vec<Notice>) -> Vec<Choices> {
        let (controls, signals) =
            (self.simulator.controls(), TraceSignals::new(search.model, self.simulator.obligation()));
        let (mut steps, mut unknown) = (vec![], None);
        for (number, step) in named.iter().enumerate().take(MOST_STEPS) {
            unknown = unknown.or(step.keys().find(|name| !controls.0.contains_key(*name)).map(|name| (number, name)));
            let known = step.iter().filter(|(name, _)| controls.0.contains_key(*name));
            match known.map(|(name, datum)| controls.read(search.model, &signals, name, datum)).collect() {
                Ok(choices) => steps.push(choices),
                Err(cause) => {
                    notices.push(warning(words::cut(number, &cause), None));
                    steps.push(Choices::new());
                    break;
                }
            }
        }
        notices.extend(unknown.map(|(step, name)| warning(words::unknown_name(step, name), None)));
        steps.resize_with(steps.len().max(1), Choices::new);
        steps
    }

    /// Follows as much of the view's script as is possible. Says whether the model has a run at all.
    async fn resume(&mut self, search: &mut Search<'_>, view: &mut RunView) -> Result<bool, Undecided> {
        let mut steps = self.steps_of(search, &view.script.steps, &mut view.notices);
        let is_current = |(choices, _): &(Choices, Tip)| steps.split_last() == Some((choices, self.simulator.steps()));
        self.current = self.current.take().filter(is_current);
        while self.current.is_none() {
            match self.simulator.follow(search, &steps).await? {
                Ok(tip) => self.current = steps.last().cloned().zip(Some(tip)),
                Err(NoFuture { step: 0, conflict }) if steps == [Choices::new()] => {
                    view.notices = vec![warning(words::NO_RUN.into(), Some(conflict))];
                    return Ok(false);
                }
                Err(NoFuture { step, conflict }) => {
                    view.notices = vec![warning(words::cut(step, words::lack_of_future(&conflict)), Some(conflict))];
                    // A step that was left open already has no future only after a dead end.
                    let is_open = step + 1 == steps.len() && steps[step].is_empty();
                    steps.truncate(step);
                    steps.extend((!is_open).then(Choices::new));
                }
            }
        }
        view.script.cursor = view.script.cursor.min(steps.len() - 1);
        Ok(true)
    }

    /// Tries a change from the step at the cursor on. If it gives no tip, the run stays as it was.
    async fn change(
        &mut self,
        search: &mut Search<'_>,
        view: &mut RunView,
        work: impl AsyncFnOnce(&mut Simulator, &mut Search) -> Result<Result<(Choices, Tip), Notice>, Undecided>,
    ) -> Result<(), Undecided> {
        let (before, steps) = (self.current.take(), self.simulator.steps().to_vec());
        self.simulator.rewind(view.script.cursor);
        match work(&mut self.simulator, search).await? {
            Ok(current) => (self.current, view.script.cursor) = (Some(current), self.simulator.steps().len()),
            Err(refusal) => {
                view.notices.push(refusal);
                self.simulator.restore(search.model, &steps)?;
                self.current = before;
            }
        }
        Ok(())
    }

    async fn act(
        &mut self,
        search: &mut Search<'_>,
        view: &mut RunView,
        wanted: &Move,
        target: usize,
    ) -> Result<(), Undecided> {
        let (choices, tip) = self.current.clone().expect("the run has been followed");
        let (cursor, last) = (view.script.cursor, self.simulator.steps().len());
        let shown = self.simulator.steps().get(cursor).unwrap_or(&tip.values).clone();
        let is_value = |index: &usize| matches!(self.simulator.controls().0[*index], Control::Value(_));
        let mut chosen =
            if cursor == last { choices } else { shown.clone().into_iter().filter(|it| !is_value(&it.0)).collect() };
        match wanted {
            Move::Stay | Move::Watch(_) => {}
            Move::Seek(step) => view.script.cursor = last.min(*step),
            Move::Back => view.script.cursor = cursor.saturating_sub(1),
            Move::Step if cursor < last => view.script.cursor += 1,
            Move::Step | Move::Random(_) if cursor == last && tip.outlook == Outlook::DeadEnd => {}
            Move::Step => {
                self.change(search, view, async |simulator, search| step_on(simulator, search, tip).await).await?
            }
            Move::Random(seed) => {
                let work = async |simulator: &mut Simulator, search: &mut Search| {
                    let random =
                        simulator.tip(search, &chosen, Taste::Random(&mut Xorshift::new((*seed).into()))).await?;
                    step_on(simulator, search, random.unwrap_or(tip)).await
                };
                self.change(search, view, work).await?;
            }
            Move::Choose(name, datum) => match self.read(search, name, datum) {
                Ok((index, value)) if cursor < last && shown.get(&index) == Some(&value) => {}
                Ok(choice) => {
                    let work = async |simulator: &mut Simulator, search: &mut Search| {
                        let refusal = |conflict| warning(words::refusal(name, datum, &conflict), Some(conflict));
                        Ok(choose(simulator, search, &mut chosen, &shown, choice)
                            .await?
                            .map(|tip| (chosen, tip))
                            .map_err(refusal))
                    };
                    self.change(search, view, work).await?;
                }
                Err(cause) => view.notices.push(warning(words::sentence(&cause), None)),
            },
            Move::Until(formula) => {
                let find = |simulator: &mut Simulator, _: &Search| simulator.watched(target);
                let looks_ahead = self.simulator.obligation().store.looks_ahead(self.simulator.watched(target));
                self.go(search, view, chosen, find, &words::event(formula, looks_ahead)).await?;
            }
            Move::Reach(state) => {
                let values = state.iter().filter_map(|(name, datum)| self.read(search, name, datum).ok()).collect();
                view.script.cursor = 0;
                let find = |simulator: &mut Simulator, search: &Search| simulator.having(search.model, &values);
                self.go(search, view, Choices::new(), find, "that state is reached").await?;
            }
            Move::Close => match unless_faulty(self.close(search, &tip).await)? {
                Some(Ending { trace, conflict: None, .. }) => view.lasso = Some(trace),
                Some(Ending { trace, conflict, is_dead_end }) => {
                    view.notices.push(warning(words::no_loop(is_dead_end.then(|| trace.steps.len() - 1)), conflict));
                }
                None => view.notices.push(warning(words::sentence(words::NO_LOOP_FOUND), None)),
            },
        }
        Ok(())
    }

    /// The search for a dead end takes steps, and may be stopped among them.
    async fn close(&mut self, search: &mut Search<'_>, tip: &Tip) -> Result<Ending, Undecided> {
        let (current, steps) = (self.current.take(), self.simulator.steps().len());
        let ending = self.simulator.close(search, tip).await;
        self.simulator.rewind(steps);
        self.current = current;
        ending
    }

    /// `event` says in a clause that the target holds.
    async fn go(
        &mut self,
        search: &mut Search<'_>,
        view: &mut RunView,
        chosen: Choices,
        target: impl FnOnce(&mut Simulator, &Search) -> Id,
        event: &str,
    ) -> Result<(), Undecided> {
        let (start, mut arrival) = (view.script.cursor, None);
        let work = async |simulator: &mut Simulator, search: &mut Search| {
            let target = target(simulator, search);
            Ok(match simulator.until(search, &[chosen], target).await {
                Ok(Ok(way)) => {
                    let text = words::arrival(event, simulator.steps().len() - start, way.is_shortest);
                    arrival = Some(Notice { text, ..Notice::default() });
                    Ok((way.tip.values.clone(), way.tip))
                }
                Ok(Err(conflict)) => Err(warning(words::out_of_reach(event, start), Some(conflict))),
                Err(fault @ Undecided::Internal(_)) => return Err(fault),
                Err(reason) => Err(warning(words::no_way_found(event, &reason), None)),
            })
        };
        self.change(search, view, work).await?;
        view.notices.extend(arrival);
        Ok(())
    }

    async fn complete(
        &mut self,
        search: &mut Search<'_>,
        view: &mut RunView,
        text: &ExploredText,
        rows: &[(String, Row)],
        watched: usize,
    ) -> Result<(), Undecided> {
        let (simulator, cursor) = (&mut self.simulator, view.script.cursor);
        let tip = &self.current.as_ref().expect("every move leaves a tip").1;
        let values = simulator.steps().get(cursor).unwrap_or(&tip.values).clone();
        let forced = unless_faulty(simulator.forced(search, cursor, &values).await)?.unwrap_or_default();
        explain(&mut view.fields, text, simulator, tip, cursor, &forced);
        let statuses = unless_faulty(simulator.statuses(search, tip, watched).await)?.unwrap_or_default();
        let (trace, model) = (simulator.trace(tip), search.model);
        let deadlock = simulator.deadlock(model, &trace, cursor);
        view.notices.extend(deadlock.map(|waiting| warning(words::deadlock_at(cursor, &waiting), None)));
        let signals = TraceSignals::new(model, simulator.obligation());
        let mark = |status: &Status| match status {
            Status::Holds | Status::Fails => Mark::Settled(*status == Status::Holds),
            Status::Open => Mark::Open,
            Status::Unknown => Mark::Unknown,
        };
        for (shown, (_, row)) in view.rows.iter_mut().zip(rows) {
            shown.cells = match *row {
                Row::Status(index) => statuses.get(index).into_iter().flatten().map(mark).collect(),
                Row::Value(node) => {
                    let evaluation = Evaluation::new(&model.store, &trace, &Default::default(), [node]);
                    let value = |step| match model.store[node].is_formula() {
                        true => Some(evaluation.truth(node, Sign::Weak, step))
                            .filter(|&it| it != Truth::Unknown)
                            .map(|it| (it == Truth::Yes).to_string()),
                        false => Some(
                            signals.datum_of(model.store.type_of(node), &evaluation.value(node, step)?).to_string(),
                        ),
                    };
                    (0..=simulator.steps().len()).map(|step| value(step).map_or(Mark::Unknown, Mark::Value)).collect()
                }
                Row::Unreadable => vec![Mark::Unknown; simulator.steps().len() + 1],
            };
        }
        let unreadable =
            view.script.rows.iter().zip(&text.added).filter_map(|(row, node)| Some((row, node.as_ref().err()?)));
        view.notices.extend(unreadable.map(|(row, cause)| warning(words::unreadable_row(row, cause), None)));
        search.budget.shorten(policy::LACK_OF_FUTURE);
        let outlook = async {
            if matches!(tip.outlook, Outlook::Unknown(_)) {
                return Ok(Some(warning(words::FUTURE_UNKNOWN.into(), None)));
            }
            let step = simulator.steps().len();
            Ok(match (simulator.dead_end(search, tip).await?, simulator.lack_of_future(search, tip).await?) {
                (Some(conflict), Some(_)) => Some(warning(words::dead_end(step), Some(conflict))),
                (Some(conflict), None) => Some(warning(words::dead_end_of_a_component(step), Some(conflict))),
                (None, conflict) => conflict.map(|conflict| warning(words::NO_WHOLE_TRACE.into(), Some(conflict))),
            })
        };
        let unexplained = view.is_at_dead_end.then(|| warning(words::dead_end(view.script.steps.len() - 1), None));
        view.notices.extend(unless_faulty(outlook.await)?.flatten().or(unexplained));
        Ok(())
    }
}

/// Takes the step of a tip, and fills in the next.
async fn step_on(
    simulator: &mut Simulator,
    search: &mut Search<'_>,
    tip: Tip,
) -> Result<Result<(Choices, Tip), Notice>, Undecided> {
    if tip.outlook == Outlook::DeadEnd {
        return Ok(Ok((tip.values.clone(), tip)));
    }
    let open = Choices::new();
    if let Err(reason) = simulator.take(search.model, &tip) {
        return Ok(Err(warning(words::sentence(&reason.to_string()), None)));
    }
    Ok(match simulator.tip(search, &open, Taste::Steady(&open)).await? {
        Some(next) => Ok((open, next)),
        None => Err(warning(words::NO_NEXT_STEP.into(), Some(simulator.refusal(search, &open).await?))),
    })
}

/// The latest choice and the stopped components are binding. The earlier choices are kept where they go with those.
async fn choose(
    simulator: &mut Simulator,
    search: &mut Search<'_>,
    chosen: &mut Choices,
    shown: &Choices,
    (index, value): (usize, crate::number::Number),
) -> Result<Result<Tip, Conflict>, Undecided> {
    let control = |index: usize| simulator.controls().0[index];
    let is_withdrawn = matches!(control(index), Control::End(_)) && value.is_zero();
    chosen.remove(&index);
    let those = |is_kept: fn(Control) -> bool| {
        let latest = (!is_withdrawn).then(|| (index, value.clone()));
        Choices::from_iter(chosen.clone().into_iter().filter(|it| is_kept(control(it.0))).chain(latest))
    };
    let mut tries =
        vec![those(|_| true), those(|it| !matches!(it, Control::Value(_))), those(|it| matches!(it, Control::End(_)))];
    tries.dedup();
    let preferred =
        Choices::from_iter(shown.clone().into_iter().filter(|it| matches!(control(it.0), Control::Value(_))));
    for binding in &tries {
        if let Some(tip) = simulator.tip(search, binding, Taste::Steady(&preferred)).await? {
            *chosen = tip
                .values
                .clone()
                .into_iter()
                .filter(|it| binding.contains_key(&it.0) || chosen.get(&it.0) == Some(&it.1))
                .collect();
            return Ok(Ok(tip));
        }
    }
    simulator.refusal(search, &tries[tries.len() - 1]).await.map(Err)
}
