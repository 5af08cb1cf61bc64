//! What to offer where a type does not fit because a name is not declared, or a sign is another notation's.

use super::context::Typing;
use crate::logic::{Arithmetic, Function, Id, Node, Value, VarId};
use crate::model::meaning::Meaning;
use crate::syntax::altl::spelt;
use crate::syntax::ast::{File, Item};
use crate::syntax::{Code, Diagnostic, ENTAILMENT, Fix, Language, Span, shortened};

/// How far into a term we look for a variable, so that a huge `define` costs no more than a small one.
const MOST_NODES_INSPECTED: usize = 64;

/// `GFp` as `G F p`, for a count of 2. The operators are ASCII letters.
pub fn with_operators_apart(word: &str, count: usize) -> String {
    word[..count].chars().flat_map(|letter| [letter, ' ']).chain(word[count..].chars()).collect()
}

/// The edit that adds a declaration to a formula file.
pub fn declaring(file: &File, text: &str, declaration: &str) -> Fix {
    Fix::new(format!("Declare `{}`", shortened(declaration)), [(file.top(text), &*format!("{declaration}\n"))])
}

impl Typing<'_> {
    /// The variable that a term is, with or without primes.
    pub fn plain_variable(&self, mut term: Id) -> Option<VarId> {
        for _ in 0..MOST_NODES_INSPECTED {
            match self.store[term] {
                Node::Var(variable) => return Some(variable),
                Node::Next { term: inner, .. } => term = inner,
                _ => break,
            }
        }
        None
    }

    /// `-p`, `p + q` and `p * q`, as Boolean algebra writes them.
    pub fn arithmetic_on_formulas(&self, item: &Item, given: &[Meaning], span: Span) -> Option<Diagnostic> {
        let (sign, meant, from, to) = match (item, given) {
            _ if self.file.language != Language::Altl || given.iter().any(|operand| operand.formula.is_none()) => {
                return None;
            }
            (Item::Minus, [a]) => ('-', "!", span.start, a.span.start),
            (Item::Arithmetic(Arithmetic::Add), [a, b]) => ('+', "|", a.span.end, b.span.start),
            (Item::Arithmetic(Arithmetic::Multiply), [a, b]) => ('*', "&", a.span.end, b.span.start),
            _ => return None,
        };
        let between = &self.text[from as usize..to as usize];
        let (at, found) = between.char_indices().find(|&(_, found)| !found.is_whitespace() && !"()".contains(found))?;
        let at = from as usize + at;
        let place = Span::new(at, at + found.len_utf8());
        // `<-` and `|-` are signs of their own, with no negation in them.
        let other_sign = match self.text[..at].chars().next_back().filter(|_| sign == '-') {
            Some('<') => Some("there is no `<-`: for `a <- b`, write `b -> a`"),
            Some('|') if self.text[place.range().end..].starts_with(' ') => Some(ENTAILMENT),
            _ => None,
        };
        let error = Diagnostic::error(Code::Type, span, format!("`{sign}` is for numbers, and not for Booleans"));
        if let Some(help) = other_sign {
            return Some(error.with_help(help));
        }
        let fix = Fix::write(place, meant);
        let result = shortened(&fix.apply_within(self.text, span));
        let mut help = format!("for the connective, write `{result}`");
        let numbers: Vec<String> = given.iter().filter_map(|&operand| self.undeclared_name(operand)).collect();
        // Only a comparison has a use for a number.
        let is_compared = self.text[span.range().end..].trim_start().starts_with(['=', '<', '>', '!', '≤', '≥', '≠'])
            || self.text[..span.range().start].trim_end().ends_with(['=', '<', '≤', '≥', '≠']);
        let declaration =
            (is_compared && numbers.len() == given.len()).then(|| format!("output {}: 0..3;", numbers.join(", ")));
        help.extend(declaration.iter().map(|declaration| format!("; for numbers, start with `{declaration}`")));
        // A command of LaTeX is longer than the one character that the fix replaces.
        let connective = (found != '\\').then_some(Fix { title: format!("Write `{result}`"), ..fix });
        let fixes =
            connective.into_iter().chain(declaration.map(|declaration| declaring(self.file, self.text, &declaration)));
        Some(error.with_help(help).with_fixes(fixes))
    }

    pub fn undeclared_name(&self, meaning: Meaning) -> Option<String> {
        let variable =
            self.plain_variable(meaning.term?).filter(|variable| self.implicit.uses.contains_key(variable))?;
        Some(spelt(&self.store[variable].name))
    }

    /// For an undeclared name, a range that leaves room around the constant that it is compared with.
    fn number_declaration(&self, meaning: Meaning, constant: Option<Value>) -> Option<String> {
        let constant = constant.unwrap_or(0);
        Some(format!(
            "output {}: {}..{};",
            self.undeclared_name(meaning)?,
            (2 * constant).min(0),
            (2 * constant).max(3)
        ))
    }

    pub fn declaring_number(&self, meaning: Meaning, constant: Option<Value>) -> Option<Fix> {
        self.number_declaration(meaning, constant).map(|declaration| declaring(self.file, self.text, &declaration))
    }

    pub fn undeclared_help(&self, meaning: Meaning, constant: Option<Value>) -> Option<String> {
        let declaration = self.number_declaration(meaning, constant)?;
        Some(format!("a name that is not declared is a Boolean; for a number, start with `{declaration}`"))
    }

    /// Of `=` and `!=`. Beside `true` or `!p`, a name is plainly meant as a Boolean.
    pub fn note_comparison(&mut self, left: Id, right: Id, span: Span) {
        let both = self.plain_variable(left).zip(self.plain_variable(right));
        let is_implicit = |variable: &VarId| self.implicit.uses.contains_key(variable);
        if let Some((left, right)) = both.filter(|(left, right)| is_implicit(left) || is_implicit(right)) {
            self.implicit.comparisons.push(([left, right], span));
        }
    }

    /// `span` is that of an `X` with its operand.
    pub fn warn_of_next_comparison(&mut self, operand: Meaning, span: Span) -> Option<()> {
        let Node::Apply(Function::Compare(_), left, right) = self.store[operand.term?] else { return None };
        let Node::Var(variable) = self.store[left] else { return None };
        if self.file.language != Language::Altl || operand.span.end != span.end || self.problems.has_too_many_warnings()
        {
            return None;
        }
        let written = &self.text[operand.span.range()];
        let sign = written.find(['=', '!', '<', '>', '≠', '≤', '≥'])?;
        let mut terms = vec![right];
        for index in 0..MOST_NODES_INSPECTED {
            let operands = terms.get(index).map(|&term| self.store[term].operands());
            terms.extend(operands.into_iter().flatten());
        }
        let mut others = terms.iter().filter_map(|&term| self.store[term].variable());
        // `X n = m` is a usual way to compare both at the next step. With `X(n)`, or `n` on both sides, it hardly is.
        others.find(|&other| other == variable || written.starts_with('(') && !self.store[other].is_rigid())?;
        let name = spelt(&self.store[variable].name);
        let left_side = span.to(Span::new(0, operand.span.range().start + written[..sign].trim_end().len()));
        let rest = shortened(&written[sign..]);
        let warning = Diagnostic::warning(
            Code::DoubtfulReading,
            span,
            format!("this is `X ({name} {rest})`: both sides are read at the next step"),
        );
        let fixes = [
            Fix::new(format!("Write `{name}' {rest}`"), [(left_side, &*format!("{name}'"))]),
            Fix::new(format!("Write `X ({name} {rest})`"), [(operand.span.before(), " ("), (span.after(), ")")]),
        ];
        let help = format!("for the next value of `{name}`, write `{name}' {rest}`");
        self.problems.report(warning.with_help(help).with_fixes(fixes));
        Some(())
    }
}
