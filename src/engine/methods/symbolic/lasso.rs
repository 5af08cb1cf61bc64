//! A fair lasso through states that are all known to start one (Clarke, Grumberg, McMillan and Zhao, "Efficient
//! generation of counterexamples and witnesses in symbolic model checking").

use super::relation::{StepSide, Transitions};
use crate::engine::Lasso;
use crate::engine::bdd::{Bdd, BddResult};

/// A value for each variable.
type Valuation = Vec<bool>;

struct Witness<'a, 'b> {
    relation: &'a mut Transitions<'b>,
    fair: &'a Bdd,
    /// The states so far, each but the last with the inputs of its step.
    path: Vec<Valuation>,
}

pub async fn lasso(relation: &mut Transitions<'_>, fair: &Bdd) -> BddResult<Lasso> {
    let initial = relation.initial();
    let mut start = relation.manager.and(&initial, fair).await?;
    let goals = relation.goals.clone();
    let mut witness = Witness { relation, fair, path: vec![] };
    // The first goal is often met only once, deep in the path, and no loop can start before it.
    let is_first_met = witness.relation.preimage(fair, &goals[0], fair).await?;
    witness.go(&start, &is_first_met).await?;
    let loop_start = loop {
        let loop_start = witness.path.len() - 1;
        start = witness.here();
        for goal in &goals {
            if !witness.has_met(goal, loop_start) {
                witness.meet(goal).await?;
            }
        }
        let here = witness.here();
        if witness.go(&here, &start).await? {
            break loop_start;
        }
    };
    let Witness { relation, path, .. } = witness;
    let circuit = relation.circuit;
    let shown = |values: &Valuation| {
        let leaves: Vec<bool> = relation.variables[1..].iter().map(|&variable| values[variable as usize]).collect();
        let values = circuit.simulate(&leaves[circuit.inputs..], &leaves[..circuit.inputs]);
        circuit.visible.iter().flat_map(|word| &word.bits).map(|&bit| values.get(bit)).collect()
    };
    Ok(Lasso { steps: path[..path.len() - 1].iter().map(shown).collect(), loop_start, ..Lasso::default() })
}

impl Witness<'_, '_> {
    fn here(&mut self) -> Bdd {
        self.relation.state(&self.path[self.path.len() - 1], StepSide::Before)
    }

    fn has_met(&self, goal: &Bdd, since: usize) -> bool {
        self.path[since..].windows(2).any(|step| {
            let is_after = |variable: usize| self.relation.meanings[variable].1 == StepSide::After;
            self.relation
                .manager
                .holds(goal, &|variable| if is_after(variable) { step[1][variable - 1] } else { step[0][variable] })
        })
    }

    async fn meet(&mut self, goal: &Bdd) -> BddResult<()> {
        let (here, before_goal) = (self.here(), self.relation.preimage(self.fair, goal, self.fair).await?);
        self.go(&here, &before_goal).await?;
        let here = self.here();
        let after = self.relation.image(&here, goal).await?;
        let after = self.relation.manager.and(&after, self.fair).await?;
        let mut next = self.path[self.path.len() - 1].clone();
        self.relation.manager.satisfy(&after, &mut next);
        self.step(goal, next).await
    }

    async fn step(&mut self, condition: &Bdd, mut next: Valuation) -> BddResult<()> {
        let from = self.path.last_mut().expect("the path has started");
        self.relation.choose_inputs(from, condition, &next).await?;
        // The next step starts out with the same inputs, so that they change only where they must.
        for (variable, value) in
            next.iter_mut().enumerate().filter(|(it, _)| self.relation.meanings[*it].1 == StepSide::Input)
        {
            *value = from[variable];
        }
        self.path.push(next);
        Ok(())
    }

    /// Takes a shortest way to the target, and says whether there is one. If not, it goes as far as it can, and so
    /// toward a loop that cannot be left.
    async fn go(&mut self, from: &Bdd, target: &Bdd) -> BddResult<bool> {
        let relation = &mut *self.relation;
        let mut rings = vec![from.clone()];
        let mut unseen = relation.manager.and(self.fair, &!from).await?;
        let (mut states, is_reached) = loop {
            let ring = &rings[rings.len() - 1];
            let reached = relation.manager.and(ring, target).await?;
            if !reached.is_false() {
                break (reached, true);
            }
            let next = relation.image(ring, &Bdd::TRUE).await?;
            let next = relation.manager.and(&next, &unseen).await?;
            if next.is_false() {
                break (ring.clone(), false);
            }
            unseen = relation.manager.and(&unseen, &!&next).await?;
            rings.push(next);
        };
        let mut values = self.path.last().cloned().unwrap_or_else(|| relation.preferred());
        let mut way = vec![];
        while rings.pop().is_some() {
            relation.manager.satisfy(&states, &mut values);
            way.push(values.clone());
            if let Some(earlier) = rings.last() {
                let state = relation.state(&values, StepSide::Before);
                states = relation.preimage(&state, &Bdd::TRUE, earlier).await?;
            }
        }
        let first = way.pop();
        self.path.extend(first.filter(|_| self.path.is_empty()));
        while let Some(next) = way.pop() {
            self.step(&Bdd::TRUE, next).await?;
        }
        Ok(is_reached)
    }
}

impl Transitions<'_> {
    fn preferred(&self) -> Valuation {
        let mut values = vec![false; self.meanings.len()];
        for (bit, &preferred) in self.circuit.visible.iter().flat_map(|word| word.bits.iter().zip(&word.preferred)) {
            if let Some(&variable) = self.variables.get(bit.node()).filter(|_| bit.node() > 0) {
                values[variable as usize] = preferred != bit.is_negated();
            }
        }
        values
    }
}
