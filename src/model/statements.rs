//! The statements of a block, the rules on where each may stand, and what an implementation may use.

use super::meaning::Visibility;
use super::reader::{Reader, is_formula};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Id};
use crate::syntax::ast::{ConstraintKind, Declaration, Expression, Name, VariableKind};
use crate::syntax::{Code, Span};

impl<'a> Reader<'a> {
    pub fn read_statements(&mut self, block: BlockId) {
        let mut counts: Map<&str, usize> = Map::default();
        let is_formula = is_formula(self.file);
        let mut named: Vec<&Name> = vec![];
        let formulas = self.body(block).iter().filter(|(found, _)| matches!(found, Declaration::Formula(..))).count();
        for &(ref declaration, keyword) in self.body(block) {
            if self.problems.has_given_up() {
                return;
            }
            if !self.may_stand_here(block, declaration, keyword) {
                continue;
            }
            let name = self.file.premise_names.get(&keyword);
            let label = name.map(|name| name.text.to_string());
            named.extend(name);
            let mut numbered = |word| *counts.entry(word).and_modify(|count| *count += 1).or_insert(1);
            match declaration {
                Declaration::Guarantee(label, expression) => {
                    let number = numbered("guarantee");
                    let unnamed = || Name::new(format!("guarantee{number}"), keyword);
                    self.guarantee(block, &label.clone().unwrap_or_else(unnamed), expression);
                }
                Declaration::Formula(label, expression) => {
                    let number = numbered("formula");
                    let unnamed = if formulas == 1 { "formula".into() } else { format!("formula{number}") };
                    let name = label.clone().unwrap_or(Name::new(unnamed, keyword));
                    self.guarantee(block, &name, expression);
                    self.model.formulas.extend(is_formula.then(|| name.text.to_string()));
                }
                Declaration::Contract(contract) => self.contract(block, contract),
                Declaration::Connect(wire, value) => self.connection(block, keyword, wire, value.as_ref()),
                Declaration::Constraint(kind, expression) => {
                    let word = ["schedule", "assume", "init", "trans"][*kind as usize];
                    let number = numbered(word);
                    let word = self.file.in_language(word, &self.text[keyword.range()]);
                    self.constraint(
                        block,
                        *kind,
                        word,
                        &label.unwrap_or_else(|| format!("{word} {number}")),
                        expression,
                    )
                }
                Declaration::Fair { goal, condition } => {
                    let number = numbered("fair");
                    let formula = self.step_formula(block, "fair", goal);
                    let owed_if = condition.as_ref().and_then(|condition| self.step_formula(block, "fair", condition));
                    let span = goal.span.to(condition.as_ref().unwrap_or(goal).span);
                    let statement =
                        self.statement(block, &label.unwrap_or_else(|| format!("fair {number}")), formula, span);
                    let implementation = self.model.blocks[block.0].implementation.get_or_insert_default();
                    implementation.fair.extend(statement.map(|statement| (statement, owed_if)));
                }
                Declaration::Variables(kind, names, _, initial) => {
                    if *kind == VariableKind::Var {
                        self.model.blocks[block.0].implementation.get_or_insert_default();
                    }
                    self.initial_values(block, names, initial);
                }
                Declaration::Const(name, _) => self.read_definition(block, &name.text, name.span),
                _ => {}
            }
        }
        let mut seen = Set::default();
        for name in named {
            if !seen.insert(&name.text) || self.scopes[block.0].promises.contains_key(&name.text) {
                let message = format!("something else in this block is named `{}` too", name.text);
                self.problems.error(Code::Duplicate, name.span, message, "rename one");
            }
        }
        if self.model.blocks[block.0].components.is_empty() {
            self.read_steps(block);
        }
    }

    /// Only the unused ones, since a `define` may name ports that only the components using it have.
    pub fn read_unused_defines(&mut self, block: BlockId) {
        for (declaration, _) in self.body(block) {
            if let Declaration::Define(name, body) = declaration
                && !self.definitions.used.contains(&body.span)
                && !self.problems.has_given_up()
            {
                self.read_definition(block, &name.text, name.span);
            }
        }
    }

    fn may_stand_here(&mut self, block: BlockId, declaration: &Declaration, keyword: Span) -> bool {
        let is_top = block == BlockId::TOP;
        let has_components = !self.model.blocks[block.0].components.is_empty();
        let lacks_components = !has_components && !self.scopes[block.0].is_incomplete && self.file.unread.is_empty();
        let (message, help) = match declaration {
            Declaration::Variables(VariableKind::Param, ..) if !is_top => {
                ("a `param` belongs at the top level", "move it there; every component can then use it")
            }
            Declaration::Variables(VariableKind::Shared, ..) if !is_top => {
                ("a `shared` variable belongs at the top level", "move it there; its components can then use it")
            }
            Declaration::Variables(VariableKind::Shared, ..) if lacks_components => {
                ("a `shared` variable needs components to share it", "for a variable of this block, write `var`")
            }
            Declaration::Variables(VariableKind::Input | VariableKind::Param, _, _, initial) if !initial.is_empty() => {
                ("an `input` or a `param` cannot have an initial value", "write an `assume`, or make it a `const`")
            }
            Declaration::Variables(VariableKind::Output, _, _, initial) if has_components && !initial.is_empty() => (
                "a block with components cannot have an initial value",
                "give it in the component that writes this output",
            ),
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
            | Declaration::Step(_)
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
        self.problems.error(Code::Misplaced, keyword, message, help);
        false
    }

    fn constraint(
        &mut self,
        block: BlockId,
        kind: ConstraintKind,
        keyword: &str,
        label: &str,
        expression: &'a Expression,
    ) {
        let formula = match kind {
            ConstraintKind::Init | ConstraintKind::Trans => self.step_formula(block, keyword, expression),
            ConstraintKind::Assume => self.interface_formula(block, expression),
            ConstraintKind::Schedule => self
                .meaning(block, Visibility::Inside, expression)
                .and_then(|meaning| self.typing().need_formula(meaning)),
        };
        let statement = self.statement(block, label, formula, expression.span);
        let block = &mut self.model.blocks[block.0];
        match kind {
            ConstraintKind::Init => block.implementation.get_or_insert_default().init.extend(statement),
            ConstraintKind::Trans => {
                let implementation = block.implementation.get_or_insert_default();
                implementation.may_block.extend(statement.is_some().then_some(implementation.trans.len()));
                implementation.trans.extend(statement);
            }
            ConstraintKind::Assume => block.assumptions.extend(statement),
            ConstraintKind::Schedule => {
                block.schedule.extend(statement);
                block.written_schedule.push(expression.span);
            }
        }
    }

    fn step_formula(&mut self, block: BlockId, keyword: &str, expression: &'a Expression) -> Option<Id> {
        self.step_meaning(block, keyword, expression).and_then(|meaning| self.typing().need_formula(meaning))
    }
}
