//! Expressions, by operator precedence with explicit stacks (Dijkstra's shunting yard).

use super::stacks::{AltlStacks, Bracket, OpenBracket};
use super::words::{AltlParser, QUANTIFIERS};
use crate::logic::{Arithmetic, Binary, Comparison, Connective, Unary};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::postfix::Level;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Fix, Span};

const BOUNDS: &str =
    "bounds are written `F<=n` or `F[m..n]`, also after `G`, `O` and `H`; powers `X^n`, `Y^n` and `Z^n`";

const CASE: &str = "write `case n < 3: n + 1; true: 0; esac`";
const QUANTIFIER: &str = "write `forall i: 1..n . φ`, or `exists i: 1..n, j: i + 1..n . φ`";

impl AltlParser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        self.read_expression(AltlStacks::starting_at(self.position))
    }

    pub fn expression_before_equals(&mut self) -> Parsed<Expression> {
        let mut stacks = AltlStacks::starting_at(self.position);
        stacks.ends_at_equals = true;
        self.read_expression(stacks)
    }

    fn read_expression(&mut self, mut stacks: AltlStacks) -> Parsed<Expression> {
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
            Bracket::Indices(_) => ('[', ']'),
            Bracket::Case => return self.unexpected("`:` or `;`", CASE),
            Bracket::Range(..) => return self.unexpected("`..`, `,` or `.`", QUANTIFIER),
            _ => ('(', ')'),
        };
        if !matches!(self.peek(0), Kind::End | Kind::Mark(';' | '}' | ')')) && !self.is_keyword(0) {
            return self.missing_operator(&format!("an operator or `{closing}`"));
        }
        let fix = Fix::new("Add `)` at the end", [(self.previous_span().after(), ")")]);
        let error = Diagnostic::error(Code::Syntax, open.span, format!("this `{opening}` is never closed"));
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
            self.refuse_if_then()?;
            if let Some((items, words)) = self.prefix_phrase() {
                self.position += words;
                stacks.operators.extend(items.into_iter().map(|item| (item, start)));
                continue;
            }
            if self.open_word(stacks)? {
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
                // A formula may end in a name `state`, and the next begin with a bracket.
                Kind::Name(name)
                    if is_call && (matches!(&*name, "run" | "end") || &*name == "state" && !self.starts_line_at(1)) =>
                {
                    let help = format!("write `{name}(c)` with the name of one component");
                    self.position += 2;
                    let component = self.word(&help)?.text;
                    let item = match &*name {
                        "run" => Item::Run(component),
                        "end" => Item::End(component),
                        _ => Item::State(component),
                    };
                    if self.eat('[') {
                        self.open(stacks, Bracket::Indices(item), start)?;
                        continue;
                    }
                    self.expect(&Kind::Mark(')'), "`)`", &help)?;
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

    /// Reads the start of an element, a quantifier, a call or a `case`, and says whether there was one.
    fn open_word(&mut self, stacks: &mut AltlStacks) -> Parsed<bool> {
        let start = self.span();
        let binds = self.possible_name(1).is_some() && *self.peek(2) == Kind::Mark(':');
        if let Some(name) = self.possible_name(0).filter(|_| *self.peek(1) == Kind::Mark('[')) {
            self.position += 2;
            self.open(stacks, Bracket::Indices(Item::Name(name)), start)?;
        } else if let Some(which) = QUANTIFIERS.iter().position(|word| binds && self.is_word(0, word)) {
            self.advance();
            self.open_range(stacks, [Connective::And, Connective::Or][which], start)?;
        } else if let Some(function) = self.function() {
            self.position += 2;
            self.open(stacks, Bracket::Call(function), start.to(self.previous_span()))?;
        } else if self.is_word(0, "case") && self.is_operand(1) {
            self.advance();
            self.open(stacks, Bracket::Case, start)?;
        } else {
            return Ok(false);
        }
        Ok(true)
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

    fn open_range(&mut self, stacks: &mut AltlStacks, connective: Connective, start: Span) -> Parsed<()> {
        let variable = self.name(QUANTIFIER)?.text;
        self.expect(&Kind::Mark(':'), "`:` and a range", QUANTIFIER)?;
        self.open(stacks, Bracket::Range(connective, variable), start)
    }

    /// Reads a mark inside the innermost of those three, and says whether an operand must come. `None` if the token
    /// is no such mark.
    fn inside_word(&mut self, stacks: &mut AltlStacks) -> Parsed<Option<bool>> {
        let is_its_mark = match stacks.innermost() {
            Some(Bracket::Indices(_)) => matches!(self.peek(0), Kind::Mark(',' | ']')),
            Some(Bracket::Range(..)) => matches!(self.peek(0), Kind::Dots | Kind::Mark(',' | '.')),
            Some(Bracket::Case) => matches!(self.peek(0), Kind::Mark(':' | ';')),
            _ => false,
        };
        let Some(&OpenBracket { ref bracket, span, base, .. }) = stacks.brackets.last().filter(|_| is_its_mark) else {
            return Ok(None);
        };
        let bracket = bracket.clone();
        self.reduce_while(stacks, |_| true)?;
        let count = stacks.output.operands.len() - base;
        let whole = match bracket {
            Bracket::Indices(_) if self.eat(',') || self.eat(']') && self.eat('[') => return Ok(Some(true)),
            Bracket::Indices(item) => {
                if !matches!(item, Item::Name(_)) {
                    self.expect(&Kind::Mark(')'), "`)`", "write `run(stage[i])`")?;
                }
                Item::Indexed(item.into(), count)
            }
            Bracket::Range(..) if count == 1 && self.eat_kind(&Kind::Dots) => return Ok(Some(true)),
            Bracket::Range(connective, variable) if count == 2 && *self.peek(0) != Kind::Dots => {
                self.close(stacks)?;
                self.emit(stacks, Item::Bind(variable), span)?;
                stacks.operators.push((Item::Quantifier(connective), span));
                if !self.eat('.') {
                    self.advance();
                    self.open_range(stacks, connective, self.span())?;
                }
                return Ok(Some(true));
            }
            Bracket::Case if count % 2 == 1 && self.eat(':') => return Ok(Some(true)),
            Bracket::Case if count.is_multiple_of(2) && self.eat(';') => match self.eat_word("esac") {
                true => Item::Case(count / 2),
                false if self.starts_declaration() || matches!(self.peek(0), Kind::End | Kind::Mark('}')) => {
                    return Err(self.refuse(
                        Code::Syntax,
                        span,
                        "this `case` is never closed",
                        "add `esac` after its last line",
                    ));
                }
                false => return Ok(Some(true)),
            },
            _ => return Ok(None),
        };
        self.close(stacks)?;
        self.emit(stacks, whole, span.to(self.previous_span())).map(|()| Some(false))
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

    /// Reads what follows an operand, and says whether another operand must come.
    fn operator(&mut self, stacks: &mut AltlStacks) -> Parsed<bool> {
        loop {
            match self.inside_word(stacks)? {
                Some(true) => return Ok(true),
                Some(false) => continue,
                None => {}
            }
            match (self.peek(0), stacks.innermost()) {
                (Kind::Compare(Comparison::Equal), None) if stacks.ends_at_equals => return Ok(false),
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
        let has_ends = *self.peek(0) == Kind::Mark('[') && matches!(self.peek(2), Kind::Dots | Kind::Mark(',' | ':'));
        let item = match item {
            Item::Binary(operator @ (Binary::Until | Binary::Since)) if has_ends => Item::BinaryInterval(operator),
            _ => item,
        };
        let span = start.to(self.previous_span());
        self.push_infix(stacks, item.clone(), span)?;
        match item {
            Item::BinaryInterval(_) => {
                for _ in 0..2 {
                    self.advance();
                    self.constant(stacks)?;
                }
                self.expect(&Kind::Mark(']'), "`]`", "write `p U[0,3] q`")?;
            }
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
            let help =
                "write `next(value)`, `ite(condition, value, other_value)`, `abs(x)`, `min(x, y)` or `max(x, y)`";
            return Err(self.refuse(Code::Syntax, span, "this has the wrong number of arguments", help));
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
