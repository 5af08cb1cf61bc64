//! Two operators that need brackets, with the ways to add them.

use super::table::Level;
use crate::syntax::cursor::{Cursor, Reported};
use crate::syntax::{Code, Diagnostic, Fix, Span, shortened};

/// It is reported once the second operator has its last operand.
pub struct Ambiguity {
    /// The place of the second among the pending operators.
    pub depth: usize,
    pub level: Level,
    /// Whether either is an `in`.
    pub has_membership: bool,
    /// Whether the operator around both binds tighter than `&`.
    pub is_held_tightly: bool,
    pub first: Span,
    pub second: Span,
    /// The first operand of all, and the one that they compete for.
    pub left: Span,
    pub middle: Span,
}

impl<Tree> Cursor<'_, Tree> {
    pub(super) fn refuse_ambiguity(&mut self, found: &Ambiguity, right: Span) -> Reported {
        let &Ambiguity { first, second, left, middle, .. } = found;
        let [with_left, with_right] = [left.to(middle), middle.to(right)];
        if found.has_membership {
            let help = "put the `in` and its operands in brackets";
            return self.refuse(Code::Syntax, second, "comparisons do not chain", help);
        }
        if found.level == Level::Comparison {
            let joined = format!("{} & {}", self.quote(with_left), self.quote(with_right));
            let again = format!(" & {}", &self.text[middle.range()]);
            let brackets = [(left.before(), "("), (right.after(), ")")].into_iter().filter(|_| found.is_held_tightly);
            let fix = Fix::new(format!("Write `{joined}`"), brackets.chain([(middle.after(), &*again)]));
            let error = Diagnostic::error(Code::Syntax, second, "comparisons do not chain")
                .with_help(format!("write `{joined}`"));
            return self.report(error.with_fixes([fix]));
        }
        let before_middle = shortened(self.text[left.to(middle.before()).range()].trim_end());
        let readings = [
            (format!("({}) {}", self.quote(with_left), self.quote(second.to(right))), with_left),
            (format!("{before_middle} ({})", self.quote(with_right)), with_right),
        ];
        let message = format!(
            "tools disagree on how `{}` and `{}` group, so add brackets",
            self.quote(first),
            self.quote(second)
        );
        let help = format!("write `{}` or `{}`", readings[0].0, readings[1].0);
        let fixes = readings
            .map(|(text, span)| Fix::new(format!("Write `{text}`"), [(span.before(), "("), (span.after(), ")")]));
        self.report(Diagnostic::error(Code::Syntax, second, message).with_help(help).with_fixes(fixes))
    }
}
