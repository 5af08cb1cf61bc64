//! The elements of arrays and families that indices choose.

use std::rc::Rc;

use super::meaning::{Meaning, Uses, Visibility};
use super::reader::Reader;
use crate::logic::{BlockId, Comparison, Connective, Node};
use crate::syntax::ast::Item;
use crate::syntax::{Code, Diagnostic, Span};

/// What one element that an index may choose counts toward the limit on the expanded model.
const CHOICE_COST: usize = 8;

/// An element's name, with the condition under which it is chosen. One that is sure has none.
pub type ElementChoice = (Rc<str>, Option<Meaning>);

/// A name without its indices.
pub fn base_of(name: &str) -> &str {
    name.split('[').next().filter(|_| name.ends_with(']')).unwrap_or(name)
}

pub fn outside_the_array(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::OutOfRange, span, format!("there is no such element: this can be `{name}`"))
        .with_help("keep the index within the elements: guard it, narrow its type, or use `mod`")
}

impl Reader<'_> {
    /// For a name that is no element of its array: the error, and the array's first element.
    pub fn missing_element(&self, block: BlockId, name: &str, span: Span) -> Option<(Diagnostic, Rc<str>)> {
        let base = base_of(name);
        let home = [block, BlockId::TOP].into_iter().find(|outer| self.scopes[outer.0].arrays.contains(base))?;
        (self.look_up(home, name).is_none() && !self.problems.has_too_many_errors()).then_some(())?;
        let is_element = |known: &&Rc<str>| base_of(known) == base && known.len() > base.len();
        let mut elements = self.scopes[home.0].names.keys().filter(is_element);
        let first = elements.next()?;
        let known =
            elements.next_back().map_or(format!("is `{first}`"), |last| format!("go from `{first}` to `{last}`"));
        let message =
            if base == name { format!("`{name}` needs an index") } else { format!("there is no element `{name}`") };
        let help = format!("the elements of {} {known}", self.title(home));
        Some((Diagnostic::error(Code::Type, span, message).with_help(help), first.clone()))
    }

    /// The elements that some indices may pick, whether or not the array has them.
    pub fn choices(
        &mut self,
        block: BlockId,
        name: &Rc<str>,
        indices: &[Meaning],
        span: Span,
    ) -> Option<Vec<ElementChoice>> {
        let mut choices = vec![(self.renamed(block, name, span), None)];
        for &index in indices {
            let range = self.typing().need_index(index)?;
            let (low, high) = index.constant.map_or(range, |value| (value, value));
            let count = usize::try_from(high - low + 1).unwrap_or(usize::MAX).saturating_mul(choices.len());
            self.problems.grow(
                count.saturating_mul(usize::from(low < high) * CHOICE_COST + choices[0].0.len() / 32),
                index.span,
            );
            let mut longer = Vec::new();
            for (name, earlier) in &choices {
                for value in low..=high {
                    (!self.problems.has_given_up()).then_some(())?;
                    let mut condition = *earlier;
                    if low < high {
                        let value = self.typing().number(value as i64, span);
                        let is_this =
                            self.typing().operator(block, &Item::Compare(Comparison::Equal), &[index, value], span)?;
                        let and = Item::Connect(Connective::And);
                        condition = Some(earlier.map_or(Some(is_this), |earlier| {
                            self.typing().operator(block, &and, &[earlier, is_this], span)
                        })?);
                    }
                    longer.push((format!("{name}[{value}]").into(), condition));
                }
            }
            choices = longer;
        }
        Some(choices)
    }

    /// `a[i]`, `run(c[i])` or `end(c[i])`. An element that is missing is a fault, and another stands in for it.
    pub fn indexed(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        item: &Item,
        indices: &[Meaning],
        span: Span,
    ) -> Option<Meaning> {
        let (Item::Name(name) | Item::Run(name) | Item::End(name) | Item::State(name)) = item else {
            unreachable!("nothing else has indices")
        };
        let choices = self.choices(block, name, indices, span)?;
        let is_value = matches!(item, Item::Name(_));
        let (mut present, mut missing): (Vec<_>, Vec<_>) = choices.into_iter().partition(|(name, _)| {
            if is_value {
                self.resolve(block, name, span).is_some()
            } else {
                self.scopes[block.0].components.contains_key(name)
            }
        });
        if present.is_empty() {
            let (name, condition) = missing.swap_remove(0);
            return match condition {
                _ if !is_value => self.activity(block, visibility, &name, item, span),
                None => self.missing_for_sure(block, visibility, name, span),
                Some(_) => {
                    self.problems.report(outside_the_array(&name, span));
                    None
                }
            };
        }
        let mut chosen = None;
        while let Some((name, condition)) = present.pop() {
            let element = match self.resolve(block, &name, span).filter(|_| is_value) {
                Some((_, entity)) => self.variable(block, visibility, &name, entity, span),
                None => self.activity(block, visibility, &name, item, span),
            }?;
            let uses = condition.map_or(element.uses, |condition| element.uses.or(condition.uses));
            chosen = Some(match condition.zip(chosen) {
                Some((condition, rest)) => {
                    self.typing().operator(block, &Item::Ite, &[condition, element, rest], span)?
                }
                None => Meaning { uses, ..element },
            });
        }
        missing.into_iter().try_fold(chosen?, |chosen, (name, condition)| {
            Some(self.typing().faulty_where(chosen, condition?.formula?, outside_the_array(&name, span)))
        })
    }

    /// Of a constant index, as `q[i - 1]` is in `forall i: 0..n . i > 0 -> q[i - 1]`.
    fn missing_for_sure(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        name: Rc<str>,
        span: Span,
    ) -> Option<Meaning> {
        self.problems.grow(self.scopes[block.0].names.len() / 64, span);
        let found = self.missing_element(block, &name, span).filter(|_| !self.is_unread(base_of(&name)));
        let Some((error, first, (_, entity))) =
            found.and_then(|(error, first)| Some((error, first.clone(), self.resolve(block, &first, span)?)))
        else {
            return self.undeclared(block, visibility, name, span);
        };
        let stand_in = self.variable(block, visibility, &first, entity, span)?;
        let always = self.typing().term(Node::Bool(true), Uses::default(), span).term?;
        Some(self.typing().faulty_where(stand_in, always, error))
    }
}
