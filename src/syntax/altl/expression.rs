//! What our language adds to the common expressions: elements, quantifiers, calls, bounds, primes and operators in words.

use std::rc::Rc;

use super::words::{AltlParser, QUANTIFIERS};
use crate::logic::{Binary, Comparison, Connective, Unary};
use crate::syntax::ast::{Expression, File, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::expression::{Bracket, Grammar, Level, Open, Pending, Stacks, Table, Wanted};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Fix, Span};

const BOUNDS: &str =
    "bounds are written `F<=n` or `F[m..n]`, also after `G`, `O` and `H`; powers `X^n`, `Y^n` and `Z^n`";

const CASE: &str = "write `case n < 3: n + 1; true: 0; esac`";
const QUANTIFIER: &str = "write `forall i: 1..n . φ`, or `exists i: 1..n, j: i + 1..n . φ`";

#[derive(Clone)]
pub enum OwnBracket {
    Call(Item),
    /// The `{` after `in`.
    Set,
    /// The indices of this item.
    Indices(Item),
    /// The range of a quantifier's variable.
    Range(Connective, Rc<str>),
}

impl Grammar for File {
    type Item = Item;
    type Bracket = OwnBracket;
    const TABLE: Table = Table::OURS;

    fn own_operand(parser: &mut AltlParser, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>> {
        if stacks.pending().is_some() {
            parser.warn_of_strong_operator();
        }
        parser.refuse_other_logics(stacks.start)?;
        parser.refuse_if_then()?;
        if let Some((items, words)) = parser.prefix_phrase() {
            let start = parser.span();
            parser.position += words;
            items.into_iter().for_each(|item| stacks.push_prefix(item, Level::Prefix, start));
            return Ok(Some(Wanted::Operand));
        }
        parser.word_operand(stacks).transpose()
    }

    fn own_operator(parser: &mut AltlParser, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>> {
        let wanted = match (parser.peek(0), stacks.own_bracket()) {
            (Kind::Mark(',' | ']'), Some(OwnBracket::Indices(item))) => parser.inside_indices(stacks, item),
            (Kind::Dots | Kind::Mark(',' | '.'), Some(OwnBracket::Range(connective, variable))) => {
                parser.inside_range(stacks, connective, variable)
            }
            (Kind::Mark(')'), Some(OwnBracket::Call(item))) => parser.close_call(stacks, item),
            (Kind::Mark('}'), Some(OwnBracket::Set)) => parser.close_set(stacks),
            (Kind::Mark(','), Some(OwnBracket::Call(_) | OwnBracket::Set)) => parser.separator(stacks),
            (Kind::Prime, _) => {
                parser.reduce_while(stacks, |pending| pending == Level::Postfix)?;
                parser.leaf(stacks, Item::Next)
            }
            // A line that starts with the name `R` or `M` is another formula.
            _ if stacks.brackets.is_empty() && parser.starts_line() && parser.is_operand(0) => Ok(Wanted::Nothing),
            (token, _) => {
                let (item, tokens) = match (token, parser.infix_phrase(0)) {
                    (_, Some(phrase)) => phrase,
                    (&Kind::At(direction), _) => (Item::At(direction), 1),
                    (Kind::LeadsTo, _) => (Item::LeadsTo, 1),
                    (Kind::In, _) => (Item::In(0), 1),
                    _ => return Ok(None),
                };
                let level = Level::of(&item);
                parser.infix(stacks, item, level, tokens)
            }
        };
        wanted.map(Some)
    }

    fn complete(parser: &mut AltlParser, stacks: &mut Stacks<Self>, item: Item) -> Parsed<Item> {
        let has_ends =
            *parser.peek(0) == Kind::Mark('[') && matches!(parser.peek(2), Kind::Dots | Kind::Mark(',' | ':'));
        match item {
            Item::Unary(operator) => return parser.bound(stacks, operator),
            Item::Binary(operator @ (Binary::Until | Binary::Since)) if has_ends => {
                for _ in 0..2 {
                    parser.advance();
                    parser.constant(stacks)?;
                }
                parser.expect(&Kind::Mark(']'), "`]`", "write `p U[0,3] q`")?;
                return Ok(Item::BinaryInterval(operator));
            }
            Item::In(_) => {
                parser.expect(&Kind::Mark('{'), "`{`", "list the values, as in `m in {a, b}`")?;
                parser.open(stacks, Bracket::Own(OwnBracket::Set), parser.previous_span())?;
            }
            Item::At(_)
                if !matches!(parser.peek(0), Kind::Name(_) | Kind::Binary(_) | Kind::Bool(_) | Kind::Mark('(')) =>
            {
                let help = "bracket the condition, as in `x @P (!read)`";
                return Err(parser.unexpected("a name or a bracketed formula", help));
            }
            _ => {}
        }
        Ok(item)
    }

    fn emit(parser: &mut AltlParser, stacks: &mut Stacks<Self>, operator: Pending<Item>) -> Parsed<()> {
        let mut operands = stacks.output.operands.iter().rev().take(operator.item.arity());
        if operator.level == Level::Implication
            && operands.any(|operand| matches!(operand.level, Level::Conjunction | Level::Disjunction))
        {
            parser.tree.unbracketed_implications.push(operator.span);
        }
        parser.output(stacks, operator)
    }

    fn is_past_the_end(parser: &AltlParser) -> bool {
        parser.starts_declaration() || matches!(parser.peek(0), Kind::End | Kind::Mark('}'))
    }

    fn missing_operand(parser: &mut AltlParser, stacks: &Stacks<Self>) -> Reported {
        parser.missing_operand(stacks.pending().is_some())
    }

    fn refuse_unclosed(parser: &mut AltlParser, open: &Open<OwnBracket>, _: usize) -> Reported {
        let (opening, closing) = match open.bracket {
            Bracket::Own(OwnBracket::Set) => ('{', '}'),
            Bracket::Question => ('?', ':'),
            Bracket::Own(OwnBracket::Indices(_)) => ('[', ']'),
            Bracket::Case => return parser.unexpected("`:` or `;`", CASE),
            Bracket::Own(OwnBracket::Range(..)) => return parser.unexpected("`..`, `,` or `.`", QUANTIFIER),
            _ => ('(', ')'),
        };
        if !matches!(parser.peek(0), Kind::End | Kind::Mark(';' | '}' | ')')) && !parser.is_keyword(0) {
            return parser.missing_operator(&format!("an operator or `{closing}`"));
        }
        let fix = Fix::new("Add `)` at the end", [(parser.previous_span().after(), ")")]);
        let error = Diagnostic::error(Code::Syntax, open.span, format!("this `{opening}` is never closed"));
        parser
            .report(error.with_help(format!("add the missing `{closing}`")).with_fixes((closing == ')').then_some(fix)))
    }
}

impl AltlParser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        self.read_expression(false).map(|(items, span)| Expression { items, span })
    }

