//! Ports that share a name become one variable. Parents come first, so a block finds its own ports already joined.

use std::rc::Rc;

use indexmap::IndexMap;

use super::reader::Reader;
use super::scope::Entity;
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Role, Type, VarId};
use crate::syntax::ast::{Declaration, VariableKind};
use crate::syntax::printer::Printer;
use crate::syntax::{Code, Language, Span};

#[derive(Clone, Copy)]
struct Port {
    block: BlockId,
    kind: VariableKind,
    ty: Option<Type>,
    span: Span,
}

impl Reader<'_> {
    pub fn join_wires(&mut self, block: BlockId) {
        for (name, port) in self.declared(block) {
            if let Entity::Declared { variable: None, .. } = self.scopes[block.0].names[&name].0 {
                let role = if port.kind == VariableKind::Param { Role::Param } else { Role::Signal };
                let variable = port.ty.map(|ty| self.new_variable(block, &name, ty, role));
                self.attach(&name, port, variable);
            }
        }
        let mut wires: IndexMap<Rc<str>, Vec<Port>> = IndexMap::new();
        for &component in &self.model.blocks[block.0].components {
            for (name, port) in self.declared(component) {
                if matches!(port.kind, VariableKind::Input | VariableKind::Output) {
                    wires.entry(name).or_default().push(port);
                }
            }
        }
        let connected = self.connected_names(block);
        for (name, ports) in &wires {
            if self.problems.has_given_up() {
                return;
            }
            let variable = self.wire(block, name, ports, connected.contains(name));
            ports.iter().for_each(|&port| self.attach(name, port, variable));
        }
        if !self.model.blocks[block.0].components.is_empty() {
            self.require_driven_outputs(block, &connected);
        }
        // Only our language joins ports by their names.
        if self.file.language == Language::Altl {
            self.warn_of_letter_case(block);
        }
    }

    /// The names of the wires that a block connects.
    fn connected_names(&mut self, block: BlockId) -> Set<Rc<str>> {
        let mut names = Set::default();
        for (declaration, _) in self.body(block) {
            let Declaration::Connect(wire, _) = declaration else { continue };
            for name in self.elements(block, wire).unwrap_or_default() {
                if let Some(name) = names.replace(name) {
                    self.problems.error(
                        Code::Wiring,
                        wire.span,
                        format!("`{name}` is connected twice"),
                        "a wire has one value: keep one of the two",
                    );
                }
            }
        }
        names
    }

    fn declared(&self, block: BlockId) -> Vec<(Rc<str>, Port)> {
        let scope = &self.scopes[block.0];
        let parent = self.model.blocks[block.0].parent.unwrap_or(block);
        // A copy's ports are written in its source, but wired where the copy stands.
        let is_copy = !Rc::ptr_eq(&scope.renaming, &self.scopes[parent.0].renaming)
            || self.model.blocks[block.0].span.start > self.file.extents[scope.body].start;
        let port = |(name, &(entity, span)): (&Rc<str>, _)| {
            let Entity::Declared { kind, ty, .. } = entity else { return None };
            Some((
                name.clone(),
                Port { block, kind, ty, span: if is_copy { self.model.blocks[block.0].span } else { span } },
            ))
        };
        scope.names.iter().filter_map(port).collect()
    }

    fn attach(&mut self, name: &str, port: Port, joined: Option<VarId>) {
        if let (Entity::Declared { variable, .. }, _) = &mut self.scopes[port.block.0].names[name] {
            *variable = joined;
        }
        let block = &mut self.model.blocks[port.block.0];
        match port.kind {
            VariableKind::Input => block.inputs.extend(joined),
            VariableKind::Output => block.outputs.extend(joined),
            VariableKind::Var => block.hidden.extend(joined),
            VariableKind::Param => self.model.params.extend(joined),
            VariableKind::Shared => {
                block.hidden.extend(joined);
                self.model.shared.extend(joined);
            }
        }
    }

    /// The variable for the ports that a block's components have under one name.
    fn wire(&mut self, block: BlockId, name: &Rc<str>, ports: &[Port], is_connected: bool) -> Option<VarId> {
        let mut drivers = ports.iter().filter(|port| port.kind == VariableKind::Output);
        let driver = drivers.next();
        for second in drivers {
            let first = self.title(driver?.block);
            let other = self.title(second.block);
            let help = "a wire has one writer: rename one of the two, or make it an `input`";
            self.problems.error(Code::Wiring, second.span, format!("{first} and {other} both output `{name}`"), help);
        }
        self.scopes[block.0].written.extend(driver.map(|_| name.clone()));
        let first = driver.unwrap_or(&ports[0]);
        let (owner, variable) = match self.scopes[block.0].names.get(name).map(|&(entity, _)| entity) {
            None => (first.block, self.undeclared_wire(block, name, first, is_connected)),
            Some(Entity::Declared { kind: VariableKind::Input, .. }) if driver.is_some() => {
                let message =
                    format!("{} outputs `{name}`, which is an input of {}", self.title(first.block), self.title(block));
                self.problems.error(
                    Code::Wiring,
                    first.span,
                    message,
                    "a wire has one writer: declare it as an `output` there, or rename it",
                );
                return None;
            }
            Some(Entity::Declared { kind: VariableKind::Input | VariableKind::Output, variable, .. }) => {
                (block, variable)
            }
            Some(other) => {
                let message = format!("`{name}` is both a port and a `{}` of {}", other.noun(), self.title(block));
                self.problems.error(
                    Code::Duplicate,
                    first.span,
                    message,
                    "rename one of the two; a `param`, a `const` or a `shared` needs no port",
                );
                return None;
            }
        };
        let expected = self.store[variable?].ty;
        for port in ports {
            if let Some(found) = port.ty.filter(|&found| found != expected) {
                let printer = Printer::new(&self.store);
                let found = printer.type_text(found);
                let expected = printer.type_text(expected);
                let message = format!(
                    "`{name}` is `{found}` in {} but `{expected}` in {}",
                    self.title(port.block),
                    self.title(owner)
                );
                self.problems.error(
                    Code::Type,
                    port.span,
                    message,
                    "ports that share a name are one wire, and need one type",
                );
            }
        }
        variable
    }

    fn undeclared_wire(&mut self, block: BlockId, name: &Rc<str>, first: &Port, is_connected: bool) -> Option<VarId> {
        let variable = first.ty.map(|ty| self.new_variable(block, name, ty, Role::Signal));
        if first.kind == VariableKind::Output || is_connected {
            self.model.blocks[block.0].hidden.extend(variable);
        } else if block == BlockId::TOP {
            self.model.blocks[block.0].inputs.extend(variable);
        } else if !self.scopes[block.0].is_incomplete && !self.is_unread(name) {
            let reader = self.title(first.block);
            let parent = self.title(block);
            let help = format!("declare it as an `input` of {parent}, or as an `output` of one of its components");
            self.problems.error(
                Code::Wiring,
                first.span,
                format!("{reader} reads `{name}`, but nothing in {parent} writes it"),
                help,
            );
        }
        self.scopes[block.0].names.insert(name.clone(), (Entity::Wire(variable), first.span));
        variable
    }

    fn require_driven_outputs(&mut self, block: BlockId, connected: &Set<Rc<str>>) {
        for (name, port) in self.declared(block) {
            let is_driven = self.scopes[block.0].written.contains(&name) || connected.contains(&name);
            if port.kind != VariableKind::Output
                || is_driven
                || self.scopes[block.0].is_incomplete
                || self.is_unread(&name)
            {
                continue;
            }
            let message =
                format!("`{name}` is an output of {}, but none of its components outputs it", self.title(block));
            if block == BlockId::TOP {
                self.problems.warn(
                    Code::Wiring,
                    port.span,
                    message,
                    "it can take any value; declare it as an `input` if that is meant",
                );
            } else {
                self.problems.error(
                    Code::Wiring,
                    port.span,
                    message,
                    format!("add `output {name}` to the component that writes it"),
                );
            }
        }
    }

    fn warn_of_letter_case(&mut self, block: BlockId) {
        let mut spellings = Map::default();
        let mut clashes = Vec::new();
        for (name, &(entity, span)) in &self.scopes[block.0].names {
            if entity.is_signal()
                && let Some(other) = spellings.insert(name.to_lowercase(), name)
            {
                clashes.push((span, format!("`{name}` and `{other}` differ only in letter case, and are two wires")));
            }
        }
        for (span, message) in clashes {
            self.problems.warn(Code::Wiring, span, message, "spell them alike to join them, or choose a clearer name");
        }
    }
}
