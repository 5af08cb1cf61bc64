//! Expressions to nodes: names are looked up, and `define`s and constants expanded, with a stack of our own.

use std::rc::Rc;

use super::meaning::{Expansion, Meaning, Uses, Visibility};
use super::reader::Reader;
use super::scope::Entity;
use crate::logic::{BlockId, Node, Role, Type, Value, VarId};
use crate::syntax::altl::spelt;
use crate::syntax::ast::{Expression, Item, VariableKind};
use crate::syntax::{Diagnostic, Fix, MOST_COMPARED, Span, closest, did_you_mean};

/// A longer cycle of definitions is cut short in its message.
const MOST_NAMED_IN_A_CYCLE: usize = 8;
/// This keeps the search for a suggestion quick in a huge name.
const MOST_JOINED_OPERATORS: usize = 20;

/// An expression that is partly read. A `define` that it names pushes another.
struct CallFrame<'a> {
    items: std::slice::Iter<'a, (Item, Span)>,
    block: BlockId,
    visibility: Visibility,
    /// What is being expanded, and where it is used.
    call: Option<(Expansion, Span)>,
}

impl<'a> Reader<'a> {
    pub fn constant(&mut self, block: BlockId, expression: &'a Expression) -> Option<Value> {
        let meaning = self.meaning(block, Visibility::Constants, expression)?;
        self.as_const(meaning)?.constant
    }

    fn as_const(&mut self, meaning: Meaning) -> Option<Meaning> {
        let Some(value) = meaning.constant else {
            let ours = "use numbers, constants and arithmetic; `define` abbreviates anything else";
            let help = self.in_language(ours, "use numbers and arithmetic");
            self.error(meaning.span, "this is not an integer constant", help);
            return None;
        };
        let Ok(value) = i64::try_from(value) else {
            self.error(meaning.span, "this constant is past the limit of 2^63", "declared ranges stay within ±2^31");
            return None;
        };
        Some(self.number(value, meaning.span))
    }

    /// `None` after an error.
    pub fn meaning(&mut self, block: BlockId, visibility: Visibility, expression: &'a Expression) -> Option<Meaning> {
        self.expand(vec![CallFrame { items: expression.items.iter(), block, visibility, call: None }])
    }

    /// Reads a `const` or a `define` for its errors, whether or not anything uses it.
    pub fn read_definition(&mut self, block: BlockId, name: &Rc<str>, span: Span) {
        let mut frames = Vec::new();
        self.name(block, Visibility::Inside, name, span, &mut frames);
        self.expand(frames);
    }

    fn expand(&mut self, mut frames: Vec<CallFrame<'a>>) -> Option<Meaning> {
        let mut operands: Vec<Option<Meaning>> = Vec::new();
        while let Some(frame) = frames.last_mut() {
            let block = frame.block;
            let visibility = frame.visibility;
            let Some(&(ref item, span)) = frame.items.next() else {
                if let Some((expansion, span)) = frames.pop()?.call {
                    let meaning = operands
                        .pop()?
                        .and_then(|found| if expansion.is_const { self.as_const(found) } else { Some(found) });
                    self.expansions.insert(expansion, meaning);
                    operands.push(meaning.map(|meaning| Meaning { span, ..meaning }));
                }
                continue;
            };
            self.grow(1, span);
            if self.has_given_up() {
                return None;
            }
            let depth = frames.len();
            let meaning = match item {
                Item::Name(name) => self.name(block, visibility, name, span, &mut frames),
                Item::Symbol(name) => self.symbol(name, span),
                Item::Run(name) | Item::End(name) => self.activity(block, visibility, name, item, span),
                _ => {
                    let given: Option<Vec<Meaning>> =
                        operands.split_off(operands.len() - item.arity()).into_iter().collect();
                    given.and_then(|given| self.apply(block, item, &given, span))
                }
            };
            if frames.len() == depth {
                meaning.into_iter().for_each(|meaning| self.note_wording(block, meaning));
                operands.push(meaning);
            }
        }
        operands.pop()?
    }

