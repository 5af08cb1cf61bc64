//! IC3: can a step that meets a target be reached from a set of start states?
//!
//! Frame k is a set of blocked cubes that no state within k steps of the start lies in. A cube that leads to the target
//! is blocked, or traced back to the start. When a frame holds nothing that the next does not, it is inductive.
//! One solver serves question after question, and all of them keep out of the traps found so far.

mod cubes;
mod generalize;
mod lift;

pub use cubes::Cube;
pub use lift::lift;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::circuit::{Circuit, Lit, Values};
use crate::collections::CompactSort;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::cone::ConeSolver;
use crate::engine::time_slice::TimeSlice;
use crate::engine::{Status, Trap};
use cubes::LatchGroups;

/// Literals in lemmas and in proof obligations, past which a search gives up. They take over 100 MB.
const MOST_LITERALS: usize = 30_000_000;
/// The solver keeps the lemmas that others have subsumed. It gets the frames afresh when it has twice as many as they
/// had, with this many more so that a small proof's are not reloaded all the time.
const RELOAD_SLACK: usize = 200;

pub enum Reached {
    /// A start state, and the inputs of each step. The last step meets the target.
    Path(Vec<bool>, Vec<Vec<bool>>),
    /// The states outside these cubes include the start, lead only to each other, and never meet the target.
    Invariant(Vec<Cube>),
    OutOfMemory,
}

pub struct Ic3<'a> {
    pub circuit: &'a Circuit,
    pub cnf: &'a Cnf,
    slice: TimeSlice,
    pub solver: ConeSolver,
    pub groups: LatchGroups,
    /// Each is the set of states outside its cubes.
    traps: Vec<Vec<Cube>>,
    /// Those of their cubes that bound a number. They were costly to find, and later traps mostly need the same.
    known_bounds: Vec<Cube>,
    /// For each latch, its start value if it has one.
    start: Vec<Option<bool>>,
    /// Frame 0 is the start. A cube is listed only in the last frame that blocks it.
    pub frames: Vec<Ic3Frame>,
    /// How much each latch has occurred in lemmas lately.
    pub activity: Vec<f32>,
    /// How many more lemmas the solver takes before the frames are reloaded.
    room: usize,
    /// Lemmas about deadlines must be generalized thoroughly from the first. Elsewhere that costs more than it saves.
    has_deadlines: bool,
}

pub struct Ic3Frame {
    /// The literal that turns on this frame and all later ones.
    pub activation: Lit,
    pub blocked: Vec<Cube>,
}

/// Under `inputs`, every state of the cube steps into the cube of `successor`, or else meets the target.
struct ProofObligation {
    cube: Cube,
    inputs: Vec<bool>,
    successor: Option<usize>,
}

impl<'a> Ic3<'a> {
    pub fn new(circuit: &'a Circuit, cnf: &'a Cnf, slice: TimeSlice) -> Self {
        let solver = ConeSolver::new(cnf, &slice);
        let activity = vec![0.0; circuit.latches.len()];
        let has_deadlines = circuit.latches.iter().any(|latch| latch.implies_previous && latch.is_obligation);
        Self {
            circuit,
            cnf,
            slice,
            solver,
            groups: LatchGroups::of(circuit),
            traps: vec![],
            known_bounds: vec![],
            start: vec![],
            frames: vec![],
            activity,
            room: 0,
            has_deadlines,
        }
    }

    /// The number of the latch that a literal is of.
    pub fn index(&self, latch: Lit) -> usize {
        latch.node() - 1 - self.circuit.inputs
    }

    /// The circuit's literal for a latch literal after the step.
    pub fn after(&self, latch: Lit) -> Lit {
        self.circuit.latches[self.index(latch)].next.is(!latch.is_negated())
    }

    /// The solver's literal for the same.
    pub fn primed(&self, latch: Lit) -> Lit {
        self.cnf.lit(self.after(latch))
    }

    pub fn excludes_start(&self, latch: Lit) -> bool {
        self.start[self.index(latch)] == Some(latch.is_negated())
    }

    pub fn meets_start(&self, cube: &[Lit]) -> bool {
        !cube.iter().any(|&lit| self.excludes_start(lit))
    }

    fn reload_lemmas(&mut self) {
        self.solver.forget_lemmas();
        self.room = RELOAD_SLACK;
        for Ic3Frame { activation, blocked } in &self.frames {
            blocked.iter().for_each(|cube| self.solver.add_lemma(cube.iter().map(|&lit| !lit).chain([!*activation])));
            self.room += blocked.len();
        }
    }

