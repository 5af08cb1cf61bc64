//! OCRA's expressions, with the precedence of SMV, by a shunting yard. What our logic lacks is spelt out in its items.
//!
//! Items that spell something out share its span. Of those, the last is the one that the text stands for.

use super::specification::OcraParser;
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Unary};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::postfix::{Operand, Postfix};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Span, altl, limits};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Implies,
    Iff,
    Choice,
    Or,
    And,
    Until,
    Always,
    Comparison,
    In,
    Sum,
    Product,
    Not,
}

#[derive(Clone, Copy, PartialEq)]
enum OcraFunction {
    Next,
    Change,
    Rise,
    Fall,
}

/// Something that a later token closes.
#[derive(Clone, Copy)]
enum Opening {
    Bracket(Option<OcraFunction>),
    /// The `?` of a choice, until its `:`.
    Question,
    /// With the number of operands from before it.
    Case(usize),
    /// The `{` after `in`, with what is looked for, its number of items, and whether an element has been read.
    Set(Operand, usize, bool),
}

enum OcraPending {
    /// The items that it comes to.
    Operator(Vec<Item>, Binding, Span),
    Open(Opening, Span),
}

#[derive(Default)]
struct OcraStacks {
    output: Postfix,
    pending: Vec<OcraPending>,
    depth: usize,
}

fn infix(kind: &Kind) -> Option<(Item, Binding)> {
    Some(match *kind {
        Kind::Connective(connective) => {
            let binding = match connective {
                Connective::Implies => Binding::Implies,
                Connective::Iff => Binding::Iff,
                Connective::Or | Connective::Xor => Binding::Or,
                Connective::And => Binding::And,
            };
            (Item::Connect(connective), binding)
        }
        Kind::Binary(operator) => (Item::Binary(operator), Binding::Until),
        Kind::Compare(comparison) => (Item::Compare(comparison), Binding::Comparison),
        Kind::Arithmetic(operator @ (Arithmetic::Add | Arithmetic::Subtract)) => {
            (Item::Arithmetic(operator), Binding::Sum)
        }
        Kind::Arithmetic(operator) => (Item::Arithmetic(operator), Binding::Product),
        Kind::Name(ref word) => match (&**word, altl::reserved(word)) {
            ("xnor", _) => (Item::Connect(Connective::Iff), Binding::Or),
            ("triggered", _) => (Item::Binary(Binary::Triggered), Binding::Until),
            // SMV's letters. No name can stand here.
            ("U" | "V" | "S" | "T", Some(Kind::Binary(operator))) => (Item::Binary(operator), Binding::Until),
            _ => return None,
        },
        _ => return None,
    })
}

/// Whether an operator of time stands in these items.
pub fn is_temporal(items: &[(Item, Span)]) -> bool {
    items.iter().any(|(item, _)| item.is_temporal())
}

