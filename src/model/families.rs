//! The names that a block declares, with arrays and families written out: `d[1..2]` is `d[1]` and `d[2]`.

use std::rc::Rc;

use super::reader::Reader;
use super::scope::Entity;
use crate::logic::{BlockId, Value};
use crate::syntax::ast::{Declaration, Index, Name};
use crate::syntax::limits;

/// What an element of an array counts toward the limit on the expanded model, beside its name.
const ELEMENT_COST: usize = 16;

/// The index of one component of a family, by its name.
pub type FamilyIndex = (Name, Value);

impl<'a> Reader<'a> {
    /// The constants come first, since an index may name any of them.
    pub fn declare_names(&mut self, block: BlockId, indices: &[FamilyIndex]) {
        for (name, value) in indices {
            self.declare_plain(block, name, Entity::Index(*value));
        }
        let mut indexed = Vec::new();
        for (declaration, _) in self.body(block) {
            match declaration {
                Declaration::Type(name, ty) => self.declare_plain(block, name, Entity::Type(ty)),
                Declaration::Const(name, value) => self.declare_plain(block, name, Entity::Const(value)),
                Declaration::Define(name, value) => self.declare_plain(block, name, Entity::Define(value)),
                Declaration::Variables(kind, names, ..) => {
                    let entity = Entity::Declared { kind: *kind, ty: None, variable: None };
                    indexed.extend(names.iter().filter(|name| !name.indices.is_empty()).map(|name| (name, entity)));
                    names
                        .iter()
                        .filter(|name| name.indices.is_empty())
                        .for_each(|name| self.declare_plain(block, name, entity));
                }
                _ => {}
            }
        }
        for &(name, entity) in &indexed {
            let elements = self.elements(block, name);
            self.scopes[block.0].is_incomplete |= elements.is_none();
            elements.iter().flatten().for_each(|element| self.declare(block, name, element.clone(), entity));
            let scope = &mut self.scopes[block.0];
            scope.arrays.insert(scope.renaming.apply(&name.text));
            scope.elements.insert(name.span, elements.unwrap_or_default());
        }
        if !indexed.is_empty() {
            self.scopes[block.0].names.sort_by(|_, (_, a), _, (_, b)| a.cmp(b));
        }
    }

    fn declare_plain(&mut self, block: BlockId, name: &Name, entity: Entity<'a>) {
        let text = self.renamed(block, &name.text, name.span);
        self.declare(block, name, text, entity);
    }

    /// All that the names of one declaration stand for.
    pub fn declared_elements(&self, block: BlockId, names: &[Name]) -> Vec<Rc<str>> {
        let scope = &self.scopes[block.0];
        let elements = |name: &Name| {
            scope.elements.get(&name.span).cloned().unwrap_or_else(|| vec![scope.renaming.apply(&name.text)])
        };
        names.iter().flat_map(elements).collect()
    }

    /// The names, as the block reads them, that one with constant indices stands for. `None` after an error.
    pub fn elements(&mut self, block: BlockId, name: &'a Name) -> Option<Vec<Rc<str>>> {
        Some(self.family(block, name)?.into_iter().map(|(text, _)| text).collect())
    }

    /// The same, each with the values of the variables that its indices have.
    pub fn family(&mut self, block: BlockId, name: &'a Name) -> Option<Vec<(Rc<str>, Vec<FamilyIndex>)>> {
        let ranges: Option<Vec<_>> = name.indices.iter().map(|index| self.ends(block, index)).collect();
        let ranges = ranges?;
        let length = |&(low, high): &(Value, Value)| usize::try_from((high - low + 1).max(0)).unwrap_or(usize::MAX);
        let count = ranges.iter().map(length).fold(1, usize::saturating_mul);
        if name.indices.first().is_some_and(|index| index.variable.is_some()) && count > limits::COMPONENTS {
            self.problems.report(limits::too_many_components(name.span));
            return None;
        }
        let text = self.renamed(block, &name.text, name.span);
        let each = usize::from(!ranges.is_empty()) * (ELEMENT_COST + (text.len() + ranges.len().pow(2)) / 8);
        self.problems.grow(count.saturating_mul(each), name.span);
        let mut members = Vec::from_iter((count > 0).then_some((text, vec![])));
        for (index, (low, high)) in name.indices.iter().zip(ranges).take_while(|_| !self.problems.is_too_large()) {
            let longer = |(text, indices): &(Rc<str>, Vec<FamilyIndex>), value| {
                let own = index.variable.clone().map(|variable| (Name::new(variable, index.low.span), value));
                (format!("{text}[{value}]").into(), indices.iter().cloned().chain(own).collect())
            };
            members = members.iter().flat_map(|member| (low..=high).map(move |value| longer(member, value))).collect();
        }
        (!self.problems.is_too_large()).then_some(members)
    }

    fn ends(&mut self, block: BlockId, Index { low, high, .. }: &'a Index) -> Option<(Value, Value)> {
        let low = self.constant(block, low)?;
        Some((low, high.as_ref().map_or(Some(low), |high| self.constant(block, high))?))
    }
}
