//! What else is known of a run: which values are forced, and whether a formula is settled.

use super::stages::Reach;
use super::{Choices, Simulator, Status, Tip};
use crate::check::TraceSignals;
use crate::check::premise_roles::PremiseRole;
use crate::check::report::Undecided;
use crate::check::search::{Found, Search, unless_faulty};
use crate::collections::Map;
use crate::compose::Query;
use crate::logic::Id;
use crate::policy;

impl Simulator {
    /// For the variables of one step, by the indices of their controls: whether no other value has a future after the
    /// steps before. One is left out if that was not decided.
    pub async fn forced(
        &mut self,
        search: &mut Search<'_>,
        step: usize,
        values: &Choices,
    ) -> Result<Map<usize, bool>, Undecided> {
        let inputs = TraceSignals::new(search.model, self.obligation()).inputs;
        let always = self.stages.obligation.store.constant(true);
        // A state may be a dead end, but an input needs a step.
        let formulas = self.stages.formulas(step, self.reach(usize::from(self.blocking.is_empty())), always);
        let premises = self.stages.premises(step, Reach::Steps(1)).into_iter().zip(&self.stages.roles);
        let of_steps = Vec::from_iter(
            premises.filter(|it| *it.1 == PremiseRole::Steps && !self.blocking.is_empty()).map(|it| it.0),
        );
        let (mut open, length) = (self.stages.variables(step), 1 + self.lookahead());
        let store = &mut self.stages.obligation.store;
        let takes_a_step = of_steps.into_iter().fold(always, |all, premise| store.and(all, premise));
        let differs = |&(index, variable): &(usize, _)| {
            let is_same = store.equals(variable, values[&index].clone());
            let differs = store.not(is_same);
            (index, if inputs.contains(&variable) { store.and(differs, takes_a_step) } else { differs })
        };
        let differs: indexmap::IndexMap<usize, Id> = open.iter().map(differs).collect();
        let options = Vec::from_iter(differs.values().copied());
        let mut are_met = self.switches.met(search, &mut self.stages, &formulas, &options, length).await?.into_iter();
        let mut found = Map::from_iter(open.extract_if(.., |_| are_met.next() == Some(true)).map(|it| (it.0, false)));
        while let Some(any) = open.iter().map(|it| differs[&it.0]).reduce(|a, b| self.stages.obligation.store.or(a, b))
        {
            let query = self.obligation().query(formulas.iter().copied().chain([any]));
            match unless_faulty(search.find_within(policy::ONE_FINDING, self.obligation(), &query).await)? {
                Some(Found::Trace(other)) => {
                    let store = &self.obligation().store;
                    let evaluation = crate::logic::Evaluation::new(store, &other, &Default::default(), options.clone());
                    let is_met = |it: &mut (usize, _)| {
                        evaluation.truth(differs[&it.0], crate::logic::Sign::Weak, 0) == crate::logic::Truth::Yes
                    };
                    let before = found.len();
                    found.extend(open.extract_if(.., is_met).map(|it| (it.0, false)));
                    if found.len() == before {
                        break;
                    }
                }
                Some(Found::Nothing(_)) => found.extend(open.drain(..).map(|it| (it.0, true))),
                None => break,
            }
        }
        Ok(found)
    }

    async fn status(&mut self, search: &mut Search<'_>, residue: Id) -> Result<Status, Undecided> {
        let store = &mut self.stages.obligation.store;
        let settled = store.as_constant(residue).map(|holds| if holds { Status::Holds } else { Status::Fails });
        if let Some(known) = settled.or(self.statuses.get(&residue).copied()) {
            return Ok(known);
        }
        let sides = [(store.not(residue), Status::Holds), (residue, Status::Fails)];
        store.narrow_again();
        let mut status = Status::Open;
        for (formula, if_none) in sides {
            let query = Query { store: &self.obligation().store, formulas: vec![formula], frames: &[], must_end: None };
            match unless_faulty(search.find_within(policy::ONE_FINDING, self.obligation(), &query).await)? {
                Some(Found::Trace(_)) => {}
                None => status = Status::Unknown,
                Some(Found::Nothing(_)) => {
                    status = if_none;
                    break;
                }
            }
        }
        self.statuses.insert(residue, status);
        Ok(status)
    }

    /// For each of the first watched formulas, its status after each step up to the tip.
    pub async fn statuses(
        &mut self,
        search: &mut Search<'_>,
        tip: &Tip,
        count: usize,
    ) -> Result<Vec<Vec<Status>>, Undecided> {
        let (at_the_tip, last) = (self.stages.after(search.model, &tip.values)?.residues, self.steps().len());
        let mut rows = vec![];
        for (index, &residue) in at_the_tip.iter().enumerate().take(count) {
            let latest = self.status(search, residue).await?;
            // What is settled stays so, and so the first step with this status is found by bisection.
            let (mut low, mut high) = (0, if latest == Status::Open { 0 } else { last });
            let mut earlier = Status::Open;
            while low < high {
                let middle = low.midpoint(high);
                match self.status(search, self.stages.all[middle + 1].residues[index]).await? {
                    status if status == latest => high = middle,
                    status => (low, earlier) = (middle + 1, status),
                }
            }
            rows.push((0..=last).map(|step| if step < high { earlier } else { latest }).collect());
        }
        Ok(rows)
    }
}
