//! From one blocked cube to a strong lemma: drop literals, replace bounds by their sums, and loosen what is left.

use super::cubes::{Cube, Literal, cube, includes};
use super::ic3::{Ic3, Predecessors};
use crate::circuit::linear::{Inequality, Linear};
use crate::collections::CompactSort;
use crate::engine::Fact;
use crate::engine::solvers::smt::Exhausted;
use crate::number::Number;

/// For one lemma.
const MOST_SUMS_TRIED: usize = 8;

/// Some bounds of a cube, each with a positive multiplier.
type Combination = Vec<(Inequality, Number)>;

/// The cube with these bounds replaced by their sum, if it has them all.
fn with_sum(lemma: &[Literal], parts: &Combination) -> Option<Cube> {
    let others = lemma.iter().filter(|literal| parts.iter().all(|part| literal.bound() != Some(&part.0)));
    (others.clone().count() + parts.len() == lemma.len()).then_some(())?;
    let sum = parts.iter().fold(Linear::default(), |sum, (bound, multiplier)| sum.plus(multiplier, &bound.term()));
    let sum = Inequality::new(&sum, parts.iter().any(|part| part.0.is_strict())).ok()?;
    Some(cube(others.cloned().chain([Literal::Bound(sum)])))
}

/// For each two bounds, the sum that cancels a variable of both, or else their plain sum.
fn pairs(lemma: &[Literal]) -> Vec<Combination> {
    let bounds: Vec<&Inequality> = lemma.iter().filter_map(Literal::bound).collect();
    let pair = |a: &Inequality, b: &Inequality| {
        let both = a.form().iter().flat_map(|left| b.form().iter().map(move |right| (left, right)));
        let opposite = { both }.find(|(left, right)| left.0 == right.0 && left.1.sign() != right.1.sign());
        let (of_a, of_b) = opposite.map_or((Number::ONE, Number::ONE), |(left, right)| (right.1.abs(), left.1.abs()));
        vec![(a.clone(), of_a), (b.clone(), of_b)]
    };
    (0..bounds.len())
        .flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
        .map(|(a, b)| pair(bounds[a], bounds[b]))
        .collect()
}

impl Ic3<'_> {
    /// Adds a lemma for a cube that is blocked at `level`, and returns the last level at which it holds.
    pub async fn learn(&mut self, lemma: Cube, mut level: usize) -> Result<usize, Exhausted> {
        let mut lemma = self.shrink(lemma, level).await?;
        self.push(&mut lemma, &mut level).await?;
        // A wider cube is taken only if it is blocked just as far out.
        if self.predecessors == Predecessors::Exact {
            lemma = self.combine(lemma, level).await?;
            lemma = self.loosen(lemma, level).await?;
            self.push(&mut lemma, &mut level).await?;
        }
        lemma.iter().for_each(|literal| *self.activity.entry(literal.without_bound()).or_default() += 1);
        log::trace!("lemma at {level}: {lemma:?}");
        self.add_lemma(lemma, level);
        Ok(level)
    }

    async fn push(&mut self, lemma: &mut Cube, level: &mut usize) -> Result<(), Exhausted> {
        while *level + 1 < self.frames.len()
            && let Some(core) = self.blocks(*level + 1, lemma).await?
        {
            *lemma = core;
            *level += 1;
        }
        Ok(())
    }

    /// Tries to drop each literal, starting with those that lemmas have rarely needed.
    async fn shrink(&mut self, mut lemma: Cube, level: usize) -> Result<Cube, Exhausted> {
        // If a lemma of the frame before blocks this cube, it often holds in this frame too.
        let parents = self.frames[level - 1].blocked.iter().filter(|parent| includes(parent, &lemma));
        if let Some(parent) = parents.min_by_key(|parent| parent.len()).cloned()
            && let Some(core) = self.blocks(level, &parent).await?
        {
            return Ok(core);
        }
        let mut candidates = lemma.clone();
        candidates.compact_sort_by_key(|literal| self.activity_of(literal));
        for candidate in candidates {
            if lemma.contains(&candidate) {
                let without: Cube = lemma.iter().filter(|&literal| *literal != candidate).cloned().collect();
                lemma = self.blocks(level, &without).await?.unwrap_or(lemma);
            }
        }
        Ok(lemma)
    }

    /// The ways in which the solver has added up bounds of this cube, to refute it.
    fn combinations_in(&self, facts: &[Fact], lemma: &[Literal]) -> Vec<Combination> {
        let numbers = &self.step.circuit.numbers;
        let bounds = Vec::from_iter(lemma.iter().filter_map(Literal::bound).map(|bound| (bound, numbers.after(bound))));
        let own_part = |Fact(parts): &Fact| {
            let multiplier = |after: &Inequality| parts.iter().find(|part| part.0 == *after).map(|part| part.1.clone());
            bounds
                .iter()
                .filter_map(|(bound, after)| Some(((*bound).clone(), multiplier(after.as_ref().ok()?)?)))
                .collect()
        };
        let mut combinations: Vec<Combination> = facts.iter().map(own_part).collect();
        combinations.retain(|parts| parts.len() > 1);
        combinations.compact_sort_by_key(|parts| std::cmp::Reverse(parts.len()));
        combinations
    }

    /// `x >= 5 & y <= 4` is often blocked only because `x - y >= 1` is.
    async fn combine(&mut self, mut lemma: Cube, level: usize) -> Result<Cube, Exhausted> {
        let mut tried: Vec<Cube> = vec![];
        let mut facts = vec![];
        while tried.len() < MOST_SUMS_TRIED && lemma.iter().filter_map(Literal::bound).count() > 1 {
            facts.extend(self.step.solver.take_facts());
            let combinations = [self.combinations_in(&facts, &lemma), pairs(&lemma)].concat();
            let mut wider = combinations.iter().filter_map(|parts| with_sum(&lemma, parts));
            let Some(wider) = wider.find(|wider| !tried.contains(wider)) else { break };
            lemma = self.blocks(level, &wider).await?.unwrap_or(lemma);
            tried.push(wider);
        }
        Ok(lemma)
    }

    /// Moves each bound outward to the furthest constant of the text at which the cube stays blocked.
    async fn loosen(&mut self, mut lemma: Cube, level: usize) -> Result<Cube, Exhausted> {
        for mut bound in Vec::from_iter(lemma.iter().filter_map(Literal::bound).cloned()) {
            let short_of = self.thresholds.all.iter().map(|constant| bound.with_bound(constant.clone(), true));
            let mut looser: Vec<Inequality> = short_of.filter(|looser| !looser.implies(&bound)).collect();
            looser.dedup();
            // The nearest comes first, since it mostly fails.
            let (mut low, mut high, mut next) = (0, looser.len(), 0);
            while low < high && lemma.contains(&Literal::Bound(bound.clone())) {
                let others = lemma.iter().filter(|literal| literal.bound() != Some(&bound)).cloned();
                match self.blocks(level, &cube(others.chain([Literal::Bound(looser[next].clone())]))).await? {
                    Some(core) => (lemma, bound, low) = (core, looser[next].clone(), next + 1),
                    None => high = next,
                }
                next = low.midpoint(high);
            }
        }
        Ok(lemma)
    }
}
