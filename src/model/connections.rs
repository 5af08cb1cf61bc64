//! `connect w = u;` gives a wire its value, in place of a writer.

use super::meaning::{Meaning, Visibility};
use super::reader::Reader;
use super::scope::Entity;
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Comparison, EnumId, Id, Node, Role, Type, Unary, VarId};
use crate::syntax::ast::{Declaration, Expression, Item, Name, VariableKind};
use crate::syntax::printer::Printer;
use crate::syntax::{Code, Span};

impl<'a> Reader<'a> {
    pub fn connection(&mut self, block: BlockId, keyword: Span, wire: &'a Name, value: Option<&'a Expression>) {
        for name in self.elements(block, wire).unwrap_or_default() {
            self.connect_element(block, keyword, wire, &name, value);
        }
    }

    fn connect_element(
        &mut self,
        block: BlockId,
        keyword: Span,
        wire: &Name,
        name: &str,
        value: Option<&'a Expression>,
    ) {
        let Some(variable) = self.connected_wire(block, wire, name) else { return };
        let Some(written) = value else { return self.model.blocks[block.0].connections.push((variable, vec![])) };
        let span = wire.span.to(written.span);
        let value = self.meaning(block, Visibility::Inside, written);
        let formula = value.and_then(|value| self.always_equal(block, variable, wire.span, value));
        let label = format!("{} {name}", &self.text[keyword.range()]);
        let statement = self.statement(block, &label, formula, span);
        let mut sources = self.store.variables_in(value.and_then(|value| value.term));
        sources.retain(|&source| !self.store[source].is_rigid());
        self.model.blocks[block.0].connections.push((variable, sources));
        self.model.blocks[block.0].schedule.extend(statement);
    }

    fn connected_wire(&mut self, block: BlockId, wire: &Name, name: &str) -> Option<VarId> {
        let scope = &self.scopes[block.0];
        let (message, help) = match scope.names.get(name).map(|&(entity, _)| entity) {
            _ if scope.written.contains(name) => {
                (format!("`{name}` has a writer already"), "a wire has one writer: connect another wire".into())
            }
            Some(Entity::Declared { kind: VariableKind::Input, .. }) if block != BlockId::TOP => (
                format!("`{name}` is an input of {}, and gets its value from outside", self.title(block)),
                "connect it in the block around".into(),
            ),
            Some(Entity::Wire(variable)) => return variable,
            Some(entity @ Entity::Declared { variable, .. }) if entity.is_signal() => return variable,
            _ if scope.is_incomplete || self.problems.has_too_many_errors() || self.is_unread(name) => return None,
            _ => (
                format!("{} has no wire `{name}`", self.title(block)),
                self.suggestion(block, self.misspelt(name, wire.span), |entity| entity.is_signal()).unwrap_or_else(
                    || {
                        "connect an `input` of one of its components, or an `output` of its own; `define` names a value"
                            .into()
                    },
                ),
            ),
        };
        self.problems.error(Code::Wiring, wire.span, message, help);
        None
    }

    /// `G w = u`
    fn always_equal(&mut self, block: BlockId, wire: VarId, place: Span, value: Meaning) -> Option<Id> {
        if let Some(span) = value.uses.time {
            let help = self.file.in_language("state it as a `schedule`", "state it as a CONSTRAINT");
            self.problems.error(Code::Misplaced, span, "a connection cannot use a temporal operator", help);
            return None;
        }
        let span = place.to(value.span);
        let target = self.typing().term(Node::Var(wire), Default::default(), place);
        let equal = self.typing().operator(block, &Item::Compare(Comparison::Equal), &[target, value], span)?;
        let own = self.store[wire].ty;
        let given = self.store.type_of(value.term?);
        let fits = match (own, given) {
            (Type::Range(low, high), Type::Range(least, most)) => low <= least && most <= high,
            (Type::Range(..), Type::Unbounded(_)) => false,
            (Type::Unbounded(_), _) => own.is_real() || !given.is_real(),
            (Type::Enum(own), Type::Enum(given)) if own != given => self.values_fit(value.term?, own),
            _ => true,
        };
        if !fits {
            let printer = Printer::new(&self.store);
            let message = format!(
                "this can be any of {}, and the wire only {}",
                printer.type_text(given),
                printer.type_text(own)
            );
            self.problems.warn(
                Code::OutOfRange,
                value.span,
                message,
                "traces on which the value does not fit are ruled out; widen the wire's type",
            );
        }
        let always = self.typing().operator(block, &Item::Unary(Unary::Always), &[equal], span)?;
        self.note_wording(block, always);
        always.formula
    }

    /// Whether an enumeration lists every value of a term. A choice is as wide as its branches, whatever its type.
    pub fn values_fit(&self, term: Id, of: EnumId) -> bool {
        let fits = |code: u32| self.store.admits(Type::Enum(of), code.into());
        let mut pending = vec![term];
        let mut seen = Set::default();
        while let Some(term) = pending.pop() {
            match (self.store[term], self.store.type_of(term)) {
                _ if !seen.insert(term) => {}
                (Node::Ite { then, otherwise, .. }, _) => pending.extend([then, otherwise]),
                (Node::Symbol { code, .. }, _) if fits(code) => {}
                (_, Type::Enum(given)) if self.store.members(given).iter().all(|&code| fits(code)) => {}
                _ => return false,
            }
        }
        true
    }

    /// The last state of a finite trace has no inputs. So a top-level wire that is connected to an input, or left free,
    /// is one too, and any other has its value there, as a wire between components does.
    pub fn settle_connected_inputs(&mut self) {
        let top = &mut self.model.blocks[0];
        let mut readers: Map<VarId, Vec<VarId>> = Map::default();
        for (wire, sources) in &top.connections {
            sources.iter().for_each(|&source| readers.entry(source).or_default().push(*wire));
        }
        let hidden: Set<VarId> = top.hidden.iter().copied().collect();
        let free = self.file.bodies[0].iter().filter_map(|(declaration, _)| match declaration {
            Declaration::Connect(wire, None) => match self.scopes[0].names.get(&wire.text)?.0 {
                Entity::Wire(variable) => variable,
                _ => None,
            },
            _ => None,
        });
        let runs = readers.keys().filter(|&&source| matches!(self.store[source].role, Role::Run(_)));
        let mut pending: Vec<VarId> = top.inputs.iter().chain(runs).copied().chain(free).collect();
        let mut inputs = Set::default();
        while let Some(input) = pending.pop() {
            if inputs.insert(input) {
                pending.extend(readers.get(&input).into_iter().flatten().filter(|wire| hidden.contains(wire)));
            }
        }
        top.inputs.extend(top.hidden.iter().filter(|wire| inputs.contains(wire)));
        top.hidden.retain(|wire| !inputs.contains(wire));
    }
}
