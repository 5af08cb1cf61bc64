//! What we read and NuSMV refuses. Students hand their files in for NuSMV, so each kind gets one warning.

use super::program::{Clause, Operation, PostfixCode, SmvParser};
use crate::collections::{CompactSort, Set};
use crate::logic::Connective;
use crate::syntax::expression::Operator;
use crate::syntax::printer::{arithmetic_word, comparison_word, connective_word, unary_word};
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Code, Diagnostic, Fix, Span, shortened};

/// NuSMV's keywords that we take as names.
const RESERVED: &str = "MIN MAX MDEFINE CONSTRAINT MIRROR PRED PREDICATES SIMPWFF CTLWFF LTLWFF PSLWFF COMPWFF READ WRITE \
    Word word1 bool toint count signed unsigned extend resize sizeof swconst uwconst real Real Integer";
const MOST_NAMED: usize = 4;

fn refused(places: Vec<Span>, what: &str, help: &str) -> Option<Diagnostic> {
    let warning = Diagnostic::warning(Code::NotInNusmv, *places.first()?, format!("NuSMV refuses {what}"));
    Some(Diagnostic { related: places, ..warning.with_help(help) })
}

pub fn old_booleans(mut places: Vec<Span>) -> Option<Diagnostic> {
    places.compact_sort();
    places.dedup();
    refused(places, "`1` and `0` as Booleans, since version 2.5", "write `TRUE` and `FALSE`")
}

fn is_temporal(operation: &Operation) -> bool {
    use Operation::*;
    matches!(
        operation,
        Unary(_) | Interval(..) | Binary(_) | BinaryInterval(..) | Quantified(..) | QuantifiedUntil(_) | BoundedCtl(_)
    )
}

/// The first `=` or `!=` with a temporal operator under it.
fn temporal_comparison(code: &PostfixCode) -> Option<Span> {
    let mut operands: Vec<bool> = vec![];
    code.operations.iter().find_map(|(operation, span)| {
        let has_time = operands.drain(operands.len() - operation.arity()..).fold(false, |some, own| some | own);
        operands.push(has_time || is_temporal(operation));
        (has_time && matches!(operation, Operation::Compare(_))).then_some(*span)
    })
}

