//! Exact integer arithmetic on bits.
//!
//! A word is as wide as its range. Sums and products are computed modulo the width of the result, which is exact
//! because the result is known to lie in that range.

use super::{Aig, Lit};
use crate::logic::{Arithmetic, Comparison, Value};

pub type Range = (Value, Value);

/// The value is `low` plus the bits read as an unsigned number, least significant first.
#[derive(Clone, Debug)]
pub struct Word {
    pub range: Range,
    pub bits: Vec<Lit>,
}

pub fn width((low, high): Range) -> usize {
    (Value::BITS - (high - low).leading_zeros()) as usize
}

pub fn binary(value: Value, width: usize) -> impl Iterator<Item = bool> {
    (0..width).map(move |bit| value >> bit & 1 == 1)
}

fn constant_bits(value: Value, width: usize) -> Vec<Lit> {
    binary(value, width).map(Lit::constant).collect()
}

impl Word {
    pub fn constant(value: Value) -> Self {
        Self { range: (value, value), bits: vec![] }
    }

    pub fn flag(bit: Lit) -> Self {
        Self { range: (0, 1), bits: vec![bit] }
    }
}

impl Aig {
    pub fn fresh_word(&mut self, range: Range) -> Word {
        Word { range, bits: (0..width(range)).map(|_| self.leaf()).collect() }
    }

    /// The sum and the carry out.
    fn add_bits(&mut self, a: &[Lit], b: &[Lit], mut carry: Lit) -> (Vec<Lit>, Lit) {
        let sum = a.iter().zip(b).map(|(&a, &b)| {
            let differ = self.xor(a, b);
            let sum = self.xor(differ, carry);
            let both = self.and(a, b);
            let passed = self.and(differ, carry);
            carry = self.or(both, passed);
            sum
        });
        (sum.collect(), carry)
    }

    /// The difference, and whether `a` is at least `b`.
    fn subtract_bits(&mut self, a: &[Lit], b: &[Lit]) -> (Vec<Lit>, Lit) {
        self.add_bits(a, &b.iter().map(|&bit| !bit).collect::<Vec<_>>(), Lit::TRUE)
    }

    /// `word - base`, modulo 2 to the `width`.
    fn offset(&mut self, word: &Word, base: Value, width: usize) -> Vec<Lit> {
        let mut bits = word.bits.clone();
        bits.resize(width, Lit::FALSE);
        self.add_bits(&bits, &constant_bits(word.range.0 - base, width), Lit::FALSE).0
    }

    /// The same value over a range that holds it.
    pub fn fit(&mut self, word: &Word, range: Range) -> Word {
        Word { range, bits: self.offset(word, range.0, width(range)) }
    }

    fn choose_bits(&mut self, condition: Lit, then: &[Lit], otherwise: &[Lit]) -> Vec<Lit> {
        then.iter().zip(otherwise).map(|(&then, &otherwise)| self.mux(condition, then, otherwise)).collect()
    }

    pub fn choose(&mut self, condition: Lit, then: &Word, otherwise: &Word) -> Word {
        let (then, otherwise) = self.align(then, otherwise);
        Word { range: then.range, bits: self.choose_bits(condition, &then.bits, &otherwise.bits) }
    }

    fn align(&mut self, a: &Word, b: &Word) -> (Word, Word) {
        let hull = (a.range.0.min(b.range.0), a.range.1.max(b.range.1));
        (self.fit(a, hull), self.fit(b, hull))
    }

    pub fn compare(&mut self, comparison: Comparison, a: &Word, b: &Word) -> Lit {
        let (a, b) = self.align(a, b);
        let pairs = a.bits.into_iter().zip(b.bits);
        match comparison {
            Comparison::Equal | Comparison::Unequal => {
                let same: Vec<Lit> = pairs.map(|(a, b)| !self.xor(a, b)).collect();
                self.all(same).is(comparison == Comparison::Equal)
            }
            Comparison::Less => self.less(pairs),
            Comparison::AtLeast => !self.less(pairs),
            Comparison::Greater => self.less(pairs.map(|(a, b)| (b, a))),
            Comparison::AtMost => !self.less(pairs.map(|(a, b)| (b, a))),
        }
    }

    fn less(&mut self, pairs: impl Iterator<Item = (Lit, Lit)>) -> Lit {
        pairs.fold(Lit::FALSE, |less_below, (a, b)| {
            let less = self.and(!a, b);
            let at_most = self.or(!a, b);
            let decided_below = self.and(at_most, less_below);
            self.or(less, decided_below)
        })
    }

