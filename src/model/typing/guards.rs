//! Guards mask faults: `k > 0 -> t / k <= t` has a value although `k` can be 0. A guard counts only within its
//! step, unless it never changes.

use super::context::Typing;
use crate::logic::{Connective, Id, Node, Solution, solve};
use crate::model::meaning::Meaning;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Item;
use crate::syntax::faults::{Fault, FaultId, ReachedSite, Site, SiteWalk};

/// What one site may spend, in evaluated nodes.
const EFFORT_OF_A_SITE: usize = 200_000;
/// So many evaluated nodes count as one toward the size of the model, which bounds the work for all sites.
const EFFORT_PER_NODE: usize = 16;

impl Typing<'_> {
    /// The same meaning, which has no value where the condition holds.
    pub fn faulty_where(&mut self, meaning: Meaning, condition: Id, error: Diagnostic) -> Meaning {
        let own = self.terms.faults.add(Fault::At(Site { condition, error, culprit: None }));
        Meaning { fault: self.terms.faults.either(meaning.fault, Some(own)), ..meaning }
    }

    /// Gives the result of an item the faults of its operands, under the guards that the item makes of them.
    pub fn with_faults(&mut self, item: &Item, given: &[Meaning], result: Meaning) -> Meaning {
        if given.iter().all(|operand| operand.fault.is_none()) {
            return result;
        }
        let inherited = match (item, given) {
            (&Item::Connect(connective @ (Connective::And | Connective::Or | Connective::Implies)), &[a, b]) => {
                let right = self.masked(b.fault, a, connective != Connective::Or);
                // Two faults must not mask each other.
                let left =
                    if b.fault.is_some() { a.fault } else { self.masked(a.fault, b, connective == Connective::And) };
                self.terms.faults.either(left, right)
            }
            (Item::Ite | Item::Conditional | Item::Case(_), _) => {
                let (lines, rest) = given.as_chunks::<2>();
                let last = rest.first().and_then(|last| last.fault);
                lines.iter().rfold(last, |later, line| {
                    let [own, later] = [(line[1].fault, true), (later, false)]
                        .map(|(fault, holds)| self.masked(fault, line[0], holds));
                    let values = self.terms.faults.either(own, later);
                    self.terms.faults.either(line[0].fault, values)
                })
            }
            _ => {
                let any = given.iter().fold(None, |earlier, operand| self.terms.faults.either(earlier, operand.fault));
                let moves = item.is_temporal() || matches!(item, Item::Next | Item::NextCall | Item::At(_));
                if moves { any.map(|inner| self.terms.faults.add(Fault::AtAnotherStep(inner))) } else { any }
            }
        };
        Meaning { fault: self.terms.faults.either(inherited, result.fault), ..result }
    }

    /// A fault that counts only where a guard has this truth.
    pub fn masked(&mut self, fault: Option<FaultId>, guard: Meaning, holds: bool) -> Option<FaultId> {
        let inner = fault?;
        let Some(formula) = self.as_truth(guard).formula else { return fault };
        let condition = if holds { formula } else { self.store.not(formula) };
        Some(self.terms.faults.add(Fault::Guarded(condition, inner)))
    }

    /// For a meaning that no further guard can mask.
    pub fn faultless(&mut self, meaning: Meaning) -> Option<Meaning> {
        self.rule_out(meaning.fault).map(|()| Meaning { fault: None, ..meaning })
    }

    /// Reports the first site that some values reach. One that is too hard to rule out is refused too.
    fn rule_out(&mut self, fault: Option<FaultId>) -> Option<()> {
        let mut sites = SiteWalk::new(fault);
        while let Some(ReachedSite { site, mut conditions, other_steps }) = sites.next(&self.terms.faults) {
            // The nearest guard mostly suffices, and the outer ones can be large.
            let mut solution = self.reach(&site, &conditions[..conditions.len().min(2)])?;
            if !matches!(solution, Solution::None) {
                let parts = other_steps.iter().flat_map(|&guard| self.store.chain(Connective::And, guard));
                conditions.extend(parts.filter(|&part| self.never_changes(part)));
                solution = self.reach(&site, &conditions)?;
            }
            let error = match solution {
                Solution::None => continue,
                Solution::Found(state) => site.error_in(self.store, &state, ["false", "true"]),
                Solution::Undecided => {
                    site.error.with_help("it is too hard to see that a guard rules that out: write a simpler one")
                }
            };
            self.problems.report(error);
            return None;
        }
        Some(())
    }

    fn never_changes(&self, formula: Id) -> bool {
        self.store.reachable([formula]).into_iter().all(|id| match self.store[id] {
            Node::Var(variable) => self.store[variable].is_rigid(),
            Node::Next { .. } | Node::At { .. } => false,
            node => !node.is_formula() || matches!(node, Node::Atom(_) | Node::Not(_) | Node::Connect(..)),
        })
    }

    fn reach(&mut self, site: &Site, conditions: &[Id]) -> Option<Solution> {
        let mut effort = EFFORT_OF_A_SITE;
        let solution = solve(self.store, conditions, None, &mut effort);
        self.problems.grow(1 + (EFFORT_OF_A_SITE - effort) / EFFORT_PER_NODE, site.error.span);
        (!self.problems.has_given_up()).then_some(solution)
    }
}
