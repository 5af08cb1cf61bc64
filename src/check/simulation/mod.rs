//! Runs a model step by step. A run is the beginning of some trace that meets every premise. An implementation is the
//! exception: it may take any of its steps, even toward a dead end.
//!
//! The steps that are taken are progressed into [`stages`], so a question costs the same however long the run is. The
//! step after them is the [`Tip`], whose values can still change. [`futures`] finds a trace from there, as near to the
//! [`wishes`] as it can. [`endings`] makes a whole trace of a run, and [`findings`] says what else is known of a step.

mod choices;
mod endings;
mod findings;
mod futures;
mod origins;
mod stages;
mod wishes;

pub use choices::{Choices, Control, NamedStep};
pub use endings::Ending;
pub use wishes::Taste;

use super::TraceSignals;
use super::cores::conflict;
use super::premise_roles::PremiseRole;
use super::report::{Conflict, Undecided};
use super::search::Search;
use crate::collections::Map;
use crate::compose::{Obligation, Semantics};
use crate::logic::{BlockId, Id, Trace};
use crate::model::Model;
use futures::{Future, Switches};
use stages::{Reach, Stages};

/// It keeps the formulas of a run within the bounds of `G<=n`.
pub const MOST_STEPS: usize = 10_000;
/// How many steps past the given ones a first unrolling has, if the implementations alone need not go on, and else.
const LOOKAHEAD: [usize; 2] = [3, 7];

/// The step after those that are taken.
#[derive(Clone)]
pub struct Tip {
    /// A value for every signal.
    pub values: Choices,
    /// A trace that starts with this step.
    pub future: Trace,
    pub outlook: Outlook,
}

#[derive(Clone, PartialEq)]
pub enum Outlook {
    GoesOn,
    /// The search for a trace that goes on did not end.
    Unknown(Undecided),
    /// No step leads on from this state, so its inputs mean nothing.
    DeadEnd,
}

/// Of a formula at step 0, over every continuation, whatever the premises say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Holds,
    Fails,
    Open,
    Unknown,
}

/// The first step of a run that has no future.
pub struct NoFuture {
    pub step: usize,
    pub conflict: Conflict,
}

pub struct Simulator {
    stages: Stages,
    switches: Switches,
    /// Whether the implementations need not go on after the run.
    is_relaxed: bool,
    /// The implementations that could have a dead end.
    blocking: Vec<BlockId>,
    statuses: Map<Id, Status>,
}

impl Simulator {
    /// `watched` are formulas of the top level.
    pub fn new(model: &Model, semantics: Semantics, watched: &[Id]) -> Self {
        let stages = Stages::new(model, semantics, watched);
        let takes_part = |block: &BlockId| *block == BlockId::TOP || semantics.is_flat(model);
        let blocking = Vec::from_iter(model.blocks_that_may_block().filter(takes_part));
        let has = |role| stages.roles.contains(&role);
        let is_relaxed = !blocking.is_empty() || has(PremiseRole::Steps) && !has(PremiseRole::Formula);
        Self { stages, switches: Switches::default(), is_relaxed, blocking, statuses: Map::default() }
    }

    pub fn obligation(&self) -> &Obligation {
        &self.stages.obligation
    }

    pub fn controls(&self) -> &choices::Controls {
        &self.stages.controls
    }

    /// Those that are taken.
    pub fn steps(&self) -> &[Choices] {
        &self.stages.steps
    }

    pub fn rewind(&mut self, steps: usize) {
        self.stages.rewind(steps);
    }

    /// Goes back to steps that it had taken.
    pub fn restore(&mut self, model: &Model, steps: &[Choices]) -> Result<(), Undecided> {
        self.rewind(self.steps().iter().zip(steps).take_while(|(own, given)| own == given).count());
        steps[self.steps().len()..].iter().try_for_each(|step| self.stages.push(model, step.clone()))
    }

    pub fn may_stop(&self) -> bool {
        !self.obligation().is_synchronous() && !self.stages.roles.contains(&PremiseRole::Mode)
    }

