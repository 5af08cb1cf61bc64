//! Plain LTL to one circuit with fairness conditions.
//!
//! The circuit has a fair path exactly when the query has a trace: a path that starts in an initial state, meets every
//! constraint at every step, and meets every fairness condition infinitely often.

mod aig;
mod arithmetic;
mod counter;
mod differences;
mod formula;
mod inlining;
pub mod linear;
mod lit;
mod liveness;
mod monitor;
mod next_state;
mod numbers;
mod numeric_terms;
mod rounds;
mod signals;
mod state_space;
mod sums;
mod symmetry;
mod system;
mod translate;
mod word;

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use aig::Aig;
pub use differences::Abstraction;
pub use lit::Lit;
pub use numbers::Numbers;
pub use rounds::Rounds;
pub use state_space::StateSpace;
pub use system::{Encoding, System, encode, encode_for_portfolio, is_encoded_whole};

/// An and-inverter graph. Node 0 is `false`; then come the inputs, the latches, and the gates, operands first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Circuit {
    pub inputs: usize,
    pub latches: Vec<Latch>,
    pub gates: Vec<(Lit, Lit)>,
    pub constraints: Vec<Lit>,
    pub fairness: Vec<Lit>,
    /// Fairness conditions of eventualities that are raised only finitely often.
    pub transient: Vec<Lit>,
    /// One literal for each formula, which is true once all its one-time eventualities are met. Index 0 is the goal's.
    /// A search may use these in place of `transient`. It then misses some short lassos, but still finds a fair path if
    /// there is one. For a safety property, the only question is whether the first literal can become true.
    pub settled: Vec<Lit>,
    /// What a trace shows. None of it depends on an obligation.
    pub visible: Vec<Visible>,
    /// After this many passes of a trace's loop, the latches repeat with it.
    pub past_depth: usize,
    /// If it has counters, which are unary: a circuit with the same traces, in which they are binary.
    pub binary: Option<Box<Circuit>>,
    /// Those that a proof is likely to speak of.
    pub differences: Vec<Difference>,
    /// The transition system that it adds a monitor to, if it is made so.
    pub system: Option<Embedding>,
    /// None, unless the query needs arithmetic. Such a circuit is never sent to another worker.
    #[serde(skip)]
    pub numbers: Numbers,
}

/// A transition system inside a circuit. Every path of the circuit is one of the system, by these nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Embedding {
    pub system: Arc<Circuit>,
    /// For the constant and each input and latch of the system, its node in the circuit.
    pub nodes: Vec<usize>,
}

impl Embedding {
    /// For each latch of the system, its index among those of the circuit.
    pub fn latches(&self, circuit: &Circuit) -> impl Iterator<Item = usize> {
        self.nodes[1 + self.system.inputs..].iter().map(|node| node - 1 - circuit.inputs)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Latch {
    pub next: Lit,
    /// `None` if it starts with any value.
    pub init: Option<bool>,
    /// Setting it only ever restricts a path, so a state with fewer obligations can do all that one with more can.
    pub is_obligation: bool,
    /// It is never set unless the latch before it is, as in a unary counter. The constraints need not say so.
    pub implies_previous: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visible {
    pub bits: Vec<Lit>,
    /// What to show where any value would do.
    pub preferred: Vec<bool>,
    /// Only its value at step 0 counts.
    pub is_rigid: bool,
}

/// One visible word less another, both read as unsigned numbers, and the bounds that it is compared with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub words: [usize; 2],
    pub bounds: RangeInclusive<i64>,
}

/// The value of every node at one step.
#[derive(Clone, Debug, Default)]
pub struct Values(Vec<bool>);

impl Values {
    pub fn get(&self, lit: Lit) -> bool {
        self.0[lit.node()] != lit.is_negated()
    }
}

impl Circuit {
    pub fn len(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    pub fn first_gate(&self) -> usize {
        1 + self.inputs + self.latches.len()
    }

    pub fn input(&self, index: usize) -> Lit {
        Lit::of(1 + index)
    }

    pub fn latch(&self, index: usize) -> Lit {
        Lit::of(1 + self.inputs + index)
    }

    pub fn gate(&self, node: usize) -> Option<(Lit, Lit)> {
        node.checked_sub(self.first_gate()).map(|index| self.gates[index])
    }

    /// For each latch, its value at the start if it has one.
    pub fn initial_values(&self) -> Vec<Option<bool>> {
        self.latches.iter().map(|latch| latch.init).collect()
    }

    /// The clauses that [`Latch::implies_previous`] promises.
    pub fn orderings(&self) -> impl Iterator<Item = [Lit; 2]> {
        let ordered = (1..self.latches.len()).filter(|&index| self.latches[index].implies_previous);
        ordered.map(|index| [!self.latch(index), self.latch(index - 1)])
    }

    /// The fairness conditions that a proof may use.
    pub fn goals(&self) -> Vec<Lit> {
        let mut goals = [&self.settled[..], &self.fairness].concat();
        goals.extend(goals.is_empty().then_some(Lit::TRUE));
        goals
    }

    pub fn simulate(&self, state: &[bool], inputs: &[bool]) -> Values {
        let mut values = Values(Vec::with_capacity(self.len()));
        values.0.extend([false].iter().chain(inputs).chain(state));
        for &(a, b) in &self.gates {
            values.0.push(values.get(a) & values.get(b));
        }
        values
    }

    pub fn successor(&self, values: &Values) -> Vec<bool> {
        self.latches.iter().map(|latch| values.get(latch.next)).collect()
    }

    /// Whether `state` can take every path that `other` can.
    pub fn subsumes(&self, state: &[bool], other: &[bool]) -> bool {
        self.latches
            .iter()
            .zip(state.iter().zip(other))
            .all(|(latch, (&own, &other))| own == other || latch.is_obligation && other)
    }
}

#[cfg(test)]
mod tests;
