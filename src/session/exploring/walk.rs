//! A whole run at once: some given steps, then random ones, then the way to a formula.

use crate::check::report::{Conflict, Undecided};
use crate::check::simulation::{Choices, Ending, NamedStep, Outlook, Simulator, Taste};
use crate::check::{Search, TraceSignals};
use crate::random::Xorshift;
use crate::session::wording::exploring::NO_LOOP_FOUND;

pub struct Walk {
    pub given: Vec<Choices>,
    pub random_steps: usize,
    pub seed: u64,
    /// Whether it goes on to the simulator's first watched formula.
    pub has_target: bool,
}

pub enum Walked {
    /// `chosen` steps of the trace are the run.
    Possible { ending: Box<Ending>, chosen: usize, is_shortest: bool },
    /// Without a step, it is the target that is out of reach.
    Impossible { step: Option<usize>, conflict: Conflict },
}

/// Fails with the step and the cause.
pub fn read_steps(
    model: &crate::model::Model,
    simulator: &Simulator,
    steps: &[NamedStep],
) -> Result<Vec<Choices>, String> {
    let signals = TraceSignals::new(model, simulator.obligation());
    let read = |(number, step): (usize, &NamedStep)| {
        let choices = step.iter().map(|(name, datum)| simulator.controls().read(model, &signals, name, datum));
        choices.collect::<Result<Choices, _>>().map_err(|cause| format!("step {number}: {cause}"))
    };
    steps.iter().enumerate().map(read).collect()
}

impl Walk {
    pub async fn take(&self, search: &mut Search<'_>, simulator: &mut Simulator) -> Result<Walked, Undecided> {
        let first = self.attempt(search, simulator).await.map_err(|reason| match reason {
            Undecided::Diverged { .. } if !search.budget.is_spent() => Undecided::Refused(NO_LOOP_FOUND.into()),
            other => other,
        })?;
        // Chance may lead an implementation where no fair trace goes on, and nobody has asked for that.
        let has_strayed = self.random_steps > 0
            && matches!(&first, Walked::Possible { ending, .. } if ending.conflict.is_some() && !ending.is_dead_end);
        if has_strayed && simulator.demand_whole_traces() {
            let second = self.attempt(search, simulator).await?;
            return Ok(if matches!(second, Walked::Possible { .. }) { second } else { first });
        }
        Ok(first)
    }

    async fn attempt(&self, search: &mut Search<'_>, simulator: &mut Simulator) -> Result<Walked, Undecided> {
        let open = [Choices::new()];
        let given = if self.given.is_empty() { &open } else { &self.given[..] };
        let mut tip = match simulator.follow(search, given).await? {
            Ok(tip) => tip,
            Err(lack) => return Ok(Walked::Impossible { step: Some(lack.step), conflict: lack.conflict }),
        };
        let (mut random, mut chosen) = (Xorshift::new(self.seed), self.given.len());
        while chosen < self.given.len() + self.random_steps && (chosen == 0 || tip.outlook != Outlook::DeadEnd) {
            if chosen > 0 {
                simulator.take(search.model, &tip)?;
            }
            let next = simulator.tip(search, &open[0], Taste::Random(&mut random)).await?;
            tip = next
                .ok_or_else(|| Undecided::Refused(format!("the random step {} has no future after all", chosen - 1)))?;
            chosen += 1;
        }
        let mut is_shortest = true;
        if self.has_target {
            // What the given steps leave open may be chosen again, unless random steps rest on it.
            let whole = simulator.steps().iter().zip(given).take_while(|(taken, given)| taken == given).count();
            let rest = if chosen > self.given.len() { vec![tip.values] } else { given[whole..].to_vec() };
            simulator.rewind(chosen.max(1) - rest.len());
            match simulator.until(search, &rest, simulator.watched(0)).await? {
                Ok(way) => (tip, is_shortest, chosen) = (way.tip, way.is_shortest, simulator.steps().len() + 1),
                Err(conflict) => return Ok(Walked::Impossible { step: None, conflict }),
            }
        }
        let ending = simulator.ending(search, tip, self.has_target.then_some(0)).await?.into();
        Ok(Walked::Possible { ending, chosen, is_shortest })
    }
}
