//! Linear terms and inequalities over the numbers of one step.

use std::sync::Arc;

use crate::collections::CompactSort;
use crate::number::Number;

/// A number of a circuit, or an unknown of a solver. Its lowest bit says whether it is an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NumberId(u32);

impl NumberId {
    pub fn new(index: usize, is_integer: bool) -> Self {
        Self((index as u32) << 1 | u32::from(is_integer))
    }

    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_integer(self) -> bool {
        self.0 & 1 == 1
    }
}

pub type Term = (NumberId, Number);

/// Terms in the order of their variables, each variable once, and no coefficient 0.
pub type Form = Arc<[Term]>;

/// A sum of terms, sorted as a [`Form`] is, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: Vec<Term>,
    pub constant: Number,
}

/// `left + factor * right`, for two lists that are sorted by their keys and have no 0.
pub fn merged<K: Copy + Ord>(left: &[(K, Number)], factor: &Number, right: &[(K, Number)]) -> Vec<(K, Number)> {
    let mut sum = Vec::with_capacity(left.len() + right.len());
    let mut left = left.iter().peekable();
    for (key, coefficient) in right {
        sum.extend(std::iter::from_fn(|| left.next_if(|term| term.0 < *key)).cloned());
        let mut total = factor * coefficient;
        left.next_if(|term| term.0 == *key).inspect(|term| total += &term.1);
        sum.extend((!total.is_zero()).then_some((*key, total)));
    }
    sum.extend(left.cloned());
    sum
}

pub fn value_of(terms: &[Term], value: impl Fn(NumberId) -> Number) -> Number {
    terms.iter().fold(Number::ZERO, |sum, (variable, coefficient)| &sum + &(coefficient * &value(*variable)))
}

impl From<NumberId> for Linear {
    fn from(variable: NumberId) -> Self {
        Self { terms: vec![(variable, Number::ONE)], constant: Number::ZERO }
    }
}

impl From<Number> for Linear {
    fn from(constant: Number) -> Self {
        Self { terms: vec![], constant }
    }
}

impl Linear {
    /// Of terms in any order.
    pub fn new(terms: impl IntoIterator<Item = Term>, constant: Number) -> Self {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        if !terms.is_sorted_by_key(|term| term.0) {
            terms.compact_sort_by_key(|term| term.0);
        }
        terms.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                kept.1 += &later.1;
            }
            is_same
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms, constant }
    }

    /// `self + factor * other`
    pub fn plus(&self, factor: &Number, other: &Self) -> Self {
        Self {
            terms: merged(&self.terms, factor, &other.terms),
            constant: &self.constant + &(factor * &other.constant),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&-&Number::ONE, other)
    }

    pub fn times(&self, factor: &Number) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn value(&self, value: impl Fn(NumberId) -> Number) -> Number {
        &value_of(&self.terms, value) + &self.constant
    }

    pub fn renamed(&self, mut rename: impl FnMut(NumberId) -> NumberId) -> Self {
        let terms = self.terms.iter().map(|(variable, coefficient)| (rename(*variable), coefficient.clone()));
        Self::new(terms, self.constant.clone())
    }

    /// Whether all its values are integers.
    pub fn is_integer(&self) -> bool {
        self.constant.is_integer() && self.terms.iter().all(|term| term.0.is_integer() && term.1.is_integer())
    }
}

/// `form <= bound`, or `form < bound`. The coefficients are integers with no common divisor. If the variables are
/// integers, so is the bound, and the inequality is not strict. So two that say the same are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Inequality {
    form: Form,
    bound: Number,
    /// The opposite of strict, so that of two inequalities on one form the tighter sorts first.
    allows_bound: bool,
}

impl Inequality {
    /// `term <= 0` or `term < 0`. If the term is a constant, the error says whether that is true.
    pub fn new(term: &Linear, is_strict: bool) -> Result<Self, bool> {
        let unit = term.terms.iter().fold(Number::ZERO, |common, term| common.gcd(&term.1));
        if unit.is_zero() {
            return Err(if is_strict { term.constant.is_negative() } else { !term.constant.is_positive() });
        }
        let form = term.terms.iter().map(|(variable, coefficient)| (*variable, coefficient / &unit)).collect();
        Ok(Self::tightened(form, &-&term.constant / &unit, is_strict))
    }

    fn tightened(form: Form, bound: Number, is_strict: bool) -> Self {
        if form.iter().all(|term| term.0.is_integer()) {
            let bound = if is_strict { &bound.ceil() - &Number::ONE } else { bound.floor() };
            return Self { form, bound, allows_bound: true };
        }
        Self { form, bound, allows_bound: !is_strict }
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    pub fn bound(&self) -> &Number {
        &self.bound
    }

    pub fn is_strict(&self) -> bool {
        !self.allows_bound
    }

    pub fn variables(&self) -> impl Iterator<Item = NumberId> {
        self.form.iter().map(|term| term.0)
    }

    /// The term that it says is at most 0, or less than 0.
    pub fn term(&self) -> Linear {
        Linear { terms: self.form.to_vec(), constant: -&self.bound }
    }

    pub fn with_bound(&self, bound: Number, is_strict: bool) -> Self {
        Self::tightened(self.form.clone(), bound, is_strict)
    }

    pub fn negated(&self) -> Self {
        let form = self.form.iter().map(|(variable, coefficient)| (*variable, -coefficient)).collect();
        Self::tightened(form, -&self.bound, self.allows_bound)
    }

    /// Itself or its negation, whichever starts with a positive coefficient, and whether that is itself. One signal
    /// stands for both.
    pub fn atom(&self) -> (Self, bool) {
        if self.form[0].1.is_positive() { (self.clone(), true) } else { (self.negated(), false) }
    }

    /// The error is as for [`Self::new`], since two variables may get one name.
    pub fn renamed(&self, rename: impl FnMut(NumberId) -> NumberId) -> Result<Self, bool> {
        Self::new(&self.term().renamed(rename), self.is_strict())
    }

    pub fn holds(&self, value: impl Fn(NumberId) -> Number) -> bool {
        let order = value_of(&self.form, value).cmp(&self.bound);
        order.is_lt() || order.is_eq() && self.allows_bound
    }

    /// Whether it is the same as the other, but for a bound that may be tighter.
    pub fn implies(&self, other: &Self) -> bool {
        self.form == other.form && (&self.bound, self.allows_bound) <= (&other.bound, other.allows_bound)
    }
}
