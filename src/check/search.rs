//! One query through the circuit and the engines, and what comes back checked.

use std::time::Duration;

use super::known_lassos::KnownLassos;
use super::options::Options;
use super::replay::{Expect, needed_only, replay};
use super::report::{Outcome, Progress, Report, Run, Undecided};
use super::signals::TraceSignals;
use super::story::story;
use crate::circuit::{Circuit, encode, encode_for_portfolio};
use crate::compose::{Obligation, Query};
use crate::engine::methods::Method;
use crate::engine::methods::bounded::search_with_splr;
use crate::engine::portfolio::helpers::{HelperPool, SearchJob};
use crate::engine::portfolio::{self, SuspendedSearches, Threads};
use crate::engine::time_slice::finish;
use crate::engine::{Answer, Budget, Certified, Engine, Lasso, Limit, methods};
use crate::logic::Trace;
use crate::model::{Goal, Model};
use crate::syntax::Code;

/// For bounded search alone. A person can hardly read a longer counterexample.
const DEFAULT_BOUND: usize = 30;
/// A counterexample is studied closely, so it is worth a wait to make it short.
pub const POLISHING_A_COUNTEREXAMPLE: Duration = Duration::from_secs(4);
/// An example run only illustrates a verdict, and must not hold it up.
pub const POLISHING_AN_EXAMPLE: Duration = Duration::from_millis(500);

/// What the command or the page lends to a search.
pub struct Host<'a> {
    pub helpers: &'a dyn HelperPool,
    /// Hears of the progress every few tens of milliseconds.
    pub watch: &'a mut dyn FnMut(Progress),
    /// Hears the verdict of a check that has more to do: to shorten its trace, or to look for vacuity.
    pub preview: Option<&'a dyn Fn(Report)>,
    pub lassos: Option<&'a KnownLassos>,
    pub suspended: Option<&'a SuspendedSearches>,
    pub methods: &'a [&'static dyn Method],
}

impl<'a> Host<'a> {
    pub fn new(helpers: &'a dyn HelperPool, watch: &'a mut dyn FnMut(Progress)) -> Self {
        Self { helpers, watch, preview: None, lassos: None, suspended: None, methods: methods::ALL }
    }

    /// Does the work here and now, with this machine's spare cores.
    pub fn run_natively<T>(watch: &mut dyn FnMut(Progress), work: impl AsyncFnOnce(Host) -> T) -> T {
        finish(work(Host::new(&Threads::of_this_machine(), watch)))
    }
}

pub struct Search<'a> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub budget: Budget<'a>,
    helpers: &'a dyn HelperPool,
    preview: Option<&'a dyn Fn(Report)>,
    lassos: Option<&'a KnownLassos>,
    suspended: Option<&'a SuspendedSearches>,
    methods: &'a [&'static dyn Method],
    /// The first fault of this program that a query ran into.
    fault: Option<String>,
    /// How long a trace is worth polishing, at the least. `None` if it will not be shown.
    pub polishing: Option<Duration>,
}

pub enum Found {
    Trace(Trace),
    Nothing(Certified),
}

impl<'a> Search<'a> {
    /// A fault in any query is the result, even if the work could have done without that query.
    pub async fn run<T>(
        model: &Model,
        options: &Options,
        Host { helpers, watch, preview, lassos, suspended, methods }: Host<'_>,
        work: impl AsyncFnOnce(&mut Search) -> Result<T, Undecided>,
    ) -> Result<T, Undecided> {
        let mut watch = |status, spent| watch(Progress::new(status, spent));
        let budget = Budget::new(options.timeout, &mut watch);
        let polishing = Some(POLISHING_A_COUNTEREXAMPLE);
        let mut search =
            Search { model, options, budget, helpers, preview, lassos, suspended, methods, fault: None, polishing };
        let result = work(&mut search).await;
        search.fault.map_or(result, |fault| Err(Undecided::Internal(fault)))
    }

    pub fn accept_options(&self) -> Result<(), Undecided> {
        self.options.semantics().refusal(self.model).map_or(Ok(()), |(_, why)| Err(Undecided::Refused(why.into())))
    }

    /// A verdict would mean nothing if the part of the text that it depends on had an error after all.
    pub fn accept_text(&self, goal: Goal) -> Result<(), Undecided> {
        let open = self.model.warnings_for(goal).find(|warning| warning.code == Code::UndecidedError);
        open.map_or(Ok(()), |warning| Err(Undecided::Refused(warning.message().into())))
    }

    /// Tells the host of a verdict that is known, before the rest of the work.
    pub fn preview(&self, goal: Goal, outcome: Outcome) {
        let report =
            || Report { name: self.model.name_of(goal), outcome, seconds: self.budget.elapsed().as_secs_f64() };
        self.preview.inspect(|preview| preview(report()));
    }

    async fn answer(&mut self, circuit: &Circuit) -> Answer<Certified> {
        // A trace that is not shown is one of the premises, which other checks ask for too.
        let lassos = self.lassos.filter(|_| self.polishing.is_none());
        if let Some(known) = lassos.and_then(|lassos| lassos.of(circuit)) {
            log::info!("another check has found a lasso of this circuit");
            return Answer::Path(known);
        }
        let budget = &mut self.budget;
        let bound = self.options.bound;
        let answer = match (self.options.engine, self.suspended) {
            (Engine::Auto, Some(suspended)) => {
                suspended.search(SearchJob::new(circuit, self.methods, bound), self.helpers, budget).await
            }
            (Engine::Auto, None) => portfolio::search(circuit, self.methods, bound, self.helpers, budget).await,
            (Engine::Bounded, _) => search_with_splr(circuit, bound.unwrap_or(DEFAULT_BOUND), budget),
        };
        if let (Some(lassos), Answer::Path(lasso)) = (lassos, &answer) {
            lassos.add(circuit, lasso);
        }
        answer
    }

