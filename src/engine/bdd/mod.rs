//! Binary decision diagrams that can pause in the middle of an operation, and that reorder their variables.
//!
//! `docs/inside/engines.md` says why they are not a library's. No verdict rests on them: the certificate checker takes their
//! results as circuits.

mod apply;
mod nodes;
mod sifting;

use std::ops::Not;
use std::rc::Rc;

use super::time_slice::TimeSlice;
use crate::circuit::Lit;
use crate::collections::Set;
use apply::Apply;

/// With their tables and the cache, about 250 MB.
const MOST_NODES: usize = 8_000_000;
/// Garbage is collected when the nodes have doubled, and no more often than this many.
const LEAST_ROOM: usize = 20_000;
/// Below this many nodes the order hardly matters.
const FIRST_REORDERING: usize = 3_000;
/// Sifting gets this many steps for each one of the operations, and some to start with.
const SIFTING_PER_STEP: u64 = 8;
const SIFTING_AT_FIRST: u64 = 1_000_000;

/// A function. Its nodes stay as long as a clone of it does.
#[derive(Clone)]
pub struct Bdd {
    edge: Lit,
    _alive: Option<Rc<Lit>>,
}

impl PartialEq for Bdd {
    fn eq(&self, other: &Self) -> bool {
        self.edge == other.edge
    }
}

impl Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        Bdd { edge: !self.edge, ..self.clone() }
    }
}

impl Bdd {
    pub const FALSE: Self = Self { edge: Lit::FALSE, _alive: None };
    pub const TRUE: Self = Self { edge: Lit::TRUE, _alive: None };

    pub fn is_false(&self) -> bool {
        self.edge == Lit::FALSE
    }
}

pub struct TooLarge;
pub type BddResult<T = Bdd> = Result<T, TooLarge>;

pub struct BddManager {
    apply: Apply,
    handles: Vec<Rc<Lit>>,
    /// The variables that stay together, from the top down: the first of each, and how many it has.
    blocks: Vec<(u32, u32)>,
    reorder_at: usize,
    sifting_steps: u64,
    /// Its share of the thread, by the number of nodes.
    share: Box<dyn Fn(usize) -> u32>,
}

impl BddManager {
    /// Variables are numbered from the top down, in blocks of one, or of two partners.
    pub fn new(is_pair: impl IntoIterator<Item = bool>, slice: TimeSlice) -> Self {
        let (mut blocks, mut partners) = (vec![], vec![]);
        for is_pair in is_pair {
            let block = (partners.len() as u32, 1 + u32::from(is_pair));
            partners.extend((block.0..block.0 + block.1).rev());
            blocks.push(block);
        }
        let mut apply = Apply::new(partners, slice);
        apply.most_nodes = LEAST_ROOM;
        Self { apply, handles: vec![], blocks, reorder_at: FIRST_REORDERING, sifting_steps: 0, share: Box::new(|_| 1) }
    }

    fn handle(&mut self, edge: Lit) -> Bdd {
        if self.handles.len() == self.handles.capacity() {
            self.handles.retain(|handle| Rc::strong_count(handle) > 1);
            self.handles.reserve(self.handles.len());
        }
        self.handles.push(Rc::new(edge));
        Bdd { edge, _alive: self.handles.last().cloned() }
    }

    /// Tries until the operation is done, with a pause or more room between the tries.
    async fn run(&mut self, operation: &dyn Fn(&mut Apply) -> Option<Lit>) -> BddResult {
        let mut grace = 0;
        let mut room = LEAST_ROOM;
        loop {
            if self.apply.nodes.len > self.apply.most_nodes {
                room = self.make_room(room).await?;
            }
            let started = self.apply.steps;
            self.apply.grace = started + grace;
            let result = operation(&mut self.apply);
            self.apply.slice.spend(1 + self.apply.steps - started);
            if let Some(edge) = result {
                return Ok(self.handle(edge));
            }
            // The cache forgets, so a try that is no longer than the last might get no further.
            grace = (self.apply.steps - started) * 5 / 4;
            if grace as usize > self.apply.cache_entries() {
                self.apply.clear_cache(2 * grace as usize);
            }
            self.apply.slice.pause_if_over().await;
        }
    }

