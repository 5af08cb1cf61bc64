//! The grammar of an OCRA file, down to its expressions. After an error the parser skips to the next keyword.

use super::specification::{ComponentType, Member, OcraSection};
use super::{KEYWORDS, OcraParser};
use crate::collections::CompactSort;
use crate::logic::Arithmetic;
use crate::syntax::ast::{Contract, Expression, Item, Name, TypeExpression, VariableKind};
use crate::syntax::cursor::Parsed;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Span, limits};

const TYPES: &str =
    "a type is `boolean`, `integer`, `real`, a range such as `0..3`, or an enumeration such as `{on, off}`";

/// What to do instead of using a declaration that OCRA has and we do not.
fn unsupported_declaration(word: &str) -> Option<&'static str> {
    Some(match word {
        "ASYNC" => "remove it, and let the components run at their own pace with `--async`, or the switch on the page",
        "OPERATION" | "PROVIDED" | "REQUIRED" => "model the call and its return as ports",
        "CONSISTENCY" | "POSSIBILITY" | "ENTAILMENT" | "ASSERTION" | "PARAMETER_ASSUMPTIONS" => {
            "comment it out, or state it as a CONTRACT or a CONSTRAINT"
        }
        _ => return None,
    })
}

/// The same for a type.
fn unsupported_type(word: &str) -> Option<&'static str> {
    Some(match word {
        "continuous" => "time is discrete here: use `real` for a value that changes only at steps",
        "clock" => "time is discrete here: keep the time in a port of type `real`, and let each step advance it",
        "event" => "use a `boolean` port that is true at the steps where the event occurs",
        "word" | "signed" | "unsigned" => "use a range such as `0..255`",
        "array" => "declare one port for each element",
        _ => return None,
    })
}

