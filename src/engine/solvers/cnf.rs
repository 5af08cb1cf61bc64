//! One step of a circuit as clauses. Trees of gates become one conjunction or one multiplexer, with one variable.
//!
//! The constant, the inputs and the latches keep their numbers.

use crate::circuit::{Circuit, Lit};

/// Rough sizes in a solver, with its watch lists. They serve only to stop an unrolling before memory runs out.
const BYTES_PER_VARIABLE: usize = 150;
const BYTES_PER_CLAUSE: usize = 70;

pub struct Cnf {
    pub variables: usize,
    /// These define the gates, and hold of any step.
    pub definitions: Vec<Vec<Lit>>,
    pub constraints: Vec<Vec<Lit>>,
    /// The variable of each node that has one.
    numbers: Vec<usize>,
}

/// Finds the trees of gates that can do with one variable.
struct GateTrees<'a> {
    circuit: &'a Circuit,
    uses: Vec<u32>,
}

impl GateTrees<'_> {
    /// The operands of a gate that has only one user.
    fn private_gate(&self, lit: Lit) -> Option<(Lit, Lit)> {
        self.circuit.gate(lit.node()).filter(|_| self.uses[lit.node()] == 1)
    }

    fn conjuncts(&self, (a, b): (Lit, Lit)) -> Vec<Lit> {
        let mut conjuncts = vec![];
        let mut pending = vec![a, b];
        while let Some(lit) = pending.pop() {
            match self.private_gate(lit) {
                Some((a, b)) if !lit.is_negated() => pending.extend([a, b]),
                _ => conjuncts.push(lit),
            }
        }
        conjuncts
    }

    /// The condition and the branches, if the gate is the negation of a multiplexer.
    fn multiplexer(&self, (a, b): (Lit, Lit)) -> Option<[Lit; 3]> {
        let (first, second) =
            self.private_gate(a).zip(self.private_gate(b)).filter(|_| a.is_negated() && b.is_negated())?;
        let orders = |(a, b)| [(a, b), (b, a)];
        orders(first).into_iter().find_map(|(condition, then)| {
            orders(second)
                .into_iter()
                .find(|&(other, _)| other == !condition)
                .map(|(_, otherwise)| [condition, then, otherwise])
        })
    }
}

impl Cnf {
    pub fn new(circuit: &Circuit) -> Self {
        let mut roots: Vec<Lit> = circuit.latches.iter().map(|latch| latch.next).collect();
        roots.extend(circuit.fairness.iter().chain(&circuit.transient).chain(&circuit.settled));
        roots.extend(circuit.visible.iter().flat_map(|word| &word.bits));
        let mut trees = GateTrees { circuit, uses: vec![0; circuit.len()] };
        let operands = circuit.gates.iter().flat_map(|(a, b)| [a, b]);
        operands.chain(&roots).chain(&circuit.constraints).for_each(|lit| trees.uses[lit.node()] += 1);

        let mut constraints: Vec<Vec<Lit>> = circuit.orderings().map(Vec::from).collect();
        for lit in circuit.constraints.iter().flat_map(|&constraint| trees.conjuncts((constraint, Lit::TRUE))) {
            match trees.private_gate(lit) {
                _ if lit == Lit::TRUE => {}
                Some(gate) => match trees.multiplexer(gate) {
                    Some([condition, then, otherwise]) => {
                        constraints.extend([vec![!condition, then], vec![condition, otherwise]])
                    }
                    None => constraints.push(trees.conjuncts(gate).into_iter().map(|conjunct| !conjunct).collect()),
                },
                None => constraints.push(vec![lit]),
            }
        }
        let mut is_kept = vec![false; circuit.len()];
        is_kept[..circuit.first_gate()].fill(true);
        constraints.iter().flatten().chain(&roots).for_each(|lit| is_kept[lit.node()] = true);
        let mut definitions: Vec<Vec<Lit>> = vec![];
        for node in (circuit.first_gate()..circuit.len()).rev() {
            let Some(gate) = circuit.gate(node).filter(|_| is_kept[node]) else { continue };
            let own = Lit::of(node);
            let start = definitions.len();
            if let Some([condition, then, otherwise]) = trees.multiplexer(gate) {
                for (unless, branch) in [(!condition, then), (condition, otherwise)] {
                    definitions.extend([vec![unless, branch, own], vec![unless, !branch, !own]]);
                }
            } else {
                let conjuncts = trees.conjuncts(gate);
                definitions.extend(conjuncts.iter().map(|&conjunct| vec![!own, conjunct]));
                definitions.push(conjuncts.into_iter().map(|conjunct| !conjunct).chain([own]).collect());
            }
            definitions[start..].iter().flatten().for_each(|lit| is_kept[lit.node()] = true);
        }
        let mut cnf = Self { variables: 0, definitions: vec![], constraints: vec![], numbers: vec![] };
        for kept in is_kept {
            cnf.numbers.push(cnf.variables);
            cnf.variables += usize::from(kept);
        }
        definitions.iter_mut().chain(&mut constraints).flatten().for_each(|lit| *lit = cnf.lit(*lit));
        Self { definitions, constraints, ..cnf }
    }

    /// For a leaf or a root of the circuit.
    pub fn lit(&self, lit: Lit) -> Lit {
        Lit::of(self.numbers[lit.node()]).is(!lit.is_negated())
    }

    /// Roughly the bytes that a solver needs for one copy.
    pub fn footprint(&self) -> usize {
        BYTES_PER_VARIABLE * self.variables + BYTES_PER_CLAUSE * (self.definitions.len() + self.constraints.len())
    }
}
