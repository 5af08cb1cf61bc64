//! The errors that depend on a state, such as a `case` that is not exhaustive. As in NuSMV, any state of the variables'
//! types counts, whether or not it can be reached.

use super::flattener::{Fault, Flattener};
use crate::collections::Map;
use crate::logic::{Id, Node, Oracle, Solution, Type, Value, solve};
use crate::syntax::{Code, Diagnostic, Span, shortened};

/// What one question may spend, in evaluated nodes, before it is left to the engines.
const EFFORT_OF_A_QUESTION: usize = 100_000;
/// After this many questions that even the engines leave open, the rest of an expression is not worth asking about.
const MOST_UNDECIDED: usize = 3;
/// An example state that is longer explains no more.
const MOST_VALUES_SHOWN: usize = 8;

impl Flattener<'_> {
    fn add_fault(&mut self, fault: Fault) -> Option<usize> {
        self.faults.push(fault);
        Some(self.faults.len() - 1)
    }

    /// `None` if the condition never holds, as is usual.
    pub fn fault_where(&mut self, condition: Id, error: Diagnostic, culprit: Option<Id>) -> Option<usize> {
        let is_worth_asking = self.effort > 0 || self.constant(condition).is_some();
        if is_worth_asking
            && matches!(self.search(vec![condition], None, &|_, _, _| Solution::Undecided), Solution::None)
        {
            return None;
        }
        self.add_fault(Fault::Where { condition, error, culprit })
    }

    pub fn guarded(&mut self, guard: Id, fault: Option<usize>) -> Option<usize> {
        match self.constant(guard) {
            Some(holds) => fault.filter(|_| holds == 1),
            None => self.add_fault(Fault::Guarded(guard, fault?)),
        }
    }

    pub fn either(&mut self, a: Option<usize>, b: Option<usize>) -> Option<usize> {
        a.zip(b).filter(|(a, b)| a != b).and_then(|(a, b)| self.add_fault(Fault::Either(a, b))).or(a).or(b)
    }

    /// The same fault in the next state.
    pub fn prime_fault(&mut self, root: usize, span: Span) -> Option<usize> {
        let mut primed = Map::default();
        let mut pending = vec![root];
        while let Some(&fault) = pending.last() {
            self.grow(1, span)?;
            let parts = match self.faults[fault] {
                Fault::Where { .. } => vec![],
                Fault::Guarded(_, inner) => vec![inner],
                Fault::Either(a, b) => vec![a, b],
            };
            if let Some(&missing) = parts.iter().find(|part| !primed.contains_key(*part)) {
                pending.push(missing);
                continue;
            }
            let copy = match self.faults[fault].clone() {
                Fault::Where { condition, error, culprit } => Fault::Where {
                    condition: self.prime(condition, span)?,
                    error,
                    culprit: culprit.and_then(|culprit| self.prime(culprit, span)),
                },
                Fault::Guarded(guard, inner) => Fault::Guarded(self.prime(guard, span)?, primed[&inner]),
                Fault::Either(a, b) => Fault::Either(primed[&a], primed[&b]),
            };
            primed.insert(fault, self.add_fault(copy)?);
            pending.pop();
        }
        Some(primed[&root])
    }

    pub fn report_fault(&mut self, fault: Option<usize>) {
        let mut guards = Vec::new();
        let mut undecided = 0;
        let mut pending: Vec<(usize, usize)> = fault.map(|fault| (fault, 0)).into_iter().collect();
        while let Some((fault, depth)) = pending.pop().filter(|_| undecided < MOST_UNDECIDED) {
            guards.truncate(depth);
            match self.faults[fault] {
                Fault::Either(a, b) => pending.extend([(b, depth), (a, depth)]),
                Fault::Guarded(guard, inner) => {
                    guards.push(guard);
                    pending.push((inner, depth + 1));
                }
                Fault::Where { condition, ref error, culprit } => {
                    let error = error.clone();
                    match self.search(guards.iter().copied().chain([condition]).rev().collect(), culprit, self.oracle) {
                        Solution::None => {}
                        Solution::Found(state) => return self.report(self.with_example(error, &state, culprit)),
                        Solution::Undecided => {
                            undecided += 1;
                            let message = format!("an error could not be ruled out in time: {}", error.message());
                            let warning = Diagnostic::warning(
                                Code::UndecidedError,
                                error.span,
                                message.replace("{}", "a value outside that"),
                            );
                            self.report(warning.with_help(
                                "the verdicts that depend on this are unknown; simplify it, or narrow its types",
                            ));
                        }
                    }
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
            let Some((Some(domain), span)) = self.variables.get(&variable).map(|found| (found.domain, found.span))
            else {
                continue;
            };
            conditions.extend(if term == id { Some(domain) } else { self.prime(domain, span) });
        }
        let allowed = self.effort.min(EFFORT_OF_A_QUESTION);
        let mut left = allowed;
        let solution =
            if allowed > 0 { solve(&self.store, &conditions, culprit, &mut left) } else { Solution::Undecided };
        self.effort -= allowed - left;
        if matches!(solution, Solution::Undecided) { oracle(&mut self.store, &conditions, culprit) } else { solution }
    }

    fn with_example(&self, error: Diagnostic, state: &[(Id, Value)], culprit: Option<Id>) -> Diagnostic {
        let spell = |&(term, value): &(Id, Value)| match self.store.type_of(term) {
            Type::Bool => ["FALSE", "TRUE"][value as usize].into(),
            Type::Enum(_) => shortened(self.store.symbol_name(value as u32)),
            _ => value.to_string(),
        };
        let name = |term: Id| self.store[term].variable().map(|variable| shortened(&self.store[variable].name));
        let assignment = |found: &(Id, Value)| match self.store[found.0] {
            Node::Next { term, .. } => Some(format!("next({}) = {}", name(term)?, spell(found))),
            Node::Var(_) => Some(format!("{} = {}", name(found.0)?, spell(found))),
            _ => None,
        };
        let mut values: Vec<String> = state.iter().filter_map(assignment).take(MOST_VALUES_SHOWN + 1).collect();
        values.dedup();
        values.iter_mut().skip(MOST_VALUES_SHOWN).for_each(|more| *more = "…".into());
        let example = if values.is_empty() { String::new() } else { format!(" when `{}`", values.join(", ")) };
        let value = state.iter().find(|(term, _)| Some(*term) == culprit).map(spell).unwrap_or_default();
        Diagnostic { message: error.message().replace("{}", &value) + &example, ..error }
    }
}