    /// Gives for each node how many edges lead to it.
    fn collect(&mut self) -> Vec<u32> {
        self.handles.retain(|handle| Rc::strong_count(handle) > 1);
        self.apply.nodes.collect(&self.handles.iter().map(|handle| **handle).collect::<Vec<_>>())
    }

    /// Sifts for as long as that makes the functions that are left much smaller.
    pub async fn shrink(&mut self) {
        loop {
            let uses = self.collect();
            let Apply { nodes, slice, .. } = &mut self.apply;
            let before = nodes.len;
            sifting::sift(nodes, uses, &mut self.blocks, u64::MAX, slice).await;
            if nodes.len >= before - before / 16 {
                return self.apply.clear_cache(0);
            }
        }
    }

    /// For at least `room` more nodes. Gives how much to ask for if that is not enough.
    async fn make_room(&mut self, room: usize) -> BddResult<usize> {
        let uses = self.collect();
        let Apply { nodes, slice, steps, .. } = &mut self.apply;
        let credit = (SIFTING_AT_FIRST + SIFTING_PER_STEP * *steps).saturating_sub(self.sifting_steps);
        if nodes.len > self.reorder_at && credit > 0 {
            let before = nodes.len;
            self.sifting_steps += sifting::sift(nodes, uses, &mut self.blocks, credit, slice).await;
            log::debug!("sifted {before} nodes to {}", nodes.len);
            // An order that sifting could not better is left alone for longer.
            let growth = if nodes.len > before - before / 8 { 4 } else { 2 };
            self.reorder_at = (growth * nodes.len).max(FIRST_REORDERING);
        }
        let room = room.max(nodes.len).max((*steps / 16).min(1 << 20) as usize);
        self.apply.most_nodes = self.apply.nodes.len + room;
        self.claim_share();
        self.apply.clear_cache(self.apply.most_nodes.max(self.apply.cache_entries()));
        if self.apply.most_nodes > MOST_NODES { Err(TooLarge) } else { Ok(2 * room) }
    }

    /// From now on its search claims this share of the thread, for the number of nodes that it holds.
    pub fn claim_share_by_size(&mut self, share: impl Fn(usize) -> u32 + 'static) {
        self.share = Box::new(share);
        self.claim_share();
    }

    fn claim_share(&self) {
        self.apply.slice.claim_share((self.share)(self.apply.nodes.len));
    }

    /// For an order that is known to be good: it is not sifted while there are fewer nodes than this.
    pub fn keep_order_below(&mut self, nodes: usize) {
        self.reorder_at = self.reorder_at.max(nodes);
    }

    /// How many nodes it would take for the order to be sifted again.
    pub fn next_reordering(&self) -> usize {
        self.reorder_at
    }

    /// The variables, from the top down.
    pub fn order(&self) -> &[u32] {
        &self.apply.nodes.order
    }

    /// For between operations that are each too short to look at the clock.
    pub async fn pause_if_due(&self) {
        self.apply.slice.pause_if_over().await;
    }

    pub async fn and(&mut self, a: &Bdd, b: &Bdd) -> BddResult {
        self.run(&|apply| apply.and(a.edge, b.edge)).await
    }

    pub async fn or(&mut self, a: &Bdd, b: &Bdd) -> BddResult {
        Ok(!&self.and(&!a, &!b).await?)
    }

    pub async fn equal(&mut self, a: &Bdd, b: &Bdd) -> BddResult {
        self.choose(a, b, &!b).await
    }

    pub async fn choose(&mut self, condition: &Bdd, then: &Bdd, otherwise: &Bdd) -> BddResult {
        let (taken, skipped) = (self.and(condition, then).await?, self.and(&!condition, otherwise).await?);
        self.or(&taken, &skipped).await
    }

