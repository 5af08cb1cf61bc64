//! Dynamic reordering (Rudell, "Dynamic variable ordering for ordered binary decision diagrams"): each block of
//! variables is moved through the order, and left where the diagrams are smallest. Every edge keeps its meaning.

use super::nodes::{BddNode, Nodes};
use crate::circuit::Lit;
use crate::collections::CompactSort;
use crate::engine::time_slice::TimeSlice;

/// A block is moved no further once the diagrams have grown by one part in this.
const GROWTH_DIVISOR: usize = 8;
const WORK_PER_EFFORT: u64 = 4;

struct Sifting<'a> {
    nodes: &'a mut Nodes,
    /// For each node, how many edges lead to it.
    uses: Vec<u32>,
    /// From the top down: the first variable of each, and how many it has.
    blocks: &'a mut [(u32, u32)],
    scratch: Vec<usize>,
    /// About how many nodes have been looked at.
    work: u64,
}

/// Stops after about `most_work` steps. Gives the steps that it took.
pub async fn sift(
    nodes: &mut Nodes,
    uses: Vec<u32>,
    blocks: &mut [(u32, u32)],
    most_work: u64,
    slice: &TimeSlice,
) -> u64 {
    let mut widest_first = blocks.to_vec();
    let width =
        |&(first, len): &(u32, u32)| (first..first + len).map(|variable| nodes.count_of(variable)).sum::<usize>();
    widest_first.retain(|block| width(block) > block.1 as usize);
    widest_first.compact_sort_by_key(|block| std::cmp::Reverse(width(block)));
    (0..nodes.order.len() as u32).for_each(|variable| nodes.fit(variable));
    let mut this = Sifting { nodes, uses, blocks, scratch: vec![], work: 0 };
    for block in widest_first {
        if this.work > most_work {
            break;
        }
        let before = this.work;
        let start = this.blocks.iter().position(|other| *other == block).expect("no block is lost");
        let (mut at, mut best) = (start, (this.nodes.len, start));
        let last = this.blocks.len() - 1;
        for end in if 2 * start > last { [last, 0] } else { [0, last] } {
            // On the way back to where it started, the sizes are known to be tolerable.
            while at != end
                && (at.abs_diff(end) >= start.abs_diff(end) || this.nodes.len <= best.0 + best.0 / GROWTH_DIVISOR)
            {
                at = this.move_toward(at, end);
                best = if this.nodes.len < best.0 { (this.nodes.len, at) } else { best };
                if this.work.is_multiple_of(8) {
                    slice.pause_if_over().await;
                }
            }
        }
        while at != best.1 {
            at = this.move_toward(at, best.1);
        }
        slice.spend((this.work - before) / WORK_PER_EFFORT);
    }
    this.work
}

impl Sifting<'_> {
    /// Moves the block at `at` by one place, and gives that place.
    fn move_toward(&mut self, at: usize, end: usize) -> usize {
        let upper = if end > at { at } else { at - 1 };
        let [(first, above), (_, below)] = [self.blocks[upper], self.blocks[upper + 1]];
        let top = self.nodes.levels[first as usize];
        for rising in 0..below {
            (top + rising..top + rising + above).rev().for_each(|level| self.exchange(level));
        }
        self.blocks.swap(upper, upper + 1);
        if end > at { at + 1 } else { at - 1 }
    }

    /// The variable at `level` and the one below it. A node of the upper that reads the lower is rewritten in place.
    fn exchange(&mut self, level: u32) {
        let [upper, lower] = [level, level + 1].map(|level| self.nodes.order[level as usize]);
        let mut moved = std::mem::take(&mut self.scratch);
        self.work += 1 + (self.nodes.count_of(upper) + self.nodes.count_of(lower)) as u64;
        let reads_lower = |all: &[BddNode], index: usize| {
            [all[index].low, all[index].high].iter().any(|edge| all[edge.node()].variable == lower)
        };
        self.nodes.take_out(upper, &mut moved, reads_lower);
        for &index in &moved {
            let BddNode { low, high, .. } = self.nodes.all[index];
            let [(neither, only_lower), (only_upper, both)] =
                [low, high].map(|edge| self.nodes.cofactors(edge, level + 1));
            let edges = [self.make(upper, neither, only_upper), self.make(upper, only_lower, both)];
            [low, high].into_iter().for_each(|edge| self.uses[edge.node()] -= 1);
            let node = &mut self.nodes.all[index];
            (node.variable, node.low, node.high) = (lower, edges[0], edges[1]);
            self.nodes.enter(index);
        }
        if !moved.is_empty() {
            let uses = &self.uses;
            self.nodes.take_out(lower, &mut moved, |_, index| uses[index] == 0);
            for &index in &moved {
                let BddNode { low, high, .. } = self.nodes.all[index];
                [low, high].into_iter().for_each(|edge| self.uses[edge.node()] -= 1);
                self.nodes.release(index);
            }
            [upper, lower].into_iter().for_each(|variable| self.nodes.fit(variable));
        }
        self.nodes.order.swap(level as usize, level as usize + 1);
        self.nodes.levels.swap(upper as usize, lower as usize);
        self.scratch = moved;
    }

    /// An edge that is counted as one more use.
    fn make(&mut self, variable: u32, low: Lit, high: Lit) -> Lit {
        let before = self.nodes.len;
        let edge = self.nodes.make(variable, low, high);
        if self.nodes.len > before {
            self.uses.resize(self.nodes.all.len(), 0);
            [low, high].into_iter().for_each(|edge| self.uses[edge.node()] += 1);
        }
        self.uses[edge.node()] += 1;
        edge
    }
}
