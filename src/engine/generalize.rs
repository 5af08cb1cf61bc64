//! From one blocked cube to a strong lemma: drop each literal that induction can do without (Hassan, Bradley and
//! Somenzi, "Better generalization in IC3").

use super::ic3::Ic3;
use super::lift::Cube;
use super::sat::Clauses;
use crate::circuit::Lit;

pub fn knob(name: &str, default: usize) -> usize {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
static MOST_FAILURES: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| knob("FAILS", 1000));
static MOST_OBSTACLES: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| knob("CTG", 0));

impl Ic3<'_> {
    /// If no state of the frame before `level` steps into the cube from outside it: the part of the cube that matters.
    pub async fn blocks(&mut self, level: usize, cube: &[Lit]) -> Option<Cube> {
        let outside = self.sat.switch();
        self.sat.add(cube.iter().map(|&lit| !lit).chain([!outside]));
        let mut ordered = cube.to_vec();
        ordered.sort_by(|&a, &b| self.activity[self.index(b)].total_cmp(&self.activity[self.index(a)]));
        let is_entered = self.steps_into(&[self.frames[level - 1].switch, outside], &ordered).await;
        let core = (!is_entered).then(|| self.core(cube));
        self.sat.add([!outside]);
        core
    }

    /// The literals that the last refutation used, and one more if it takes that to exclude the start.
    pub fn core(&self, cube: &[Lit]) -> Cube {
        let is_needed = |lit: Lit| self.sat.was_needed(self.primed(lit));
        let excluders = cube.iter().copied().filter(|&lit| self.excludes_start(lit));
        let excluder = excluders.max_by_key(|&lit| (is_needed(lit), self.activity[self.index(lit)].to_bits()));
        cube.iter().copied().filter(|&lit| is_needed(lit) || Some(lit) == excluder).collect()
    }

    /// Adds a lemma for a cube that is blocked at `level`, and returns the last level at which it holds.
    pub async fn learn(&mut self, cube: Cube, level: usize) -> usize {
        let cube = self.shrink(cube, level, *MOST_OBSTACLES).await;
        self.push_out(cube, level).await
    }

    async fn push_out(&mut self, mut cube: Cube, mut level: usize) -> usize {
        while level + 1 < self.frames.len()
            && let Some(core) = self.blocks(level + 1, &cube).await
        {
            (cube, level) = (core, level + 1);
        }
        self.activity.iter_mut().for_each(|activity| *activity *= 0.99);
        for &lit in &cube {
            let index = self.index(lit);
            self.activity[index] += 1.0;
        }
        self.add_lemma(cube, level);
        level
    }

    async fn shrink(&mut self, mut cube: Cube, level: usize, obstacles: usize) -> Cube {
        let mut candidates = cube.clone();
        candidates.sort_by(|&a, &b| self.activity[self.index(a)].total_cmp(&self.activity[self.index(b)]));
        let mut kept = vec![];
        for lit in candidates {
            if cube.binary_search(&lit).is_err() || kept.len() >= *MOST_FAILURES {
                continue;
            }
            let smaller = cube.iter().copied().filter(|&other| other != lit).collect();
            match self.blocked_part(smaller, level, &kept, obstacles).await {
                Some(smaller) => cube = smaller,
                None => kept.push(lit),
            }
        }
        cube
    }

    /// A blocked cube within this one. A predecessor in the way is blocked if that is easy, or else taken in.
    async fn blocked_part(&mut self, mut cube: Cube, level: usize, kept: &[Lit], mut obstacles: usize) -> Option<Cube> {
        while !self.meets_start(&cube) {
            if let Some(core) = self.blocks(level, &cube).await {
                return Some(core);
            }
            let shared: Cube = cube.iter().copied().filter(|&lit| self.sat.value(lit)).collect();
            if obstacles > 0 && level > 1 {
                obstacles -= 1;
                let (obstacle, _) = self.predecessor(&cube);
                if !self.meets_start(&obstacle)
                    && let Some(core) = self.blocks(level - 1, &obstacle).await
                {
                    let lemma = Box::pin(self.shrink(core, level - 1, 0)).await;
                    self.push_out(lemma, level - 1).await;
                    continue;
                }
            }
            if kept.iter().any(|lit| cube.binary_search(lit).is_ok() && shared.binary_search(lit).is_err()) {
                break;
            }
            cube = shared;
        }
        None
    }
}
