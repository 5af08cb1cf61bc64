//! A reachable state with no successor, whatever the inputs. No infinite trace passes through it, so a verdict can be
//! right and still hide what happens there.
//!
//! "No successor" is a universal claim, so it is approached by counterexamples. A state that is tried and has a
//! successor gives a rule for finding one, such as `n' = n + 1`, and the next search leaves out every state in which
//! a known rule works.

use std::time::Duration;

use super::options::Options;
use super::replay::Expect;
use super::report::{DeadEnd, Undecided};
use super::search::{Found, Host, POLISHING_AN_EXAMPLE, Search};
use super::signals::TraceSignals;
use crate::collections::{CompactSort, Map};
use crate::compose::{Horizon, Obligation, Query};
use crate::logic::{Arithmetic, BlockId, Comparison, Evaluation, Function, Id, Node, Store, Trace, Type, Value, VarId};
use crate::model::{Goal, Model};

/// For all the blocks of a file. It only adds a warning, so it gets little.
pub const TIME_FOR_DEAD_ENDS: Duration = Duration::from_secs(1);

/// `None` if there is none, or the time was too short to find one.
pub async fn dead_end(model: &Model, block: BlockId, time: Duration, host: Host<'_>) -> Option<DeadEnd> {
    let options = Options { timeout: Some(time), ..Options::default() };
    Search::run(model, &options, host, async |search| find(search, block).await).await.ok()?
}

async fn find(search: &mut Search<'_>, block: BlockId) -> Result<Option<DeadEnd>, Undecided> {
    let model = search.model;
    let mut obligation = Obligation::over(model, Goal::Example(block), search.options.semantics(), Horizon::Finite);
    let relation = transition_relation(model, &mut obligation);
    let ports = model.ports(block);
    let mut state: Vec<VarId> = ports.outputs.iter().chain(&model.params).copied().collect();
    state.compact_sort();
    // A trace renumbers unbounded data, so its values cannot be put back into a formula.
    if obligation
        .store
        .variables_in([relation])
        .iter()
        .any(|&variable| matches!(obligation.store[variable].ty, Type::Unbounded(_)))
    {
        return Ok(None);
    }
    let has_ended = obligation.store.flag(obligation.tail.expect("the traces are finite"));
    let mut formulas: Vec<Id> = obligation.premises.iter().map(|premise| premise.global).collect();
    search.polishing = None;
    while !search.budget.is_spent() {
        let Found::Trace(way) = search.find(&obligation, &obligation.query(formulas.iter().copied())).await? else {
            break;
        };
        let is_there = obligation.store.in_state(&way, way.len - 1, &state);
        let one_step =
            Query { store: &obligation.store, formulas: vec![is_there, relation], frames: &[], must_end: None };
        let (at_the_end, is_dead) = match search.find(&obligation, &one_step).await? {
            Found::Trace(step) => {
                let works =
                    with_rule(&mut obligation.store, relation, &step, |variable| ports.inputs.contains(&variable));
                (obligation.store.not(works), false)
            }
            Found::Nothing { .. } => (is_there, true),
        };
        let demand = obligation.store.implies(has_ended, at_the_end);
        formulas.push(obligation.store.always(demand));
        if is_dead {
            search.polishing = Some(POLISHING_AN_EXAMPLE);
            let way = match search.find(&obligation, &obligation.query(formulas)).await {
                Ok(Found::Trace(shorter)) => shorter,
                _ => way,
            };
            let state = TraceSignals::new(model, &obligation).describe_state(&way, way.len - 1, &state);
            return Ok(Some(DeadEnd { state, trace: search.present(&obligation, way, Expect::PremisesOnly).await?.0 }));
        }
    }
    Ok(None)
}

/// All that one step must meet, the frame conditions of an SMV file's processes included.
fn transition_relation(model: &Model, obligation: &mut Obligation) -> Id {
    let store = &mut obligation.store;
    let implementation = model.block(obligation.block).implementation.iter();
    let statements = implementation.flat_map(|found| found.trans.iter().chain(&found.stepping));
    let mut parts: Vec<Id> = statements.map(|statement| statement.formula).collect();
    for frame in obligation.frames.iter().filter(|frame| frame.moves_when) {
        let term = store.add(Node::Var(frame.signal));
        let next = store.add_with_default(obligation.block, |default| Node::Next { term, default });
        let stays = store.add(Node::Apply(Function::Compare(Comparison::Equal), next, term));
        let either = [store.flag(frame.gate), store.add(Node::Atom(stays))];
        parts.push(store.or(either[0], either[1]));
    }
    let always = store.constant(true);
    parts.into_iter().fold(always, |all, part| store.and(all, part))
}

