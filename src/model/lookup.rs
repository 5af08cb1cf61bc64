//! What a name means in an expression, unless it is one to expand, and what to say if it means nothing.

use std::rc::Rc;

use super::elements::base_of;
use super::meaning::{Meaning, Uses, Visibility};
use super::reader::Reader;
use super::scope::Entity;
use super::typing::with_operators_apart;
use crate::logic::{BlockId, Node, Role, Type, VarId};
use crate::syntax::altl::spelt;
use crate::syntax::ast::{Item, VariableKind};
use crate::syntax::{Code, Diagnostic, Fix, MOST_COMPARED, Span, closest};

/// This keeps the search for a suggestion quick in a huge name.
const MOST_JOINED_OPERATORS: usize = 20;

impl Reader<'_> {
    pub fn variable(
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
                    self.file.in_language("use a number, or a name declared with `const`", "use a number, or a DEFINE");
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
            (Entity::Declared { kind: VariableKind::Shared, variable, .. }, _) if block != BlockId::TOP => {
                let component = &self.model.blocks[block.0];
                if visibility == Visibility::Inside
                    && component.parent == Some(BlockId::TOP)
                    && component.components.is_empty()
                {
                    if self.scopes[block.0].shared.insert(variable?) {
                        self.model.blocks[block.0].inputs.extend(variable);
                    }
                    return Some(self.read(variable?, true, span));
                }
                (
                    format!(
                        "`{name}` is shared, so only the top level and the implementations of its components can name it"
                    ),
                    "state this as a guarantee of the top level, or copy the value to an `output`".into(),
                )
            }
            (Entity::Wire(variable), _) => return Some(self.read(variable?, false, span)),
            (Entity::Declared { kind, variable, .. }, _) => {
                return Some(self.read(variable?, kind == VariableKind::Input, span));
            }
            (Entity::Const(_) | Entity::Index(_) | Entity::Define(_), _) => unreachable!("these are expanded"),
        };
        self.problems.error(Code::Type, span, message, help);
        None
    }

    pub fn read(&mut self, variable: VarId, is_input: bool, span: Span) -> Meaning {
        self.implicit.uses.entry(variable).and_modify(|uses| uses.push(span));
        let uses = Uses { input: is_input.then_some(span), ..Uses::default() };
        self.typing().term(Node::Var(variable), uses, span)
    }

    pub fn symbol(&mut self, name: &str, span: Span) -> Option<Meaning> {
        let code = self.store.symbol_code(name)?;
        let of = self.enumerations.smallest_with(code)?;
        Some(self.typing().term(Node::Symbol { code, of }, Uses::default(), span))
    }

    pub fn undeclared(&mut self, block: BlockId, visibility: Visibility, name: Rc<str>, span: Span) -> Option<Meaning> {
        if self.store.symbol_code(&name).is_some() {
            return self.symbol(&name, span);
        }
        let base = base_of(&name);
        if self.is_unread(base) || self.is_unread(&name) {
            return None;
        }
        if let Some((error, _)) = self.missing_element(block, &name, span) {
            self.problems.report(error);
            return None;
        }
        if self.implicit.is_allowed && visibility != Visibility::Constants {
            let variable = self.new_variable(block, &name, Type::Bool, Role::Signal);
            let entity =
                Entity::Declared { kind: VariableKind::Output, ty: Some(Type::Bool), variable: Some(variable) };
            self.scopes[block.0].names.insert(name, (entity, span));
            self.implicit.uses.insert(variable, vec![]);
            self.model.blocks[block.0].outputs.push(variable);
            return Some(self.read(variable, false, span));
        }
        if self.problems.has_too_many_errors() || self.scopes[block.0].is_incomplete {
            return None;
        }
        let has_signal =
            |&other: &usize| self.scopes[other].names.get(&name).is_some_and(|(entity, _)| entity.is_signal());
        let elsewhere = (1..self.model.blocks.len()).chain([0]).find(has_signal).map(BlockId);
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
                let fix = meant
                    .filter(|_| self.scopes[block.0].renaming.is_empty() && !self.text[span.range()].ends_with(']'))
                    .map(|meant| Fix::write(span, &meant));
                self.problems.report(
                    Diagnostic::error(Code::Undeclared, span, format!("`{name}` is not declared"))
                        .with_help(help)
                        .with_fixes(fix),
                );
                return None;
            }
        };
        self.problems.error(Code::Undeclared, span, message, help);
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
            None if self.is_reading_answer => ("use the names of the exercise".into(), None),
            None => (format!("declare it, as in `input {}: bool;`", spelt(name)), None),
        }
    }

    /// `run(c)`, `end(c)` or `state(c)`.
    pub fn activity(
        &mut self,
        block: BlockId,
        visibility: Visibility,
        name: &Rc<str>,
        item: &Item,
        span: Span,
    ) -> Option<Meaning> {
        let scope = &self.scopes[block.0];
        let (code, message, help) = match scope.components.get(name) {
            Some(component) if visibility == Visibility::Inside => {
                let run = self.model.blocks[component.0].run;
                let formula = match item {
                    Item::End(_) => self.store.end(run),
                    Item::State(_) => self.store.state(run),
                    _ => return Some(self.read(run, true, span)),
                };
                let uses = Uses { time: Some(span), ..Uses::default() };
                return Some(Meaning { formula: Some(formula), uses, span, ..Meaning::default() });
            }
            _ if scope.is_incomplete || self.problems.has_too_many_errors() || self.is_unread(base_of(name)) => {
                return None;
            }
            _ if visibility != Visibility::Inside => (
                Code::Misplaced,
                "`run` and `end` cannot be used here".to_string(),
                "they belong in a `schedule` or in a top-level guarantee; a component sees only its own steps".into(),
            ),
            _ => (
                Code::Undeclared,
                format!("{} has no component `{name}`", self.title(block)),
                self.misspelt(name, span)
                    .among(scope.components.keys())
                    .unwrap_or("name one of this block's own components".into()),
            ),
        };
        self.problems.error(code, span, message, help);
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
    Some(with_operators_apart(word, split))
}
