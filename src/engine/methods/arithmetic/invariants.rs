//! Simple invariants, found before IC3 starts: latches that are constant, bounds on short forms, and equations.
//!
//! It begins with the strongest guesses, and weakens each one that a step breaks, until none does.

use super::cubes::{Cube, Literal, cube};
use super::step::{Step, predicates};
use crate::circuit::Lit;
use crate::circuit::linear::{Form, Inequality, Linear, NumberId, value_of};
use crate::collections::{CompactSort, Map};
use crate::engine::solvers::smt::Exhausted;
use crate::number::Number;

/// With more numbers in the state, their differences are too many to guess at.
const MOST_NUMBERS_PAIRED: usize = 10;
/// With more, the equations that are not yet refuted get long coefficients, and each query gets slow.
const MOST_NUMBERS_IN_EQUATIONS: usize = 32;
/// A bound gives way to the values that break it this often, and after that only to constants of the text.
const EXACT_WEAKENINGS: usize = 2;
const MOST_WEAKENINGS: usize = 8;

struct Guess {
    bound: Inequality,
    weakenings: usize,
}

/// The constants that a bound may give way to.
pub struct Thresholds {
    /// What the text says of each form, the tightest first.
    own: Map<Form, Vec<Inequality>>,
    /// Sorted.
    pub all: Vec<Number>,
}

impl Thresholds {
    pub fn new(step: &Step) -> Self {
        let mut own: Map<Form, Vec<Inequality>> = Map::default();
        for predicate in predicates(step.circuit).into_iter().flat_map(|atom| [atom.negated(), atom]) {
            own.entry(predicate.form().clone()).or_default().push(predicate);
        }
        own.values_mut().for_each(|bounds| bounds.compact_sort());
        let constants = step.circuit.numbers.atoms.iter().flat_map(|(_, atom)| [atom.bound().clone(), -atom.bound()]);
        let mut all: Vec<Number> = constants.chain([Number::ZERO]).collect();
        all.compact_sort();
        all.dedup();
        Self { own, all }
    }

    /// The tightest bound of the text's own on a form that allows this one.
    fn above(&self, least: &Inequality) -> Option<Inequality> {
        let own = self.own.get(least.form()).and_then(|bounds| bounds.iter().find(|bound| least.implies(bound)));
        let any = || self.all.iter().find(|&constant| constant >= least.bound());
        own.cloned().or_else(|| Some(least.with_bound(any()?.clone(), false)))
    }
}

/// `count` is compared with every other number, since a bound on it settles liveness.
fn forms(step: &Step, thresholds: &Thresholds, count: Option<NumberId>) -> Vec<Inequality> {
    let state: Vec<NumberId> = step.circuit.numbers.state().map(|(now, _)| now).collect();
    let mut terms: Vec<Linear> = state.iter().map(|&number| number.into()).collect();
    terms.extend(thresholds.own.values().map(|bounds| bounds[0].term()));
    for (index, &a) in state.iter().enumerate() {
        for &b in &state[..index] {
            let is_count = Some(a) == count;
            terms.extend((is_count || state.len() <= MOST_NUMBERS_PAIRED).then(|| Linear::from(a).minus(&b.into())));
            terms.extend(is_count.then(|| Linear::from(a).plus(&Number::ONE, &b.into())));
        }
    }
    let both_sides = terms.iter().flat_map(|term| Inequality::new(term, false)).flat_map(|it| [it.negated(), it]);
    let mut forms: Vec<Inequality> = both_sides.collect();
    forms.compact_sort();
    forms.dedup_by(|later, kept| later.form() == kept.form());
    forms
}

/// Keeps of some equations all that a further point meets too.
fn widen_hull(equations: &mut Vec<Linear>, point: &dyn Fn(NumberId) -> Number) {
    let broken = (0..equations.len()).filter(|&index| !equations[index].value(point).is_zero());
    let Some(shortest) = broken.min_by_key(|&index| equations[index].terms.len()) else { return };
    let dropped = equations.swap_remove(shortest);
    let error = dropped.value(point);
    for equation in equations {
        *equation = equation.plus(&-&(&equation.value(point) / &error), &dropped);
    }
}

/// Cubes that no state but the first lies in.
pub async fn simple_invariants(step: &mut Step<'_>, count: Option<NumberId>) -> Result<Vec<Cube>, Exhausted> {
    let circuit = step.circuit;
    if !step.solver.solve([step.is_first]).await? {
        return Ok(vec![vec![]]);
    }
    let thresholds = Thresholds::new(step);
    let values = step.values();
    let latches = (0..circuit.latches.len()).map(|index| circuit.latch(index));
    let mut latches: Vec<Lit> = latches.map(|latch| latch.is(values.get(step.next_of(latch)))).collect();
    let next = |step: &Step, number| step.solver.number(circuit.numbers.next_of(number).expect("it is of the state"));
    let reached =
        |step: &Step, bound: &Inequality| bound.with_bound(value_of(bound.form(), |it| next(step, it)), false);
    let first_guess = |form| Guess { bound: reached(step, form), weakenings: 0 };
    let mut guesses: Vec<Guess> = forms(step, &thresholds, count).iter().map(first_guess).collect();
    let fixed = |(number, _)| Linear::from(number).minus(&next(step, number).into());
    let mut equations: Vec<Linear> = circuit.numbers.state().map(fixed).collect();
    if equations.len() > MOST_NUMBERS_IN_EQUATIONS {
        equations.clear();
    }
    let mut is_from_the_start = true;
    loop {
        let sides = equations.iter().flat_map(|equation| [equation.times(&-&Number::ONE), equation.clone()]);
        let bounds =
            sides.flat_map(|side| Inequality::new(&side, false)).chain(guesses.iter().map(|it| it.bound.clone()));
        let claims = cube(bounds.map(Literal::Bound).chain(latches.iter().map(|&it| Literal::Latch(it))));
        let mut before = vec![step.is_first.is(is_from_the_start)];
        before.extend(claims.iter().filter(|_| !is_from_the_start).map(|claim| step.now(claim)));
        let some_breaks = claims.iter().map(|claim| !step.after(claim)).collect();
        if !step.solver.solve_with(Some(some_breaks), before).await? {
            if !std::mem::take(&mut is_from_the_start) {
                return Ok(claims.iter().map(|claim| vec![claim.negated()]).collect());
            }
            continue;
        }
        let values = step.values();
        latches.retain(|&latch| values.get(step.next_of(latch)));
        widen_hull(&mut equations, &|number| next(step, number));
        guesses.retain_mut(|Guess { bound, weakenings }| {
            let least = reached(step, bound);
            if least.implies(bound) {
                return true;
            }
            *weakenings += 1;
            let weaker = if *weakenings <= EXACT_WEAKENINGS { Some(least) } else { thresholds.above(&least) };
            weaker.filter(|_| *weakenings <= MOST_WEAKENINGS).map(|weaker| *bound = weaker).is_some()
        });
    }
}