impl OcraParser<'_> {
    pub fn specification(&mut self) {
        self.time_model();
        let mut section = None;
        let mut errors = 0;
        while *self.peek(0) != Kind::End && errors < limits::SYNTAX_ERRORS {
            let start = self.position;
            if self.declaration(&mut section).is_err() {
                errors += 1;
                self.position = self.position.max(start + 1).min(self.tokens.len() - 1);
                while *self.peek(0) != Kind::End && (!self.is_keyword() || self.continues_declaration()) {
                    self.advance();
                }
            }
        }
    }

    /// Reads the `@requires` lines.
    fn time_model(&mut self) {
        let mut is_discrete = false;
        let mut place = self.span();
        while *self.peek(0) == Kind::Mark('@') && self.is_word(1, "requires") {
            self.position += 2;
            let help = "write `@requires discrete-time`";
            if self.is_word(0, "discrete-time") {
                is_discrete = true;
            } else if self.is_word(0, "hybrid-time") || self.is_word(0, "timed-domain") {
                place = self.span();
            } else {
                self.unexpected("`discrete-time`", help);
                while *self.peek(0) != Kind::End && !self.is_keyword() {
                    self.advance();
                }
                return;
            }
            self.advance();
            self.eat(';');
        }
        if !is_discrete {
            let message = "OCRA reads this file in hybrid time, and it is checked here in discrete time";
            let help = "the verdicts may differ; start the file with `@requires discrete-time` if that is meant";
            self.report(Diagnostic::warning(Code::DoubtfulReading, place, message).with_help(help));
        }
    }

    pub fn is_keyword(&self) -> bool {
        let Kind::Name(word) = self.peek(0) else { return false };
        KEYWORDS.contains(&&**word) || unsupported_declaration(word).is_some()
    }

    fn continues_declaration(&self) -> bool {
        self.is_word(0, "PORT") || self.is_word(0, "REFINEDBY")
    }

    fn declaration(&mut self, section: &mut Option<OcraSection>) -> Parsed<()> {
        let keyword = self.span();
        if let Kind::Name(word) = self.peek(0)
            && let Some(help) = unsupported_declaration(word)
        {
            return Err(self.refuse(Code::Unsupported, keyword, format!("`{word}` is not supported"), help));
        }
        let is_named = self.is_word(1, "NAME") && *self.peek(3) == Kind::Assign;
        let phrase = match self.spelling(0) {
            "PARAMETER" if self.is_word(1, "ASSUMPTIONS") && !matches!(self.peek(2), Kind::Mark(':' | ',')) => {
                Some("state it in the `assume` of a CONTRACT")
            }
            "CONSTRAINT" if is_named => Some("leave the name out, as in `CONSTRAINT always p;`"),
            _ => None,
        };
        if let Some(help) = phrase {
            let span = keyword.to(self.tokens[self.position + 1].span);
            return Err(self.refuse(Code::Unsupported, span, format!("`{}` is not supported", self.quote(span)), help));
        }
        if self.eat_word("COMPONENT") {
            *section = Some(OcraSection::Interface);
            return self.component_type(keyword);
        }
        let Some(current) = *section else {
            return Err(self.unexpected("`COMPONENT`", "start with the root, as in `COMPONENT Door system`"));
        };
        if self.eat_word("REFINEMENT") {
            *section = Some(OcraSection::Refinement);
        } else if self.eat_word("INTERFACE") {
            *section = Some(OcraSection::Interface);
        } else if !self.eat(';') {
            let members = self.members(current)?;
            let component = self.tree.components.last_mut().expect("a section lies in a component");
            component.members.extend(members.into_iter().map(|member| (member, keyword)));
        }
        Ok(())
    }

    fn component_type(&mut self, keyword: Span) -> Parsed<()> {
        if let Some(previous) = self.tree.components.last_mut() {
            previous.extent.end = keyword.start;
        }
        let is_unnamed_root = self.is_word(0, "system") && !self.is_word(1, "system");
        let name = (!is_unnamed_root).then(|| self.new_name("write `COMPONENT Motor`, or `COMPONENT Door system`"));
        let name = name.transpose();
        let root_mark = self.eat_word("system").then(|| self.previous_span());
        let extent = Span::new(keyword.range().start, self.text.len());
        let known = name.as_ref().ok().cloned().flatten();
        self.tree.components.push(ComponentType { name: known, root_mark, extent, members: vec![] });
        name.map(|_| ())
    }

    /// One declaration, which may declare several ports.
    fn members(&mut self, section: OcraSection) -> Parsed<Vec<Member>> {
        let keyword = self.span();
        let (members, home) = if self.is_word(0, "INPUT") || self.is_word(0, "OUTPUT") || self.is_word(0, "PARAMETER") {
            (self.variables()?, OcraSection::Interface)
        } else if self.eat_word("DEFINE") {
            let help = "write `DEFINE busy := n > 0;`, or give a port its value with CONNECTION";
            let name = self.new_name(help)?;
            (vec![Member::Define(section, name, self.assigned(help)?)], section)
        } else if self.eat_word("CONTRACT") {
            let member = self.contract()?;
            let home =
                if matches!(member, Member::Contract(_)) { OcraSection::Interface } else { OcraSection::Refinement };
            (vec![member], home)
        } else if self.eat_word("SUB") {
            let help = "write `SUB motor: Motor;`";
            let instance = self.new_name(help)?;
            self.expect(&Kind::Mark(':'), "`:` and a component type", help)?;
            (vec![Member::Sub(instance, self.new_name(help)?)], OcraSection::Refinement)
        } else if self.eat_word("CONNECTION") {
            let help = "write `CONNECTION motor.go := push;`";
            let target = self.path(help)?;
            (vec![Member::Connection(target, self.assigned(help)?)], OcraSection::Refinement)
        } else if self.eat_word("CONSTRAINT") {
            (vec![Member::Constraint(self.expression()?)], section)
        } else {
            let all =
                "a declaration starts with INPUT, OUTPUT, PARAMETER, DEFINE, CONTRACT, SUB, CONNECTION or CONSTRAINT";
            return Err(self.unexpected_word("a declaration", all, KEYWORDS));
        };
        self.semicolon()?;
        if home != section {
            let (heading, other) =
                if home == OcraSection::Interface { ("INTERFACE", "before") } else { ("REFINEMENT", "after") };
            self.refuse(
                Code::Misplaced,
                keyword,
                format!("this belongs in the {heading}"),
                format!("put it {other} the word REFINEMENT"),
            );
        }
        Ok(members)
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(';') {
            return Ok(());
        }
        if !(self.is_keyword() || self.starts_clause() || *self.peek(0) == Kind::End) {
            return Err(self.unexpected("`;` or an operator", &self.missing_operator_help()));
        }
        self.missing_semicolon();
        Ok(())
    }

    pub fn starts_clause(&self) -> bool {
        (self.is_word(0, "assume") || self.is_word(0, "guarantee")) && *self.peek(1) == Kind::Mark(':')
    }

    /// A name that is no keyword.
    fn new_name(&mut self, help: &str) -> Parsed<Name> {
        if self.is_keyword() {
            return Err(self.unexpected("a name", help));
        }
        let name = self.name(help)?;
        self.refuse_index()?;
        Ok(name)
    }

    fn refuse_index(&mut self) -> Parsed<()> {
        if *self.peek(0) == Kind::Mark('[') {
            return Err(self.refuse(
                Code::Unsupported,
                self.span(),
                "arrays are not supported",
                "declare each element by a name of its own",
            ));
        }
        Ok(())
    }

    /// A name, with the names of instances before it.
    pub fn path(&mut self, help: &str) -> Parsed<Name> {
        let Name { text, mut span, .. } = self.new_name(help)?;
        let mut text = text.to_string();
        while self.eat('.') {
            let part = self.new_name(help)?;
            text = text + "." + &part.text;
            span = span.to(part.span);
        }
        Ok(Name::new(text, span))
    }

    fn assigned(&mut self, help: &str) -> Parsed<Expression> {
        self.expect(&Kind::Assign, "`:=`", help)?;
        self.expression()
    }

    fn variables(&mut self) -> Parsed<Vec<Member>> {
        let help = "write `INPUT PORT push: boolean;`";
        let direction = if self.is_word(0, "INPUT") { VariableKind::Input } else { VariableKind::Output };
        let is_parameter = self.is_word(0, "PARAMETER");
        self.advance();
        let kind = if is_parameter || self.eat_word("PARAMETER") { VariableKind::Param } else { direction };
        self.eat_word("PORT");
        let names = self.list(|parser| parser.new_name(help))?;
        self.expect(&Kind::Mark(':'), "`:` and a type", help)?;
        let start = self.span();
        let ty = self.ty()?;
        let written = start.to(self.previous_span());
        let size = match &ty {
            TypeExpression::Enum(values) => values.len(),
            TypeExpression::Range(low, high) => low.items.len() + high.items.len(),
            _ => 1,
        };
        self.count_repeated(size * (names.len() - 1), written)?;
        Ok(names.into_iter().map(|name| Member::Variable(kind, name, ty.clone(), written)).collect())
    }

    /// Holds what the parser writes more than once to the limit on the expanded size.
    pub fn count_repeated(&mut self, items: usize, span: Span) -> Parsed<()> {
        self.tree.repeated_items += items;
        if self.tree.repeated_items > limits::EXPANSION {
            Err(self.report(limits::too_large_expanded(span)))
        } else {
            Ok(())
        }
    }

    fn ty(&mut self) -> Parsed<TypeExpression> {
        match self.peek(0).clone() {
            Kind::Mark('{') => self.enumeration(),
            Kind::Name(word) if !matches!(self.peek(1), Kind::Dots | Kind::Arithmetic(_)) => match &*word {
                "boolean" => self.name(TYPES).map(|_| TypeExpression::Bool),
                "integer" | "real" => self.name(TYPES).map(TypeExpression::Named),
                _ => Err(match unsupported_type(&word) {
                    Some(help) => {
                        self.refuse(Code::Unsupported, self.span(), format!("the type `{word}` is not supported"), help)
                    }
                    None => self.unexpected("a type", TYPES),
                }),
            },
            Kind::Name(_) | Kind::Number(_) | Kind::Decimal(_) | Kind::Arithmetic(_) | Kind::Mark('(') => {
                let low = self.expression()?;
                self.expect(&Kind::Dots, "`..`", TYPES)?;
                Ok(TypeExpression::Range(low, self.expression()?))
            }
            _ => Err(self.unexpected("a type", TYPES)),
        }
    }

    /// A set of names, or of numbers that make a range.
    fn enumeration(&mut self) -> Parsed<TypeExpression> {
        let open = self.advance();
        let mut names = Vec::new();
        let mut numbers = Vec::new();
        while names.len() + numbers.len() == 0 || self.eat(',') {
            let sign = if self.eat_kind(&Kind::Arithmetic(Arithmetic::Subtract)) { -1 } else { 1 };
            match *self.peek(0) {
                Kind::Number(number) => numbers.push((sign * number, self.advance())),
                Kind::Decimal(ref number) => match number.to_i64() {
                    Some(whole) => numbers.push((sign * whole, self.advance())),
                    None => return Err(self.unexpected("a whole number", "for fractions, use the type `real`")),
                },
                _ if sign < 0 => return Err(self.unexpected("a number", TYPES)),
                _ => names.push(self.new_name(TYPES)?),
            }
        }
        self.expect(&Kind::Mark('}'), "`,` or `}`", TYPES)?;
        numbers.compact_sort();
        let has_gap = numbers.windows(2).any(|pair| pair[0].0.abs_diff(pair[1].0) > 1);
        let end = |&(number, span): &(i64, Span)| Expression { items: vec![(Item::Number(number), span)], span };
        let whole = open.to(self.previous_span());
        match numbers.first().zip(numbers.last()) {
            None => Ok(TypeExpression::Enum(names)),
            Some((low, high)) if names.is_empty() && !has_gap => Ok(TypeExpression::Range(
                Expression { span: whole, ..end(low) },
                Expression { span: whole, ..end(high) },
            )),
            _ => {
                let message = "an enumeration of numbers with gaps, or of numbers and names, is not supported";
                Err(self.refuse(Code::Unsupported, whole, message, "use names alone, or a range such as `0..3`"))
            }
        }
    }

    /// A contract, or the list of those that refine one.
    fn contract(&mut self) -> Parsed<Member> {
        let help = "write `CONTRACT safe assume: true; guarantee: always ok;`";
        let name = self.new_name(help)?;
        if self.eat_word("REFINEDBY") {
            let help = "name contracts with their SUBs, as in `CONTRACT safe REFINEDBY motor.rises, lock.holds;`";
            let used = self.used_promises(Self::new_name, help, "name a contract of one of this component's SUBs")?;
            return Ok(Member::RefinedBy(name, used));
        }
        let mut assumptions = Vec::new();
        if self.eat_word("assume") {
            self.expect(&Kind::Mark(':'), "`:`", help)?;
            assumptions.push(self.expression()?);
            self.semicolon()?;
        }
        if !self.eat_word("guarantee") {
            let wanted = if assumptions.is_empty() { "`assume:` or `REFINEDBY`" } else { "`guarantee:`" };
            return Err(self.unexpected(wanted, help));
        }
        self.expect(&Kind::Mark(':'), "`:`", help)?;
        let guarantees = vec![self.expression()?];
        Ok(Member::Contract(Contract { name, assumptions, guarantees, using: None, is_trusted: true }))
    }
}
