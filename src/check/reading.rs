//! Reads a text with the help of the engines. An SMV file has an error if any state makes a value leave its range, and
//! whether there is such a state can be as hard a question as any property.

use std::time::Duration;

use web_time::Instant;

use crate::circuit::encode_for_portfolio;
use crate::compose::Query;
use crate::engine::portfolio::{self, Threads};
use crate::engine::time_slice::finish;
use crate::engine::{Answer, Budget, methods};
use crate::logic::{Id, Node, Solution, Store, confirm};
use crate::model::{Model, Origin, read_model};
use crate::syntax::ast::File;
use crate::syntax::{self, Diagnostic};

/// One hard question must leave time for the others.
const TIME_FOR_A_QUESTION: Duration = Duration::from_secs(3);
const TIME_FOR_A_FILE: Duration = Duration::from_secs(30);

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

/// With a time limit, each question gets at most a quarter of it.
pub fn parse(text: &str, timeout: Option<Duration>) -> (File, Vec<Diagnostic>) {
    let started = Instant::now();
    let for_the_file = timeout.map_or(TIME_FOR_A_FILE, |limit| TIME_FOR_A_FILE.min(limit * 3 / 4));
    let for_a_question = timeout.map_or(TIME_FOR_A_QUESTION, |limit| limit / 4);
    syntax::parse(text, &|store, conditions, asked| {
        let time = for_the_file.checked_sub(started.elapsed()).map(|left| left.min(for_a_question));
        time.and_then(|time| solve(store, conditions, asked, time)).unwrap_or(Solution::Undecided)
    })
}

/// A state that is found is evaluated again, and that there is none has a certified proof.
fn solve(store: &mut Store, conditions: &[Id], asked: Option<Id>, time: Duration) -> Option<Solution> {
    let formulas = conditions.iter().map(|&condition| store.add(Node::Atom(condition))).collect();
    let mut watch = |_, _| ();
    let budget = &mut Budget::new(Some(time), &mut watch);
    let encoding = encode_for_portfolio(&Query { store, formulas, frames: &[], must_end: None }, budget.deadline())?;
    let trace = match finish(portfolio::search(&encoding.circuit, methods::ALL, None, &Threads::new(0), budget)) {
        Answer::Path(lasso) => encoding.trace(store, &lasso.steps, lasso.loop_start),
        Answer::NoPath(_) => return Some(Solution::None),
        Answer::GaveUp(_) => return None,
    };
    confirm(store, conditions, asked, |leaf| {
        let (term, position) = if let Node::Next { term, .. } = store[leaf] { (term, 1) } else { (leaf, 0) };
        let found = store[term].variable().and_then(|variable| trace.value(variable, trace.state_at(position)?));
        found.unwrap_or_else(|| store.plain_value(store.type_of(leaf)))
    })
}
