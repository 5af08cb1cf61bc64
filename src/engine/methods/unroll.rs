//! Clauses for "the first k steps are a fair lasso", grown one step at a time.
//!
//! A lasso of the visible signals can be shorter than any lasso of the latches. Two things close that gap. Obligations
//! may be taken on early, so the first pass of the loop can already look like the later ones. And the loop is laid out
//! several times over the same visible values, until the latches that remember the past have settled.

use crate::circuit::{Circuit, Lit};
use crate::engine::Lasso;
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;

/// What one unrolling may take. A browser gives a worker 4 GB at most, and a phone far less.
pub const MOST_BYTES: usize = 400 << 20;
/// Roughly, the clauses that tie one latch of one step to the loop.
const BYTES_PER_LATCH: usize = 400;

pub struct Unrolling<'a, C> {
    pub clauses: C,
    circuit: &'a Circuit,
    cnf: &'a Cnf,
    passes: Vec<Pass>,
    /// For each step, the visible bits and whether the loop has started.
    pub visible: Vec<Vec<Lit>>,
    looping: Vec<Lit>,
    /// For each fairness condition, that the loop has met it so far.
    met: Vec<Lit>,
}

/// One copy of the steps. The first has them all, and each later one only those of the loop.
struct Pass {
    /// The state after the newest step.
    next: Vec<Lit>,
    /// The state after the last step, whichever that will be.
    end: Vec<Lit>,
}

/// The passes that make an unrolling miss no lasso, or as many as fit.
pub fn passes_that_fit(circuit: &Circuit, cnf: &Cnf, steps: usize, bytes: usize) -> usize {
    (bytes / cnf.footprint() / steps.max(1)).clamp(1, circuit.past_depth + 1)
}

impl<'a, C: Clauses> Unrolling<'a, C> {
    pub fn new(circuit: &'a Circuit, cnf: &'a Cnf, passes: usize, mut clauses: C) -> Self {
        let initial: Vec<Lit> =
            circuit.latches.iter().map(|latch| latch.init.map_or_else(|| clauses.fresh(), Lit::constant)).collect();
        let mut pass = || {
            let is_rigid = |index: usize| {
                circuit.latches[index].next == circuit.latch(index) && !circuit.latches[index].is_obligation
            };
            let end = (0..initial.len())
                .map(|index| if is_rigid(index) { initial[index] } else { clauses.fresh() })
                .collect();
            Pass { next: initial.clone(), end }
        };
        let passes = (0..passes).map(|_| pass()).collect();
        let met = vec![Lit::FALSE; circuit.fairness.len() + circuit.transient.len()];
        Self { clauses, circuit, cnf, passes, visible: vec![], looping: vec![], met }
    }

    pub fn len(&self) -> usize {
        self.looping.len()
    }

    pub fn is_too_large_at(&self, steps: usize) -> bool {
        (self.cnf.footprint() + BYTES_PER_LATCH * self.circuit.latches.len())
            .saturating_mul(steps)
            .saturating_mul(self.passes.len())
            > MOST_BYTES
    }

    pub fn add_step(&mut self) {
        self.add_step_with(&[]);
    }

    /// The latches after the newest step.
    pub fn next_state(&self) -> &[Lit] {
        &self.passes[0].next
    }

    /// Some inputs are given their literals. Gives whether the loop has started before this step, and with it.
    pub fn add_step_with(&mut self, inputs: &[(Lit, Lit)]) -> [Lit; 2] {
        let circuit = self.circuit;
        let cnf = self.cnf;
        let was_looping = self.looping.last().copied().unwrap_or(Lit::FALSE);
        let is_looping = self.clauses.fresh();
        self.clauses.add([!was_looping, is_looping]);
        self.looping.push(is_looping);
        let unless_starting = [was_looping, !is_looping];
        let latches = 1 + circuit.inputs..circuit.first_gate();
        let mut shared: Vec<Option<Lit>> = vec![None; cnf.variables];
        shared[0] = Some(Lit::FALSE);
        inputs.iter().for_each(|&(input, lit)| shared[input.node()] = Some(lit));
        for pass in 0..self.passes.len() {
            let before = std::mem::take(&mut self.passes[pass].next);
            let mut given = shared.clone();
            for (index, latch) in circuit.latches.iter().enumerate() {
                if pass == 0 && !latch.is_obligation || before[index] == self.passes[pass].end[index] {
                    given[latches.start + index] = Some(before[index]);
                }
            }
            let lits: Vec<Lit> = given.into_iter().map(|lit| lit.unwrap_or_else(|| self.clauses.fresh())).collect();
            let at = |lit: Lit| lits[lit.node()].is(!lit.is_negated());
            let state = &lits[latches.clone()];
            let excuse = if pass == 0 { Lit::FALSE } else { !is_looping };
            cnf.definitions.iter().for_each(|clause| self.clauses.add(clause.iter().copied().map(at)));
            cnf.constraints.iter().for_each(|clause| self.clauses.add(clause.iter().copied().map(at).chain([excuse])));
            self.passes[pass].next = circuit.latches.iter().map(|latch| at(cnf.lit(latch.next))).collect();
            if pass == 0 {
                link(circuit, &mut self.clauses, &[], &before, state);
                self.visible
                    .push(circuit.visible.iter().flat_map(|word| &word.bits).map(|&bit| at(cnf.lit(bit))).collect());
                for bit in circuit.visible.iter().filter(|word| !word.is_rigid).flat_map(|word| &word.bits) {
                    shared[cnf.lit(*bit).node()] = Some(lits[cnf.lit(*bit).node()]);
                }
            } else {
                link(circuit, &mut self.clauses, &[!was_looping], &before, state);
                link(circuit, &mut self.clauses, &unless_starting, &self.passes[pass - 1].end, state);
            }
            if pass + 1 == self.passes.len() {
                link(circuit, &mut self.clauses, &unless_starting, &self.passes[pass].end, state);
                for (met, &condition) in self.met.iter_mut().zip(circuit.fairness.iter().chain(&circuit.transient)) {
                    let met_before = std::mem::replace(met, self.clauses.fresh());
                    self.clauses.add([!*met, is_looping]);
                    self.clauses.add([!*met, met_before, at(cnf.lit(condition))]);
                }
            }
        }
        [was_looping, is_looping]
    }

    /// A literal that makes the steps so far a fair lasso. Any shorter lasso can be stretched into one.
    pub fn close(&mut self) -> Lit {
        let closed = self.clauses.fresh();
        self.met.iter().chain(self.looping.last()).for_each(|&needed| self.clauses.add([!closed, needed]));
        self.passes.iter().for_each(|pass| link(self.circuit, &mut self.clauses, &[!closed], &pass.next, &pass.end));
        closed
    }

    pub fn lasso(&self, value: impl Fn(Lit) -> bool) -> Lasso {
        Lasso {
            steps: self.visible.iter().map(|bits| bits.iter().map(|&bit| value(bit)).collect()).collect(),
            loop_start: self.looping.iter().take_while(|&&is_looping| !value(is_looping)).count(),
            ..Lasso::default()
        }
    }
}

/// Unless one of the `excuses` holds, `to` is `from`, perhaps with more obligations.
fn link(circuit: &Circuit, clauses: &mut impl Clauses, excuses: &[Lit], from: &[Lit], to: &[Lit]) {
    for (latch, (&from, &to)) in circuit.latches.iter().zip(from.iter().zip(to)).filter(|(_, (from, to))| from != to) {
        clauses.add(excuses.iter().copied().chain([!from, to]));
        if !latch.is_obligation {
            clauses.add(excuses.iter().copied().chain([from, !to]));
        }
    }
}
