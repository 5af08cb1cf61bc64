//! Guarded commands.

use super::words::AltlParser;
use crate::syntax::ast::{Expression, GuardedCommand};
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Fix};

const HELP: &str = "write `step pc = idle & go: pc := busy, n := {0, 1};`, or `step: …` without a guard";

impl AltlParser<'_> {
    /// After its keyword.
    pub fn step(&mut self) -> Parsed<GuardedCommand> {
        let start = self.previous_span();
        let guard = (*self.peek(0) != Kind::Mark(':')).then(|| self.expression()).transpose()?;
        self.expect(&Kind::Mark(':'), "`:` after the guard", HELP)?;
        let assignments = self.list(|parser| {
            let target = parser.element(HELP)?;
            if parser.spelling(0) == "=" {
                let error =
                    Diagnostic::error(Code::Syntax, parser.span(), "an assignment is written `:=`").with_help(HELP);
                return Err(parser.report(error.with_fixes([Fix::write(parser.span(), ":=")])));
            }
            parser.expect(&Kind::Assign, "`:=`", HELP)?;
            Ok((target, parser.choices()?))
        })?;
        Ok(GuardedCommand { guard, assignments, span: start.to(self.previous_span()) })
    }

    /// One value, or a set of them.
    pub fn choices(&mut self) -> Parsed<Vec<Expression>> {
        if !self.eat('{') {
            return Ok(vec![self.expression()?]);
        }
        let values = self.list(Self::expression)?;
        self.expect(&Kind::Mark('}'), "`,` or `}`", "a free choice is a list of values, as in `{0, 1}`")?;
        Ok(values)
    }
}
