//! Can a component take whatever inputs it is given? One that cannot forbids them, and so seems to prove things about
//! its environment.
//!
//! Each input at each of the first steps is tied to a parameter, and decision diagrams look for values of those that
//! leave no trace. What they find is reported only with a certified proof, so there is no false alarm.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::citation::cite;
use super::options::Options;
use super::report::{Cited, Datum, Run, Undecided};
use super::search::{Host, Search, unless_faulty};
use super::signals::TraceSignals;
use crate::circuit::encode_for_portfolio;
use crate::collections::{CompactSort, Map, Set};
use crate::compose::{Duty, Horizon, Obligation};
use crate::engine::methods::symbolic::values_without_path;
use crate::engine::{Budget, Engine};
use crate::logic::{BlockId, Comparison, Function, Id, Node, Role, Type, Value, VarId, Variable};
use crate::model::{Block, Model};
use crate::policy;

/// A sequence of inputs that a component cannot take.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub component: BlockId,
    pub duty: Duty,
    /// Whether it cannot even take those steps and then stop. Otherwise it can, but cannot run on for ever.
    pub is_at_once: bool,
    /// For each step, the inputs that matter. If there are none, it refuses all.
    pub decisive: Vec<IndexMap<String, Datum>>,
    /// The inputs, and after them a last state without any.
    pub trace: Run,
    /// The promises or the lines of the implementation that conflict.
    pub premises: Vec<Cited>,
}

/// That an input has a value at a step.
#[derive(Clone, Copy, PartialEq)]
struct Pin {
    step: usize,
    input: VarId,
    value: Value,
}

/// At most one for each component as it is written. The only error is a fault of this program.
pub async fn refusals(model: &Model, options: &Options, host: Host<'_>) -> Result<Vec<Refusal>, Undecided> {
    let options = Options { timeout: None, engine: Engine::Auto, bound: None, ..options.clone() };
    let mut components: Vec<BlockId> =
        (1..model.blocks.len()).map(BlockId).filter(|_| model.has_interfaces()).collect();
    // The members of a family are mostly alike, so all but the first come last.
    let mut seen = Set::default();
    let copies: Set<BlockId> =
        components.iter().copied().filter(|&block| !seen.insert(model.block(block).span)).collect();
    components.compact_sort_by_key(|block| copies.contains(block));
    Search::run(model, &options, host, async |search| {
        let mut found: Vec<Refusal> = vec![];
        let mut too_long = Map::default();
        let mut receptive_texts = Set::default();
        search.budget.shorten(policy::RECEPTIVENESS);
        for component in components {
            if copies.contains(&component) {
                search.budget.shorten(policy::RECEPTIVENESS_OF_COPIES);
            }
            let Block { span, ref promises, .. } = *model.block(component);
            let text = promises.first().map(|first| first.span).filter(|_| model.conventions.instances_are_alike);
            if text.is_some_and(|text| receptive_texts.contains(&text)) {
                continue;
            }
            if !search.budget.is_spent() && found.iter().all(|known| model.block(known.component).span != span) {
                let before = search.budget.shorten(policy::RECEPTIVENESS_OF_A_COMPONENT);
                match unless_faulty(of_component(search, component, too_long.entry(span).or_insert(usize::MAX)).await)?
                    .flatten()
                {
                    Some(refusal) => found.push(refusal),
                    None => receptive_texts.extend(text),
                }
                search.budget.limits = before;
            }
        }
        Ok(found)
    })
    .await
}

