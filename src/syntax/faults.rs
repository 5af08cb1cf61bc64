//! Where an expression has no value: a divisor is 0, an index is outside its array, or no line of a `case` applies. A
//! guard around such a place masks it, and what is left is an error if some state gets there.

use super::{Diagnostic, shortened};
use crate::logic::{Id, Node, Store, Type};
use crate::number::Number;

/// An example state that is longer explains no more.
const MOST_VALUES_SHOWN: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FaultId(usize);

/// One place that has no value while its condition holds.
#[derive(Clone)]
pub struct Site {
    pub condition: Id,
    pub error: Diagnostic,
    /// The term whose value the message quotes for `{}`.
    pub culprit: Option<Id>,
}

#[derive(Clone)]
pub enum Fault {
    At(Site),
    /// It counts only where the condition holds.
    Guarded(Id, FaultId),
    Either(FaultId, FaultId),
    /// It lies under a temporal operator, so the guards around it speak of another step.
    AtAnotherStep(FaultId),
}

#[derive(Default)]
pub struct Faults(Vec<Fault>);

impl std::ops::Index<FaultId> for Faults {
    type Output = Fault;

    fn index(&self, id: FaultId) -> &Fault {
        &self.0[id.0]
    }
}

impl Faults {
    pub fn add(&mut self, fault: Fault) -> FaultId {
        self.0.push(fault);
        FaultId(self.0.len() - 1)
    }

    pub fn either(&mut self, a: Option<FaultId>, b: Option<FaultId>) -> Option<FaultId> {
        a.zip(b).filter(|(a, b)| a != b).map(|(a, b)| self.add(Fault::Either(a, b))).or(a).or(b)
    }
}

/// A site with all that holds where it is reached.
pub struct ReachedSite {
    pub site: Site,
    /// Its own condition, and then the guards of its step from the innermost.
    pub conditions: Vec<Id>,
    /// The guards outside a temporal operator that it lies under.
    pub other_steps: Vec<Id>,
}

/// Goes through the sites of a fault, in the order of the text.
pub struct SiteWalk {
    /// Each with the number of guards around it that are of other steps, and the number of all.
    pending: Vec<(FaultId, usize, usize)>,
    guards: Vec<Id>,
}

impl SiteWalk {
    pub fn new(fault: Option<FaultId>) -> Self {
        Self { pending: fault.map(|fault| (fault, 0, 0)).into_iter().collect(), guards: vec![] }
    }

    pub fn next(&mut self, faults: &Faults) -> Option<ReachedSite> {
        loop {
            let (fault, others, all) = self.pending.pop()?;
            self.guards.truncate(all);
            match faults[fault] {
                Fault::Either(a, b) => self.pending.extend([(b, others, all), (a, others, all)]),
                Fault::AtAnotherStep(inner) => self.pending.push((inner, all, all)),
                Fault::Guarded(guard, inner) => {
                    self.guards.push(guard);
                    self.pending.push((inner, others, all + 1));
                }
                Fault::At(ref site) => {
                    let (other_steps, own) = self.guards.split_at(others);
                    let conditions = own.iter().copied().chain([site.condition]).rev().collect();
                    return Some(ReachedSite { site: site.clone(), conditions, other_steps: other_steps.to_vec() });
                }
            }
        }
    }
}

impl Site {
    /// The error with a state that gets there. `truths` are the language's words for false and true.
    pub fn error_in(self, store: &Store, state: &[(Id, Number)], truths: [&str; 2]) -> Diagnostic {
        let spell = |(term, value): &(Id, Number)| match (store.type_of(*term), value.to_i64()) {
            (Type::Bool, Some(truth)) => truths[truth as usize].into(),
            (Type::Enum(_), Some(code)) => shortened(store.symbol_name(code as u32)),
            _ => value.to_string(),
        };
        let name = |term: Id| {
            if let Node::Var(variable) = store[term] { Some(shortened(&store[variable].name)) } else { None }
        };
        let assignment = |found: &(Id, Number)| match store[found.0] {
            Node::Next { term, .. } => Some(format!("next({}) = {}", name(term)?, spell(found))),
            _ => Some(format!("{} = {}", name(found.0)?, spell(found))),
        };
        let mut values: Vec<String> = state.iter().filter_map(assignment).take(MOST_VALUES_SHOWN + 1).collect();
        values.dedup();
        values.iter_mut().skip(MOST_VALUES_SHOWN).for_each(|more| *more = "…".into());
        let example = if values.is_empty() { String::new() } else { format!(" when `{}`", values.join(", ")) };
        let message = match state.iter().find(|(term, _)| Some(*term) == self.culprit) {
            Some(value) => self.error.message().replace("{}", &spell(value)),
            None => self.error.message().into(),
        };
        Diagnostic { message: message + &example, ..self.error }
    }
}
