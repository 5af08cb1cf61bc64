//! Formulas of CTL and of LTLf. They look like ours and mean something else, so they are refused by name.

use super::operator_words::future_letter;
use super::words::AltlParser;
use crate::logic::{Binary, Connective, Unary};
use crate::syntax::ast::{File, Item};
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Code, Diagnostic, Fix, Span, shortened};

const NO_PLAIN_FORM: &str = "a formula here speaks of one trace, and is checked on all; there is no `A` or `E`. \
    To see a trace that reaches `p`, as `EF p` asks, check `G !p`";
const FINITE_TRACES: &str = "traces here are infinite, and have one next, `X`. Where one ends (a component stops, or \
    with `--finite`), it counts as cut short: what is still owed holds weakly, so `F p` does not fail as in LTLf";

/// What a formula of CTL comes to, once its quantifiers, all of them `A`, are dropped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fragment {
    State,
    /// It means the same without them. These rules are a part of Maidl's common fragment of CTL and LTL.
    Linear,
    Branching,
}

fn fragment(items: &[(Item, Span)]) -> Option<Fragment> {
    use Fragment::{Branching, Linear, State};
    let mut operands = vec![];
    for (item, _) in items {
        let given = operands.split_off(operands.len() - item.arity());
        let worst = given.iter().copied().max().unwrap_or(State);
        operands.push(match (item, &given[..]) {
            (Item::Unary(Unary::Always | Unary::Next), _) => worst.max(Linear),
            (Item::Unary(Unary::Eventually) | Item::Binary(Binary::Until | Binary::WeakUntil), _) if worst == State => {
                Linear
            }
            (Item::Connect(Connective::And), _)
            | (Item::Connect(Connective::Or), [State, _] | [_, State])
            | (Item::Connect(Connective::Implies), [State, _]) => worst,
            _ if item.is_temporal() || worst != State => Branching,
            _ => State,
        });
    }
    operands.pop()
}

