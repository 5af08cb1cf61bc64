//! A reachable state with no successor, whatever the inputs. No infinite trace passes through it, so a verdict can be
//! right and still hide what happens there.
//!
//! "No successor" is a universal claim, so it is approached by counterexamples. A state that is tried and has a
//! successor gives a rule for finding one, such as `n' = n + 1`, and the next search leaves out every state in which
//! a known rule works.

use super::options::Options;
use super::replay::Expect;
use super::report::{DeadEnd, Undecided};
use super::search::{Found, Host, Search, unless_faulty};
use super::signals::TraceSignals;
use super::successor_rules::{suggestions, with_rule};
use crate::collections::{CompactSort, Map};
use crate::compose::{Horizon, Obligation, Query};
use crate::engine::Budget;
use crate::engine::methods::symbolic::has_dead_end;
use crate::logic::{BlockId, Comparison, Function, Id, Node, Store, VarId};
use crate::model::{Goal, Model};
use crate::policy;

/// At most one for each implementation, as far as the effort allows. The only error is a fault of this program.
pub async fn dead_ends(model: &Model, host: Host<'_>) -> Result<Vec<(BlockId, DeadEnd)>, Undecided> {
    Search::run(model, &Options::default(), host, async |search| {
        search.budget.shorten(policy::DEAD_ENDS);
        let mut found = vec![];
        for block in model.blocks_that_may_block() {
            found.extend(unless_faulty(decide(search, block).await)?.flatten().map(|dead_end| (block, dead_end)));
        }
        Ok(found)
    })
    .await
}

/// Most systems have none. Either a few rules show that at once, or else their reachable states do.
async fn decide(search: &mut Search<'_>, block: BlockId) -> Result<Option<DeadEnd>, Undecided> {
    if search.budget.is_spent() {
        return Ok(None);
    }
    let whole = search.budget.shorten(policy::DEAD_ENDS_BY_RULES_ALONE);
    let by_rules = find(search, block).await;
    let is_cut_short = search.budget.is_spent();
    search.budget.limits = whole;
    if is_cut_short && may_have_one(search, block).await { find(search, block).await } else { by_rules }
}

async fn may_have_one(search: &mut Search<'_>, block: BlockId) -> bool {
    let Search { model, shared, budget, options, .. } = search;
    if model.store.has_arithmetic() {
        return true;
    }
    let work = shared.of(model, Goal::Example(block), options.semantics(), Horizon::Infinite);
    let Some(system) = work.system(model, budget).and_then(|system| system.transitions()) else { return true };
    let ask = async |budget: &mut Budget<'_>| {
        has_dead_end(&system.circuit, system.is_state, &shared.memory.states, budget).await
    };
    budget.aside(budget.effort_left().part(2), ask).await != Some(false)
}

async fn find(search: &mut Search<'_>, block: BlockId) -> Result<Option<DeadEnd>, Undecided> {
    let model = search.model;
    let mut obligation = Obligation::over(model, Goal::Example(block), search.options.semantics(), Horizon::Finite);
    let relation = transition_relation(model, &mut obligation, &[]);
    let ports = model.ports(block);
    let mut state: Vec<VarId> = ports.outputs.iter().chain(&model.params).copied().collect();
    state.compact_sort();
    // A trace renumbers data that is only copied, so its values cannot be put back into a formula.
    let store = &obligation.store;
    if !store.has_arithmetic()
        && store.variables_in([relation]).iter().any(|&variable| store[variable].ty.is_unbounded())
    {
        return Ok(None);
    }
    let unchanged: Vec<Id> = ports.outputs.iter().map(|&output| stays(&mut obligation.store, block, output)).collect();
    let rests = obligation.store.conjunction(unchanged).unwrap_or(relation);
    let has_ended = obligation.store.flag(obligation.tail.expect("the traces are finite"));
    let mut formulas: Vec<Id> = obligation.premises.iter().map(|premise| premise.global).collect();
    while !search.budget.is_spent() {
        let Found::Trace(way) = search.find(&obligation, &obligation.query(formulas.iter().copied())).await? else {
            break;
        };
        let is_there = obligation.store.in_state(&way, way.len - 1, &state);
        let one_step = |formulas| Query { store: &obligation.store, formulas, frames: &[], must_end: None };
        // Where some process can stand still, that one rule covers every state.
        let mut found = search.find(&obligation, &one_step(vec![is_there, relation, rests])).await?;
        let is_at_rest = matches!(found, Found::Trace(_));
        if !is_at_rest {
            found = search.find(&obligation, &one_step(vec![is_there, relation])).await?;
        }
        let (at_the_end, is_dead) = match found {
            Found::Trace(step) => {
                let store = &mut obligation.store;
                let suggested = if is_at_rest { Map::default() } else { suggestions(store, relation, &step) };
                let works = with_rule(store, relation, &step, &suggested, |variable| ports.inputs.contains(&variable));
                (obligation.store.not(works), false)
            }
            Found::Nothing(_) => (is_there, true),
        };
        let demand = obligation.store.implies(has_ended, at_the_end);
        formulas.push(obligation.store.always(demand));
        if is_dead {
            let way =
                match search.find_to_show(policy::POLISHING_AN_EXAMPLE, &obligation, &obligation.query(formulas)).await
                {
                    Ok(Found::Trace(shorter)) => shorter,
                    _ => way,
                };
            let line = blocking_line(search, &mut obligation, is_there).await?;
            let state = TraceSignals::new(model, &obligation).describe_state(&way, way.len - 1, &state);
            return Ok(Some(DeadEnd {
                state,
                line,
                trace: search.present(&obligation, way, Expect::PremisesOnly).await?.0,
            }));
        }
    }
    Ok(None)
}

