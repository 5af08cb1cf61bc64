//! SMV's own form for what people bring from other notations, and the parts of nuXmv's language that we refuse by name.

use super::program::SmvParser;
use super::words::NO_WORDS;
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Fix, Span, grouped, shortened};

/// With what to do instead.
fn unsupported_function(word: &str) -> Option<&'static str> {
    Some(match word {
        "word1" | "signed" | "unsigned" | "extend" | "resize" | "sizeof" | "swconst" | "uwconst" | "floor" => NO_WORDS,
        "READ" | "WRITE" | "CONSTARRAY" | "typeof" => {
            "declare `array 0..3 of …`, read it as `a[i]`, and assign each element"
        }
        "pow" => "write the product out, as in `x * x`",
        "sqrt" | "exp" | "ln" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" => "list its values in a `case`",
        "time_since" | "time_until" => "count steps in a range",
        _ => return None,
    })
}

fn unsupported_section(word: &str) -> Option<&'static str> {
    Some(match word {
        "MDEFINE" => "write it under `DEFINE`, as in `m := [[1, 2], [3, 4]];`",
        "FUN" => "for a function of a few values, declare an array under `FROZENVAR`",
        "PRED" | "PREDICATES" | "MIRROR" => "it only guides nuXmv's abstraction, so remove it",
        "URGENT" => "it is for real time; count steps in a range",
        _ => return None,
    })
}

impl SmvParser<'_> {
    /// Where a declaration or a section may start. Before `:` or `:=`, such a word is a name.
    pub fn refuse_unsupported_section(&mut self) -> Parsed<()> {
        let word = self.spelling(0);
        match unsupported_section(word).filter(|_| matches!(self.peek(1), Kind::Name(_) | Kind::Not | Kind::Mark('(')))
        {
            Some(help) => Err(self.refuse(Code::Unsupported, self.span(), format!("`{word}` is not supported"), help)),
            None => Ok(()),
        }
    }

    fn has_operand(&self, ahead: usize) -> bool {
        let is_declared = matches!(self.peek(ahead + 1), Kind::Assign | Kind::Mark(':'));
        let is_word = |word: &&str| self.is_word(ahead, word);
        self.peek(ahead).starts_operand()
            && !self.starts_line_at(ahead)
            && !is_declared
            && !["in", "union", "IN", "BU", "of", "esac", "W", "R", "and", "or", "implies", "iff", "until"]
                .iter()
                .chain(&super::KEYWORDS)
                .any(is_word)
    }

    /// Where an operand starts: `not p`, `GF p`, `A (p U q)` or `pow(x, 2)`.
    pub fn refuse_foreign_prefix(&mut self) -> Parsed<()> {
        let (Kind::Name(_), word) = (self.peek(0), self.spelling(0)) else { return Ok(()) };
        let is_call = *self.peek(1) == Kind::Mark('(');
        if let Some(help) = unsupported_function(word).filter(|_| is_call) {
            return Err(self.refuse(Code::Unsupported, self.span(), format!("`{word}` is not supported"), help));
        }
        let is_pair = |pair: &[u8]| matches!(pair, [b'A' | b'E', b'X' | b'F' | b'G']);
        let own = match word {
            "A" | "E" if is_call => return Err(self.refuse_round_until()),
            _ if !self.has_operand(1) => return Ok(()),
            "not" | "NOT" => "!".into(),
            "always" | "eventually" => if word == "always" { "G" } else { "F" }.into(),
            _ if word.chars().all(|letter| "XFGYZOH".contains(letter)) => apart(word, 1),
            _ if word.len() > 2 && word.as_bytes().chunks(2).all(is_pair) => apart(word, 2),
            _ => return Ok(()),
        };
        Err(self.refuse_spelling(self.span(), &own))
    }

    /// After an operand: `and`, `R` and the like. `W` has no word of its own, and is refused with its operands.
    pub fn refuse_foreign_infix(&mut self) -> Parsed<()> {
        let own = match self.spelling(0) {
            "and" | "AND" => "&",
            "or" | "OR" => "|",
            "implies" => "->",
            "iff" => "<->",
            "until" => "U",
            "R" => "V",
            _ => return Ok(()),
        };
        if self.peek(1).starts_operand() { Err(self.refuse_spelling(self.span(), own)) } else { Ok(()) }
    }

    pub fn refuse_weak_until(&mut self, left: Span, right: Span) -> Reported {
        let own = format!("({0} U {1}) | G {0}", grouped(&self.text[left.range()]), grouped(&self.text[right.range()]));
        let fix = Fix::new(format!("Write `{}`", shortened(&own)), [(left.to(right), &*format!("({own})"))]);
        let error = Diagnostic::error(Code::Syntax, left.to(right), "SMV has no weak until");
        self.report(error.with_help(format!("write `{}`", shortened(&own))).with_fixes([fix]))
    }

    fn refuse_round_until(&mut self) -> Reported {
        let mut depth = 0;
        let closing = self.tokens[self.position + 1..].iter().find(|token| {
            depth += i32::from(token.kind == Kind::Mark('(')) - i32::from(token.kind == Kind::Mark(')'));
            depth == 0 || token.kind == Kind::End
        });
        let (opening, closing) = (self.tokens[self.position + 1].span, closing.expect("the tokens have an end").span);
        let whole = self.span().to(closing);
        let own = Fix::new("", [(opening, "["), (closing, "]")]).apply_within(self.text, whole);
        self.refuse_spelling(whole, &own)
    }

    pub fn refuse_spelling(&mut self, span: Span, own: &str) -> Reported {
        let error = Diagnostic::error(Code::Syntax, span, format!("`{}` is not SMV", self.quote(span)));
        self.report(error.with_help(format!("write `{}`", shortened(own))).with_fixes([Fix::write(span, own)]))
    }
}

/// A word of ASCII letters, with a space after every so many.
fn apart(word: &str, length: usize) -> String {
    (0..word.len()).step_by(length).map(|start| &word[start..start + length]).collect::<Vec<_>>().join(" ")
}
