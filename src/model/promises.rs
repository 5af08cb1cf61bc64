//! Guarantees and contracts, and what each assumes and uses.

use std::rc::Rc;

use super::meaning::Visibility;
use super::reader::Reader;
use super::{Promise, PromiseId, Statement};
use crate::collections::{CompactSort, Set};
use crate::logic::{BlockId, Id};
use crate::syntax::ast::{ClaimKind, Contract, Declaration, Expression, Name};
use crate::syntax::{Code, Span};

impl<'a> Reader<'a> {
    /// A guarantee or an assumption. Below the top level it is seen from outside, and so names only ports.
    pub fn interface_formula(&mut self, block: BlockId, expression: &'a Expression) -> Option<Id> {
        let visibility = if block == BlockId::TOP { Visibility::Inside } else { Visibility::Ports };
        self.meaning(block, visibility, expression).and_then(|meaning| self.typing().need_formula(meaning))
    }

    pub fn guarantee(&mut self, block: BlockId, name: &Name, expression: &'a Expression) {
        let formula = self.interface_formula(block, expression);
        self.add_claim(block, name, ClaimKind::Linear, formula, expression.span);
    }

    pub fn add_claim(&mut self, block: BlockId, name: &Name, kind: ClaimKind, formula: Option<Id>, span: Span) {
        let promise = self.statement(block, &name.text, formula, span).map(|found| Promise { kind, ..promise(found) });
        self.add_promise(block, name, promise);
    }

    pub fn contract(&mut self, block: BlockId, contract: &'a Contract) {
        let Contract { name, is_trusted, .. } = contract;
        let mut assumptions = Vec::new();
        for (number, expression) in (1..).zip(&contract.assumptions) {
            let formula = self.interface_formula(block, expression);
            assumptions.extend(self.statement(
                block,
                &format!("{}.assume {number}", name.text),
                formula,
                expression.span,
            ));
        }
        let formulas: Vec<Id> =
            contract.guarantees.iter().filter_map(|found| self.interface_formula(block, found)).collect();
        let formula = self.store.conjunction(formulas);
        let plain = self.statement(block, &name.text, formula, name.span).map(promise);
        let clauses = contract.assumptions.iter().chain(&contract.guarantees);
        let extent = name.span.to(clauses.map(|clause| clause.span).fold(name.span, Span::max));
        let promise =
            plain.map(|plain| Promise { is_contract: true, assumptions, is_checked: !is_trusted, extent, ..plain });
        self.add_promise(block, name, promise);
    }

    /// `promise` is `None` after an error, and its name is known all the same.
    fn add_promise(&mut self, block: BlockId, name: &Name, promise: Option<Promise>) {
        let promises = &mut self.model.blocks[block.0].promises;
        let id = promise.as_ref().map(|_| PromiseId { block, index: promises.len() });
        promises.extend(promise);
        if self.scopes[block.0].promises.insert(name.text.clone(), id).is_some() {
            self.problems.error(
                Code::Duplicate,
                name.span,
                format!("there are two guarantees or contracts named `{}`", name.text),
                "rename one",
            );
        }
    }

    /// What depends on the rest of the block, and on its components.
    pub fn complete_promises(&mut self, block: BlockId) {
        let mut promises = std::mem::take(&mut self.model.blocks[block.0].promises);
        let can_be_checked = block == BlockId::TOP || self.model.blocks[block.0].has_insides();
        let common = self.assumed(None, &self.model.blocks[block.0].assumptions.clone());
        // The assumptions of a component are rewritten with each of its promises.
        let repeated = if block == BlockId::TOP { 0 } else { self.expanded_size(common) };
        for promise in &mut promises {
            self.problems.grow(repeated, promise.span);
            promise.is_checked &= can_be_checked;
            promise.assumption = self.assumed(common, &promise.assumptions);
        }
        for (declaration, _) in self.body(block) {
            if let Declaration::Contract(Contract { name, using: Some(using), .. }) = declaration {
                let mut used = Set::default();
                for (owner, name) in using {
                    let components = self.elements(block, owner).unwrap_or_default();
                    used.extend(
                        components.into_iter().filter_map(|found| self.used_promise(block, owner, found, name)),
                    );
                }
                let mut used = Vec::from_iter(used);
                used.compact_sort();
                if let Some(id) = self.scopes[block.0].promises[&name.text] {
                    promises[id.index].using = Some(used);
                }
            }
        }
        self.model.blocks[block.0].promises = promises;
    }

    fn assumed(&mut self, earlier: Option<Id>, assumptions: &[Statement]) -> Option<Id> {
        let formulas = assumptions.iter().map(|assumption| assumption.formula);
        let formulas: Vec<Id> = formulas.filter(|&formula| self.store.as_constant(formula) != Some(true)).collect();
        self.store.conjunction(earlier.into_iter().chain(formulas))
    }

    fn used_promise(&mut self, block: BlockId, owner: &Name, component: Rc<str>, name: &Name) -> Option<PromiseId> {
        self.problems.grow(1, name.span);
        let scope = &self.scopes[block.0];
        let found = scope.components.get(&component).map(|found| &self.scopes[found.0].promises);
        if let Some(&known) = found.and_then(|promises| promises.get(&name.text)) {
            return known;
        }
        if scope.is_incomplete
            || self.problems.has_given_up()
            || self.is_unread(&component)
            || self.is_unread(&name.text)
        {
            return None;
        }
        let (span, message, help) = match found {
            Some(promises) => (
                name.span,
                format!("`{component}` has no contract or guarantee `{}`", name.text),
                self.misspelt(&name.text, name.span)
                    .among(promises.keys())
                    .unwrap_or("give the guarantee a name, as in `guarantee safe: G p;`".into()),
            ),
            None => (
                owner.span,
                format!("{} has no component `{component}`", self.title(block)),
                self.misspelt(&component, owner.span)
                    .among(scope.components.keys())
                    .unwrap_or("name one of this block's own components".into()),
            ),
        };
        self.problems.error(Code::Undeclared, span, message, help);
        None
    }
}

/// A plain guarantee, before the rest of its block is known.
pub fn promise(Statement { name, formula, span }: Statement) -> Promise {
    Promise {
        name,
        formula,
        span,
        extent: span,
        kind: ClaimKind::Linear,
        is_contract: false,
        assumptions: vec![],
        assumption: None,
        using: None,
        is_checked: true,
    }
}
