//! What to suggest where a formula stops short or goes on wrongly: mostly the habits of other tools and languages.

use super::words::{AltlParser, reserved};
use crate::logic::Unary;
use crate::syntax::cursor::Reported;
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Fix, Span, shortened};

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

impl AltlParser<'_> {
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
        let Kind::Name(previous) = self.previous() else { return None };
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
                "the only functions are `next`, `ite`, `run`, `end` and `state`"
            }
            _ => "join the two parts with an operator such as `&`",
        }
    }

    /// For a token that cannot start an operand.
    pub fn missing_operand(&mut self, follows_operator: bool) -> Reported {
        let previous = self.quote(self.previous_span());
        let found = self.quote(self.span());
        let (help, fix) = match (self.previous(), self.peek(0)) {
            (Kind::Binary(_), Kind::Compare(_) | Kind::Mark('[')) if matches!(self.peek(1), Kind::Number(_)) => {
                (format!("`{previous}` takes no bound; `F`, `G`, `O` and `H` do"), None)
            }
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