    /// A trace that answers the query, still to be replayed, or a proof that there is none.
    pub async fn find(&mut self, obligation: &Obligation, query: &Query<'_>) -> Result<Found, Undecided> {
        self.find_with_preview(obligation, query, None).await
    }

    /// The same for a counterexample to a goal, which the host is shown early if it is slow to polish.
    pub async fn refute(&mut self, goal: Goal, obligation: &Obligation) -> Result<Found, Undecided> {
        self.find_with_preview(obligation, &obligation.refutation(), Some(goal)).await
    }

    async fn find_with_preview(
        &mut self,
        obligation: &Obligation,
        query: &Query<'_>,
        refuted: Option<Goal>,
    ) -> Result<Found, Undecided> {
        let is_for_portfolio = self.options.engine == Engine::Auto;
        let encoding = if is_for_portfolio { encode_for_portfolio } else { encode }(query, self.budget.deadline());
        let encoding = encoding.ok_or(if self.budget.is_spent() { Undecided::Time(0) } else { Undecided::Memory })?;
        let circuit = &encoding.circuit;
        log::info!(
            "circuit: {} inputs, {} latches, {} gates, {} fairness goals",
            circuit.inputs,
            circuit.latches.len(),
            circuit.gates.len(),
            circuit.goals().len()
        );
        let answer = self.answer(circuit).await;
        let Self { model, budget, preview, .. } = self;
        let trace_of = |lasso: &Lasso| {
            TraceSignals::new(model, obligation).complete(encoding.trace(query.store, &lasso.steps, lasso.loop_start))
        };
        match answer {
            Answer::Path(mut lasso) => {
                let seconds = budget.elapsed().as_secs_f64();
                let meanwhile = |lasso: &Lasso| {
                    let Some((goal, preview)) = refuted.zip(*preview) else { return };
                    let trace = trace_of(lasso);
                    if let Ok(run) = replayed(model, obligation, &trace, Expect::GoalFails) {
                        let outcome = Outcome::Invalid { trace: run, story: story(model, obligation, &trace) };
                        preview(Report { name: model.name_of(goal), outcome, seconds });
                    }
                };
                if let Some(least) = self.polishing {
                    let allowance = least.max(budget.elapsed() / 2);
                    let polish =
                        async |budget: &mut Budget<'_>| methods::polish(circuit, lasso, meanwhile, budget).await;
                    lasso = budget.aside(allowance, polish).await;
                }
                Ok(Found::Trace(trace_of(&lasso)))
            }
            Answer::NoPath(proof) => Ok(Found::Nothing(proof)),
            Answer::GaveUp(Limit::Bound(steps)) => Err(Undecided::Bound(steps)),
            Answer::GaveUp(Limit::Time) => Err(Undecided::Time(budget.status.depth)),
            Answer::GaveUp(Limit::Memory | Limit::Precision) => Err(Undecided::Memory),
            Answer::GaveUp(Limit::Fault(fault)) => Err(Undecided::Internal(self.fault.get_or_insert(fault).clone())),
        }
    }

    /// The same, for work that has no use for the proof itself.
    pub async fn find_trace(&mut self, obligation: &Obligation, query: &Query<'_>) -> Result<Option<Trace>, Undecided> {
        Ok(if let Found::Trace(trace) = self.find(obligation, query).await? { Some(trace) } else { None })
    }

    pub async fn find_within(
        &mut self,
        allowance: Duration,
        obligation: &Obligation,
        query: &Query<'_>,
    ) -> Result<Found, Undecided> {
        let deadline = self.budget.deadline();
        self.budget.shorten(allowance);
        let found = self.find(obligation, query).await;
        self.budget.restore(deadline);
        found
    }

    /// Replays a trace, and gives it by names, with a sentence on what it shows.
    pub async fn present(
        &mut self,
        obligation: &Obligation,
        trace: Trace,
        expect: Expect,
    ) -> Result<(Run, String), Undecided> {
        let sentence = if expect == Expect::GoalFails { story(self.model, obligation, &trace) } else { String::new() };
        let tidy = async |budget: &mut Budget<'_>| needed_only(self.model, obligation, trace, expect, budget).await;
        let trace = self.budget.aside(POLISHING_A_COUNTEREXAMPLE, tidy).await;
        Ok((replayed(self.model, obligation, &trace, expect)?, sentence))
    }
}

/// A trace by names. What is replayed is what will be shown.
fn replayed(model: &Model, obligation: &Obligation, trace: &Trace, expect: Expect) -> Result<Run, Undecided> {
    let scope = TraceSignals::new(model, obligation);
    let run = scope.to_run(trace);
    let replayed = scope.to_trace(&run).and_then(|trace| replay(model, obligation, &trace, expect));
    replayed.map_err(|fault| Undecided::Internal(format!("a trace failed its replay: {fault}")))?;
    log::info!("a trace of {} steps passes its replay", run.steps.len());
    Ok(run)
}

/// `None` for work that met a limit. A fault of this program is never passed over.
pub fn unless_faulty<T>(outcome: Result<T, Undecided>) -> Result<Option<T>, Undecided> {
    match outcome {
        Err(fault @ Undecided::Internal(_)) => Err(fault),
        outcome => Ok(outcome.ok()),
    }
}

/// Whether work that may be left half done was finished.
pub fn is_finished(outcome: Result<(), Undecided>) -> Result<bool, Undecided> {
    unless_faulty(outcome).map(|finished| finished.is_some())
}
