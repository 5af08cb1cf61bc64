//! The whole argument: where each promise and each check of an assumption stands, and what it rests on.

use std::rc::Rc;

use crate::check::Needs;
use crate::check::options::Options;
use crate::check::report::{Outcome, Report, Vacuity};
use crate::collections::{CompactSort, Map, Set};
use crate::logic::BlockId;
use crate::model::{Goal, Model, PromiseId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimStatus {
    Proved,
    /// Proved, from premises that no trace meets.
    Vacuous,
    Refuted,
    Trusted,
    /// Unknown, or not checked yet.
    Undecided,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub name: String,
    pub goal: Goal,
    pub block: BlockId,
    /// How many blocks lie around its own.
    pub depth: usize,
    pub status: ClaimStatus,
    /// The promises that its check takes as premises, as indices into the argument.
    pub premises: Rc<[usize]>,
    /// The premises, their own premises, and so on.
    pub rests_on: Rc<[usize]>,
    /// What it would rest on, were it not known to need fewer premises than it takes.
    pub spared: Rc<[usize]>,
}

impl Claim {
    /// The names of the promises that this claim rests on, and that have the given status.
    pub fn resting_on<'a>(&self, argument: &'a [Claim], status: ClaimStatus) -> Vec<&'a str> {
        names(argument, &self.rests_on, status)
    }

    /// The same for those that it is known not to need.
    pub fn sparing<'a>(&self, argument: &'a [Claim], status: ClaimStatus) -> Vec<&'a str> {
        names(argument, &self.spared, status)
    }
}

fn names<'a>(argument: &'a [Claim], indices: &[usize], status: ClaimStatus) -> Vec<&'a str> {
    let claims = indices.iter().map(|&index| &argument[index]);
    claims.filter(|claim| claim.status == status).map(|claim| claim.name.as_str()).collect()
}

/// Every promise and every check of an assumption, a block's own before those of its components. A goal in `needs`
/// rests only on the premises that it needs.
pub fn argument(model: &Model, options: &Options, reports: &[(Goal, &Report)], needs: &[(Goal, &Needs)]) -> Vec<Claim> {
    let outcomes: Map<Goal, &Outcome> = reports.iter().map(|&(goal, report)| (goal, &report.outcome)).collect();
    let checks = model.goals().map(|(_, goal)| goal).filter(|goal| !matches!(goal, Goal::Promise(_)));
    let mut goals: Vec<Goal> = model.promises().map(Goal::Promise).chain(checks).collect();
    goals.compact_sort_by_key(|&goal| model.block_of(goal));
    let claim = |&goal: &Goal| {
        let status = match outcomes.get(&goal) {
            _ if matches!(goal, Goal::Promise(id) if !model.promise(id).is_checked) => ClaimStatus::Trusted,
            Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => ClaimStatus::Vacuous,
            Some(Outcome::Valid { .. } | Outcome::Witnessed { .. }) => ClaimStatus::Proved,
            Some(Outcome::Invalid { .. } | Outcome::NoWitness { .. }) => ClaimStatus::Refuted,
            Some(Outcome::Unknown(_)) | None => ClaimStatus::Undecided,
        };
        let block = model.block_of(goal);
        let depth = std::iter::successors(model.block(block).parent, |&outer| model.block(outer).parent).count();
        Claim {
            name: model.name_of(goal),
            goal,
            block,
            depth,
            status,
            premises: Rc::default(),
            rests_on: Rc::default(),
            spared: Rc::default(),
        }
    };
    let mut claims: Vec<Claim> = goals.iter().map(claim).collect();
    let indices: Map<Goal, usize> = goals.iter().copied().zip(0..).collect();
    // Many claims of one block have the same premises, and share one list.
    let mut lists = Map::default();
    for (index, &goal) in goals.iter().enumerate().rev() {
        if claims[index].status == ClaimStatus::Trusted {
            continue;
        }
        let left_out = if let Goal::Assumption { component, .. } = goal { Some(component) } else { None };
        let key = (claims[index].block, left_out, model.context_of(goal).and_then(|context| context.using.as_ref()));
        let (premises, rests_on) = lists.entry(key).or_insert_with(|| {
            let premises: Rc<[usize]> = premises(model, goal, options).map(|id| indices[&Goal::Promise(id)]).collect();
            (premises.clone(), closure(&claims, &premises))
        });
        claims[index].premises = premises.clone();
        claims[index].rests_on = rests_on.clone();
        if let Some((_, needs)) = needs.iter().find(|(of, _)| *of == goal) {
            let is_needed = |&premise: &usize| needs.premises.iter().any(|cited| cited.label == claims[premise].name);
            let needed = closure(&claims, &premises.iter().copied().filter(is_needed).collect::<Vec<_>>());
            claims[index].spared =
                rests_on.iter().copied().filter(|under| needed.binary_search(under).is_err()).collect();
            claims[index].rests_on = needed;
        }
    }
    claims
}

/// A flat check skips the blocks, and takes the promises of the components that have nothing inside.
fn premises(model: &Model, goal: Goal, options: &Options) -> impl Iterator<Item = PromiseId> {
    let block = model.block_of(goal);
    let members: Vec<BlockId> = if options.semantics().is_flat(model) && block == BlockId::TOP {
        (1..model.blocks.len()).map(BlockId).filter(|&member| !model.block(member).has_insides()).collect()
    } else {
        model.block(block).components.clone()
    };
    members.into_iter().flat_map(|member| model.promises_of(member)).filter(move |&id| model.uses(goal, id))
}

/// Some claims with all that they rest on, in the order of the argument.
fn closure(claims: &[Claim], premises: &[usize]) -> Rc<[usize]> {
    let mut seen = Set::default();
    let lists = premises.iter().map(|&premise| &claims[premise].rests_on).filter(|list| seen.insert(Rc::as_ptr(list)));
    let mut all: Vec<usize> = lists.flat_map(|list| list.iter()).chain(premises).copied().collect();
    all.compact_sort();
    all.dedup();
    all.into()
}
