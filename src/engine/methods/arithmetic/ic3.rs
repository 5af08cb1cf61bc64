//! IC3 over latches and inequalities: can a step that meets a target be reached?
//!
//! Frame 0 is the first state. Every cube is of later states, so no lemma needs a test against the start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cubes::{Cube, Literal, cube, includes};
use super::influence::{Constraints, atom_at};
use super::invariants::Thresholds;
use super::projection::project;
use super::step::{Step, predicates};
use crate::circuit::linear::Inequality;
use crate::circuit::{Lit, Rounds};
use crate::collections::{CompactSort, Map, Set};
use crate::engine::Status;
use crate::engine::methods::ic3::lift;
use crate::engine::solvers::Clauses;
use crate::engine::solvers::cnf::Cnf;
use crate::engine::solvers::smt::Exhausted;
use crate::engine::time_slice::TimeSlice;

/// In lemmas and proof obligations. They take about 100 MB.
const MOST_LITERALS: usize = 600_000;
/// Each cube that was ever tried leaves atoms in the solver. It is built afresh when it has grown by half and this many.
const RELOAD_SLACK: usize = 1_500;

/// What the predecessors of a cube are.
#[derive(Clone, Copy, PartialEq)]
pub enum Predecessors {
    /// States that all do step into it. So a path that is found is real.
    Exact,
    /// The states that agree with one such state on the comparisons of the text. There are only finitely many such
    /// cubes, so the search ends, but a path may be spurious.
    Abstract,
}

pub enum Reached {
    /// The cubes of the states after the first. The step from the last of them meets the target.
    Path(Vec<Cube>),
    /// The states outside these cubes lead only to each other, and never meet the target.
    Invariant(Vec<Cube>),
}

/// A signal of the circuit, and a bound on the state.
#[derive(Clone)]
pub struct Target(pub Lit, pub Option<Inequality>);

impl Target {
    pub fn assumptions(&self, step: &mut Step) -> Vec<Lit> {
        [step.cnf.lit(self.0)].into_iter().chain(self.1.iter().map(|bound| step.solver.literal(bound))).collect()
    }
}

pub struct Frame {
    /// The literal that turns on this frame and all later ones.
    pub activation: Lit,
    pub blocked: Vec<Cube>,
}

pub struct Ic3<'a> {
    rounds: &'a Rounds,
    slice: TimeSlice,
    pub step: Step<'a>,
    pub predecessors: Predecessors,
    /// Atoms over the state.
    pub predicates: Vec<Inequality>,
    pub thresholds: Thresholds,
    constraints: Constraints,
    /// Known to be so, in every frame.
    unreachable: Vec<Cube>,
    /// A cube is listed only in the last frame that blocks it.
    pub frames: Vec<Frame>,
    /// How often each latch and each form has occurred in lemmas.
    pub activity: Map<Literal, u32>,
    /// The size at which the solver is built afresh.
    room: usize,
}

impl<'a> Ic3<'a> {
    pub fn new(
        rounds: &'a Rounds,
        cnf: &'a Cnf,
        unreachable: Vec<Cube>,
        predecessors: Predecessors,
        slice: &TimeSlice,
    ) -> Self {
        let step = Step::new(rounds, cnf, &unreachable, slice);
        Self {
            rounds,
            slice: slice.clone(),
            predecessors,
            predicates: predicates(step.circuit),
            thresholds: Thresholds::new(&step),
            constraints: Constraints::of(step.circuit),
            unreachable,
            frames: vec![Frame { activation: step.is_first, blocked: vec![] }],
            activity: Map::default(),
            room: 3 * step.solver.variables() / 2 + RELOAD_SLACK,
            step,
        }
    }

    fn add_frame(&mut self, blocked: Vec<Cube>) {
        let activation = self.step.solver.activation();
        self.frames[1..].last().inspect(|earlier| self.step.solver.add([!earlier.activation, activation]));
        blocked.iter().for_each(|cube| self.step.exclude(cube, activation));
        self.frames.push(Frame { activation, blocked });
    }

