//! Checks what each component type names, once, and in OCRA's own terms. Types are checked later, with every model's.

use std::rc::Rc;

use indexmap::IndexMap;

use super::specification::{ComponentType, Member, OcraSection, Specification};
use crate::collections::{Map, Set};
use crate::syntax::ast::{Expression, Item, Name, TypeExpression, VariableKind};
use crate::syntax::{Code, Diagnostic, Help, Misspelt, Span, limits, record, shortened};

/// What a name in a formula can stand for.
#[derive(Clone, Copy, PartialEq)]
enum Referent {
    Variable(VariableKind),
    Define(OcraSection),
}

/// The names that one type declares. Values, contracts and instances do not clash with each other.
#[derive(Default)]
struct Declared {
    title: String,
    is_root: bool,
    values: IndexMap<Rc<str>, Referent>,
    contracts: IndexMap<Rc<str>, ()>,
    /// With the index of their type, unless there is no such type.
    subs: IndexMap<Rc<str>, Option<usize>>,
}

struct Resolver<'a> {
    text: &'a str,
    /// For the types that the system holds.
    declared: Map<usize, Declared>,
    symbols: Set<Rc<str>>,
    diagnostics: &'a mut Vec<Diagnostic>,
    errors: usize,
}

/// Tells symbols from names, gives each contract its `REFINEDBY`, and finds the root. `None` if there is none.
pub fn resolve(text: &str, specification: &mut Specification, diagnostics: &mut Vec<Diagnostic>) -> Option<usize> {
    let mut resolver = Resolver { text, declared: Map::default(), symbols: Set::default(), diagnostics, errors: 0 };
    let root = resolver.root(&specification.components)?;
    specification.components.iter_mut().for_each(|component| resolver.drop_repeated_ports(component));
    resolver.declare_from(root, &specification.components);
    for (index, component) in specification.components.iter_mut().enumerate() {
        if resolver.declared.contains_key(&index) {
            resolver.check_members(index, component);
        } else if let Some(name) = &component.name {
            let message = format!("{} is not part of the system, so nothing in it is checked", component.title());
            resolver.warn(Code::NotChecked, name.span, message, "declare a SUB of this type");
        }
    }
    Some(root)
}

