//! Modules and their sections. After an error the parser skips to the next section, so that one run reports several.

use super::program::{
    Clause, ElementType, Lifetime, Logic, Module, Moment, Operation, PostfixCode, SmvParser, WrittenType,
};
use super::words::{KEYWORDS, NO_WORDS};
use crate::logic::Unbounded;
use crate::syntax::ast::Name;
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Span, limits};

const TYPES: &str = "a type is `boolean`, a range such as `0..3`, `{idle, busy}`, `array 0..3 of …`, or a module";

const UNBOUNDED_TYPES: [(&str, Unbounded); 4] =
    [("integer", Unbounded::Int), ("Integer", Unbounded::Int), ("real", Unbounded::Real), ("Real", Unbounded::Real)];

impl SmvParser<'_> {
    pub fn modules(&mut self) {
        let mut errors = 0;
        while *self.peek(0) != Kind::End && errors < limits::SYNTAX_ERRORS {
            let start = self.position;
            if self.section().is_err() {
                errors += 1;
                self.position = self.position.max(start + 1);
                while !self.is_keyword() && *self.peek(0) != Kind::End {
                    self.advance();
                }
            }
        }
    }

    fn add(&mut self, entry: Clause) {
        if let Some(module) = self.tree.modules.last_mut() {
            module.entries.push(entry);
        }
    }

    fn section(&mut self) -> Parsed<()> {
        self.refuse_unsupported_section()?;
        let word = self.spelling(0);
        if !self.is_keyword() {
            let help = "a section starts with a word such as `VAR`, `ASSIGN` or `LTLSPEC`";
            return Err(self.unexpected_word("an operator or a new section", help, KEYWORDS));
        }
        let keyword = self.advance();
        let entry = match word {
            "MODULE" => return self.module(keyword),
            "VAR" => return self.entries(|parser| parser.variable(Lifetime::State)),
            "IVAR" => return self.entries(|parser| parser.variable(Lifetime::Input)),
            "FROZENVAR" => return self.entries(|parser| parser.variable(Lifetime::Frozen)),
            "DEFINE" => return self.entries(Self::define),
            "ASSIGN" => return self.entries(Self::assignment),
            "CONSTANTS" => Clause::Constants(self.list(|parser| parser.plain_name("write `CONSTANTS on, off;`"))?),
            "ISA" => Clause::Isa(self.plain_name("name a module")?),
            "INIT" => Clause::Constraint(Moment::Initial, keyword, self.code()?),
            "INVAR" => Clause::Constraint(Moment::Always, keyword, self.code()?),
            "TRANS" => Clause::Constraint(Moment::Next, keyword, self.code()?),
            "FAIRNESS" | "JUSTICE" => Clause::Fairness { condition: None, goal: self.code()? },
            "COMPASSION" => self.compassion()?,
            "LTLSPEC" => self.specification(Logic::Ltl)?,
            "INVARSPEC" => self.specification(Logic::Invariant)?,
            "SPEC" | "CTLSPEC" => self.specification(Logic::Ctl)?,
            _ => {
                self.skip_unsupported(word, keyword);
                return Ok(());
            }
        };
        self.add(entry);
        while self.eat(';') {}
        Ok(())
    }

    /// PSL has symbols of its own, so what the lexer said of them goes too.
    fn skip_unsupported(&mut self, word: &str, keyword: Span) {
        while !self.is_keyword() && *self.peek(0) != Kind::End {
            self.advance();
        }
        let skipped = keyword.to(self.previous_span());
        self.diagnostics.retain(|found| !skipped.contains(found.span));
        // Nothing later is to read those tokens either.
        let own = self.tokens[..self.position].iter_mut().rev().take_while(|token| token.span != keyword);
        own.for_each(|token| token.kind = Kind::Invalid);
        let warning = Diagnostic::warning(
            Code::NotChecked,
            keyword,
            format!("`{word}` is not supported, and this one is not checked"),
        );
        self.report(warning.with_help("where it can be said in LTL, write an `LTLSPEC`"));
    }

    fn module(&mut self, keyword: Span) -> Parsed<()> {
        let help = "write `MODULE main`, or `MODULE user(turn, id)`";
        let name = self.plain_name(help)?;
        let parameters = self.bracketed(|parser| parser.plain_name(help), help)?;
        self.tree.modules.last_mut().into_iter().for_each(|module| module.extent.end = keyword.start);
        let extent = Span::new(keyword.range().start, self.text.len());
        self.tree.modules.push(Module { name, parameters, entries: vec![], extent });
        Ok(())
    }

    /// A list in round brackets, which may be empty or missing.
    fn bracketed<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>, help: &str) -> Parsed<Vec<T>> {
        if !self.eat('(') || self.eat(')') {
            return Ok(vec![]);
        }
        let items = self.list(item)?;
        self.expect(&Kind::Mark(')'), "`,` or `)`", help).map(|()| items)
    }

    fn entries(&mut self, read: impl Fn(&mut Self) -> Parsed<Clause>) -> Parsed<()> {
        while !self.is_keyword() && *self.peek(0) != Kind::End {
            if self.eat(';') {
                continue;
            }
            self.refuse_unsupported_section()?;
            let entry = read(self)?;
            self.add(entry);
            match self.peek(0) {
                Kind::Mark(';') => {}
                Kind::End => self.missing_semicolon(),
                _ if self.starts_line() || self.is_keyword() => self.missing_semicolon(),
                _ => return Err(self.unexpected("`;` or an operator", "end the declaration with `;`")),
            }
        }
        Ok(())
    }

    fn variable(&mut self, lifetime: Lifetime) -> Parsed<Clause> {
        let help = "declare one variable at a time, as in `busy : boolean;`";
        let name = self.declared_path(help, false)?.remove(0);
        self.expect(&Kind::Mark(':'), "`:` and a type", help)?;
        let start = self.span();
        let mut dimensions = Vec::new();
        while self.eat_word("array") {
            dimensions.push(self.range()?);
            if !self.eat_word("of") {
                return Err(self.unexpected("`of`", "write `array 0..3 of boolean`"));
            }
        }
        let element = self.element_type()?;
        Ok(Clause::Variable(name, lifetime, WrittenType { dimensions, element, span: start.to(self.previous_span()) }))
    }

    /// Flattened files declare `a[2]` and `a.b` as names. Where dots lead into other instances, they split the path.
    fn declared_path(&mut self, help: &str, splits: bool) -> Parsed<Vec<Name>> {
        let mut path = vec![self.plain_name(help)?];
        loop {
            let more = match (self.peek(0), self.peek(1), self.peek(2)) {
                (Kind::Mark('['), &Kind::Number(index), Kind::Mark(']')) => {
                    self.position += 3;
                    format!("[{index}]")
                }
                (Kind::Mark('.'), ..) => {
                    self.advance();
                    let field = self.plain_name(help)?;
                    if splits {
                        path.push(field);
                        continue;
                    }
                    format!(".{}", field.text)
                }
                _ => return Ok(path),
            };
            let last = path.last_mut().expect("a path has a name");
            *last = Name::new(format!("{}{more}", last.text), last.span.to(self.previous_span()));
            if last.text.len() > limits::NESTING {
                return Err(self.report(limits::too_deep(self.previous_span())));
            }
        }
    }

    fn range(&mut self) -> Parsed<PostfixCode> {
        let range = self.code()?;
        if matches!(range.operations.last(), Some((Operation::Range, _))) {
            return Ok(range);
        }
        Err(self.refuse(Code::Syntax, range.span, "this is not a range", TYPES))
    }

    fn element_type(&mut self) -> Parsed<ElementType> {
        let word = self.spelling(0);
        let is_whole = !matches!(self.peek(1), Kind::Dots | Kind::Arithmetic(_) | Kind::Mark('.'));
        let instead = match word {
            "word" | "signed" | "unsigned" if *self.peek(1) != Kind::Mark(';') => Some(NO_WORDS),
            _ => None,
        };
        if let Some(help) = instead {
            return Err(self.refuse(
                Code::Unsupported,
                self.span(),
                format!("the type `{word}` is not supported"),
                help,
            ));
        }
        if self.eat_word("boolean") {
            return Ok(ElementType::Boolean);
        }
        for (word, ty) in UNBOUNDED_TYPES {
            if self.eat_word(word) {
                return Ok(ElementType::Unbounded(ty));
            }
        }
        if self.eat('{') {
            let values = self.list(Self::enumerated)?;
            return self.expect(&Kind::Mark('}'), "`,` or `}`", TYPES).map(|()| ElementType::Enumeration(values));
        }
        let is_process = self.eat_word("process");
        if !(is_process || self.is_plain_name() && is_whole) {
            return self.range().map(ElementType::Range);
        }
        let module = self.plain_name(TYPES)?;
        let arguments = self.bracketed(Self::code, "write `user(turn, 0)`")?;
        Ok(ElementType::Instance { module, arguments, is_process })
    }

    fn enumerated(&mut self) -> Parsed<Name> {
        let start = self.span();
        let is_negative = self.peek(0).is_minus();
        let signs = usize::from(is_negative || self.spelling(0) == "+");
        let &Kind::Number(number) = self.peek(signs) else { return self.plain_name(TYPES) };
        self.position += 1 + signs;
        Ok(Name::new((if is_negative { -number } else { number }).to_string(), start.to(self.previous_span())))
    }

    fn define(&mut self) -> Parsed<Clause> {
        let help = "write `busy := state != idle;`";
        let path = self.declared_path(help, true)?;
        self.expect(&Kind::Assign, "`:=`", help)?;
        Ok(Clause::Define(path, self.code()?))
    }

    fn assignment(&mut self) -> Parsed<Clause> {
        let help = "write `init(x) := …;`, `next(x) := …;` or `x := …;`";
        let start = self.span();
        let moment =
            [("init", Moment::Initial), ("next", Moment::Next)].into_iter().find(|(word, _)| self.eat_word(word));
        let mut target;
        if moment.is_some() {
            self.expect(&Kind::Mark('('), "`(`", help)?;
            target = self.code()?;
            self.expect(&Kind::Mark(')'), "`)`", help)?;
            target.span = start.to(self.previous_span());
        } else {
            target = self.code()?;
        }
        self.expect(&Kind::Assign, "`:=`", help)?;
        Ok(Clause::Assign(moment.map_or(Moment::Always, |(_, moment)| moment), target, self.code()?))
    }

    fn compassion(&mut self) -> Parsed<Clause> {
        let help = "write `COMPASSION (requested, granted)`";
        let start = self.span();
        match <[PostfixCode; 2]>::try_from(self.bracketed(Self::code, help)?) {
            Ok([condition, goal]) => Ok(Clause::Fairness { condition: Some(condition), goal }),
            Err(_) => Err(self.refuse(Code::Syntax, start, "`COMPASSION` takes two conditions in brackets", help)),
        }
    }

    fn specification(&mut self, logic: Logic) -> Parsed<Clause> {
        let help = "write `LTLSPEC NAME safe := G p`";
        let name = self.eat_word("NAME").then(|| self.declared_path(help, false)).transpose()?;
        let name = name.and_then(|mut path| path.pop());
        if name.is_some() {
            self.expect(&Kind::Assign, "`:=`", help)?;
        }
        let formula = self.code()?;
        let context = self.eat_word("IN").then(|| self.code()).transpose()?;
        Ok(Clause::Specification { logic, name, formula, context })
    }
}