    pub fn expression_before_equals(&mut self) -> Parsed<Expression> {
        self.read_expression(true).map(|(items, span)| Expression { items, span })
    }

    /// Reads a name, or the start of an element, a quantifier, a call or a `case`, if there is one.
    fn word_operand(&mut self, stacks: &mut Stacks<File>) -> Option<Parsed<Wanted>> {
        let start = self.span();
        let binds = self.possible_name(1).is_some() && *self.peek(2) == Kind::Mark(':');
        Some(if let Some(name) = self.possible_name(0).filter(|_| *self.peek(1) == Kind::Mark('[')) {
            self.position += 2;
            self.open(stacks, Bracket::Own(OwnBracket::Indices(Item::Name(name))), start)
        } else if let Some(which) = QUANTIFIERS.iter().position(|word| binds && self.is_word(0, word)) {
            self.advance();
            self.open_range(stacks, [Connective::And, Connective::Or][which], start)
        } else if let Some(function) = self.function() {
            self.opening(stacks, Bracket::Own(OwnBracket::Call(function)), 2)
        } else if self.is_word(0, "case") && self.is_operand(1) {
            self.opening(stacks, Bracket::Case, 1)
        } else {
            let is_call = *self.peek(1) == Kind::Mark('(');
            match self.peek(0).clone() {
                // A formula may end in a name `state`, and the next begin with a bracket.
                Kind::Name(name)
                    if is_call && (matches!(&*name, "run" | "end") || &*name == "state" && !self.starts_line_at(1)) =>
                {
                    self.activity(stacks, &name)
                }
                Kind::Name(name) if !self.starts_declaration() => self.leaf(stacks, Item::Name(name)),
                Kind::Binary(_) if self.is_operand(0) || self.peek(1).is_minus() => self.constant(stacks),
                _ => return None,
            }
        })
    }

    /// `run(c)`, `end(c)` or `state(c)`.
    fn activity(&mut self, stacks: &mut Stacks<File>, word: &str) -> Parsed<Wanted> {
        let help = format!("write `{word}(c)` with the name of one component");
        let start = self.span();
        self.position += 2;
        let component = self.word(&help)?.text;
        let item = match word {
            "run" => Item::Run(component),
            "end" => Item::End(component),
            _ => Item::State(component),
        };
        if self.eat('[') {
            return self.open(stacks, Bracket::Own(OwnBracket::Indices(item)), start);
        }
        self.expect(&Kind::Mark(')'), "`)`", &help)?;
        self.operand(stacks, item, start.to(self.previous_span()))
    }

