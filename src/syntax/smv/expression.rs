//! What SMV adds to the common expressions: paths, sets, arrays, calls, intervals and the quantifiers of CTL.

use super::program::{Builtin, Operation, PostfixCode, Program, SmvParser};
use super::words::{KEYWORDS, OPERATORS};
use crate::logic::{Arithmetic, Binary, Bounded, Comparison, Connective, Unary};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::expression::{Bracket, Grammar, Level, Open, Pending, Stacks, Table, Wanted};
use crate::syntax::token::Kind;
use crate::syntax::{Code, limits};

#[derive(Clone, Copy, PartialEq)]
pub enum OwnBracket {
    Call(Builtin),
    Set,
    Array,
    Index,
    /// `A [` or `E [`, and whether a `BU` has come.
    Until {
        for_all: bool,
        is_bounded: bool,
    },
}

impl Grammar for Program {
    type Item = Operation;
    type Bracket = OwnBracket;
    const TABLE: Table = Table::SMV;

    fn own_operand(parser: &mut SmvParser, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>> {
        parser.refuse_foreign_prefix()?;
        if matches!(
            (parser.peek(0), parser.peek(1)),
            (Kind::Arithmetic(Arithmetic::Add), Kind::Number(_) | Kind::Decimal(_))
        ) {
            parser.advance();
            return Ok(Some(Wanted::Operand));
        }
        let wanted = match (parser.own_opening(), parser.ctl_prefix(), parser.peek(0)) {
            (Some((bracket, tokens)), ..) => parser.opening(stacks, bracket, tokens),
            (_, Some(operation), _) => parser.prefix(stacks, operation, Level::Prefix, 1),
            (.., Kind::Name(name)) if parser.is_plain_name() => parser.leaf(stacks, Operation::Name(name.clone())),
            _ if parser.is_word(0, "self") => parser.leaf(stacks, Operation::Itself),
            _ => return Ok(None),
        };
        wanted.map(Some)
    }

    fn own_operator(parser: &mut SmvParser, stacks: &mut Stacks<Self>) -> Parsed<Option<Wanted>> {
        let bracket = stacks.own_bracket();
        let splits_bracket =
            matches!((bracket, parser.peek(0)), (Some(OwnBracket::Until { .. }), Kind::Binary(Binary::Until)));
        let wanted = if parser.eat('.') {
            let field = parser.plain_name("name a variable of the instance, as in `user.state`")?;
            parser.operand(stacks, Operation::Field(field.text), field.span)
        } else if *parser.peek(0) == Kind::Mark('[') {
            parser.opening(stacks, Bracket::Own(OwnBracket::Index), 1)
        } else if let Some((operation, level)) = parser.own_infix() {
            parser.infix(stacks, operation, level, 1)
        } else if Self::TABLE.infix(parser.peek(0)).is_some() && !splits_bracket {
            return Ok(None);
        } else {
            parser.refuse_foreign_infix()?;
            let Some(bracket) = bracket else { return Ok(None) };
            parser.inside_bracket(stacks, bracket)
        };
        wanted.map(Some)
    }

    fn complete(parser: &mut SmvParser, _: &mut Stacks<Self>, operation: Operation) -> Parsed<Operation> {
        Ok(match operation {
            Operation::BoundedCtl(_) => parser.interval(Kind::Dots).map(|_| operation)?,
            Operation::Unary(operator) if (Bounded { operator, steps: 0 }).unfolding().1.is_some() => parser
                .bracketed_interval(operator)?
                .map_or(operation, |(first, within)| Operation::Interval(first, within)),
            Operation::Binary(operator @ (Binary::Until | Binary::Since)) => parser
                .bracketed_interval(if operator == Binary::Until { Unary::Eventually } else { Unary::Once })?
                .map_or(operation, |(first, within)| Operation::BinaryInterval(operator, first, within)),
            _ => operation,
        })
    }

    fn emit(parser: &mut SmvParser, stacks: &mut Stacks<Self>, operator: Pending<Operation>) -> Parsed<()> {
        if let (Operation::Binary(Binary::WeakUntil), [.., left, right]) = (&operator.item, &stacks.output.operands[..])
        {
            return Err(parser.refuse_weak_until(left.span, right.span));
        }
        parser.output(stacks, operator)
    }

    fn is_past_the_end(parser: &SmvParser) -> bool {
        parser.is_keyword() || *parser.peek(0) == Kind::End || *parser.peek(1) == Kind::Assign
    }

    fn missing_operand(parser: &mut SmvParser, _: &Stacks<Self>) -> Reported {
        if parser.is_word(0, "init") {
            let help = "it stands only to the left of `:=`";
            return parser.refuse(Code::Misplaced, parser.span(), "`init` cannot be read", help);
        }
        parser.unexpected("an expression", "write a name, a constant, a set or a `case`")
    }

    fn refuse_unclosed(parser: &mut SmvParser, open: &Open<OwnBracket>, count: usize) -> Reported {
        use OwnBracket::*;
        let (wanted, help) = match open.bracket {
            Bracket::Case if count % 2 == 1 => ("`:`", "a line of a `case` is `condition : value;`"),
            Bracket::Case => ("`;`", "each line of a `case` ends in `;`, the last one too"),
            Bracket::Question => ("`:`", "write `condition ? value : other`"),
            Bracket::Own(Until { .. }) if count == 1 => ("`U`", "write `A [p U q]` or `E [p U q]`"),
            Bracket::Own(Index) if *parser.peek(0) == Kind::Mark(':') => {
                ("`]`", "words, and so their bits, are not supported")
            }
            Bracket::Own(Until { .. } | Index | Array) => ("`]`", "close the `[`"),
            Bracket::Own(Set) => ("`,` or `}`", "close the `{`"),
            Bracket::Plain | Bracket::Own(Call(_)) => ("an operator or `)`", "close the `(`"),
        };
        parser.unexpected(wanted, help)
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
        self.read_expression(false).map(|(operations, span)| PostfixCode { operations, span })
    }

    /// With the number of its tokens.
    fn own_opening(&self) -> Option<(Bracket<OwnBracket>, usize)> {
        let (bracket, tokens) = match (self.peek(0), self.peek(1)) {
            (Kind::Mark('{'), _) => (OwnBracket::Set, 1),
            (Kind::Mark('['), _) => (OwnBracket::Array, 1),
            (Kind::Name(word), _) if &**word == "case" => return Some((Bracket::Case, 1)),
            (Kind::Name(word), Kind::Mark('[')) if ["A", "E"].contains(&&**word) => {
                (OwnBracket::Until { for_all: &**word == "A", is_bounded: false }, 2)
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
                    _ => return None,
                };
                (OwnBracket::Call(builtin), 2)
            }
            _ => return None,
        };
        Some((Bracket::Own(bracket), tokens))
    }

