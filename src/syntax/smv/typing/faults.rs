//! The errors that depend on a state, such as a `case` that is not exhaustive. As in NuSMV, any state of the variables'
//! types counts, whether or not it can be reached.

use super::context::Typing;
use crate::collections::Map;
use crate::logic::{Id, Node, Oracle, Solution, solve};
use crate::syntax::faults::{Fault, FaultId, ReachedSite, Site, SiteWalk};
use crate::syntax::{Code, Diagnostic, Span};

/// What the quick search may spend on one file, in evaluated nodes: a few tenths of a second.
const EFFORT_OF_A_FILE: usize = 40_000_000;
/// What one question may spend before it is left to the engines.
const EFFORT_OF_A_QUESTION: usize = 100_000;
/// After this many questions that even the engines leave open, the rest of an expression is not worth asking about.
const MOST_UNDECIDED: usize = 3;

impl Typing<'_> {
    /// `None` if the condition never holds, as is usual.
    pub fn fault_where(&mut self, condition: Id, error: Diagnostic, culprit: Option<Id>) -> Option<FaultId> {
        let is_worth_asking = self.values.effort < EFFORT_OF_A_FILE || self.constant(condition).is_some();
        if is_worth_asking
            && matches!(self.search(vec![condition], None, &|_, _, _| Solution::Undecided), Solution::None)
        {
            return None;
        }
        Some(self.values.faults.add(Fault::At(Site { condition, error, culprit })))
    }

    pub fn guarded(&mut self, guard: Id, fault: Option<FaultId>) -> Option<FaultId> {
        match self.constant(guard) {
            Some(holds) => fault.filter(|_| holds == 1),
            None => Some(self.values.faults.add(Fault::Guarded(guard, fault?))),
        }
    }

    /// The same fault in the next state.
    pub fn prime_fault(&mut self, root: FaultId, span: Span) -> Option<FaultId> {
        let mut primed = Map::default();
        let mut pending = vec![root];
        while let Some(&fault) = pending.last() {
            self.problems.grow(1, span)?;
            let parts = match self.values.faults[fault] {
                Fault::At(_) => vec![],
                Fault::Guarded(_, inner) | Fault::AtAnotherStep(inner) => vec![inner],
                Fault::Either(a, b) => vec![a, b],
            };
            if let Some(&missing) = parts.iter().find(|part| !primed.contains_key(*part)) {
                pending.push(missing);
                continue;
            }
            let copy = match self.values.faults[fault].clone() {
                Fault::At(Site { condition, error, culprit }) => Fault::At(Site {
                    condition: self.prime(condition, span)?,
                    error,
                    culprit: culprit.and_then(|culprit| self.prime(culprit, span)),
                }),
                Fault::Guarded(guard, inner) => Fault::Guarded(self.prime(guard, span)?, primed[&inner]),
                Fault::AtAnotherStep(inner) => Fault::AtAnotherStep(primed[&inner]),
                Fault::Either(a, b) => Fault::Either(primed[&a], primed[&b]),
            };
            primed.insert(fault, self.values.faults.add(copy));
            pending.pop();
        }
        Some(primed[&root])
    }

    pub fn report_fault(&mut self, fault: Option<FaultId>) {
        let mut sites = SiteWalk::new(fault);
        let mut undecided = 0;
        while let Some(ReachedSite { site, conditions, .. }) =
            sites.next(&self.values.faults).filter(|_| undecided < MOST_UNDECIDED)
        {
            match self.search(conditions, site.culprit, self.oracle) {
                Solution::None => {}
                Solution::Found(state) => {
                    return self.problems.report(site.error_in(self.store, &state, ["FALSE", "TRUE"]));
                }
                Solution::Undecided => {
                    undecided += 1;
                    let error = site.error.message().replace("{}", "a value outside that");
                    let message = format!("an error could not be ruled out in time: {error}");
                    let help = "the verdicts that depend on this are unknown; simplify it, or narrow its types";
                    self.problems
                        .report(Diagnostic::warning(Code::UndecidedError, site.error.span, message).with_help(help));
                }
            }
        }
    }

    fn search(&mut self, mut conditions: Vec<Id>, culprit: Option<Id>, oracle: Oracle) -> Solution {
        if conditions.iter().any(|&condition| self.constant(condition) == Some(0)) {
            return Solution::None;
        }
        for id in self.store.reachable(conditions.clone()) {
            let term = if let Node::Next { term, .. } = self.store[id] { term } else { id };
            let Node::Var(variable) = self.store[term] else { continue };
            let Some(&(domain, span)) = self.values.domains.get(&variable) else { continue };
            conditions.extend(if term == id { Some(domain) } else { self.prime(domain, span) });
        }
        let allowed = (EFFORT_OF_A_FILE - self.values.effort).min(EFFORT_OF_A_QUESTION);
        let mut left = allowed;
        let solution =
            if allowed > 0 { solve(self.store, &conditions, culprit, &mut left) } else { Solution::Undecided };
        self.values.effort += allowed - left;
        if matches!(solution, Solution::Undecided) { oracle(self.store, &conditions, culprit) } else { solution }
    }
}
