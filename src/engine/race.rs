//! The engines side by side: in turns on one thread, or dealt out to threads or workers. The first answer wins.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use web_time::Instant;

use super::budget::{Board, Pace, Task};
use super::cnf::Cnf;
use super::{Answer, Budget, Limit, Status, bounded, traps};
use crate::circuit::Circuit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Bounded,
    Traps,
    Safety,
}

impl Method {
    /// Traps decide the most. The safety circuit is costly to set up, and easy questions are over without it.
    fn slices_per_round(self, spent: Duration) -> usize {
        match self {
            Self::Bounded => 1,
            Self::Traps => 4,
            Self::Safety => usize::from(spent > Duration::from_millis(50)),
        }
    }
}

/// Who works on a question.
#[derive(Clone, Debug)]
pub struct Team {
    /// The methods of each thread.
    pub threads: Vec<Vec<Method>>,
}

impl Team {
    fn deal(hands: usize) -> Vec<Vec<Method>> {
        use Method::*;
        match hands {
            0 | 1 => vec![vec![Bounded, Traps, Safety]],
            2 => vec![vec![Traps], vec![Bounded, Safety]],
            _ => vec![vec![Traps], vec![Bounded], vec![Safety]],
        }
    }

    /// As many threads as there are cores and methods. A browser has one.
    pub fn of_this_machine() -> Self {
        static CORES: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
        Self { threads: Self::deal(*CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))) }
    }

    /// One of several workers, which run the other methods elsewhere.
    pub fn of_worker(index: usize, workers: usize) -> Self {
        let mut hands = Self::deal(workers);
        Self { threads: vec![hands.swap_remove(index % hands.len())] }
    }
}

/// Calls the other threads off when it is dropped, so that they do not outlive a panic of the first.
struct Whistle<'a>(&'a Board);

impl Drop for Whistle<'_> {
    fn drop(&mut self) {
        self.0.is_over.store(true, Relaxed);
    }
}

/// `bound` limits bounded search, and nothing else.
pub fn race(circuit: &Circuit, team: &Team, bound: Option<usize>, budget: &mut Budget) -> Answer {
    let (cnf, board) = (&Cnf::new(circuit), &Board::within(budget));
    let mut tell_progress = || {
        budget.status = Status { depth: board.depth.load(Relaxed), frames: board.frames.load(Relaxed) };
        budget.tell_progress();
    };
    let answers = std::thread::scope(|scope| {
        let _whistle = Whistle(board);
        let spawn = |methods| {
            std::thread::Builder::new()
                .spawn_scoped(scope, move || take_turns(circuit, cnf, methods, bound, board, &mut || ()))
        };
        let (mut own, mut others) = (team.threads[0].clone(), vec![]);
        for methods in &team.threads[1..] {
            match spawn(methods) {
                Ok(thread) => others.push(thread),
                Err(_) => own.extend(methods),
            }
        }
        let mut answers = vec![take_turns(circuit, cnf, &own, bound, board, &mut tell_progress)];
        for thread in others {
            while !board.is_closed() && !thread.is_finished() {
                std::thread::sleep(Duration::from_millis(5));
                tell_progress();
            }
            answers.push(thread.join().unwrap_or_else(|_| Answer::GaveUp(Limit::Fault("an engine panicked".into()))));
        }
        answers
    });
    let rank = |answer: &Answer| match answer {
        Answer::Path(_) | Answer::NoPath(_) => 0,
        Answer::GaveUp(Limit::Fault(_)) => 1,
        Answer::GaveUp(Limit::Time) => 2,
        Answer::GaveUp(Limit::Memory) => 3,
        Answer::GaveUp(Limit::Bound(_)) => 4,
    };
    answers.into_iter().min_by_key(rank).expect("there is always one thread")
}

fn take_turns(
    circuit: &Circuit,
    cnf: &Cnf,
    methods: &[Method],
    bound: Option<usize>,
    board: &Arc<Board>,
    between_slices: &mut dyn FnMut(),
) -> Answer {
    let (pace, started) = (Pace::new(board.clone()), Instant::now());
    let start = |method: &Method| -> Task<Answer> {
        match method {
            Method::Bounded => Box::pin(bounded::search(circuit, cnf, bound, pace.clone())),
            Method::Traps => Box::pin(traps::search(circuit, cnf, pace.clone())),
            Method::Safety => Box::pin(traps::through_safety(circuit, pace.clone())),
        }
    };
    let mut tasks: VecDeque<_> = methods.iter().map(|method| (*method, start(method))).collect();
    let mut last_limit = Limit::Memory;
    while let Some((method, mut task)) = tasks.pop_front() {
        between_slices();
        if board.is_closed() {
            return Answer::GaveUp(Limit::Time);
        }
        let slices = if tasks.is_empty() { 1 } else { method.slices_per_round(started.elapsed()) };
        match (0..slices).find_map(|_| pace.run_slice(&mut task, started.elapsed())) {
            None => tasks.push_back((method, task)),
            Some(Answer::GaveUp(limit)) => last_limit = limit,
            Some(answer) => {
                board.is_over.store(true, Relaxed);
                return answer;
            }
        }
    }
    Answer::GaveUp(last_limit)
}
