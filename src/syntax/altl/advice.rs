//! What to suggest where a formula stops short or goes on wrongly: mostly the habits of other tools and languages.

use super::words::{AltlParser, reserved};
use crate::logic::Unary;
use crate::syntax::lexer::Kind;

impl AltlParser<'_> {
    /// For a token that follows a whole operand, but is no operator.
    pub fn missing_operator_help(&self) -> String {
        let previous = self.quote(self.previous_span());
        let found = self.quote(self.span());
        let follows_name = matches!(self.previous(), Kind::Name(_));
        if let Some(help) = [&found, &previous].into_iter().find_map(|word| spelt_out(word)) {
            return help;
        }
        let is_operator =
            |word: &str| reserved(&word.to_lowercase()).is_some_and(|kind| !matches!(kind, Kind::Bool(_)));
        match self.peek(0) {
            Kind::Mark(')') => "this `)` has no `(` before it".into(),
            Kind::Mark('^') => "write `a xor b`; a power follows an operator, as in `X^2 p`".into(),
            Kind::Mark(':') => "only a guarantee has a name, of one word, as in `guarantee safe: G p;`".into(),
            Kind::Unary(Unary::Eventually) if found == "<>" => "`<>` means `F`; for \"not equal\", write `!=`".into(),
            Kind::Name(word) if is_operator(word) => format!("write `{}` in lower case", word.to_lowercase()),
            Kind::Name(word) if word.len() == 1 && matches!(reserved(&word.to_uppercase()), Some(Kind::Binary(_))) => {
                format!("temporal operators are capitals: write `{}`", word.to_uppercase())
            }
            _ if follows_name && is_operator(&previous) => format!("write `{}` in lower case", previous.to_lowercase()),
            _ if follows_name && previous.chars().all(|letter| "XFGYZOH".contains(letter)) => {
                let spaced: Vec<String> = previous.chars().map(String::from).collect();
                format!("`{previous}` is read as one name: write `{}`", spaced.join(" "))
            }
            Kind::Mark('(') if follows_name => "the only functions are `next`, `ite`, `run` and `end`".into(),
            _ => "join the two parts with an operator such as `&`".into(),
        }
    }

    /// For a token that cannot start an operand.
    pub fn missing_operand_help(&self, follows_operator: bool) -> String {
        let previous = self.quote(self.previous_span());
        let found = self.quote(self.span());
        match (self.previous(), self.peek(0)) {
            (Kind::Binary(_), Kind::Compare(_) | Kind::Mark('[')) => {
                format!("`{previous}` takes no bound; `F<=n`, `G<=n`, `O<=n` and `H<=n` do")
            }
            (_, Kind::Mark('[' | '{')) => "formulas are grouped with `(` and `)`".into(),
            (_, Kind::Binary(_)) => format!("`{found}` is an operator between two formulas, not a name"),
            _ if follows_operator => format!("`{previous}` is an operator, and needs something after it"),
            _ => "a formula looks like `G (request -> F grant)`".into(),
        }
    }
}

fn spelt_out(word: &str) -> Option<String> {
    let letter = match &*word.to_lowercase() {
        "always" | "globally" => 'G',
        "eventually" | "finally" => 'F',
        "next" => 'X',
        "until" => 'U',
        "release" => 'R',
        "since" => 'S',
        "once" => 'O',
        "historically" => 'H',
        "yesterday" => 'Y',
        _ => return None,
    };
    Some(format!("`{word}` is written `{letter}`"))
}
