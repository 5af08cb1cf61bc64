//! The product of a model's implementations: which variables make a state, and who moves.

use crate::check::TraceSignals;
use crate::check::premise_roles::{PremiseRole, roles};
use crate::check::report::Undecided;
use crate::check::simulation::NamedStep;
use crate::circuit::StateSpace;
use crate::collections::Set;
use crate::compose::{Obligation, Semantics};
use crate::engine::methods::symbolic::{Bdd, BddResult, Census};
use crate::logic::{BlockId, Id, Trace, Value, VarId};
use crate::model::{Goal, Model};
use crate::number::Number;

/// The model's side of a [`StateSpace`].
pub struct Product<'a> {
    pub model: &'a Model,
    pub obligation: Obligation,
    /// For each premise, what it says of the steps and the initial states.
    pub premises: Vec<Id>,
    /// The variables of a state, each with its name.
    pub state: Vec<(String, VarId)>,
    /// The components that take steps of their own.
    pub movers: Vec<BlockId>,
}

impl<'a> Product<'a> {
    pub fn new(model: &'a Model) -> Result<Self, Undecided> {
        if let Some(why) = model.why_no_states() {
            return Err(Undecided::Refused(why));
        }
        let mut obligation =
            Obligation::new(model, Goal::Example(BlockId::TOP), Semantics { flat: true, ..Semantics::default() });
        let always = obligation.store.constant(true);
        let counts = |role| matches!(role, PremiseRole::Steps | PremiseRole::Wiring);
        let premises = obligation.premises.iter().zip(roles(model, &obligation));
        let premises = premises.map(|(premise, role)| if counts(role) { premise.global } else { always }).collect();
        let implemented = model.blocks.iter().filter(|block| block.implementation.is_some());
        let own = implemented.flat_map(|block| block.outputs.iter().chain(&block.hidden));
        let own: Set<VarId> = own.chain(&model.shared).copied().collect();
        let params = model.params.iter().map(|&param| (model.store[param].name.clone(), param));
        let signals = TraceSignals::new(model, &obligation).signals.into_iter().filter(|it| own.contains(&it.1));
        let movers = obligation.members.iter().copied().filter(|&it| model.block(it).components.is_empty()).collect();
        Ok(Self { model, state: params.chain(signals).collect(), obligation, premises, movers })
    }

    fn value(space: &StateSpace, variable: usize, code: u128) -> Number {
        (space.words[variable].1 + code as Value).into()
    }

    pub fn named(&self, space: &StateSpace, variables: &[usize], codes: &[u128]) -> NamedStep {
        let signals = TraceSignals::new(self.model, &self.obligation);
        let named = |(&index, &code): (&usize, &u128)| {
            let (name, variable) = &self.state[index];
            (name.clone(), signals.datum(*variable, &Self::value(space, index, code)))
        };
        variables.iter().zip(codes).map(named).collect()
    }

    /// One whole state, for ever.
    pub fn trace(&self, space: &StateSpace, codes: &[u128]) -> Trace {
        let values = self
            .state
            .iter()
            .zip(codes)
            .zip(0..)
            .map(|((it, &code), index)| (it.1, vec![Some(Self::value(space, index, code))]));
        Trace { len: 1, loop_start: Some(0), signals: values.collect(), ..Trace::default() }
    }

    /// For the top level or each component that has any, the reachable states in which it has no step under any input.
    pub async fn dead_ends(&self, census: &mut Census<'_>) -> BddResult<Vec<(BlockId, Bdd)>> {
        let (reachable, typed, mut found) = (census.reachable.clone(), census.typed.clone(), vec![]);
        for block in self.model.blocks_that_may_block() {
            let alive = match self.movers.iter().position(|&mover| mover == block) {
                None => census.with_a_step(&Bdd::TRUE, &reachable).await?,
                Some(mover) => {
                    let alive = census.with_a_step(&census.moves(mover), &typed).await?;
                    let mut own = census.variables();
                    own.retain(|&index| !self.model.block(block).inputs.contains(&self.state[index].1));
                    census.project(&alive, &own).await?
                }
            };
            found.push((block, census.sets().and(&reachable, &!&alive).await?));
        }
        found.retain(|(_, states)| !states.is_false());
        Ok(found)
    }
}
