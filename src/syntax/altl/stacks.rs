//! The two stacks of an expression that is being read, and when an operator leaves the one for the other.

use std::rc::Rc;

use super::words::AltlParser;
use crate::logic::Connective;
use crate::syntax::ast::Item;
use crate::syntax::cursor::{Parsed, Reported};
use crate::syntax::postfix::{Level, Postfix};
use crate::syntax::{Code, Diagnostic, Fix, Span, limits, shortened};

#[derive(Clone, PartialEq)]
pub enum Bracket {
    Plain,
    /// Of `next(` or `ite(`.
    Call(Item),
    /// The `{` after `in`.
    Set,
    /// From `?` to `:`.
    Question,
    /// From `case` to `esac`.
    Case,
    /// The indices of this item.
    Indices(Item),
    /// The range of a quantifier's variable.
    Range(Connective, Rc<str>),
}

/// `base` counts the operands from before it.
pub struct OpenBracket {
    pub bracket: Bracket,
    pub span: Span,
    pub base: usize,
    /// The operators from before it.
    operators: usize,
}

/// Two operators of one level that need brackets. It is reported once the second has its last operand.
struct Ambiguity {
    /// The place of the second among the pending operators.
    depth: usize,
    first: Span,
    /// The first operand of all, and the one that they compete for.
    left: Span,
    middle: Span,
}

#[derive(Default)]
pub struct AltlStacks {
    pub output: Postfix,
    pub operators: Vec<(Item, Span)>,
    pub brackets: Vec<OpenBracket>,
    /// The first token of the expression.
    pub start: usize,
    /// In a type, where an `=` starts the initial value.
    pub ends_at_equals: bool,
    ambiguity: Option<Ambiguity>,
}

impl AltlStacks {
    pub fn starting_at(start: usize) -> Self {
        Self { start, ..Self::default() }
    }

    /// The last operator that is pending inside the innermost bracket.
    pub fn pending(&self) -> Option<&(Item, Span)> {
        self.operators[self.brackets.last().map_or(0, |open| open.operators)..].last()
    }

    pub fn innermost(&self) -> Option<&Bracket> {
        self.brackets.last().map(|open| &open.bracket)
    }
}

impl AltlParser<'_> {
    pub fn open(&mut self, stacks: &mut AltlStacks, bracket: Bracket, span: Span) -> Parsed<()> {
        let base = stacks.output.operands.len();
        stacks.brackets.push(OpenBracket { bracket, span, base, operators: stacks.operators.len() });
        if stacks.brackets.len() > limits::NESTING { Err(self.report(limits::too_deep(span))) } else { Ok(()) }
    }

    pub fn close(&mut self, stacks: &mut AltlStacks) -> Parsed<OpenBracket> {
        self.reduce_while(stacks, |_| true)?;
        Ok(stacks.brackets.pop().expect("a bracket is open"))
    }

    pub fn push_infix(&mut self, stacks: &mut AltlStacks, item: Item, span: Span) -> Parsed<()> {
        let level = Level::of(&item);
        self.reduce_while(stacks, |pending| Level::of(pending) > level)?;
        if let Some((earlier, first)) = stacks.pending().filter(|(earlier, _)| Level::of(earlier) == level).cloned() {
            let depth = stacks.operators.len();
            let is_ambiguous =
                matches!(level, Level::Temporal | Level::Comparison) || level == Level::Implication && earlier != item;
            let groups_right = matches!(item, Item::Connect(Connective::Implies) | Item::LeadsTo | Item::Conditional);
            if stacks.ambiguity.as_ref().is_some_and(|found| found.depth + 1 == depth) || !is_ambiguous && !groups_right
            {
                self.reduce_while(stacks, |pending| Level::of(pending) == level)?;
            } else if is_ambiguous {
                let operands = &stacks.output.operands;
                let left = operands[operands.len() - earlier.arity()].span;
                stacks.ambiguity = Some(Ambiguity { depth, first, left, middle: operands[operands.len() - 1].span });
            }
        }
        stacks.operators.push((item, span));
        Ok(())
    }

    pub fn reduce_while(&mut self, stacks: &mut AltlStacks, binds: impl Fn(&Item) -> bool) -> Parsed<()> {
        while let Some((item, span)) = stacks.pending().filter(|(item, _)| binds(item)).cloned() {
            stacks.operators.pop();
            if let Some(ambiguity) = stacks.ambiguity.take_if(|found| found.depth == stacks.operators.len()) {
                return Err(self.refuse_ambiguity(stacks, &ambiguity, &item, span));
            }
            self.emit(stacks, item, span)?;
        }
        Ok(())
    }

    pub fn emit(&mut self, stacks: &mut AltlStacks, item: Item, own_span: Span) -> Parsed<()> {
        let mut operands = stacks.output.operands.iter().rev().take(item.arity());
        if Level::of(&item) == Level::Implication
            && operands.any(|operand| matches!(operand.level, Level::Conjunction | Level::Disjunction))
        {
            self.tree.unbracketed_implications.push(own_span);
        }
        stacks.output.push(item, own_span).map_err(|error| self.report(error))
    }

    fn refuse_ambiguity(&mut self, stacks: &AltlStacks, found: &Ambiguity, item: &Item, second: Span) -> Reported {
        let &Ambiguity { first, left, middle, .. } = found;
        let right = stacks.output.operands.last().expect("an operator has an operand").span;
        let [with_left, with_right] = [left.to(middle), middle.to(right)];
        let (earlier, outer) = stacks.operators.split_last().expect("the first operator is pending");
        if [item, &earlier.0].iter().any(|item| matches!(item, Item::In(_))) {
            return self.refuse(
                Code::Syntax,
                second,
                "comparisons do not chain",
                "put the `in` and its operands in brackets",
            );
        }
        if Level::of(item) == Level::Comparison {
            let joined = format!("{} & {}", self.quote(with_left), self.quote(with_right));
            let again = format!(" & {}", &self.text[middle.range()]);
            let binds_tighter = outer.last().is_some_and(|(item, _)| Level::of(item) > Level::Conjunction);
            let brackets = [(left.before(), "("), (right.after(), ")")].into_iter().filter(|_| binds_tighter);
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