    /// `variables` is a [`Self::cube`] in which each is true.
    pub async fn and_exists(&mut self, a: &Bdd, b: &Bdd, variables: &Bdd) -> BddResult {
        self.run(&|apply| apply.and_exists(a.edge, b.edge, variables.edge)).await
    }

    pub async fn restrict(&mut self, a: &Bdd, care: &Bdd) -> BddResult {
        self.run(&|apply| apply.restrict(a.edge, care.edge)).await
    }

    pub async fn swap(&mut self, a: &Bdd) -> BddResult {
        self.run(&|apply| apply.swap(a.edge)).await
    }

    pub fn variable(&mut self, variable: u32) -> Bdd {
        let edge = self.apply.nodes.make(variable, Lit::FALSE, Lit::TRUE);
        self.handle(edge)
    }

    /// The conjunction that gives each variable its value. No variable may come twice.
    pub fn cube(&mut self, values: impl IntoIterator<Item = (u32, bool)>) -> Bdd {
        let nodes = &mut self.apply.nodes;
        let mut by_level = vec![None; nodes.order.len()];
        values
            .into_iter()
            .for_each(|(variable, value)| by_level[nodes.levels[variable as usize] as usize] = Some((variable, value)));
        let edge = by_level.into_iter().rev().flatten().fold(Lit::TRUE, |rest, (variable, value)| {
            if value { nodes.make(variable, Lit::FALSE, rest) } else { nodes.make(variable, rest, Lit::FALSE) }
        });
        self.handle(edge)
    }

    /// Changes values for all the variables, only where it must, until they satisfy a function that is not false.
    pub fn satisfy(&self, function: &Bdd, values: &mut [bool]) {
        let nodes = &self.apply.nodes;
        let mut edge = function.edge;
        while edge.node() != 0 {
            let value = &mut values[nodes.all[edge.node()].variable as usize];
            let branches: [Lit; 2] = nodes.cofactors(edge, nodes.level(edge)).into();
            *value ^= branches[usize::from(*value)] == Lit::FALSE;
            edge = branches[usize::from(*value)];
        }
    }

    pub fn holds(&self, function: &Bdd, value: &dyn Fn(usize) -> bool) -> bool {
        let nodes = &self.apply.nodes;
        let mut edge = function.edge;
        while edge.node() != 0 {
            let (low, high) = nodes.cofactors(edge, nodes.level(edge));
            edge = if value(nodes.all[edge.node()].variable as usize) { high } else { low };
        }
        edge == Lit::TRUE
    }

    pub fn level(&self, variable: u32) -> u32 {
        self.apply.nodes.levels[variable as usize]
    }

    fn under(&self, functions: &[&Bdd]) -> Vec<usize> {
        let mut seen = Set::default();
        self.apply.nodes.under(functions.iter().map(|function| function.edge), &mut |index| !seen.insert(index))
    }

    pub fn size(&self, functions: &[&Bdd]) -> usize {
        self.under(functions).len()
    }

    /// The variables that it reads, from the top down.
    pub fn support(&self, function: &Bdd) -> Vec<u32> {
        let nodes = &self.apply.nodes;
        let mut is_read = vec![false; nodes.order.len()];
        self.under(&[function]).into_iter().for_each(|index| is_read[nodes.all[index].variable as usize] = true);
        nodes.order.iter().copied().filter(|&variable| is_read[variable as usize]).collect()
    }

    /// Builds some functions anew, from the bottom up. `choose` makes "if this variable, then high, else low".
    pub fn rebuild(&self, functions: &[&Bdd], mut choose: impl FnMut(u32, Lit, Lit) -> Lit) -> Vec<Lit> {
        let nodes = &self.apply.nodes.all;
        let mut built = vec![Lit::FALSE; nodes.len()];
        let copy = |built: &[Lit], edge: Lit| built[edge.node()].is(!edge.is_negated());
        for index in self.under(functions) {
            built[index] =
                choose(nodes[index].variable, copy(&built, nodes[index].high), copy(&built, nodes[index].low));
        }
        functions.iter().map(|function| copy(&built, function.edge)).collect()
    }
}

#[cfg(test)]
mod tests;
