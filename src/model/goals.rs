//! What can be asked of a model, which promises each question takes as premises, and the name of its result.

use indexmap::IndexMap;

use super::{Block, Goal, Model, Promise, PromiseId, Statement};
use crate::collections::Set;
use crate::logic::{BlockId, Store};
use crate::syntax::ast::ClaimKind;
use crate::syntax::{Code, Diagnostic, Span, limits};

/// What one goal counts toward the limit on the expanded model, beside its name.
const GOAL_COST: usize = 20;

/// Whether any of these says more than `true`.
fn is_assumed(store: &Store, assumptions: &[Statement]) -> bool {
    assumptions.iter().any(|assumption| store.as_constant(assumption.formula) != Some(true))
}

impl Model {
    pub(crate) fn goals(&self) -> impl Iterator<Item = (&str, Goal)> {
        self.goals.iter().map(|(name, &goal)| (name.as_str(), goal))
    }

    /// The one way from a name that a user gave to a goal.
    pub(crate) fn goal_named(&self, name: &str) -> Option<Goal> {
        self.goals.get(name).copied()
    }

    pub(crate) fn name_of(&self, goal: Goal) -> String {
        match goal {
            Goal::Promise(id) => self.promise(id).name.clone(),
            Goal::Assumption { component, contract, under } => {
                let owner = contract.map_or(&self.block(component).path, |contract| &self.promise(contract).name);
                let context = under.and_then(|under| self.promise(under).name.rsplit('.').next());
                format!("{owner}.assume{}{}", if context.is_some() { "@" } else { "" }, context.unwrap_or_default())
            }
            Goal::Example(_) => "(example)".into(),
        }
    }

