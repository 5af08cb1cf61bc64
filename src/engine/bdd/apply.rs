//! The operations on diagrams: recursion on the top variable, with a cache of results.
//!
//! One that runs out of time or of room gives `None`. What it had worked out stays in the cache for the next try.

use super::nodes::{Nodes, mix};
use crate::circuit::Lit;
use crate::engine::time_slice::TimeSlice;

/// A look at the clock costs about as much as one step.
const STEPS_PER_CLOCK_READ: u64 = 2048;
const FIRST_CACHE_ENTRIES: usize = 1 << 12;
/// 32 MB.
const MOST_CACHE_ENTRIES: usize = 1 << 21;

/// In the place of a third operand, which no edge can be.
const AND: u32 = u32::MAX;
const RESTRICT: u32 = u32::MAX - 1;
const SWAP: u32 = u32::MAX - 2;

pub struct Apply {
    pub nodes: Nodes,
    /// Three operands and the result. A new entry overwrites an old one.
    cache: Vec<[u32; 4]>,
    /// For each variable, the one that [`Self::swap`] puts in its place.
    partners: Vec<u32>,
    pub slice: TimeSlice,
    pub steps: u64,
    /// An operation goes on to this step, whatever the time.
    pub grace: u64,
    pub most_nodes: usize,
}

impl Apply {
    pub fn new(partners: Vec<u32>, slice: TimeSlice) -> Self {
        let nodes = Nodes::new(partners.len());
        Self { nodes, cache: vec![[0; 4]; FIRST_CACHE_ENTRIES], partners, slice, steps: 0, grace: 0, most_nodes: 0 }
    }

    /// To be called when nodes have been freed. It makes room for about this many results.
    pub fn clear_cache(&mut self, entries: usize) {
        self.cache.clear();
        self.cache.resize(entries.next_power_of_two().clamp(FIRST_CACHE_ENTRIES, MOST_CACHE_ENTRIES), [0; 4]);
    }

    pub fn cache_entries(&self) -> usize {
        self.cache.len()
    }

    #[inline(always)]
    fn cached(&mut self, key: [u32; 3], work: impl FnOnce(&mut Self) -> Option<Lit>) -> Option<Lit> {
        let place = mix(key[0], key[1], key[2]) & (self.cache.len() - 1);
        let [a, b, c, result] = self.cache[place];
        if (a ^ key[0]) | (b ^ key[1]) | (c ^ key[2]) == 0 {
            return Some(Lit(result));
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_CLOCK_READ) && self.must_stop() {
            return None;
        }
        let result = work(self)?;
        self.cache[place] = [key[0], key[1], key[2], result.0];
        Some(result)
    }

    #[cold]
    fn must_stop(&self) -> bool {
        let is_late = if self.steps > self.grace { self.slice.is_over() } else { self.slice.should_stop() };
        is_late || self.nodes.len > self.most_nodes
    }

    fn node_at(&mut self, level: u32, low: Lit, high: Lit) -> Lit {
        self.nodes.make(self.nodes.order[level as usize], low, high)
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Option<Lit> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Lit::FALSE || a == !b {
            return Some(Lit::FALSE);
        }
        if a == Lit::TRUE || a == b {
            return Some(b);
        }
        self.cached([a.0, b.0, AND], |this| {
            let level = this.nodes.level(a).min(this.nodes.level(b));
            let ((a0, a1), (b0, b1)) = (this.nodes.cofactors(a, level), this.nodes.cofactors(b, level));
            let (low, high) = (this.and(a0, b0)?, this.and(a1, b1)?);
            Some(this.node_at(level, low, high))
        })
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Option<Lit> {
        Some(!self.and(!a, !b)?)
    }

    /// `a & b` with the variables of a conjunction quantified away, without ever building `a & b`.
    pub fn and_exists(&mut self, a: Lit, b: Lit, mut variables: Lit) -> Option<Lit> {
        let (a, b) = if a == b { (Lit::TRUE, a) } else { (a.min(b), a.max(b)) };
        if a == Lit::FALSE || a == !b {
            return Some(Lit::FALSE);
        }
        let level = self.nodes.level(a).min(self.nodes.level(b));
        if level == u32::MAX {
            return Some(Lit::TRUE);
        }
        while self.nodes.level(variables) < level {
            variables = self.nodes.cofactors(variables, self.nodes.level(variables)).1;
        }
        if variables == Lit::TRUE {
            return self.and(a, b);
        }
        self.cached([a.0, b.0, variables.0], |this| {
            let ((a0, a1), (b0, b1)) = (this.nodes.cofactors(a, level), this.nodes.cofactors(b, level));
            let rest = this.nodes.cofactors(variables, level).1;
            let low = this.and_exists(a0, b0, rest)?;
            if rest != variables && low == Lit::TRUE {
                return Some(low);
            }
            let high = this.and_exists(a1, b1, rest)?;
            if rest == variables { Some(this.node_at(level, low, high)) } else { this.or(low, high) }
        })
    }

    /// A function that agrees with `a` wherever `care` holds, and is mostly smaller (Coudert and Madre).
    pub fn restrict(&mut self, a: Lit, care: Lit) -> Option<Lit> {
        if a.node() == 0 || care.node() == 0 {
            return Some(a);
        }
        if a.node() == care.node() {
            return Some(Lit::constant(a == care));
        }
        self.cached([a.0, care.0, RESTRICT], |this| {
            let level = this.nodes.level(a).min(this.nodes.level(care));
            match (this.nodes.cofactors(a, level), this.nodes.cofactors(care, level)) {
                ((a0, a1), (care0, care1)) if a0 == a1 => {
                    let either = this.or(care0, care1)?;
                    this.restrict(a, either)
                }
                ((_, only), (Lit::FALSE, care)) | ((only, _), (care, Lit::FALSE)) => this.restrict(only, care),
                ((a0, a1), (care0, care1)) => {
                    let (low, high) = (this.restrict(a0, care0)?, this.restrict(a1, care1)?);
                    Some(this.node_at(level, low, high))
                }
            }
        })
    }

    /// With each variable's partner in its place. Partners are neighbours in the order, and `a` has one of each at most.
    pub fn swap(&mut self, a: Lit) -> Option<Lit> {
        if a.node() == 0 {
            return Some(a);
        }
        let plain = Lit::of(a.node());
        let swapped = self.cached([plain.0, 0, SWAP], |this| {
            let node = this.nodes.all[a.node()];
            let (low, high) = (this.swap(node.low)?, this.swap(node.high)?);
            Some(this.nodes.make(this.partners[node.variable as usize], low, high))
        });
        Some(swapped?.is(!a.is_negated()))
    }
}
