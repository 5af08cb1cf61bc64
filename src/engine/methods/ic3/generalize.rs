//! From one blocked cube to a strong lemma: drop each literal that induction can do without, and loosen each bound.

use super::{Cube, Ic3};
use crate::circuit::Lit;

/// At each lemma the activity of every latch fades by this factor, so about the last hundred lemmas count.
const ACTIVITY_DECAY: f32 = 0.99;
/// How many predecessors in a row are blocked to save one attempt at dropping a literal. One is too few for deadlines.
const MOST_CTGS: usize = 3;
/// How many lemmas of earlier traps are tried on one cube.
const MOST_REUSES: usize = 4;

impl Ic3<'_> {
    fn activity_of(&self, lit: Lit) -> f32 {
        self.activity[self.index(lit)]
    }

    /// If no state of the frame before `level` steps into the cube from outside it: the part of the cube that matters.
    pub async fn blocks(&mut self, level: usize, cube: &[Lit]) -> Option<Cube> {
        let outside = cube.iter().map(|&lit| !lit).collect();
        let mut ordered = cube.to_vec();
        ordered.sort_by(|&a, &b| self.activity_of(b).total_cmp(&self.activity_of(a)));
        let is_entered = self.steps_into(level - 1, Some(outside), &ordered).await;
        (!is_entered).then(|| self.core(cube))
    }

    /// The literals that the last refutation used, and one more if it takes that to exclude the start.
    pub fn core(&self, cube: &[Lit]) -> Cube {
        let is_needed = |lit: Lit| self.solver.was_needed(self.primed(lit));
        let excluders = cube.iter().copied().filter(|&lit| self.excludes_start(lit));
        let excluder = excluders.max_by_key(|&lit| (is_needed(lit), self.activity_of(lit).to_bits()));
        cube.iter().copied().filter(|&lit| is_needed(lit) || Some(lit) == excluder).collect()
    }

    /// Adds a lemma for a cube that is blocked at `level`, and returns the last level at which it holds.
    pub async fn learn(&mut self, cube: Cube, mut level: usize, is_thorough: bool) -> usize {
        let mut cube = self.shrink(cube, level, is_thorough).await;
        while level + 1 < self.frames.len()
            && let Some(core) = self.blocks(level + 1, &cube).await
        {
            cube = core;
            level += 1;
        }
        self.activity.iter_mut().for_each(|activity| *activity *= ACTIVITY_DECAY);
        for &lit in &cube {
            let index = self.index(lit);
            self.activity[index] += 1.0;
        }
        self.add_lemma(cube, level);
        level
    }

    /// Blocks a cube with a lemma of an earlier trap, if one will do, and returns the last level at which that holds.
    pub async fn reuse(&mut self, cube: &[Lit], mut level: usize) -> Option<usize> {
        let is_candidate = |known: &&Cube| self.groups.includes(known, cube) && !self.meets_start(known);
        let candidates: Vec<Cube> = self.known_bounds.iter().filter(is_candidate).take(MOST_REUSES).cloned().collect();
        for known in candidates {
            if self.blocks(level, &known).await.is_some() {
                while level + 1 < self.frames.len() && self.blocks(level + 1, &known).await.is_some() {
                    level += 1;
                }
                self.add_lemma(known, level);
                return Some(level);
            }
        }
        None
    }

    /// Tries to drop each literal, starting with the latches that lemmas have rarely needed.
    async fn shrink(&mut self, mut cube: Cube, level: usize, is_thorough: bool) -> Cube {
        // If a lemma of the frame before blocks this cube, it often holds in this frame too.
        let parent = self.frames[level - 1]
            .blocked
            .iter()
            .filter(|lemma| self.groups.includes(lemma, &cube))
            .min_by_key(|lemma| lemma.len())
            .cloned();
        if let Some(parent) = &parent
            && let Some(core) = self.blocks(level, parent).await
        {
            return core;
        }
        let mut candidates = cube.clone();
        candidates.sort_by(|&a, &b| self.activity_of(a).total_cmp(&self.activity_of(b)));
        let mut kept = vec![];
        for lit in candidates {
            if cube.binary_search(&lit).is_ok() {
                let without = cube.iter().copied().filter(|&other| other != lit).collect();
                match self.blocked_part(without, level, &kept, is_thorough).await {
                    Some(smaller) => cube = smaller,
                    None => kept.push(lit),
                }
            }
        }
        for lit in cube.clone() {
            cube = self.loosen(cube, lit, level).await;
        }
        cube
    }

    /// Moves a bound outward for as long as the cube stays blocked, in strides that double while they succeed.
    async fn loosen(&mut self, mut cube: Cube, mut bound: Lit, level: usize) -> Cube {
        let mut stride = 1;
        while stride > 0 && cube.contains(&bound) {
            let mut core = None;
            let looser = self.groups.loosened(bound, stride);
            if let Some(looser) = looser {
                let wider: Cube = cube.iter().map(|&lit| if lit == bound { looser } else { lit }).collect();
                core = if self.meets_start(&wider) { None } else { self.blocks(level, &wider).await };
            }
            match core.zip(looser) {
                Some(found) => ((cube, bound), stride) = (found, 2 * stride),
                None => stride /= 2,
            }
        }
        cube
    }

    /// A blocked cube that includes this one. It widens to take in each predecessor, until that costs a kept literal.
    /// If it is thorough, it first tries to block that predecessor: a counterexample to generalization, or CTG.
    async fn blocked_part(&mut self, mut cube: Cube, level: usize, kept: &[Lit], is_thorough: bool) -> Option<Cube> {
        let mut ctgs = 0;
        while !self.meets_start(&cube) {
            if let Some(core) = self.blocks(level, &cube).await {
                return Some(core);
            }
            let (shared, lost): (Cube, Cube) = cube.iter().partition(|&&lit| self.solver.value(lit));
            if is_thorough && ctgs < MOST_CTGS && level > 1 {
                let (ctg, _) = self.predecessor(&cube);
                if !self.meets_start(&ctg)
                    && let Some(core) = self.blocks(level - 1, &ctg).await
                {
                    ctgs += 1;
                    Box::pin(self.learn(core, level - 1, false)).await;
                    continue;
                }
            }
            ctgs = 0;
            if lost.iter().any(|lost| kept.contains(lost)) {
                break;
            }
            cube = shared;
        }
        None
    }
}
