//! The methods side by side. They take turns on one thread at first, and move to helpers once a question proves hard.
//! The first path or proof wins.

mod collector;
pub mod helpers;
mod round_robin;
mod suspended;
mod threads;

pub use collector::Collector;
pub use suspended::SuspendedSearches;
pub use threads::Threads;

use super::methods::Method;
use super::{Answer, Budget, Certified, Limit};
use crate::policy::{HELPER_DELAY, WAITING_FOR_HELPERS};
use helpers::{HelperHandle, HelperPool, HelperState, SearchJob, names};
use round_robin::RoundRobin;

type Methods = Vec<&'static dyn Method>;

/// For each helper, the methods that it is to take.
fn shares(methods: &[&'static dyn Method], helpers: usize) -> Vec<Methods> {
    let movable = methods.iter().copied().filter(|method| method.may_move_to_helper());
    (0..helpers).map(|helper| movable.clone().skip(helper).step_by(helpers).collect()).collect()
}

pub async fn search(job: SearchJob, pool: &dyn HelperPool, budget: &mut Budget<'_>) -> Answer<Certified> {
    run(&mut RoundRobin::new(job, Collector::within(budget)), pool, budget).await
}

async fn run(turns: &mut RoundRobin, pool: &dyn HelperPool, budget: &mut Budget<'_>) -> Answer<Certified> {
    let collector = turns.collector.clone();
    let mut shares = shares(&turns.job().methods(), pool.size());
    budget.status = collector.control.status();
    let mut started: Vec<(Box<dyn HelperHandle>, Methods)> = vec![];
    while !turns.is_done() || started.iter().any(|(helper, _)| helper.state() != HelperState::Finished) {
        if collector.control.should_stop() {
            collector.add(Answer::GaveUp(Limit::Time));
            break;
        }
        for (_, methods) in started.extract_if(.., |(helper, _)| helper.state() == HelperState::Lost) {
            log::warn!("a helper died; starting {} again", names(&methods));
            turns.start(&methods);
            // Whatever killed this helper would kill the next.
            shares.clear();
        }
        for (helper, share) in shares.iter().enumerate() {
            let methods = turns.running(share);
            if !methods.is_empty()
                && turns.spent() >= HELPER_DELAY
                && let Some(handle) = pool.start(helper, &|| turns.job().with(&methods), &collector)
            {
                log::info!("helper {} takes {}", helper + 1, names(&methods));
                turns.give_away(&methods);
                started.push((handle, methods));
            }
        }
        if turns.is_done() {
            pool.wait();
            budget.limits.spend(WAITING_FOR_HELPERS);
            budget.yield_now().await;
        }
        turns.advance();
        budget.status = collector.control.status();
        budget.yield_if_due().await;
    }
    drop(started);
    collector.take_best()
}
