//! A `System` is some premises, encoded once. A goal adds its monitor to a copy of it, and that makes the circuit.
//!
//! Where the premises are an implementation, the system is also a transition system by itself, whose latches hold just
//! the model's state. The engines find its reachable states once, for all its goals.

use std::sync::Arc;

use web_time::Instant;

use super::counter::Counting;
use super::formula::{FALSE, Formula, Outermost};
use super::inlining::{Inlined, inline};
use super::numeric_terms::NumericTerms;
use super::translate::{LEAST_STEPS_OWED, Translator};
use super::{Circuit, Embedding, Lit, differences, monitor, symmetry};
use crate::collections::{Map, Set};
use crate::compose::Query;
use crate::logic::{Direction, Id, Node, Store, Trace, Value, VarId};
use crate::number::Number;

pub struct Encoding {
    pub circuit: Circuit,
    /// For each of the circuit's visible words, its variable and the value that all zeros stand for.
    shown: Vec<(VarId, Value)>,
    /// The variable of each visible number.
    shown_numbers: Vec<VarId>,
}

impl Encoding {
    /// For each visible word, its variable and the value that all zeros stand for.
    pub fn variables(&self) -> &[(VarId, Value)] {
        &self.shown
    }

    /// The trace that the visible words spell, given their bits at each step.
    pub fn trace(&self, store: &Store, steps: &[Vec<bool>], loop_start: usize) -> Trace {
        let mut trace = Trace { len: steps.len(), loop_start: Some(loop_start), ..Trace::default() };
        let mut start = 0;
        for (&(variable, low), word) in self.shown.iter().zip(&self.circuit.visible) {
            let bits = start..start + word.bits.len();
            start = bits.end;
            let value =
                |step: &Vec<bool>| low + step[bits.clone()].iter().rfold(0, |sum, &bit| 2 * sum + Value::from(bit));
            if store[variable].is_rigid() {
                trace.rigid.insert(variable, value(&steps[0]).into());
            } else {
                trace.signals.insert(variable, steps.iter().map(|step| Some(value(step).into())).collect());
            }
        }
        trace
    }

    /// Adds the visible numbers of each step to a trace, and what each pass of its loop adds to them.
    pub fn add_numbers(&self, store: &Store, trace: &mut Trace, steps: &[Vec<Number>], drift: &[Number]) {
        for (index, &variable) in self.shown_numbers.iter().enumerate() {
            if store[variable].is_rigid() {
                trace.rigid.insert(variable, steps[0][index].clone());
                continue;
            }
            trace.signals.insert(variable, steps.iter().map(|step| Some(step[index].clone())).collect());
            trace
                .drift
                .extend(drift.get(index).filter(|drift| !drift.is_zero()).map(|drift| (variable, drift.clone())));
        }
    }
}

/// The steps and the initial states of a system, without fairness and without any monitor.
#[derive(Clone)]
pub struct TransitionSystem {
    pub circuit: Arc<Circuit>,
    /// Whether the latches spell a state: each variable has a value of its type, and a first state is an initial one.
    pub is_state: Lit,
    /// For the constant and each input and latch, its leaf in the graph that the goals go on from.
    leaves: Vec<Lit>,
}

/// The premises translated, with their counters in one form.
#[derive(Clone)]
struct Premises {
    translator: Translator<()>,
    /// What is still to be imposed by monitors.
    roots: Vec<Formula>,
    transitions: Option<TransitionSystem>,
}

/// What a query is encoded for. Only the last will have goals added.
enum Use<'a> {
    Plain,
    Portfolio,
    Goals(Option<&'a Set<VarId>>),
}

pub struct System {
    unary: Premises,
    /// If the premises have counters, and the methods that want them in binary may run.
    binary: Option<Premises>,
    is_for_portfolio: bool,
    formulas: Vec<Id>,
    must_end: Option<VarId>,
}

/// `None` if the circuit would be too large, or the deadline passes.
pub fn encode(query: &Query, deadline: Option<Instant>) -> Option<Encoding> {
    encode_whole(query, Use::Plain, deadline)
}

