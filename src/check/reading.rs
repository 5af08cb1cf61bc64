//! Reads a text with the help of the engines. An SMV file has an error if any state makes a value leave its range, and
//! whether there is such a state can be as hard a question as any property.

use std::cell::Cell;
use std::time::Duration;

use super::search::decoded;
use crate::circuit::encode_for_portfolio;
use crate::compose::Query;
use crate::engine::portfolio::helpers::SearchJob;
use crate::engine::portfolio::{self, Threads};
use crate::engine::time_slice::finish;
use crate::engine::{Answer, Budget, methods};
use crate::logic::{Id, Node, Oracle, Solution, Store, confirm};
use crate::model::{Model, Origin, read_model};
use crate::policy;
use crate::syntax::{self, Diagnostic, Source};

impl Model {
    /// Reads a model, a formula, an OCRA specification or an SMV program. The text itself tells which.
    ///
    /// # Errors
    ///
    /// Gives every error that it finds, and the warnings with them, in the order of the text.
    pub fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        read_model(text, parse(text, None), Origin::Typed)
    }
}

pub fn parse(text: &str, timeout: Option<Duration>) -> Source {
    with_oracle(timeout, |oracle| syntax::parse(text, oracle))
}

/// With a time limit, each question gets at most a quarter of it.
pub fn with_oracle(timeout: Option<Duration>, parse: impl FnOnce(Oracle) -> Source) -> Source {
    let started = web_time::Instant::now();
    let left = Cell::new(policy::ERRORS_OF_A_FILE);
    parse(&|store, conditions, asked| {
        let time = timeout.map(|limit| (limit * 3 / 4).saturating_sub(started.elapsed()).min(limit / 4));
        let mut watch = |_, _| ();
        let budget = &mut Budget::new(time, &mut watch);
        budget.shorten(policy::ONE_ERROR.min(left.get()));
        let solution = if budget.is_spent() { None } else { solve(store, conditions, asked, budget) };
        left.set(left.get().minus(budget.spent()));
        solution.unwrap_or(Solution::Undecided)
    })
}

/// A state that is found is evaluated again, and that there is none has a certified proof.
fn solve(store: &mut Store, conditions: &[Id], asked: Option<Id>, budget: &mut Budget) -> Option<Solution> {
    let formulas = conditions.iter().map(|&condition| store.add(Node::Atom(condition))).collect();
    let encoding = encode_for_portfolio(&Query { store, formulas, frames: &[], must_end: None }, budget.deadline())?;
    let trace = match finish(portfolio::search(
        SearchJob::new(&encoding.circuit, methods::ALL, None),
        &Threads::new(0),
        budget,
    )) {
        Answer::Path(lasso) => decoded(store, &encoding, &lasso),
        Answer::NoPath(_) => return Some(Solution::None),
        Answer::GaveUp(_) => return None,
    };
    confirm(store, conditions, asked, |leaf| {
        let (term, position) = if let Node::Next { term, .. } = store[leaf] { (term, 1) } else { (leaf, 0) };
        let found = store[term].variable().and_then(|variable| trace.number(variable, position));
        found.unwrap_or_else(|| store.plain_value(store.type_of(leaf)).into())
    })
}
