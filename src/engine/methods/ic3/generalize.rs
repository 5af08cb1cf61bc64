//! From one blocked cube to a strong lemma: drop each literal that induction can do without.

use super::Ic3;
use super::lift::{Cube, is_subset};
use crate::circuit::Lit;
use crate::engine::solvers::Clauses;

/// At each lemma the activity of every latch fades by this factor, so about the last hundred lemmas count.
const ACTIVITY_DECAY: f32 = 0.99;

impl Ic3<'_> {
    /// If no state of the frame before `level` steps into the cube from outside it: the part of the cube that matters.
    pub async fn blocks(&mut self, level: usize, cube: &[Lit]) -> Option<Cube> {
        let outside = self.solver.non_decision();
        self.solver.add(cube.iter().map(|&lit| !lit).chain([!outside]));
        let mut ordered = cube.to_vec();
        ordered.sort_by(|&a, &b| self.activity[self.index(b)].total_cmp(&self.activity[self.index(a)]));
        let is_entered = self.steps_into(&[self.frames[level - 1].activation, outside], &ordered).await;
        let core = (!is_entered).then(|| self.core(cube));
        self.solver.add([!outside]);
        core
    }

    /// The literals that the last refutation used, and one more if it takes that to exclude the start.
    pub fn core(&self, cube: &[Lit]) -> Cube {
        let is_needed = |lit: Lit| self.solver.was_needed(self.primed(lit));
        let excluders = cube.iter().copied().filter(|&lit| self.excludes_start(lit));
        let excluder = excluders.max_by_key(|&lit| (is_needed(lit), self.activity[self.index(lit)].to_bits()));
        cube.iter().copied().filter(|&lit| is_needed(lit) || Some(lit) == excluder).collect()
    }

    /// Adds a lemma for a cube that is blocked at `level`, and returns the last level at which it holds.
    pub async fn learn(&mut self, cube: Cube, mut level: usize) -> usize {
        let mut cube = self.shrink(cube, level).await;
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

    /// Tries to drop each literal, starting with the latches that lemmas have rarely needed.
    async fn shrink(&mut self, mut cube: Cube, level: usize) -> Cube {
        // If a lemma of the frame before blocks this cube, it often holds in this frame too.
        let parent = self.frames[level - 1]
            .blocked
            .iter()
            .filter(|lemma| is_subset(lemma, &cube))
            .min_by_key(|lemma| lemma.len())
            .cloned();
        if let Some(parent) = &parent
            && let Some(core) = self.blocks(level, parent).await
        {
            return core;
        }
        let mut candidates = cube.clone();
        candidates.sort_by(|&a, &b| self.activity[self.index(a)].total_cmp(&self.activity[self.index(b)]));
        let mut kept = vec![];
        for lit in candidates {
            if cube.binary_search(&lit).is_ok() {
                match self
                    .blocked_part(cube.iter().copied().filter(|&other| other != lit).collect(), level, &kept)
                    .await
                {
                    Some(smaller) => cube = smaller,
                    None => kept.push(lit),
                }
            }
        }
        cube
    }

    /// A blocked cube that includes this one. It widens to take in each predecessor, until that costs a kept literal.
    async fn blocked_part(&mut self, mut cube: Cube, level: usize, kept: &[Lit]) -> Option<Cube> {
        while !self.meets_start(&cube) {
            if let Some(core) = self.blocks(level, &cube).await {
                return Some(core);
            }
            if cube.extract_if(.., |lit| !self.solver.value(*lit)).any(|lost| kept.contains(&lost)) {
                break;
            }
        }
        None
    }
}
