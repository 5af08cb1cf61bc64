//! What OCRA adds to the common expressions. What our logic lacks is spelt out in its items.
//!
//! Items that spell something out share its span. Of those, the last is the one that the text stands for.

use super::specification::{OcraParser, Specification};
use crate::logic::{Binary, Comparison, Connective, Unary};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::expression::{Bracket, Grammar, Level, Open, Operand, Pending, Postfix, Stacks, Table, Wanted};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Span, altl};

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Next,
    Change,
    Rise,
    Fall,
}

#[derive(Clone, Copy)]
pub enum OwnBracket {
    Call(Function),
    /// The `{` after `in`, with what is looked for, its number of items, and whether an element has been read.
    Set(Operand, usize, bool),
}

fn infix_word(token: &Kind) -> Option<(Item, Level)> {
    let Kind::Name(word) = token else { return None };
    Some(match (&**word, altl::reserved(word)) {
        ("xnor", _) => (Item::Connect(Connective::Iff), Level::Disjunction),
        ("triggered", _) => (Item::Binary(Binary::Triggered), Level::Temporal),
        // SMV's letters. No name can stand here.
        ("U" | "V" | "S" | "T", Some(Kind::Binary(operator))) => (Item::Binary(operator), Level::Temporal),
        _ => return None,
    })
}

/// Whether an operator of time stands in these items.
pub fn is_temporal(items: &[(Item, Span)]) -> bool {
    items.iter().any(|(item, _)| item.is_temporal())
}

impl Grammar for Specification {
    type Item = Item;
    type Bracket = OwnBracket;
    const TABLE: Table = Table::SMV;

