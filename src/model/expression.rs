//! Expressions to nodes: names are looked up, and `define`s and constants expanded, with a stack of our own.

use std::rc::Rc;

use super::meaning::{Expansion, Meaning, Uses, Visibility};
use super::reader::Reader;
use super::scope::Entity;
use crate::logic::{BlockId, Connective, Node, Value};
use crate::syntax::ast::{Expression, Item};
use crate::syntax::{Code, Span, limits};

/// A longer cycle of definitions is cut short in its message.
const MOST_NAMED_IN_A_CYCLE: usize = 8;

/// An expression that is partly read. A `define` that it names pushes another.
struct CallFrame<'a> {
    items: std::slice::Iter<'a, (Item, Span)>,
    block: BlockId,
    visibility: Visibility,
    /// What is being expanded, and where it is used.
    call: Option<(Expansion, Span)>,
}

/// A quantifier that is being read: its formula once for each value of its variable.
struct OpenQuantifier<'a> {
    variable: &'a str,
    value: Value,
    last: Value,
    formula: std::slice::Iter<'a, (Item, Span)>,
    /// The frames that it lies in.
    depth: usize,
    round: usize,
    /// The rounds so far, joined.
    earlier: Option<Meaning>,
}

impl<'a> Reader<'a> {
    pub fn constant(&mut self, block: BlockId, expression: &'a Expression) -> Option<Value> {
        let meaning = self.meaning(block, Visibility::Constants, expression)?;
        self.as_integer(meaning)?.constant
    }

    /// The value of a `const`, as one number.
    fn as_const(&mut self, meaning: Meaning) -> Option<Meaning> {
        let Some(real) = meaning.real else { return self.as_integer(meaning) };
        let value = self.typing().faultless(meaning).map(|_| self.store[real].clone())?;
        Some(self.typing().decimal(value, meaning.span))
    }

    fn as_integer(&mut self, meaning: Meaning) -> Option<Meaning> {
        // A whole quotient such as `6.0 / 2` can end a range.
        let whole = meaning.real.and_then(|real| self.store[real].to_i128());
        let meaning = Meaning { constant: meaning.constant.or(whole), ..meaning };
        let Some(value) = self.typing().faultless(meaning)?.constant else {
            let ours = "use numbers, constants and arithmetic; `define` abbreviates anything else";
            let help = self.file.in_language(ours, "use numbers and arithmetic");
            let help = if meaning.real.is_some() {
                "only whole numbers can end a range; for fractions, use `real`"
            } else {
                help
            };
            self.problems.error(Code::Type, meaning.span, "this is not an integer constant", help);
            return None;
        };
        let Ok(value) = i64::try_from(value) else {
            self.problems.error(
                Code::Limit,
                meaning.span,
                "this constant is past the limit of 2^63",
                "declared ranges stay within ±2^31",
            );
            return None;
        };
        let Meaning { has_decimal, truncation, span, .. } = meaning;
        Some(Meaning { has_decimal, truncation, ..self.typing().number(value, span) })
    }

    /// `None` after an error.
    pub fn meaning(&mut self, block: BlockId, visibility: Visibility, expression: &'a Expression) -> Option<Meaning> {
        self.meaning_to_guard(block, visibility, expression).and_then(|meaning| self.typing().faultless(meaning))
    }

    /// The same with its fault, which the caller must mask or rule out.
    pub fn meaning_to_guard(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        expression: &'a Expression,
    ) -> Option<Meaning> {
        self.expand(vec![CallFrame { items: expression.items.iter(), block, visibility, call: None }])
    }

    /// Reads a `const` or a `define` for its errors, whether or not anything uses it.
    pub fn read_definition(&mut self, block: BlockId, name: &Rc<str>, span: Span) {
        let mut frames = Vec::new();
        self.name(block, Visibility::Inside, name, span, &mut frames, &[]);
        self.expand(frames);
    }

