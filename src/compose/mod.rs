//! A goal to its proof obligation: plain LTL that some trace satisfies exactly when the goal is invalid.

mod cone;
mod group;
mod premises;
mod semantics;
mod triggers;

pub use group::{GoalGroup, GroupKey};
pub use semantics::{Assumptions, Semantics, Technique};
pub use triggers::{Trigger, triggers};

use crate::logic::{BlockId, Id, Ports, Role, Sign, Store, Type, VarId, Variable};
use crate::model::{Goal, Model, PromiseId, Statement};
use crate::rewrite::{Bounds, Flavour, rewrite_with, weak_to_safety, with_sign, with_tail};
use crate::syntax::Span;
use crate::syntax::ast::ClaimKind;

/// The traces that an obligation ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Horizon {
    Infinite,
    Finite,
    Both,
}

/// What binds a component.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Duty {
    Promises,
    Implementation,
}

#[derive(Clone, Debug)]
pub struct Obligation {
    /// The model's store, with the global formulas added.
    pub store: Store,
    pub block: BlockId,
    pub horizon: Horizon,
    /// True from the last state of a finite trace on. `None` under [`Horizon::Infinite`].
    pub tail: Option<VarId>,
    /// How the members' formulas are rewritten. `None` if each runs at every step, so that none needs to be.
    pub flavour: Option<Flavour>,
    /// What is to be proved, as it was written.
    pub goal: Property,
    /// Plain LTL for "the goal fails".
    pub failure: Id,
    pub premises: Vec<Premise>,
    /// What holds of every trace, whatever the premises: how `tail` behaves, and who can run when.
    pub structure: Vec<Id>,
    pub frames: Vec<Frame>,
    /// The components that take part: the block's own, or under `flat` those at every depth.
    pub members: Vec<BlockId>,
}

/// Something that the text says of one block's own trace. The evaluator can decide it with no rewriting.
#[derive(Clone, Copy, Debug)]
pub struct Property {
    /// Whose trace it speaks of: the checked block's, or the projection to a member.
    pub subject: BlockId,
    pub formula: Id,
    pub sign: Sign,
    /// Unless this holds with its sign, the formula need not.
    pub assumption: Option<(Id, Sign)>,
}

impl Property {
    pub fn new(subject: BlockId, formula: Id, sign: Sign) -> Self {
        Self { subject, formula, sign, assumption: None }
    }

    pub fn formulas(self) -> impl Iterator<Item = Id> + Clone {
        self.assumption.map(|(assumption, _)| assumption).into_iter().chain([self.formula])
    }
}

#[derive(Clone, Debug)]
pub struct Premise {
    pub label: String,
    /// `None` for a premise that the mode adds.
    pub span: Option<Span>,
    /// As the text has it. For `trans` and `fair` that is only a part of `original`.
    pub written: Id,
    pub original: Property,
    /// Says the same in plain LTL, on the global trace.
    pub global: Id,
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
    pub fn of(model: &Model, goal: Goal, semantics: Semantics) -> Self {
        let may_be_stopped = semantics.may_stop(model) && (model.block_of(goal) != BlockId::TOP || semantics.finite);
        if may_be_stopped || model.kind_of(goal) == ClaimKind::Invariant { Self::Both } else { Self::Infinite }
    }

    /// Those that the chosen technique splits a goal into. It is valid if it is over each.
    pub fn parts(model: &Model, goal: Goal, semantics: Semantics) -> Vec<Self> {
        let is_split =
            semantics.technique == Technique::Safety && model.block(model.block_of(goal)).implementation.is_some();
        match Self::of(model, goal, semantics) {
            _ if model.kind_of(goal) == ClaimKind::Invariant => vec![Self::Finite],
            Self::Both if is_split => vec![Self::Finite, Self::Infinite],
            whole => vec![whole],
        }
    }
}

impl Obligation {
    /// One obligation over all the traces that the options ask about.
    pub fn new(model: &Model, goal: Goal, semantics: Semantics) -> Self {
        Self::over(model, goal, semantics, Horizon::of(model, goal, semantics))
    }

    pub fn over(model: &Model, goal: Goal, semantics: Semantics, horizon: Horizon) -> Self {
        let mut this = Self::without_premises(model, goal, semantics, horizon);
        this.add_own_premises(model, goal, semantics);
        this.add_components(model, goal, semantics);
        this
    }

    /// The traces of a component by itself, on which it keeps its promises or follows its implementation. A trace that
    /// breaks its assumptions does both.
    pub fn of_component(model: &Model, block: BlockId, duty: Duty, semantics: Semantics, horizon: Horizon) -> Self {
        let mut this = Self::without_premises(model, Goal::Example(block), semantics, horizon);
        this.add_duty(model, duty, semantics.assumptions.sign());
        this
    }

