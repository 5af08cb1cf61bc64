//! Exact rational numbers of any size. Most fit two machine words, and arithmetic on those does not allocate.

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A longer number in a trace would take noticeably long to read, and no search produces one.
const MOST_DIGITS: usize = 20_000;

/// Always in lowest terms and in the smaller form that holds it, so equal numbers have equal fields.
#[derive(Clone, PartialEq, Eq)]
pub struct Number(Form);

#[derive(Clone, PartialEq, Eq)]
enum Form {
    /// The numerator is never `i64::MIN`, so it can be negated. The denominator is positive.
    Small(i64, NonZeroI64),
    Big(Arc<BigRational>),
}

use Form::{Big, Small};

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Number {
    pub const ZERO: Self = Self(Small(0, UNIT));
    pub const ONE: Self = Self(Small(1, UNIT));

    /// For a positive denominator.
    fn of_fraction(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) if numerator != i64::MIN => {
                let common = if denominator == 1 { 1 } else { numerator.gcd(&denominator) };
                Self(Small(numerator / common, NonZeroI64::new(denominator / common).expect("it is positive")))
            }
            _ => BigRational::new(numerator.into(), denominator.into()).into(),
        }
    }

    fn big(&self) -> BigRational {
        match &self.0 {
            Small(numerator, denominator) => BigRational::new_raw((*numerator).into(), denominator.get().into()),
            Big(value) => BigRational::clone(value),
        }
    }

    /// The numerators and denominators of two small numbers, wide enough for a sum of two products.
    #[inline]
    fn small_with(&self, other: &Self) -> Option<[i128; 4]> {
        let (Small(a, b), Small(c, d)) = (&self.0, &other.0) else { return None };
        Some([*a, b.get(), *c, d.get()].map(i128::from))
    }

    /// The commonest case of all, which takes one instruction.
    #[inline]
    fn of_small_integers(&self, other: &Self, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let (&Small(a, UNIT), &Small(b, UNIT)) = (&self.0, &other.0) else { return None };
        operation(a, b).filter(|&result| result != i64::MIN).map(|result| Self(Small(result, UNIT)))
    }

    pub fn power_of_ten(exponent: i32) -> Self {
        let power = (0..exponent.unsigned_abs()).fold(Self::ONE, |power, _| &power * &10.into());
        if exponent < 0 { &Self::ONE / &power } else { power }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    /// How it compares with 0.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Small(numerator, _) => numerator.cmp(&0),
            Big(value) if value.numer().is_negative() => Ordering::Less,
            Big(_) => Ordering::Greater,
        }
    }

    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, denominator) => *denominator == UNIT,
            Big(value) => value.is_integer(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Small(numerator, denominator) => numerator.div_euclid(denominator.get()).into(),
            Big(value) => value.numer().div_floor(value.denom()).into(),
        }
    }

    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    /// Rounded toward zero.
    pub fn trunc(&self) -> Self {
        if self.is_negative() { self.ceil() } else { self.floor() }
    }

    /// The greatest number of which both are whole multiples, or 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.abs(), other.abs());
        while !b.is_zero() {
            let rest = &a - &(&(&a / &b).floor() * &b);
            (a, b) = (b, rest);
        }
        a
    }

    /// `None` unless it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Small(numerator, denominator) => (*denominator == UNIT).then_some((*numerator).into()),
            Big(value) => value.numer().to_i128().filter(|_| value.is_integer()),
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        self.to_i128()?.try_into().ok()
    }

    /// The machine words that it takes beyond those of a small number.
    pub fn extra_words(&self) -> u64 {
        if let Big(value) = &self.0 { 1 + (value.numer().bits() + value.denom().bits()) / 64 } else { 0 }
    }

    /// Reads what `Display` writes: `-12`, `0.25` or `1/3`.
    pub fn parse(text: &str) -> Option<Self> {
        let natural = |digits: &str| {
            let is_plain = (1..=MOST_DIGITS).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit());
            let append = |high: Self, digit: u8| &(&high * &10.into()) + &i64::from(digit - b'0').into();
            is_plain.then(|| digits.bytes().fold(Self::ZERO, append))
        };
        let digits = text.strip_prefix('-').unwrap_or(text);
        let magnitude = match (digits.split_once('/'), digits.split_once('.')) {
            (Some((above, below)), _) => &natural(above)? / &natural(below).filter(Self::is_positive)?,
            (_, Some((whole, part))) => {
                &natural(whole)? + &(&natural(part)? * &Self::power_of_ten(-(part.len() as i32)))
            }
            _ => natural(digits)?,
        };
        Some(if digits.len() < text.len() { -&magnitude } else { magnitude })
    }

    /// The number of digits after the point, if its decimal ends.
    pub fn decimal_places(&self) -> Option<usize> {
        let (mut rest, mut places) = (self.fraction().1, 0);
        while rest != Self::ONE {
            rest = &rest / &Some(rest.gcd(&10.into())).filter(|common| *common != Self::ONE)?;
            places += 1;
        }
        Some(places)
    }

    /// Its numerator and its denominator.
    pub fn fraction(&self) -> (Self, Self) {
        match &self.0 {
            Small(numerator, denominator) => ((*numerator).into(), denominator.get().into()),
            Big(value) => (value.numer().clone().into(), value.denom().clone().into()),
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        let denominator = value.denom().to_i64().and_then(NonZeroI64::new);
        match value.numer().to_i64().filter(|&numerator| numerator != i64::MIN).zip(denominator) {
            Some((numerator, denominator)) => Self(Small(numerator, denominator)),
            None => Self(Big(value.into())),
        }
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(value: $integer) -> Self {
                Self::of_fraction(value.into(), 1)
            }
        }
    )*};
}

