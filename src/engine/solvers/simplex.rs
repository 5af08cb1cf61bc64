//! Are some bounds on linear forms consistent? The simplex of Dutertre and de Moura, "A fast linear-arithmetic solver
//! for DPLL(T)", in exact rationals.
//!
//! IC3 bounds far more forms than there are unknowns. So only unknowns have rows and values, and those of a form are
//! worked out from them when they are needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::circuit::Lit;
use crate::circuit::linear::merged;
use crate::number::Number;

/// After this many pivots for one check, it follows Bland's rule, which is slow and never cycles.
const PIVOTS_BEFORE_BLAND: usize = 300;
/// In operations on small numbers, between two looks at the clock.
const WORK_BETWEEN_PAUSES: u64 = 60_000;

/// A number plus a multiple of a positive infinitesimal, which turns a strict bound into one that is not.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delta(pub Number, pub Number);

impl Delta {
    fn add(&mut self, factor: &Number, other: &Self) {
        self.0 += &(factor * &other.0);
        if !other.1.is_zero() {
            self.1 += &(factor * &other.1);
        }
    }
}

/// Sorted by variable.
pub type Row = Vec<(u32, Number)>;

#[derive(Clone)]
pub struct Bound {
    pub value: Delta,
    pub reason: Lit,
}

/// Bounds that contradict each other. Each is named by its reason, and has its positive multiplier in the sum that
/// shows it.
pub type Conflict = Vec<(Lit, Number)>;

/// An unknown, or a form.
#[derive(Default)]
struct Variable {
    /// Over unknowns. It is empty for an unknown.
    form: Row,
    /// From below and from above.
    bounds: [Option<Bound>; 2],
    is_basic: bool,
    is_queued: bool,
    /// Of an unknown.
    value: Delta,
    /// Of a basic unknown, over the variables that are not basic.
    row: Row,
    /// The unknowns whose rows may have it, some of them more than once.
    column: Vec<u32>,
    /// Of an unknown: the forms that have it and are bounded.
    bounded_forms: Vec<u32>,
}

#[derive(Default)]
pub struct Simplex {
    variables: Vec<Variable>,
    /// Those that may be out of their bounds.
    queue: BinaryHeap<Reverse<u32>>,
    /// For each bound that has been set: when, on which side of which variable, and the one that it replaced.
    undo: Vec<(usize, u32, bool, Option<Bound>)>,
    pivots: usize,
    /// In operations on small numbers.
    pub work: u64,
    last_pause: u64,
    /// Roughly, the machine words of all rows.
    pub words: usize,
}

fn coefficient(row: &Row, variable: u32) -> Option<&Number> {
    row.binary_search_by_key(&variable, |term| term.0).ok().map(|index| &row[index].1)
}

fn words(row: &Row) -> usize {
    row.iter().map(|term| 3 + term.1.extra_words() as usize).sum()
}

/// Long numbers take time that grows with the square of their length.
fn cost(number: &Number) -> u64 {
    1 + 8 * number.extra_words().pow(2)
}

impl Simplex {
    /// An unknown, if the form is empty.
    pub fn add_variable(&mut self, form: Row) -> u32 {
        self.variables.push(Variable { is_basic: !form.is_empty(), form, ..Variable::default() });
        self.variables.len() as u32 - 1
    }

    fn at(&self, variable: u32) -> &Variable {
        &self.variables[variable as usize]
    }

    fn at_mut(&mut self, variable: u32) -> &mut Variable {
        &mut self.variables[variable as usize]
    }

    pub fn value(&self, variable: u32) -> Delta {
        let Variable { form, value, .. } = self.at(variable);
        let mut sum = value.clone();
        form.iter().for_each(|(unknown, coefficient)| sum.add(coefficient, &self.at(*unknown).value));
        sum
    }

    /// A variable over those that are not basic.
    pub fn row(&self, variable: u32) -> Row {
        let own = self.at(variable);
        if !own.is_basic {
            return vec![(variable, Number::ONE)];
        }
        own.form.iter().fold(own.row.clone(), |sum, (unknown, coefficient)| match self.at(*unknown) {
            Variable { is_basic: true, row, .. } => merged(&sum, coefficient, row),
            _ => merged(&sum, coefficient, &[(*unknown, Number::ONE)]),
        })
    }