    fn expand(&mut self, mut frames: Vec<CallFrame<'a>>) -> Option<Meaning> {
        let mut operands: Vec<Option<Meaning>> = Vec::new();
        let mut bindings: Vec<OpenQuantifier> = Vec::new();
        while let Some(frame) = frames.last_mut() {
            let block = frame.block;
            let visibility = frame.visibility;
            let Some(&(ref item, span)) = frame.items.next() else {
                if let Some((expansion, span)) = frames.pop()?.call {
                    let meaning = operands
                        .pop()?
                        .and_then(|found| if expansion.is_const { self.as_const(found) } else { Some(found) });
                    self.definitions.expansions.insert(expansion, meaning);
                    operands.push(meaning.map(|meaning| Meaning { span, ..meaning }));
                }
                continue;
            };
            self.problems.grow(1, span);
            if self.problems.has_given_up() {
                return None;
            }
            let depth = frames.len();
            let meaning = match item {
                Item::Name(name) => self.name(block, visibility, name, span, &mut frames, &bindings),
                Item::Symbol(name) => self.symbol(name, span),
                Item::Run(name) | Item::End(name) | Item::State(name) => {
                    let name = self.renamed(block, name, span);
                    self.activity(block, visibility, &name, item, span)
                }
                &Item::Quantifier(connective) => {
                    let mut binding = bindings.pop()?;
                    let joined = operands
                        .pop()?
                        .and_then(|last| self.join_round(block, connective, binding.earlier, last, span));
                    if joined.is_some() && binding.value < binding.last {
                        self.definitions.rounds += 1;
                        frames[depth - 1].items = binding.formula.clone();
                        binding = OpenQuantifier {
                            value: binding.value + 1,
                            round: self.definitions.rounds,
                            earlier: joined,
                            ..binding
                        };
                        bindings.push(binding);
                        continue;
                    }
                    joined
                }
                _ => {
                    let given: Option<Vec<Meaning>> =
                        operands.split_off(operands.len() - item.arity()).into_iter().collect();
                    match item {
                        Item::Bind(variable) => match given.and_then(|ends| self.range_of_quantifier(ends[0], ends[1]))
                        {
                            Some((value, last)) if value <= last => {
                                self.definitions.rounds += 1;
                                let formula = frames[depth - 1].items.clone();
                                bindings.push(OpenQuantifier {
                                    variable,
                                    value,
                                    last,
                                    formula,
                                    depth,
                                    round: self.definitions.rounds,
                                    earlier: None,
                                });
                                continue;
                            }
                            range => self.skip_quantifier(&mut frames[depth - 1].items).filter(|_| range.is_some()),
                        },
                        _ => given.and_then(|given| self.apply(block, visibility, item, &given, span)),
                    }
                }
            };
            if frames.len() == depth {
                meaning.into_iter().for_each(|meaning| self.note_wording(block, meaning));
                operands.push(meaning);
            }
        }
        operands.pop()?
    }

    fn apply(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        item: &Item,
        given: &[Meaning],
        span: Span,
    ) -> Option<Meaning> {
        let plain = &Vec::from_iter(given.iter().map(|&operand| Meaning { fault: None, ..operand }));
        let result = match item {
            Item::Indexed(inner, _) => self.indexed(block, visibility, inner, plain, span),
            _ => self.typing().apply(block, item, plain, span),
        }?;
        Some(self.typing().with_faults(item, given, result))
    }

    fn range_of_quantifier(&mut self, low: Meaning, high: Meaning) -> Option<(Value, Value)> {
        let (first, last) = self.as_integer(low)?.constant.zip(self.as_integer(high)?.constant)?;
        // Each round is counted as it is read. This only spares the wait for a range that can never fit.
        if last - first >= limits::EXPANSION as Value {
            let message =
                format!("this range has {} values, which is past the size limit of 5,000,000 nodes", last - first + 1);
            self.problems.error(
                Code::Limit,
                low.span.to(high.span),
                message,
                "a quantifier writes its formula out once for each value",
            );
            return None;
        }
        Some((first, last))
    }

    fn join_round(
        &mut self,
        block: BlockId,
        connective: Connective,
        earlier: Option<Meaning>,
        last: Meaning,
        span: Span,
    ) -> Option<Meaning> {
        let last = self.typing().as_truth(last);
        self.typing().need_formula(last)?;
        let Some(earlier) = earlier else { return Some(Meaning { span, ..last }) };
        let joined = self.typing().operator(block, &Item::Connect(connective), &[earlier, last], span)?;
        Some(Meaning { fault: self.terms.faults.either(earlier.fault, last.fault), ..joined })
    }

