//! Names from other tools that need quotes here: `arm.busy`, `P@crit`, `at(home)`, `door-open` and `SYS-REQ-012`.
//! A text with several gets one error, whose fix quotes them all.

use super::operator_words::prefix_word;
use super::words::{AltlParser, CONTEXTUAL_KEYWORDS, KEYWORDS};
use crate::syntax::ast::{Declaration, Item};
use crate::syntax::characters::is_in_name;
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, Fix, Span, closest};

const OFTEN_MISSPELT: [&str; 6] = ["always", "globally", "eventually", "finally", "historically", "previously"];

impl AltlParser<'_> {
    pub fn refuse_compound_names(&mut self) {
        let has_errors = self.diagnostics.iter().any(Diagnostic::is_error);
        let is_all_boolean = self.has_only_booleans();
        if !has_errors && !is_all_boolean {
            return;
        }
        let mut names: Vec<Span> = vec![];
        // An error may also be at the token that follows.
        let mut reaches: Vec<Span> = vec![];
        self.position = 0;
        while *self.peek(0) != Kind::End {
            let length = self.compound_length();
            if length > 1 && self.needs_quotes(length, is_all_boolean) {
                names.push(self.span().to(self.tokens[self.position + length - 1].span));
                reaches.push(self.span().to(self.tokens[self.position + length].span));
            }
            self.position += length;
        }
        let Some(&first) = names.first() else { return };
        self.diagnostics.retain(|found| {
            let before = &reaches[..reaches.partition_point(|reach| reach.start <= found.span.start)];
            before.last().is_none_or(|reach| reach.end <= found.span.start)
        });
        let quoted = format!("\"{}\"", self.quote(first));
        let quotes = names.iter().flat_map(|name| [(name.before(), "\""), (name.after(), "\"")]);
        let fix = Fix::new(
            if names.len() > 1 { "Put such names in quotes".into() } else { format!("Write `{quoted}`") },
            quotes,
        );
        let error = Diagnostic::error(Code::Syntax, first, format!("`{}` is not one name", self.quote(first)))
            .with_help(format!("a name with such signs stands in quotes: write `{quoted}`"));
        self.tree.is_misshapen = true;
        self.report(Diagnostic { related: names, ..error.with_fixes([fix]) });
    }

    /// Whether the text is bare formulas without a number, so that no `-` in it can subtract.
    fn has_only_booleans(&self) -> bool {
        let is_boolean = |(item, _): &(Item, Span)| {
            !matches!(item, Item::Compare(_) | Item::In(_) | Item::Indexed(..) | Item::Bind(_))
        };
        let is_plain = |(found, _): &(Declaration, Span)| matches!(found, Declaration::Formula(_, formula) if formula.items.iter().all(is_boolean));
        let is_numeric = |kind: &Kind| matches!(kind, Kind::Compare(_) | Kind::Dots);
        self.tree.bodies.len() == 1
            && self.tree.bodies[0].iter().all(is_plain)
            && !self.tokens.iter().any(|token| is_numeric(&token.kind))
    }

    /// How many tokens from here are words with a `.`, `@` or `-` between them, or a word with an argument.
    fn compound_length(&self) -> usize {
        let is_word =
            |ahead| self.spelling(ahead).starts_with(is_in_name) && self.spelling(ahead).chars().all(is_in_name);
        let is_joined = |ahead: usize| {
            self.tokens
                .get(self.position + ahead)
                .is_some_and(|token| token.span.start == self.tokens[self.position + ahead - 1].span.end)
        };
        if !is_word(0) || matches!(self.peek(0), Kind::Number(_)) {
            return 1;
        }
        let mut length = 1;
        loop {
            length += match self.spelling(length) {
                _ if !is_joined(length) => return length,
                "." | "@" | "-" if is_joined(length + 1) && is_word(length + 1) => 2,
                "(" if self.takes_argument() => {
                    let arguments = (1..)
                        .step_by(2)
                        .take_while(|&at| is_word(length + at) && (at == 1 || self.spelling(length + at - 1) == ","))
                        .count();
                    if arguments == 0 || self.spelling(length + 2 * arguments) != ")" {
                        return length;
                    }
                    2 * arguments + 1
                }
                // The lexer splits `2nd`.
                _ if length > 1 && is_word(length) => 1,
                _ => return length,
            };
        }
    }

    /// Whether this word is an error before a bracket, and looks like a predicate: it is no operator in any case.
    fn takes_argument(&self) -> bool {
        let is_ours = |word: &str| {
            ["run", "end", "state", "case", "step", "if", "after", "before"]
                .iter()
                .chain(&KEYWORDS)
                .chain(&CONTEXTUAL_KEYWORDS)
                .any(|known| *known == word)
        };
        let is_operator = |word: &str| {
            prefix_word(&word.to_uppercase()).is_some()
                || self.infix_phrase(0).is_some()
                || closest(word, OFTEN_MISSPELT).is_some()
        };
        let is_short_or_capital = |word: &str| word.chars().count() < 2 || !word.contains(char::is_lowercase);
        let is_refused = self.diagnostics.iter().any(|found| found.code == Code::Syntax && found.is_error());
        is_refused
            && self.function().is_none()
            && self.bare_word(0).is_some_and(|word| !is_ours(word) && !is_operator(word) && !is_short_or_capital(word))
    }

    fn needs_quotes(&self, length: usize, is_all_boolean: bool) -> bool {
        let has = |sign| (1..length).any(|ahead| self.spelling(ahead) == sign);
        let is_name = |ahead| matches!(self.peek(ahead), Kind::Name(_));
        let names_a_statement =
            ["guarantee", "assume", "schedule"].map(|word| Kind::Name(word.into())).contains(self.previous())
                && *self.peek(length) == Kind::Mark(':');
        // Among components a dot is a path, which no quotes can make a name.
        let is_stray = (1..length).any(|ahead| *self.peek(ahead) == Kind::Invalid) || has("(");
        let is_number = |kind: &Kind| matches!(kind, Kind::Compare(_) | Kind::Arithmetic(_));
        match is_stray {
            // `sqrt(x) < 2` is meant as a function.
            true if has("(") && (is_number(self.previous()) || is_number(self.peek(length))) => false,
            true => self.tree.bodies.len() == 1,
            false => has("-") && (names_a_statement || is_all_boolean && is_name(0) && is_name(2)),
        }
    }
}
