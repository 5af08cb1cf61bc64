//! An expression of the tree in our syntax, with the brackets that our precedence needs.

use std::borrow::Cow;

use super::naming::Naming;
use crate::logic::{Bounded, Connective};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::expression::Level;
use crate::syntax::printer::real_text;
use crate::syntax::printer::{arithmetic_word, binary_word, comparison_word, connective_word, unary_word};

pub struct FormulaWriter<'a> {
    expression: &'a Expression,
    naming: &'a Naming,
    /// For each item, the indices of its operands.
    operands: Vec<Vec<usize>>,
}

enum FormulaTask<'a> {
    Write(Cow<'a, str>),
    /// An item, bracketed if it binds more loosely than this.
    Item(usize, Level),
}

fn word(text: &str) -> FormulaTask<'_> {
    FormulaTask::Write(text.into())
}

impl<'a> FormulaWriter<'a> {
    pub fn new(expression: &'a Expression, naming: &'a Naming) -> Self {
        let mut operands = Vec::new();
        let mut open = Vec::new();
        for (index, (item, _)) in expression.items.iter().enumerate() {
            operands.push(open.split_off(open.len() - item.arity()));
            open.push(index);
        }
        Self { expression, naming, operands }
    }

    pub fn text(&self) -> String {
        self.text_of(self.operands.len() - 1, Level::Implication)
    }

    /// For the right side of an `=`, where `w = a = b` would be right but hard to read.
    pub fn as_value(&self) -> String {
        self.text_of(self.operands.len() - 1, Level::Sum)
    }

    /// The parts that `and` joins at the top.
    pub fn conjuncts(&self) -> Vec<String> {
        let mut parts = Vec::new();
        let mut pending = vec![self.operands.len() - 1];
        while let Some(index) = pending.pop() {
            match self.item(index) {
                Item::Connect(Connective::And) => pending.extend(self.operands[index].iter().rev()),
                _ => parts.push(self.text_of(index, Level::Implication)),
            }
        }
        parts
    }

    fn item(&self, index: usize) -> &'a Item {
        &self.expression.items[index].0
    }

    fn text_of(&self, root: usize, needed: Level) -> String {
        let mut text = String::new();
        let mut tasks = vec![FormulaTask::Item(root, needed)];
        while let Some(task) = tasks.pop() {
            match task {
                FormulaTask::Write(words) => text += &words,
                FormulaTask::Item(index, needed) if Level::of(self.item(index)) < needed => {
                    tasks.extend([word(")"), FormulaTask::Item(index, Level::Implication), word("(")]);
                }
                FormulaTask::Item(index, _) => tasks.extend(self.layout(index).into_iter().rev()),
            }
        }
        text
    }

    /// `G (x = 1)` needs no brackets, but few would read it right without them.
    fn under_temporal(&self, index: usize) -> FormulaTask<'a> {
        FormulaTask::Item(
            index,
            if Level::of(self.item(index)) == Level::Comparison { Level::Operand } else { Level::Prefix },
        )
    }

    fn layout(&self, index: usize) -> Vec<FormulaTask<'a>> {
        let infix = |left, operator, right| vec![left, word(" "), word(operator), word(" "), right];
        let whole = |operand| FormulaTask::Item(operand, Level::Implication);
        let item = self.item(index);
        match (item, &self.operands[index][..]) {
            (Item::Bool(value), _) => vec![FormulaTask::Write(value.to_string().into())],
            (Item::Number(value), _) => vec![FormulaTask::Write(value.to_string().into())],
            (Item::Decimal(value), _) => vec![FormulaTask::Write(real_text(value).into())],
            (Item::Name(name), _) => vec![word(self.naming.value(name))],
            (Item::Symbol(name), _) => vec![word(self.naming.symbol(name))],
            (Item::Minus, &[a]) => vec![word("-"), FormulaTask::Item(a, Level::Postfix)],
            (Item::Not, &[a]) => vec![word("!"), self.under_temporal(a)],
            (Item::Next, &[a]) => vec![FormulaTask::Item(a, Level::Postfix), word("'")],
            (&Item::Unary(operator), &[a]) => vec![word(unary_word(operator)), word(" "), self.under_temporal(a)],
            (&Item::Binary(operator), &[a, b]) => {
                infix(self.under_temporal(a), binary_word(operator), self.under_temporal(b))
            }
            (Item::Run(name), _) => vec![word("run("), word(self.naming.component(name)), word(")")],
            (&Item::Bounded(operator), &[bound, a]) => {
                let sign = if (Bounded { operator, steps: 0 }).unfolding().1.is_some() { "<=" } else { "^" };
                vec![word(unary_word(operator)), word(sign), whole(bound), word(" "), self.under_temporal(a)]
            }
            (Item::Ite, &[_, _, rest]) if *self.item(rest) == Item::Ite => {
                let mut tasks = vec![word("case ")];
                let mut line = index;
                while let (Item::Ite, &[condition, value, rest]) = (self.item(line), &self.operands[line][..]) {
                    // `case -n < 0` would subtract from a name.
                    let condition =
                        if line == index { FormulaTask::Item(condition, Level::Operand) } else { whole(condition) };
                    tasks.extend([condition, word(": "), whole(value), word("; ")]);
                    line = rest;
                }
                tasks.extend([word("true: "), whole(line), word("; esac")]);
                tasks
            }
            (Item::Ite, &[a, b, c]) => {
                vec![word("ite("), whole(a), word(", "), whole(b), word(", "), whole(c), word(")")]
            }
            (_, &[a, b]) => {
                let operator = match *item {
                    Item::Arithmetic(operator) => arithmetic_word(operator),
                    Item::Compare(comparison) => comparison_word(comparison),
                    Item::Connect(connective) => connective_word(connective),
                    _ => unreachable!("the readers make no other infix operator"),
                };
                let (left, right) = Level::of(item).of_operands();
                infix(FormulaTask::Item(a, left), operator, FormulaTask::Item(b, right))
            }
            _ => unreachable!("the readers make no other operator"),
        }
    }
}

/// The space at which to break a line that is too long: before a connective or after a comma, within as few brackets
/// as there can be, and then as late.
pub fn line_break(line: &str, room: usize) -> Option<usize> {
    if line.len() <= room {
        return None;
    }
    let mut depth = 0;
    let mut best = None;
    for (index, character) in line.char_indices() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        let is_joint = || {
            line[..index].ends_with([',', ';'])
                || [" & ", " | ", " -> ", " <-> "].iter().any(|word| line[index..].starts_with(word))
        };
        match best {
            Some(_) if index > room => break,
            _ if character != ' ' || index < room / 4 || !is_joint() => {}
            Some((least, _)) if least < depth => {}
            _ => best = Some((depth, index)),
        }
    }
    best.map(|(_, index)| index)
}