    /// The states outside some cubes, as a certificate has them.
    pub fn trap(&self, goal: Lit, cubes: &[Cube]) -> Trap {
        let excluded = cubes
            .iter()
            .map(|cube| cube.iter().map(|&lit| Lit::of(1 + self.index(lit)).is(!lit.is_negated())).collect());
        Trap { goals: vec![goal], excluded: excluded.collect(), rank: vec![] }
    }

    /// From now on no step starts or ends in this trap.
    pub fn avoid(&mut self, trap: Vec<Cube>) {
        for is_after in [false, true] {
            let mut exits = vec![];
            for cube in &trap {
                let lits: Vec<Lit> = cube.iter().map(|&lit| if is_after { self.primed(lit) } else { lit }).collect();
                let exit = if let [only] = lits[..] { only } else { self.solver.non_decision() };
                self.solver.add(lits.iter().map(|&lit| !lit).chain([exit]));
                lits.into_iter().for_each(|lit| self.solver.add([!exit, lit]));
                exits.push(exit);
            }
            self.solver.add(exits);
        }
        for cube in trap.iter().filter(|cube| cube.iter().any(|&lit| self.groups.is_bound(lit))) {
            if !self.known_bounds.contains(cube) {
                self.known_bounds.push(cube.clone());
            }
        }
        self.traps.push(trap);
    }

    fn add_frame(&mut self) -> Lit {
        let activation = self.solver.non_decision();
        if let Some(earlier) = self.frames.last() {
            self.solver.add([!earlier.activation, activation]);
        } else {
            for (index, value) in self.start.iter().enumerate() {
                value.iter().for_each(|&value| self.solver.add([!activation, self.circuit.latch(index).is(value)]));
            }
        }
        self.frames.push(Ic3Frame { activation, blocked: vec![] });
        activation
    }

    pub async fn reach(&mut self, start: Vec<Option<bool>>, target: Lit) -> Reached {
        self.frames.drain(..).for_each(|frame| self.solver.add([!frame.activation]));
        self.start = start;
        self.add_frame();
        loop {
            let level = self.frames.len() - 1;
            if self.solver.solve([self.frames[level].activation, self.cnf.lit(target)]).await {
                let (cube, inputs) = self.lift_model([target]);
                if let Some(reached) = self.block(ProofObligation { cube, inputs, successor: None }, level).await {
                    return reached;
                }
                continue;
            }
            self.add_frame();
            log::trace!("frame {}, with {} lemmas", level + 1, self.frames.iter().flat_map(|it| &it.blocked).count());
            self.slice.report(Status { depth: 0, frames: level + 1 });
            if let Some(invariant) = self.propagate().await {
                return Reached::Invariant(self.essential(invariant, target).await);
            }
        }
    }

    /// The solver's model as a cube and inputs that keep the step legal, out of the traps, and true to `roots`.
    pub fn lift_model(&self, roots: impl IntoIterator<Item = Lit>) -> (Cube, Vec<bool>) {
        let circuit = self.circuit;
        let inputs: Vec<bool> = (0..circuit.inputs).map(|index| self.solver.value(circuit.input(index))).collect();
        let state: Vec<bool> =
            (0..circuit.latches.len()).map(|index| self.solver.value(circuit.latch(index))).collect();
        let values = circuit.simulate(&state, &inputs);
        let exits = self.traps.iter().flat_map(|trap| self.exit(trap, &values)).map(|&lit| self.after(lit));
        let mut cube = lift(circuit, &values, exits.chain(circuit.constraints.iter().copied()).chain(roots), []);
        self.groups.tighten(&mut cube);
        (cube, inputs)
    }

