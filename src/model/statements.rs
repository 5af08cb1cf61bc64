//! The statements of a block, the rules on where each may stand, and what an implementation may use.

use super::meaning::{Uses, Visibility};
use super::reader::Reader;
use crate::collections::Map;
use crate::logic::{BlockId, Id};
use crate::syntax::Span;
use crate::syntax::ast::{ConstraintKind, Declaration, Expression, Name, VariableKind};

impl<'a> Reader<'a> {
    pub fn read_statements(&mut self, block: BlockId) {
        let mut counts: Map<&str, usize> = Map::default();
        let formulas = self.body(block).iter().filter(|(found, _)| matches!(found, Declaration::Formula(..))).count();
        for &(ref declaration, keyword) in self.body(block) {
            if self.has_given_up() {
                return;
            }
            if !self.may_stand_here(block, declaration, keyword) {
                continue;
            }
            let mut numbered = |word| *counts.entry(word).and_modify(|count| *count += 1).or_insert(1);
            match declaration {
                Declaration::Guarantee(label, expression) => {
                    let number = numbered("guarantee");
                    let unnamed = || Name { text: format!("guarantee{number}").into(), span: keyword };
                    self.guarantee(block, &label.clone().unwrap_or_else(unnamed), expression);
                }
                Declaration::Formula(label, expression) => {
                    let number = numbered("formula");
                    let unnamed = if formulas == 1 { "formula".into() } else { format!("formula{number}") };
                    let name = label.clone().unwrap_or(Name { text: unnamed.into(), span: keyword });
                    self.guarantee(block, &name, expression);
                    self.formulas.extend(self.is_formula.then(|| name.text.to_string()));
                }
                Declaration::Contract(contract) => self.contract(block, contract),
                Declaration::Connect(wire, value) => self.connection(block, keyword, wire, value.as_ref()),
                Declaration::Constraint(kind, expression) => {
                    let word = ["schedule", "assume", "init", "trans"][*kind as usize];
                    let number = numbered(word);
                    let word = self.in_language(word, &self.text[keyword.range()]);
                    self.constraint(block, *kind, word, number, expression)
                }
                Declaration::Fair { goal, condition } => {
                    let number = numbered("fair");
                    let formula = self.step_formula(block, "fair", goal);
                    let owed_if = condition.as_ref().and_then(|condition| self.step_formula(block, "fair", condition));
                    let span = goal.span.to(condition.as_ref().unwrap_or(goal).span);
                    let statement = self.statement(block, &format!("fair {number}"), formula, span);
                    let implementation = self.blocks[block.0].implementation.get_or_insert_default();
                    implementation.fair.extend(statement.map(|statement| (statement, owed_if)));
                }
                Declaration::Variables(VariableKind::Var, ..) => {
                    self.blocks[block.0].implementation.get_or_insert_default();
                }
                Declaration::Const(name, _) => self.read_definition(block, &name.text, name.span),
                _ => {}
            }
        }
    }

    /// Only the unused ones, since a `define` may name ports that only the components using it have.
    pub fn read_unused_defines(&mut self, block: BlockId) {
        for (declaration, _) in self.body(block) {
            if let Declaration::Define(name, body) = declaration
                && !self.used_defines.contains(&body.span)
                && !self.has_given_up()
            {
                self.read_definition(block, &name.text, name.span);
            }
        }
    }

    fn may_stand_here(&mut self, block: BlockId, declaration: &Declaration, keyword: Span) -> bool {
        let is_top = block == BlockId::TOP;
        let has_components = !self.blocks[block.0].components.is_empty();
        let lacks_components = !has_components && !self.scopes[block.0].is_incomplete && self.file.unread.is_empty();
        let (message, help) = match declaration {
            Declaration::Variables(VariableKind::Param, ..) if !is_top => {
                ("a `param` belongs at the top level", "move it there; every component can then use it")
            }
            Declaration::Connect(..) if lacks_components => (
                "a `connect` needs components to connect",
                "to name a value, write `define`; to promise one, `guarantee`",
            ),
            Declaration::Constraint(ConstraintKind::Schedule, _) if lacks_components => (
                "a `schedule` needs components to schedule",
                if is_top {
                    "to constrain the environment, write `assume`"
                } else {
                    "move it to the block around this component"
                },
            ),
            Declaration::Variables(VariableKind::Var, ..)
            | Declaration::Constraint(ConstraintKind::Init | ConstraintKind::Trans, _)
            | Declaration::Fair { .. }
                if has_components =>
            {
                (
                    "a block with components cannot have an implementation too",
                    "move this into one of the components, or write it as a `schedule`",
                )
            }
            _ => return true,
        };
        self.error(keyword, message, help);
        false
    }

    fn constraint(
        &mut self,
        block: BlockId,
        kind: ConstraintKind,
        keyword: &str,
        number: usize,
        expression: &'a Expression,
    ) {
        let formula = match kind {
            ConstraintKind::Init | ConstraintKind::Trans => self.step_formula(block, keyword, expression),
            ConstraintKind::Assume => self.interface_formula(block, expression),
            ConstraintKind::Schedule => {
                self.meaning(block, Visibility::Inside, expression).and_then(|meaning| self.need_formula(meaning))
            }
        };
        let statement = self.statement(block, &format!("{keyword} {number}"), formula, expression.span);
        let block = &mut self.blocks[block.0];
        match kind {
            ConstraintKind::Init => block.implementation.get_or_insert_default().init.extend(statement),
            ConstraintKind::Trans => block.implementation.get_or_insert_default().trans.extend(statement),
            ConstraintKind::Assume => block.assumptions.extend(statement),
            ConstraintKind::Schedule => block.schedule.extend(statement),
        }
    }

    /// A formula of an implementation, which speaks of one step at most.
    fn step_formula(&mut self, block: BlockId, keyword: &str, expression: &'a Expression) -> Option<Id> {
        let meaning = self.meaning(block, Visibility::Inside, expression)?;
        let Uses { time, input, prime, primed_input, double_prime } = meaning.uses;
        let in_init = |found: Option<Span>| found.filter(|_| keyword == "init");
        let faults = [
            (time, "use a temporal operator", "it speaks of one step; write `x'` for the next value of `x`"),
            (in_init(prime), "use a next value", "it speaks of the first state; move this to `trans`"),
            (in_init(input), "read an input", "the environment chooses inputs; constrain only outputs and `var`s"),
            (primed_input, "prime an input", "the environment chooses the next input; read the input as it is now"),
            (double_prime, "look two steps ahead", "keep the value in a `var` for one step"),
        ];
        if let Some((span, deed, help)) = faults.into_iter().find_map(|(span, deed, help)| Some((span?, deed, help))) {
            self.error(span, format!("`{keyword}` cannot {deed}"), help);
        }
        self.need_formula(meaning)
    }
}
