//! What to suggest where a formula stops short or goes on wrongly: mostly the habits of other tools and languages.

use super::words::{AltlParser, reserved};
use crate::logic::Unary;
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Code, Diagnostic, Fix, Span, grouped, shortened};

/// Our operators for a sign that stands between two formulas elsewhere, the likeliest first.
fn meant_by(sign: &str) -> &'static [&'static str] {
    match sign {
        "v" => &["|", "R"],
        "^" | "ˆ" => &["&", "xor"],
        "Λ" | "ʌ" | "ᴧ" | "," => &["&"],
        "<>" | "◇" => &["!="],
        "u" | "SU" => &["U"],
        "w" | "WU" => &["W"],
        "r" => &["R"],
        "s" => &["S"],
        "t" => &["T"],
        "then" => &["->"],
        _ => &[],
    }
}

/// `X²p` as `X^2` and `p`.
pub fn raised_power(word: &str) -> Option<(String, &str)> {
    let digit = |raised: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|known| known == raised);
    let after = word.strip_prefix(['X', 'Y', 'Z'])?;
    let digits: String = after.chars().map_while(digit).map(|digit| digit.to_string()).collect();
    (!digits.is_empty())
        .then(|| (format!("{}^{digits}", &word[..1]), after.trim_start_matches(|next| digit(next).is_some())))
}