async fn of_component(
    search: &mut Search<'_>,
    component: BlockId,
    too_long: &mut usize,
) -> Result<Option<Refusal>, Undecided> {
    let block = search.model.block(component);
    // A component with nothing but `step`s stays as it is where none applies.
    let may_refuse = block.implementation.as_ref().is_some_and(|found| {
        found.stepping_with_shared.is_none() && !(found.trans.is_empty() && found.fair.is_empty())
    });
    let duties = [(Duty::Promises, !block.promises.is_empty()), (Duty::Implementation, may_refuse)];
    for (duty, _) in duties.into_iter().filter(|&(_, applies)| applies) {
        for horizon in [Horizon::Finite, Horizon::Infinite] {
            let mut obligation =
                Obligation::of_component(search.model, component, duty, search.options.semantics(), horizon);
            if let Some((steps, pins)) = shortest_refused(search, &mut obligation, too_long).await? {
                return describe(search, &mut obligation, duty, steps, pins).await.map(Some);
            }
        }
    }
    Ok(None)
}

/// `too_long` is the least length that has proved too costly for a component with this text.
async fn shortest_refused(
    search: &mut Search<'_>,
    obligation: &mut Obligation,
    too_long: &mut usize,
) -> Result<Option<(usize, Vec<Pin>)>, Undecided> {
    for longest in policy::RECEPTIVE_STEPS {
        if longest >= *too_long {
            break;
        }
        let Some(pins) = refused(search, obligation, longest, too_long).await? else { continue };
        for steps in 0..longest {
            if let Ok(Some(pins)) = refused(search, obligation, steps, too_long).await {
                return Ok(Some((steps, pins)));
            }
        }
        return Ok(Some((longest, pins)));
    }
    Ok(None)
}

/// Inputs for this many steps that are proved to leave no trace.
async fn refused(
    search: &mut Search<'_>,
    obligation: &mut Obligation,
    steps: usize,
    too_long: &mut usize,
) -> Result<Option<Vec<Pin>>, Undecided> {
    let everything: Vec<usize> = (0..obligation.premises.len()).collect();
    if leaves_no_trace(search, obligation, &everything, steps, &[]).await? {
        return Ok(Some(vec![]));
    }
    let read = obligation.store.variables_in(obligation.premises.iter().map(|premise| premise.global));
    // A value of an unbounded type cannot be written into a formula, so such an input is left to the component.
    let is_tied = |input: &&VarId| read.contains(input) && !matches!(obligation.store[**input].ty, Type::Unbounded(_));
    let inputs: Vec<VarId> = search.model.block(obligation.block).inputs.iter().filter(is_tied).copied().collect();
    let (mut parameters, mut values) = (vec![], vec![]);
    for (step, &input) in (0..steps).flat_map(|step| inputs.iter().map(move |input| (step, input))) {
        let own = &obligation.store[input];
        let parameter = Variable { name: format!("{}({step})", own.name), role: Role::Param, ..own.clone() };
        let parameter = obligation.store.declare(parameter);
        values.push((step, input, obligation.store.add(Node::Var(parameter))));
        parameters.push((parameter, step, input));
    }
    let formulas = vec![reads(obligation, steps, &values)];
    let encoding = (!parameters.is_empty())
        .then(|| encode_for_portfolio(&obligation.under_premises(formulas), search.budget.deadline()));
    let Some(encoding) = encoding.flatten() else { return Ok(None) };
    let is_parameter = |word: &usize| parameters.iter().any(|found| found.0 == encoding.variables()[*word].0);
    let words: Vec<usize> = (0..encoding.variables().len()).filter(is_parameter).collect();
    let attempt = async |budget: &mut Budget| {
        let found = values_without_path(&encoding.circuit, &words, steps, budget).await;
        if found.is_none() && budget.is_spent() {
            *too_long = steps;
        }
        found
    };
    let Some(bits) = search.budget.aside(policy::ONE_LENGTH_OF_INPUTS, attempt).await else { return Ok(None) };
    let values = encoding.trace(&obligation.store, &[bits], 0);
    let pin = |&(parameter, step, input): &(VarId, usize, VarId)| {
        let value =
            values.value(parameter, 0).filter(|&value| obligation.store.admits(obligation.store[input].ty, value))?;
        Some(Pin { step, input, value })
    };
    let pins: Vec<Pin> = parameters.iter().filter_map(pin).collect();
    Ok(leaves_no_trace(search, obligation, &everything, steps, &pins).await?.then_some(pins))
}

