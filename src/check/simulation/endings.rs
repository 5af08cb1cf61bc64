//! From a run to a whole trace, and the way from a run to where a formula holds.

use super::stages::Reach;
use super::{Choices, Control, Outlook, Simulator, Taste, Tip};
use crate::check::TraceSignals;
use crate::check::cores::conflict;
use crate::check::premise_roles::PremiseRole;
use crate::check::replay::{Expect, replay};
use crate::check::report::{Conflict, Run, Undecided};
use crate::check::search::{Search, unless_faulty};
use crate::compose::{Horizon, Obligation};
use crate::logic::{BlockId, Bounded, Evaluation, Id, Node, Sign, Trace, Truth, Unary};
use crate::policy;
use crate::random::Xorshift;

/// Those of the lassos that are tried for the rest of a trace.
const LENGTHS: [usize; 6] = [1, 2, 3, 4, 6, 10];
/// How many earlier steps are tried as the start of the loop.
const LOOPS_TRIED: usize = 24;
const LONGEST_WAY_TO_A_DEAD_END: usize = 2_000;

pub struct Ending {
    /// It starts with the run, and has been replayed. It is a lasso unless there is a conflict.
    pub trace: Run,
    /// The premises by which no infinite trace starts with the run, although the implementations can take its steps.
    pub conflict: Option<Conflict>,
    /// Whether the trace ends in a state that those premises leave without a successor.
    pub is_dead_end: bool,
}

impl Ending {
    fn lasso(trace: Run) -> Self {
        Self { trace, conflict: None, is_dead_end: false }
    }
}

/// How to come to a step at which a formula holds.
pub struct Way {
    pub tip: Tip,
    pub is_shortest: bool,
}

impl Simulator {
    /// A finite trace is held only against the implementations: a formula may owe its truth to what comes later.
    async fn replayed(&self, search: &mut Search<'_>, trace: Trace) -> Result<Run, Undecided> {
        let whole = self.obligation();
        if trace.loop_start.is_some() {
            return Ok(search.present(whole, trace, Expect::PremisesOnly).await?.0);
        }
        let own = whole.premises.iter().zip(&self.stages.roles).filter(|it| *it.1 == PremiseRole::Steps);
        let premises = own.map(|it| it.0.clone()).collect();
        let part = Obligation { horizon: Horizon::Both, premises, ..whole.clone() };
        Ok(search.present(&part, trace, Expect::PremisesOnly).await?.0)
    }

    /// The run as a trace that ends in the state of its tip.
    fn cut(&self, tip: &Tip) -> Trace {
        let whole = self.trace(tip);
        let variables = whole.signals.keys().chain(whole.rigid.keys()).copied();
        whole.select(&Vec::from_iter(0..=self.steps().len()), None, variables)
    }

    /// Holds a tip and its future against the text, as far as they are claimed to follow it.
    pub fn confirm(&self, search: &Search<'_>, tip: &Tip) -> Result<(), Undecided> {
        let (whole, model) = (self.obligation(), search.model);
        let outcome = if !self.is_relaxed && tip.outlook == Outlook::GoesOn {
            replay(model, whole, &self.trace(tip), Expect::PremisesOnly)
        } else {
            let own = whole.premises.iter().zip(&self.stages.roles).filter(|it| *it.1 == PremiseRole::Steps);
            let part =
                Obligation { horizon: Horizon::Both, premises: own.map(|it| it.0.clone()).collect(), ..whole.clone() };
            replay(model, &part, &self.cut(tip), Expect::PremisesOnly)
        };
        outcome.map_err(|fault| Undecided::Internal(format!("a run failed its replay: {fault}")))
    }

    /// The premises that leave the state of a tip without a step of some implementation, if there are such.
    pub async fn dead_end(&mut self, search: &mut Search<'_>, tip: &Tip) -> Result<Option<Conflict>, Undecided> {
        let start = self.steps().len();
        for block in self.blocking.clone() {
            let mut step = [self.state_of(search.model, &tip.values)];
            let run = self.controls().index_of(Control::Value(search.model.block(block).run));
            step[0].retain(|&index, _| matches!(self.stages.controls.0[index], Control::Value(_)));
            step[0].extend(
                run.filter(|_| block != BlockId::TOP && tip.outlook != Outlook::DeadEnd).map(|run| (run, true.into())),
            );
            let mut premises = self.stages.premises(start, Reach::Steps(1));
            let always = self.stages.obligation.store.constant(true);
            if tip.outlook != Outlook::DeadEnd {
                let others = premises.iter_mut().zip(&self.stages.roles).filter(|it| *it.1 != PremiseRole::Steps);
                others.for_each(|(premise, _)| *premise = always);
            }
            let given = [self.stages.starting_with(search.model, &step)];
            let (formulas, length) = ([&premises[..], &given].concat(), 1 + self.lookahead());
            if self.switches.future(search, &mut self.stages, &formulas, &[], &[length]).await?.is_none() {
                return conflict(search, self.obligation(), &premises, &given).await.map(Some);
            }
        }
        Ok(None)
    }

