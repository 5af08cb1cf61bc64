//! Expressions, by operator precedence with explicit stacks (Dijkstra's shunting yard).

use super::words::AltlParser;
use crate::logic::{Arithmetic, Comparison, Connective, Unary};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::lexer::Kind;
use crate::syntax::postfix::{Level, Postfix};
use crate::syntax::{Diagnostic, Span, limits};

enum AltlPending {
    Operator(Item, Span),
    /// An open bracket: plain, or of `next(` or `ite(`. `base` counts the operands from before it.
    Bracket {
        call: Option<Item>,
        span: Span,
        base: usize,
    },
}

#[derive(Default)]
struct AltlStacks {
    output: Postfix,
    pending: Vec<AltlPending>,
    open_brackets: usize,
}

impl AltlParser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        let mut stacks = AltlStacks::default();
        loop {
            self.operand(&mut stacks)?;
            if !self.operator(&mut stacks)? {
                break;
            }
        }
        self.reduce_while(&mut stacks, |_| true)?;
        if let Some(&AltlPending::Bracket { span, .. }) = stacks.pending.last() {
            if !matches!(self.peek(0), Kind::End | Kind::Mark(';' | '}')) && !self.is_keyword(0) {
                return Err(self.unexpected("an operator or `)`", &self.missing_operator_help()));
            }
            let error = Diagnostic::error(span, "this `(` is never closed");
            return Err(self.report(error.with_help("add the missing `)`")));
        }
        Ok(stacks.output.finish())
    }

    /// Reads prefix operators and open brackets, up to and including one name or constant.
    fn operand(&mut self, stacks: &mut AltlStacks) -> Parsed<()> {
        loop {
            let is_call = *self.peek(1) == Kind::Mark('(');
            let prefix = match self.peek(0).clone() {
                Kind::Not => Item::Not,
                Kind::Arithmetic(Arithmetic::Subtract) => Item::Minus,
                Kind::Unary(operator) => Item::Unary(operator),
                Kind::Mark('(') => {
                    self.open_bracket(stacks, None)?;
                    continue;
                }
                Kind::Name(name) if is_call && matches!(&*name, "next" | "ite") => {
                    self.open_bracket(stacks, Some(if &*name == "next" { Item::Next } else { Item::Ite }))?;
                    continue;
                }
                Kind::Name(name) if is_call && matches!(&*name, "run" | "end") => {
                    let help = format!("write `{name}(c)` with the name of one component");
                    let start = self.advance();
                    self.advance();
                    let component = self.word(&help)?.text;
                    self.expect(&Kind::Mark(')'), "`)`", &help)?;
                    let item = if &*name == "run" { Item::Run(component) } else { Item::End(component) };
                    return self.emit(stacks, item, start.to(self.previous_span()));
                }
                Kind::Name(name) if !self.starts_declaration() => return self.leaf(stacks, Item::Name(name)),
                Kind::Number(number) => return self.leaf(stacks, Item::Number(number)),
                Kind::Bool(value) => return self.leaf(stacks, Item::Bool(value)),
                _ => return Err(self.missing_operand(stacks)),
            };
            let span = self.advance();
            let prefix = if let Item::Unary(operator) = prefix { self.bound(stacks, operator)? } else { prefix };
            stacks.pending.push(AltlPending::Operator(prefix, span));
        }
    }

    fn leaf(&mut self, stacks: &mut AltlStacks, item: Item) -> Parsed<()> {
        let span = self.advance();
        self.emit(stacks, item, span)
    }

    fn missing_operand(&mut self, stacks: &AltlStacks) -> Reported {
        let help = self.missing_operand_help(matches!(stacks.pending.last(), Some(AltlPending::Operator(..))));
        self.unexpected("a formula or a value", &help)
    }

    /// Reads the `<=n` or `^n` after an operator, if there is one.
    fn bound(&mut self, stacks: &mut AltlStacks, operator: Unary) -> Parsed<Item> {
        let help = "bounds are written `F<=n`, `G<=n`, `O<=n` and `H<=n`, powers `X^n`, `Y^n` and `Z^n`";
        let takes_power = matches!(operator, Unary::Next | Unary::Yesterday | Unary::WeakYesterday);
        if !self.eat_kind(&if takes_power { Kind::Mark('^') } else { Kind::Compare(Comparison::AtMost) }) {
            let is_misspelt = matches!(self.peek(0), Kind::Mark('^' | '[') | Kind::Compare(_))
                && matches!(self.peek(1), Kind::Number(_));
            return if is_misspelt { Err(self.unexpected("a formula", help)) } else { Ok(Item::Unary(operator)) };
        }
        match self.peek(0).clone() {
            Kind::Number(number) => self.leaf(stacks, Item::Number(number))?,
            Kind::Name(name) => self.leaf(stacks, Item::Name(name))?,
            _ => return Err(self.unexpected("a number or a constant", help)),
        }
        Ok(Item::Bounded(operator))
    }

    fn open_bracket(&mut self, stacks: &mut AltlStacks, call: Option<Item>) -> Parsed<()> {
        let start = self.advance();
        let span = if call.is_some() { start.to(self.advance()) } else { start };
        stacks.pending.push(AltlPending::Bracket { call, span, base: stacks.output.operands.len() });
        stacks.open_brackets += 1;
        if stacks.open_brackets > limits::NESTING { Err(self.report(limits::too_deep(span))) } else { Ok(()) }
    }

    /// Reads what follows an operand, and says whether another operand must come.
    fn operator(&mut self, stacks: &mut AltlStacks) -> Parsed<bool> {
        loop {
            let item = match *self.peek(0) {
                Kind::Prime => {
                    self.reduce_while(stacks, |pending| Level::of(pending) == Level::Postfix)?;
                    self.leaf(stacks, Item::Next)?;
                    continue;
                }
                Kind::Mark(')') if stacks.open_brackets > 0 => {
                    self.close_bracket(stacks)?;
                    continue;
                }
                Kind::Mark(',') if stacks.open_brackets > 0 => {
                    self.reduce_while(stacks, |_| true)?;
                    let in_call = matches!(stacks.pending.last(), Some(AltlPending::Bracket { call: Some(_), .. }));
                    return Ok(in_call && self.eat(','));
                }
                Kind::Connective(connective) => Item::Connect(connective),
                Kind::Binary(operator) => Item::Binary(operator),
                Kind::Compare(comparison) => Item::Compare(comparison),
                Kind::Arithmetic(operator) => Item::Arithmetic(operator),
                Kind::At(direction) => Item::At(direction),
                _ => return Ok(false),
            };
            return self.infix(stacks, item).map(|()| true);
        }
    }

    fn infix(&mut self, stacks: &mut AltlStacks, item: Item) -> Parsed<()> {
        let level = Level::of(&item);
        self.reduce_while(stacks, |pending| Level::of(pending) > level)?;
        if let Some(AltlPending::Operator(earlier, span)) = stacks.pending.last()
            && Level::of(earlier) == level
        {
            if matches!(level, Level::Temporal | Level::Comparison) || level == Level::Implication && *earlier != item {
                return Err(self.ambiguous(stacks, *span, level));
            }
            if item != Item::Connect(Connective::Implies) {
                self.reduce_while(stacks, |pending| Level::of(pending) == level)?;
            }
        }
        stacks.pending.push(AltlPending::Operator(item, self.advance()));
        if level == Level::Postfix && !matches!(self.peek(0), Kind::Name(_) | Kind::Bool(_) | Kind::Mark('(')) {
            return Err(self.unexpected("a name or a bracketed formula", "bracket the condition, as in `x @P (!read)`"));
        }
        Ok(())
    }

    fn ambiguous(&mut self, stacks: &AltlStacks, earlier: Span, level: Level) -> Reported {
        let [.., a, b] = stacks.output.operands[..] else { unreachable!("an operator stands between two operands") };
        let a = self.quote(a.span);
        let b = self.quote(b.span);
        let first = self.quote(earlier);
        let span = self.advance();
        let second = self.quote(span);
        let is_simple = matches!(self.peek(0), Kind::Name(_) | Kind::Number(_))
            && matches!(self.peek(1), Kind::End | Kind::Mark(';' | ')'));
        let c = if is_simple { self.quote(self.span()) } else { "…".into() };
        self.report(if level == Level::Comparison {
            Diagnostic::error(span, "comparisons do not chain")
                .with_help(format!("write `{a} {first} {b} & {b} {second} {c}`"))
        } else {
            Diagnostic::error(span, format!("tools disagree on how `{first}` and `{second}` group, so add brackets"))
                .with_help(format!("write `({a} {first} {b}) {second} {c}` or `{a} {first} ({b} {second} {c})`"))
        })
    }

    fn close_bracket(&mut self, stacks: &mut AltlStacks) -> Parsed<()> {
        self.reduce_while(stacks, |_| true)?;
        let Some(AltlPending::Bracket { call, span, base }) = stacks.pending.pop() else {
            unreachable!("a bracket is open")
        };
        stacks.open_brackets -= 1;
        let span = span.to(self.advance());
        match call {
            Some(item) if stacks.output.operands.len() - base == item.arity() => self.emit(stacks, item, span),
            Some(_) => {
                let error = Diagnostic::error(span, "this has the wrong number of arguments");
                Err(self.report(error.with_help("write `next(value)` or `ite(condition, value, other_value)`")))
            }
            None => {
                stacks.output.bracket(span);
                Ok(())
            }
        }
    }

    fn reduce_while(&mut self, stacks: &mut AltlStacks, binds: impl Fn(&Item) -> bool) -> Parsed<()> {
        let is_due = |pending: &mut AltlPending| matches!(pending, AltlPending::Operator(item, _) if binds(item));
        while let Some(AltlPending::Operator(item, span)) = stacks.pending.pop_if(is_due) {
            self.emit(stacks, item, span)?;
        }
        Ok(())
    }

    fn emit(&mut self, stacks: &mut AltlStacks, item: Item, own_span: Span) -> Parsed<()> {
        let mut operands = stacks.output.operands.iter().rev().take(item.arity());
        if Level::of(&item) == Level::Implication
            && operands.any(|operand| matches!(operand.level, Level::Conjunction | Level::Disjunction))
        {
            self.tree.unbracketed_implications.push(own_span);
        }
        stacks.output.push(item, own_span).map_err(|error| self.report(error))
    }
}
