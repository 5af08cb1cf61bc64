//! The values of terms with arithmetic: in each of a few cases, a sum of numbers and of bits.

use super::formula::Formulas;
use super::linear::{Linear, NumberId, merged};
use super::word::Word;
use super::{Aig, Lit};
use crate::logic::{Arithmetic, Comparison, Value};
use crate::number::Number;

/// Each case costs an atom wherever the term is compared. A term with more gets a number of its own.
const MOST_CASES: usize = 16;
/// A comparison is split on each of so few bits. More are tied to numbers.
const MOST_BITS_SPLIT: usize = 3;
/// A sum of bits is added up by gates if each coefficient is below this, so that the total fits a word.
const LARGEST_COEFFICIENT: Value = 1 << 96;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub linear: Linear,
    /// Signals that count as 0 or 1, in order, each with its coefficient.
    bits: Vec<(Lit, Number)>,
}

/// Exactly one of the conditions holds at each step.
pub type Cases = Vec<(Lit, Sum)>;

pub fn always(linear: impl Into<Linear>) -> Cases {
    vec![(Lit::TRUE, Sum { linear: linear.into(), bits: vec![] })]
}

/// The one sum of a term that reads no signal.
pub fn as_linear(cases: &Cases) -> Option<&Linear> {
    if let [(_, Sum { linear, bits })] = &cases[..] { bits.is_empty().then_some(linear) } else { None }
}

pub fn scaled(cases: &Cases, factor: &Number) -> Cases {
    cases.iter().map(|(condition, sum)| (*condition, Sum::default().plus(factor, sum))).collect()
}

impl Sum {
    fn of_bit(bit: Lit) -> Self {
        match bit.node() {
            0 => Self { linear: Number::from(bit == Lit::TRUE).into(), bits: vec![] },
            _ => Self { linear: Linear::default(), bits: vec![(bit, Number::ONE)] },
        }
    }

    pub fn of_word(word: &Word) -> Self {
        let low = Self { linear: Number::from(word.range.0).into(), bits: vec![] };
        let weighted = word.bits.iter().enumerate();
        weighted.fold(low, |sum, (place, &bit)| sum.plus(&Number::from((1 as Value) << place), &Self::of_bit(bit)))
    }

    fn plus(&self, factor: &Number, other: &Self) -> Self {
        Self { linear: self.linear.plus(factor, &other.linear), bits: merged(&self.bits, factor, &other.bits) }
    }
}

fn add_case(aig: &mut Aig, cases: &mut Cases, condition: Lit, sum: Sum) {
    match cases.iter_mut().find(|case| case.1 == sum) {
        _ if condition == Lit::FALSE => {}
        Some(case) => case.0 = aig.or(case.0, condition),
        None => cases.push((condition, sum)),
    }
}

impl Formulas {
    /// A new number that always has this value.
    fn named(&mut self, cases: &Cases) -> Cases {
        let is_integer = |sum: &Sum| sum.linear.is_integer() && sum.bits.iter().all(|bit| bit.1.is_integer());
        let own = self.aig.circuit.numbers.fresh(cases.iter().all(|case| is_integer(&case.1)));
        self.define(own, Lit::TRUE, cases);
        always(own)
    }

    /// Gives a number that is otherwise free a value, at the steps where a condition holds.
    pub fn define(&mut self, number: NumberId, condition: Lit, value: &Cases) {
        let mut is_equal = Lit::TRUE;
        for (case, sum) in value {
            let here = self.compare_with_zero(Comparison::Equal, &always(number)[0].1.plus(&-&Number::ONE, sum));
            let if_so = self.aig.or(!*case, here);
            is_equal = self.aig.and(is_equal, if_so);
        }
        self.aig.define(number, condition, is_equal);
    }

    pub fn choose_cases(&mut self, condition: Lit, then: &Cases, otherwise: &Cases) -> Cases {
        let mut cases = vec![];
        for (taken, branch) in [(condition, then), (!condition, otherwise)] {
            for (inner, sum) in branch {
                let both = self.aig.and(taken, *inner);
                add_case(&mut self.aig, &mut cases, both, sum.clone());
            }
        }
        if cases.len() > MOST_CASES { self.named(&cases) } else { cases }
    }

