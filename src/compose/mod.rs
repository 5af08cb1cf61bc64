//! A guarantee to its proof obligation: plain LTL that some trace satisfies exactly when the guarantee is invalid.

mod premises;

use crate::check::options::{Mode, Options, Technique};
use crate::logic::{BlockId, Id, Role, Store, Type, VarId, Variable};
use crate::model::{Model, Statement};
use crate::rewrite::{Flavour, weak_to_safety, with_tail};
use crate::syntax::Span;

/// The traces that an obligation ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Horizon {
    Infinite,
    Finite,
    Both,
}

#[derive(Clone, Debug)]
pub struct Obligation {
    /// The model's store, with the global formulas added.
    pub store: Store,
    pub block: BlockId,
    pub horizon: Horizon,
    /// True from the last state of a finite trace on. `None` under [`Horizon::Infinite`].
    pub tail: Option<VarId>,
    /// The guarantee as it was written.
    pub goal: Id,
    /// Plain LTL for "the goal fails".
    pub failure: Id,
    pub premises: Vec<Premise>,
    /// What holds of every trace, whatever the premises: how `tail` behaves, and who can run when.
    pub structure: Vec<Id>,
    pub frames: Vec<Frame>,
    /// The components that take part: the block's own, or under `flat` those at every depth.
    pub members: Vec<BlockId>,
}

#[derive(Clone, Debug)]
pub struct Premise {
    pub label: String,
    pub kind: PremiseKind,
    /// `None` for a premise that the mode adds.
    pub span: Option<Span>,
    /// Whose trace it speaks of: the checked block's, or the projection to a member.
    pub subject: BlockId,
    /// As the text has it. For `trans` and `fair` that is only a part of `original`.
    pub written: Id,
    /// Holds weakly on the subject's trace.
    pub original: Id,
    /// Says the same in plain LTL, on the global trace.
    pub global: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PremiseKind {
    Guarantee,
    Schedule,
    Implementation,
    /// A component runs infinitely often.
    Liveness,
}

/// The frame condition for one signal: it changes only on a step where `gate` has the value `moves_when`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub signal: VarId,
    pub gate: VarId,
    pub moves_when: bool,
}

/// A question for the circuit: does some infinite trace satisfy all these formulas and frames?
#[derive(Clone, Debug)]
pub struct Query<'a> {
    pub store: &'a Store,
    pub formulas: Vec<Id>,
    pub frames: &'a [Frame],
    /// If given, only traces count on which this rises.
    pub must_end: Option<VarId>,
}

impl Horizon {
    pub fn of(block: BlockId, options: &Options) -> Self {
        let may_be_stopped = options.mode == Mode::MayStop && (block != BlockId::TOP || options.finite);
        if may_be_stopped { Self::Both } else { Self::Infinite }
    }
}

impl Obligation {
    /// One obligation over all the traces that the options ask about. `None` if no checked guarantee has that name.
    pub fn new(model: &Model, guarantee: &str, options: &Options) -> Option<Self> {
        let (block, guarantee) = model.checked().find(|(_, found)| found.name == guarantee)?;
        Some(Self::over(model, block, guarantee, options, Horizon::of(block, options)))
    }

    /// The obligations that the chosen technique splits a guarantee into. It is valid if all of them are.
    pub fn split(model: &Model, block: BlockId, guarantee: &Statement, options: &Options) -> Vec<Self> {
        let horizon = Horizon::of(block, options);
        let is_split = options.technique == Technique::Safety && model.block(block).implementation.is_some();
        let parts =
            if is_split && horizon == Horizon::Both { &[Horizon::Finite, Horizon::Infinite][..] } else { &[horizon] };
        parts.iter().map(|&horizon| Self::over(model, block, guarantee, options, horizon)).collect()
    }

    pub fn over(model: &Model, block: BlockId, guarantee: &Statement, options: &Options, horizon: Horizon) -> Self {
        let mut store = model.store.clone();
        let tail = Variable { name: "tail()".into(), ty: Type::Bool, role: Role::Tail, owner: block };
        let tail = (horizon != Horizon::Infinite).then(|| store.declare(tail));
        let goal = guarantee.formula;
        let (premises, structure, frames, members) = Default::default();
        let mut this = Self { store, block, horizon, tail, goal, failure: goal, premises, structure, frames, members };
        let checked = if horizon == Horizon::Finite { weak_to_safety(&mut this.store, goal) } else { goal };
        let holds = this.read_weakly(model, checked);
        this.failure = this.store.not(holds);
        this.add_own_premises(model);
        let is_flat = options.flat && block == BlockId::TOP;
        this.add_components(model, Flavour::of(options), options.mode != Mode::MayStop, is_flat);
        this
    }

    /// Plain LTL for a formula about the checked block's own trace.
    fn read_weakly(&mut self, model: &Model, formula: Id) -> Id {
        self.tail.map_or(formula, |tail| with_tail(&mut self.store, formula, &model.ports(self.block), tail))
    }

    /// Is there a counterexample?
    pub fn refutation(&self) -> Query<'_> {
        self.query(self.premises.iter().map(|premise| premise.global).chain([self.failure]))
    }

    pub fn query(&self, formulas: impl IntoIterator<Item = Id>) -> Query<'_> {
        Query {
            store: &self.store,
            formulas: self.structure.iter().copied().chain(formulas).collect(),
            frames: &self.frames,
            must_end: self.tail.filter(|_| self.horizon == Horizon::Finite),
        }
    }
}

#[cfg(test)]
mod tests;
