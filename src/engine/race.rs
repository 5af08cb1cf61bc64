//! The methods side by side: in turns at first, and dealt out to helpers once a question proves hard. The first answer
//! wins.

use std::time::Duration;

use super::board::Board;
use super::cnf::Cnf;
use super::crew::{Crew, Errand, Helping, Stage};
use super::turns::{Method, Turns};
use super::{Answer, Budget, Limit};
use crate::circuit::Circuit;

/// Most questions are over before a helper would have paid for its start.
pub const HEAD_START: Duration = Duration::from_millis(25);

/// The methods of each helper. Traps stay at home.
fn deal(helpers: usize) -> &'static [&'static [Method]] {
    match helpers {
        0 => &[],
        1 => &[&[Method::Bounded, Method::Safety]],
        _ => &[&[Method::Bounded], &[Method::Safety]],
    }
}

/// `bound` limits bounded search, and nothing else.
pub async fn race(
    circuit: &Circuit,
    methods: &[Method],
    bound: Option<usize>,
    crew: &dyn Crew,
    budget: &mut Budget<'_>,
) -> Answer {
    let (cnf, board) = (Cnf::new(circuit), Board::within(budget));
    let mut turns = Turns::new(circuit, &cnf, methods, bound, board.clone());
    let mut hands = deal(crew.size());
    let mut helping: Vec<(Box<dyn Helping>, Vec<Method>)> = vec![];
    while !turns.is_done() || helping.iter().any(|(helper, _)| helper.stage() != Stage::Finished) {
        if board.is_closed() {
            board.post(Answer::GaveUp(Limit::Time));
            break;
        }
        for (_, methods) in helping.extract_if(.., |(helper, _)| helper.stage() == Stage::Lost) {
            turns.start_methods(&methods);
            // Whatever killed this helper would kill the next.
            hands = &[];
        }
        for (helper, hand) in hands.iter().enumerate() {
            let methods = turns.among(hand);
            if !methods.is_empty()
                && turns.spent() >= HEAD_START
                && let Some(sent) = crew.send(helper, &|| Errand::new(circuit, &methods, bound), &board)
            {
                turns.drop_methods(&methods);
                helping.push((sent, methods));
            }
        }
        if turns.is_done() {
            crew.wait();
            budget.pause().await;
        }
        turns.advance();
        budget.status = board.status();
        budget.breathe().await;
    }
    drop(helping);
    board.best_answer()
}
