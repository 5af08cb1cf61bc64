//! Many checks on all the cores. A core that has no check left helps with one that is still running.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;

use crate::collections::CompactSort;
use crate::engine::portfolio::Threads;
use crate::engine::portfolio::helpers::HelperPool;

/// Reading and rewriting a formula recurse as deep here as on the main thread.
pub const STACK_BYTES: usize = 8 << 20;

/// The results, in the order of the items. The log of `--verbose` would be unreadable, so it gets one item at a time.
pub fn side_by_side<T: Sync, R: Send>(items: &[T], work: impl Fn(&T, &dyn HelperPool) -> R + Sync) -> Vec<R> {
    let pool = Threads::of_this_machine();
    let others = if log::max_level() == log::LevelFilter::Off { items.len().saturating_sub(1) } else { 0 };
    let cores: Vec<_> = std::iter::from_fn(|| pool.take_core()).take(others).collect();
    let next = AtomicUsize::new(0);
    let take_items = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, SeqCst)).take_while(|&index| index < items.len());
        Vec::from_iter(indices.map(|index| (index, work(&items[index], &pool))))
    };
    let mut results = thread::scope(|scope| {
        let spawn = |core| {
            let work_on_core = move || {
                let _busy = core;
                take_items()
            };
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work_on_core).ok()
        };
        let others: Vec<_> = cores.into_iter().filter_map(spawn).collect();
        let mut done = take_items();
        pool.lend_own_core();
        for other in others {
            done.extend(other.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause)));
        }
        done
    });
    results.compact_sort_by_key(|result| result.0);
    results.into_iter().map(|(_, result)| result).collect()
}

pub fn with_a_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.expect("a thread can be started").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_item_is_worked_on_once_and_the_results_keep_their_order() {
        let items: Vec<u64> = (0..40).collect();
        let slowly = |&item: &u64, _: &dyn super::HelperPool| {
            std::thread::sleep(std::time::Duration::from_millis(item % 3));
            item
        };
        assert_eq!(super::side_by_side(&items, slowly), items);
    }
}
