//! Which components cannot stop under the premises? A periodic schedule keeps its component running for ever, and "it
//! holds whoever stops" would then claim too much.

use super::cores::CoreSearch;
use super::options::Options;
use super::report::{CannotStop, Undecided};
use super::search::{Host, Search, is_finished};
use crate::collections::Map;
use crate::compose::{Horizon, Obligation};
use crate::logic::{BlockId, Connective, Id, Node, Store, Unary, VarId};
use crate::model::{Goal, Model, Statement};
use crate::policy;
use crate::syntax::Span;

pub async fn cannot_stop(
    model: &Model,
    goal: Goal,
    options: &Options,
    host: Host<'_>,
) -> Result<Vec<CannotStop>, Undecided> {
    Search::run(model, &options.for_stopping(), host, async |search| examine(search, goal).await).await
}

/// None are named if no trace meets the premises at all.
pub async fn examine(search: &mut Search<'_>, goal: Goal) -> Result<Vec<CannotStop>, Undecided> {
    let model = search.model;
    let mut obligation = Obligation::over(model, goal, search.options.semantics(), Horizon::Infinite);
    let mut left = model.block(obligation.block).components.clone();
    let count = left.len();
    search.budget.shorten(policy::COMPONENTS_THAT_CANNOT_STOP);
    // Mostly all can stop at once, and one query says so.
    let all_stop: Vec<Id> =
        left.iter().map(|&component| stops(&mut obligation.store, model.block(component).run)).collect();
    if search.find_trace(&obligation, &obligation.under_premises(all_stop)).await?.is_some() {
        return Ok(vec![]);
    }
    while !left.is_empty() {
        let each: Vec<Id> =
            left.iter().map(|&component| stops(&mut obligation.store, model.block(component).run)).collect();
        let one_stops = each.into_iter().reduce(|a, b| obligation.store.or(a, b));
        let Some(trace) = search.find_trace(&obligation, &obligation.under_premises(one_stops)).await? else { break };
        left.retain(|&component| trace.stop(model.block(component).run).is_none());
    }
    if left.len() == count && search.find_trace(&obligation, &obligation.under_premises([])).await?.is_none() {
        return Ok(vec![]);
    }
    let mut found = vec![];
    for component in left {
        found.push(explain(search, obligation.clone(), component).await?);
    }
    Ok(found)
}

fn stops(store: &mut Store, run: VarId) -> Id {
    let end = store.end(run);
    store.eventually(end)
}

async fn explain(
    search: &mut Search<'_>,
    mut obligation: Obligation,
    component: BlockId,
) -> Result<CannotStop, Undecided> {
    let model = search.model;
    let run = model.block(component).run;
    let formula = stops(&mut obligation.store, run);
    obligation.assume(model, &Statement { name: String::new(), formula, span: Span::default() });
    let mut core = CoreSearch::new(search, &obligation, false);
    is_finished(core.drop_what_is_spare().await)?;
    let mut premises = core.cited();
    premises.retain(|premise| !premise.label.is_empty());
    let is_cited = |name: &String| premises.iter().any(|premise| premise.label == *name);
    let mut cited = obligation.premises.iter().filter(|premise| is_cited(&premise.label));
    let is_demanded = cited.any(|premise| demands_outright(&obligation.store, premise.global));
    let schedule = &model.block(obligation.block).schedule;
    let mut relaxed = None;
    for line in schedule.iter().filter(|line| is_cited(&line.name) && model.conventions.notation.has_schedules()) {
        let formula = or_ended(&mut obligation.store, line.formula, run);
        let others = obligation.premises.iter().filter(|premise| premise.label != line.name);
        let query = obligation.query(others.map(|premise| premise.global).chain([formula]));
        if let Ok(Some(_)) = search.find_trace(&obligation, &query).await {
            relaxed = Some((line.name.clone(), model.printer(&obligation.store, usize::MAX).text(formula)));
            break;
        }
    }
    Ok(CannotStop { component: model.block(component).name.clone(), premises, is_demanded, relaxed })
}

/// Whether a part of it is `G F …`, or `G` of an atom.
fn demands_outright(store: &Store, formula: Id) -> bool {
    store.chain(Connective::And, formula).into_iter().any(|part| {
        matches!(store[part], Node::Unary(Unary::Always, body) if matches!(store[body], Node::Atom(_) | Node::Unary(Unary::Eventually, _)))
    })
}

/// The formula with `run | end` wherever it asks for a run.
fn or_ended(store: &mut Store, formula: Id, run: VarId) -> Id {
    let (runs, end) = (store.flag(run), store.end(run));
    // For each node: what stands for it where it is to hold, and where it is to fail.
    let mut forms: Map<Id, [Id; 2]> = Map::default();
    for id in store.reachable([formula]) {
        let node = store[id];
        let both = [0, 1].map(|side| match node {
            _ if id == runs && side == 0 => store.add(Node::Connect(Connective::Or, runs, end)),
            Node::Not(a) => store.add(Node::Not(forms[&a][1 - side])),
            Node::Connect(Connective::Implies, a, b) => store.implies(forms[&a][1 - side], forms[&b][side]),
            Node::Connect(Connective::And | Connective::Or, ..)
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::Bounded(..) => store.add(node.map(|operand| forms[&operand][side])),
            _ => id,
        });
        forms.insert(id, both);
    }
    forms[&formula][0]
}
