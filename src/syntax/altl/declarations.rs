//! One declaration at a time.

use super::lexicon::needs_quotes;
use super::words::AltlParser;
use crate::logic::{Arithmetic, Comparison, Unary};
use crate::syntax::ast::{ConstraintKind, Declaration, Name, TypeExpression, VariableKind};
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic};

const EQUALS: Kind = Kind::Compare(Comparison::Equal);

impl AltlParser<'_> {
    pub fn declaration(&mut self, at_top_level: bool) -> Parsed<Declaration> {
        if !self.is_keyword(0) || at_top_level && self.keyword_is_a_name() {
            return self.formula(at_top_level);
        }
        let Kind::Name(keyword) = self.peek(0).clone() else { unreachable!("a keyword is a name") };
        self.advance();
        let declaration = match &*keyword {
            "type" => Declaration::Type(self.definition(Self::word, "write `type Data = 0..3;`")?, self.ty()?),
            "const" => Declaration::Const(self.definition(Self::name, "write `const p = 2;`")?, self.expression()?),
            "define" => {
                Declaration::Define(self.definition(Self::name, "write `define busy = n > 0;`")?, self.expression()?)
            }
            "param" => self.variables(VariableKind::Param)?,
            "input" => self.variables(VariableKind::Input)?,
            "output" => self.variables(VariableKind::Output)?,
            "var" => self.variables(VariableKind::Var)?,
            "shared" => self.variables(VariableKind::Shared)?,
            "step" => Declaration::Step(self.step()?),
            "task" => Declaration::Task(self.task(at_top_level)?),
            "component" => self.component()?,
            "contract" => Declaration::Contract(self.contract()?),
            "connect" => {
                let wire = self.definition(Self::element, "write `connect wire = value;`")?;
                Declaration::Connect(wire, Some(self.expression()?))
            }
            "using" => {
                let help = "write `contract k { guarantee …; using c.g; }`";
                return Err(self.refuse(
                    Code::Misplaced,
                    self.previous_span(),
                    "a `using` belongs in a contract",
                    help,
                ));
            }
            "guarantee" => Declaration::Guarantee(self.label(), self.expression()?),
            "schedule" => self.premise(ConstraintKind::Schedule)?,
            "assume" => self.premise(ConstraintKind::Assume)?,
            "init" => Declaration::Constraint(ConstraintKind::Init, self.expression()?),
            "trans" => Declaration::Constraint(ConstraintKind::Trans, self.expression()?),
            _ => {
                let goal = self.expression()?;
                let is_conditional = self.eat_word("if");
                Declaration::Fair { goal, condition: is_conditional.then(|| self.expression()).transpose()? }
            }
        };
        if !matches!(declaration, Declaration::Component(..) | Declaration::Contract(_)) {
            self.semicolon()?;
        }
        Ok(declaration)
    }

    /// After its keyword.
    fn premise(&mut self, kind: ConstraintKind) -> Parsed<Declaration> {
        let keyword = self.previous_span();
        let name = self.label();
        self.tree.premise_names.extend(name.map(|name| (keyword, name)));
        Ok(Declaration::Constraint(kind, self.expression()?))
    }

    /// In `init -> F done` the keyword starts a formula.
    fn keyword_is_a_name(&self) -> bool {
        match self.peek(1) {
            _ if self.is_word(0, "step") || self.is_word(0, "task") => false,
            Kind::Mark(';') => *self.peek(2) == Kind::End && !self.is_word(0, "guarantee"),
            _ if matches!(self.peek(2), Kind::Mark(':' | ',' | '{')) || *self.peek(2) == EQUALS => {
                matches!(self.peek(1), Kind::Prime)
            }
            Kind::Arithmetic(Arithmetic::Subtract) => !self.semicolon_follows(),
            Kind::Binary(_) if self.peek(2).is_minus() => !self.semicolon_follows(),
            Kind::Binary(_) => !self.is_operand(1),
            Kind::Connective(_) | Kind::Compare(_) | Kind::Arithmetic(_) | Kind::LeadsTo | Kind::In => true,
            Kind::At(_) | Kind::Prime | Kind::Mark('?' | '[') | Kind::End => true,
            _ => false,
        }
    }

    pub fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(';') {
            return Ok(());
        }
        if *self.peek(0) == Kind::Mark(')') {
            return Err(self.report(
                Diagnostic::error(Code::Syntax, self.span(), "this `)` has no `(` before it")
                    .with_help("remove it, or add the `(`"),
            ));
        }
        if !(self.is_keyword(0) || self.starts_line() || matches!(self.peek(0), Kind::End | Kind::Mark('}'))) {
            return Err(self.missing_operator("`;` or an operator"));
        }
        self.missing_semicolon();
        Ok(())
    }

    fn definition(&mut self, read: fn(&mut Self, &str) -> Parsed<Name>, help: &str) -> Parsed<Name> {
        let name = read(self, help)?;
        self.expect(&EQUALS, "`=`", help)?;
        Ok(name)
    }

    pub fn label(&mut self) -> Option<Name> {
        let length = self.word_length();
        if length == 0 || *self.peek(length) != Kind::Mark(':') {
            return None;
        }
        let label = self.any_word();
        self.advance();
        Some(label)
    }

    fn variables(&mut self, kind: VariableKind) -> Parsed<Declaration> {
        let help = "give names and then their type, as in `a, b: bool` or `n: 0..3`";
        let names = self.list(|parser| parser.element(help))?;
        self.expect(&Kind::Mark(':'), "`:` and a type", help)?;
        let ty = self.ty()?;
        let initial = if self.eat_kind(&EQUALS) { self.choices()? } else { vec![] };
        Ok(Declaration::Variables(kind, names, ty, initial))
    }

    fn ty(&mut self) -> Parsed<TypeExpression> {
        let help = "a type is `bool`, a range such as `0..3`, an enumeration such as `{idle, busy}`, or a type's name";
        if self.eat('{') {
            let symbols = self.names(help)?;
            self.expect(&Kind::Mark('}'), "`,` or `}`", help)?;
            return Ok(TypeExpression::Enum(symbols));
        }
        match self.peek(0) {
            Kind::Name(name) if !matches!(self.peek(1), Kind::Dots | Kind::Arithmetic(_)) => {
                let is_bool = matches!(&**name, "bool" | "boolean");
                let name = self.name(help)?;
                Ok(if is_bool { TypeExpression::Bool } else { TypeExpression::Named(name) })
            }
            Kind::Name(_) | Kind::Number(_) | Kind::Decimal(_) | Kind::Arithmetic(_) | Kind::Mark('(') => {
                self.range(help)
            }
            Kind::Binary(_) if matches!(self.peek(1), Kind::Dots | Kind::Arithmetic(_)) => self.range(help),
            _ if self.word_length() > 0 => self.word(help).map(TypeExpression::Named),
            _ => Err(self.unexpected("a type", help)),
        }
    }

    fn range(&mut self, help: &str) -> Parsed<TypeExpression> {
        let low = self.expression()?;
        self.expect(&Kind::Dots, "`..`", help)?;
        Ok(TypeExpression::Range(low, self.expression_before_equals()?))
    }

    fn component(&mut self) -> Parsed<Declaration> {
        let help = "write `component c { … }`, or `component d = c [x = y];` for a copy";
        if self.is_quoted(0) && self.possible_name(0).is_some_and(|name| needs_quotes(&name)) {
            self.refuse(
                Code::Syntax,
                self.span(),
                "a component's name cannot need quotes",
                "use letters, digits and `_`",
            );
        }
        let name = self.word(help)?;
        let name = self.with_indices(name, true)?;
        if !name.indices.is_empty() && *self.peek(0) != Kind::Mark('{') {
            return Err(self.unexpected("`{`", "write a family out, as in `component stage[i: 1..n] { … }`"));
        }
        if self.eat('{') {
            return Ok(Declaration::Component(name, self.new_body()));
        }
        self.expect(&EQUALS, "`{` or `=`", help)?;
        let source = self.word(help)?;
        let mut renaming = Vec::new();
        // `[]` is the token for "always".
        if !self.eat_kind(&Kind::Unary(Unary::Always)) && self.eat('[') {
            while !self.eat(']') {
                // Only a type or a component can have an operator's name, or be given one.
                let read = if matches!(self.peek(0), Kind::Name(_)) { Self::name } else { Self::word };
                renaming.push((self.definition(read, help)?, read(self, help)?));
                if *self.peek(0) != Kind::Mark(']') {
                    self.expect(&Kind::Mark(','), "`,` or `]`", help)?;
                }
            }
        }
        Ok(Declaration::Copy { name, source, renaming })
    }
}
