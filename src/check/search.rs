//! One query through the circuit and the engines, and what comes back checked.

use super::options::Options;
use super::replay::{Expect, needed_only, replay};
use super::report::{Outcome, Progress, Report, Run, Undecided};
use super::shared::{GroupWork, SharedWork};
use super::signals::TraceSignals;
use super::story::story;
use crate::circuit::{Circuit, Encoding, encode, encode_for_portfolio, is_encoded_whole};
use crate::compose::{Horizon, Obligation, Query};
use crate::engine::methods::bounded::search_with_splr;
use crate::engine::methods::{Method, Polisher, arithmetic};
use crate::engine::portfolio::helpers::{HelperPool, SearchJob};
use crate::engine::portfolio::{self, SuspendedSearches, Threads};
use crate::engine::time_slice::finish;
use crate::engine::{Answer, Budget, Certified, Engine, Lasso, Limit, methods};
use crate::logic::{Id, Store, Trace};
use crate::model::{Goal, Model};
use crate::policy::{CONE_WITH_NUMBERS, DEFAULT_BOUND, ENCODING_A_NODE, Effort, POLISHING_A_COUNTEREXAMPLE};
use crate::syntax::Code;

/// What the command or the page lends to a search.
pub struct Host<'a> {
    pub helpers: &'a dyn HelperPool,
    /// Hears of the progress every few tens of milliseconds.
    pub watch: &'a mut dyn FnMut(Progress),
    /// Hears the verdict of a check that has more to do: to shorten its trace, or to look for vacuity.
    pub preview: Option<&'a dyn Fn(Report)>,
    /// Of the model that is asked about.
    pub shared: Option<&'a SharedWork>,
    /// For all the work on this question.
    pub effort: Effort,
    pub suspended: Option<&'a SuspendedSearches>,
    pub methods: &'a [&'static dyn Method],
    /// The page's first worker leaves these out, and so is smaller.
    pub extras: Option<Extras>,
}

/// What only [`Engine::Bounded`] and models with arithmetic need.
#[derive(Clone, Copy)]
pub struct Extras {
    splr: fn(&Circuit, usize, &mut Budget) -> Answer<Certified>,
    drifting: &'static dyn Method,
    polisher: Polisher,
}

impl<'a> Host<'a> {
    pub fn new(helpers: &'a dyn HelperPool, watch: &'a mut dyn FnMut(Progress)) -> Self {
        let extras =
            Extras { splr: search_with_splr, drifting: &arithmetic::DriftingSearch, polisher: arithmetic::improve };
        Self { methods: methods::ALL, extras: Some(extras), ..Self::without_extras(helpers, watch) }
    }

    pub fn without_extras(helpers: &'a dyn HelperPool, watch: &'a mut dyn FnMut(Progress)) -> Self {
        Self {
            helpers,
            watch,
            preview: None,
            shared: None,
            effort: Effort::UNLIMITED,
            suspended: None,
            methods: methods::FINITE,
            extras: None,
        }
    }

    /// The same host for a shorter time, so that it can be lent more.
    pub fn reborrow<'b>(self) -> Host<'b>
    where
        'a: 'b,
    {
        let Self { helpers, watch, preview, shared, effort, suspended, methods, extras } = self;
        Host { helpers, watch, preview, shared, effort, suspended, methods, extras }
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
    pub shared: &'a SharedWork,
    suspended: Option<&'a SuspendedSearches>,
    methods: &'a [&'static dyn Method],
    extras: Option<Extras>,
    /// The first fault of this program that a query ran into.
    fault: Option<String>,
}

pub enum Found<T = Trace> {
    Trace(T),
    Nothing(Certified),
}

impl<T> Found<T> {
    pub fn trace(self) -> Option<T> {
        if let Self::Trace(trace) = self { Some(trace) } else { None }
    }
}

