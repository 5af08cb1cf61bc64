//! The type rules of numbers. A range is a set of `int`s, and an `int` is a `real`.

use super::context::Typing;
use crate::logic::{Arithmetic, Comparison, Function, Id, Node, Type, Value};
use crate::model::meaning::{Meaning, Uses};
use crate::number::Number;
use crate::syntax::{Code, Diagnostic, Span, linearity, shortened};

impl Meaning {
    /// The same, as a number that these numbers went into.
    pub fn calculated_from(self, operands: &[Self]) -> Self {
        Self {
            has_decimal: operands.iter().any(|operand| operand.has_decimal),
            truncation: operands.iter().fold(self.truncation, |first, operand| first.or(operand.truncation)),
            ..self
        }
    }
}

impl Typing<'_> {
    /// A whole one stays an integer, so that a model which only copies `1.0` needs no arithmetic.
    pub fn decimal(&mut self, value: Number, span: Span) -> Meaning {
        let meaning = match value.to_i64() {
            Some(whole) => self.number(whole, span),
            None => self.real(value, span),
        };
        Meaning { has_decimal: true, ..meaning }
    }

    fn real(&mut self, value: Number, span: Span) -> Meaning {
        let term = self.store.real(value.clone());
        let meaning = self.term(self.store[term], Uses::default(), span);
        self.with_value(meaning, Some(value))
    }

    /// Notes the value of a term of type `real`, if it is constant.
    fn with_value(&mut self, meaning: Meaning, value: Option<Number>) -> Meaning {
        let literal = value.map(|value| self.store.real(value));
        let real = literal.and_then(|id| if let Node::Real(real) = self.store[id] { Some(real) } else { None });
        Meaning { real, ..meaning }
    }

    pub fn constant_of(&self, meaning: Meaning) -> Option<Number> {
        meaning.constant.map(Number::from).or_else(|| Some(self.store[meaning.real?].clone()))
    }

    fn is_real(&self, meaning: Meaning) -> bool {
        meaning.has_decimal || meaning.term.is_some_and(|term| self.store.type_of(term).is_real())
    }

    fn need_numbers(&mut self, a: Meaning, b: Meaning) -> Option<(Id, Id)> {
        let [left, right] = [a, b].map(|operand| self.need_number(operand, a.constant.or(b.constant)));
        left.zip(right)
    }

    /// The range of an index into an array.
    pub fn need_index(&mut self, index: Meaning) -> Option<(Value, Value)> {
        let term = self.need_number(index, None)?;
        let Type::Range(low, high) = self.store.type_of(term) else {
            let message = format!("an index needs a range, and this is {}", self.describe(term));
            self.problems.error(Code::Type, index.span, message, "give it the range of the array, such as `0..3`");
            return None;
        };
        Some((low, high))
    }

    /// In `x < 1 / 2` few would expect the quotient to be 0.
    pub fn warn_of_truncation(&mut self, a: Meaning, b: Meaning) {
        for (quotient, other) in [(a, b), (b, a)] {
            let is_doubtful = self.is_real(other) && !self.is_real(quotient);
            if let Some(span) = quotient.truncation.filter(|_| is_doubtful && !self.problems.has_too_many_warnings()) {
                self.problems.report(linearity::truncation(self.text, span));
            }
        }
    }

    pub fn minus(&mut self, a: Meaning, span: Span) -> Option<Meaning> {
        let term = self.need_number(a, None)?;
        let negated = match self.store[term] {
            Node::Int(value) if value != i64::MIN => self.number(-value, span),
            Node::Real(real) => self.real(-&self.store[real], span),
            _ => {
                let negated = self.term(Node::Minus(term), a.uses, span);
                let value = a.real.map(|real| -&self.store[real]);
                Meaning { constant: a.constant.map(|value| -value), ..self.with_value(negated, value) }
            }
        };
        Some(negated.calculated_from(&[a]))
    }

    pub fn arithmetic(&mut self, operator: Arithmetic, a: Meaning, b: Meaning, span: Span) -> Option<Meaning> {
        let (left, right) = self.need_numbers(a, b)?;
        self.warn_of_truncation(a, b);
        let divides = operator == Arithmetic::Divide;
        let is_exact = divides && (self.is_real(a) || self.is_real(b));
        let result = match (self.store.type_of(left), self.store.type_of(right)) {
            (Type::Range(least, most), Type::Range(low, high)) if !is_exact => {
                self.on_ranges(operator, [a, b], [(least, most), (low, high)], span)?
            }
            _ => self.on_unbounded(operator, [a, b], is_exact, span)?,
        };
        let is_whole = a.constant.zip(b.constant).is_some_and(|(a, b)| a.checked_rem(b) == Some(0));
        let truncation = (divides && !is_exact && !is_whole).then_some(span);
        Some(Meaning { truncation, ..result }.calculated_from(&[a, b]))
    }

    fn on_unbounded(
        &mut self,
        operator: Arithmetic,
        [a, b]: [Meaning; 2],
        is_exact: bool,
        span: Span,
    ) -> Option<Meaning> {
        let (left, mut right) = a.term.zip(b.term)?;
        let [first, second] = [a, b].map(|operand| self.constant_of(operand));
        let has_real = self.store.type_of(left).widened(self.store.type_of(right)).is_real();
        let checked = linearity::check(operator, has_real || is_exact, [first.as_ref(), second.as_ref()], span);
        let value = checked.map_err(|error| self.problems.report(error)).ok()?;
        if let Some(divisor) = second.filter(|_| matches!(operator, Arithmetic::Divide | Arithmetic::Modulo)) {
            if divisor.is_zero() {
                self.problems.error(Code::ZeroDivisor, b.span, "this divisor is 0", "divide by another number");
                return None;
            }
            // The type of its operands is all that says whether a quotient is exact.
            if is_exact && !has_real {
                right = self.store.real(divisor);
            }
        }
        let result = self.term(Node::Apply(Function::Arithmetic(operator), left, right), a.uses.or(b.uses), span);
        Some(self.with_value(result, value))
    }

    fn on_ranges(
        &mut self,
        operator: Arithmetic,
        [a, b]: [Meaning; 2],
        [left_range, (low, high)]: [(Value, Value); 2],
        span: Span,
    ) -> Option<Meaning> {
        let (left, right) = a.term.zip(b.term)?;
        if operator.range(left_range, (low, high)).is_none() {
            let message = "this can reach past the limit of 2^124 for a product or sum";
            self.problems.error(Code::Limit, span, message, "use narrower ranges");
            return None;
        }
        let constant = a.constant.zip(b.constant).and_then(|(a, b)| operator.apply(a, b));
        let result = self.term(Node::Apply(Function::Arithmetic(operator), left, right), a.uses.or(b.uses), span);
        let result = Meaning { constant, ..result };
        if !matches!(operator, Arithmetic::Divide | Arithmetic::Modulo) || !(low..=high).contains(&0) {
            return Some(result);
        }
        let zero = self.store.add(Node::Int(0));
        let is_zero = self.store.add(Node::Apply(Function::Compare(Comparison::Equal), right, zero));
        let guard =
            format!("{} != 0 {} …", shortened(&self.text[b.span.range()]), self.file.in_language("->", "implies"));
        let help = match b.constant {
            Some(_) => "divide by another number".into(),
            None => format!("guard it, as in `{guard}`, or give it a range that leaves 0 out"),
        };
        let error = Diagnostic::error(Code::ZeroDivisor, b.span, "this divisor can be 0").with_help(help);
        Some(self.faulty_where(result, is_zero, error))
    }

    pub fn comparison(&mut self, comparison: Comparison, a: Meaning, b: Meaning, span: Span) -> Option<Meaning> {
        let (left, right) = if matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            let (left, right) = self.alike(a, b, span)?;
            self.note_comparison(left, right, span);
            (left, right)
        } else {
            self.need_numbers(a, b)?
        };
        self.warn_of_truncation(a, b);
        if let (Type::Range(a_low, a_high), Type::Range(b_low, b_high)) =
            (self.store.type_of(left), self.store.type_of(right))
        {
            let can_hold = match comparison {
                Comparison::Equal => a_low <= b_high && b_low <= a_high,
                Comparison::Unequal => a_low != b_high || b_low != a_high,
                Comparison::Less => a_low < b_high,
                Comparison::AtMost => a_low <= b_high,
                Comparison::Greater => a_high > b_low,
                Comparison::AtLeast => a_high >= b_low,
            };
            let (term, low, high) = if a.constant.is_none() { (a, a_low, a_high) } else { (b, b_low, b_high) };
            if !can_hold && a.constant.and(b.constant).is_none() && !self.problems.has_too_many_warnings() {
                let help = format!("`{}` stays within {low}..{high}", self.short_text(term));
                self.problems.warn(Code::NeverHolds, span, "this comparison can never hold", help);
            }
        }
        Some(self.term(Node::Apply(Function::Compare(comparison), left, right), a.uses.or(b.uses), span))
    }
}
