//! A student's formula, read with the names of its exercise, as a model to grade it on.
//!
//! The two texts are parsed apart, so nothing in an answer can become a declaration.

use super::passes::{Origin, read_tree};
use super::promises::promise;
use super::{Block, Goal, Model, PromiseId, Statement, TaskKind};
use crate::collections::Set;
use crate::logic::{BlockId, VarId};
use crate::syntax::ast::Declaration;
use crate::syntax::{Code, Diagnostic, Fix, Span, altl, limits};

/// In the model of an answer to a `means` task. The solution is the promise after it.
pub const ANSWER: PromiseId = PromiseId { block: BlockId::TOP, index: 0 };

pub struct Attempt {
    /// With the answered task as its only one. `None` if the answer has an error.
    pub model: Option<Model>,
    /// About the answer, with places in it.
    pub diagnostics: Vec<Diagnostic>,
}

impl Attempt {
    /// `exercise` is a text without errors, and `task` one of its tasks that asks for a formula.
    pub fn read(exercise: &str, task: &str, answer: &str) -> Self {
        if answer.len() > limits::ANSWER_BYTES {
            let error =
                Diagnostic::error(Code::Limit, Span::default(), "this answer is longer than the limit of 10,000 bytes");
            return Self { model: None, diagnostics: vec![error] };
        }
        let offset = exercise.len();
        let (formula, diagnostics) = altl::parse_formula(&(" ".repeat(offset) + answer));
        let (mut file, _) = altl::parse(exercise);
        for (declaration, _) in &mut file.bodies[0] {
            if let Declaration::Task(found) = declaration
                && *found.name.text == *task
            {
                found.answer = formula.clone();
            }
        }
        let analysis = read_tree(&format!("{exercise}{answer}"), &file, diagnostics, Origin::Typed, |_| vec![]);
        let own = analysis.diagnostics.into_iter().filter(|found| found.is_error() || found.range().start >= offset);
        Self {
            model: analysis.model.map(Model::for_its_answer),
            diagnostics: own.map(|found| within_answer(found, offset, answer.len())).collect(),
        }
    }
}

/// An error that shows only in a `define` of the exercise is put on the whole answer.
fn within_answer(diagnostic: Diagnostic, offset: usize, length: usize) -> Diagnostic {
    let moved = |span: Span| Some(Span::new(span.range().start.checked_sub(offset)?, span.range().end - offset));
    let fix = |Fix { title, edits }: &Fix| {
        let edits = edits.iter().map(|(span, text)| Some((moved(*span)?, text.clone())));
        Some(Fix { title: title.clone(), edits: edits.collect::<Option<_>>()? })
    };
    Diagnostic {
        span: moved(diagnostic.span).unwrap_or(Span::new(0, length)),
        fixes: diagnostic.fixes.iter().filter_map(fix).collect(),
        related: vec![],
        ..diagnostic
    }
}

impl Model {
    fn for_its_answer(mut self) -> Self {
        self.tasks.retain(|task| task.answer.is_some());
        let answer = self.tasks[0].answer.clone().expect("only the answered task is left");
        match self.tasks[0].kind.clone() {
            TaskKind::Means(solution) => self.keep_only([answer, solution]),
            _ => self.blocks[0].schedule.push(answer),
        }
        self.warnings.clear();
        self
    }

    /// Leaves these formulas as the promises, under the `assume`s of the top level and over the signals that they name.
    fn keep_only(&mut self, formulas: [Statement; 2]) {
        let top = &self.blocks[0];
        let statements = formulas.iter().chain(&top.assumptions);
        let named: Set<VarId> = self.store.variables_in(statements.map(|found| found.formula)).into_iter().collect();
        let kept = |signals: &[VarId]| signals.iter().copied().filter(|signal| named.contains(signal)).collect();
        let runs: Vec<VarId> = top.components.iter().map(|&component| self.block(component).run).collect();
        let top = Block {
            inputs: kept(&[&top.inputs[..], &runs].concat()),
            outputs: kept(&[&top.outputs[..], &top.hidden].concat()),
            hidden: vec![],
            components: vec![],
            promises: formulas.map(promise).into(),
            schedule: vec![],
            connections: vec![],
            implementation: None,
            ..top.clone()
        };
        self.params = kept(&self.params);
        self.blocks = vec![top];
        self.shared.clear();
        self.formulas.clear();
        self.goals = self.promises().map(|id| (self.promise(id).name.clone(), Goal::Promise(id))).collect();
    }
}