    fn reload_if_large(&mut self) {
        if self.step.solver.variables() > self.room {
            self.step = Step::new(self.rounds, self.step.cnf, &self.unreachable, &self.slice);
            self.frames.split_off(1).into_iter().for_each(|frame| self.add_frame(frame.blocked));
            self.room = 3 * self.step.solver.variables() / 2 + RELOAD_SLACK;
        }
    }

    /// It keeps its frames, which hold whatever the target is.
    pub async fn reach(&mut self, target: &Target) -> Result<Reached, Exhausted> {
        loop {
            self.reload_if_large();
            let level = self.frames.len() - 1;
            let assumptions = [vec![self.frames[level].activation], target.assumptions(&mut self.step)].concat();
            if self.step.solver.solve(assumptions).await? {
                let path = match self.predecessor(&[target.0], target.1.iter().cloned().collect()) {
                    Some(cube) => self.block(cube, level).await?,
                    None => Some(vec![]),
                };
                match path {
                    Some(path) => return Ok(Reached::Path(path)),
                    None => continue,
                }
            }
            self.add_frame(vec![]);
            log::trace!("frame {}, with {} lemmas", level + 1, self.frames.iter().flat_map(|it| &it.blocked).count());
            self.slice.report(Status { depth: 0, frames: level + 1 });
            if let Some(inductive) = self.propagate().await? {
                return Ok(Reached::Invariant([self.unreachable.clone(), inductive].concat()));
            }
        }
    }

    /// States like the model's, whose step makes these signals and inequalities true. `None` for a first state.
    fn predecessor(&self, signals: &[Lit], wanted: Vec<Inequality>) -> Option<Cube> {
        let Step { circuit, is_first, solver, .. } = &self.step;
        (!solver.value(*is_first)).then_some(())?;
        let values = self.step.values();
        let mut roots = [&self.constraints.plain, signals].concat();
        let mut defined = Set::default();
        // The definition of a number matters only once something reads that number.
        let (latches, bounds) = loop {
            let (mut latches, mut bounds) = (vec![], wanted.clone());
            for leaf in lift(circuit, &values, roots.iter().copied(), circuit.numbers.atoms.iter().map(|atom| atom.0)) {
                match atom_at(circuit, leaf.node()) {
                    Some(atom) => bounds.push(if leaf.is_negated() { atom.negated() } else { atom.clone() }),
                    None => latches.extend((leaf != !*is_first).then_some(Literal::Latch(leaf))),
                }
            }
            let known = roots.len();
            let read = bounds.iter().flat_map(Inequality::variables).filter(|&number| defined.insert(number));
            roots.extend(read.filter_map(|number| self.constraints.definitions.get(&number)).flatten());
            if roots.len() == known {
                break (latches, bounds);
            }
        };
        let bounds = match self.predecessors {
            Predecessors::Exact => project(bounds, &circuit.numbers, &|number| solver.number(number)),
            Predecessors::Abstract => {
                self.predicates.iter().map(|it| if self.step.holds(it) { it.clone() } else { it.negated() }).collect()
            }
        };
        Some(cube(latches.into_iter().chain(bounds.into_iter().map(Literal::Bound))))
    }

    /// After [`Self::blocks`] has failed.
    pub fn predecessor_of(&self, cube: &[Literal]) -> Option<Cube> {
        let (mut signals, mut bounds) = (vec![], vec![]);
        for literal in cube {
            match literal {
                Literal::Latch(latch) => signals.push(self.step.next_of(*latch)),
                Literal::Bound(bound) => bounds.extend(self.step.circuit.numbers.after(bound)),
            }
        }
        self.predecessor(&signals, bounds)
    }