    fn without_premises(model: &Model, goal: Goal, semantics: Semantics, horizon: Horizon) -> Self {
        let mut store = model.store.clone();
        let block = model.block_of(goal);
        let tail = Variable { name: "tail()".into(), ty: Type::Bool, role: Role::Tail, owner: block };
        let tail = (horizon != Horizon::Infinite).then(|| store.declare(tail));
        let nothing = Property::new(block, store.constant(true), Sign::Weak);
        let mut this = Self {
            store,
            block,
            horizon,
            tail,
            flavour: semantics.flavour(model),
            goal: nothing,
            failure: nothing.formula,
            premises: vec![],
            structure: vec![],
            frames: vec![],
            members: vec![],
        };
        (this.goal, this.failure) = this.state_goal(model, goal, semantics);
        this
    }

    /// What a goal claims, and plain LTL for its failure.
    fn state_goal(&mut self, model: &Model, goal: Goal, semantics: Semantics) -> (Property, Id) {
        let property = match goal {
            Goal::Promise(id) => Property::new(self.block, model.promise(id).formula, Sign::Weak),
            Goal::Assumption { component, .. } => {
                let all = self.store.conjunction(model.assumptions_checked_by(goal).iter().map(|found| found.formula));
                Property::new(component, all.expect("only what is assumed is checked"), semantics.assumptions.sign())
            }
            Goal::Example(_) => Property::new(self.block, self.store.constant(true), Sign::Weak),
        };
        let formula = match self.horizon {
            Horizon::Finite => weak_to_safety(&mut self.store, property.formula),
            _ => property.formula,
        };
        let weakly = self.weak_reading(model, property.subject);
        let holds = with_sign(&mut self.store, formula, property.sign, weakly);
        (property, self.store.not(holds))
    }

    /// Its counterexamples are the traces on which one promise of a block holds and another does not.
    pub fn difference(model: &Model, holds: PromiseId, fails: PromiseId, semantics: Semantics) -> Self {
        let mut this = Self::new(model, Goal::Promise(fails), semantics);
        let promise = model.promise(holds);
        this.assume(model, &Statement { name: promise.name.clone(), formula: promise.formula, span: promise.span });
        this
    }

    /// Plain LTL for "this holds strongly on the trace that the goal speaks of".
    pub fn strongly(&mut self, model: &Model, formula: Id) -> Id {
        let weakly = self.weak_reading(model, self.goal.subject);
        with_sign(&mut self.store, formula, Sign::Strong, weakly)
    }

    /// The way to say in plain LTL that a formula holds weakly on the trace of the checked block, or of a member.
    fn weak_reading(&self, model: &Model, subject: BlockId) -> impl Fn(&mut Store, Id) -> Id + use<> {
        let run = model.block(subject).run;
        let is_own = subject == self.block;
        let ports = if is_own && self.tail.is_none() { Ports::default() } else { model.ports(subject) };
        let tail = self.tail;
        let flavour = self.flavour;
        move |store, formula| match (is_own, tail, flavour) {
            (true, Some(tail), _) => with_tail(store, formula, &ports, tail),
            (false, _, Some(flavour)) => rewrite_with(store, formula, &ports, run, flavour, Bounds::Counted).formula,
            _ => formula,
        }
    }

    pub fn is_synchronous(&self) -> bool {
        self.flavour.is_none()
    }

    /// The formulas of the premises and the goal, as they were written.
    pub fn originals(&self) -> impl Iterator<Item = Id> {
        self.premises.iter().map(|premise| premise.original).chain([self.goal]).flat_map(Property::formulas)
    }

    /// Is there a counterexample?
    pub fn refutation(&self) -> Query<'_> {
        self.under_premises([self.failure])
    }

    pub fn under_premises(&self, formulas: impl IntoIterator<Item = Id>) -> Query<'_> {
        self.query(self.premises.iter().map(|premise| premise.global).chain(formulas))
    }

    pub fn query(&self, formulas: impl IntoIterator<Item = Id>) -> Query<'_> {
        Query {
            store: &self.store,
            formulas: self.structure.iter().copied().chain(formulas).collect(),
            // A component that always runs may always change its outputs.
            frames: if self.is_synchronous() { &[] } else { &self.frames },
            must_end: self.must_end(),
        }
    }

    fn must_end(&self) -> Option<VarId> {
        self.tail.filter(|_| self.horizon == Horizon::Finite)
    }
}

#[cfg(test)]
mod tests;
