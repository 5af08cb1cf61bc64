//! Makes a lasso short and calm: the fewest steps, then values that change only where they must.

use std::cell::RefCell;

use super::board::Board;
use super::cnf::Cnf;
use super::pace::{Pace, Task};
use super::sat::{Clauses, Sat};
use super::unroll::{MOST_BYTES, Unrolling, passes_that_fit};
use super::{Budget, Lasso};
use crate::circuit::{Circuit, Lit};

/// The best lasso found when the work is done or the budget spent.
pub async fn polish(circuit: &Circuit, found: Lasso, budget: &mut Budget<'_>) -> Lasso {
    let (cnf, pace, best) = (Cnf::new(circuit), Pace::new(Board::within(budget)), RefCell::new(found));
    let mut task: Task<()> = Box::pin(improve(circuit, &cnf, &best, &pace));
    while !budget.is_spent() && pace.run_slice(&mut task, budget.elapsed()).is_none() {
        budget.breathe().await;
    }
    drop(task);
    best.into_inner()
}

async fn improve(circuit: &Circuit, cnf: &Cnf, best: &RefCell<Lasso>, pace: &Pace) {
    let known = best.borrow().steps.len();
    // The shortest lasso is usually far shorter than a long one that was found first.
    let mut unrolling = Unrolling::new(
        circuit,
        cnf,
        passes_that_fit(circuit, cnf, known.min(10), MOST_BYTES / 16),
        Sat::new(pace).guessing_false(),
    );
    loop {
        if unrolling.len() == known || unrolling.is_too_large_at(unrolling.len() + 1) {
            return;
        }
        unrolling.add_step();
        let closed = unrolling.close();
        let is_found = unrolling.clauses.solve([closed]).await;
        unrolling.clauses.add([closed.is(is_found)]);
        if is_found {
            break;
        }
    }
    best.replace(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
    for wishes in wishes(circuit, unrolling.len()) {
        let Unrolling { clauses, visible, .. } = &mut unrolling;
        let lit = |side: Side| side.map_or_else(Lit::constant, |(step, bit)| visible[step][bit]);
        let mut switch_for = |wish: Wish| {
            let switch = clauses.unguessed();
            for (a, b) in wish {
                clauses.add([!switch, !lit(a), lit(b)]);
                clauses.add([!switch, lit(a), !lit(b)]);
            }
            switch
        };
        let switches = wishes.into_iter().map(&mut switch_for).collect();
        grant(clauses, switches).await;
        best.replace(unrolling.lasso(|lit| unrolling.clauses.value(lit)));
    }
}

/// Turns on, for good, a set of switches to which no other can be added, and leaves a model with them. Most can be
/// granted, so it asks for all at once, and drops the last one in each conflict.
async fn grant(sat: &mut Sat, mut switches: Vec<Lit>) {
    let mut dropped = vec![];
    while !sat.solve(switches.iter().copied()).await {
        let last = switches.iter().rposition(|&switch| sat.was_needed(switch)).expect("a lasso is known to exist");
        dropped.push(switches.remove(last));
    }
    switches.into_iter().for_each(|switch| sat.add([switch]));
    for switch in dropped {
        let is_possible = sat.solve([switch]).await;
        sat.add([switch.is(is_possible)]);
    }
    sat.solve([]).await;
}

/// Pairs that are to be equal.
type Wish = Vec<(Side, Side)>;

/// A visible bit at a step, or else a constant.
type Side = Result<(usize, usize), bool>;

/// Most wanted first: a word never changes; it does not change at one step; it has its preferred value.
fn wishes(circuit: &Circuit, steps: usize) -> [Vec<Wish>; 3] {
    let (mut constant, mut steady, mut preferred, mut start) = (vec![], vec![], vec![], 0);
    for word in &circuit.visible {
        let bits = start..start + word.bits.len();
        start = bits.end;
        let steps = if word.is_rigid { 1 } else { steps };
        let unchanged = |step: usize| bits.clone().map(move |bit| (Ok((step - 1, bit)), Ok((step, bit))));
        constant.push((1..steps).flat_map(unchanged).collect());
        steady.extend((1..steps).map(|step| unchanged(step).collect()));
        let plain =
            |step| bits.clone().zip(&word.preferred).map(|(bit, &value)| (Ok((step, bit)), Err(value))).collect();
        preferred.extend((0..steps).map(plain));
        // Failing that, a small value.
        preferred.extend(bits.clone().rev().map(|bit| vec![(Ok((0, bit)), Err(word.preferred[bit - bits.start]))]));
    }
    [constant, steady, preferred]
}