    /// A path, unless the cube can be blocked at this level.
    async fn block(&mut self, first: Cube, top: usize) -> Result<Option<Vec<Cube>>, Exhausted> {
        let mut literals = self.frames.iter().flat_map(|frame| &frame.blocked).map(Vec::len).sum::<usize>();
        // Each cube with the index of the one that it leads to.
        let mut obligations: Vec<(Cube, Option<usize>)> = vec![(first, None)];
        let mut queue = BinaryHeap::from([(Reverse(top), 0)]);
        while let Some((Reverse(level), index)) = queue.pop() {
            if literals > MOST_LITERALS {
                return Err(Exhausted);
            }
            self.reload_if_large();
            let cube = obligations[index].0.clone();
            let is_blocked = |&level: &usize| self.frames[level].blocked.iter().any(|lemma| includes(lemma, &cube));
            self.step.solver.take_facts();
            let blocked_up_to = if let Some(level) = (level..=top).rfind(is_blocked) {
                level
            } else if let Some(core) = self.blocks(level, &cube).await? {
                literals += core.len();
                self.learn(core, level).await?
            } else if let Some(earlier) = self.predecessor_of(&cube) {
                literals += earlier.len();
                obligations.push((earlier, Some(index)));
                queue.extend([(Reverse(level), index), (Reverse(level - 1), obligations.len() - 1)]);
                continue;
            } else {
                let chain = std::iter::successors(Some(&obligations[index]), |it| Some(&obligations[it.1?]));
                return Ok(Some(chain.map(|obligation| obligation.0.clone()).collect()));
            };
            // Trying again further out finds paths that are longer than the frames.
            if blocked_up_to < top {
                queue.push((Reverse(blocked_up_to + 1), index));
            }
        }
        Ok(None)
    }

    /// If no state of the frame before `level` steps into the cube from outside it: the part of the cube that matters.
    pub async fn blocks(&mut self, level: usize, cube: &[Literal]) -> Result<Option<Cube>, Exhausted> {
        let outside = self.step.outside(cube);
        self.refutes(level - 1, Some(outside), cube).await
    }

    async fn refutes(
        &mut self,
        level: usize,
        clause: Option<Vec<Lit>>,
        cube: &[Literal],
    ) -> Result<Option<Cube>, Exhausted> {
        let after: Vec<Lit> = cube.iter().map(|literal| self.step.after(literal)).collect();
        let mut order: Vec<usize> = (0..cube.len()).collect();
        let activities: Vec<u32> = cube.iter().map(|literal| self.activity_of(literal)).collect();
        order.compact_sort_by_key(|&index| Reverse(activities[index]));
        let assumptions = [self.frames[level].activation].into_iter().chain(order.iter().map(|&index| after[index]));
        let is_entered = self.step.solver.solve_with(clause, assumptions.collect()).await?;
        let needed = cube.iter().zip(after).filter(|&(_, lit)| self.step.solver.was_needed(lit));
        Ok((!is_entered).then(|| needed.map(|(literal, _)| literal.clone()).collect()))
    }

    pub fn activity_of(&self, literal: &Literal) -> u32 {
        self.activity.get(&literal.without_bound()).copied().unwrap_or(0)
    }

    pub fn add_lemma(&mut self, cube: Cube, level: usize) {
        self.frames[1..=level].iter_mut().for_each(|frame| frame.blocked.retain(|lemma| !includes(&cube, lemma)));
        self.step.exclude(&cube, self.frames[level].activation);
        self.frames[level].blocked.push(cube);
    }

    /// Moves each lemma as far out as it holds. Returns an inductive frame, if one turns up.
    async fn propagate(&mut self) -> Result<Option<Vec<Cube>>, Exhausted> {
        self.step.solver.keep_no_facts();
        for level in 1..self.frames.len() - 1 {
            for cube in self.frames[level].blocked.clone() {
                if self.frames[level].blocked.contains(&cube)
                    && let Some(core) = self.refutes(level, None, &cube).await?
                {
                    self.add_lemma(core, level + 1);
                }
            }
            if self.frames[level].blocked.is_empty() {
                return Ok(Some(self.frames[level..].iter().flat_map(|frame| frame.blocked.clone()).collect()));
            }
        }
        Ok(None)
    }
}