impl Resolver<'_> {
    fn error(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) {
        self.errors += 1;
        record(self.diagnostics, Diagnostic::error(code, span, message).with_help(help));
    }

    fn warn(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<Help>) {
        record(self.diagnostics, Diagnostic::warning(code, span, message).with_help(help));
    }

    fn misspelt<'b>(&'b self, name: &'b str, span: Span) -> Misspelt<'b> {
        Misspelt { name, text: self.text, span }
    }

    /// Suggestions take time to find.
    fn has_said_enough(&self) -> bool {
        self.errors >= limits::SYNTAX_ERRORS
    }

    fn root(&mut self, components: &[ComponentType]) -> Option<usize> {
        let mut roots = components.iter().enumerate().filter_map(|(index, found)| Some((index, found.root_mark?)));
        let root = roots.next().map(|(index, _)| index);
        for (_, mark) in roots {
            self.error(Code::Duplicate, mark, "two components are marked `system`", "keep the mark on the root alone");
        }
        if root.is_none() {
            let place = components.first().and_then(|first| first.name.as_ref()).map(|name| name.span);
            let help = "mark the root, as in `COMPONENT Door system`";
            self.error(Code::NoModel, place.unwrap_or_default(), "no component is marked `system`", help);
        }
        root
    }

    /// Generated files declare some ports twice over, which can mean only one thing.
    fn drop_repeated_ports(&mut self, component: &mut ComponentType) {
        let mut seen: Map<Rc<str>, (VariableKind, TypeExpression)> = Map::default();
        component.members.retain(|(member, _)| {
            let Member::Variable(kind, name, ty, _) = member else { return true };
            let earlier = seen.insert(name.text.clone(), (*kind, ty.clone()));
            let is_repeated = earlier.is_some_and(|earlier| earlier.0 == *kind && earlier.1.is_written_as(ty));
            if is_repeated {
                self.warn(
                    Code::Duplicate,
                    name.span,
                    format!("`{}` is declared twice, alike", name.text),
                    "remove one of the two",
                );
            }
            !is_repeated
        });
    }

    fn declare<T>(&mut self, names: &mut IndexMap<Rc<str>, T>, name: &Name, meaning: T) {
        if names.insert(name.text.clone(), meaning).is_some() {
            self.error(
                Code::Duplicate,
                name.span,
                format!("`{}` is declared twice", name.text),
                "remove or rename one of the two",
            );
        }
    }

    fn declare_from(&mut self, root: usize, components: &[ComponentType]) {
        let mut types = IndexMap::new();
        for (index, component) in components.iter().enumerate() {
            component.name.iter().for_each(|name| self.declare(&mut types, name, index));
        }
        let mut pending = vec![root];
        while let Some(index) = pending.pop() {
            if self.declared.contains_key(&index) {
                continue;
            }
            let mut own = Declared { title: components[index].title(), is_root: index == root, ..Declared::default() };
            for (member, _) in &components[index].members {
                match member {
                    Member::Variable(kind, name, ty, _) => {
                        self.declare(&mut own.values, name, Referent::Variable(*kind));
                        if let TypeExpression::Enum(values) = ty {
                            self.symbols.extend(values.iter().map(|value| value.text.clone()));
                        }
                    }
                    Member::Define(section, name, _) => self.declare(&mut own.values, name, Referent::Define(*section)),
                    Member::Contract(contract) => self.declare(&mut own.contracts, &contract.name, ()),
                    Member::Sub(instance, ty) => {
                        let found = types.get(&ty.text).copied();
                        if found.is_none() && !self.has_said_enough() {
                            let help = self.misspelt(&ty.text, ty.span).among(types.keys());
                            let help =
                                help.unwrap_or_else(|| format!("add `COMPONENT {}`", shortened(&ty.text)).into());
                            self.error(
                                Code::Undeclared,
                                ty.span,
                                format!("there is no component type `{}`", ty.text),
                                help,
                            );
                        }
                        self.declare(&mut own.subs, instance, found);
                        pending.extend(found);
                    }
                    _ => {}
                }
            }
            self.declared.insert(index, own);
        }
    }

    fn check_members(&mut self, index: usize, component: &mut ComponentType) {
        let Declared { is_root, ref subs, .. } = self.declared[&index];
        let has_premises = is_root || !subs.is_empty();
        let mut connected = Set::default();
        let mut refinements = Map::default();
        for (member, keyword) in &mut component.members {
            if !has_premises && matches!(member, Member::Connection(..) | Member::Constraint(_)) {
                let help = "it is a premise only of this component's own refinement; state it in a CONTRACT instead";
                self.warn(Code::NoEffect, *keyword, "this has no effect, since the component has no SUB", help);
            }
            match member {
                Member::Variable(_, _, TypeExpression::Range(low, high), _) => {
                    [low, high].into_iter().for_each(|end| self.check_names(index, OcraSection::Interface, end));
                }
                Member::Define(section, _, value) => self.check_names(index, *section, value),
                Member::Contract(contract) => {
                    // As in our own language, the top level has nothing to hide from.
                    let section = if is_root { OcraSection::Refinement } else { OcraSection::Interface };
                    let formulas = contract.assumptions.iter_mut().chain(&mut contract.guarantees);
                    formulas.for_each(|formula| self.check_names(index, section, formula));
                }
                Member::Constraint(formula) => self.check_names(index, OcraSection::Refinement, formula),
                Member::Connection(target, value) => {
                    self.check_target(index, target, !connected.insert(target.text.clone()));
                    self.check_names(index, OcraSection::Refinement, value);
                }
                Member::RefinedBy(name, used) => {
                    self.check_contract(index, name);
                    for (instance, contract) in &*used {
                        match self.sub(index, &instance.text, instance.span) {
                            Ok(ty) => ty.into_iter().for_each(|ty| self.check_contract(ty, contract)),
                            Err((message, help)) => self.error(Code::Undeclared, instance.span, message, help),
                        }
                    }
                    if refinements.insert(name.text.clone(), used.clone()).is_some() {
                        let help = "list all that it rests on after one REFINEDBY";
                        self.error(Code::Duplicate, name.span, format!("`{}` is refined twice", name.text), help);
                    }
                }
                Member::Variable(..) | Member::Sub(..) => {}
            }
        }
        for (member, _) in &mut component.members {
            if let Member::Contract(contract) = member {
                contract.using = refinements.remove(&contract.name.text);
                contract.is_trusted = contract.using.is_none();
            }
        }
    }

    fn check_contract(&mut self, index: usize, name: &Name) {
        let Declared { title, contracts, .. } = &self.declared[&index];
        if !contracts.contains_key(&name.text) && !self.has_said_enough() {
            let help = self
                .misspelt(&name.text, name.span)
                .among(contracts.keys())
                .unwrap_or("declare it in that INTERFACE".into());
            self.error(Code::Undeclared, name.span, format!("{title} has no contract `{}`", name.text), help);
        }
    }

    /// A connection holds whatever its target, so an odd one is only warned of.
    fn check_target(&mut self, index: usize, target: &Name, is_repeated: bool) {
        let is_own = !target.text.contains('.');
        let (message, help) = match self.look_up(index, OcraSection::Refinement, &target.text, target.span) {
            Err((message, help)) => return self.error(Code::Undeclared, target.span, message, help),
            Ok(Some(Referent::Define(_))) => {
                let message = format!("`{}` is a DEFINE, and has its value already", target.text);
                return self.error(Code::Wiring, target.span, message, "connect a port");
            }
            Ok(Some(Referent::Variable(kind))) if (kind == VariableKind::Output) != is_own => (
                format!("`{}` gets its value from {}", target.text, if is_own { "outside" } else { "its SUB" }),
                "this is read as a constraint that both sides are equal; are they the wrong way round?",
            ),
            _ if is_repeated => (
                format!("`{}` is connected twice", target.text),
                "both connections hold, so their values are forced to be equal",
            ),
            _ => return,
        };
        self.warn(Code::Wiring, target.span, message, help);
    }

    fn check_names(&mut self, index: usize, section: OcraSection, expression: &mut Expression) {
        for (item, span) in &mut expression.items {
            let Item::Name(name) = item else { continue };
            let is_declared = self.declared[&index].values.contains_key(name);
            if !is_declared && self.symbols.contains(name) {
                *item = Item::Symbol(name.clone());
            } else if !is_declared && matches!(&**name, "True" | "False") {
                *item = Item::Bool(&**name == "True");
            } else if !self.has_said_enough()
                && let Err((message, help)) = self.look_up(index, section, name, *span)
            {
                self.error(Code::Undeclared, *span, message, help);
            }
        }
    }

    /// The type of an instance, or a message and its help.
    fn sub(&self, index: usize, instance: &str, span: Span) -> Result<Option<usize>, (String, Help)> {
        let Declared { title, subs, .. } = &self.declared[&index];
        subs.get(instance).copied().ok_or_else(|| {
            let help = self.misspelt(instance, span).among(subs.keys().filter(|_| !self.has_said_enough()).take(1000));
            (format!("{title} has no SUB `{instance}`"), help.unwrap_or("declare it in the REFINEMENT".into()))
        })
    }

    /// What a path means in a section, or a message and its help. `None` if an earlier error hides it.
    fn look_up(
        &self,
        index: usize,
        section: OcraSection,
        path: &str,
        span: Span,
    ) -> Result<Option<Referent>, (String, Help)> {
        let hidden = |owner: &str| {
            let help = "an INTERFACE names only its own ports: add an OUTPUT, and give it this value by a CONNECTION";
            (format!("`{path}` is hidden in the REFINEMENT of {owner}"), help.into())
        };
        let (owner, name, section) = match path.split_once('.') {
            None => (&self.declared[&index], path, section),
            Some((instance, name)) => {
                let Some(ty) = self.sub(index, instance, span)? else { return Ok(None) };
                if section == OcraSection::Interface {
                    return Err(hidden(&self.declared[&index].title));
                }
                (&self.declared[&ty], name, OcraSection::Interface)
            }
        };
        match owner.values.get(name) {
            Some(Referent::Define(OcraSection::Refinement)) if section == OcraSection::Interface => {
                Err(hidden(&owner.title))
            }
            Some(&value) => Ok(Some(value)),
            None if name.split_once('.').is_some_and(|(inner, _)| owner.subs.contains_key(inner)) => {
                Err(hidden(&owner.title))
            }
            None => Err((format!("{} has no port or value `{name}`", owner.title), self.advice_on(owner, name, span))),
        }
    }

    fn advice_on(&self, owner: &Declared, name: &str, span: Span) -> Help {
        if self.has_said_enough() {
            return "check its spelling".into();
        }
        if name.split_once('-').is_some_and(|(first, _)| owner.values.contains_key(first)) {
            return format!("a name may hold `-`; to subtract, write `{}`", name.replace('-', " - ")).into();
        }
        if owner.subs.contains_key(name) {
            return format!("`{name}` is a SUB: name one of its ports, as in `{name}.output`").into();
        }
        self.misspelt(name, span).among(owner.values.keys().chain(&self.symbols)).unwrap_or_else(|| {
            format!("declare it, as in `INPUT PORT {}: boolean;`, or list it in an enumeration", shortened(name)).into()
        })
    }
}
