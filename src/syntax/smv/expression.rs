//! SMV's expressions, by operator precedence with explicit stacks.

use super::program::{Builtin, Operation, PostfixCode, SmvParser};
use super::words::{KEYWORDS, OPERATORS};
use crate::logic::{Arithmetic, Binary, Bounded, Comparison, Connective, Unary};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Span, limits};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Implies,
    Iff,
    Conditional,
    Or,
    And,
    Until,
    Temporal,
    Comparison,
    In,
    Union,
    Range,
    Sum,
    Product,
    Prefix,
}

#[derive(Clone, Copy, PartialEq)]
enum Enclosure {
    Plain,
    Call(Builtin),
    Set,
    Array,
    Index,
    Case,
    /// From `?` to `:`.
    Question,
    /// `A [` or `E [`, and whether a `BU` has come.
    Until(bool, bool),
}

enum Pending {
    Operator(Operation, Precedence, Span),
    /// With the number of operands from before it.
    Bracket(Enclosure, Span, usize),
}

#[derive(Default)]
struct SmvStacks {
    operations: Vec<(Operation, Span)>,
    /// Each with its depth, and its last operator if a chain of that counts as one level.
    operands: Vec<(Span, usize, Option<Precedence>)>,
    pending: Vec<Pending>,
    /// The indices of the brackets among those.
    brackets: Vec<usize>,
}

impl SmvStacks {
    /// With the number of whole operands inside it, once its operators are reduced.
    fn innermost(&self) -> Option<(Enclosure, Span, usize)> {
        let Pending::Bracket(opening, span, base) = self.pending[*self.brackets.last()?] else { return None };
        Some((opening, span, self.operands.len() - base))
    }

    fn open(&mut self, opening: Enclosure, span: Span) {
        self.brackets.push(self.pending.len());
        self.pending.push(Pending::Bracket(opening, span, self.operands.len()));
    }

    fn close(&mut self) {
        self.brackets.pop();
        self.pending.pop();
    }
}

