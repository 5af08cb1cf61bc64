//! The states of an implementation, or of the product of several: how many are reachable, what is wrong with them, and
//! their graph. Fairness, the schedule and the assumptions play no part.

mod flaws;
mod graph;

pub use flaws::Flaw;
pub use graph::{Graph, GraphNode, GraphWish};

use super::TraceSignals;
use super::premise_roles::{PremiseRole, roles};
use super::report::Undecided;
use super::search::Search;
use super::simulation::NamedStep;
use crate::circuit::StateSpace;
use crate::collections::Set;
use crate::compose::{Obligation, Semantics};
use crate::engine::methods::symbolic::{Bdd, BddResult, Census};
use crate::engine::time_slice::alone;
use crate::logic::{BlockId, Id, Trace, Value, VarId};
use crate::model::{Goal, Model};
use crate::number::Number;

pub struct States {
    pub reachable: Number,
    pub dead_ends: Number,
    pub depth: usize,
    pub flaws: Vec<Flaw>,
    pub graph: Option<Graph>,
}

/// The model's side of a [`StateSpace`].
struct Product<'a> {
    model: &'a Model,
    obligation: Obligation,
    /// For each premise, what it says of the steps and the initial states.
    premises: Vec<Id>,
    /// The variables of a state, each with its name.
    state: Vec<(String, VarId)>,
    /// The components that take steps of their own.
    movers: Vec<BlockId>,
}

impl<'a> Product<'a> {
    fn new(model: &'a Model) -> Result<Self, Undecided> {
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

    fn named(&self, space: &StateSpace, variables: &[usize], codes: &[u128]) -> NamedStep {
        let signals = TraceSignals::new(self.model, &self.obligation);
        let named = |(&index, &code): (&usize, &u128)| {
            let (name, variable) = &self.state[index];
            (name.clone(), signals.datum(*variable, &Self::value(space, index, code)))
        };
        variables.iter().zip(codes).map(named).collect()
    }

    /// One whole state, for ever.
    fn trace(&self, space: &StateSpace, codes: &[u128]) -> Trace {
        let values = self
            .state
            .iter()
            .zip(codes)
            .zip(0..)
            .map(|((it, &code), index)| (it.1, vec![Some(Self::value(space, index, code))]));
        Trace { len: 1, loop_start: Some(0), signals: values.collect(), ..Trace::default() }
    }

    /// For the top level or each component that has any, the reachable states in which it has no step under any input.
    async fn dead_ends(&self, census: &mut Census<'_>) -> BddResult<Vec<(BlockId, Bdd)>> {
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

pub async fn states(search: &mut Search<'_>, wish: Option<&GraphWish>) -> Result<States, Undecided> {
    let model = search.model;
    let mut product = Product::new(model)?;
    let lines = flaws::lines(model);
    let colour = wish.and_then(|wish| wish.colour).unwrap_or_else(|| product.obligation.store.constant(false));
    let conditions = Vec::from_iter(lines.iter().map(|line| line.taken).chain([colour]));
    let state = Vec::from_iter(product.state.iter().map(|it| it.1));
    // A run that is kept apart costs every image, and a plain count of an SMV file needs none.
    let are_needed = wish.is_some() || model.has_interfaces();
    let runs = Vec::from_iter(product.movers.iter().filter(|_| are_needed).map(|&mover| model.block(mover).run));
    let limit = |search: &Search| if search.budget.is_spent() { Undecided::Time(0) } else { Undecided::Memory };
    let query = product.obligation.query(product.premises.iter().copied());
    let space = &StateSpace::new(&query, &state, &runs, &conditions, search.budget.deadline()).ok_or(limit(search))?;
    let work = async |slice| -> BddResult<_> {
        let census = &mut Census::take(space, slice).await?;
        let (dead_ends, all) = (product.dead_ends(census).await?, census.variables());
        let mut dead = Bdd::FALSE;
        for (_, states) in &dead_ends {
            dead = census.sets().or(&dead, states).await?;
        }
        let first = match dead_ends.first() {
            Some((block, states)) => Some((*block, census.list(states, &all, 1).await?.remove(0))),
            None => None,
        };
        let (flaws, deadlocks) = flaws::of_lines(&product, space, census, &lines).await?;
        let graph = match wish {
            Some(wish) => {
                let stuck = census.sets().or(&dead, &deadlocks).await?;
                Some(graph::graph(&product, space, census, wish, &stuck).await?)
            }
            None => None,
        };
        let [reachable, dead_ends] = [&census.reachable, &dead].map(|states| census.count(states, &all));
        Ok((States { reachable, dead_ends, depth: census.depth, flaws, graph }, first))
    };
    let found = alone(&mut search.budget, |slice| Box::pin(work(slice))).await.and_then(Result::ok);
    let (mut states, first) = found.ok_or(limit(search))?;
    if let Some((block, codes)) = first {
        states.flaws.insert(0, flaws::dead_end(search, &mut product, space, block, &codes).await?);
    }
    Ok(states)
}