/// That the inputs have these values at these steps, and that a finite trace has just `steps` steps. The steps are
/// nested, so that each costs one bit of state.
fn reads(obligation: &mut Obligation, steps: usize, values: &[(usize, VarId, Id)]) -> Id {
    let store = &mut obligation.store;
    let has_ended = obligation.tail.map(|tail| store.flag(tail));
    let anything = store.constant(true);
    let goes_on = has_ended.map_or(anything, |has_ended| store.not(has_ended));
    (0..steps).rev().fold(has_ended.unwrap_or(anything), |rest, step| {
        let later = store.next(rest);
        let so_far = store.and(goes_on, later);
        values.iter().filter(|found| found.0 == step).fold(so_far, |so_far, &(_, input, value)| {
            let input = store.add(Node::Var(input));
            let is_equal = store.add(Node::Apply(Function::Compare(Comparison::Equal), input, value));
            let is_equal = store.add(Node::Atom(is_equal));
            store.and(so_far, is_equal)
        })
    })
}

async fn leaves_no_trace(
    search: &mut Search<'_>,
    obligation: &mut Obligation,
    premises: &[usize],
    steps: usize,
    pins: &[Pin],
) -> Result<bool, Undecided> {
    let mut formulas: Vec<Id> = premises.iter().map(|&index| obligation.premises[index].global).collect();
    let store = &mut obligation.store;
    let values: Vec<_> = pins
        .iter()
        .map(|&Pin { step, input, value }| (step, input, store.value(store[input].ty, value.into())))
        .collect();
    formulas.push(reads(obligation, steps, &values));
    Ok(search.find_trace(obligation, &obligation.query(formulas)).await?.is_none())
}

/// With as few inputs and premises as there is time to find.
async fn describe(
    search: &mut Search<'_>,
    obligation: &mut Obligation,
    duty: Duty,
    steps: usize,
    all_pins: Vec<Pin>,
) -> Result<Refusal, Undecided> {
    let model = search.model;
    let mut premises: Vec<usize> = (0..obligation.premises.len()).collect();
    let mut pins = all_pins.clone();
    for pin in &all_pins {
        let rest: Vec<Pin> = pins.iter().copied().filter(|other| other != pin).collect();
        if !search.budget.is_spent() && leaves_no_trace(search, obligation, &premises, steps, &rest).await == Ok(true) {
            pins = rest;
        }
    }
    for index in premises.clone() {
        let rest: Vec<usize> = premises.iter().copied().filter(|&other| other != index).collect();
        if !search.budget.is_spent() && leaves_no_trace(search, obligation, &rest, steps, &pins).await == Ok(true) {
            premises = rest;
        }
    }
    let (store, signals) = (&obligation.store, TraceSignals::new(model, obligation));
    let named = |input: VarId, value| (store[input].name.clone(), signals.datum(input, &Value::into(value)));
    let decisive = |step| pins.iter().filter(|pin| pin.step == step).map(|pin| named(pin.input, pin.value)).collect();
    let all_inputs = |step| {
        let value = |input| pins.iter().find(|pin| (pin.step, pin.input) == (step, input)).map(|pin| pin.value);
        let inputs = model.block(obligation.block).inputs.iter().filter(|_| step < steps);
        inputs.map(|&input| named(input, value(input).unwrap_or(store.plain_value(store[input].ty)))).collect()
    };
    Ok(Refusal {
        component: obligation.block,
        duty,
        is_at_once: obligation.horizon == Horizon::Finite,
        decisive: (0..steps).map(decisive).collect(),
        trace: Run { steps: (0..=steps).map(all_inputs).collect(), ..Run::default() },
        premises: premises.iter().map(|&index| cite(model, obligation, &obligation.premises[index])).collect(),
    })
}