impl<'a> Search<'a> {
    /// A fault in any query is the result, even if the work could have done without that query.
    pub async fn run<T>(
        model: &Model,
        options: &Options,
        Host { helpers, watch, preview, shared, effort, suspended, methods, extras }: Host<'_>,
        work: impl AsyncFnOnce(&mut Search) -> Result<T, Undecided>,
    ) -> Result<T, Undecided> {
        let mut watch = |status, spent| watch(Progress::new(status, spent));
        let mut budget = Budget::new(options.timeout, &mut watch);
        budget.shorten(effort);
        let own = SharedWork::default();
        let shared = shared.unwrap_or(&own);
        let mut search =
            Search { model, options, budget, helpers, preview, shared, suspended, methods, extras, fault: None };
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

    /// An encoding is missing if it is too large, or took too long.
    fn encoded(&self, encoding: Option<Encoding>) -> Result<Encoding, Undecided> {
        encoding.ok_or(if self.budget.is_spent() { Undecided::Time(0) } else { Undecided::Memory })
    }

    fn encode(&self, query: &Query) -> Result<Encoding, Undecided> {
        let encode = if self.options.engine == Engine::Auto { encode_for_portfolio } else { encode };
        self.encoded(encode(query, self.budget.deadline()))
    }

    /// All the premises of a group, and one more formula.
    fn encode_in(&self, work: &GroupWork, formula: Option<Id>) -> Result<Encoding, Undecided> {
        let query = work.group.premises.under_premises(formula);
        if self.options.engine != Engine::Auto || is_encoded_whole(query.store, &query.formulas) {
            return self.encode(&query);
        }
        let system = work.system(self.model, &self.budget);
        self.encoded(system.and_then(|system| system.with_goal(query.store, formula, self.budget.deadline())))
    }

    /// A fair path of the circuit, or a proof that there is none.
    async fn solve(&mut self, Encoding { circuit, .. }: &Encoding) -> Result<Found<Lasso>, Undecided> {
        log::info!(
            "circuit: {} inputs, {} latches, {} gates, {} fairness goals",
            circuit.inputs,
            circuit.latches.len(),
            circuit.gates.len(),
            circuit.goals().len()
        );
        let (budget, bound) = (&mut self.budget, self.options.bound);
        budget.limits.spend(ENCODING_A_NODE.times(circuit.len() as u64));
        let has_numbers = !circuit.numbers.is_empty();
        let job = |methods: &[&'static dyn Method], bound| {
            SearchJob::new(circuit, methods, bound).remembering(&self.shared.memory)
        };
        let answer = match (self.options.engine, self.suspended, self.extras) {
            (engine, _, None) if engine == Engine::Bounded || has_numbers => {
                Answer::GaveUp(Limit::Fault("this worker lacks the engine".into()))
            }
            (Engine::Bounded, _, Some(Extras { splr, drifting, .. })) => match bound.unwrap_or(DEFAULT_BOUND) {
                bound if has_numbers => portfolio::search(job(&[drifting], Some(bound)), self.helpers, budget).await,
                bound => splr(circuit, bound, budget),
            },
            (_, Some(suspended), _) => suspended.search(job(self.methods, bound), self.helpers, budget).await,
            (_, None, _) => portfolio::search(job(self.methods, bound), self.helpers, budget).await,
        };
        match answer {
            Answer::Path(lasso) => Ok(Found::Trace(lasso)),
            Answer::NoPath(proof) => Ok(Found::Nothing(proof)),
            Answer::GaveUp(Limit::Bound(steps)) => Err(Undecided::Bound(steps)),
            Answer::GaveUp(limit @ (Limit::Time | Limit::Memory | Limit::Precision)) if has_numbers => {
                Err(Undecided::Diverged { depth: budget.status.depth, is_out_of_time: limit == Limit::Time })
            }
            Answer::GaveUp(Limit::Time) => Err(Undecided::Time(budget.status.depth)),
            Answer::GaveUp(Limit::Memory | Limit::Precision) => Err(Undecided::Memory),
            Answer::GaveUp(Limit::Fault(fault)) => Err(Undecided::Internal(self.fault.get_or_insert(fault).clone())),
        }
    }

    /// A trace that answers the query, still to be replayed, or a proof that there is none.
    pub async fn find(&mut self, obligation: &Obligation, query: &Query<'_>) -> Result<Found, Undecided> {
        let encoding = self.encode(query)?;
        Ok(match self.solve(&encoding).await? {
            Found::Trace(lasso) => Found::Trace(trace_of(self.model, obligation, &encoding, &lasso)),
            Found::Nothing(proof) => Found::Nothing(proof),
        })
    }

    /// The same, for work that has no use for the proof itself.
    pub async fn find_trace(&mut self, obligation: &Obligation, query: &Query<'_>) -> Result<Option<Trace>, Undecided> {
        self.find(obligation, query).await.map(Found::trace)
    }

    pub async fn find_within(
        &mut self,
        allowance: Effort,
        obligation: &Obligation,
        query: &Query<'_>,
    ) -> Result<Found, Undecided> {
        let before = self.budget.shorten(allowance);
        let found = self.find(obligation, query).await;
        self.budget.limits = before;
        found
    }

    /// The same for a trace that a person will see. It is worth at least this much polishing.
    pub async fn find_to_show(
        &mut self,
        polishing: Effort,
        obligation: &Obligation,
        query: &Query<'_>,
    ) -> Result<Found, Undecided> {
        let encoding = self.encode(query)?;
        Ok(match self.solve(&encoding).await? {
            Found::Trace(lasso) => Found::Trace(self.polished(polishing, obligation, &encoding, lasso, None).await),
            Found::Nothing(proof) => Found::Nothing(proof),
        })
    }

    /// A trace of the premises of a group.
    pub async fn find_in(&mut self, work: &GroupWork) -> Result<Option<Trace>, Undecided> {
        let encoding = self.encode_in(work, None)?;
        Ok(self
            .solve(&encoding)
            .await?
            .trace()
            .map(|lasso| trace_of(self.model, &work.group.premises, &encoding, &lasso)))
    }

    /// A replayed counterexample to a goal, with its story, or a proof. The cone of the goal is tried first.
    pub async fn refute(&mut self, goal: Goal, horizon: Horizon) -> Result<Found<(Run, String)>, Undecided> {
        let work = self.shared.of(self.model, goal, self.options.semantics(), horizon);
        if let Some(cone) = work.group.cone(goal).filter(|_| self.options.engine == Engine::Auto) {
            log::info!("its cone has {} of the premises", cone.formulas.len() - 1);
            let encoding = self.encode(&work.group.query(&cone))?;
            let may_diverge = !encoding.circuit.numbers.is_empty();
            let whole = self.budget.shorten(if may_diverge { CONE_WITH_NUMBERS } else { Effort::UNLIMITED });
            let found = self.solve(&encoding).await;
            self.budget.limits = whole;
            match found {
                Ok(Found::Nothing(proof)) => return Ok(Found::Nothing(proof)),
                Ok(Found::Trace(_)) | Err(Undecided::Diverged { .. }) => {}
                Err(reason) => return Err(reason),
            }
        }
        let encoding = self.encode_in(&work, Some(work.group.failure(goal)))?;
        let lasso = match self.solve(&encoding).await? {
            Found::Trace(lasso) => lasso,
            Found::Nothing(proof) => return Ok(Found::Nothing(proof)),
        };
        let obligation = work.group.obligation(goal);
        let trace = self.polished(POLISHING_A_COUNTEREXAMPLE, &obligation, &encoding, lasso, Some(goal)).await;
        self.present(&obligation, trace, Expect::GoalFails).await.map(Found::Trace)
    }

    /// If that is slow and the lasso refutes a goal, the host is shown the best so far.
    async fn polished(
        &mut self,
        least: Effort,
        obligation: &Obligation,
        encoding: &Encoding,
        lasso: Lasso,
        refuted: Option<Goal>,
    ) -> Trace {
        let Self { model, budget, preview, extras, .. } = self;
        let polisher = extras
            .filter(|_| !encoding.circuit.numbers.is_empty())
            .map_or(methods::improve as Polisher, |it| it.polisher);
        let seconds = budget.elapsed().as_secs_f64();
        let meanwhile = |lasso: &Lasso| {
            let Some((goal, preview)) = refuted.zip(*preview) else { return };
            let trace = trace_of(model, obligation, encoding, lasso);
            if let Ok(run) = replayed(model, obligation, &trace, Expect::GoalFails) {
                let outcome = Outcome::Invalid { trace: run, story: story(model, obligation, &trace) };
                preview(Report { name: model.name_of(goal), outcome, seconds });
            }
        };
        let allowance = least.max(budget.spent().part(2));
        let polish = async |budget: &mut Budget<'_>| {
            methods::polish(&encoding.circuit, lasso, polisher, meanwhile, budget).await
        };
        trace_of(model, obligation, encoding, &budget.aside(allowance, polish).await)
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

fn trace_of(model: &Model, obligation: &Obligation, encoding: &Encoding, lasso: &Lasso) -> Trace {
    TraceSignals::new(model, obligation).complete(decoded(&obligation.store, encoding, lasso))
}

/// The values that a circuit has of a trace.
pub fn decoded(store: &Store, encoding: &Encoding, lasso: &Lasso) -> Trace {
    let mut trace = encoding.trace(store, &lasso.steps, lasso.loop_start);
    encoding.add_numbers(store, &mut trace, &lasso.numbers, &lasso.drift);
    trace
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