    /// A name's meaning, unless it pushes a frame that will give it.
    fn name(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        name: &Rc<str>,
        span: Span,
        frames: &mut Vec<CallFrame<'a>>,
    ) -> Option<Meaning> {
        let name = self.renamed(block, name, span);
        let Some((home, entity)) = self.resolve(block, &name, span) else {
            return self.undeclared(block, visibility, name, span);
        };
        let (expansion, body) = match entity {
            Entity::Const(body) => (Expansion::of_const(home, name), body),
            Entity::Define(body) => (Expansion { block, visibility, name, is_const: false }, body),
            _ => return self.variable(block, visibility, &name, entity, span),
        };
        match self.expansions.get(&expansion) {
            Some(Some(meaning)) => {
                self.reuses_define |= !expansion.is_const;
                return Some(Meaning { span, ..*meaning });
            }
            Some(None) => self.report_cycle(&expansion, frames, span),
            None => {
                self.expansions.insert(expansion.clone(), None);
                self.used_defines.insert(body.span);
                let block = expansion.block;
                let visibility = expansion.visibility;
                frames.push(CallFrame { items: body.items.iter(), block, visibility, call: Some((expansion, span)) });
            }
        }
        None
    }

    fn report_cycle(&mut self, expansion: &Expansion, frames: &[CallFrame], span: Span) {
        self.grow(frames.len() / 16, span);
        let calls = frames.iter().filter_map(|frame| Some(&frame.call.as_ref()?.0));
        let mut cycle: Vec<&str> =
            calls.skip_while(|&call| call != expansion).map(|call| &*call.name).take(MOST_NAMED_IN_A_CYCLE).collect();
        if !cycle.is_empty() {
            cycle.push(if cycle.len() < MOST_NAMED_IN_A_CYCLE { &expansion.name } else { "…" });
            let output = self.in_language("an `output`", "an OUTPUT");
            let message = format!("`{}` is defined by itself: {}", expansion.name, cycle.join(" → "));
            self.error(
                span,
                message,
                format!("an abbreviation cannot be cyclic; for a value that depends on its past, use {output}"),
            );
        }
    }

    fn variable(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        name: &str,
        entity: Entity,
        span: Span,
    ) -> Option<Meaning> {
        let (message, help) = match (entity, visibility) {
            (Entity::Type(_), _) => {
                (format!("`{name}` is a type, not a value"), format!("declare one, as in `input x: {name};`"))
            }
            (_, Visibility::Constants) => {
                let help =
                    self.in_language("use a number, or a name declared with `const`", "use a number, or a DEFINE");
                (format!("`{name}` is not a constant"), help.into())
            }
            (Entity::Wire(_) | Entity::Declared { kind: VariableKind::Var, .. }, Visibility::Ports) => (
                format!(
                    "`{name}` is hidden inside {}, so its guarantees and assumptions cannot name it",
                    self.title(block)
                ),
                format!(
                    "a guarantee or an assumption names only ports and parameters: declare `{name}` as an `output`"
                ),
            ),
            (Entity::Wire(variable), _) => return Some(self.read(variable?, false, span)),
            (Entity::Declared { kind, variable, .. }, _) => {
                return Some(self.read(variable?, kind == VariableKind::Input, span));
            }
            (Entity::Const(_) | Entity::Define(_), _) => unreachable!("these are expanded"),
        };
        self.error(span, message, help);
        None
    }

    fn read(&mut self, variable: VarId, is_input: bool, span: Span) -> Meaning {
        self.implicit.entry(variable).and_modify(|uses| uses.push(span));
        let uses = Uses { input: is_input.then_some(span), ..Uses::default() };
        self.term(Node::Var(variable), uses, span)
    }

    fn symbol(&mut self, name: &str, span: Span) -> Option<Meaning> {
        let code = self.store.symbol_code(name)?;
        let of = self.enumerations.smallest_with(code)?;
        Some(self.term(Node::Symbol { code, of }, Uses::default(), span))
    }