    /// The premises by which no whole trace goes on from a tip that an implementation may take.
    pub async fn lack_of_future(&mut self, search: &mut Search<'_>, tip: &Tip) -> Result<Option<Conflict>, Undecided> {
        let has_fairness = self.stages.roles.contains(&PremiseRole::Fairness);
        let step = (self.steps().len(), std::slice::from_ref(&tip.values));
        let may_lack = self.is_relaxed && (has_fairness || !self.blocking.is_empty());
        if !may_lack || self.future(search, step, Reach::ForEver, &[]).await?.is_some() {
            return Ok(None);
        }
        self.conflict_at(search, step, Reach::ForEver).await.map(Some)
    }

    /// The runs of the components that nobody has stopped.
    fn running(&self, tip: &Tip) -> Vec<crate::logic::VarId> {
        let is_stopped =
            |index| self.steps().iter().chain([&tip.values]).any(|it| it.get(&index).is_some_and(|it| !it.is_zero()));
        let run = |(index, control): (usize, &Control)| match *control {
            Control::End(run) if !is_stopped(index) => Some(run),
            _ => None,
        };
        self.controls().0.values().enumerate().filter_map(run).collect()
    }

    /// A lasso that goes back from the tip to an earlier step, or else one in which no further component stops.
    pub async fn close(&mut self, search: &mut Search<'_>, tip: &Tip) -> Result<Ending, Undecided> {
        let (taken, running, cut) = (self.steps().len(), self.running(tip), self.cut(tip));
        let given = self.stages.starting_with(search.model, std::slice::from_ref(&tip.values));
        let store = &mut self.stages.obligation.store;
        let demands = store.and(given, self.stages.all[taken].demands);
        let lively = running.into_iter().fold(demands, |all, run| {
            let runs = store.flag(run);
            let keeps_running = store.infinitely_often(runs);
            store.and(all, keeps_running)
        });
        for start in (0..=taken).rev().take(LOOPS_TRIED) {
            let lasso = Trace { loop_start: Some(start), ..cut.clone() };
            if self.holds(&lasso, lively, taken)
                && replay(search.model, self.obligation(), &lasso, Expect::PremisesOnly).is_ok()
            {
                return self.replayed(search, lasso).await.map(Ending::lasso);
            }
        }
        let before = search.budget.shorten(policy::LIVELY_EXAMPLE);
        let found = self.lasso(search, tip, lively).await;
        search.budget.limits = before;
        match unless_faulty(found)?.flatten() {
            Some(lasso) => self.replayed(search, lasso).await.map(Ending::lasso),
            None => self.ending(search, tip.clone(), None).await,
        }
    }

    fn holds(&self, lasso: &Trace, formula: Id, position: usize) -> bool {
        let evaluation = Evaluation::new(&self.obligation().store, lasso, &Default::default(), [formula]);
        evaluation.truth(formula, Sign::Weak, position) == Truth::Yes
    }

    /// The run with a future that meets every premise, and from the tip on one more formula.
    async fn lasso(&mut self, search: &mut Search<'_>, tip: &Tip, more: Id) -> Result<Option<Trace>, Undecided> {
        let given = self.stages.starting_with(search.model, std::slice::from_ref(&tip.values));
        let given = self.stages.obligation.store.and(given, more);
        let formulas = self.stages.formulas(self.steps().len(), Reach::ForEver, given);
        let found = self.switches.future(search, &mut self.stages, &formulas, &[], &LENGTHS).await?;
        found.map(|found| found.doubt.map_or_else(|| Ok(self.stages.followed_by(&found.trace)), Err)).transpose()
    }

    /// A whole trace that starts with the run. `target` is a watched formula that is to hold at the tip.
    pub async fn ending(
        &mut self,
        search: &mut Search<'_>,
        mut tip: Tip,
        target: Option<usize>,
    ) -> Result<Ending, Undecided> {
        let taken = self.steps().len();
        let always = self.stages.obligation.store.constant(true);
        let more = target.map_or(always, |target| self.stages.all[taken].shifted[target]);
        if let Some(lasso) = self.lasso(search, &tip, more).await? {
            if target.is_some_and(|target| !self.holds(&lasso, self.stages.all[0].shifted[target], taken)) {
                return Err(Undecided::Internal("a run failed its replay: its formula does not hold".into()));
            }
            return self.replayed(search, lasso).await.map(Ending::lasso);
        }
        let (run, values) = (self.cut(&tip), [tip.values.clone()]);
        let must_end =
            !self.blocking.is_empty() && self.future(search, (taken, &values), Reach::Unfairly, &[]).await?.is_none();
        let mut random = Xorshift::new(0);
        for _ in (0..LONGEST_WAY_TO_A_DEAD_END).filter(|_| must_end) {
            if let Some(conflict) = self.dead_end(search, &tip).await? {
                let trace = self.replayed(search, self.cut(&tip)).await?;
                self.rewind(taken);
                return Ok(Ending { trace, conflict: Some(conflict), is_dead_end: true });
            }
            self.take(search.model, &tip)?;
            let Some(next) = self.tip(search, &Choices::new(), Taste::Random(&mut random)).await? else { break };
            tip = next;
        }
        self.rewind(taken);
        let conflict = self.conflict_at(search, (taken, &values), Reach::ForEver).await?;
        Ok(Ending { trace: self.replayed(search, run).await?, conflict: Some(conflict), is_dead_end: false })
    }

