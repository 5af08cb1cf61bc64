use std::sync::Arc;
use std::time::Duration;

use proptest::collection::vec;

use super::{Bdd, BddManager, BddResult};
use crate::engine::time_slice::{TimeSlice, Work};
use crate::testing::{Pick, for_all};

/// Three pairs of partners. A function of them is a truth table of 64 bits.
const VARIABLES: u32 = 6;

fn table(holds: impl Fn(usize) -> bool) -> u64 {
    (0..64).map(|row| u64::from(holds(row)) << row).sum()
}

fn table_of(manager: &BddManager, function: &Bdd) -> u64 {
    table(|row| manager.holds(function, &|variable| row >> variable & 1 == 1))
}

fn run<T>(work: impl AsyncFnOnce(TimeSlice) -> BddResult<T>) -> T {
    let slice = TimeSlice::new(Arc::default());
    let mut work: Work<BddResult<T>> = Box::pin(work(slice.clone()));
    std::iter::repeat_with(|| slice.run(&mut work, Duration::ZERO)).flatten().next().unwrap().ok().unwrap()
}

#[test]
fn operations_agree_with_truth_tables_whatever_the_order() {
    for_all(400, vec((0..7, Pick::any(), Pick::any(), 0..VARIABLES), 1..60), |operations| {
        run(async |slice| {
            let mut manager = BddManager::new([true; 3], slice);
            let mut known: Vec<(Bdd, u64)> = (0..VARIABLES)
                .map(|variable| (manager.cube([(variable, true)]), table(|row| row >> variable & 1 == 1)))
                .collect();
            for (operation, left, right, variable) in operations {
                let [(a, x), (b, y)] = [left, right].map(|pick| known[pick.below(known.len())].clone());
                let made = match operation {
                    0 => (manager.and(&a, &!&b).await?, x & !y),
                    1 => (manager.or(&a, &b).await?, x | y),
                    2 | 3 => (manager.equal(&a, &b).await?, !(x ^ y)),
                    4 => {
                        let bound = manager.cube([(variable, true)]);
                        let either = |row: usize| (x & y) >> row & 1 == 1 || (x & y) >> (row ^ 1 << variable) & 1 == 1;
                        (manager.and_exists(&a, &b, &bound).await?, table(either))
                    }
                    5 if !b.is_false() => {
                        let simpler = manager.restrict(&a, &b).await?;
                        (manager.and(&simpler, &b).await?, x & y)
                    }
                    _ => {
                        manager.shrink().await;
                        continue;
                    }
                };
                known.push(made);
            }
            for (function, expected) in &known {
                assert_eq!(table_of(&manager, function), *expected);
                assert!(known.iter().all(|(other, found)| (other == function) == (found == expected)));
            }
            Ok(())
        });
    });
}

#[test]
fn sifting_interleaves_two_words_that_are_equal() {
    run(async |slice| {
        let mut manager = BddManager::new([false; 16], slice);
        let mut equal = Bdd::TRUE;
        for bit in 0..8 {
            let [a, b] = [bit, bit + 8].map(|variable| manager.cube([(variable, true)]));
            let here = manager.equal(&a, &b).await?;
            equal = manager.and(&equal, &here).await?;
        }
        assert!(manager.size(&[&equal]) > 500);
        manager.shrink().await;
        assert!(manager.size(&[&equal]) < 30);
        Ok(())
    });
}