    /// That the bits spell a value of the range, and not one of the codes beyond it.
    pub fn is_in_range(&mut self, word: &Word) -> Lit {
        let largest = constant_bits(word.range.1 - word.range.0, word.bits.len());
        !self.less(largest.into_iter().zip(word.bits.iter().copied()))
    }

    pub fn arithmetic(&mut self, operator: Arithmetic, a: &Word, b: &Word) -> Word {
        let range = operator.range(a.range, b.range).expect("the model refuses wider terms");
        let size = width(range);
        let (base, bits) = match operator {
            Arithmetic::Add => {
                let left = self.offset(a, a.range.0, size);
                let right = self.offset(b, b.range.0, size);
                (range.0, self.add_bits(&left, &right, Lit::FALSE).0)
            }
            Arithmetic::Subtract => {
                let left = self.offset(a, a.range.0, size);
                // The complement of the bits is the negation but for a constant, and takes no chain of carries.
                let mut right: Vec<Lit> = b.bits.iter().map(|&bit| !bit).collect();
                let base = a.range.0 - b.range.0 - ((1 << right.len()) - 1);
                right.resize(size, Lit::FALSE);
                (base, self.add_bits(&left, &right, Lit::FALSE).0)
            }
            Arithmetic::Multiply => {
                let left = self.offset(a, 0, size);
                let right = self.offset(b, 0, size);
                (0, self.multiply(&left, &right))
            }
            Arithmetic::Divide | Arithmetic::Modulo => (0, self.divide(operator, a, b, size)),
        };
        self.fit(&Word { range: (base, base), bits }, range)
    }

    fn multiply(&mut self, a: &[Lit], b: &[Lit]) -> Vec<Lit> {
        let mut product = vec![Lit::FALSE; a.len()];
        for (shift, &bit) in b.iter().enumerate() {
            let partial: Vec<Lit> = a[..a.len() - shift].iter().map(|&other| self.and(bit, other)).collect();
            let (sum, _) = self.add_bits(&product[shift..], &partial, Lit::FALSE);
            product.splice(shift.., sum);
        }
        product
    }

    fn negate_if(&mut self, condition: Lit, bits: &[Lit]) -> Vec<Lit> {
        let flipped: Vec<Lit> = bits.iter().map(|&bit| self.xor(bit, condition)).collect();
        self.add_bits(&flipped, &constant_bits(0, bits.len()), condition).0
    }

    /// The absolute value, and whether the word is negative.
    fn magnitude(&mut self, word: &Word) -> (Vec<Lit>, Lit) {
        let (low, high) = word.range;
        let is_negative = if low < 0 && high >= 0 {
            self.compare(Comparison::Less, word, &Word::constant(0))
        } else {
            Lit::constant(low < 0)
        };
        let bits = self.offset(word, 0, width((0, low.abs().max(high.abs()))));
        (self.negate_if(is_negative, &bits), is_negative)
    }

    /// Long division of the magnitudes, which rounds toward zero.
    fn divide(&mut self, operator: Arithmetic, a: &Word, b: &Word, size: usize) -> Vec<Lit> {
        let (dividend, a_negative) = self.magnitude(a);
        let (mut divisor, b_negative) = self.magnitude(b);
        divisor.push(Lit::FALSE);
        if (b.range.0..=b.range.1).contains(&0) {
            // A divisor of 0 counts as 1.
            let is_zero = divisor.iter().fold(Lit::TRUE, |all, &bit| self.and(all, !bit));
            divisor[0] = self.or(divisor[0], is_zero);
            divisor.push(Lit::FALSE);
        }
        let mut quotient = vec![];
        let mut remainder = constant_bits(0, divisor.len());
        for &bit in dividend.iter().rev() {
            remainder.pop();
            remainder.insert(0, bit);
            let (reduced, fits) = self.subtract_bits(&remainder, &divisor);
            remainder = self.choose_bits(fits, &reduced, &remainder);
            quotient.insert(0, fits);
        }
        let (mut bits, is_negative) = if operator == Arithmetic::Divide {
            (quotient, self.xor(a_negative, b_negative))
        } else {
            (remainder, a_negative)
        };
        bits.resize(size, Lit::FALSE);
        self.negate_if(is_negative, &bits)
    }
}
