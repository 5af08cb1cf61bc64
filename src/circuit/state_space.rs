//! A transition system whose states are to be counted and drawn, with some conditions on its steps.

use web_time::Instant;

use super::numeric_terms::NumericTerms;
use super::translate::Translator;
use super::{Circuit, Lit};
use crate::collections::Map;
use crate::compose::Query;
use crate::logic::{Id, Value, VarId};

pub struct StateSpace {
    /// Its fairness conditions are the `movers`.
    pub circuit: Circuit,
    /// Whether the latches spell a state, and a first state is an initial one.
    pub is_state: Lit,
    /// For each variable of the state, its latches and the value that all zeros stand for.
    pub words: Vec<(Vec<Lit>, Value)>,
    /// Each holds only where the inputs have values of their types.
    pub conditions: Vec<Lit>,
}

impl StateSpace {
    /// No formula here is temporal, but for a `G` around one of the query's. `movers` are Boolean inputs.
    pub fn new(
        query: &Query,
        state: &[VarId],
        movers: &[VarId],
        conditions: &[Id],
        deadline: Option<Instant>,
    ) -> Option<Self> {
        let mut translator = Translator::new(query, Map::default(), NumericTerms::default(), deadline);
        let others = translator.constrain_steps(&query.formulas, &query.store.reachable(query.formulas.clone()))?;
        let mut roots = translator.formulas_of(&others)?;
        let words = Vec::from_iter(state.iter().map(|&variable| translator.variable(variable)));
        let mut kept = Vec::from_iter(movers.iter().map(|&mover| translator.variable(mover).bits[0]));
        let conditions: Vec<Lit> = conditions.iter().map(|&it| translator.truth_of(it)).collect::<Option<_>>()?;
        let state = state.iter().copied().collect::<crate::collections::Set<_>>();
        let of_inputs = translator.type_constraints.iter().filter(|(variable, _)| !state.contains(variable));
        let is_typed = translator.formulas.aig.all(of_inputs.map(|&(_, holds)| holds));
        kept.extend(conditions.into_iter().map(|holds| translator.formulas.aig.and(holds, is_typed)));
        kept.extend(words.iter().flat_map(|word| &word.bits));
        let system = translator.transition_system(&state, &mut roots, &mut kept);
        let mut kept = kept.into_iter();
        let mut take = |count| Vec::from_iter(kept.by_ref().take(count));
        let circuit = Circuit { fairness: take(movers.len()), ..Circuit::clone(&system.circuit) };
        let bits: usize = words.iter().map(|word| word.bits.len()).sum();
        let mut conditions = take(usize::MAX);
        let mut latches = conditions.split_off(conditions.len() - bits).into_iter();
        let words = words.iter().map(|word| (latches.by_ref().take(word.bits.len()).collect(), word.range.0)).collect();
        Some(Self { circuit, is_state: system.is_state, words, conditions })
    }
}
