//! LTLf, which takes a finite trace as complete: what has not happened by its end never happens. No verdict uses it. It is
//! shown beside weak and strong truth, to explain them.

use super::{Binary, Connective, Evaluation, Id, Node, Sign, Store, Truth, Unary};
use crate::collections::Map;

type Row = Vec<Truth>;

/// The truth of some formulas and their parts in each of `len` states. An atom that the trace does not settle is false.
pub fn ltlf_truths(store: &Store, evaluation: &Evaluation, len: usize, roots: &[Id]) -> Map<Id, Row> {
    let mut rows: Map<Id, Row> = Map::default();
    for id in store.reachable(roots.iter().copied()).into_iter().filter(|&id| store[id].is_formula()) {
        let row = match store[id] {
            Node::Not(a) => rows[&a].iter().map(|&truth| !truth).collect(),
            Node::Connect(connective, a, b) => connected(connective, &rows[&a], &rows[&b]),
            Node::Unary(operator, a) => unary(operator, &rows[&a]),
            Node::Binary(operator, a, b) => binary(operator, &rows[&a], &rows[&b]),
            Node::Bounded(bounded, a) => {
                let (step, join) = bounded.unfolding();
                // At the end of the trace, `G<=n` asks for no further state.
                let beyond =
                    if join == Some(Connective::And) || step == Unary::WeakYesterday { Truth::Yes } else { Truth::No };
                (0..len.min(bounded.steps.into())).fold(rows[&a].clone(), |rest, _| {
                    let rest = shifted(step, &rest, beyond);
                    join.map_or(rest.clone(), |join| connected(join, &rows[&a], &rest))
                })
            }
            Node::Alias(_, body) => rows[&body].clone(),
            _ => (0..len).map(|position| evaluation.truth(id, Sign::Strong, position)).collect(),
        };
        rows.insert(id, row);
    }
    rows
}

fn connected(connective: Connective, a: &[Truth], b: &[Truth]) -> Row {
    let connect = |(&a, &b): (&Truth, &Truth)| match connective {
        Connective::And => a.min(b),
        Connective::Or => a.max(b),
        Connective::Implies => (!a).max(b),
        Connective::Iff => a.min(b).max((!a).min(!b)),
        Connective::Xor => a.min(!b).max((!a).min(b)),
    };
    a.iter().zip(b).map(connect).collect()
}

/// By one step, with `beyond` where there is no such state.
fn shifted(step: Unary, a: &[Truth], beyond: Truth) -> Row {
    if step.is_past() { [&[beyond], &a[..a.len() - 1]].concat() } else { [&a[1..], &[beyond]].concat() }
}

fn unary(operator: Unary, a: &[Truth]) -> Row {
    let (always, never) = (&vec![Truth::Yes; a.len()], &vec![Truth::No; a.len()]);
    match operator {
        Unary::Next | Unary::Yesterday => shifted(operator, a, Truth::No),
        Unary::WeakYesterday => shifted(operator, a, Truth::Yes),
        Unary::Eventually => binary(Binary::Until, always, a),
        Unary::Always => binary(Binary::Release, never, a),
        Unary::Once => binary(Binary::Since, always, a),
        Unary::Historically => binary(Binary::Triggered, never, a),
    }
}

fn binary(operator: Binary, a: &[Truth], b: &[Truth]) -> Row {
    let (is_release, mut further) = match operator {
        Binary::Until | Binary::Since => (false, Truth::No),
        Binary::WeakUntil => (false, Truth::Yes),
        Binary::Release | Binary::Triggered => (true, Truth::Yes),
    };
    let mut row = a.to_vec();
    for step in 0..a.len() {
        let i = if operator.is_past() { step } else { a.len() - 1 - step };
        further = if is_release { b[i].min(a[i].max(further)) } else { b[i].max(a[i].min(further)) };
        row[i] = further;
    }
    row
}