impl SmvParser<'_> {
    /// For a text without syntax errors.
    pub fn warn_of_what_nusmv_refuses(&mut self, comments: &[Span]) {
        let clauses = || self.tree.modules.iter().flat_map(|module| &module.entries);
        let defines = clauses().filter_map(|clause| match clause {
            Clause::Define(_, code) if code.operations.iter().any(|(operation, _)| is_temporal(operation)) => {
                Some(code.span)
            }
            _ => None,
        });
        let comparisons = clauses().filter_map(|clause| match clause {
            Clause::Specification { formula, .. } => temporal_comparison(formula),
            _ => None,
        });
        let numbers = self.tokens.iter().filter(|token| matches!(token.kind, Kind::Number(value) if value > 1 << 31));
        let is_nuxmv = |pair: &&[Token]| {
            matches!(pair[0].kind, Kind::Decimal(_)) || self.is_unbounded_type(pair[0].span, &pair[1].kind)
        };
        let of_nuxmv = self.tokens.windows(2).filter(is_nuxmv).map(|pair| pair[0].span);
        let warnings = [
            refused(
                of_nuxmv.collect(),
                "`integer`, `real` and fractions",
                "nuXmv reads them; for NuSMV, use ranges such as `0..100`",
            ),
            self.foreign_spellings(comments),
            self.foreign_names(),
            self.joined_arrows(),
            self.stray_semicolons(),
            refused(defines.collect(), "a temporal operator in a `DEFINE`", "write the formula out in the property"),
            refused(comparisons.collect(), "`=` and `!=` between temporal formulas", "write `<->` or `xor`"),
            refused(numbers.map(|token| token.span).collect(), "a number of more than 32 bits", "use smaller numbers"),
        ];
        warnings.into_iter().flatten().for_each(|warning| _ = self.report(warning));
    }

    fn is_unbounded_type(&self, word: Span, next: &Kind) -> bool {
        let is_declared = || self.text[..word.range().start].trim_end().ends_with([':', 'f']);
        matches!(&self.text[word.range()], "integer" | "Integer" | "real" | "Real")
            && *next == Kind::Mark(';')
            && is_declared()
    }

    /// Other tools' signs, and the letters and spaces that a word processor leaves.
    fn foreign_spellings(&self, comments: &[Span]) -> Option<Diagnostic> {
        let respelt = |Token { kind, span }: &Token| {
            let written = &self.text[span.range()];
            let own = match *kind {
                Kind::Connective(Connective::Iff) if written == "xnor" => return None,
                Kind::Connective(connective) => connective_word(connective),
                Kind::Compare(comparison) => comparison_word(comparison),
                Kind::Arithmetic(operator) => arithmetic_word(operator),
                Kind::Unary(operator) => unary_word(operator),
                Kind::Not => "!",
                Kind::Dots => "..",
                Kind::Bool(value) => ["FALSE", "TRUE"][usize::from(value)],
                _ => return None,
            };
            let gap = if own.starts_with(char::is_alphabetic) { " " } else { "" };
            (written != own).then(|| (*span, format!("{gap}{own}{gap}")))
        };
        let mut edits: Vec<(Span, String)> = self.tokens.iter().filter_map(respelt).collect();
        let is_in_comment = |at: u32| {
            comments[..comments.partition_point(|comment| comment.start <= at)]
                .last()
                .is_some_and(|comment| at < comment.end)
        };
        let spaces = self.text.match_indices(|character: char| character.is_whitespace() && !character.is_ascii());
        let spaces = spaces
            .filter(|&(at, space)| !is_in_comment(at as u32) && !space.contains(['\u{85}', '\u{2028}', '\u{2029}']));
        edits.extend(spaces.map(|(at, space)| (Span::new(at, at + space.len()), " ".into())));
        let mut seen = Set::default();
        let advice = |(span, own): &(Span, String)| match own.trim() {
            "" => "plain spaces".into(),
            own => format!("`{own}` for `{}`", self.quote(*span)),
        };
        let kinds: Vec<String> =
            edits.iter().map(advice).filter(|kind| seen.insert(kind.clone())).take(MOST_NAMED).collect();
        let fix = Fix::new("Write NuSMV's signs", edits.iter().map(|(span, own)| (*span, own.as_str())));
        let places = fix.edits.iter().map(|(span, _)| *span).collect();
        Some(refused(places, "this spelling", &format!("write {}", kinds.join(", ")))?.with_fixes([fix]))
    }

    fn foreign_names(&self) -> Option<Diagnostic> {
        let reserved: Set<&str> = RESERVED.split_whitespace().collect();
        let is_foreign = |pair: &&[Token]| match (&pair[0].kind, &pair[1].kind) {
            _ if self.is_unbounded_type(pair[0].span, &pair[1].kind) => false,
            (Kind::Name(name), next) => !name.is_ascii() || reserved.contains(&**name) && *next != Kind::Mark('('),
            _ => false,
        };
        let places: Vec<Span> = self.tokens.windows(2).filter(is_foreign).map(|pair| pair[0].span).collect();
        let name = &self.text[places.first()?.range()];
        if !name.is_ascii() {
            return refused(places, &format!("the name `{}`", shortened(name)), "use only the letters of ASCII");
        }
        let other = format!("{name}_");
        let is_free = !self.tokens.iter().any(|token| self.text[token.span.range()] == other);
        let own: Vec<Span> = places.iter().copied().filter(|place| self.text[place.range()] == *name).collect();
        let warning = refused(
            places,
            &format!("the name `{name}`, which is one of its keywords"),
            &format!("rename it, such as to `{other}`"),
        )?;
        Some(warning.with_fixes(is_free.then(|| Fix::write_at_all(&own, &other))))
    }

    /// NuSMV reads `a->b` as `a- > b`.
    fn joined_arrows(&self) -> Option<Diagnostic> {
        let is_joined = |pair: &&[Token]| {
            let is_word =
                self.text[pair[0].span.range()].starts_with(|first: char| first.is_alphabetic() || first == '_');
            is_word && pair[0].span.end == pair[1].span.start && &self.text[pair[1].span.range()] == "->"
        };
        let places: Vec<Span> = self.tokens.windows(2).filter(is_joined).map(|pair| pair[1].span).collect();
        let fix = Fix::new("Add the space", places.iter().map(|place| (place.before(), " ")));
        Some(
            refused(places, "a `->` right after a name, since it takes the `-` as part of the name", "write `a -> b`")?
                .with_fixes([fix]),
        )
    }

    fn stray_semicolons(&self) -> Option<Diagnostic> {
        let opens = |token: &Token| {
            token.kind == Kind::Mark(';')
                || ["VAR", "IVAR", "FROZENVAR", "DEFINE", "ASSIGN"].contains(&&self.text[token.span.range()])
        };
        let stray = self.tokens.windows(2).filter(|pair| pair[1].kind == Kind::Mark(';') && opens(&pair[0]));
        let places: Vec<Span> = stray.map(|pair| pair[1].span).collect();
        let fix = Fix::new("Remove it", places.iter().map(|&place| (place, "")));
        Some(refused(places, "a `;` that ends nothing", "remove it")?.with_fixes([fix]))
    }
}