    /// `a + factor * b`
    pub fn add_cases(&mut self, a: &Cases, factor: &Number, b: &Cases) -> Cases {
        if a.len() * b.len() > MOST_CASES {
            let named = self.named(if a.len() > b.len() { a } else { b });
            return if a.len() > b.len() {
                self.add_cases(&named, factor, b)
            } else {
                self.add_cases(a, factor, &named)
            };
        }
        let mut cases = vec![];
        for ((left, first), (right, second)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            let both = self.aig.and(*left, *right);
            add_case(&mut self.aig, &mut cases, both, first.plus(factor, second));
        }
        cases
    }

    /// The same term one step later.
    pub fn foresee_cases(&mut self, cases: &Cases) -> Cases {
        let later = |(condition, sum): &(Lit, Sum)| {
            let linear = sum.linear.renamed(|number| self.aig.circuit.numbers.foresee(number));
            let mut later = Sum { linear, bits: vec![] };
            for (bit, coefficient) in &sum.bits {
                later = later.plus(coefficient, &Sum::of_bit(self.foresee(*bit)));
            }
            (self.foresee(*condition), later)
        };
        cases.iter().map(later).collect()
    }

    pub fn compare_cases(&mut self, comparison: Comparison, a: &Cases, b: &Cases) -> Lit {
        let mut holds = Lit::TRUE;
        for (condition, difference) in self.add_cases(a, &-&Number::ONE, b) {
            let here = self.compare_with_zero(comparison, &difference);
            let if_so = self.aig.or(!condition, here);
            holds = self.aig.and(holds, if_so);
        }
        holds
    }

    fn compare_with_zero(&mut self, comparison: Comparison, sum: &Sum) -> Lit {
        if let Some(word) = self.added_by_gates(sum) {
            return self.aig.compare(comparison, &word, &Word::constant(0));
        }
        if let Some(((bit, coefficient), rest)) = sum.bits.split_last().filter(|_| sum.bits.len() <= MOST_BITS_SPLIT) {
            let [without, with] = [&Number::ZERO, coefficient].map(|added| {
                let linear = sum.linear.plus(added, &Number::ONE.into());
                self.compare_with_zero(comparison, &Sum { linear, bits: rest.to_vec() })
            });
            return self.aig.mux(*bit, with, without);
        }
        let mut linear = sum.linear.clone();
        for (bit, coefficient) in &sum.bits {
            linear = linear.plus(coefficient, &self.number_of_bit(*bit).into());
        }
        match comparison {
            Comparison::Equal | Comparison::Unequal => self.aig.is_zero(&linear).is(comparison == Comparison::Equal),
            Comparison::Less | Comparison::AtLeast => self.aig.atom(&linear, true).is(comparison == Comparison::Less),
            Comparison::AtMost | Comparison::Greater => {
                self.aig.atom(&linear, false).is(comparison == Comparison::AtMost)
            }
        }
    }

    /// A positive multiple of a sum that has only bits. So `0.5 * n < 2` over a range leaves the circuit finite.
    fn added_by_gates(&mut self, Sum { linear, bits }: &Sum) -> Option<Word> {
        (linear.terms.is_empty() && !bits.is_empty()).then_some(())?;
        let unit = bits.iter().fold(linear.constant.clone(), |common, bit| common.gcd(&bit.1));
        let whole =
            |part: &Number| (part / &unit).to_i128().filter(|whole| whole.unsigned_abs() < LARGEST_COEFFICIENT as u128);
        let mut total = Word::constant(whole(&linear.constant)?);
        for (bit, coefficient) in bits {
            let part = self.aig.choose(*bit, &Word::constant(whole(coefficient)?), &Word::constant(0));
            total = self.aig.arithmetic(Arithmetic::Add, &total, &part);
        }
        Some(total)
    }

    fn number_of_bit(&mut self, bit: Lit) -> NumberId {
        *self.numbers_of_bits.entry(bit).or_insert_with(|| {
            let number = self.aig.circuit.numbers.fresh(true);
            for value in [false, true] {
                let has_value = self.aig.is_zero(&Linear::from(number).minus(&Number::from(value).into()));
                self.aig.define(number, bit.is(value), has_value);
            }
            number
        })
    }
}