    /// Passes over the formula of a quantifier, and gives what that means for an empty range.
    fn skip_quantifier(&mut self, items: &mut std::slice::Iter<(Item, Span)>) -> Option<Meaning> {
        let mut depth = 1;
        loop {
            let &(ref item, span) = items.next()?;
            self.problems.grow(1, span);
            depth += i32::from(matches!(item, Item::Bind(_))) - i32::from(matches!(item, Item::Quantifier(_)));
            if depth == 0 {
                return Some(self.typing().term(
                    Node::Bool(*item == Item::Quantifier(Connective::And)),
                    Uses::default(),
                    span,
                ));
            }
        }
    }

    /// A name's meaning, unless it pushes a frame that will give it.
    fn name(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        name: &Rc<str>,
        span: Span,
        frames: &mut Vec<CallFrame<'a>>,
        bindings: &[OpenQuantifier],
    ) -> Option<Meaning> {
        // A `const` is read where it is declared, outside all quantifiers.
        let is_const = |frame: &CallFrame| frame.call.as_ref().is_some_and(|(expansion, _)| expansion.is_const);
        let outermost = if bindings.is_empty() { 0 } else { frames.iter().rposition(is_const).unwrap_or(0) };
        let bindings = &bindings[bindings.partition_point(|binding| binding.depth <= outermost)..];
        self.problems.grow(bindings.first().map_or(0, |_| (bindings.len() + frames.len()) / 16), span);
        if let Some(binding) = bindings.iter().rfind(|binding| binding.variable == &**name) {
            return Some(self.typing().number(binding.value as i64, span));
        }
        let round = bindings.last().map_or(0, |binding| binding.round);
        let name = self.renamed(block, name, span);
        let Some((home, entity)) = self.resolve(block, &name, span) else {
            return self.undeclared(block, visibility, name, span);
        };
        let (expansion, body) = match entity {
            Entity::Const(body) => (Expansion::of_const(home, name), body),
            Entity::Define(body) => (Expansion { block, visibility, name, is_const: false, round }, body),
            Entity::Index(value) => return Some(self.typing().number(value as i64, span)),
            _ => return self.variable(block, visibility, &name, entity, span),
        };
        let is_same = |(open, _): &(Expansion, Span)| (open.block, &open.name) == (block, &expansion.name);
        if let Some((open, _)) =
            frames.iter().take_while(|_| round > 0).filter_map(|frame| frame.call.as_ref()).find(|call| is_same(call))
        {
            self.report_cycle(&open.clone(), frames, span);
            return None;
        }
        match self.definitions.expansions.get(&expansion) {
            Some(Some(meaning)) => {
                self.definitions.is_reused |= !expansion.is_const;
                return Some(Meaning { span, ..*meaning });
            }
            Some(None) => self.report_cycle(&expansion, frames, span),
            None => {
                self.definitions.expansions.insert(expansion.clone(), None);
                self.definitions.used.insert(body.span);
                let block = expansion.block;
                let visibility = expansion.visibility;
                frames.push(CallFrame { items: body.items.iter(), block, visibility, call: Some((expansion, span)) });
            }
        }
        None
    }

    fn report_cycle(&mut self, expansion: &Expansion, frames: &[CallFrame], span: Span) {
        self.problems.grow(frames.len() / 16, span);
        let calls = frames.iter().filter_map(|frame| Some(&frame.call.as_ref()?.0));
        let mut cycle: Vec<&str> =
            calls.skip_while(|&call| call != expansion).map(|call| &*call.name).take(MOST_NAMED_IN_A_CYCLE).collect();
        if !cycle.is_empty() {
            cycle.push(if cycle.len() < MOST_NAMED_IN_A_CYCLE { &expansion.name } else { "…" });
            let output = self.file.in_language("an `output`", "an OUTPUT");
            let message = format!("`{}` is defined by itself: {}", expansion.name, cycle.join(" → "));
            self.problems.error(
                Code::Circular,
                span,
                message,
                format!("an abbreviation cannot be cyclic; for a value that depends on its past, use {output}"),
            );
        }
    }
}
