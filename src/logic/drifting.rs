//! A term's value over time. From some point on, each pass of the loop adds the same amount at the same step.

use super::periodic::{LoopShape, Periodic};
use super::{Arithmetic, Comparison, Connective, Function};
use crate::number::Number;

/// Each cell has a value, and what a pass adds to it. Before the loop that is 0.
pub struct Drifting(Periodic<Option<(Number, Number)>>);

impl Drifting {
    /// From the start of the loop on, `value` must be affine in the number of passes. Two passes then tell it all.
    pub fn tabulate(shape: LoopShape, may_drift: bool, value: &dyn Fn(usize) -> Option<Number>) -> Self {
        Self(Periodic::tabulate(shape, |position| {
            let now = value(position)?;
            let is_repeated = may_drift && position >= shape.loop_start;
            let drift = if is_repeated { &value(position + shape.period)? - &now } else { Number::ZERO };
            Some((now, drift))
        }))
    }

    pub fn at(&self, position: usize) -> Option<Number> {
        let (value, drift) = self.0.at(position)?;
        Some(if drift.is_zero() { value } else { &value + &(&drift * &(self.0.passes(position) as i64).into()) })
    }

    pub fn drift(&self, position: usize) -> Number {
        self.0.at(position).map_or(Number::ZERO, |cell| cell.1)
    }

    pub fn loop_start(&self) -> usize {
        self.0.loop_start()
    }
}

/// `is_exact` says whether a quotient is that of reals. A divisor is 0 only where a guard makes the result irrelevant,
/// and then counts as 1.
pub fn calculate(function: Function, is_exact: bool, a: &Number, b: &Number) -> Number {
    let quotient = || if b.is_zero() { a.clone() } else { a / b };
    match function {
        Function::Arithmetic(Arithmetic::Add) => a + b,
        Function::Arithmetic(Arithmetic::Subtract) => a - b,
        Function::Arithmetic(Arithmetic::Multiply) => a * b,
        Function::Arithmetic(Arithmetic::Divide) if is_exact => quotient(),
        Function::Arithmetic(Arithmetic::Divide) => quotient().trunc(),
        Function::Arithmetic(Arithmetic::Modulo) => &(&quotient() - &quotient().trunc()) * b,
        Function::Compare(Comparison::Equal) | Function::Logic(Connective::Iff) => (a == b).into(),
        Function::Compare(Comparison::Unequal) | Function::Logic(Connective::Xor) => (a != b).into(),
        Function::Compare(Comparison::Less) => (a < b).into(),
        Function::Compare(Comparison::AtMost) | Function::Logic(Connective::Implies) => (a <= b).into(),
        Function::Compare(Comparison::Greater) => (a > b).into(),
        Function::Compare(Comparison::AtLeast) => (a >= b).into(),
        Function::Logic(Connective::And) => (!a.is_zero() && !b.is_zero()).into(),
        Function::Logic(Connective::Or) => (!a.is_zero() || !b.is_zero()).into(),
    }
}

/// Whether the signs show that the result is affine in the number of passes, when the operands drift by these amounts.
/// For a comparison that means that it keeps its truth.
pub fn stays_affine(function: Function, is_exact: bool, [a, b]: [&Number; 2], [by_a, by_b]: [&Number; 2]) -> bool {
    match function {
        _ if by_a.is_zero() && by_b.is_zero() => true,
        Function::Compare(comparison) => {
            let (now, trend) = (a.cmp(b), by_a.cmp(by_b));
            let is_order = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
            let [now_holds, ends_holding] = [(a, b), (by_a, by_b)].map(|(a, b)| calculate(function, is_exact, a, b));
            trend.is_eq() || now == trend || is_order && now_holds == ends_holding
        }
        Function::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => true,
        Function::Arithmetic(Arithmetic::Multiply) => by_a.is_zero() || by_b.is_zero(),
        Function::Arithmetic(Arithmetic::Divide) if is_exact => by_b.is_zero(),
        Function::Arithmetic(Arithmetic::Divide | Arithmetic::Modulo) => {
            by_b.is_zero() && !b.is_zero() && (by_a / b).is_integer() && a.sign() != by_a.sign().reverse()
        }
        Function::Logic(_) => false,
    }
}
