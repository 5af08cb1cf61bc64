//! `contract k { assume …; guarantee …; using …; }`

use super::words::AltlParser;
use crate::syntax::ast::Contract;
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic};

const FORM: &str = "write `contract safe { assume G a; guarantee G b; using c.k; }`";

impl AltlParser<'_> {
    /// After its keyword. A fault inside the braces costs one clause, and not the blocks around.
    pub fn contract(&mut self) -> Parsed<Contract> {
        let keyword = self.previous_span();
        let name = self.word(FORM)?;
        self.expect(&Kind::Mark('{'), "`{`", FORM)?;
        let mut contract = Contract { name, assumptions: vec![], guarantees: vec![], using: None, is_trusted: false };
        let mut is_whole = true;
        while !self.eat('}') {
            if *self.peek(0) == Kind::End || self.is_word(0, "contract") || self.is_word(0, "component") {
                let span = keyword.to(contract.name.span);
                self.refuse(
                    Code::Syntax,
                    span,
                    "this contract is never closed",
                    "add `}` after its last clause; nothing nests in it",
                );
                return Ok(contract);
            }
            let start = self.position;
            if !self.eat(';') && self.clause(&mut contract).is_err() {
                is_whole = false;
                self.skip_declaration(start);
            }
        }
        if is_whole && contract.guarantees.is_empty() {
            let help = "add a `guarantee`; an `assume` outside every contract binds all that the block promises";
            self.refuse(Code::Syntax, contract.name.span, "this contract promises nothing", help);
        }
        Ok(contract)
    }

    fn clause(&mut self, contract: &mut Contract) -> Parsed<()> {
        let keyword = self.span();
        if ["assume", "guarantee"].iter().any(|word| self.is_word(0, word)) && *self.peek(1) == Kind::Mark(':') {
            self.advance();
            return Err(self.unexpected("a formula", "leave the `:` out"));
        }
        let is_assumed = self.eat_word("assume");
        if is_assumed || self.eat_word("guarantee") {
            if let Some(label) = self.label() {
                let help = format!("the result has the contract's name, `{}`", contract.name.text);
                self.report(Diagnostic::warning(Code::NoEffect, label.span, "this name is not used").with_help(help));
            }
            let clauses = if is_assumed { &mut contract.assumptions } else { &mut contract.guarantees };
            clauses.push(self.expression()?);
        } else if self.eat_word("using") {
            let help = "name contracts and guarantees with their components, as in `using c.k, d.g;`";
            let if_too_long = "a block sees the promises of its own components, and not of those inside them";
            let used = self.used_promises(
                |parser, help| parser.word(help).and_then(|name| parser.with_indices(name, false)),
                help,
                if_too_long,
            )?;
            if contract.using.replace(used).is_some() {
                self.refuse(
                    Code::Syntax,
                    keyword,
                    "a contract has one `using`",
                    "list them all in one, as in `using c.k, d.g;`",
                );
            }
        } else {
            return Err(self.unexpected("`assume`, `guarantee`, `using` or `}`", FORM));
        }
        self.semicolon()
    }
}
