//! A counterexample in one sentence. It says only what the trace shows: who stops and when, and where the goal fails.

use crate::compose::Obligation;
use crate::logic::{Connective, Evaluation, Id, Node, Sign, Trace, Truth, Unary};
use crate::model::Model;
use crate::syntax::printer::Printer;

const MOST_NAMED: usize = 3;

pub fn story(model: &Model, obligation: &Obligation, trace: &Trace) -> String {
    let stops: Vec<(&str, usize)> = obligation
        .members
        .iter()
        .map(|&member| model.block(member))
        .filter_map(|member| Some((member.path.as_str(), trace.stop(member.run)?)))
        .collect();
    let mut events = vec![];
    if trace.loop_start.is_none() {
        events.push(format!("the trace ends at step {}", trace.len - 1));
    } else {
        events.extend(stops.iter().take(MOST_NAMED).map(|&(name, stop)| match stop {
            0 => format!("{name} never runs"),
            _ => format!("{name} stops after step {}", stop - 1),
        }));
        match stops.len().saturating_sub(MOST_NAMED) {
            0 if stops.is_empty() && !obligation.members.is_empty() => events.push("no component stops".into()),
            0 => {}
            1 => events.push("one more component stops".into()),
            more => events.push(format!("{more} more components stop")),
        }
    }
    let failure = failure(model, obligation, trace);
    if events.is_empty() { failure } else { format!("{}, and {failure}", events.join(", ")) }
}

/// Follows `G` and `&` down to the first place where something fails.
fn failure(model: &Model, obligation: &Obligation, trace: &Trace) -> String {
    let store = &obligation.store;
    let evaluation = Evaluation::new(store, trace, &model.ports(obligation.block).inputs, [obligation.goal]);
    let fails = |formula, position| evaluation.truth(formula, Sign::Weak, position) == Truth::No;
    let (mut formula, mut position) = (obligation.goal, 0);
    loop {
        let deeper = match store[formula] {
            Node::Unary(Unary::Always, body) => {
                let horizon = position.max(evaluation.settles_at(body)) + trace.len;
                (position..horizon).find(|&later| fails(body, later)).map(|later| (body, later))
            }
            Node::Connect(Connective::And, a, b) => {
                [a, b].into_iter().find(|&part| fails(part, position)).map(|part| (part, position))
            }
            _ => None,
        };
        let Some(found) = deeper else { break };
        (formula, position) = found;
    }
    let place = match (trace.state_at(position), trace.loop_start) {
        (Some(state), Some(start)) if state != position => {
            format!("step {state}, on pass {} of the loop", 1 + (position - start) / (trace.len - start))
        }
        _ => format!("step {position}"),
    };
    let text = |formula: Id| Printer { max_nodes: 25, ..Printer::new(store) }.text(formula);
    match store[formula] {
        Node::Connect(Connective::Implies, cause, effect) => match store[effect] {
            Node::Unary(Unary::Eventually, awaited) => {
                format!("`{}` at {place} is never followed by `{}`", text(cause), text(awaited))
            }
            _ => format!("`{}` holds at {place} but `{}` does not", text(cause), text(effect)),
        },
        Node::Unary(Unary::Eventually, awaited) => format!("`{}` never holds from {place} on", text(awaited)),
        _ => format!("`{}` fails at {place}", text(formula)),
    }
}
