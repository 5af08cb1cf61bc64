//! `task NAME "…" means φ;`, its two other kinds, and the formula that answers one.

use super::prompts::{self, TASK_KINDS};
use super::words::AltlParser;
use crate::syntax::Code;
use crate::syntax::ast::{Criterion, Expression, TaskDeclaration};
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;

const FORM: &str = "write `task NAME \"the prompt\" means φ;`, or in place of `means φ`, `fixes g` or `refutes g`";

impl AltlParser<'_> {
    /// After its keyword.
    pub fn task(&mut self, at_top_level: bool) -> Parsed<TaskDeclaration> {
        let keyword = self.previous_span();
        if !at_top_level {
            return Err(self.refuse(
                Code::Misplaced,
                keyword,
                "a `task` belongs at the top level",
                "move it out of this component",
            ));
        }
        if self.is_quoted(0) {
            return Err(self.unexpected("the name of the task, without quotes", FORM));
        }
        let name = self.word(FORM)?;
        if *self.peek(0) != Kind::Prompt {
            let has_prompt = self.is_quoted(0) && !TASK_KINDS.iter().any(|kind| self.is_word(1, kind));
            self.position += usize::from(has_prompt);
            let wanted = if has_prompt { "`means`, `fixes` or `refutes`" } else { "a prompt in quotes" };
            return Err(self.unexpected(wanted, FORM));
        }
        let prompt = prompts::text(self.spelling(0));
        self.advance();
        let criterion = if self.eat_word("means") {
            Criterion::Means(self.expression()?)
        } else if self.eat_word("fixes") {
            let goal = self.word(FORM)?;
            Criterion::Fixes { goal, allowing: self.eat_word("allowing").then(|| self.expression()).transpose()? }
        } else {
            self.advance();
            Criterion::Refutes(self.word(FORM)?)
        };
        Ok(TaskDeclaration { name, prompt, criterion, span: keyword.to(self.previous_span()), answer: None })
    }

    /// All of the text as one formula.
    pub fn whole_formula(&mut self) -> Parsed<Expression> {
        // A schedule is often written as the line that it would be.
        if self.is_word(0, "schedule") && self.is_operand(1) {
            self.advance();
        }
        let formula = self.expression()?;
        let has_ended = self.eat(';');
        match self.peek(0) {
            Kind::End => Ok(formula),
            _ if has_ended => Err(self.unexpected("nothing more", "an answer is one formula: join its parts with `&`")),
            _ => Err(self.missing_operator("an operator")),
        }
    }
}