    fn undeclared(&mut self, block: BlockId, visibility: Visibility, name: Rc<str>, span: Span) -> Option<Meaning> {
        if self.store.symbol_code(&name).is_some() {
            return self.symbol(&name, span);
        }
        if self.is_formula && visibility != Visibility::Constants && !self.is_unread(&name) {
            let variable = self.new_variable(block, &name, Type::Bool, Role::Signal);
            let entity =
                Entity::Declared { kind: VariableKind::Output, ty: Some(Type::Bool), variable: Some(variable) };
            self.scopes[block.0].names.insert(name, (entity, span));
            self.implicit.insert(variable, vec![]);
            self.blocks[block.0].outputs.push(variable);
            return Some(self.read(variable, false, span));
        }
        if self.has_too_many_errors() || self.is_unread(&name) || self.scopes[block.0].is_incomplete {
            return None;
        }
        let has_signal =
            |&other: &usize| self.scopes[other].names.get(&name).is_some_and(|(entity, _)| entity.is_signal());
        let elsewhere = (1..self.blocks.len()).chain([0]).find(has_signal).map(BlockId);
        let (message, help) = match elsewhere {
            Some(other) if self.outward(other).any(|outer| outer == block) => (
                format!("`{name}` is hidden inside {}", self.title(other)),
                "to name it here, make it an `output` of each component around it".into(),
            ),
            Some(other) => (
                format!("`{name}` belongs to {}, and is not a port of {}", self.title(other), self.title(block)),
                format!(
                    "a component names only its own ports: declare `{name}` as an `input` of {}",
                    self.title(block)
                ),
            ),
            None => {
                let (help, meant) = self.advice_on(block, &name);
                // In a copy, the text does not have the name that is read.
                let fix =
                    meant.filter(|_| self.scopes[block.0].renaming.is_empty()).map(|meant| Fix::write(span, &meant));
                self.report(
                    Diagnostic::error(span, format!("`{name}` is not declared")).with_help(help).with_fixes(fix),
                );
                return None;
            }
        };
        self.error(span, message, help);
        None
    }

    /// With what was probably meant.
    fn advice_on(&self, block: BlockId, name: &str) -> (String, Option<String>) {
        if self.scopes[block.0].components.contains_key(name) {
            let help =
                format!("`{name}` is a component: write `run({name})`, `end({name})`, or the name of one of its ports");
            return (help, None);
        }
        if let Some(spaced) = spaced_operators(name, |rest| self.look_up(block, rest).is_some()) {
            return (format!("a word is read whole: write `{spaced}`"), Some(spaced));
        }
        let symbols = self.enumerations.symbols().map(|(code, _)| self.store.symbol_name(code));
        let near_symbol = || closest(name, symbols.take(MOST_COMPARED)).map(spelt);
        let near_constant = || closest(name, ["true", "false"]).map(String::from);
        let near = self.nearest(block, name, |entity| !matches!(entity, Entity::Type(_))).map(spelt);
        match near.or_else(near_symbol).or_else(near_constant) {
            Some(near) => (format!("did you mean `{near}`?"), Some(near)),
            None => (format!("declare it, as in `input {}: bool;`", spelt(name)), None),
        }
    }

    /// `run(c)` or `end(c)`.
    fn activity(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        name: &Rc<str>,
        item: &Item,
        span: Span,
    ) -> Option<Meaning> {
        let name = self.renamed(block, name, span);
        let scope = &self.scopes[block.0];
        let (message, help) = match scope.components.get(&name) {
            Some(component) if visibility == Visibility::Inside => {
                let run = self.blocks[component.0].run;
                let uses = Uses { time: Some(span), ..Uses::default() };
                let end = matches!(item, Item::End(_)).then(|| Meaning {
                    formula: Some(self.store.end(run)),
                    uses,
                    span,
                    ..Meaning::default()
                });
                return Some(end.unwrap_or_else(|| self.read(run, true, span)));
            }
            _ if scope.is_incomplete || self.has_too_many_errors() || self.is_unread(&name) => return None,
            _ if visibility != Visibility::Inside => (
                "`run` and `end` cannot be used here".to_string(),
                "they belong in a `schedule` or in a top-level guarantee; a component sees only its own steps".into(),
            ),
            _ => (
                format!("{} has no component `{name}`", self.title(block)),
                did_you_mean(&name, scope.components.keys())
                    .unwrap_or("name one of this block's own components".into()),
            ),
        };
        self.error(span, message, help);
        None
    }
}

/// `GFp` as `G F p`, or `pUq` as `p U q`, if what stands beside the operators passes for names.
fn spaced_operators(word: &str, is_name: impl Fn(&str) -> bool) -> Option<String> {
    let infix = word.char_indices().take(MOST_JOINED_OPERATORS).find_map(|(at, letter)| {
        let (left, right) = (&word[..at], &word[at + letter.len_utf8()..]);
        ("UWRSTVM".contains(letter) && is_name(left) && is_name(right)).then(|| format!("{left} {letter} {right}"))
    });
    if infix.is_some() {
        return infix;
    }
    let operators = word.chars().take_while(|letter| "XFGYZOH".contains(*letter)).count().min(MOST_JOINED_OPERATORS);
    let split = (1..=operators).find(|&split| is_name(&word[split..]))?;
    Some(word[..split].chars().flat_map(|letter| [letter, ' ']).chain(word[split..].chars()).collect())
}
