//! The tasks of an exercise, and a student's formula for one of them.

use super::meaning::Visibility;
use super::reader::Reader;
use super::{PromiseId, Statement, Task, TaskKind};
use crate::collections::Set;
use crate::logic::{BlockId, Role, VarId};
use crate::syntax::ast::{Criterion, Declaration, Expression, Item, Name, TaskDeclaration};
use crate::syntax::{Code, Span, limits};

const TOP: BlockId = BlockId::TOP;

impl<'a> Reader<'a> {
    fn task_declarations(&self, block: BlockId) -> impl Iterator<Item = &'a TaskDeclaration> + use<'a> {
        self.body(block)
            .iter()
            .filter_map(|(found, _)| if let Declaration::Task(task) = found { Some(task) } else { None })
    }

    pub fn read_tasks(&mut self, block: BlockId) {
        let mut names = Set::default();
        for TaskDeclaration { name, prompt, criterion, span, .. } in self.task_declarations(block) {
            if !names.insert(&name.text) {
                self.problems.error(
                    Code::Duplicate,
                    name.span,
                    format!("there are two tasks named `{}`", name.text),
                    "rename one",
                );
            }
            let task =
                |kind| Task { name: name.text.to_string(), prompt: prompt.clone(), kind, span: *span, answer: None };
            let task = self.criterion(criterion).map(task);
            self.model.tasks.extend(task);
        }
    }

    fn criterion(&mut self, criterion: &'a Criterion) -> Option<TaskKind> {
        match criterion {
            Criterion::Means(formula) => self.task_formula("the solution", formula).map(TaskKind::Means),
            Criterion::Refutes(goal) => self.top_level_promise(goal).map(TaskKind::Refutes),
            Criterion::Fixes { goal, .. } if self.model.blocks[TOP.0].components.is_empty() => {
                let help = "its answer is a `schedule`; to ask for another formula, write `means`";
                self.problems.error(Code::Misplaced, goal.span, "a `fixes` task needs components to schedule", help);
                None
            }
            Criterion::Fixes { goal, allowing } => {
                let allowing =
                    allowing.as_ref().and_then(|formula| self.task_formula("what must stay possible", formula));
                Some(TaskKind::Fixes { goal: self.top_level_promise(goal)?, allowing })
            }
        }
    }

    fn task_formula(&mut self, label: &str, expression: &'a Expression) -> Option<Statement> {
        let formula =
            self.meaning(TOP, Visibility::Inside, expression).and_then(|meaning| self.typing().need_formula(meaning));
        self.statement(TOP, label, formula, expression.span)
    }

    fn top_level_promise(&mut self, name: &Name) -> Option<PromiseId> {
        let promises = &self.scopes[TOP.0].promises;
        if let Some(&known) = promises.get(&name.text) {
            return known;
        }
        let help = self
            .misspelt(&name.text, name.span)
            .among(promises.keys())
            .unwrap_or("give a guarantee of the top level that name, as in `guarantee safe: G p;`".into());
        self.problems.error(
            Code::Undeclared,
            name.span,
            format!("the top level has no guarantee or contract `{}`", name.text),
            help,
        );
        None
    }

    /// Last of all, so that an answer adds no name and changes nothing else of the model.
    pub fn read_answers(&mut self) {
        (self.is_reading_answer, self.implicit.is_allowed) = (true, false);
        for (index, declaration) in self.task_declarations(TOP).enumerate() {
            let Some(expression) = &declaration.answer else { continue };
            let size = self.problems.size;
            self.problems.size = size.max(limits::EXPANSION - limits::ANSWER_EXPANSION);
            self.definitions.size_at_last_statement = self.problems.size;
            let is_schedule = matches!(declaration.criterion, Criterion::Fixes { .. });
            let answer = self.task_formula(if is_schedule { "your schedule" } else { "your formula" }, expression);
            if self.problems.is_too_large() {
                self.problems.diagnostics.retain(|found| *found != limits::too_large_expanded(found.span));
                let message = "this answer expands past the limit of 250,000 nodes";
                self.problems.error(Code::Limit, expression.span, message, "bounds and quantifiers add to its size");
            }
            self.problems.size = size;
            if let Some(answer) = answer.as_ref().filter(|_| is_schedule) {
                self.refuse_what_components_write(answer, expression);
            }
            self.model.tasks[index].answer = answer;
        }
    }

    /// Otherwise the guarantee itself would be a schedule that makes it valid.
    fn refuse_what_components_write(&mut self, answer: &Statement, expression: &Expression) {
        let top = &self.model.blocks[TOP.0];
        let is_free = |wire: &VarId| top.inputs.contains(wire) && !top.connections.iter().any(|found| found.0 == *wire);
        let is_written = |variable: &VarId| self.store[*variable].role == Role::Signal && !is_free(variable);
        let Some(written) = self.store.variables_in([answer.formula]).into_iter().find(is_written) else { return };
        let name = &self.store[written].name;
        let names_it = |(item, _): &&(Item, Span)| matches!(item, Item::Name(found) if **found == **name);
        let span = expression.items.iter().find(names_it).map_or(expression.span, |&(_, span)| span);
        let message = format!("a schedule cannot name `{name}`, which is no input from the environment");
        self.problems.error(Code::Misplaced, span, message, "use `run`, `end` and the environment's inputs");
    }
}