    /// From now on a step is allowed only if a whole trace goes on from it. Says whether that is a change.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn demand_whole_traces(&mut self) -> bool {
        self.blocking.clear();
        std::mem::take(&mut self.is_relaxed)
    }

    /// The steps that are taken, and the future of the tip.
    pub fn trace(&self, tip: &Tip) -> Trace {
        self.stages.followed_by(&tip.future)
    }

    fn reach(&self, steps: usize) -> Reach {
        if self.is_relaxed { Reach::Steps(steps) } else { Reach::ForEver }
    }

    fn lookahead(&self) -> usize {
        LOOKAHEAD[usize::from(!self.is_relaxed || self.stages.roles.contains(&PremiseRole::Formula))]
    }

    async fn future(
        &mut self,
        search: &mut Search<'_>,
        (start, steps): (usize, &[Choices]),
        reach: Reach,
        wishes: &[Vec<Id>],
    ) -> Result<Option<Future>, Undecided> {
        let given = self.stages.starting_with(search.model, steps);
        let (formulas, length) = (self.stages.formulas(start, reach, given), steps.len() + self.lookahead());
        self.switches.future(search, &mut self.stages, &formulas, wishes, &[length]).await
    }

    /// Without who runs, the inputs and the commands.
    fn state_of(&self, model: &Model, step: &Choices) -> Choices {
        let inputs = TraceSignals::new(model, self.obligation()).inputs;
        let is_of_state = |(index, _): &(usize, _)| match self.controls().0[*index] {
            Control::Value(variable) => !inputs.contains(&variable),
            control => matches!(control, Control::End(_)),
        };
        step.clone().into_iter().filter(is_of_state).collect()
    }

    /// A trace that has these steps from `start` on. Only the last can be a dead end.
    async fn attempt(
        &mut self,
        search: &mut Search<'_>,
        start: usize,
        steps: &[Choices],
        wishes: &[Vec<Id>],
    ) -> Result<Option<(Trace, Outlook)>, Undecided> {
        let (model, count) = (search.model, steps.len());
        let found = self.future(search, (start, steps), self.reach(count), wishes).await?;
        if found.is_some() || self.blocking.is_empty() {
            return Ok(found.map(|found| (found.trace, found.doubt.map_or(Outlook::GoesOn, Outlook::Unknown))));
        }
        let mut steps = steps.to_vec();
        steps[count - 1] = self.state_of(model, &steps[count - 1]);
        let Some(way) = self.future(search, (start, &steps), Reach::Steps(count - 1), wishes).await? else {
            return Ok(None);
        };
        steps.iter_mut().zip(0..).for_each(|(step, at)| *step = self.stages.filled(start + at, step, &way.trace, at));
        steps[count - 1] = self.state_of(model, &steps[count - 1]);
        let goes_on = self.future(search, (start, &steps), Reach::Steps(count), &[]).await?.is_some();
        Ok((!goes_on).then_some((way.trace, Outlook::DeadEnd)))
    }

    async fn conflict_at(
        &mut self,
        search: &mut Search<'_>,
        (start, steps): (usize, &[Choices]),
        reach: Reach,
    ) -> Result<Conflict, Undecided> {
        let given = [self.stages.starting_with(search.model, steps), self.stages.all[start].demands];
        let premises = self.stages.premises(start, reach);
        conflict(search, self.obligation(), &premises, &given).await
    }

    /// The next step with these choices, if they have a future.
    pub async fn tip(
        &mut self,
        search: &mut Search<'_>,
        choices: &Choices,
        taste: Taste<'_>,
    ) -> Result<Option<Tip>, Undecided> {
        let step = self.steps().len();
        let wishes = wishes::wishes(&mut self.stages, step, choices, taste);
        let found = self.attempt(search, step, std::slice::from_ref(choices), &wishes).await?;
        Ok(found.map(|(future, outlook)| {
            // At a dead end, the future has other inputs than those that were chosen.
            let choices = if outlook == Outlook::DeadEnd { &self.state_of(search.model, choices) } else { choices };
            Tip { values: self.stages.filled(step, choices, &future, 0), future, outlook }
        }))
    }

    /// Why these choices for the next step have no future.
    pub async fn refusal(&mut self, search: &mut Search<'_>, choices: &Choices) -> Result<Conflict, Undecided> {
        self.conflict_at(search, (self.steps().len(), std::slice::from_ref(choices)), self.reach(1)).await
    }

    /// Takes the step of a tip that is no dead end.
    pub fn take(&mut self, model: &Model, tip: &Tip) -> Result<(), Undecided> {
        if self.steps().len() + 1 >= MOST_STEPS {
            return Err(Undecided::Refused("a run has at most 10,000 steps".into()));
        }
        self.stages.push(model, tip.values.clone())
    }

    /// Takes all but the last of some steps, which may leave values out, and gives the last as the tip. What it has
    /// worked out for the same beginning is kept.
    pub async fn follow(
        &mut self,
        search: &mut Search<'_>,
        steps: &[Choices],
    ) -> Result<Result<Tip, NoFuture>, Undecided> {
        let (model, last) = (search.model, steps.len() - 1);
        let whole = (0..last).take_while(|&step| self.stages.is_whole(step, &steps[step])).count();
        self.restore(model, &steps[..whole])?;
        if whole < last
            && let Some((trace, _)) = self.attempt(search, whole, &steps[whole..], &[]).await?
        {
            for (step, given) in (whole..last).zip(&steps[whole..]) {
                self.stages.push(model, self.stages.filled(step, given, &trace, step - whole))?;
            }
        }
        if self.steps().len() == last
            && let Some(tip) = self.tip(search, &steps[last], Taste::Steady(&Choices::new())).await?
        {
            return Ok(Ok(tip));
        }
        // By bisection. The run up to `high` has no future, and that before `low` has one.
        let (mut low, mut high) = (0, last);
        while low < high {
            let (middle, start) = (low.midpoint(high), low.midpoint(high).min(whole));
            match self.attempt(search, start, &steps[start..=middle], &[]).await? {
                Some(_) => low = middle + 1,
                None => high = middle,
            }
        }
        let start = high.min(whole);
        let conflict = self.conflict_at(search, (start, &steps[start..=high]), self.reach(high + 1 - start)).await?;
        self.rewind(start);
        Ok(Err(NoFuture { step: high, conflict }))
    }
}
