use std::sync::Arc;
use std::time::Duration;

use proptest::collection::vec;

use super::{Bdd, Built, Diagrams};
use crate::engine::time_slice::{TimeSlice, Work};
use crate::testing::{Pick, for_all};

/// Three pairs of partners. A function of them is a truth table of 64 bits.
const VARIABLES: u32 = 6;

fn table(holds: impl Fn(usize) -> bool) -> u64 {
    (0..64).map(|row| u64::from(holds(row)) << row).sum()
}

fn table_of(diagrams: &Diagrams, function: &Bdd) -> u64 {
    table(|row| diagrams.holds(function, &|variable| row >> variable & 1 == 1))
}

fn run<T>(work: impl AsyncFnOnce(TimeSlice) -> Built<T>) -> T {
    let slice = TimeSlice::new(Arc::default());
    let mut work: Work<Built<T>> = Box::pin(work(slice.clone()));
    std::iter::repeat_with(|| slice.run(&mut work, Duration::ZERO)).flatten().next().unwrap().ok().unwrap()
}

#[test]
fn operations_agree_with_truth_tables_whatever_the_order() {
    for_all(400, vec((0..7, Pick::any(), Pick::any(), 0..VARIABLES), 1..60), |operations| {
        run(async |slice| {
            let mut diagrams = Diagrams::new([true; 3], 1, slice);
            let mut known: Vec<(Bdd, u64)> = (0..VARIABLES)
                .map(|variable| (diagrams.cube([(variable, true)]), table(|row| row >> variable & 1 == 1)))
                .collect();
            for (operation, left, right, variable) in operations {
                let [(a, x), (b, y)] = [left, right].map(|pick| known[pick.below(known.len())].clone());
                let made = match operation {
                    0 => (diagrams.and(&a, &!&b).await?, x & !y),
                    1 => (diagrams.or(&a, &b).await?, x | y),
                    2 | 3 => (diagrams.equal(&a, &b).await?, !(x ^ y)),
                    4 => {
                        let bound = diagrams.cube([(variable, true)]);
                        let either = |row: usize| (x & y) >> row & 1 == 1 || (x & y) >> (row ^ 1 << variable) & 1 == 1;
                        (diagrams.and_exists(&a, &b, &bound).await?, table(either))
                    }
                    5 if !b.is_false() => {
                        let simpler = diagrams.restrict(&a, &b).await?;
                        (diagrams.and(&simpler, &b).await?, x & y)
                    }
                    _ => {
                        diagrams.shrink().await;
                        continue;
                    }
                };
                known.push(made);
            }
            for (function, expected) in &known {
                assert_eq!(table_of(&diagrams, function), *expected);
                assert!(known.iter().all(|(other, found)| (other == function) == (found == expected)));
            }
            Ok(())
        });
    });
}

#[test]
fn sifting_interleaves_two_words_that_are_equal() {
    run(async |slice| {
        let mut diagrams = Diagrams::new([false; 16], 1, slice);
        let mut equal = Bdd::TRUE;
        for bit in 0..8 {
            let [a, b] = [bit, bit + 8].map(|variable| diagrams.cube([(variable, true)]));
            let here = diagrams.equal(&a, &b).await?;
            equal = diagrams.and(&equal, &here).await?;
        }
        assert!(diagrams.size(&[&equal]) > 500);
        diagrams.shrink().await;
        assert!(diagrams.size(&[&equal]) < 30);
        Ok(())
    });
}