    fn enqueue(&mut self, variable: u32) {
        if !std::mem::replace(&mut self.at_mut(variable).is_queued, true) {
            self.queue.push(Reverse(variable));
        }
    }

    /// `time` says when, for [`Self::retract`].
    pub fn bound(&mut self, variable: u32, is_upper: bool, bound: Bound, time: usize) -> Result<(), Conflict> {
        let is_beyond = |a: &Delta, b: &Delta| if is_upper { a < b } else { a > b };
        let [own, opposite] = [is_upper, !is_upper].map(|side| self.at(variable).bounds[usize::from(side)].as_ref());
        if own.is_some_and(|own| !is_beyond(&bound.value, &own.value)) {
            return Ok(());
        }
        if let Some(opposite) = opposite.filter(|opposite| is_beyond(&bound.value, &opposite.value)) {
            return Err(vec![(bound.reason, Number::ONE), (opposite.reason, Number::ONE)]);
        }
        if own.or(opposite).is_none() {
            for index in 0..self.at(variable).form.len() {
                self.at_mut(self.at(variable).form[index].0).bounded_forms.push(variable);
            }
        }
        let earlier = self.at_mut(variable).bounds[usize::from(is_upper)].replace(bound);
        self.undo.push((time, variable, is_upper, earlier));
        self.enqueue(variable);
        Ok(())
    }

    /// Takes back the bounds from this time on. The values stay, since they suit fewer bounds as well.
    pub fn retract(&mut self, time: usize) {
        while let Some((_, variable, is_upper, earlier)) = self.undo.pop_if(|entry| entry.0 >= time) {
            self.at_mut(variable).bounds[usize::from(is_upper)] = earlier;
            if self.at(variable).bounds.iter().all(Option::is_none) {
                for index in 0..self.at(variable).form.len() {
                    self.at_mut(self.at(variable).form[index].0).bounded_forms.pop();
                }
            }
        }
    }

    /// Moves the values within their bounds. `None` if it pauses before it is done.
    pub fn check(&mut self) -> Option<Result<(), Conflict>> {
        while let Some(&Reverse(variable)) = self.queue.peek() {
            if self.work > self.last_pause + WORK_BETWEEN_PAUSES {
                self.last_pause = self.work;
                return None;
            }
            self.queue.pop();
            self.at_mut(variable).is_queued = false;
            if let Err(conflict) = self.repair(variable) {
                self.enqueue(variable);
                self.pivots = 0;
                return Some(Err(conflict));
            }
        }
        self.pivots = 0;
        Some(Ok(()))
    }

    fn repair(&mut self, variable: u32) -> Result<(), Conflict> {
        let value = self.value(variable);
        self.work += cost(&value.0) * (1 + self.at(variable).form.len() as u64);
        let (must_rise, Bound { value: mut gap, reason }) = match &self.at(variable).bounds {
            [Some(lower), _] if value < lower.value => (true, lower.clone()),
            [_, Some(upper)] if value > upper.value => (false, upper.clone()),
            _ => return Ok(()),
        };
        gap.add(&-&Number::ONE, &value);
        if !self.at(variable).is_basic {
            self.shift(variable, &gap);
            return Ok(());
        }
        let row = self.row(variable);
        self.work += 2 * row.len() as u64;
        let limit = |(other, coefficient): &(u32, Number)| {
            let rises = coefficient.is_positive() == must_rise;
            (rises, self.at(*other).bounds[usize::from(rises)].as_ref())
        };
        let can_move = |term: &&(u32, Number)| match limit(term) {
            (true, Some(upper)) => self.value(term.0) < upper.value,
            (false, Some(lower)) => self.value(term.0) > lower.value,
            (_, None) => true,
        };
        // An unbounded variable never has to leave the basis again, and a short column keeps the rows sparse.
        let urgency = |term: &&(u32, Number)| {
            let Variable { bounds, column, .. } = self.at(term.0);
            (self.pivots < PIVOTS_BEFORE_BLAND).then(|| (bounds.iter().any(Option::is_some), column.len()))
        };
        let Some((entering, coefficient)) = row.iter().filter(can_move).min_by_key(urgency) else {
            let others = row.iter().map(|term| (limit(term).1.expect("it cannot move").reason, term.1.abs()));
            return Err(others.chain([(reason, Number::ONE)]).collect());
        };
        let inverse = &Number::ONE / coefficient;
        let mut change = Delta::default();
        change.add(&inverse, &gap);
        self.shift(*entering, &change);
        self.pivot(variable, *entering, &merged(&[(variable, inverse.clone())], &-&inverse, &row));
        Ok(())
    }

