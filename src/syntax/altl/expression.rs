//! Expressions, by operator precedence with explicit stacks (Dijkstra's shunting yard).

use super::stacks::{AltlStacks, Bracket, OpenBracket};
use super::words::AltlParser;
use crate::logic::{Arithmetic, Comparison, Unary};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::postfix::Level;
use crate::syntax::token::Kind;
use crate::syntax::{Diagnostic, Fix};

const BOUNDS: &str =
    "bounds are written `F<=n` or `F[m..n]`, also after `G`, `O` and `H`; powers `X^n`, `Y^n` and `Z^n`";

impl AltlParser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        let mut stacks = AltlStacks::starting_at(self.position);
        loop {
            self.operand(&mut stacks)?;
            if !self.operator(&mut stacks)? {
                break;
            }
        }
        self.reduce_while(&mut stacks, |_| true)?;
        match stacks.brackets.last() {
            Some(open) => Err(self.refuse_unclosed(open)),
            None => Ok(stacks.output.finish()),
        }
    }

    fn refuse_unclosed(&mut self, open: &OpenBracket) -> Reported {
        let (opening, closing) = match open.bracket {
            Bracket::Set => ('{', '}'),
            Bracket::Question => ('?', ':'),
            _ => ('(', ')'),
        };
        if !matches!(self.peek(0), Kind::End | Kind::Mark(';' | '}' | ')')) && !self.is_keyword(0) {
            return self.missing_operator(&format!("an operator or `{closing}`"));
        }
        let fix = Fix::new("Add `)` at the end", [(self.previous_span().after(), ")")]);
        let error = Diagnostic::error(open.span, format!("this `{opening}` is never closed"));
        self.report(error.with_help(format!("add the missing `{closing}`")).with_fixes((closing == ')').then_some(fix)))
    }

    /// Reads prefix operators and open brackets, up to and including one name or constant.
    fn operand(&mut self, stacks: &mut AltlStacks) -> Parsed<()> {
        loop {
            let start = self.span();
            if stacks.pending().is_some() {
                self.warn_of_strong_operator();
            }
            self.refuse_other_logics(stacks.start)?;
            if let Some((items, words)) = self.prefix_phrase() {
                self.position += words;
                stacks.operators.extend(items.into_iter().map(|item| (item, start)));
                continue;
            }
            let is_call = *self.peek(1) == Kind::Mark('(');
            let prefix = match self.peek(0).clone() {
                Kind::Not => Item::Not,
                Kind::Arithmetic(Arithmetic::Subtract) => Item::Minus,
                Kind::Unary(operator) => Item::Unary(operator),
                Kind::Mark('(') => {
                    self.advance();
                    self.open(stacks, Bracket::Plain, start)?;
                    continue;
                }
                Kind::Name(name) if is_call && matches!(&*name, "next" | "ite") => {
                    self.position += 2;
                    let call = Bracket::Call(if &*name == "next" { Item::Next } else { Item::Ite });
                    self.open(stacks, call, start.to(self.previous_span()))?;
                    continue;
                }
                Kind::Name(name) if is_call && matches!(&*name, "run" | "end") => {
                    let help = format!("write `{name}(c)` with the name of one component");
                    self.position += 2;
                    let component = self.word(&help)?.text;
                    self.expect(&Kind::Mark(')'), "`)`", &help)?;
                    let item = if &*name == "run" { Item::Run(component) } else { Item::End(component) };
                    return self.emit(stacks, item, start.to(self.previous_span()));
                }
                Kind::Name(name) if !self.starts_declaration() => return self.leaf(stacks, Item::Name(name)),
                Kind::Binary(_) if self.is_operand(0) || self.peek(1).is_minus() => return self.constant(stacks),
                Kind::Number(number) => return self.leaf(stacks, Item::Number(number)),
                Kind::Bool(value) => return self.leaf(stacks, Item::Bool(value)),
                _ => return Err(self.missing_operand(stacks.pending().is_some())),
            };
            self.advance();
            let prefix = if let Item::Unary(operator) = prefix { self.bound(stacks, operator)? } else { prefix };
            stacks.operators.push((prefix, start));
        }
    }

    fn leaf(&mut self, stacks: &mut AltlStacks, item: Item) -> Parsed<()> {
        let span = self.advance();
        self.emit(stacks, item, span)
    }

    /// A number, or a name that may stand for one.
    fn constant(&mut self, stacks: &mut AltlStacks) -> Parsed<()> {
        match (self.peek(0), self.possible_name(0)) {
            (&Kind::Number(number), _) => self.leaf(stacks, Item::Number(number)),
            (_, Some(name)) => self.leaf(stacks, Item::Name(name)),
            _ => Err(self.unexpected("a number or a constant", BOUNDS)),
        }
    }

    /// Reads the `<=n`, `^n` or `[m..n]` after an operator, if there is one.
    fn bound(&mut self, stacks: &mut AltlStacks, operator: Unary) -> Parsed<Item> {
        let takes_power = matches!(operator, Unary::Next | Unary::Yesterday | Unary::WeakYesterday);
        let has_number = matches!(self.peek(1), Kind::Number(_));
        let has_ends = matches!(self.peek(2), Kind::Dots | Kind::Mark(',' | ':'));
        if self.eat_kind(&if takes_power { Kind::Mark('^') } else { Kind::Compare(Comparison::AtMost) }) {
            self.constant(stacks)?;
            return Ok(Item::Bounded(operator));
        }
        if (if takes_power { has_number && !has_ends } else { has_ends }) && self.eat('[') {
            self.constant(stacks)?;
            if has_ends {
                self.advance();
                self.constant(stacks)?;
            }
            self.expect(&Kind::Mark(']'), "`]`", BOUNDS)?;
            return Ok(if has_ends { Item::Interval(operator) } else { Item::Bounded(operator) });
        }
        let is_misspelt = matches!(self.peek(0), Kind::Mark('^' | '[') | Kind::Compare(_)) && has_number;
        if is_misspelt { Err(self.unexpected("a formula", BOUNDS)) } else { Ok(Item::Unary(operator)) }
    }

    /// Reads what follows an operand, and says whether another operand must come.
    fn operator(&mut self, stacks: &mut AltlStacks) -> Parsed<bool> {
        loop {
            match (self.peek(0), stacks.innermost()) {
                (Kind::Prime, _) => {
                    self.reduce_while(stacks, |pending| Level::of(pending) == Level::Postfix)?;
                    self.leaf(stacks, Item::Next)?;
                }
                (Kind::Mark(')'), Some(Bracket::Plain | Bracket::Call(_))) => self.close_bracket(stacks)?,
                (Kind::Mark('}'), Some(Bracket::Set)) => self.close_set(stacks)?,
                (Kind::Mark(':'), Some(Bracket::Question)) => return self.close(stacks).map(|_| self.eat(':')),
                (Kind::Mark(','), Some(Bracket::Call(_) | Bracket::Set)) => {
                    return self.reduce_while(stacks, |_| true).map(|()| self.eat(','));
                }
                _ => return self.infix(stacks),
            }
        }
    }

    /// Reads an infix operator, and says whether there was one.
    fn infix(&mut self, stacks: &mut AltlStacks) -> Parsed<bool> {
        let (item, tokens) = match (self.peek(0), self.infix_phrase(0)) {
            // A line that starts with the name `R` or `M` is another formula.
            _ if stacks.brackets.is_empty() && self.starts_line() && self.is_operand(0) => return Ok(false),
            (_, Some(phrase)) => phrase,
            (&Kind::Connective(connective), _) => (Item::Connect(connective), 1),
            (&Kind::Binary(operator), _) => (Item::Binary(operator), 1),
            (&Kind::Compare(comparison), _) => (Item::Compare(comparison), 1),
            (&Kind::Arithmetic(operator), _) => (Item::Arithmetic(operator), 1),
            (&Kind::At(direction), _) => (Item::At(direction), 1),
            (Kind::LeadsTo, _) => (Item::LeadsTo, 1),
            (Kind::In, _) => (Item::In(0), 1),
            (Kind::Mark('?'), _) => (Item::Conditional, 1),
            _ => return Ok(false),
        };
        let start = self.span();
        self.position += tokens;
        let span = start.to(self.previous_span());
        self.push_infix(stacks, item.clone(), span)?;
        match item {
            Item::Conditional => self.open(stacks, Bracket::Question, span)?,
            Item::In(_) => {
                self.expect(&Kind::Mark('{'), "`{`", "list the values, as in `m in {a, b}`")?;
                self.open(stacks, Bracket::Set, self.previous_span())?;
            }
            Item::At(_)
                if !matches!(self.peek(0), Kind::Name(_) | Kind::Binary(_) | Kind::Bool(_) | Kind::Mark('(')) =>
            {
                let help = "bracket the condition, as in `x @P (!read)`";
                return Err(self.unexpected("a name or a bracketed formula", help));
            }
            _ => {}
        }
        Ok(true)
    }

    fn close_bracket(&mut self, stacks: &mut AltlStacks) -> Parsed<()> {
        let OpenBracket { bracket, span, base, .. } = self.close(stacks)?;
        let span = span.to(self.advance());
        let Bracket::Call(item) = bracket else {
            stacks.output.bracket(span);
            return Ok(());
        };
        if stacks.output.operands.len() - base != item.arity() {
            let help = "write `next(value)` or `ite(condition, value, other_value)`";
            return Err(self.refuse(span, "this has the wrong number of arguments", help));
        }
        self.emit(stacks, if item == Item::Next { Item::NextCall } else { item }, span)
    }

    fn close_set(&mut self, stacks: &mut AltlStacks) -> Parsed<()> {
        let members = self.close(stacks).map(|open| stacks.output.operands.len() - open.base)?;
        let brace = self.advance();
        stacks.operators.last_mut().expect("a set follows its `in`").0 = Item::In(members);
        let last = stacks.output.operands.last_mut().expect("a set has a member");
        last.span = last.span.to(brace);
        if matches!(self.peek(0), Kind::Arithmetic(_) | Kind::Prime | Kind::At(_)) {
            return Err(self.unexpected("the end of the comparison", "a set is not a value"));
        }
        Ok(())
    }
}