    fn ctl_prefix(&self) -> Option<Operation> {
        let (quantifier, operator) = match self.spelling(0).as_bytes() {
            [quantifier @ (b'A' | b'E'), b'X'] => (quantifier, Unary::Next),
            [quantifier @ (b'A' | b'E'), b'F'] => (quantifier, Unary::Eventually),
            [quantifier @ (b'A' | b'E'), b'G'] => (quantifier, Unary::Always),
            [b'A' | b'E', b'B', b'F' | b'G'] => return Some(Operation::BoundedCtl(1)),
            _ => return None,
        };
        Some(Operation::Quantified(*quantifier == b'A', operator))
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

    fn own_infix(&self) -> Option<(Operation, Level)> {
        Some(match *self.peek(0) {
            Kind::Connective(Connective::Iff) if self.spelling(0) == "xnor" => {
                (Operation::Connect(Connective::Iff), Level::Disjunction)
            }
            Kind::Dots => (Operation::Range, Level::Range),
            _ if self.is_word(0, "W") && self.peek(1).starts_operand() => {
                (Operation::Binary(Binary::WeakUntil), Level::Temporal)
            }
            _ if self.is_word(0, "in") => (Operation::In, Level::Membership),
            _ if self.is_word(0, "union") => (Operation::Set(2), Level::Union),
            _ => return None,
        })
    }

    /// Reads a separator, or the end of the bracket.
    fn inside_bracket(&mut self, stacks: &mut Stacks<Program>, bracket: OwnBracket) -> Parsed<Wanted> {
        use OwnBracket::*;
        let count = self.reduce_all(stacks)?;
        let whole = match bracket {
            Call(_) | Set | Array if self.eat(',') => return Ok(Wanted::Operand),
            Until { .. } if count == 1 && self.eat_kind(&Kind::Binary(Binary::Until)) => return Ok(Wanted::Operand),
            Until { for_all, .. } if count == 1 && self.eat_word("BU") => {
                stacks.brackets.last_mut().expect("it is open").bracket =
                    Bracket::Own(Until { for_all, is_bounded: true });
                return self.interval(Kind::Dots).map(|_| Wanted::Operand);
            }
            Until { is_bounded: true, .. } if count == 2 && self.eat(']') => Operation::BoundedCtl(2),
            Until { for_all, .. } if count == 2 && self.eat(']') => Operation::QuantifiedUntil(for_all),
            Call(builtin) if self.eat(')') => Operation::Call(builtin, count),
            Set if self.eat('}') => Operation::Set(count),
            Array if self.eat(']') => Operation::Array(count),
            Index if self.eat(']') => Operation::Element,
            _ => return Ok(Wanted::Nothing),
        };
        let span = self.close(stacks);
        self.operand(stacks, whole, span)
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