    /// Changes a variable that is not basic, and the unknowns that depend on it.
    fn shift(&mut self, variable: u32, change: &Delta) {
        self.tidy_column(variable);
        if self.at(variable).form.is_empty() {
            self.change_unknown(variable, &Number::ONE, change);
        }
        for index in 0..self.at(variable).column.len() {
            let unknown = self.at(variable).column[index];
            let factor = coefficient(&self.at(unknown).row, variable).expect("the column is tidy").clone();
            self.change_unknown(unknown, &factor, change);
        }
    }

    fn change_unknown(&mut self, unknown: u32, factor: &Number, change: &Delta) {
        self.at_mut(unknown).value.add(factor, change);
        self.work += cost(&self.at(unknown).value.0);
        if self.at(unknown).bounds.iter().any(Option::is_some) {
            self.enqueue(unknown);
        }
        (0..self.at(unknown).bounded_forms.len()).for_each(|index| self.enqueue(self.at(unknown).bounded_forms[index]));
    }

    fn tidy_column(&mut self, variable: u32) {
        let mut column = std::mem::take(&mut self.at_mut(variable).column);
        column.sort_unstable();
        column.dedup();
        column.retain(|&unknown| coefficient(&self.at(unknown).row, variable).is_some());
        self.at_mut(variable).column = column;
    }

    /// `zero` is always 0, and has the entering variable with the coefficient -1. That one's column is tidy.
    fn pivot(&mut self, leaving: u32, entering: u32, zero: &Row) {
        self.pivots += 1;
        self.at_mut(leaving).is_basic = false;
        self.at_mut(entering).is_basic = true;
        self.set_row(leaving, vec![]);
        for unknown in std::mem::take(&mut self.at_mut(entering).column) {
            let row = &self.at(unknown).row;
            let Some(factor) = coefficient(row, entering) else { continue };
            let (work, row) = (cost(factor) * (row.len() + zero.len()) as u64, merged(row, factor, zero));
            self.work += work;
            self.set_row(unknown, row);
        }
        if self.at(entering).form.is_empty() {
            self.set_row(entering, merged(&[(entering, Number::ONE)], &Number::ONE, zero));
        }
    }

    fn set_row(&mut self, unknown: u32, row: Row) {
        let earlier = std::mem::take(&mut self.at_mut(unknown).row);
        self.words = self.words + words(&row) - words(&earlier);
        let mut known = earlier.iter().map(|term| term.0).peekable();
        for &(variable, _) in &row {
            while known.next_if(|&other| other < variable).is_some() {}
            if known.peek() != Some(&variable) {
                if self.at(variable).column.len() > 2 * self.variables.len() {
                    self.tidy_column(variable);
                }
                self.at_mut(variable).column.push(unknown);
            }
        }
        self.at_mut(unknown).row = row;
    }

    /// After a check has succeeded: a power of ten that is small enough to stand for the infinitesimal.
    pub fn infinitesimal(&self) -> Number {
        let mut size = Number::ONE;
        for &(_, variable, is_upper, _) in &self.undo {
            let mut slack = self.value(variable);
            let bound = self.at(variable).bounds[usize::from(is_upper)].as_ref().expect("it has been set");
            slack.add(&-&Number::ONE, &bound.value);
            while slack.0.sign() == slack.1.sign().reverse() && (&size * &slack.1).abs() > slack.0.abs() {
                size = &size / &10.into();
            }
        }
        size
    }
}