/// The first line that, with those before it, leaves a dead end no successor. It is found by bisection.
async fn blocking_line(search: &mut Search<'_>, obligation: &mut Obligation, is_there: Id) -> Result<usize, Undecided> {
    let model = search.model;
    let lines = model.block(obligation.block).implementation.as_ref().map_or(&[][..], |found| &found.may_block);
    let (mut low, mut high) = (0, lines.len().saturating_sub(1));
    while low < high {
        let middle = low.midpoint(high);
        let formulas = vec![is_there, transition_relation(model, obligation, &lines[middle + 1..])];
        let one_step = Query { store: &obligation.store, formulas, frames: &[], must_end: None };
        match unless_faulty(search.find_trace(obligation, &one_step).await)? {
            Some(Some(_)) => low = middle + 1,
            Some(None) => high = middle,
            None => break,
        }
    }
    Ok(lines.get(high).copied().unwrap_or_default())
}

fn stays(store: &mut Store, block: BlockId, variable: VarId) -> Id {
    let term = store.add(Node::Var(variable));
    let next = store.add_with_default(block, |default| Node::Next { term, default });
    let is_same = store.add(Node::Apply(Function::Compare(Comparison::Equal), next, term));
    store.add(Node::Atom(is_same))
}

/// All that one step must meet, the frame conditions of an SMV file's processes included. `left_out` are indices
/// into `trans`, in order.
fn transition_relation(model: &Model, obligation: &mut Obligation, left_out: &[usize]) -> Id {
    let store = &mut obligation.store;
    let implementation = model.block(obligation.block).implementation.iter();
    let statements = implementation.flat_map(|found| found.trans.iter().chain(&found.stepping));
    let mut parts: Vec<Id> = statements
        .enumerate()
        .filter(|(index, _)| left_out.binary_search(index).is_err())
        .map(|(_, statement)| statement.formula)
        .collect();
    for frame in obligation.frames.iter().filter(|frame| frame.moves_when) {
        let either = [store.flag(frame.gate), stays(store, obligation.block, frame.signal)];
        parts.push(store.or(either[0], either[1]));
    }
    let always = store.constant(true);
    parts.into_iter().fold(always, |all, part| store.and(all, part))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each cell has its own cases, so rules that took one branch of each would number in the billions.
    #[test]
    fn the_search_ends_by_itself_on_many_independent_choices_and_finds_a_dead_end_among_them() {
        for (rule, state) in [("n < 4", None), ("n < 3", Some("n = 3"))] {
            let cell = |at| {
                format!(
                    "VAR x{at} : 0..2; ASSIGN next(x{at}) := case x{at} = 0 : {{1, 2}}; x{at} = 1 : 2; TRUE : 0; esac; "
                )
            };
            let cells: String = (0..20).map(cell).collect();
            let text = format!(
                "MODULE main VAR n : 0..3; ASSIGN init(n) := 0; next(n) := (n + 1) mod 4; TRANS {rule} {cells}"
            );
            let model = Model::parse(&text).unwrap();
            let found = Host::run_natively(&mut |_| (), async |host| dead_ends(&model, host).await)
                .unwrap()
                .pop()
                .map(|(_, found)| found);
            assert_eq!(found.is_some(), state.is_some());
            assert!(found.zip(state).is_none_or(|(found, state)| found.state.contains(state)));
        }
    }
}
