//! Many checks on all the cores. A core that has no check left helps with one that is still running.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;

use crate::collections::CompactSort;
use crate::engine::portfolio::helpers::{HelperHandle, HelperJob, HelperPool, HelperState};
use crate::engine::portfolio::{Collector, Threads};

/// Reading and rewriting a formula recurse as deep here as on the main thread.
const STACK_BYTES: usize = 8 << 20;

struct SpareCores {
    threads: Threads,
    idle: Arc<AtomicUsize>,
}

struct BorrowedCore {
    helper: Option<Box<dyn HelperHandle>>,
    idle: Arc<AtomicUsize>,
}

impl HelperPool for SpareCores {
    fn size(&self) -> usize {
        self.threads.size()
    }

    fn start(
        &self,
        helper: usize,
        job: &dyn Fn() -> HelperJob,
        collector: &Arc<Collector>,
    ) -> Option<Box<dyn HelperHandle>> {
        self.idle.fetch_update(SeqCst, SeqCst, |idle| idle.checked_sub(1)).ok()?;
        Some(Box::new(BorrowedCore { helper: self.threads.start(helper, job, collector), idle: self.idle.clone() }))
    }

    fn wait(&self) {
        self.threads.wait();
    }
}

impl HelperHandle for BorrowedCore {
    fn state(&self) -> HelperState {
        self.helper.as_ref().map_or(HelperState::Lost, |helper| helper.state())
    }
}

impl Drop for BorrowedCore {
    fn drop(&mut self) {
        self.helper.take();
        self.idle.fetch_add(1, SeqCst);
    }
}

/// The results, in the order of the items. The log of `--verbose` would be unreadable, so it gets one item at a time.
pub fn side_by_side<T: Sync, R: Send>(items: &[T], work: impl Fn(&T, &dyn HelperPool) -> R + Sync) -> Vec<R> {
    let cores = 1 + Threads::of_this_machine().0;
    let workers = if log::max_level() == log::LevelFilter::Off { cores.min(items.len()).max(1) } else { 1 };
    let pool = SpareCores { threads: Threads::of_this_machine(), idle: Arc::new((cores - workers).into()) };
    let next = AtomicUsize::new(0);
    let take_items = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, SeqCst)).take_while(|&index| index < items.len());
        let done: Vec<(usize, R)> = indices.map(|index| (index, work(&items[index], &pool))).collect();
        pool.idle.fetch_add(1, SeqCst);
        done
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_items).ok();
        let others: Vec<_> = (1..workers).filter_map(spawn).collect();
        let mut done = take_items();
        for other in others {
            done.extend(other.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause)));
        }
        done
    });
    results.compact_sort_by_key(|result| result.0);
    results.into_iter().map(|(_, result)| result).collect()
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
