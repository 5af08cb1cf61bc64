//! The operators that stand for others. They are spelt out here, so that nothing later knows them.

use super::meaning::Meaning;
use super::reader::Reader;
use crate::logic::{Binary, BlockId, Comparison, Connective, Unary};
use crate::syntax::ast::Item;
use crate::syntax::{Code, Span};

impl Reader<'_> {
    /// Any operator, a shorthand or not.
    pub fn apply(&mut self, block: BlockId, item: &Item, given: &[Meaning], span: Span) -> Option<Meaning> {
        if let Item::Interval(operator) = *item {
            return self.interval(block, operator, given, span);
        }
        if let Item::Case(_) = item {
            return self.case(block, given, span);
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

    /// Nested `ite`.
    fn case(&mut self, block: BlockId, lines: &[Meaning], span: Span) -> Option<Meaning> {
        let &[ref earlier @ .., condition, last] = lines else { unreachable!("a case has a line") };
        if self.need_formula(condition).map(|formula| self.store.as_constant(formula))? != Some(true) {
            self.error(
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
        let (first, last) = self.bound(operator, low).zip(self.bound(operator, high))?;
        let Some(steps) = last.steps.checked_sub(first.steps) else {
            self.error(
                Code::EmptyRange,
                low.span.to(high.span),
                "this interval is empty",
                "write its smaller end first",
            );
            return None;
        };
        let steps = self.number(steps.into(), span);
        let within = self.operator(block, &Item::Bounded(operator), &[steps, formula], span)?;
        let (step, _) = first.unfolding();
        if first.steps == 0 { Some(within) } else { self.operator(block, &Item::Bounded(step), &[low, within], span) }
    }
}
