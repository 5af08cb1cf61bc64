//! Formulas back to text. [`Printer::pieces`] keeps the structure, for a page that sets them as mathematics.

use std::borrow::Cow;

use super::expression::Level;
use super::{Span, Wording, shortened};
use crate::logic::{
    Alias, Arithmetic, Binary, Comparison, Connective, Direction, Function, Id, Node, Store, Type, Unary, Unbounded,
    VarId,
};
use crate::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub enum Piece<'a> {
    /// Everything up to the matching `Close` is this node, without the brackets around it.
    Open(Id),
    Close,
    Name(Cow<'a, str>),
    Constant(Cow<'a, str>),
    /// A whole node, as the text has it.
    Quote(String),
    /// In its ASCII spelling.
    Operator(&'static str),
    /// The `<=` or `^` after an operator, and the number.
    Bound(&'static str, u16),
    /// A bracket, a comma, a space, or the `…` that stands for what did not fit.
    Mark(&'static str),
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub store: &'a Store,
    /// Prints `state(c)`, which the language cannot read back, in place of its definition.
    pub abbreviate_state: bool,
    /// Brackets every operand that has an infix operator, to show how a formula was read.
    pub bracket_all: bool,
    /// A formula with more nodes than this keeps its outer levels, and what lies below them prints as `…`.
    pub max_nodes: usize,
    /// Quotes the nodes that the text has words for.
    pub wording: Option<&'a Wording>,
}

enum PrintTask<'a> {
    Emit(Piece<'a>),
    /// Bracketed if it binds more loosely than this.
    Print(Id, Level),
}

/// How much of a quotation counts as one node.
const BYTES_PER_NODE: usize = 6;

const SPACE: PrintTask = PrintTask::Emit(Piece::Mark(" "));

fn mark(text: &'static str) -> PrintTask<'static> {
    PrintTask::Emit(Piece::Mark(text))
}

fn operator(text: &'static str) -> PrintTask<'static> {
    PrintTask::Emit(Piece::Operator(text))
}

impl<'a> Printer<'a> {
    pub fn new(store: &'a Store) -> Self {
        Self { store, abbreviate_state: false, bracket_all: false, max_nodes: 50_000, wording: None }
    }

    pub fn text(&self, root: Id) -> String {
        let mut text = String::new();
        for piece in self.pieces(root) {
            match piece {
                Piece::Open(_) | Piece::Close => {}
                Piece::Name(word) | Piece::Constant(word) => text += &word,
                Piece::Quote(words) => text += &words,
                Piece::Operator(word) | Piece::Mark(word) => text += word,
                Piece::Bound(sign, steps) => text += &format!("{sign}{steps}"),
            }
        }
        text
    }

    pub fn pieces(&self, root: Id) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        let mut depth = 0;
        let levels = self.levels_that_fit(root);
        let mut tasks = vec![PrintTask::Print(root, Level::Implication)];
        let mut depths = vec![];
        while let Some(task) = tasks.pop() {
            match task {
                PrintTask::Emit(piece) => {
                    if piece == Piece::Close {
                        depth = depths.pop().unwrap_or(0);
                    }
                    pieces.push(piece);
                }
                PrintTask::Print(id, _) if depth >= levels && !self.is_short_leaf(id) => pieces.push(Piece::Mark("…")),
                PrintTask::Print(id, needed) => {
                    depths.push(depth);
                    depth += usize::from(self.unwrapped(id) == id);
                    if self.level(id) < needed {
                        pieces.push(Piece::Mark("("));
                        tasks.push(mark(")"));
                    }
                    pieces.push(Piece::Open(id));
                    tasks.push(PrintTask::Emit(Piece::Close));
                    tasks.extend(self.layout(id).into_iter().rev());
                }
            }
        }
        pieces
    }

    /// How many levels of the tree, from its root, stay within `max_nodes`.
    fn levels_that_fit(&self, root: Id) -> usize {
        let mut row = vec![self.unwrapped(root)];
        let mut size = 0;
        let mut levels = 0;
        while !row.is_empty() {
            size += row.iter().map(|&id| self.weight(id)).sum::<usize>();
            if size > self.max_nodes {
                break;
            }
            let open = row.iter().filter(|&&id| !matches!(self.store[id], Node::Alias(..)) && self.place(id).is_none());
            row = open.flat_map(|&id| self.store[id].operands()).map(|id| self.unwrapped(id)).collect();
            levels += 1;
        }
        levels
    }

    /// Without the nodes around it that print nothing of their own.
    fn unwrapped(&self, id: Id) -> Id {
        match self.store[id] {
            Node::Atom(inner) => inner,
            Node::Alias(Alias::State(_), body) if !self.abbreviate_state => body,
            _ => id,
        }
    }

    fn place(&self, id: Id) -> Option<Span> {
        self.wording?.place(id)
    }

    /// The text's own words for a node, if they are wanted and it has any.
    pub fn quotation(&self, id: Id) -> Option<String> {
        Some(self.wording?.quote(self.place(id)?, self.max_nodes * BYTES_PER_NODE))
    }

    /// A long name or quotation counts as several nodes.
    fn weight(&self, id: Id) -> usize {
        if let Some(place) = self.place(id) {
            return 1 + (place.range().len() / BYTES_PER_NODE).min(self.max_nodes / 8);
        }
        let name = match self.store[id] {
            Node::Var(named) | Node::Alias(Alias::End(named) | Alias::State(named), _) => &self.store[named].name,
            Node::Symbol { code, .. } => self.store.symbol_name(code),
            _ => "",
        };
        1 + name.len() / 64
    }

    fn is_short_leaf(&self, id: Id) -> bool {
        let id = self.unwrapped(id);
        self.weight(id) == 1
            && (matches!(self.store[id], Node::Alias(..)) || self.store[id].operands().next().is_none())
    }

    /// A long enumeration is abbreviated.
    pub fn type_text(&self, ty: Type) -> String {
        const MOST_LISTED: usize = 20;
        match ty {
            Type::Bool => "bool".into(),
            Type::Range(low, high) => format!("{low}..{high}"),
            Type::Unbounded(Unbounded::Int) => "int".into(),
            Type::Unbounded(Unbounded::Real) => "real".into(),
            Type::Enum(of) => {
                let members = self.store.members(of);
                let listed = members.iter().take(MOST_LISTED).map(|&code| shortened(self.store.symbol_name(code)));
                let rest = if members.len() > MOST_LISTED { ", …" } else { "" };
                format!("{{{}{rest}}}", listed.collect::<Vec<_>>().join(", "))
            }
        }
    }

    fn level(&self, id: Id) -> Level {
        match self.store[id] {
            Node::Atom(inner) => self.level(inner),
            Node::Alias(Alias::State(_), body) if !self.abbreviate_state => self.level(body),
            Node::Real(real) => Level::of_real(&self.store[real]),
            Node::Int(..0) | Node::Minus(_) => Level::Minus,
            Node::Complement(_) | Node::Not(_) | Node::Unary(..) | Node::Bounded(..) | Node::Clocked(..) => {
                Level::Prefix
            }
            Node::Apply(Function::Arithmetic(operator), ..) => Level::of_arithmetic(operator),
            Node::Apply(Function::Compare(_), ..) => Level::Comparison,
            Node::Apply(Function::Logic(connective), ..) | Node::Connect(connective, ..) => {
                Level::of_connective(connective)
            }
            Node::Next { .. } | Node::At { .. } => Level::Postfix,
            Node::Binary(..) => Level::Temporal,
            _ => Level::Operand,
        }
    }

    fn layout(&self, id: Id) -> Vec<PrintTask<'a>> {
        let store = self.store;
        let constant = |text: Cow<'a, str>| vec![PrintTask::Emit(Piece::Constant(text))];
        let alias = |word: &str, run: VarId| {
            vec![PrintTask::Emit(Piece::Name(store[run].name.replacen("run", word, 1).into()))]
        };
        let (left, right) = self.level(id).of_operands();
        let infix = |a, word, b| vec![self.operand(a, left), SPACE, operator(word), SPACE, self.operand(b, right)];
        let whole = |id| PrintTask::Print(id, Level::Implication);
        if let Some(words) = self.quotation(id) {
            return vec![PrintTask::Emit(Piece::Quote(words))];
        }
        match store[id] {
            Node::Next { term, .. } if self.wording.is_some() => {
                vec![operator("next"), mark("("), whole(term), mark(")")]
            }
            Node::Bool(value) => constant(value.to_string().into()),
            Node::Int(value) => constant(value.to_string().into()),
            Node::Real(real) => constant(real_text(&store[real]).into()),
            Node::Symbol { code, .. } => constant(self.name(store.symbol_name(code))),
            Node::Var(variable) => vec![PrintTask::Emit(Piece::Name(self.name(&store[variable].name)))],
            Node::Alias(Alias::End(run), _) => alias("end", run),
            Node::Alias(Alias::State(run), _) if self.abbreviate_state => alias("state", run),
            Node::Alias(_, inner) | Node::Atom(inner) => vec![whole(inner)],
            Node::Minus(a) => vec![operator("-"), PrintTask::Print(a, Level::Postfix)],
            Node::Complement(a) | Node::Not(a) => vec![operator("!"), self.after_prefix(a)],
            Node::Unary(unary, a) => vec![operator(unary_word(unary)), SPACE, self.after_prefix(a)],
            Node::Bounded(bounded, a) => {
                let bound = Piece::Bound(if bounded.unfolding().1.is_some() { "<=" } else { "^" }, bounded.steps);
                vec![operator(unary_word(bounded.operator)), PrintTask::Emit(bound), SPACE, self.after_prefix(a)]
            }
            Node::Clocked(bounded, clock, a) => {
                let head = [operator(unary_word(bounded.operator)), PrintTask::Emit(Piece::Bound("<=", bounded.steps))];
                let clock = [SPACE, mark("[counting"), SPACE, PrintTask::Print(clock, Level::Prefix), mark("]")];
                head.into_iter().chain(clock).chain([SPACE, self.after_prefix(a)]).collect()
            }
            Node::Apply(Function::Arithmetic(arithmetic), a, b) => infix(a, arithmetic_word(arithmetic), b),
            Node::Apply(Function::Compare(comparison), a, b) => infix(a, comparison_word(comparison), b),
            Node::Apply(Function::Logic(connective), a, b) | Node::Connect(connective, a, b) => {
                let mut tasks = infix(a, connective_word(connective), b);
                if matches!(store[a], Node::Connect(inner, ..) if inner == connective) {
                    tasks[0] = PrintTask::Print(a, left);
                }
                tasks
            }
            Node::Binary(binary, a, b) => infix(a, binary_word(binary), b),
            Node::Next { term, .. } => {
                let is_at = matches!(store[term], Node::At { .. });
                vec![PrintTask::Print(term, if is_at { Level::Operand } else { Level::Postfix }), operator("'")]
            }
            Node::At { direction, term, condition, .. } => {
                let word = if direction == Direction::Future { "@F" } else { "@P" };
                infix(term, word, condition)
            }
            Node::Ite { then, otherwise, .. } if self.extreme_word(id).is_some() => match self.extreme_word(id) {
                Some("abs") | None => vec![operator("abs"), mark("("), whole(then), mark(")")],
                Some(word) => vec![operator(word), mark("("), whole(then), mark(", "), whole(otherwise), mark(")")],
            },
            Node::Ite { condition, then, otherwise, .. } => {
                vec![
                    operator("ite"),
                    mark("("),
                    whole(condition),
                    mark(", "),
                    whole(then),
                    mark(", "),
                    whole(otherwise),
                    mark(")"),
                ]
            }
        }
    }

    /// `abs`, `min` or `max`, for the choice that it stands for. A choice among ranges keeps its `ite`, because a stored
    /// trace names a default by the text of its term.
    fn extreme_word(&self, id: Id) -> Option<&'static str> {
        let store = self.store;
        let Node::Ite { condition, then, otherwise, .. } = store[id] else { return None };
        let Node::Atom(test) = store[condition] else { return None };
        match store[test] {
            Node::Apply(_, a, b) if (a, b) != (then, otherwise) || !store.type_of(id).is_unbounded() => None,
            Node::Apply(Function::Compare(Comparison::Less), ..) => Some("min"),
            Node::Apply(Function::Compare(Comparison::Greater), ..) => {
                Some(if store[otherwise] == Node::Minus(then) { "abs" } else { "max" })
            }
            _ => None,
        }
    }

    fn name(&self, name: &'a str) -> Cow<'a, str> {
        if self.store.quoted.contains(name) { format!("\"{name}\"").into() } else { name.into() }
    }

    fn operand(&self, id: Id, needed: Level) -> PrintTask<'a> {
        PrintTask::Print(id, if self.bracket_all { needed.max(Level::Prefix) } else { needed })
    }

    /// `!(x = 1)` needs no brackets, but few would read it right without them.
    fn after_prefix(&self, id: Id) -> PrintTask<'a> {
        PrintTask::Print(id, if self.level(id) == Level::Comparison { Level::Operand } else { Level::Prefix })
    }
}

/// Always with a point, since `n / 2` would truncate.
pub fn real_text(value: &Number) -> String {
    match (value.decimal_places(), value.fraction()) {
        (Some(0), _) => format!("{value}.0"),
        (Some(_), _) => value.to_string(),
        (None, (above, below)) => format!("{above}.0 / {below}.0"),
    }
}

pub fn connective_word(connective: Connective) -> &'static str {
    match connective {
        Connective::And => "&",
        Connective::Or => "|",
        Connective::Implies => "->",
        Connective::Iff => "<->",
        Connective::Xor => "xor",
    }
}

pub fn unary_word(operator: Unary) -> &'static str {
    match operator {
        Unary::Next => "X",
        Unary::Eventually => "F",
        Unary::Always => "G",
        Unary::Yesterday => "Y",
        Unary::WeakYesterday => "Z",
        Unary::Once => "O",
        Unary::Historically => "H",
    }
}

pub fn binary_word(operator: Binary) -> &'static str {
    match operator {
        Binary::Until => "U",
        Binary::Release => "R",
        Binary::WeakUntil => "W",
        Binary::Since => "S",
        Binary::Triggered => "T",
    }
}

pub fn arithmetic_word(operator: Arithmetic) -> &'static str {
    match operator {
        Arithmetic::Add => "+",
        Arithmetic::Subtract => "-",
        Arithmetic::Multiply => "*",
        Arithmetic::Divide => "/",
        Arithmetic::Modulo => "mod",
    }
}

pub fn comparison_word(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "=",
        Comparison::Unequal => "!=",
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Greater => ">",
        Comparison::AtLeast => ">=",
    }
}
