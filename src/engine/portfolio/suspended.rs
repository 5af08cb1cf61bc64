//! Searches that ran out of time or were stopped. If the same question is asked again, they go on from where they were.

use std::cell::RefCell;
use std::time::Duration;

use super::helpers::{HelperPool, SearchJob};
use super::round_robin::RoundRobin;
use super::{Collector, run};
use crate::engine::{Answer, Budget, Certified, Limit};

/// Each may hold hundreds of megabytes.
const MOST_KEPT: usize = 4;
/// A shorter search is not worth the place of another.
const LEAST_KEPT: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 200 });

#[derive(Default)]
pub struct SuspendedSearches {
    /// The latest last.
    searches: RefCell<Vec<RoundRobin>>,
}

/// A search that is stopped is dropped at a pause, so it is put away on its drop.
struct Resumed<'a> {
    turns: Option<RoundRobin>,
    home: &'a SuspendedSearches,
}

impl Drop for Resumed<'_> {
    fn drop(&mut self) {
        let mut searches = self.home.searches.borrow_mut();
        // A method that has just answered is gone, and the others might never end without it.
        searches.extend(self.turns.take().filter(|turns| turns.worked >= LEAST_KEPT && !turns.collector.is_decided()));
        if searches.len() > MOST_KEPT {
            searches.remove(0);
        }
    }
}

impl SuspendedSearches {
    /// As [`super::search`].
    pub async fn search(&self, job: SearchJob, pool: &dyn HelperPool, budget: &mut Budget<'_>) -> Answer<Certified> {
        let collector = Collector::within(budget);
        let earlier = self.searches.borrow_mut().extract_if(.., |turns| turns.job().asks_the_same_as(&job)).next();
        let mut resumed = Resumed { turns: None, home: self };
        let turns = resumed.turns.insert(match earlier {
            Some(turns) => turns.resumed(collector),
            None => RoundRobin::new(job, collector),
        });
        let answer = run(turns, pool, budget).await;
        resumed.turns.take_if(|_| !matches!(answer, Answer::GaveUp(Limit::Time)));
        answer
    }

    /// For when memory is short.
    #[cfg(feature = "worker")]
    pub fn keep_only_the_latest(&self) {
        let mut searches = self.searches.borrow_mut();
        *searches = Vec::from_iter(searches.pop());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{Circuit, Lit};
    use crate::engine::methods::bounded::BoundedSearch;
    use crate::engine::portfolio::Threads;
    use crate::engine::time_slice::{finish, resume};

    #[test]
    fn a_search_that_was_stopped_goes_on_from_where_it_was_and_no_other_does() {
        let circuit = Circuit { inputs: 200, fairness: vec![Lit::of(1), Lit::FALSE], ..Circuit::default() };
        let job = |bound| SearchJob::new(&circuit, &[&BoundedSearch], bound);
        let suspended = SuspendedSearches::default();
        let mut watch = |_, _| ();
        let budget = &mut Budget::new(None, &mut watch);
        let pool = Threads::new(0);
        let mut stopped = Box::pin(suspended.search(job(None), &pool, budget));
        assert!(resume(stopped.as_mut()).is_none());
        drop(stopped);
        let reached = budget.status.depth;
        assert!(reached > 0);
        let depth_at_once = |bound| {
            let mut watch = |_, _| ();
            let budget = &mut Budget::new(Some(Duration::ZERO), &mut watch);
            assert!(matches!(finish(suspended.search(job(bound), &pool, budget)), Answer::GaveUp(Limit::Time)));
            budget.status.depth
        };
        assert_eq!([Some(usize::MAX), None, None].map(depth_at_once), [0, reached, reached]);
    }
}