/// The same, with what only some methods of the portfolio use: binary counters, and the differences of words.
pub fn encode_for_portfolio(query: &Query, deadline: Option<Instant>) -> Option<Encoding> {
    encode_whole(query, Use::Portfolio, deadline)
}

fn encode_whole(query: &Query, wanted: Use, deadline: Option<Instant>) -> Option<Encoding> {
    let Some(Inlined { store, formulas, definitions }) = inline(query) else {
        return System::encode(query, &[], wanted, deadline)?.with_goal(query.store, None, deadline);
    };
    System::encode(&Query { store: &store, formulas, ..*query }, &definitions, wanted, deadline)?
        .with_goal(&store, None, deadline)
}

/// Whether some data of these formulas can do with fewer values, or needs arithmetic. That depends on all of them, so
/// they are encoded together, and not as a system with a goal.
pub fn is_encoded_whole(store: &Store, formulas: &[Id]) -> bool {
    store.has_arithmetic() || !symmetry::interchangeable(store, &store.reachable(formulas.iter().copied())).is_empty()
}

fn has_counter(store: &Store, nodes: &[Id]) -> bool {
    nodes.iter().any(|&id| matches!(store[id], Node::Bounded(bounded, _) | Node::Clocked(bounded, ..) if bounded.is_counted() || bounded.steps >= LEAST_STEPS_OWED))
}

impl System {
    /// For any goals without arithmetic, so no data is narrowed. `state` are the variables that make a state, if there is an implementation.
    pub fn new(premises: &Query, state: Option<&Set<VarId>>, deadline: Option<Instant>) -> Option<Self> {
        Self::encode(premises, &[], Use::Goals(state), deadline)
    }

    /// `definitions` are variables that no formula reads, each with the term that it names.
    fn encode(query: &Query, definitions: &[[Id; 2]], wanted: Use, deadline: Option<Instant>) -> Option<Self> {
        let nodes = query.store.reachable(query.formulas.iter().chain(definitions.as_flattened()).copied());
        let numeric = NumericTerms::among(query.store, &nodes);
        let is_for_portfolio = !matches!(wanted, Use::Plain) && numeric.is_empty();
        let (narrowed, state) = match wanted {
            _ if !numeric.is_empty() => (Map::default(), None),
            Use::Goals(state) => (Map::default(), state),
            _ => (symmetry::interchangeable(query.store, &nodes), None),
        };
        let premises = |counting| {
            let mut translator = Translator::new(query, narrowed.clone(), numeric.clone(), deadline);
            translator.formulas.counting = counting;
            let others = translator.constrain_steps(&query.formulas, &nodes)?;
            let mut roots = translator.formulas_of(&others)?;
            for &[variable, term] in definitions {
                translator.show_as(query.store[variable].variable()?, term)?;
            }
            let transitions = state.map(|state| translator.transition_system(state, &mut roots, &mut []));
            Some(Premises { translator: translator.with_store((), None), roots, transitions })
        };
        let binary =
            if is_for_portfolio && has_counter(query.store, &nodes) { Some(premises(Counting::Binary)?) } else { None };
        Some(Self {
            unary: premises(Counting::Unary)?,
            binary,
            is_for_portfolio,
            formulas: query.formulas.clone(),
            must_end: query.must_end,
        })
    }

    pub fn transitions(&self) -> Option<&TransitionSystem> {
        self.unary.transitions.as_ref()
    }