    /// The function of values that is called here.
    pub fn function(&self) -> Option<Item> {
        let (Kind::Name(name), Kind::Mark('(')) = (self.peek(0), self.peek(1)) else { return None };
        match &**name {
            "next" => Some(Item::Next),
            "ite" => Some(Item::Ite),
            // A formula may end in such a name, and the next begin with a bracket.
            _ if self.starts_line_at(1) || self.is_quoted(0) => None,
            "abs" => Some(Item::Abs),
            "min" => Some(Item::Extreme(Comparison::Less)),
            "max" => Some(Item::Extreme(Comparison::Greater)),
            _ => None,
        }
    }

    fn open_range(&mut self, stacks: &mut Stacks<File>, connective: Connective, start: Span) -> Parsed<Wanted> {
        let variable = self.name(QUANTIFIER)?.text;
        self.expect(&Kind::Mark(':'), "`:` and a range", QUANTIFIER)?;
        self.open(stacks, Bracket::Own(OwnBracket::Range(connective, variable)), start)
    }

    fn inside_range(&mut self, stacks: &mut Stacks<File>, connective: Connective, variable: Rc<str>) -> Parsed<Wanted> {
        match (self.reduce_all(stacks)?, *self.peek(0) == Kind::Dots) {
            (1, true) => return self.separator(stacks),
            (2, false) => {}
            _ => return Ok(Wanted::Nothing),
        }
        let start = stacks.brackets.pop().expect("the range is open").span;
        self.operand(stacks, Item::Bind(variable), start)?;
        stacks.push_prefix(Item::Quantifier(connective), Level::Quantifier, start);
        if self.eat('.') {
            return Ok(Wanted::Operand);
        }
        self.advance();
        self.open_range(stacks, connective, self.span())
    }

    fn inside_indices(&mut self, stacks: &mut Stacks<File>, item: Item) -> Parsed<Wanted> {
        let count = self.reduce_all(stacks)?;
        if self.eat(',') || self.eat(']') && self.eat('[') {
            return Ok(Wanted::Operand);
        }
        if !matches!(item, Item::Name(_)) {
            self.expect(&Kind::Mark(')'), "`)`", "write `run(stage[i])`")?;
        }
        let span = self.close(stacks);
        self.operand(stacks, Item::Indexed(item.into(), count), span)
    }

    /// A number, or a name that may stand for one.
    fn constant(&mut self, stacks: &mut Stacks<File>) -> Parsed<Wanted> {
        match (self.peek(0), self.possible_name(0)) {
            (&Kind::Number(number), _) => self.leaf(stacks, Item::Number(number)),
            (_, Some(name)) => self.leaf(stacks, Item::Name(name)),
            _ => Err(self.unexpected("a number or a constant", BOUNDS)),
        }
    }

    /// Reads the `<=n`, `^n` or `[m..n]` after an operator, if there is one.
    fn bound(&mut self, stacks: &mut Stacks<File>, operator: Unary) -> Parsed<Item> {
        let takes_power = matches!(operator, Unary::Next | Unary::Yesterday | Unary::WeakYesterday);
        let has_number = matches!(self.peek(1), Kind::Number(_));
        let has_ends = matches!(self.peek(2), Kind::Dots | Kind::Mark(',' | ':'));
        if self.eat_kind(&if takes_power { Kind::Mark('^') } else { Kind::Compare(Comparison::AtMost) }) {
            self.constant(stacks)?;
            return Ok(Item::Bounded(operator));
        }
        if !takes_power && *self.peek(1) == Kind::Compare(Comparison::AtMost) && self.eat('[') {
            self.advance();
            self.constant(stacks)?;
            return self.expect(&Kind::Mark(']'), "`]`", BOUNDS).map(|()| Item::Bounded(operator));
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

    fn close_call(&mut self, stacks: &mut Stacks<File>, item: Item) -> Parsed<Wanted> {
        let (count, span) = self.closing(stacks)?;
        if count != item.arity() {
            let help =
                "write `next(value)`, `ite(condition, value, other_value)`, `abs(x)`, `min(x, y)` or `max(x, y)`";
            return Err(self.refuse(Code::Syntax, span, "this has the wrong number of arguments", help));
        }
        self.operand(stacks, if item == Item::Next { Item::NextCall } else { item }, span)
    }

    fn close_set(&mut self, stacks: &mut Stacks<File>) -> Parsed<Wanted> {
        let (members, _) = self.closing(stacks)?;
        stacks.operators.last_mut().expect("a set follows its `in`").item = Item::In(members);
        let last = stacks.output.operands.last_mut().expect("a set has a member");
        last.span = last.span.to(self.previous_span());
        if matches!(self.peek(0), Kind::Arithmetic(_) | Kind::Prime | Kind::At(_)) {
            return Err(self.unexpected("the end of the comparison", "a set is not a value"));
        }
        Ok(Wanted::Operator)
    }
}