    fn own_operand(parser: &mut OcraParser, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>> {
        let Kind::Name(word) = parser.peek(0).clone() else { return Ok(None) };
        let wanted = if &*word == "never" {
            stacks.push_prefix(Item::Unary(Unary::Always), Level::Prefix, parser.span());
            parser.prefix(stacks, Item::Not, Level::Prefix, 1)
        } else if let Some((operator, tokens)) = parser.prefix_word(&word) {
            parser.prefix(stacks, Item::Unary(operator), Level::Prefix, tokens)
        } else if parser.is_keyword() || parser.starts_clause() {
            return Ok(None);
        } else if &*word == "case" {
            parser.opening(stacks, Bracket::Case, 1)
        } else if *parser.peek(1) == Kind::Mark('(') {
            let function = parser.function(&word)?;
            parser.opening(stacks, Bracket::Own(OwnBracket::Call(function)), 2)
        } else {
            let name = parser.path("write a port of a SUB as `motor.go`")?;
            parser.operand(stacks, Item::Name(name.text), name.span)
        };
        wanted.map(Some)
    }

    fn own_operator(parser: &mut OcraParser, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>> {
        let wanted = match (parser.peek(0), stacks.own_bracket(), infix_word(parser.peek(0))) {
            (.., Some((item, level))) => parser.infix(stacks, item, level, 1),
            _ if parser.is_word(0, "in") && !parser.is_word(1, "the") => parser.open_set(stacks),
            (Kind::Mark(')'), Some(OwnBracket::Call(function)), _) => parser.close_call(stacks, function),
            (Kind::Mark(',' | '}'), Some(OwnBracket::Set(sought, length, has_element)), _) => {
                parser.inside_set(stacks, sought, length, has_element)
            }
            _ => return Ok(None),
        };
        wanted.map(Some)
    }

    fn complete(parser: &mut OcraParser, _: &mut Stacks<Self>, item: Item) -> Parsed<Item> {
        if item == Item::Conditional {
            return Ok(Item::Ite);
        }
        if *parser.peek(0) == Kind::Mark('[') || parser.is_word(0, "within") && *parser.peek(1) == Kind::Mark('[') {
            let message = "operators with bounds of time are not supported";
            return Err(parser.refuse(
                Code::Unsupported,
                parser.span(),
                message,
                "time is discrete here: count steps with `then`",
            ));
        }
        Ok(item)
    }

    fn emit(parser: &mut OcraParser, stacks: &mut Stacks<Self>, operator: Pending<Item>) -> Parsed<()> {
        match operator.item {
            Item::Case(lines) => parser.case(stacks, lines, operator.span),
            _ => parser.output(stacks, operator),
        }
    }

    fn is_past_the_end(parser: &OcraParser) -> bool {
        *parser.peek(0) == Kind::End || parser.is_keyword() || parser.starts_clause()
    }

    fn missing_operand(parser: &mut OcraParser, _: &Stacks<Self>) -> Reported {
        let help = match parser.peek(0) {
            Kind::Mark('{') => "a set stands only after `in`, as in `x in {1, 2}`",
            _ => "a formula looks like `always (request implies in the future grant)`",
        };
        parser.unexpected("a formula or a value", help)
    }

    fn refuse_unclosed(parser: &mut OcraParser, open: &Open<OwnBracket>, count: usize) -> Reported {
        let closing = match open.bracket {
            Bracket::Plain | Bracket::Own(OwnBracket::Call(_)) => "`)`",
            Bracket::Case if count.is_multiple_of(2) => "`;`",
            Bracket::Question | Bracket::Case => "`:`",
            Bracket::Own(OwnBracket::Set(..)) => "`}`",
        };
        if matches!(parser.peek(0), Kind::End | Kind::Mark(';')) || parser.is_keyword() {
            let message = format!("this `{}` is never closed", parser.quote(open.span));
            return parser.refuse(Code::Syntax, open.span, message, format!("add the missing {closing}"));
        }
        parser.unexpected(&format!("an operator or {closing}"), &parser.missing_operator_help())
    }
}

impl OcraParser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        self.read_expression(false).map(|(items, span)| Expression { items, span })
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

    /// The temporal operator that starts with this word, and how many tokens it takes.
    fn prefix_word(&self, word: &str) -> Option<(Unary, usize)> {
        let precedes_operand = match self.peek(1) {
            next @ Kind::Name(_) => infix_word(next).is_none() && !self.is_word(1, "in"),
            next => matches!(
                next,
                Kind::Mark('(') | Kind::Not | Kind::Unary(_) | Kind::Bool(_) | Kind::Number(_) | Kind::Decimal(_)
            ),
        };
        match (word, altl::reserved(word)) {
            ("in", _) if self.is_word(1, "the") && self.is_word(2, "future") => Some((Unary::Eventually, 3)),
            ("in", _) if self.is_word(1, "the") && self.is_word(2, "past") => Some((Unary::Once, 3)),
            // SMV's letters, where a name could not stand.
            (_, Some(Kind::Unary(operator))) if precedes_operand => Some((operator, 1)),
            _ => None,
        }
    }

    fn function(&mut self, word: &str) -> Parsed<Function> {
        let help = match word {
            "next" => return Ok(Function::Next),
            "change" => return Ok(Function::Change),
            "rise" => return Ok(Function::Rise),
            "fall" => return Ok(Function::Fall),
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

    fn open_set(&mut self, stacks: &mut Stacks<Specification>) -> Parsed<Wanted> {
        self.reduce_while(stacks, |pending| pending > Level::Membership)?;
        self.advance();
        if *self.peek(0) != Kind::Mark('{') {
            return Err(self.unexpected("a set", "write `x in {1, 2}`, or compare `x` with the ends of a range"));
        }
        let sought = *stacks.output.operands.last().expect("an operator follows an operand");
        self.opening(stacks, Bracket::Own(OwnBracket::Set(sought, stacks.output.items.len() - sought.start, false)), 1)
    }

    /// Compares what is sought with the element that ends here.
    fn inside_set(
        &mut self,
        stacks: &mut Stacks<Specification>,
        sought: Operand,
        length: usize,
        has_element: bool,
    ) -> Parsed<Wanted> {
        let goes_on = *self.peek(0) == Kind::Mark(',');
        self.reduce_all(stacks)?;
        let so_far = sought.span.to(self.advance());
        let opening = stacks.brackets.pop().expect("the set is open").span;
        let joined = has_element.then_some(Item::Connect(Connective::Or));
        self.spell_out(stacks, [Item::Compare(Comparison::Equal)].into_iter().chain(joined), so_far)?;
        if !goes_on {
            return Ok(Wanted::Operator);
        }
        self.count_repeated(length, so_far)?;
        stacks.output.repeat(sought, length);
        self.open(stacks, Bracket::Own(OwnBracket::Set(sought, length, true)), opening)
    }

    /// The conditions and values are the last operands. They become nested `ite`s.
    fn case(&mut self, stacks: &mut Stacks<Specification>, lines: usize, span: Span) -> Parsed<()> {
        let Postfix { items, operands } = &mut stacks.output;
        let last_condition = operands.remove(operands.len() - 2);
        let last_value = operands.last_mut().expect("a condition has a value");
        if !matches!(items[last_condition.start..last_value.start], [(Item::Bool(true), _)]) {
            let message = "a `case` whose last condition is not `TRUE` is not supported";
            return Err(self.refuse(Code::Unsupported, last_condition.span, message, "end it with `TRUE: value;`"));
        }
        items.remove(last_condition.start);
        last_value.start = last_condition.start;
        self.spell_out(stacks, std::iter::repeat_n(Item::Ite, lines - 1), span)?;
        stacks.output.bracket(span);
        Ok(())
    }

    fn close_call(&mut self, stacks: &mut Stacks<Specification>, function: Function) -> Parsed<Wanted> {
        let (_, span) = self.closing(stacks)?;
        let argument = *stacks.output.operands.last().expect("brackets hold an operand");
        let length = stacks.output.items.len() - argument.start;
        // Looking for an operator of time is work too, and calls can nest.
        self.count_repeated(if function == Function::Next { length / 64 } else { length }, span)?;
        let is_formula = is_temporal(&stacks.output.items[argument.start..]);
        let next = if is_formula { Item::Unary(Unary::Next) } else { Item::Next };
        let and = Item::Connect(Connective::And);
        let (on_first, on_second) = match function {
            Function::Next => return self.spell_out(stacks, [next], span),
            Function::Change if is_formula => (Some(next), vec![Item::Connect(Connective::Xor)]),
            Function::Change => (Some(next), vec![Item::Compare(Comparison::Unequal)]),
            Function::Rise => (Some(Item::Not), vec![next, and]),
            Function::Fall => (None, vec![next, Item::Not, and]),
        };
        self.spell_out(stacks, on_first, span)?;
        stacks.output.repeat(argument, length);
        self.spell_out(stacks, on_second, span)
    }

    fn spell_out(
        &mut self,
        stacks: &mut Stacks<Specification>,
        items: impl IntoIterator<Item = Item>,
        span: Span,
    ) -> Parsed<Wanted> {
        items.into_iter().try_for_each(|item| self.output(stacks, Pending { level: Level::of(&item), item, span }))?;
        Ok(Wanted::Operator)
    }
}
