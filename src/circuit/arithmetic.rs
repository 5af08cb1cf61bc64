//! Terms over `int` and `real` to the numbers of a circuit.

use super::Lit;
use super::linear::NumberId;
use super::sums::{Cases, Sum, always, as_linear, scaled};
use super::translate::Translator;
use super::word::Word;
use crate::logic::{Arithmetic, Comparison, Direction, Function, Id, Node, Store, Type, VarId};
use crate::number::Number;

fn as_constant(cases: &Cases) -> Option<Number> {
    as_linear(cases).filter(|linear| linear.terms.is_empty()).map(|linear| linear.constant.clone())
}

impl Translator<&Store> {
    /// Of any translated term that is a number. A choice among words keeps its cases.
    fn cases_of(&mut self, term: Id) -> Cases {
        let mut pending = vec![term];
        while let Some(&id) = pending.last() {
            let cases = match self.store[id] {
                _ if self.numeric.is_translated(id) => self.numeric.cases[&id].clone(),
                Node::Ite { condition, then, otherwise, .. } => {
                    let waiting = [then, otherwise].into_iter().find(|&branch| !self.numeric.is_translated(branch));
                    if let Some(branch) = waiting {
                        pending.push(branch);
                        continue;
                    }
                    let holds = self.condition(condition);
                    self.formulas.choose_cases(holds, &self.numeric.cases[&then], &self.numeric.cases[&otherwise])
                }
                _ => vec![(Lit::TRUE, Sum::of_word(&self.words[&id]))],
            };
            self.numeric.cases.insert(id, cases);
            pending.pop();
        }
        self.numeric.cases[&term].clone()
    }

    pub fn compare_numbers(&mut self, comparison: Comparison, a: Id, b: Id) -> Lit {
        let [a, b] = [a, b].map(|term| self.cases_of(term));
        self.formulas.compare_cases(comparison, &a, &b)
    }

    /// For a term that has no word. Its operands have been translated.
    pub fn translate_number(&mut self, id: Id) {
        let cases = match self.store[id] {
            Node::Real(real) => always(self.store[real].clone()),
            Node::Var(variable) => always(self.number(variable)),
            Node::Minus(a) => scaled(&self.cases_of(a), &-&Number::ONE),
            Node::Apply(Function::Arithmetic(operator), a, b) => {
                let [a, b] = [a, b].map(|term| self.cases_of(term));
                self.calculate(operator, self.store.type_of(id).is_real(), &a, &b)
            }
            Node::Next { term, .. } => {
                let now = self.cases_of(term);
                self.formulas.foresee_cases(&now)
            }
            Node::At { direction, term, condition, default } => {
                let (value, holds) = (self.cases_of(term), self.condition(condition));
                if direction == Direction::Past {
                    self.last_value(&value, holds, default)
                } else {
                    self.next_value(&value, holds, default)
                }
            }
            _ => self.cases_of(id),
        };
        self.numeric.cases.insert(id, cases);
    }

    fn calculate(&mut self, operator: Arithmetic, is_exact: bool, a: &Cases, b: &Cases) -> Cases {
        // As for words, a divisor of 0 counts as 1.
        let divisor =
            || Some(as_constant(b).expect("the model is linear")).filter(|it| !it.is_zero()).unwrap_or(Number::ONE);
        match (operator, as_constant(a)) {
            (Arithmetic::Add, _) => self.formulas.add_cases(a, &Number::ONE, b),
            (Arithmetic::Subtract, _) => self.formulas.add_cases(a, &-&Number::ONE, b),
            (Arithmetic::Multiply, Some(factor)) => scaled(b, &factor),
            (Arithmetic::Multiply, None) => scaled(a, &as_constant(b).expect("the model is linear")),
            (Arithmetic::Divide, _) if is_exact => scaled(a, &(&Number::ONE / &divisor())),
            (Arithmetic::Divide, _) => always(self.quotient(a, &divisor())),
            (Arithmetic::Modulo, _) => {
                let quotient = always(self.quotient(a, &divisor()));
                self.formulas.add_cases(a, &-&divisor(), &quotient)
            }
        }
    }

    /// The quotient of a sum of the state is part of the state, so that a proof can speak of the remainder.
    fn quotient(&mut self, dividend: &Cases, divisor: &Number) -> NumberId {
        if let Some(&known) = self.numeric.quotients.get(&(dividend.clone(), divisor.clone())) {
            return known;
        }
        let quotient = self.formulas.aig.circuit.numbers.fresh(true);
        self.define_quotient(quotient, dividend, divisor);
        let numbers = &self.formulas.aig.circuit.numbers;
        let is_visible = |number| numbers.visible.iter().any(|visible| visible.0 == number);
        if as_linear(dividend).is_some_and(|sum| sum.terms.iter().all(|term| is_visible(term.0))) {
            let later = self.formulas.foresee_cases(dividend);
            let next = self.formulas.aig.circuit.numbers.foresee(quotient);
            self.define_quotient(next, &later, divisor);
        }
        quotient
    }

