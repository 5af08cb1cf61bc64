//! Hash tables that every run visits in the same order, and sorting that adds little to the page's size.

use std::cmp::Ordering;

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;

/// Stable sorts that share one copy of the algorithm. Each use of the standard ones compiles to some kilobytes of its
/// own, which only the engines' inner loops repay.
pub trait CompactSort<T> {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn compact_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.compact_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn compact_sort(&mut self)
    where
        T: Ord,
    {
        self.compact_sort_by(T::cmp);
    }
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (at, other) in sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b])).into_iter().enumerate() {
            self.swap(at, other);
        }
    }
}

/// For each place in turn, the one to swap it with.
#[inline(never)]
fn sorting_swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    let (mut place_of, mut item_at) = (order.clone(), order.clone());
    order.sort_by(|&a, &b| compare(a, b));
    for at in 0..len {
        let (other, displaced) = (place_of[order[at]], item_at[at]);
        (place_of[displaced], item_at[other], order[at]) = (other, displaced, other);
    }
    order
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;

    use super::CompactSort;
    use crate::testing::for_all;

    #[test]
    fn a_compact_sort_gives_what_the_standard_stable_one_does() {
        for_all(300, vec((0..8u8, 0..100u8), 0..60), |mut items| {
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.compact_sort_by_key(|item| item.0);
            assert_eq!(items, expected);
        });
    }
}