impl AltlParser<'_> {
    /// `start` is the first token of the formula.
    pub fn refuse_other_logics(&mut self, start: usize) -> Parsed<()> {
        if self.quantified_operators(0).is_some() {
            return Err(self.refuse_ctl(start, None));
        }
        let is_next = *self.peek(0) == Kind::Unary(Unary::Next);
        let length = match (self.bare_word(0), self.peek(1), self.peek(2), self.peek(3)) {
            (Some("WX" | "wX" | "Xw" | "N" | "WN" | "weaknext" | "wnext"), ..) if self.has_operand_on_line(0) => 1,
            (None, Kind::Mark('['), Kind::Not, Kind::Mark(']')) if is_next => 4,
            _ => return Ok(()),
        };
        let span = self.span().to(self.tokens[self.position + length - 1].span);
        let error = Diagnostic::error(
            Code::OtherLogic,
            span,
            format!("`{}` is LTLf, the logic of finite traces", self.quote(span)),
        );
        Err(self.report(error.with_help(FINITE_TRACES).with_fixes([Fix::write(span, "X")])))
    }

    /// After an operator. `X! p` and `a until! b` are the strong operators of PSL, and `X! p` has always been `X !p` here.
    pub fn warn_of_strong_operator(&mut self) {
        let (operator, not) = (self.previous_span(), self.span());
        let word = self.quote(operator);
        let is_marked = ["X", "next", "eventually", "until"].contains(&&*word) && self.spelling(0) == "!";
        let Some(operand) = is_marked.then(|| self.tokens[self.position + 1].span) else { return };
        if operator.end == not.start && not.end < operand.start {
            let warning = Diagnostic::warning(
                Code::DoubtfulReading,
                operator.to(not),
                format!("`{word}!` is read as `{word} !`, with a negation"),
            );
            let negated = Fix::write(Span { end: operand.start, ..operator }, &format!("{word} !"));
            let fixes = [Fix::write(operator.to(not), &word), negated];
            self.report(warning.with_help(format!("the strong operator of PSL is `{word}` here")).with_fixes(fixes));
        }
    }

    /// A name at the end of a line may end a formula.
    fn has_operand_on_line(&self, ahead: usize) -> bool {
        self.is_operand(ahead + 1) && !self.starts_line_at(ahead + 1)
    }

    /// For `AG` or `AGEF` before an operand, the operators after the quantifiers. None for an `A` or `E` on its own.
    fn quantified_operators(&self, ahead: usize) -> Option<Vec<Unary>> {
        let word = self.bare_word(ahead).filter(|word| word.starts_with(['A', 'E']))?;
        let is_applied = self.has_operand_on_line(ahead) || *self.peek(ahead + 1) == Kind::Mark('[');
        if word.len() == 1 {
            let has_path = matches!(self.peek(ahead + 1), Kind::Unary(_) | Kind::Mark('[' | '('));
            return (is_applied && has_path && !matches!(self.peek(ahead + 2), Kind::Number(_))).then(Vec::new);
        }
        let operator =
            |pair: &[u8]| if let [b'A' | b'E', letter] = *pair { future_letter(letter.into()) } else { None };
        word.as_bytes().chunks(2).map(operator).collect::<Option<_>>().filter(|_| is_applied)
    }

    /// `keyword` is the `SPEC` before the formula, if there is one.
    pub fn refuse_ctl(&mut self, start: usize, keyword: Option<Span>) -> Reported {
        let span = keyword.unwrap_or(self.span());
        let error =
            Diagnostic::error(Code::OtherLogic, span, format!("`{}` is CTL, and altl checks LTL", self.quote(span)));
        let position = std::mem::replace(&mut self.position, start);
        let plain = self.without_quantifiers(keyword);
        self.position = position;
        self.report(match plain {
            Some((fix, text)) => error.with_help(format!("in LTL the same is `{text}`")).with_fixes([fix]),
            None => error.with_help(NO_PLAIN_FORM),
        })
    }

    /// The edit that makes the formula here LTL, and what it gives, if that plainly keeps its meaning.
    fn without_quantifiers(&self, keyword: Option<Span>) -> Option<(Fix, String)> {
        let mut tokens = vec![];
        let mut edits: Vec<(Span, String)> = vec![];
        let mut quantifiers: Vec<(Span, char)> = vec![];
        for (ahead, Token { kind, span }) in self.tokens[self.position..].iter().enumerate() {
            let span = *span;
            if let Some(operators) = self.quantified_operators(ahead) {
                let word = self.bare_word(ahead)?;
                quantifiers.extend(word.chars().step_by(2).map(|letter| (span, letter)));
                edits.push((span, word.chars().skip(1).step_by(2).map(String::from).collect::<Vec<_>>().join(" ")));
                tokens.extend(operators.into_iter().map(|operator| Token { kind: Kind::Unary(operator), span }));
            } else if let Kind::Mark(square @ ('[' | ']')) = kind {
                let round = if *square == '[' { '(' } else { ')' };
                edits.push((span, round.into()));
                tokens.push(Token { kind: Kind::Mark(round), span });
            } else {
                tokens.push(Token { kind: kind.clone(), span });
            }
        }
        let mut parser = AltlParser::new(self.text, tokens, vec![], File::default());
        // In `A A G p`, to drop one quantifier makes another.
        if (0..parser.tokens.len()).any(|ahead| parser.quantified_operators(ahead).is_some()) {
            return None;
        }
        let formula = parser.expression().ok()?;
        let whole = self.span().to(parser.previous_span());
        quantifiers.retain(|&(span, _)| whole.contains(span));
        edits.retain(|&(span, _)| whole.contains(span));
        let is_ctl = quantifiers.len() == formula.items.iter().filter(|(item, _)| item.is_temporal()).count();
        let is_universal = quantifiers.iter().all(|&(_, letter)| letter == 'A');
        if !is_ctl || !is_universal || fragment(&formula.items)? == Fragment::Branching {
            return None;
        }
        let edits = || edits.iter().map(|(span, text)| (*span, text.as_str()));
        let text = shortened(Fix::new("", edits()).apply_within(self.text, whole).trim());
        Some((Fix::new(format!("Write `{text}`"), edits().chain(keyword.map(|span| (span, "LTLSPEC")))), text))
    }
}