impl AltlParser<'_> {
    /// For `if p then q else r`, where a name `if` would be an error.
    pub fn refuse_if_then(&mut self) -> Parsed<()> {
        if !self.is_word(0, "if") || !self.is_operand(1) || self.starts_line_at(1) {
            return Ok(());
        }
        let mut marks = vec![0];
        let end = self.scan(1, |ahead| {
            marks.extend(["then", "else"].get(marks.len() - 1).filter(|word| self.is_word(ahead, word)).map(|_| ahead));
            marks.len() > 1
                && self.starts_line_at(ahead)
                && self.is_operand(ahead)
                && marks[marks.len() - 1] + 1 < ahead
        });
        marks.push(end);
        let tokens = &self.tokens[self.position..];
        let part = |ends: &[usize]| {
            Some(&self.text[tokens[ends[0] + 1..ends[1]].first()?.span.to(tokens[ends[1] - 1].span).range()])
        };
        let is_temporal =
            tokens[marks[1]..end].iter().any(|token| matches!(token.kind, Kind::Unary(_) | Kind::Binary(_)));
        let meant = match marks.windows(2).map(part).collect::<Option<Vec<_>>>().as_deref() {
            Some([condition, then]) => format!("({} -> {})", grouped(condition), grouped(then)),
            Some([condition, then, other]) if is_temporal => {
                format!("(({0} -> {1}) & (!{0} -> {2}))", grouped(condition), grouped(then), grouped(other))
            }
            Some([condition, then, other]) => format!("ite({condition}, {then}, {other})"),
            _ => return Ok(()),
        };
        let fix = Fix::write(self.span().to(tokens[end - 1].span), &meant);
        let error = Diagnostic::error(Code::Syntax, self.span(), "there is no `if … then`");
        Err(self.report(error.with_help(format!("write `{}`", shortened(&meant))).with_fixes([fix])))
    }

    /// Goes on to where the bracket or the declaration ends, or to a token outside inner brackets at which to stop.
    fn scan(&self, from: usize, mut stops_at: impl FnMut(usize) -> bool) -> usize {
        let mut depth = 0;
        let mut is_end = |&ahead: &usize| {
            depth += i32::from(*self.peek(ahead) == Kind::Mark('(')) - i32::from(*self.peek(ahead) == Kind::Mark(')'));
            depth < 0 || matches!(self.peek(ahead), Kind::End | Kind::Mark(';' | '}')) || depth == 0 && stops_at(ahead)
        };
        (from..self.tokens.len()).find(&mut is_end).unwrap_or(from)
    }

    /// The edit that makes `|x - y|` a call, and what it gives.
    fn absolute_value(&self) -> Option<(Fix, String)> {
        let end = self.scan(1, |ahead| matches!(self.peek(ahead), Kind::Connective(_) | Kind::Compare(_)));
        (self.spelling(0) == "|" && self.spelling(end) == "|" && end > 1).then_some(())?;
        let closing = self.tokens[self.position + end].span;
        let fix = Fix::new("", [(self.span(), "abs("), (closing, ")")]);
        let result = shortened(&fix.apply_within(self.text, self.span().to(closing)));
        Some((Fix { title: format!("Write `{result}`"), ..fix }, result))
    }

    /// Whether this token looks like another notation's operator between two operands.
    pub fn is_foreign_infix(&self) -> bool {
        !meant_by(self.spelling(0)).is_empty() && self.is_operand(1) && !matches!(self.peek(0), Kind::Unary(_))
    }

    /// For a token that follows a whole operand, but is no operator.
    pub fn missing_operator(&mut self, wanted: &str) -> Reported {
        let (help, fixes) = self.operator_advice().unwrap_or_else(|| (self.operator_help().into(), vec![]));
        self.unexpected_with_fixes(wanted, &help, fixes)
    }

    fn operator_advice(&self) -> Option<(String, Vec<Fix>)> {
        let found = self.spelling(0);
        let operators = meant_by(found);
        if !operators.is_empty() && self.is_operand(1) {
            let help = match found {
                "v" => "for \"or\", write `|`; release is `R`".into(),
                "^" | "ˆ" => "for \"and\", write `&`; for exclusive or, `xor`".into(),
                "<>" | "◇" => "`<>` means `F`; for \"not equal\", write `!=`".into(),
                _ => format!("here that operator is written `{}`", operators[0]),
            };
            let fix = |operator: &&str| Fix::write(self.span(), &self.apart(self.span(), operator));
            return Some((help, operators.iter().map(fix).collect()));
        }
        if matches!(
            (self.previous(), self.peek(0)),
            (Kind::Number(_) | Kind::Decimal(_), Kind::Name(_) | Kind::Mark('('))
        ) && self.previous_span().end == self.span().start
        {
            let fix = Fix::new("Add `*`", [(self.span().before(), " * ")]);
            return Some((
                format!(
                    "a product needs its sign: write `{} * {}`",
                    self.quote(self.previous_span()),
                    self.quote(self.span()).replace('(', "(…)")
                ),
                vec![fix],
            ));
        }
        let Kind::Name(previous) = self.previous() else { return None };
        if let Some((power, "")) = raised_power(previous).filter(|_| self.is_operand(0)) {
            return Some((format!("a power is written `{power}`"), vec![Fix::write(self.previous_span(), &power)]));
        }
        let letters = previous.to_uppercase();
        let is_operator = |letter: char| matches!(reserved(&letter.to_string()), Some(Kind::Unary(_)));
        if previous.len() > 4 || !letters.chars().all(is_operator) || !self.is_operand(0) {
            return None;
        }
        let spaced = letters.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let help = match **previous == *letters {
            true => format!("`{previous}` is read as one name: write `{spaced}`"),
            false => format!("temporal operators are capitals: write `{spaced}`"),
        };
        Some((help, vec![Fix::write(self.previous_span(), &spaced)]))
    }

    /// An operator to stand in this place, with the spaces that keep a word from joining its neighbours.
    fn apart(&self, place: Span, operator: &str) -> String {
        let gap = |is_spaced: bool| if is_spaced || !operator.starts_with(char::is_alphabetic) { "" } else { " " };
        let before = gap(self.text[..place.range().start].ends_with(char::is_whitespace));
        let after = gap(self.text[place.range().end..].starts_with(char::is_whitespace));
        format!("{before}{operator}{after}")
    }

    fn operator_help(&self) -> &'static str {
        match self.peek(0) {
            Kind::Mark(')') => "this `)` has no `(` before it",
            Kind::Mark('^') => "write `&` or `xor` between formulas; a power follows an operator, as in `X^2 p`",
            Kind::Mark(':') => {
                "only a guarantee, a schedule or an assumption has a name, of one word, as in `guarantee safe: G p;`"
            }
            Kind::Mark('[') => "an index follows a name, as in `p[0]`",
            Kind::Assign => "only a `step` assigns; a guarantee is named as in `guarantee safe: G p;`",
            Kind::Dots => "a range is a type; in a formula, write `1 <= n & n <= 3`",
            _ if self.is_word(0, "in") => "list the values, as in `m in {a, b}`",
            Kind::Mark('(') if matches!(self.previous(), Kind::Name(_)) => {
                "the only functions are `next`, `ite`, `abs`, `min`, `max`, `run`, `end` and `state`"
            }
            _ => "join the two parts with an operator such as `&`",
        }
    }

    /// For a token that cannot start an operand.
    pub fn missing_operand(&mut self, follows_operator: bool) -> Reported {
        let previous = self.quote(self.previous_span());
        let found = self.quote(self.span());
        if let Some((fix, call)) = self.absolute_value() {
            return self.unexpected_with_fixes(
                "a formula or a value",
                &format!("`|` is \"or\": write `{call}`"),
                vec![fix],
            );
        }
        let (help, fix) = match (self.previous(), self.peek(0)) {
            (Kind::Binary(_), Kind::Compare(_) | Kind::Mark('[')) if matches!(self.peek(1), Kind::Number(_)) => (
                "`U` and `S` take an interval, as in `p U[0,3] q`, and the other infix operators no bound".into(),
                None,
            ),
            (Kind::Mark(':'), Kind::Mark('{')) if self.round_brackets().is_none() => {
                ("a set is a whole right side, as in `x := {a, b}`: give this choice a `step` of its own".into(), None)
            }
            (_, Kind::Mark('[' | '{')) => {
                let (fix, result) = self.round_brackets().unzip();
                let offer = result.map(|result| format!(": write `{result}`")).unwrap_or_default();
                (format!("formulas are grouped with `(` and `)`{offer}"), fix)
            }
            (_, Kind::Binary(_)) if self.is_infix(0) => (format!("`{found}` needs a formula on each side"), None),
            _ if found == "%" => ("`%` is the remainder; comments start with `//`, `--` or `#`".into(), None),
            (Kind::Unary(operator), _) if follows_operator && previous.starts_with(char::is_alphabetic) => {
                let quoted = format!("\"{previous}\"");
                let help = format!("`{previous}` is an operator, and needs something after it; a name is `{quoted}`");
                let is_likely_a_name = !matches!(operator, Unary::Always | Unary::Eventually);
                (help, is_likely_a_name.then(|| Fix::write(self.previous_span(), &quoted)))
            }
            _ if follows_operator => (format!("`{previous}` is an operator, and needs something after it"), None),
            _ => ("a formula looks like `G (request -> F grant)`".into(), None),
        };
        self.unexpected_with_fixes("a formula or a value", &help, fix.into_iter().collect())
    }

    /// The edit that makes `[a SU b]` or `{p}` ours, and what it gives.
    fn round_brackets(&self) -> Option<(Fix, String)> {
        let mut edits = vec![];
        let mut depth = 0;
        for (index, Token { kind, span }) in self.tokens.iter().enumerate().skip(self.position) {
            match kind {
                Kind::Mark('[' | '{') => {
                    depth += 1;
                    edits.push((*span, "("));
                }
                Kind::Mark(']' | '}') => {
                    depth -= 1;
                    edits.push((*span, ")"));
                }
                Kind::Name(word) if matches!(&**word, "SU" | "WU") => edits.push((*span, meant_by(word)[0])),
                Kind::Mark(';' | ',') | Kind::Dots => return None,
                _ => {}
            }
            if depth == 0 {
                let is_whole = *self.previous() == Kind::End && self.tokens[index + 1].kind == Kind::End;
                for outermost in [0, edits.len() - 1].into_iter().filter(|_| is_whole) {
                    edits[outermost].1 = "";
                }
                let fix = Fix::new("", edits);
                let result = shortened(fix.apply_within(self.text, self.span().to(*span)).trim());
                return Some((Fix { title: format!("Write `{result}`"), ..fix }, result));
            }
        }
        None
    }
}
