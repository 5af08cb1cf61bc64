//! The operators that stand for others. They are spelt out here, so that nothing later knows them.

use super::context::Typing;
use crate::logic::{Binary, BlockId, Bounded, Comparison, Connective, Function, Node, Unary};
use crate::model::meaning::Meaning;
use crate::syntax::ast::Item;
use crate::syntax::{Code, Span};

impl Typing<'_> {
    /// Any operator, a shorthand or not.
    pub fn apply(&mut self, block: BlockId, item: &Item, given: &[Meaning], span: Span) -> Option<Meaning> {
        match *item {
            Item::Interval(operator) => return self.interval(block, operator, given, span),
            Item::BinaryInterval(operator) => return self.binary_interval(block, operator, given, span),
            Item::Case(_) => return self.case(block, given, span),
            Item::Abs | Item::Extreme(_) => return self.extreme(block, item, given, span),
            _ => {}
        }
        let mut apply = |item: Item, given: &[Meaning]| self.operator(block, &item, given, span);
        match (item, given) {
            (Item::NextCall, [a]) => apply(if a.term.is_some() { Item::Next } else { Item::Unary(Unary::Next) }, given),
            (Item::Conditional, _) => apply(Item::Ite, given),
            (Item::LeadsTo, &[a, b]) => {
                let eventually = apply(Item::Unary(Unary::Eventually), &[b])?;
                let response = apply(Item::Connect(Connective::Implies), &[a, eventually])?;
                apply(Item::Unary(Unary::Always), &[response])
            }
            (Item::StrongRelease, &[a, b]) => {
                let both = apply(Item::Connect(Connective::And), &[a, b])?;
                apply(Item::Binary(Binary::Until), &[b, both])
            }
            (Item::In(_), &[value, first, ref rest @ ..]) => {
                let equal = Item::Compare(Comparison::Equal);
                let is_first = apply(equal.clone(), &[value, first])?;
                rest.iter().try_fold(is_first, |is_earlier, &member| {
                    let is_this = apply(equal.clone(), &[value, member])?;
                    apply(Item::Connect(Connective::Or), &[is_earlier, is_this])
                })
            }
            _ => apply(item.clone(), given),
        }
    }

    /// `abs`, `min` and `max`, each as an `ite`.
    fn extreme(&mut self, block: BlockId, item: &Item, given: &[Meaning], span: Span) -> Option<Meaning> {
        let comparison = if let Item::Extreme(comparison) = *item { comparison } else { Comparison::Greater };
        let first = given[0];
        let left = self.need_number(first, None)?;
        let second = given.get(1).copied().or_else(|| self.operator(block, &Item::Minus, &[first], span))?;
        let right = self.need_number(second, None)?;
        let bounds = |term| self.store.bounds(self.store.type_of(term));
        let ((left_low, left_high), (right_low, right_high)) = (bounds(left), bounds(right));
        let is_in_order = match self.constant_of(first).zip(self.constant_of(second)) {
            Some((left, right)) => Some(left <= right),
            None => (left_high <= right_low || right_high <= left_low).then_some(left_high <= right_low),
        };
        if let Some(is_in_order) = is_in_order {
            let chosen = if is_in_order == (comparison == Comparison::Less) { first } else { second };
            // The larger of 3 and 0.5 is 3, and still a real.
            let has_decimal = [first, second].iter().any(|given| given.has_decimal || given.real.is_some());
            return Some(Meaning { span, uses: first.uses.or(second.uses), has_decimal, ..chosen });
        }
        let is_first = self.term(Node::Apply(Function::Compare(comparison), left, right), first.uses, span);
        self.operator(block, &Item::Ite, &[is_first, first, second], span)
    }

    /// Nested `ite`.
    fn case(&mut self, block: BlockId, lines: &[Meaning], span: Span) -> Option<Meaning> {
        let &[ref earlier @ .., condition, last] = lines else { unreachable!("a case has a line") };
        if self.need_formula(condition).map(|formula| self.store.as_constant(formula))? != Some(true) {
            self.problems.error(
                Code::NotExhaustive,
                condition.span,
                "the last condition of a `case` must be `true`",
                "add a line such as `true: 0;`",
            );
            return None;
        }
        let whole = earlier
            .chunks(2)
            .try_rfold(last, |rest, line| self.operator(block, &Item::Ite, &[line[0], line[1], rest], span))?;
        Some(Meaning { span, ..whole })
    }

    /// `F[2..5] p` is `X^2 F<=3 p`.
    fn interval(&mut self, block: BlockId, operator: Unary, given: &[Meaning], span: Span) -> Option<Meaning> {
        let &[low, high, formula] = given else { unreachable!("an interval has two ends and a formula") };
        let (first, steps) = self.interval_ends(operator, low, high, span)?;
        let within = self.operator(block, &Item::Bounded(operator), &[steps, formula], span)?;
        let (step, _) = first.unfolding();
        if first.steps == 0 { Some(within) } else { self.operator(block, &Item::Bounded(step), &[low, within], span) }
    }

    /// `p U[2,5] q` is `G<=1 p & X^2 (p U q & F<=3 q)`.
    fn binary_interval(&mut self, block: BlockId, operator: Binary, given: &[Meaning], span: Span) -> Option<Meaning> {
        let &[a, low, high, b] = given else { unreachable!("it has two formulas and two ends") };
        let [some, all] = if operator == Binary::Until {
            [Unary::Eventually, Unary::Always]
        } else {
            [Unary::Once, Unary::Historically]
        };
        let (first, steps) = self.interval_ends(some, low, high, span)?;
        let and = Item::Connect(Connective::And);
        let unbounded = self.operator(block, &Item::Binary(operator), &[a, b], span)?;
        let in_time = self.operator(block, &Item::Bounded(some), &[steps, b], span)?;
        let within = self.operator(block, &and, &[unbounded, in_time], span)?;
        let Some(before) = first.steps.checked_sub(1) else { return Some(within) };
        let before = self.number(before.into(), span);
        let meanwhile = self.operator(block, &Item::Bounded(all), &[before, a], span)?;
        let later = self.operator(block, &Item::Bounded(first.unfolding().0), &[low, within], span)?;
        self.operator(block, &and, &[meanwhile, later], span)
    }

    /// The first end of an interval, and the steps from there to the last.
    fn interval_ends(
        &mut self,
        operator: Unary,
        low: Meaning,
        high: Meaning,
        span: Span,
    ) -> Option<(Bounded, Meaning)> {
        let (first, last) = self.bound(operator, low).zip(self.bound(operator, high))?;
        let Some(steps) = last.steps.checked_sub(first.steps) else {
            self.problems.error(
                Code::EmptyRange,
                low.span.to(high.span),
                "this interval is empty",
                "write its smaller end first",
            );
            return None;
        };
        Some((first, self.number(steps.into(), span)))
    }
}