    /// Takes some more steps, which may leave values out, and then the fewest that lead to where a formula holds. That
    /// may be the last of the given ones. `target` speaks of the trace from the first of them on.
    pub async fn until(
        &mut self,
        search: &mut Search<'_>,
        given: &[Choices],
        target: Id,
    ) -> Result<Result<Way, Conflict>, Undecided> {
        let (model, start, first) = (search.model, self.steps().len(), given.len() - 1);
        let inputs = TraceSignals::new(model, self.obligation()).inputs;
        let beginning = self.stages.starting_with(model, given);
        let store = &mut self.stages.obligation.store;
        let needs_a_step = store.variables_in([target]).iter().any(|variable| inputs.contains(variable));
        let is_about_later = store.looks_ahead(target);
        let (always, operator) = (store.constant(true), Unary::Yesterday);
        let is_late_enough = store.add(Node::Bounded(Bounded { operator, steps: first as u16 }, always));
        let hit = if first == 0 { target } else { store.and(is_late_enough, target) };
        let stop = if needs_a_step { store.yesterday(hit) } else { hit };
        let reach = if self.is_relaxed && !is_about_later { Reach::Until(stop) } else { Reach::ForEver };
        let some_time = store.eventually(hit);
        let demand = store.and(beginning, some_time);
        let formulas = self.stages.formulas(start, reach, demand);
        self.stages.obligation.store.narrow_again();
        let obligation = self.obligation();
        let query = obligation.query(formulas.clone());
        let Some(mut trace) = search.find_to_show(policy::POLISHING_AN_EXAMPLE, obligation, &query).await?.trace()
        else {
            let (premises, demands) = (self.stages.premises(start, reach), self.stages.all[start].demands);
            return conflict(search, self.obligation(), &premises, &[demand, demands]).await.map(Err);
        };
        let distance = |this: &Self, trace: &Trace| {
            let evaluation = Evaluation::new(&this.obligation().store, trace, &Default::default(), [hit]);
            let mut positions = 0..evaluation.settles_at(hit) + trace.len;
            let found = positions.find(|&at| evaluation.truth(hit, Sign::Weak, at) == Truth::Yes);
            found.ok_or(Undecided::Internal("a run failed its replay: its formula never holds".into()))
        };
        // No way is shorter than `low`. The first that is found is mostly a shortest one, so one less is tried first.
        let (mut low, mut high, mut is_shortest) = (first, distance(self, &trace)?, true);
        let mut bound = high.saturating_sub(1);
        while low < high && is_shortest {
            let soon = Bounded { operator: Unary::Eventually, steps: bound.min(super::MOST_STEPS) as u16 };
            let soon = self.stages.obligation.store.add(Node::Bounded(soon, hit));
            let query = self.obligation().query(formulas.iter().copied().chain([soon]));
            match unless_faulty(search.find_within(policy::A_SHORTER_WAY, self.obligation(), &query).await)?
                .map(|it| it.trace())
            {
                Some(Some(shorter)) => (high, trace) = (distance(self, &shorter)?, shorter),
                Some(None) => low = bound + 1,
                None => is_shortest = false,
            }
            bound = low.midpoint(high);
        }
        let open = Choices::new();
        let filled =
            |this: &Self, at: usize| this.stages.filled(start + at, given.get(at).unwrap_or(&open), &trace, at);
        for at in 0..high {
            self.take(model, &Tip { values: filled(self, at), future: Trace::default(), outlook: Outlook::GoesOn })?;
        }
        let values = filled(self, high);
        let chosen = if needs_a_step || is_about_later { values.clone() } else { self.state_of(model, &values) };
        let chosen = chosen.into_iter().chain(given.get(high).cloned().unwrap_or_default()).collect();
        let tip = self.tip(search, &chosen, Taste::Steady(&values)).await?;
        Ok(Ok(Way { tip: tip.ok_or(Undecided::Internal("the way that was found has no future".into()))?, is_shortest }))
    }

    /// A watched formula, as one about the trace from the next step on.
    pub fn watched(&self, index: usize) -> Id {
        self.stages.all[self.steps().len()].shifted[index]
    }

    /// That a step has these values.
    pub fn having(&mut self, model: &crate::model::Model, values: &Choices) -> Id {
        self.stages.starting_with(model, std::slice::from_ref(values))
    }
}