    /// Where the text states a goal.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn place_of(&self, goal: Goal) -> Span {
        match goal {
            Goal::Promise(id) => self.promise(id).extent,
            Goal::Assumption { .. } => self.assumptions_checked_by(goal)[0].span,
            Goal::Example(block) => self.block(block).span,
        }
    }

    /// Why a file in another language has no goals, and what to do about it.
    pub(crate) fn nothing_to_check(&self) -> &'static str {
        if self.conventions.is_one_program {
            "There is nothing to check: the file has no `LTLSPEC`, `INVARSPEC` or `SPEC`."
        } else if self.promises().next().is_some() {
            "There is nothing to check: a contract without a `REFINEDBY` is trusted."
        } else {
            "There is nothing to check: the file has no `CONTRACT`."
        }
    }

    /// The goals of a formula file.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = (&str, Goal)> {
        self.formulas.iter().map(|name| (name.as_str(), self.goals[name]))
    }

    /// The formulas of a text that has just two, which are then compared.
    pub(crate) fn pair(&self) -> Option<[PromiseId; 2]> {
        let promise = |(_, goal)| if let Goal::Promise(id) = goal { Some(id) } else { None };
        self.formulas().filter_map(promise).take(3).collect::<Vec<_>>().try_into().ok()
    }

    /// The warnings that bear on this goal, but not on all the others.
    pub(crate) fn warnings_for(&self, goal: Goal) -> impl Iterator<Item = &Diagnostic> {
        let own = self.context_of(goal).map(|promise| promise.span);
        self.warnings.iter().filter(move |warning| {
            !self.is_about_the_file(warning)
                && self.promises_around(warning).any(|around| around.is_none() || around == own)
        })
    }

    /// Whether a warning bears on several goals, since it lies outside the promises of the top level.
    pub(crate) fn is_about_the_file(&self, warning: &Diagnostic) -> bool {
        self.goals.len() > 1 && self.promises_around(warning).any(|around| around.is_none())
    }

    /// For each place of a warning, the promise of the top level that it lies in.
    fn promises_around(&self, warning: &Diagnostic) -> impl Iterator<Item = Option<Span>> {
        let promises = &self.block(BlockId::TOP).promises;
        std::iter::once(&warning.span).chain(&warning.related).map(|&place| {
            // Promises are in the order of the text.
            let before = &promises[..promises.partition_point(|promise| promise.span.start <= place.start)];
            before.last().map(|around| around.span).filter(|around| around.contains(place))
        })
    }

    /// Whether there are implementations, and no guarantee stands for any of them. A check on the guarantees would then
    /// know nothing of those components. With `shared`, no such check is made.
    pub(crate) fn has_only_implementations(&self) -> bool {
        let mut described =
            self.block(BlockId::TOP).components.iter().map(|&id| self.block(id)).filter(|block| block.has_insides());
        self.has_interfaces()
            && self.shared.is_empty()
            && self.blocks[1..].iter().any(|block| block.implementation.is_some())
            && described.all(|block| block.promises.iter().all(|promise| promise.kind == ClaimKind::Range))
    }

    pub(crate) fn promise(&self, id: PromiseId) -> &Promise {
        &self.block(id.block).promises[id.index]
    }

    pub(crate) fn kind_of(&self, goal: Goal) -> ClaimKind {
        if let Goal::Promise(id) = goal { self.promise(id).kind } else { ClaimKind::Linear }
    }

    /// The blocks whose implementations could have a state without a successor.
    pub(crate) fn blocks_that_may_block(&self) -> impl Iterator<Item = BlockId> {
        let may_block = |&block: &BlockId| {
            self.block(block).implementation.as_ref().is_some_and(|found| !found.may_block.is_empty())
        };
        (0..self.blocks.len()).map(BlockId).filter(may_block)
    }

    pub(crate) fn promises_of(&self, block: BlockId) -> impl Iterator<Item = PromiseId> + use<> {
        (0..self.block(block).promises.len()).map(move |index| PromiseId { block, index })
    }

    /// Every promise, checked or trusted, a block's own before those of its components.
    pub(crate) fn promises(&self) -> impl Iterator<Item = PromiseId> {
        (0..self.blocks.len()).flat_map(|block| self.promises_of(BlockId(block)))
    }

    /// The block whose traces a goal ranges over.
    pub(crate) fn block_of(&self, goal: Goal) -> BlockId {
        match goal {
            Goal::Promise(id) => id.block,
            Goal::Assumption { component, .. } => self.block(component).parent.expect("a component lies in a block"),
            Goal::Example(block) => block,
        }
    }

    /// The promise whose assumptions and `using` a goal is checked under.
    pub(crate) fn context_of(&self, goal: Goal) -> Option<&Promise> {
        match goal {
            Goal::Promise(id) | Goal::Assumption { under: Some(id), .. } => Some(self.promise(id)),
            _ => None,
        }
    }

    /// What a goal assumes of its block's own trace.
    pub(crate) fn assumptions_of(&self, goal: Goal) -> impl Iterator<Item = &Statement> {
        let own = self.context_of(goal).into_iter().flat_map(|promise| &promise.assumptions);
        self.block(self.block_of(goal)).assumptions.iter().chain(own)
    }

    /// The assumptions that a goal checks. None, unless it is [`Goal::Assumption`].
    pub(crate) fn assumptions_checked_by(&self, goal: Goal) -> &[Statement] {
        match goal {
            Goal::Assumption { contract: Some(contract), .. } => &self.promise(contract).assumptions,
            Goal::Assumption { component, .. } => &self.block(component).assumptions,
            _ => &[],
        }
    }

    /// Whether a goal takes a promise as a premise, given that the promise's component takes part.
    pub(crate) fn uses(&self, goal: Goal, promise: PromiseId) -> bool {
        let is_own = matches!(goal, Goal::Assumption { component, .. } if component == promise.block);
        // Deeper components take part only in a flat check, and no `using` can name them.
        let is_deeper = self.block(promise.block).parent != Some(self.block_of(goal));
        let using = self.context_of(goal).and_then(|context| context.using.as_ref());
        !is_own
            && self.promise(promise).kind != ClaimKind::Range
            && (is_deeper || using.is_none_or(|using| using.binary_search(&promise).is_ok()))
    }

    /// The checks of the assumptions of a block's components, under one of its contracts or under none.
    fn assumption_goals(&self, block: BlockId, under: Option<PromiseId>) -> impl Iterator<Item = Goal> {
        self.block(block).components.iter().flat_map(move |&component| {
            let is_used = move |&id: &PromiseId| under.is_none_or(|under| self.uses(Goal::Promise(under), id));
            let used = move || self.promises_of(component).filter(is_used);
            let contracts = used().map(Some);
            let block_level = (under.is_none() || used().next().is_some()).then_some(None);
            let goals = block_level.into_iter().chain(contracts).map(move |contract| Goal::Assumption {
                component,
                contract,
                under,
            });
            goals.filter(|&goal| is_assumed(&self.store, self.assumptions_checked_by(goal)))
        })
    }

    /// Finds every goal. `room` is what is left of the limit on the expanded model.
    pub(super) fn list_goals(&self, mut room: usize) -> Result<IndexMap<String, Goal>, Diagnostic> {
        let mut goals = IndexMap::new();
        let promised: Set<&str> = self.promises().map(|id| self.promise(id).name.as_str()).collect();
        let mut spend = |cost: usize, span: Span| {
            room.checked_sub(cost).map(|left| room = left).ok_or_else(|| limits::too_large_expanded(span))
        };
        for block in (0..self.blocks.len()).map(BlockId) {
            let Block { promises, components, .. } = self.block(block);
            let checked = || self.promises_of(block).filter(|&id| self.promise(id).is_checked);
            goals.extend(checked().map(|id| (self.promise(id).name.clone(), Goal::Promise(id))));
            let has_only_contracts = !promises.is_empty() && promises.iter().all(|promise| promise.is_contract);
            let contracts = checked().filter(|&id| self.promise(id).is_contract).map(Some);
            let candidates: usize = components.iter().map(|&inner| 1 + self.block(inner).promises.len()).sum();
            for under in (!has_only_contracts).then_some(None).into_iter().chain(contracts) {
                if let Some(under) = under {
                    spend(candidates / 8, self.promise(under).span)?;
                }
                for goal in self.assumption_goals(block, under) {
                    let name = self.name_of(goal);
                    let span = self.assumptions_checked_by(goal)[0].span;
                    spend(GOAL_COST + name.len() / 8, span)?;
                    if !promised.contains(name.as_str()) && !goals.contains_key(&name) {
                        goals.insert(name, goal);
                        continue;
                    }
                    let message = format!("the check of this assumption is named `{name}`, and so is something else");
                    let help = "rename the guarantee, the contract or the component that leads to that name too";
                    return Err(Diagnostic::error(Code::Duplicate, span, message).with_help(help));
                }
            }
        }
        Ok(goals)
    }
}
