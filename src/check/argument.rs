//! The whole argument: where each guarantee stands, and what it rests on.

use std::rc::Rc;

use super::options::Options;
use super::report::{Outcome, Report, Vacuity};
use crate::logic::{BlockId, Map};
use crate::model::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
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
    pub block: BlockId,
    /// How many blocks lie around its own.
    pub depth: usize,
    pub standing: Standing,
    /// The guarantees that its check takes as premises, and those that theirs do, as indices into the argument.
    pub rests_on: Rc<[usize]>,
}

impl Claim {
    /// The names of the guarantees under this one that have this standing.
    pub fn resting_on<'a>(&self, argument: &'a [Claim], standing: Standing) -> Vec<&'a str> {
        let under = self.rests_on.iter().map(|&index| &argument[index]);
        under.filter(|claim| claim.standing == standing).map(|claim| claim.name.as_str()).collect()
    }
}

/// Every guarantee, a block's own before those of its components.
pub fn argument(model: &Model, options: &Options, reports: &[Report]) -> Vec<Claim> {
    let outcomes: Map<&str, &Outcome> = reports.iter().map(|report| (report.name(), &report.outcome)).collect();
    let around = |block| std::iter::successors(model.block(block).parent, |&outer| model.block(outer).parent);
    let (mut claims, mut under) = (Vec::new(), vec![vec![]; model.blocks.len()]);
    for (block, guarantee) in model.all_guarantees() {
        let standing = match outcomes.get(guarantee.name.as_str()) {
            _ if !model.is_checked(block) => Standing::Trusted,
            Some(Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }) => Standing::Vacuous,
            Some(Outcome::Valid { .. }) => Standing::Proved,
            Some(Outcome::Invalid { .. }) => Standing::Refuted,
            Some(Outcome::Unknown(_)) | None => Standing::Undecided,
        };
        // A block without guarantees passes nothing up. The product skips the blocks, and takes only what is trusted.
        let users =
            around(block).take_while(|&outer| outer != BlockId::TOP && !model.block(outer).guarantees.is_empty());
        let users: Vec<BlockId> = users.collect();
        let depth = around(block).count();
        let top_uses_it = if options.flat { standing == Standing::Trusted } else { users.len() + 1 == depth };
        users.into_iter().chain(top_uses_it.then_some(BlockId::TOP)).for_each(|user| under[user.0].push(claims.len()));
        claims.push(Claim { name: guarantee.name.clone(), block, depth, standing, rests_on: Rc::default() });
    }
    let under: Vec<Rc<[usize]>> = under.into_iter().map(Rc::from).collect();
    claims.iter_mut().for_each(|claim| claim.rests_on = under[claim.block.0].clone());
    claims
}
