//! Cubes over latches, some of which are ordered, as those of a unary counter are. A literal of such a group is a bound
//! on its number, so a cube needs only the tightest from above and from below, and a bound can be loosened.

use std::ops::Range;

use crate::circuit::{Circuit, Lit};

/// Latch literals, sorted: the set of states that have them all.
pub type Cube = Vec<Lit>;

pub struct LatchGroups {
    /// For each node up to the last latch, the nodes of its group. Most are alone in theirs.
    groups: Vec<Range<usize>>,
}

impl LatchGroups {
    pub fn of(circuit: &Circuit) -> Self {
        let mut groups: Vec<_> = (0..=circuit.inputs).map(|node| node..node + 1).collect();
        for group in circuit.latches.chunk_by(|_, later| later.implies_previous) {
            groups.extend(std::iter::repeat_n(groups.len()..groups.len() + group.len(), group.len()));
        }
        Self { groups }
    }

    pub fn is_bound(&self, lit: Lit) -> bool {
        self.groups[lit.node()].len() > 1
    }

    fn implies(&self, lit: Lit, other: Lit) -> bool {
        let is_tighter = if lit.is_negated() { lit <= other } else { lit >= other };
        lit.is_negated() == other.is_negated() && is_tighter && self.groups[lit.node()].contains(&other.node())
    }

    /// The bound that is looser by this many, if the group has one.
    pub fn loosened(&self, lit: Lit, by: usize) -> Option<Lit> {
        let node = if lit.is_negated() { lit.node() + by } else { lit.node().checked_sub(by)? };
        self.groups[lit.node()].contains(&node).then(|| Lit::of(node).is(!lit.is_negated()))
    }

    /// Leaves out the literals that others imply.
    pub fn tighten(&self, cube: &mut Cube) {
        cube.dedup_by(|later, kept| {
            *kept = if self.implies(*later, *kept) { *later } else { *kept };
            self.implies(*kept, *later)
        });
    }

    /// Whether the first cube has every state of the second.
    pub fn includes(&self, wide: &[Lit], narrow: &[Lit]) -> bool {
        let mut rest = narrow.iter();
        wide.len() <= narrow.len()
            && wide.iter().all(|&lit| {
                let end = self.groups[lit.node()].end;
                rest.by_ref().take_while(|other| other.node() < end).any(|&other| self.implies(other, lit))
            })
    }
}