/// The relation with its inputs and next values replaced by a rule that gives those of the first step of a trace.
fn with_rule(store: &mut Store, relation: Id, step: &Trace, is_input: impl Fn(VarId) -> bool) -> Id {
    let nodes = store.reachable([relation]);
    let evaluation = Evaluation::new(store, step, &Default::default(), [relation]);
    let next_value = |variable| step.value(variable, step.state_at(1)?);
    // For each variable, a term that the relation itself compares its next value with, and that has that value here.
    let mut suggested: Map<VarId, Id> = Map::default();
    let mut looks_ahead: Map<Id, bool> = Map::default();
    for &id in &nodes {
        looks_ahead.insert(
            id,
            matches!(store[id], Node::Next { .. }) || store[id].operands().any(|operand| looks_ahead[&operand]),
        );
        let Node::Apply(Function::Compare(_), a, b) = store[id] else { continue };
        for (next, term) in [(a, b), (b, a)] {
            if let Node::Next { term: primed, .. } = store[next]
                && let Node::Var(variable) = store[primed]
                && !looks_ahead[&term]
                && evaluation.value(term, 0) == next_value(variable)
            {
                // The largest is the likeliest to be right in other states too.
                suggested.entry(variable).and_modify(|known| *known = term.max(*known)).or_insert(term);
            }
        }
    }
    let mut now: Map<Id, Id> = Map::default();
    for &id in nodes.iter().filter(|id| !looks_ahead[id]) {
        let replaced = match store[id] {
            Node::Var(input) if is_input(input) => {
                store.value(store[input].ty, step.value(input, 0).unwrap_or(store.plain_value(store[input].ty)))
            }
            node => store.add(node.map(|operand| now[&operand])),
        };
        now.insert(id, replaced);
    }
    let mut later: Map<Id, Id> = Map::default();
    for &id in nodes.iter().filter(|id| !looks_ahead[id]) {
        let replaced = match store[id] {
            Node::Var(variable) if !is_input(variable) && !store[variable].is_rigid() => {
                let ty = store[variable].ty;
                let value = next_value(variable).unwrap_or(store.plain_value(ty));
                let unchanged = (step.value(variable, 0) == Some(value)).then_some(id);
                let term = suggested.get(&variable).and_then(|term| within(store, now[term], ty));
                term.or(unchanged).unwrap_or_else(|| store.value(ty, value))
            }
            node => store.add(node.map(|operand| later[&operand])),
        };
        later.insert(id, replaced);
    }
    for &id in nodes.iter().filter(|id| looks_ahead[id]) {
        let replaced = match store[id] {
            Node::Next { term, .. } => later[&term],
            node => store.add(node.map(|operand| now[&operand])),
        };
        now.insert(id, replaced);
    }
    now[&relation]
}

/// A term that always lies within a type, and is this one wherever that does.
fn within(store: &mut Store, term: Id, ty: Type) -> Option<Id> {
    match (ty, store.type_of(term)) {
        (Type::Range(low, high), Type::Range(least, most)) if least < low || most > high => {
            let size = high - low + 1;
            let shift = (low - least).max(0) * size - low;
            let steps: [(Arithmetic, Value); 3] =
                [(Arithmetic::Add, shift), (Arithmetic::Modulo, size), (Arithmetic::Add, low)];
            steps.into_iter().try_fold(term, |term, (operator, by)| {
                operator.range(store.bounds(store.type_of(term)), (by, by))?;
                let by = store.add(Node::Int(by.try_into().ok()?));
                Some(store.add(Node::Apply(Function::Arithmetic(operator), term, by)))
            })
        }
        (Type::Enum(_), Type::Enum(given)) => {
            store.members(given).iter().all(|&code| store.admits(ty, code.into())).then_some(term)
        }
        _ => Some(term),
    }
}