    /// The circuit whose fair paths meet the premises and this formula. `store` has both.
    pub fn with_goal(&self, store: &Store, goal: Option<Id>, deadline: Option<Instant>) -> Option<Encoding> {
        let nodes = store.reachable(self.formulas.iter().copied().chain(goal));
        let product = |premises: &Premises, counting| {
            let Premises { translator, mut roots, transitions } = premises.clone();
            let mut translator = translator.with_store(store, deadline);
            translator.formulas.counting = counting;
            roots.extend(translator.formulas_of(goal.as_slice())?);
            let roots = translator.without_initial_values(roots);
            monitor::impose(&mut translator.formulas, &roots);
            self.must_end.into_iter().for_each(|tail| translator.ask_for_an_end(tail));
            let (mut circuit, numbers) = translator.formulas.aig.finish_with_numbers();
            circuit.past_depth = past_depth(store, &nodes);
            circuit.system = transitions.and_then(|TransitionSystem { circuit: system, leaves, .. }| {
                Some(Embedding {
                    system,
                    nodes: leaves.into_iter().map(|leaf| numbers(leaf).map(Lit::node)).collect::<Option<_>>()?,
                })
            });
            Some(Encoding { circuit, shown: translator.shown, shown_numbers: translator.numeric.shown })
        };
        let mut encoding = product(&self.unary, Counting::Unary)?;
        if let Some(last) = goal.or(self.formulas.last().copied()).filter(|_| self.is_for_portfolio) {
            encoding.circuit.differences = differences::choose(store, &nodes, last, &encoding.circuit, &encoding.shown);
        }
        if self.is_for_portfolio && has_counter(store, &nodes) {
            // Both have the same visible words, so a path of either can be read with one encoding.
            let binary = product(self.binary.as_ref().unwrap_or(&self.unary), Counting::Binary)?;
            encoding.circuit.binary = Some(binary.circuit.into());
        }
        Some(encoding)
    }
}

impl Translator<&Store> {
    /// Makes a latch of each bit of the state. The system has those of the roots that speak of the first step alone, or
    /// of each step by itself. A variable that no premise reads is free, and has no latch. `kept` are signals
    /// that it must have, and they get its numbers.
    pub(super) fn transition_system(
        &mut self,
        state: &Set<VarId>,
        roots: &mut Vec<Formula>,
        kept: &mut [Lit],
    ) -> TransitionSystem {
        for (variable, _) in self.shown.clone().into_iter().filter(|(variable, _)| state.contains(variable)) {
            self.variables[&variable].bits.clone().into_iter().for_each(|bit| _ = self.formulas.foresee(bit));
        }
        *roots = self.without_initial_values(std::mem::take(roots));
        let is_first = self.formulas.is_first_step();
        let mut aig = self.formulas.aig.clone();
        let typed = self.type_constraints.iter().filter(|(variable, _)| state.contains(variable));
        let mut is_state = aig.all(typed.map(|&(_, holds)| holds));
        for &root in roots.iter() {
            match self.formulas.view(root) {
                Outermost::Signal(holds) => {
                    aig.require(is_first, holds);
                    let is_initial = aig.or(!is_first, holds);
                    is_state = aig.and(is_state, is_initial);
                }
                Outermost::Release(FALSE, Formula::Now(holds)) => aig.require(Lit::TRUE, holds),
                _ => {}
            }
        }
        // As fairness conditions they are kept, and renumbered with the rest.
        (aig.circuit.fairness, aig.circuit.transient) = ([&*kept, &[is_state]].concat(), vec![]);
        let all: Vec<Lit> = aig.leaves().collect();
        let (mut circuit, numbers) = aig.finish_with_numbers();
        circuit.fairness.clear();
        let is_state = numbers(is_state).expect("it is kept");
        kept.iter_mut().for_each(|signal| *signal = numbers(*signal).expect("it is kept"));
        let mut leaves = vec![Lit::FALSE; circuit.first_gate()];
        all.into_iter()
            .filter_map(|leaf| Some((numbers(leaf)?, leaf)))
            .for_each(|(own, leaf)| leaves[own.node()] = leaf);
        TransitionSystem { circuit: circuit.into(), is_state, leaves }
    }
}

/// `nodes` has operands first.
fn past_depth(store: &Store, nodes: &[Id]) -> usize {
    let mut depths: Map<Id, usize> = Map::default();
    for &id in nodes {
        let below = store[id].operands().map(|operand| depths[&operand]).max().unwrap_or(0);
        depths.insert(id, below + looks_back(store[id]));
    }
    depths.into_values().max().unwrap_or(0)
}

fn looks_back(node: Node) -> usize {
    match node {
        Node::Bounded(bounded, _) | Node::Clocked(bounded, ..) if !bounded.is_future() => bounded.steps.into(),
        Node::Unary(operator, _) => operator.is_past().into(),
        Node::Binary(operator, ..) => operator.is_past().into(),
        Node::At { direction: Direction::Past, .. } => 1,
        _ => 0,
    }
}
