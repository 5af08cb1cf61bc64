//! A first order of the variables, which sifting then improves.
//!
//! Each condition is walked depth first, and a leaf that is new goes right after the last one that the walk met (Fujii,
//! Ootomo and Hori, "Interleaving based variable ordering methods"). So the bits of words that are added or compared
//! end up interleaved, and what one component reads stays together.

use crate::circuit::{Circuit, Lit};
use crate::collections::{CompactSort, Map, Set};

/// Of one walk, to judge how well it fits. More would make the choice slow in a large circuit.
const MOST_NODES_SEEN: usize = 2_000;

/// In bits. Sifting can still bring narrower words together.
const WIDE: usize = 8;

/// The nodes of the inputs and latches, from the top down. `latch_of` gives the latch that a node is the next value of.
pub fn first_order(circuit: &Circuit, latch_of: &[Option<usize>]) -> Vec<usize> {
    let leaves = circuit.first_gate();
    // A ring of the placed leaves, through node 0.
    let mut after = vec![0; leaves];
    let mut before = vec![0; leaves];
    let mut is_placed = vec![false; leaves];
    // For each gate that has been walked, the last leaf under it.
    let mut last_under: Vec<Option<usize>> = vec![None; circuit.len()];
    let mut depths = vec![0usize; circuit.len()];
    for (node, &(a, b)) in (leaves..).zip(&circuit.gates) {
        depths[node] = 1 + depths[a.node()].max(depths[b.node()]);
    }
    let own = |index: usize| vec![circuit.latch(index), circuit.latches[index].next];
    let conditions = circuit.constraints.iter().chain(&circuit.settled).chain(&circuit.fairness).map(|&lit| vec![lit]);
    let walk = |roots: Vec<Lit>| (leaves_under(circuit, &roots), roots);
    let mut walks: Vec<_> = conditions.chain((0..circuit.latches.len()).map(own)).map(walk).collect();
    walks.reverse();
    // Two words that were placed apart cannot be interleaved later. So the next walk is the one with most to hold on to.
    let promise = |under: &[usize], is_placed: &[bool]| {
        let known = under.iter().filter(|&&leaf| is_placed[leaf]).count();
        (known < under.len()).then_some((known, under.len()))
    };
    while let Some(next) = (0..walks.len()).max_by_key(|&index| promise(&walks[index].0, &is_placed)) {
        let (_, roots) = walks.remove(next);
        walks.retain(|(under, _)| under.iter().any(|&leaf| !is_placed[leaf]));
        let mut cursor = None;
        // New leaves wait for the first known one, and go before it.
        let mut waiting = vec![];
        let mut pending: Vec<(usize, bool)> = roots.iter().rev().map(|root| (root.node(), false)).collect();
        let mut met = 0;
        let mut insert = |leaf: usize, anchor: usize, before: &mut Vec<usize>| {
            (after[leaf], before[leaf]) = (after[anchor], anchor);
            before[after[anchor]] = leaf;
            after[anchor] = leaf;
        };
        while let Some((node, is_done)) = pending.pop() {
            let leaf = match (circuit.gate(node), last_under[node]) {
                _ if node == 0 => continue,
                _ if is_done => {
                    last_under[node] = Some(met);
                    continue;
                }
                (None, _) => node,
                (_, Some(leaf)) => leaf,
                (Some((a, b)), None) => {
                    let [first, second] = if depths[a.node()] >= depths[b.node()] { [a, b] } else { [b, a] };
                    pending.push((node, true));
                    pending.extend(latch_of[node].map(|latch| (circuit.latch(latch).node(), false)));
                    pending.extend([(second.node(), false), (first.node(), false)]);
                    continue;
                }
            };
            met = leaf;
            match (std::mem::replace(&mut is_placed[leaf], true), cursor) {
                (false, None) => waiting.push(leaf),
                (false, Some(anchor)) => {
                    insert(leaf, anchor, &mut before);
                    cursor = Some(leaf);
                }
                (true, _) if waiting.contains(&leaf) => {}
                (true, _) => {
                    waiting.drain(..).for_each(|new| insert(new, before[leaf], &mut before));
                    cursor = Some(leaf);
                }
            }
        }
        waiting.into_iter().for_each(|new| insert(new, before[0], &mut before));
    }
    let placed = std::iter::successors(Some(after[0]), |&leaf| Some(after[leaf])).take_while(|&leaf| leaf != 0);
    let mut order: Vec<usize> = placed.chain((1..leaves).filter(|&leaf| !is_placed[leaf])).collect();
    let significance = significance_in_wide_words(circuit);
    order.compact_sort_by_key(|&leaf| significance[leaf]);
    order
}

/// Puts some leaves in a known order. Each of the others stays behind the one of those that it followed.
pub fn follow(order: &mut [usize], known: &[usize]) {
    let mut places: Map<usize, usize> = known.iter().copied().zip(1..).collect();
    let mut last = 0;
    order.iter().for_each(|&leaf| last = *places.entry(leaf).or_insert(last));
    let known: Set<usize> = known.iter().copied().collect();
    order.compact_sort_by_key(|leaf| (places[leaf], !known.contains(leaf)));
}

/// Related words that lie apart cost two to the power of their width, and unrelated ones that are interleaved two to
/// the power of their number. So a few wide words go below all else, bit by bit.
fn significance_in_wide_words(circuit: &Circuit) -> Vec<Option<usize>> {
    let mut found = vec![None; circuit.len()];
    let wide: Vec<&[Lit]> =
        circuit.visible.iter().map(|word| &word.bits[..]).filter(|bits| bits.len() >= WIDE).collect();
    if wide.len() > 1 && wide.iter().all(|bits| bits.len() >= wide.len()) {
        wide.iter().flat_map(|bits| bits.iter().enumerate()).for_each(|(index, bit)| found[bit.node()] = Some(index));
        found[0] = None;
        for (index, latch) in circuit.latches.iter().enumerate().filter(|(_, latch)| latch.next.node() != 0) {
            let (now, next) = (circuit.latch(index).node(), latch.next.node());
            (found[now], found[next]) = (found[now].or(found[next]), found[next].or(found[now]));
        }
    }
    found
}

fn leaves_under(circuit: &Circuit, roots: &[Lit]) -> Vec<usize> {
    let mut seen = Set::default();
    let mut pending = roots.to_vec();
    while let Some(lit) = pending.pop().filter(|_| seen.len() < MOST_NODES_SEEN) {
        if seen.insert(lit.node()) {
            pending.extend(circuit.gate(lit.node()).into_iter().flat_map(<[Lit; 2]>::from));
        }
    }
    seen.into_iter().filter(|node| (1..circuit.first_gate()).contains(node)).collect()
}