impl OcraParser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        let mut stacks = OcraStacks::default();
        loop {
            self.operand(&mut stacks)?;
            if !self.operator(&mut stacks)? {
                break;
            }
        }
        let Some((opening, span)) = self.reduce_all(&mut stacks)? else { return Ok(stacks.output.finish()) };
        let closing = match opening {
            Opening::Bracket(_) => "`)`",
            Opening::Question => "`:`",
            Opening::Case(base) if (stacks.output.operands.len() - base) % 2 == 1 => "`:`",
            Opening::Case(_) => "`;`",
            Opening::Set(..) => "`}`",
        };
        if matches!(self.peek(0), Kind::End | Kind::Mark(';')) || self.is_keyword() {
            let message = format!("this `{}` is never closed", self.quote(span));
            return Err(self.refuse(Code::Syntax, span, message, format!("add the missing {closing}")));
        }
        Err(self.unexpected(&format!("an operator or {closing}"), &self.missing_operator_help()))
    }

    /// For a token that follows a whole operand, but is no operator.
    pub fn missing_operator_help(&self) -> String {
        match (&*self.quote(self.previous_span()), &*self.quote(self.span())) {
            (_, ")") => "this `)` has no `(` before it".into(),
            (_, "'") => "the next value of `x` is `next(x)`".into(),
            (_, word @ ("at" | "within" | "union")) => format!("`{word}` is not supported"),
            (_, ",") => "`next`, `change`, `rise` and `fall` take one argument".into(),
            ("if", _) => "a choice is written `condition ? a : b`".into(),
            ("in", "the") => "write `in the future` or `in the past`".into(),
            ("eventually" | "finally", _) => "write `in the future`".into(),
            ("next", _) => "write `next(x)` for a value, or `then` before a formula".into(),
            _ => "join the two parts with an operator such as `and`".into(),
        }
    }

    /// Reads prefix operators and openings, up to and including one name or constant.
    fn operand(&mut self, stacks: &mut OcraStacks) -> Parsed<()> {
        loop {
            let start = self.span();
            if let Some((items, binding, tokens)) = self.prefix() {
                self.position += tokens;
                self.refuse_bounds()?;
                stacks.pending.push(OcraPending::Operator(items, binding, start.to(self.previous_span())));
                continue;
            }
            let leaf = match self.peek(0).clone() {
                Kind::Number(number) => Item::Number(number),
                Kind::Bool(value) => Item::Bool(value),
                Kind::Mark('(') => {
                    self.open(stacks, Opening::Bracket(None), 1)?;
                    continue;
                }
                Kind::Name(_) if self.is_keyword() || self.starts_clause() => return Err(self.missing_operand()),
                Kind::Name(word) if &*word == "case" => {
                    self.open(stacks, Opening::Case(stacks.output.operands.len()), 1)?;
                    continue;
                }
                Kind::Name(word) if *self.peek(1) == Kind::Mark('(') => {
                    let function = self.function(&word)?;
                    self.open(stacks, Opening::Bracket(Some(function)), 2)?;
                    continue;
                }
                Kind::Name(_) => {
                    let name = self.path("write a port of a SUB as `motor.go`")?;
                    return self.emit(stacks, [Item::Name(name.text)], name.span);
                }
                _ => return Err(self.missing_operand()),
            };
            let span = self.advance();
            return self.emit(stacks, [leaf], span);
        }
    }

    /// The prefix operator here, and how many tokens it takes.
    fn prefix(&self) -> Option<(Vec<Item>, Binding, usize)> {
        let temporal = |operator, tokens| Some((vec![Item::Unary(operator)], Binding::Always, tokens));
        let precedes_operand = match self.peek(1) {
            next @ Kind::Name(_) => infix(next).is_none() && !self.is_word(1, "in"),
            next => matches!(next, Kind::Mark('(') | Kind::Not | Kind::Unary(_) | Kind::Bool(_) | Kind::Number(_)),
        };
        match self.peek(0) {
            Kind::Not => Some((vec![Item::Not], Binding::Not, 1)),
            Kind::Arithmetic(Arithmetic::Subtract) => Some((vec![Item::Minus], Binding::Not, 1)),
            &Kind::Unary(operator) => temporal(operator, 1),
            Kind::Name(word) => match (&**word, altl::reserved(word)) {
                ("never", _) => Some((vec![Item::Not, Item::Unary(Unary::Always)], Binding::Always, 1)),
                ("in", _) if self.is_word(1, "the") && self.is_word(2, "future") => temporal(Unary::Eventually, 3),
                ("in", _) if self.is_word(1, "the") && self.is_word(2, "past") => temporal(Unary::Once, 3),
                // SMV's letters, where a name could not stand.
                (_, Some(Kind::Unary(operator))) if precedes_operand => temporal(operator, 1),
                _ => None,
            },
            _ => None,
        }
    }

    fn refuse_bounds(&mut self) -> Parsed<()> {
        if *self.peek(0) == Kind::Mark('[') || self.is_word(0, "within") && *self.peek(1) == Kind::Mark('[') {
            let help = "time is discrete here: count steps with `then`";
            return Err(self.refuse(
                Code::Unsupported,
                self.span(),
                "operators with bounds of time are not supported",
                help,
            ));
        }
        Ok(())
    }

    fn function(&mut self, word: &str) -> Parsed<OcraFunction> {
        let help = match word {
            "next" => return Ok(OcraFunction::Next),
            "change" => return Ok(OcraFunction::Change),
            "rise" => return Ok(OcraFunction::Rise),
            "fall" => return Ok(OcraFunction::Fall),
            "der" => "time is discrete here: compare `next(x)` with `x`",
            "time_until" | "time_since" => "time is discrete here: count steps with `then` or `previously`",
            "eventually" | "finally" => "write `in the future`",
            _ => "the functions are `next`, `change`, `rise` and `fall`",
        };
        Err(self.refuse(
            Code::Unsupported,
            self.span(),
            format!("`{}` is not supported", self.quote(self.span())),
            help,
        ))
    }

    fn missing_operand(&mut self) -> Reported {
        let help = match self.peek(0) {
            Kind::Mark('{') => "a set stands only after `in`, as in `x in {1, 2}`",
            _ => "a formula looks like `always (request implies in the future grant)`",
        };
        self.unexpected("a formula or a value", help)
    }

    fn open(&mut self, stacks: &mut OcraStacks, opening: Opening, tokens: usize) -> Parsed<()> {
        let start = self.span();
        self.position += tokens;
        stacks.pending.push(OcraPending::Open(opening, start.to(self.previous_span())));
        stacks.depth += 1;
        if stacks.depth > limits::NESTING { Err(self.report(limits::too_deep(start))) } else { Ok(()) }
    }

    /// Takes the innermost opening away, with the token that closes it, and gives the span of both.
    fn close(&mut self, stacks: &mut OcraStacks) -> Span {
        let Some(OcraPending::Open(_, span)) = stacks.pending.pop() else { unreachable!("something is open") };
        stacks.depth -= 1;
        span.to(self.advance())
    }

    /// Reads what follows an operand, and says whether another operand must come.
    fn operator(&mut self, stacks: &mut OcraStacks) -> Parsed<bool> {
        loop {
            if let Some((item, binding)) = infix(self.peek(0)) {
                let groups_left = binding != Binding::Implies;
                self.reduce_while(stacks, |pending| pending > binding || pending == binding && groups_left)?;
                stacks.pending.push(OcraPending::Operator(vec![item], binding, self.advance()));
                return self.refuse_bounds().map(|()| true);
            }
            if *self.peek(0) == Kind::Mark('?') {
                self.reduce_while(stacks, |pending| pending > Binding::Choice)?;
                return self.open(stacks, Opening::Question, 1).map(|()| true);
            }
            if self.is_word(0, "in") && !self.is_word(1, "the") {
                return self.open_set(stacks).map(|()| true);
            }
            let Kind::Mark(mark) = *self.peek(0) else { return Ok(false) };
            let Some((opening, _)) = self.reduce_all(stacks)? else { return Ok(false) };
            let follows_condition = |base: usize| (stacks.output.operands.len() - base) % 2 == 1;
            match (mark, opening) {
                (')', Opening::Bracket(function)) => {
                    let span = self.close(stacks);
                    self.call(stacks, function, span)?;
                }
                (':', Opening::Question) => {
                    let span = self.close(stacks);
                    stacks.pending.push(OcraPending::Operator(vec![Item::Ite], Binding::Choice, span));
                    return Ok(true);
                }
                (':', Opening::Case(base)) if follows_condition(base) => return Ok(self.eat(':')),
                (';', Opening::Case(base)) if !follows_condition(base) => {
                    self.advance();
                    if !self.is_word(0, "esac") {
                        return Ok(true);
                    }
                    self.close_case(stacks, base)?;
                }
                (',' | '}', Opening::Set(sought, length, has_element)) => {
                    let so_far = sought.span.to(self.span());
                    let joined = has_element.then_some(Item::Connect(Connective::Or));
                    self.emit(stacks, [Item::Compare(Comparison::Equal)].into_iter().chain(joined), so_far)?;
                    let span = self.close(stacks);
                    if mark == ',' {
                        self.count_repeated(length, so_far)?;
                        stacks.output.repeat(sought, length);
                        stacks.pending.push(OcraPending::Open(Opening::Set(sought, length, true), span));
                        stacks.depth += 1;
                        return Ok(true);
                    }
                }
                _ => return Ok(false),
            }
        }
    }

    fn open_set(&mut self, stacks: &mut OcraStacks) -> Parsed<()> {
        self.reduce_while(stacks, |pending| pending > Binding::In)?;
        self.advance();
        if *self.peek(0) != Kind::Mark('{') {
            return Err(self.unexpected("a set", "write `x in {1, 2}`, or compare `x` with the ends of a range"));
        }
        let sought = *stacks.output.operands.last().expect("an operator follows an operand");
        self.open(stacks, Opening::Set(sought, stacks.output.items.len() - sought.start, false), 1)
    }

    /// The conditions and values are the operands from `base` on. They become nested `ite`s.
    fn close_case(&mut self, stacks: &mut OcraStacks, base: usize) -> Parsed<()> {
        let span = self.close(stacks);
        let Postfix { items, operands } = &mut stacks.output;
        let last_condition = operands.remove(operands.len() - 2);
        let last_value = operands.last_mut().expect("a condition has a value");
        if !matches!(items[last_condition.start..last_value.start], [(Item::Bool(true), _)]) {
            let message = "a `case` whose last condition is not `TRUE` is not supported";
            return Err(self.refuse(Code::Unsupported, last_condition.span, message, "end it with `TRUE: value;`"));
        }
        items.remove(last_condition.start);
        last_value.start = last_condition.start;
        let choices = (operands.len() - base) / 2;
        self.emit(stacks, std::iter::repeat_n(Item::Ite, choices), span)?;
        stacks.output.bracket(span);
        Ok(())
    }

    /// Applies a function, if there is one, to the operand between its brackets.
    fn call(&mut self, stacks: &mut OcraStacks, function: Option<OcraFunction>, span: Span) -> Parsed<()> {
        let Some(function) = function else {
            stacks.output.bracket(span);
            return Ok(());
        };
        let argument = *stacks.output.operands.last().expect("brackets hold an operand");
        let length = stacks.output.items.len() - argument.start;
        // Looking for an operator of time is work too, and calls can nest.
        self.count_repeated(if function == OcraFunction::Next { length / 64 } else { length }, span)?;
        let is_formula = is_temporal(&stacks.output.items[argument.start..]);
        let next = if is_formula { Item::Unary(Unary::Next) } else { Item::Next };
        let and = Item::Connect(Connective::And);
        let (on_first, on_second) = match function {
            OcraFunction::Next => return self.emit(stacks, [next], span),
            OcraFunction::Change if is_formula => (Some(next), vec![Item::Connect(Connective::Xor)]),
            OcraFunction::Change => (Some(next), vec![Item::Compare(Comparison::Unequal)]),
            OcraFunction::Rise => (Some(Item::Not), vec![next, and]),
            OcraFunction::Fall => (None, vec![next, Item::Not, and]),
        };
        self.emit(stacks, on_first, span)?;
        stacks.output.repeat(argument, length);
        self.emit(stacks, on_second, span)
    }

    fn reduce_while(&mut self, stacks: &mut OcraStacks, binds: impl Fn(Binding) -> bool) -> Parsed<()> {
        let is_due =
            |pending: &mut OcraPending| matches!(pending, OcraPending::Operator(_, binding, _) if binds(*binding));
        while let Some(OcraPending::Operator(items, _, span)) = stacks.pending.pop_if(is_due) {
            self.emit(stacks, items, span)?;
        }
        Ok(())
    }

    /// Applies the operators inside the innermost opening, and gives that opening.
    fn reduce_all(&mut self, stacks: &mut OcraStacks) -> Parsed<Option<(Opening, Span)>> {
        self.reduce_while(stacks, |_| true)?;
        Ok(if let Some(&OcraPending::Open(opening, span)) = stacks.pending.last() {
            Some((opening, span))
        } else {
            None
        })
    }

    fn emit(&mut self, stacks: &mut OcraStacks, items: impl IntoIterator<Item = Item>, span: Span) -> Parsed<()> {
        items.into_iter().try_for_each(|item| stacks.output.push(item, span)).map_err(|error| self.report(error))
    }
}
