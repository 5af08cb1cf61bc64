//! The type rules: one operation applied to what its operands are.

use super::context::Typing;
use super::values::{Array, Evaluated, SetNode, Sort};
use crate::logic::{Arithmetic, Comparison, Connective, Id, Type};
use crate::syntax::faults::FaultId;
use crate::syntax::smv::program::{Builtin, Operation};
use crate::syntax::{Code, Diagnostic, Span, linearity};

impl Typing<'_> {
    pub fn apply(&mut self, operation: &Operation, given: &[Evaluated], span: Span) -> Option<Evaluated> {
        let next = given.iter().find_map(|operand| operand.next);
        let input = given.iter().find_map(|operand| operand.input);
        let is_temporal = given.iter().any(|operand| matches!(operand.sort, Sort::Ltl(_) | Sort::Ctl(_)));
        let (sort, fault) = match (operation, given) {
            (&Operation::Case(_), _) => self.case(given, None, span)?,
            (Operation::Conditional, &[_, _, otherwise]) => self.case(&given[..2], Some(otherwise), span)?,
            (&Operation::Connect(connective), &[a, b]) if !is_temporal => self.connective(connective, a, b)?,
            (Operation::Element, &[array, index]) => {
                let element = self.element(array, index, span)?;
                return Some(Evaluated {
                    next: next.or(element.next),
                    input: input.or(element.input),
                    span,
                    ..element
                });
            }
            (Operation::Call(Builtin::Next, _), &[a]) => return self.next(a, span),
            _ => {
                let (sort, own) = self.strict(operation, given, is_temporal, span)?;
                (sort, given.iter().fold(own, |fault, operand| self.values.faults.either(fault, operand.fault)))
            }
        };
        let truncation = self.truncation(operation, given, sort, span);
        Some(Evaluated { sort, fault, next, input, truncation, span })
    }

    /// Warns of a quotient of integers among reals, and gives the place of one that is still to be watched.
    fn truncation(&mut self, operation: &Operation, given: &[Evaluated], result: Sort, span: Span) -> Option<Span> {
        let has = |sort, test: fn(Type) -> bool| matches!(sort, Sort::Scalar(term) if test(self.store.type_of(term)));
        let inner = given.iter().find_map(|operand| operand.truncation);
        if given.iter().any(|operand| has(operand.sort, Type::is_real)) {
            inner.into_iter().for_each(|place| self.problems.report(linearity::truncation(self.text, place)));
            return None;
        }
        let own = (*operation == Operation::Arithmetic(Arithmetic::Divide)).then_some(span);
        inner.or(own).filter(|_| has(result, Type::is_number))
    }

    /// An operation that uses all its operands, with the fault that it adds to theirs.
    fn strict(
        &mut self,
        operation: &Operation,
        given: &[Evaluated],
        is_temporal: bool,
        span: Span,
    ) -> Option<(Sort, Option<FaultId>)> {
        let term = match (operation, given) {
            (&Operation::Bool(value), _) => self.truth(value),
            (&Operation::Number(value), _) => self.number(value.into()),
            (Operation::Decimal(value), _) => self.store.real(value.clone()),
            (Operation::Not, &[a]) if !is_temporal => self.need_boolean(a).map(|a| self.not(a))?,
            (Operation::Minus, &[a]) => self.need_number(a).map(|a| self.negative(a))?,
            (&Operation::Arithmetic(operator), &[a, b]) => return self.arithmetic(operator, a, b, span),
            (&Operation::Compare(comparison @ (Comparison::Equal | Comparison::Unequal)), _) if is_temporal => {
                let connective = if comparison == Comparison::Equal { Connective::Iff } else { Connective::Xor };
                return Some((self.temporal(&Operation::Connect(connective), given, span)?, None));
            }
            (&Operation::Compare(comparison), &[a, b]) => self.comparison(comparison, a, b, span)?,
            (Operation::In, &[a, b]) => {
                let (part, whole) = self.need_set(a).zip(self.need_set(b))?;
                self.is_subset(part, whole, span)?
            }
            (&Operation::Call(builtin, _), _) => self.call(builtin, given, span)?,
            (Operation::Range, &[low, high]) => {
                let (low, high) = self.need_constant(low).zip(self.need_constant(high))?;
                if low > high {
                    return self.problems.error(
                        Code::EmptyRange,
                        span,
                        format!("the range {low}..{high} is empty"),
                        "put the smaller end first",
                    );
                }
                return Some((Sort::Set(self.add_set(SetNode::Range(low, high))), None));
            }
            (Operation::Set(1), &[only]) if matches!(only.sort, Sort::Scalar(_)) => return Some((only.sort, None)),
            (Operation::Set(_), _) => {
                let members: Option<Vec<usize>> = given.iter().map(|&member| self.need_set(member)).collect();
                let union = members?.into_iter().reduce(|a, b| self.add_set(SetNode::Union(a, b)))?;
                return Some((Sort::Set(union), None));
            }
            (Operation::Array(_), _) => {
                self.values.arrays.push(Array { low: 0, elements: given.to_vec() });
                return Some((Sort::Array(self.values.arrays.len() - 1), None));
            }
            _ => return Some((self.temporal(operation, given, span)?, None)),
        };
        Some((Sort::Scalar(term), None))
    }

    /// An operand that settles the result masks a fault of the other.
    fn connective(&mut self, connective: Connective, a: Evaluated, b: Evaluated) -> Option<(Sort, Option<FaultId>)> {
        let (left, right) = self.need_boolean(a).zip(self.need_boolean(b))?;
        let mut fault = None;
        for (own, other, other_is_left) in [(a.fault, right, false), (b.fault, left, true)] {
            let matters = match connective {
                _ if own.is_none() => continue,
                Connective::And => other,
                Connective::Implies if other_is_left => other,
                Connective::Or | Connective::Implies => self.not(other),
                Connective::Iff | Connective::Xor => self.truth(true),
            };
            let own = self.guarded(matters, own);
            fault = self.values.faults.either(fault, own);
        }
        Some((Sort::Scalar(self.connect(connective, left, right)), fault))
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        a: Evaluated,
        b: Evaluated,
        span: Span,
    ) -> Option<(Sort, Option<FaultId>)> {
        let (left, right) = self.need_number(a).zip(self.need_number(b))?;
        if !matches!(operator, Arithmetic::Divide | Arithmetic::Modulo) {
            return Some((Sort::Scalar(self.calculate(operator, left, right, span)?), None));
        }
        let is_zero = self.compare_with(Comparison::Equal, right, 0);
        let error = Diagnostic::error(Code::ZeroDivisor, b.span, "this divisor is 0")
            .with_help("guard the division with a `case`");
        Some((Sort::Scalar(self.divide(operator, left, right, span)?), self.fault_where(is_zero, error, None)))
    }

    fn comparison(&mut self, comparison: Comparison, a: Evaluated, b: Evaluated, span: Span) -> Option<Id> {
        if !matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            return self.need_number(a).zip(self.need_number(b)).map(|(a, b)| self.compare(comparison, a, b));
        }
        let (left, right) = match (a.sort, b.sort) {
            (Sort::Scalar(left), Sort::Scalar(right)) => (left, right),
            (Sort::Scalar(_), _) => return self.refuse_sort(b, "a value"),
            _ => return self.refuse_sort(a, "a value"),
        };
        let equal = self.equality(left, right, span)?;
        Some(if comparison == Comparison::Equal { equal } else { self.not(equal) })
    }

    fn call(&mut self, builtin: Builtin, given: &[Evaluated], span: Span) -> Option<Id> {
        let type_of =
            |this: &Self, sort| if let Sort::Scalar(term) = sort { Some(this.store.type_of(term)) } else { None };
        match (builtin, given) {
            (Builtin::ToInt, &[a]) if type_of(self, a.sort) != Some(Type::Bool) => self.need_integer(a),
            (Builtin::Count, _) | (Builtin::ToInt, [_]) => {
                let [zero, one] = [0, 1].map(|digit| self.number(digit));
                let mut sum = None;
                for &operand in given {
                    let digit = self.need_boolean(operand).map(|holds| self.choose(holds, one, zero))?;
                    sum = Some(sum.map_or(Some(digit), |sum| self.calculate(Arithmetic::Add, sum, digit, span))?);
                }
                sum
            }
            (Builtin::Bool, &[a]) if type_of(self, a.sort) == Some(Type::Bool) => self.need_boolean(a),
            (Builtin::Bool, &[a]) => self.need_number(a).map(|a| self.compare_with(Comparison::Unequal, a, 0)),
            (Builtin::Abs, &[a]) => self.need_number(a).map(|a| self.magnitude(a)),
            (Builtin::Min | Builtin::Max, &[a, b]) => {
                let (a, b) = self.need_number(a).zip(self.need_number(b))?;
                let is_first =
                    self.compare(if builtin == Builtin::Min { Comparison::Less } else { Comparison::Greater }, a, b);
                Some(self.choose(is_first, a, b))
            }
            _ => self.problems.error(
                Code::Syntax,
                span,
                "this has the wrong number of arguments",
                "`min` and `max` take two, `count` any, the rest one",
            ),
        }
    }

    fn next(&mut self, a: Evaluated, span: Span) -> Option<Evaluated> {
        let mut copied = self.values.arrays.len();
        let result = self.shallow_next(a, span)?;
        while copied < self.values.arrays.len() {
            self.problems.grow(self.values.arrays[copied].elements.len(), span)?;
            for at in 0..self.values.arrays[copied].elements.len() {
                self.values.arrays[copied].elements[at] =
                    self.shallow_next(self.values.arrays[copied].elements[at], span)?;
            }
            copied += 1;
        }
        Some(result)
    }

    /// Of an array it makes a copy, whose elements are still those of this state.
    fn shallow_next(&mut self, a: Evaluated, span: Span) -> Option<Evaluated> {
        if let Some(place) = a.input {
            return self.problems.error(Code::Misplaced, place, "an input has no next value", "make it a `VAR`");
        }
        if let Some(place) = a.next {
            return self.problems.error(
                Code::Misplaced,
                place,
                "`next` cannot stand inside `next`",
                "keep the value in a variable for one step",
            );
        }
        let sort = match a.sort {
            Sort::Scalar(term) => Sort::Scalar(self.prime(term, span)?),
            Sort::Set(set) => Sort::Set(self.prime_set(set, span)?),
            Sort::Array(array) => {
                self.values.arrays.push(self.values.arrays[array].clone());
                Sort::Array(self.values.arrays.len() - 1)
            }
            _ => return self.refuse_sort(a, "a value"),
        };
        let fault = a.fault.and_then(|fault| self.prime_fault(fault, span));
        Some(Evaluated { sort, fault, next: Some(span), input: None, span, ..a })
    }

    /// `lines` are conditions and values in turn.
    fn case(
        &mut self,
        lines: &[Evaluated],
        otherwise: Option<Evaluated>,
        span: Span,
    ) -> Option<(Sort, Option<FaultId>)> {
        let conditions: Option<Vec<Id>> = lines.iter().step_by(2).map(|&line| self.need_boolean(line)).collect();
        let conditions = conditions?;
        let (mut sort, mut fault) =
            otherwise.map_or((lines[lines.len() - 1].sort, None), |last| (last.sort, last.fault));
        for (line, &condition) in lines.chunks(2).zip(&conditions).rev() {
            sort = self.choice(condition, line[1], sort, span)?;
            let fails = self.not(condition);
            let later = self.guarded(fails, fault);
            let own = self.guarded(condition, line[1].fault);
            let own = self.values.faults.either(line[0].fault, own);
            fault = self.values.faults.either(own, later);
        }
        if otherwise.is_none() {
            let any = self.any(conditions);
            let none = self.not(any);
            let error = Diagnostic::error(
                Code::NotExhaustive,
                Span { end: span.start + "case".len() as u32, ..span },
                "this `case` is not exhaustive: no condition holds",
            );
            let own = self.fault_where(none, error.with_help("end it with a line such as `TRUE : x;`"), None);
            fault = self.values.faults.either(fault, own);
        }
        Some((sort, fault))
    }

    fn choice(&mut self, condition: Id, then: Evaluated, otherwise: Sort, span: Span) -> Option<Sort> {
        if let (Sort::Scalar(a), Sort::Scalar(b)) = (then.sort, otherwise) {
            let (a, b) = self.unified(a, b, then.span)?;
            // A choice among many symbols has an enumeration of its own.
            let values = if let Type::Enum(of) = self.store.type_of(b) { self.store.members(of).len() } else { 0 };
            self.problems.grow(1 + values / 8, span)?;
            return Some(Sort::Scalar(self.choose(condition, a, b)));
        }
        if let (Sort::Array(_), Sort::Array(_)) = (then.sort, otherwise) {
            let choices = vec![(condition, then), (condition, Evaluated::new(otherwise, span))];
            return Some(self.one_of(choices, span)?.sort);
        }
        let (a, b) = self.need_set(then).zip(self.need_set(Evaluated::new(otherwise, span)))?;
        Some(Sort::Set(match self.constant(condition) {
            Some(holds) => [b, a][holds as usize],
            None => self.add_set(SetNode::Choice(condition, a, b)),
        }))
    }

    fn element(&mut self, array: Evaluated, index: Evaluated, span: Span) -> Option<Evaluated> {
        let Sort::Array(which) = array.sort else { return self.refuse_sort(array, "an array") };
        let term = self.need_integer(index)?;
        let low = self.values.arrays[which].low;
        let high = low + self.values.arrays[which].elements.len() as i128 - 1;
        let is_inside = self.is_between(term, low, high);
        let is_outside = self.not(is_inside);
        let error = Diagnostic::error(
            Code::OutOfRange,
            index.span,
            format!("the array has the indices {low}..{high}, and this one is {{}}"),
        );
        let own =
            self.fault_where(is_outside, error.with_help("guard it with a `case`, or narrow its range"), Some(term));
        let (least, most) = self.bounds(term);
        let choices = (least.clamp(low, high)..=most.clamp(low, high))
            .map(|at| (at, self.values.arrays[which].elements[(at - low) as usize]));
        let choices: Vec<(i128, Evaluated)> = choices.collect();
        let choices = choices
            .into_iter()
            .map(|(at, element)| (self.compare_with(Comparison::Equal, term, at), element))
            .collect();
        let element = self.one_of(choices, span)?;
        let fault = [own, array.fault, index.fault]
            .into_iter()
            .fold(element.fault, |fault, other| self.values.faults.either(fault, other));
        Some(Evaluated { fault, input: element.input.map(|_| span), ..element })
    }

    /// The first element whose condition holds, or else the last. Of arrays it is an array, as deep as they are.
    fn one_of(&mut self, choices: Vec<(Id, Evaluated)>, span: Span) -> Option<Evaluated> {
        self.problems.grow(3 * choices.len(), span)?;
        if let [(_, only)] = choices[..] {
            return Some(only);
        }
        let mut result = Evaluated::new(Sort::Array(0), span);
        // Each with the array and the place that its result goes to.
        let mut pending = vec![(choices, None)];
        while let Some((choices, place)) = pending.pop() {
            self.problems.grow(3 * choices.len(), span)?;
            let (&(_, mut chosen), earlier) = choices.split_last()?;
            if let Sort::Array(last) = chosen.sort {
                let copy = self.values.arrays[last].clone();
                let indices = |array: &Array| (array.low, array.elements.len());
                for at in 0..copy.elements.len() {
                    let column = choices.iter().map(|&(condition, row)| match row.sort {
                        Sort::Array(row) if indices(&self.values.arrays[row]) == indices(&copy) => {
                            Some((condition, self.values.arrays[row].elements[at]))
                        }
                        _ => None,
                    });
                    let Some(column) = column.collect() else {
                        return self.problems.error(
                            Code::Type,
                            span,
                            "this chooses among arrays with different indices",
                            "give all the same range",
                        );
                    };
                    pending.push((column, Some((self.values.arrays.len(), at))));
                }
                self.problems.grow(copy.elements.len() * choices.len(), span)?;
                chosen.sort = Sort::Array(self.values.arrays.len());
                self.values.arrays.push(copy);
            } else {
                for &(condition, element) in earlier.iter().rev() {
                    chosen.sort = self.choice(condition, Evaluated { span, ..element }, chosen.sort, span)?;
                    chosen.fault = self.values.faults.either(chosen.fault, element.fault);
                    chosen.next = chosen.next.or(element.next);
                    chosen.input = chosen.input.or(element.input);
                }
            }
            match place {
                Some((array, at)) => self.values.arrays[array].elements[at] = chosen,
                None => result = chosen,
            }
        }
        Some(result)
    }
}