impl SmvParser<'_> {
    pub fn is_keyword(&self) -> bool {
        KEYWORDS.iter().any(|keyword| self.is_word(0, keyword))
    }

    pub fn is_plain_name(&self) -> bool {
        matches!(self.peek(0), Kind::Name(name) if !KEYWORDS.contains(&&**name) && !OPERATORS.contains(&&**name))
    }

    pub fn code(&mut self) -> Parsed<PostfixCode> {
        let mut stacks = SmvStacks::default();
        loop {
            self.operand(&mut stacks)?;
            if !self.operator(&mut stacks)? {
                return Ok(PostfixCode { span: stacks.operands[0].0, operations: stacks.operations });
            }
        }
    }

    fn emit(
        &mut self,
        stacks: &mut SmvStacks,
        operation: Operation,
        binding: Option<Precedence>,
        own: Span,
    ) -> Parsed<()> {
        if let (Operation::Binary(Binary::WeakUntil), [.., left, right]) = (&operation, &stacks.operands[..]) {
            return Err(self.refuse_weak_until(left.0, right.0));
        }
        let chain = binding
            .filter(|found| matches!(found, Precedence::And | Precedence::Or | Precedence::Sum | Precedence::Union));
        let mut span = own;
        let mut depth = 0;
        for (inner, below, last) in stacks.operands.drain(stacks.operands.len() - operation.arity()..) {
            span = Span { start: span.start.min(inner.start), end: span.end.max(inner.end) };
            depth = depth.max(below + usize::from(chain.is_none() || last != chain));
        }
        stacks.operands.push((span, depth, chain));
        stacks.operations.push((operation, span));
        if depth.max(stacks.brackets.len()) > limits::NESTING {
            Err(self.report(limits::too_deep(own)))
        } else {
            Ok(())
        }
    }

    fn reduce_while(&mut self, stacks: &mut SmvStacks, binds: impl Fn(Precedence) -> bool) -> Parsed<()> {
        let is_due = |pending: &mut Pending| matches!(pending, Pending::Operator(_, binding, _) if binds(*binding));
        while let Some(Pending::Operator(operation, binding, span)) = stacks.pending.pop_if(is_due) {
            self.emit(stacks, operation, Some(binding), span)?;
        }
        Ok(())
    }

    /// Reads prefix operators and open brackets, up to and including one name or constant.
    fn operand(&mut self, stacks: &mut SmvStacks) -> Parsed<()> {
        loop {
            let start = self.span();
            self.refuse_foreign_prefix()?;
            if matches!((self.peek(0), self.peek(1)), (Kind::Arithmetic(Arithmetic::Add), Kind::Number(_))) {
                self.advance();
            } else if let Some(opening) = self.opening()? {
                stacks.open(opening, start);
            } else if let Some((operation, binding)) = self.prefix()? {
                stacks.pending.push(Pending::Operator(operation, binding, start));
            } else {
                let leaf = match self.peek(0) {
                    &Kind::Bool(value) => Operation::Bool(value),
                    &Kind::Number(value) => Operation::Number(value),
                    Kind::Name(name) if self.is_plain_name() => Operation::Name(name.clone()),
                    _ if self.is_word(0, "self") => Operation::Itself,
                    _ if self.is_word(0, "init") => {
                        return Err(self.refuse(
                            Code::Misplaced,
                            start,
                            "`init` cannot be read",
                            "it stands only to the left of `:=`",
                        ));
                    }
                    _ => return Err(self.unexpected("an expression", "write a name, a constant, a set or a `case`")),
                };
                self.advance();
                return self.emit(stacks, leaf, None, start);
            }
        }
    }

    fn opening(&mut self) -> Parsed<Option<Enclosure>> {
        let (opening, tokens) = match (self.peek(0), self.peek(1)) {
            (Kind::Mark('('), _) => (Enclosure::Plain, 1),
            (Kind::Mark('{'), _) => (Enclosure::Set, 1),
            (Kind::Mark('['), _) => (Enclosure::Array, 1),
            (Kind::Name(word), _) if &**word == "case" => (Enclosure::Case, 1),
            (Kind::Name(word), Kind::Mark('[')) if ["A", "E"].contains(&&**word) => {
                (Enclosure::Until(&**word == "A", false), 2)
            }
            (Kind::Name(word), Kind::Mark('(')) => {
                let builtin = match &**word {
                    "next" => Builtin::Next,
                    "count" => Builtin::Count,
                    "toint" => Builtin::ToInt,
                    "bool" => Builtin::Bool,
                    "abs" => Builtin::Abs,
                    "min" => Builtin::Min,
                    "max" => Builtin::Max,
                    _ => return Ok(None),
                };
                (Enclosure::Call(builtin), 2)
            }
            _ => return Ok(None),
        };
        self.position += tokens;
        Ok(Some(opening))
    }

    fn prefix(&mut self) -> Parsed<Option<(Operation, Precedence)>> {
        let spelling = self.spelling(0);
        let prefix = match *self.peek(0) {
            Kind::Not => (Operation::Not, Precedence::Prefix),
            Kind::Arithmetic(Arithmetic::Subtract) => (Operation::Minus, Precedence::Prefix),
            Kind::Unary(operator) => (Operation::Unary(operator), Precedence::Temporal),
            _ => match (spelling, spelling.as_bytes()) {
                (_, [quantifier @ (b'A' | b'E'), letter @ (b'X' | b'F' | b'G')]) => {
                    let operator = [Unary::Next, Unary::Eventually, Unary::Always];
                    let operator = operator[usize::from(*letter == b'F') + 2 * usize::from(*letter == b'G')];
                    (Operation::Quantified(*quantifier == b'A', operator), Precedence::Temporal)
                }
                ("ABF" | "ABG" | "EBF" | "EBG", _) => (Operation::BoundedCtl(1), Precedence::Temporal),
                _ => return Ok(None),
            },
        };
        self.advance();
        Ok(Some(match prefix.0 {
            Operation::BoundedCtl(_) => self.interval(Kind::Dots).map(|_| prefix)?,
            Operation::Unary(operator) if (Bounded { operator, steps: 0 }).unfolding().1.is_some() => {
                match self.bracketed_interval(operator)? {
                    Some((first, within)) => (Operation::Interval(first, within), prefix.1),
                    None => prefix,
                }
            }
            _ => prefix,
        }))
    }

    /// The `[2, 5]` after an operator, if there is one: the steps up to it, and `operator` over it.
    fn bracketed_interval(&mut self, operator: Unary) -> Parsed<Option<(u16, Bounded)>> {
        let foreign = match [0, 1, 2, 3, 4].map(|ahead| self.peek(ahead)) {
            [
                Kind::Mark('['),
                Kind::Number(first),
                Kind::Dots | Kind::Mark(':'),
                Kind::Number(last),
                Kind::Mark(']'),
            ] => Some((*first, *last, 4)),
            [Kind::Mark('['), Kind::Compare(Comparison::AtMost), Kind::Number(last), Kind::Mark(']'), _] => {
                Some((0, *last, 3))
            }
            [Kind::Compare(Comparison::AtMost), Kind::Number(last), ..] => Some((0, *last, 1)),
            _ => None,
        };
        if let Some((first, last, end)) = foreign {
            let own = format!("{} [{first}, {last}]", self.quote(self.previous_span()));
            return Err(self.refuse_spelling(self.previous_span().to(self.tokens[self.position + end].span), &own));
        }
        if !self.eat('[') {
            return Ok(None);
        }
        let (first, last) = self.interval(Kind::Mark(','))?;
        self.expect(&Kind::Mark(']'), "`]`", "write an interval as in `F [2, 5] p`")?;
        Ok(Some((first, Bounded { operator, steps: last - first })))
    }

    fn interval(&mut self, separator: Kind) -> Parsed<(u16, u16)> {
        let help = "an interval is two numbers, as in `F [2, 5] p` and `EBF 2..5 p`";
        let (&Kind::Number(first), true, &Kind::Number(last)) =
            (self.peek(0), *self.peek(1) == separator, self.peek(2))
        else {
            return Err(self.unexpected("an interval", help));
        };
        let start = self.span();
        self.position += 3;
        let span = start.to(self.previous_span());
        if first > last {
            return Err(self.refuse(Code::EmptyRange, span, "this interval is empty", "write its smaller end first"));
        }
        let limit = match (i128::from(first), i128::from(last)) {
            (_, last) if last > limits::BOUND => "10,000 for a bound",
            (first, _) if first > limits::POWER => "1,000 for the start of an interval",
            _ => return Ok((first as u16, last as u16)),
        };
        Err(self.refuse(
            Code::Limit,
            span,
            format!("this is past the limit of {limit}"),
            "count the steps in a variable",
        ))
    }

    /// Reads what follows an operand, and says whether another operand must come.
    fn operator(&mut self, stacks: &mut SmvStacks) -> Parsed<bool> {
        loop {
            let start = self.span();
            if self.eat('.') {
                let field = self.plain_name("name a variable of the instance, as in `user.state`")?;
                self.emit(stacks, Operation::Field(field.text), None, field.span)?;
            } else if self.eat('[') {
                stacks.open(Enclosure::Index, start);
                return Ok(true);
            } else if let Some((operation, binding)) = self.infix(stacks) {
                let groups_right = matches!(binding, Precedence::Implies | Precedence::Conditional);
                self.reduce_while(stacks, |pending| pending > binding || pending == binding && !groups_right)?;
                self.advance();
                let operation = match operation {
                    Operation::Binary(operator @ (Binary::Until | Binary::Since)) => self
                        .bracketed_interval(if operator == Binary::Until { Unary::Eventually } else { Unary::Once })?
                        .map_or(operation, |(first, within)| Operation::BinaryInterval(operator, first, within)),
                    _ => operation,
                };
                stacks.pending.push(Pending::Operator(operation, binding, start));
                if binding == Precedence::Conditional {
                    stacks.open(Enclosure::Question, start);
                }
                return Ok(true);
            } else {
                self.refuse_foreign_infix()?;
                self.reduce_while(stacks, |_| true)?;
                let Some(bracket) = stacks.innermost() else { return Ok(false) };
                if self.inside_bracket(stacks, bracket)? {
                    return Ok(true);
                }
            }
        }
    }

    fn infix(&self, stacks: &SmvStacks) -> Option<(Operation, Precedence)> {
        Some(match *self.peek(0) {
            Kind::Connective(connective) => {
                let binding = match connective {
                    Connective::And => Precedence::And,
                    Connective::Implies => Precedence::Implies,
                    Connective::Iff if self.spelling(0) != "xnor" => Precedence::Iff,
                    _ => Precedence::Or,
                };
                (Operation::Connect(connective), binding)
            }
            Kind::Binary(Binary::Until) if matches!(stacks.innermost(), Some((Enclosure::Until(..), ..))) => {
                return None;
            }
            Kind::Binary(operator) => (Operation::Binary(operator), Precedence::Until),
            Kind::Compare(comparison) => (Operation::Compare(comparison), Precedence::Comparison),
            Kind::Arithmetic(operator @ (Arithmetic::Add | Arithmetic::Subtract)) => {
                (Operation::Arithmetic(operator), Precedence::Sum)
            }
            Kind::Arithmetic(operator) => (Operation::Arithmetic(operator), Precedence::Product),
            Kind::Dots => (Operation::Range, Precedence::Range),
            Kind::Mark('?') => (Operation::Conditional, Precedence::Conditional),
            _ if self.is_word(0, "W") && self.peek(1).starts_operand() => {
                (Operation::Binary(Binary::WeakUntil), Precedence::Until)
            }
            _ if self.is_word(0, "in") => (Operation::In, Precedence::In),
            _ if self.is_word(0, "union") => (Operation::Set(2), Precedence::Union),
            _ => return None,
        })
    }

    /// Reads a separator or the end of the innermost bracket, and says whether an operand must come.
    fn inside_bracket(
        &mut self,
        stacks: &mut SmvStacks,
        (opening, start, count): (Enclosure, Span, usize),
    ) -> Parsed<bool> {
        let whole = match opening {
            Enclosure::Call(_) | Enclosure::Set | Enclosure::Array if self.eat(',') => return Ok(true),
            Enclosure::Case if count % 2 == 1 && self.eat(':') => return Ok(true),
            Enclosure::Case if count % 2 == 0 && self.eat(';') => match self.eat_word("esac") {
                true => Some(Operation::Case(count / 2)),
                false if self.is_keyword() || *self.peek(0) == Kind::End || *self.peek(1) == Kind::Assign => {
                    return Err(self.refuse(
                        Code::Syntax,
                        start,
                        "this `case` is never closed",
                        "add `esac` after its last line",
                    ));
                }
                false => return Ok(true),
            },
            Enclosure::Question if self.eat(':') => {
                stacks.close();
                return Ok(true);
            }
            Enclosure::Until(..) if count == 1 && self.eat_kind(&Kind::Binary(Binary::Until)) => return Ok(true),
            Enclosure::Until(for_all, _) if count == 1 && self.eat_word("BU") => {
                stacks.pending.pop();
                stacks.pending.push(Pending::Bracket(
                    Enclosure::Until(for_all, true),
                    start,
                    stacks.operands.len() - 1,
                ));
                return self.interval(Kind::Dots).map(|_| true);
            }
            Enclosure::Until(_, true) if count == 2 && self.eat(']') => Some(Operation::BoundedCtl(2)),
            Enclosure::Until(for_all, _) if count == 2 && self.eat(']') => Some(Operation::QuantifiedUntil(for_all)),
            Enclosure::Plain if self.eat(')') => None,
            Enclosure::Call(builtin) if self.eat(')') => Some(Operation::Call(builtin, count)),
            Enclosure::Set if self.eat('}') => Some(Operation::Set(count)),
            Enclosure::Array if self.eat(']') => Some(Operation::Array(count)),
            Enclosure::Index if self.eat(']') => Some(Operation::Element),
            _ => return Err(self.refuse_in_bracket(opening, count)),
        };
        stacks.close();
        let span = start.to(self.previous_span());
        match (whole, stacks.operands.last_mut()) {
            (Some(operation), _) => self.emit(stacks, operation, None, span)?,
            (None, last) => last.into_iter().for_each(|last| *last = (span, last.1, None)),
        }
        Ok(false)
    }

    fn refuse_in_bracket(&mut self, opening: Enclosure, count: usize) -> Reported {
        let (wanted, help) = match opening {
            Enclosure::Case if count % 2 == 1 => ("`:`", "a line of a `case` is `condition : value;`"),
            Enclosure::Case => ("`;`", "each line of a `case` ends in `;`, the last one too"),
            Enclosure::Question => ("`:`", "write `condition ? value : other`"),
            Enclosure::Until(..) if count == 1 => ("`U`", "write `A [p U q]` or `E [p U q]`"),
            Enclosure::Index if *self.peek(0) == Kind::Mark(':') => {
                ("`]`", "words, and so their bits, are not supported")
            }
            Enclosure::Until(..) | Enclosure::Index | Enclosure::Array => ("`]`", "close the `[`"),
            Enclosure::Set => ("`,` or `}`", "close the `{`"),
            Enclosure::Plain | Enclosure::Call(_) => ("an operator or `)`", "close the `(`"),
        };
        self.unexpected(wanted, help)
    }

    pub fn plain_name(&mut self, help: &str) -> Parsed<crate::syntax::ast::Name> {
        let word = self.spelling(0);
        if !self.is_plain_name() && !self.is_keyword() && word.starts_with(char::is_alphabetic) {
            let help = format!("choose another name, such as `{word}1`");
            return Err(self.refuse(
                Code::Syntax,
                self.span(),
                format!("`{word}` is a word of SMV, and cannot be a name"),
                help,
            ));
        }
        if self.is_plain_name() { self.name(help) } else { Err(self.unexpected("a name", help)) }
    }
}