    /// The remainder is smaller than the divisor, and has the sign of the dividend.
    fn define_quotient(&mut self, quotient: NumberId, dividend: &Cases, divisor: &Number) {
        let formulas = &mut self.formulas;
        let remainder = formulas.add_cases(dividend, &-divisor, &always(quotient));
        let is_negative = formulas.compare_cases(Comparison::Less, dividend, &always(Number::ZERO));
        for (condition, comparison, bound) in [
            (Lit::TRUE, Comparison::Less, divisor.abs()),
            (Lit::TRUE, Comparison::Greater, -&divisor.abs()),
            (is_negative, Comparison::AtMost, Number::ZERO),
            (!is_negative, Comparison::AtLeast, Number::ZERO),
        ] {
            let holds = formulas.compare_cases(comparison, &remainder, &always(bound));
            formulas.aig.define(quotient, condition, holds);
        }
        self.numeric.quotients.insert((dividend.clone(), divisor.clone()), quotient);
    }

    /// Makes a number part of the state. It keeps its value through each step where `changes` is false. Gives its next
    /// value.
    fn hold(&mut self, number: NumberId, changes: Lit) -> NumberId {
        let next = self.formulas.aig.circuit.numbers.foresee(number);
        self.formulas.define(next, !changes, &always(number));
        next
    }

    /// For `x' = term`, where nothing else has given `x` its next value, and any value of the term fits. Says whether
    /// it is so. The term has been translated.
    pub fn define_next(&mut self, variable: VarId, condition: Lit, term: Id) -> bool {
        let ty = self.store[variable].ty;
        let is_free = self.moves(variable).is_none_or(|moves| moves == condition);
        let fits = ty.is_real() || ty.is_unbounded() && !self.store.type_of(term).is_real();
        let is_first = is_free && fits && self.numeric.defined.insert(variable);
        if is_first {
            let (now, value) = (self.number(variable), self.cases_of(term));
            let next = self.formulas.aig.circuit.numbers.foresee(now);
            self.formulas.define(next, condition, &value);
        }
        is_first
    }

    /// Lets a trace show a variable that only names a term.
    pub fn show_as(&mut self, variable: VarId, term: Id) -> Option<()> {
        self.translate_all(term)?;
        if self.store[variable].ty == Type::Bool {
            let word = Word::flag(self.condition(term));
            self.show(variable, &word);
        } else {
            let (number, value) = (self.number(variable), self.cases_of(term));
            self.formulas.define(number, Lit::TRUE, &value);
        }
        Some(())
    }

    fn number(&mut self, variable: VarId) -> NumberId {
        if let Some(&number) = self.numeric.variables.get(&variable) {
            return number;
        }
        let number = self.shown_number(variable);
        match self.moves(variable) {
            Some(Lit::FALSE) => self.formulas.aig.circuit.numbers.variables[number.index()].1 = Some(number),
            Some(moves) => _ = self.hold(number, moves),
            None => {}
        }
        number
    }

    /// A new number that holds a value of the variable's type, and that the trace shows as its value.
    fn shown_number(&mut self, variable: VarId) -> NumberId {
        let ty = self.store[variable].ty;
        let numbers = &mut self.formulas.aig.circuit.numbers;
        let number = numbers.fresh(!ty.is_real());
        numbers.visible.push((number, self.store[variable].is_rigid()));
        self.numeric.shown.push(variable);
        self.numeric.variables.insert(variable, number);
        if let Type::Range(low, high) = ty {
            for (comparison, end) in [(Comparison::AtLeast, low), (Comparison::AtMost, high)] {
                let holds = self.formulas.compare_cases(comparison, &always(number), &always(Number::from(end)));
                self.formulas.aig.require(Lit::TRUE, holds);
            }
        }
        number
    }

    /// `@P`. The number starts with the default, which no other term reads.
    fn last_value(&mut self, value: &Cases, holds: Lit, default: VarId) -> Cases {
        let last = self.shown_number(default);
        let next = self.hold(last, holds);
        self.formulas.define(next, holds, value);
        always(last)
    }

    /// `@F`, by a prophecy of the value at the nearest position, this one included, where the condition holds.
    fn next_value(&mut self, value: &Cases, holds: Lit, default: VarId) -> Cases {
        if holds == Lit::TRUE {
            return self.formulas.foresee_cases(value);
        }
        let ty = self.store[default].ty;
        let default = match ty {
            Type::Unbounded(_) => always(self.number(default)),
            _ => vec![(Lit::TRUE, Sum::of_word(&self.variable(default)))],
        };
        if let Some(&has_ended) = self.risen.get(&!holds) {
            let next = self.formulas.foresee_cases(value);
            return self.formulas.choose_cases(has_ended, &default, &next);
        }
        let nearest = self.formulas.aig.circuit.numbers.fresh(!ty.is_real());
        let is_right = self.formulas.compare_cases(Comparison::Equal, &always(nearest), value);
        self.formulas.aig.require(holds, is_right);
        let is_default = self.formulas.compare_cases(Comparison::Equal, &always(nearest), &default);
        let is_justified = self.formulas.aig.or(holds, is_default);
        self.formulas.aig.circuit.fairness.push(is_justified);
        always(self.hold(nearest, holds))
    }
}