    /// The cube by which a step ends outside a trap.
    fn exit<'t>(&self, trap: &'t [Cube], values: &Values) -> &'t Cube {
        trap.iter().find(|cube| cube.iter().all(|&lit| values.get(self.after(lit)))).expect("the solver avoids traps")
    }

    /// After [`Self::blocks`] has failed: the states that step into the cube.
    pub fn predecessor(&self, cube: &[Lit]) -> (Cube, Vec<bool>) {
        self.lift_model(cube.iter().map(|&lit| self.after(lit)))
    }

    /// `None` once the cube is blocked at this level.
    async fn block(&mut self, first: ProofObligation, top: usize) -> Option<Reached> {
        let mut literals = self.frames.iter().flat_map(|frame| &frame.blocked).map(Vec::len).sum::<usize>();
        let mut obligations = vec![first];
        let mut queue = BinaryHeap::from([(Reverse(top), 0)]);
        while let Some((Reverse(level), index)) = queue.pop() {
            let cube = obligations[index].cube.clone();
            if self.meets_start(&cube) {
                return Some(self.path(&obligations, index));
            }
            if literals > MOST_LITERALS {
                return Some(Reached::OutOfMemory);
            }
            let is_blocked =
                |&level: &usize| self.frames[level].blocked.iter().any(|lemma| self.groups.includes(lemma, &cube));
            let blocked_up_to = if let Some(level) = (level..=top).rfind(is_blocked) {
                level
            } else if let Some(level) = self.reuse(&cube, level).await {
                level
            } else if let Some(core) = self.blocks(level, &cube).await {
                literals += core.len();
                self.learn(core, level, self.has_deadlines).await
            } else {
                let (cube, inputs) = self.predecessor(&cube);
                // An input takes one byte, and a literal four.
                literals += cube.len() + inputs.len() / 4;
                obligations.push(ProofObligation { cube, inputs, successor: Some(index) });
                queue.extend([(Reverse(level), index), (Reverse(level - 1), obligations.len() - 1)]);
                continue;
            };
            // Trying again further out finds paths that are longer than the frames.
            if blocked_up_to < top {
                queue.push((Reverse(blocked_up_to + 1), index));
            }
        }
        None
    }

    fn path(&self, obligations: &[ProofObligation], first: usize) -> Reached {
        let mut state: Vec<bool> = self.start.iter().map(|value| value.unwrap_or(false)).collect();
        obligations[first].cube.iter().for_each(|&lit| state[self.index(lit)] = !lit.is_negated());
        for index in (1..state.len()).rev() {
            state[index - 1] |= state[index] && self.circuit.latches[index].implies_previous;
        }
        let chain = std::iter::successors(Some(&obligations[first]), |obligation| {
            obligation.successor.map(|index| &obligations[index])
        });
        Reached::Path(state, chain.map(|obligation| obligation.inputs.clone()).collect())
    }

    pub fn add_lemma(&mut self, cube: Cube, level: usize) {
        self.frames[1..=level]
            .iter_mut()
            .for_each(|frame| frame.blocked.retain(|lemma| !self.groups.includes(&cube, lemma)));
        self.solver.add_lemma(cube.iter().map(|&lit| !lit).chain([!self.frames[level].activation]));
        self.frames[level].blocked.push(cube);
        self.room = self.room.saturating_sub(1);
        if self.room == 0 {
            self.reload_lemmas();
        }
    }

    /// Moves each lemma as far out as it holds. Returns an inductive frame, if one turns up.
    async fn propagate(&mut self) -> Option<Vec<Cube>> {
        for level in 1..self.frames.len() - 1 {
            let mut lemmas = self.frames[level].blocked.clone();
            lemmas.compact_sort_by_key(Vec::len);
            for cube in lemmas {
                if self.frames[level].blocked.contains(&cube) && !self.steps_into(level, None, &cube).await {
                    let core = self.core(&cube);
                    self.add_lemma(core, level + 1);
                }
            }
            if self.frames[level].blocked.is_empty() {
                return Some(self.frames[level..].iter().flat_map(|frame| frame.blocked.clone()).collect());
            }
        }
        None
    }

    /// Whether a step leads into the cube from a state of a frame that meets a clause.
    pub async fn steps_into(&mut self, level: usize, clause: Option<Vec<Lit>>, cube: &[Lit]) -> bool {
        let assumptions = [self.frames[level].activation].into_iter().chain(cube.iter().map(|&lit| self.primed(lit)));
        self.solver.solve_with(clause, assumptions.collect()).await
    }

    /// The lemmas that the proof uses. Fewer of them make a larger trap and a shorter check.
    async fn essential(&mut self, mut lemmas: Vec<Cube>, target: Lit) -> Vec<Cube> {
        lemmas.compact_sort_by_key(Vec::len);
        let activations: Vec<Lit> = lemmas.iter().map(|_| self.solver.non_decision()).collect();
        for (cube, &activation) in lemmas.iter().zip(&activations) {
            self.solver.add(cube.iter().map(|&lit| !lit).chain([!activation]));
        }
        let mut used: Vec<usize> = vec![];
        let mut unused: Vec<usize> = (0..lemmas.len()).collect();
        let mut goal = vec![self.cnf.lit(target)];
        let mut checked = 0;
        while !unused.is_empty() {
            let on = used.iter().chain(&unused).map(|&index| activations[index]);
            let is_broken = self.solver.solve(goal.into_iter().chain(on)).await;
            used.extend(unused.extract_if(.., |&mut index| is_broken || self.solver.was_needed(activations[index])));
            let Some(&next) = used.get(checked) else { break };
            goal = lemmas[next].iter().map(|&lit| self.primed(lit)).collect();
            checked += 1;
        }
        activations.into_iter().for_each(|activation| self.solver.add([!activation]));
        used.sort_unstable();
        used.into_iter().map(|index| std::mem::take(&mut lemmas[index])).collect()
    }
}
