//! Model-based projection: from inequalities over a step to ones over the state before it. The model meets the result,
//! and every state that meets the result has values for the other numbers that meet the inequalities.

use crate::circuit::Numbers;
use crate::circuit::linear::{Inequality, Linear, NumberId};
use crate::collections::CompactSort;
use crate::number::Number;

type Model<'a> = &'a dyn Fn(NumberId) -> Number;

/// An inequality that has the variable which is being eliminated, as a bound on it.
struct Limit {
    /// Free of that variable.
    term: Linear,
    is_upper: bool,
    is_strict: bool,
}

pub fn project(mut inequalities: Vec<Inequality>, numbers: &Numbers, model: Model) -> Vec<Inequality> {
    let is_input = |&number: &NumberId| numbers.next_of(number).is_none();
    let mut inputs: Vec<NumberId> = inequalities.iter().flat_map(Inequality::variables).filter(is_input).collect();
    // A real can always be eliminated exactly, and may be all that keeps an integer from that.
    inputs.compact_sort_by_key(|&number| (number.is_integer(), number));
    inputs.dedup();
    for input in inputs {
        let with_it = inequalities.extract_if(.., |inequality| inequality.variables().any(|number| number == input));
        let limits: Vec<Limit> = with_it.map(|inequality| limit_on(input, &inequality)).collect();
        let (value, is_just_above) = match witness(input, &limits, model) {
            Witness::Unbounded => continue,
            Witness::At(limit) => (limit.term.clone(), limit.is_strict.then_some(!limit.is_upper)),
            Witness::None => (near_its_earlier_value(input, numbers, model), None),
        };
        for Limit { term, is_upper, is_strict } in limits {
            let excess = if is_upper { value.minus(&term) } else { term.minus(&value) };
            let is_strict = is_just_above.map_or(is_strict, |is_above| is_above == is_upper);
            inequalities.extend(Inequality::new(&excess, is_strict));
        }
    }
    inequalities
}

fn limit_on(variable: NumberId, inequality: &Inequality) -> Limit {
    let coefficient = &inequality.form().iter().find(|term| term.0 == variable).expect("it has the variable").1;
    let term = Linear::from(variable).plus(&-&(&Number::ONE / coefficient), &inequality.term());
    Limit { term, is_upper: coefficient.is_positive(), is_strict: inequality.is_strict() }
}

/// Where to put a variable so that it keeps within all its limits.
enum Witness<'a> {
    /// Far out on the side that has none.
    Unbounded,
    /// At a limit, or just inside a strict one.
    At(&'a Limit),
    /// For an integer whose tightest limits need not be integers.
    None,
}

fn witness<'a>(variable: NumberId, limits: &'a [Limit], model: Model) -> Witness<'a> {
    let mut sides = [false, true].map(|side| Vec::from_iter(limits.iter().filter(|limit| limit.is_upper == side)));
    if sides.iter().any(Vec::is_empty) {
        return Witness::Unbounded;
    }
    let is_usable = |limit: &&Limit| !variable.is_integer() || limit.term.is_integer();
    let is_equation = |lower: &&Limit| sides[1].iter().any(|upper| upper.term == lower.term);
    let equation = sides[0].iter().copied().filter(is_usable).find(is_equation);
    // With one limit on its side, the result is exact.
    sides.compact_sort_by_key(Vec::len);
    let tightest = sides.iter().filter_map(|side| {
        side.iter().copied().max_by_key(|limit| {
            let value = limit.term.value(model);
            (if limit.is_upper { -&value } else { value }, limit.is_strict, is_usable(limit))
        })
    });
    equation.or_else(|| { tightest }.find(is_usable)).map_or(Witness::None, Witness::At)
}

/// A next value as the present one plus what the model adds, and any other input as its value in the model.
fn near_its_earlier_value(input: NumberId, numbers: &Numbers, model: Model) -> Linear {
    let earlier = numbers.state().find(|&(_, next)| next == input).map_or_else(Linear::default, |(now, _)| now.into());
    earlier.plus(&(&model(input) - &earlier.value(model)), &Number::ONE.into())
}
