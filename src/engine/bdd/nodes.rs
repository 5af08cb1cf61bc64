//! The nodes of all diagrams, each held once: ordered, reduced, and with negation as a bit of the edge (Brace, Rudell and
//! Bryant, "Efficient implementation of a BDD package"). The high edge of a node is never negated.

use crate::circuit::Lit;

/// The variable of node 0, which is `false`, and of a node that is free.
const NO_VARIABLE: u32 = u32::MAX;
const FIRST_BUCKETS: usize = 8;

#[derive(Clone, Copy)]
pub struct BddNode {
    pub variable: u32,
    pub low: Lit,
    pub high: Lit,
    /// The next node of its bucket, or of the free ones. 0 ends a list.
    link: u32,
}

/// The nodes of one variable, by their edges.
#[derive(Clone)]
struct UniqueTable {
    buckets: Vec<u32>,
    len: usize,
}

impl UniqueTable {
    fn with_room(len: usize) -> Self {
        Self { buckets: vec![0; len.next_power_of_two().max(FIRST_BUCKETS)], len: 0 }
    }

    fn bucket(&self, low: Lit, high: Lit) -> usize {
        mix(low.0, high.0, 0) & (self.buckets.len() - 1)
    }
}

#[inline(always)]
pub fn mix(a: u32, b: u32, c: u32) -> usize {
    let word = (u64::from(a) << 32 | u64::from(b)) ^ u64::from(c).wrapping_mul(0xd6e8_feb8_6659_fd93);
    ((word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
}

pub struct Nodes {
    pub all: Vec<BddNode>,
    tables: Vec<UniqueTable>,
    free: u32,
    /// Those in the tables, whether or not anything still uses them.
    pub len: usize,
    /// The level of each variable, and the variable of each level. Level 0 is the top.
    pub levels: Vec<u32>,
    pub order: Vec<u32>,
}

impl Nodes {
    /// Each variable starts at the level of its number.
    pub fn new(variables: usize) -> Self {
        let constant = BddNode { variable: NO_VARIABLE, low: Lit::FALSE, high: Lit::FALSE, link: 0 };
        let order: Vec<u32> = (0..variables as u32).collect();
        let tables = vec![UniqueTable::with_room(0); variables];
        Self { all: vec![constant], tables, free: 0, len: 0, levels: order.clone(), order }
    }

    /// A constant lies below every variable.
    #[inline(always)]
    pub fn level(&self, edge: Lit) -> u32 {
        self.levels.get(self.all[edge.node()].variable as usize).copied().unwrap_or(u32::MAX)
    }

    /// The function for either value of the variable at `level`, which is its top one or lies above.
    #[inline(always)]
    pub fn cofactors(&self, edge: Lit, level: u32) -> (Lit, Lit) {
        if self.level(edge) != level {
            return (edge, edge);
        }
        let BddNode { low, high, .. } = self.all[edge.node()];
        (low.is(!edge.is_negated()), high.is(!edge.is_negated()))
    }

    pub fn make(&mut self, variable: u32, low: Lit, high: Lit) -> Lit {
        if low == high {
            return low;
        }
        let is_plain = !high.is_negated();
        let (low, high) = (low.is(is_plain), high.is(is_plain));
        let table = &self.tables[variable as usize];
        let mut index = table.buckets[table.bucket(low, high)] as usize;
        while index != 0 && (self.all[index].low, self.all[index].high) != (low, high) {
            index = self.all[index].link as usize;
        }
        if index == 0 {
            let node = BddNode { variable, low, high, link: 0 };
            index = if self.free == 0 { self.all.len() } else { self.free as usize };
            match self.all.get_mut(index) {
                Some(free) => self.free = std::mem::replace(free, node).link,
                None => self.all.push(node),
            }
            self.enter(index);
        }
        Lit::of(index).is(is_plain)
    }

    /// Puts a node in the table of its variable.
    pub fn enter(&mut self, index: usize) {
        let BddNode { variable, low, high, .. } = self.all[index];
        let table = &self.tables[variable as usize];
        if table.len >= table.buckets.len() {
            self.resize(variable, 2 * table.len);
        }
        let table = &mut self.tables[variable as usize];
        let bucket = table.bucket(low, high);
        self.all[index].link = std::mem::replace(&mut table.buckets[bucket], index as u32);
        table.len += 1;
        self.len += 1;
    }

    fn resize(&mut self, variable: u32, room: usize) {
        let mut nodes = vec![];
        self.take_out(variable, &mut nodes, |_, _| true);
        self.tables[variable as usize] = UniqueTable::with_room(room);
        nodes.into_iter().for_each(|index| self.enter(index));
    }

    pub fn count_of(&self, variable: u32) -> usize {
        self.tables[variable as usize].len
    }

    /// Moves some of a variable's nodes from its table to a list.
    pub fn take_out(&mut self, variable: u32, taken: &mut Vec<usize>, is_wanted: impl Fn(&[BddNode], usize) -> bool) {
        let table = &mut self.tables[variable as usize];
        taken.clear();
        for bucket in &mut table.buckets {
            let mut index = std::mem::take(bucket) as usize;
            while index != 0 {
                let next = self.all[index].link as usize;
                if is_wanted(&self.all, index) {
                    taken.push(index);
                } else {
                    self.all[index].link = std::mem::replace(bucket, index as u32);
                }
                index = next;
            }
        }
        table.len -= taken.len();
        self.len -= taken.len();
    }

    /// A table that is mostly empty is slow to go through.
    pub fn fit(&mut self, variable: u32) {
        let table = &self.tables[variable as usize];
        if table.buckets.len() > 4 * table.len.max(FIRST_BUCKETS) {
            self.resize(variable, table.len + 1);
        }
    }

    /// For a node that has been taken out.
    pub fn release(&mut self, index: usize) {
        self.all[index].variable = NO_VARIABLE;
        self.all[index].link = std::mem::replace(&mut self.free, index as u32);
    }

    /// The nodes under some edges, each after those under it.
    pub fn under(&self, roots: impl IntoIterator<Item = Lit>, is_seen: &mut impl FnMut(usize) -> bool) -> Vec<usize> {
        let mut found = vec![];
        let mut pending: Vec<(usize, bool)> = roots.into_iter().map(|root| (root.node(), false)).collect();
        while let Some((index, is_done)) = pending.pop() {
            if is_done {
                found.push(index);
            } else if index != 0 && !is_seen(index) {
                pending.extend([
                    (index, true),
                    (self.all[index].low.node(), false),
                    (self.all[index].high.node(), false),
                ]);
            }
        }
        found
    }

    /// Frees every node that is under none of these edges. Gives for each node how many edges lead to it.
    pub fn collect(&mut self, roots: &[Lit]) -> Vec<u32> {
        let mut uses = vec![0u32; self.all.len()];
        let mut pending: Vec<Lit> = roots.to_vec();
        while let Some(edge) = pending.pop() {
            uses[edge.node()] += 1;
            if uses[edge.node()] == 1 && edge.node() != 0 {
                pending.extend([self.all[edge.node()].low, self.all[edge.node()].high]);
            }
        }
        for table in &mut self.tables {
            table.buckets.fill(0);
            table.len = 0;
        }
        (self.len, self.free) = (0, 0);
        for index in (1..self.all.len()).rev() {
            if uses[index] == 0 { self.release(index) } else { self.enter(index) }
        }
        uses
    }
}