from_integers!(bool, i32, u32, i64, i128);

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: Self) -> Number {
        self.of_small_integers(other, i64::checked_add).unwrap_or_else(|| sum(self, other))
    }
}

fn sum(left: &Number, right: &Number) -> Number {
    match left.small_with(right) {
        _ if left.is_zero() => right.clone(),
        _ if right.is_zero() => left.clone(),
        Some([a, b, c, d]) if b == d => Number::of_fraction(a + c, b),
        Some([a, b, c, d]) => Number::of_fraction(a * d + c * b, b * d),
        None => (left.big() + right.big()).into(),
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: Self) -> Number {
        self.of_small_integers(other, i64::checked_mul).unwrap_or_else(|| product(self, other))
    }
}

fn product(left: &Number, right: &Number) -> Number {
    match left.small_with(right) {
        Some([1, 1, ..] | [_, _, 0, _]) => right.clone(),
        Some([_, _, 1, 1] | [0, ..]) => left.clone(),
        Some([a, b, c, d]) => Number::of_fraction(a * c, b * d),
        None => (left.big() * right.big()).into(),
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match &self.0 {
            Small(numerator, denominator) => Number(Small(-numerator, *denominator)),
            Big(_) => (-self.big()).into(),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    #[inline]
    fn sub(self, other: Self) -> Number {
        self + &-other
    }
}

impl Div for &Number {
    type Output = Number;

    /// The divisor must not be 0.
    fn div(self, other: Self) -> Number {
        let reciprocal = match &other.0 {
            Small(numerator, denominator) => {
                let below = NonZeroI64::new(numerator.abs()).expect("nothing is divided by 0");
                Number(Small(if *numerator < 0 { -denominator.get() } else { denominator.get() }, below))
            }
            Big(value) => value.recip().into(),
        };
        Mul::mul(self, &reciprocal)
    }
}

impl AddAssign<&Number> for Number {
    #[inline]
    fn add_assign(&mut self, other: &Number) {
        *self = &*self + other;
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.small_with(other) {
            Some([a, b, c, d]) if b == d => a.cmp(&c),
            Some([a, b, c, d]) => (a * d).cmp(&(c * b)),
            None => (self - other).sign(),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::hash::Hash for Number {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match &self.0 {
            Small(numerator, denominator) => (numerator, denominator).hash(state),
            Big(value) => (value.numer(), value.denom()).hash(state),
        }
    }
}

/// An integer, a decimal if that ends, or else a fraction.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.0, self.decimal_places()) {
            (Small(numerator, _), Some(0)) => numerator.fmt(out),
            (Big(value), Some(0)) => write_digits(value.numer(), out),
            (_, Some(places)) => {
                let digits = (&self.abs() * &Self::power_of_ten(places as i32)).to_string();
                let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
                let (whole, part) = digits.split_at(digits.len() - places);
                write!(out, "{}{whole}.{part}", if self.is_negative() { "-" } else { "" })
            }
            (_, None) => write!(out, "{}/{}", self.fraction().0, self.fraction().1),
        }
    }
}

/// The library's own conversion is made for far longer numbers, and would add much to the page's size.
fn write_digits(value: &BigInt, out: &mut fmt::Formatter) -> fmt::Result {
    let (mut rest, mut groups) = (value.abs(), vec![]);
    while rest.is_positive() {
        let group;
        (rest, group) = rest.div_mod_floor(&1_000_000_000.into());
        groups.push(group.to_i64().expect("it has nine digits"));
    }
    write!(out, "{}{}", if value.is_negative() { "-" } else { "" }, groups.pop().unwrap_or(0))?;
    groups.iter().rev().try_for_each(|group| write!(out, "{group:09}"))
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'a> Deserialize<'a> for Number {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?).ok_or_else(|| de::Error::custom("this is no number"))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::for_all;

    fn any_fraction() -> impl Strategy<Value = BigRational> {
        let edge = |around: i128| (-3..=3i128).prop_map(move |offset| around + offset);
        let part = || prop_oneof![-12..=12i128, edge(1 << 63), edge(-(1 << 63)), edge(1 << 31), any::<i128>()];
        (part(), prop_oneof![Just(1), part()])
            .prop_map(|(above, below)| BigRational::new(above.into(), if below == 0 { 1 } else { below }.into()))
    }

    #[test]
    fn arithmetic_agrees_with_big_rationals_at_the_edges_of_a_word() {
        for_all(4000, (any_fraction(), any_fraction()), |(a, b)| {
            let [x, y] = [&a, &b].map(|value| Number::from(value.clone()));
            assert_eq!(&x + &y, (&a + &b).into());
            assert_eq!(&x - &y, (&a - &b).into());
            assert_eq!(&x * &y, (&a * &b).into());
            if !y.is_zero() {
                assert_eq!(&x / &y, (&a / &b).into());
                assert!((&x / &x.gcd(&y)).is_integer() && (&y / &x.gcd(&y)).is_integer());
            }
            assert_eq!(x.cmp(&y), a.cmp(&b));
            assert_eq!([x.floor(), x.ceil(), x.trunc()], [a.floor(), a.ceil(), a.trunc()].map(Number::from));
            assert_eq!(Number::parse(&x.to_string()), Some(x));
        });
    }

    #[test]
    fn a_number_is_written_as_plainly_as_it_can_be() {
        let written = |text| Number::parse(text).map(|number| number.to_string());
        for (text, plain) in [("2.50", "2.5"), ("-1/4", "-0.25"), ("2/6", "1/3"), ("6/3", "2"), ("-0", "0")] {
            assert_eq!(written(text).as_deref(), Some(plain));
        }
        for text in ["-9223372036854775808", "1000000000000000000000000000001", "0.000000000000000000000000000001"] {
            assert_eq!(written(text).as_deref(), Some(text));
        }
        for text in ["", "-", "1/0", "1.", ".5", "1e3", "+1", "1/-2", "--1", "1.5/2", "٣"] {
            assert_eq!(written(text), None, "{text}");
        }
    }
}
