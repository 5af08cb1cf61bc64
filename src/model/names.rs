//! What each name stands for in each block, and the types that declarations give.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::PromiseId;
use super::copies::Renaming;
use super::expression::Expansion;
use super::reader::Reader;
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Type, Unbounded, VarId};
use crate::syntax::ast::{self, Declaration, Expression, Name, Symbol, VariableKind};
use crate::syntax::printer::Printer;
use crate::syntax::{Span, closest, did_you_mean, limits};

pub struct Scope<'a> {
    pub body: usize,
    pub renaming: Rc<Renaming>,
    pub names: IndexMap<Rc<str>, (Entity<'a>, Span), FxBuildHasher>,
    pub components: Map<Rc<str>, BlockId>,
    /// `None` for one with an error.
    pub promises: Map<Rc<str>, Option<PromiseId>>,
    /// The wires that one of its components outputs.
    pub written: Set<Rc<str>>,
    /// A component could not be read, so a wire that seems to be missing may not be.
    pub is_incomplete: bool,
    types: Map<Rc<str>, Option<Type>>,
    /// Which block around this one declares a name, if any does.
    homes: Map<Rc<str>, Option<BlockId>>,
}

#[derive(Clone, Copy)]
pub enum Entity<'a> {
    Type(&'a ast::Type),
    Const(&'a Expression),
    Define(&'a Expression),
    /// Its type and its variable are `None` until their pass has run, and after an error.
    Declared {
        kind: VariableKind,
        ty: Option<Type>,
        variable: Option<VarId>,
    },
    /// A wire between the block's components that the block does not declare.
    Wire(Option<VarId>),
}

impl Scope<'_> {
    pub fn new(body: usize, renaming: Rc<Renaming>) -> Self {
        let (names, components, promises, written, types, homes) = Default::default();
        Self { body, renaming, names, components, promises, written, is_incomplete: false, types, homes }
    }
}

impl Entity<'_> {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type(_) => "type",
            Self::Const(_) => "const",
            Self::Define(_) => "define",
            Self::Declared { kind: VariableKind::Input, .. } => "input",
            Self::Declared { kind: VariableKind::Output, .. } => "output",
            Self::Declared { kind: VariableKind::Var, .. } => "var",
            Self::Declared { kind: VariableKind::Param, .. } => "param",
            Self::Wire(_) => "wire",
        }
    }

    /// Signals belong to their own block. Everything else is seen from the blocks inside too.
    pub fn is_signal(self) -> bool {
        matches!(self, Self::Wire(_)) || matches!(self, Self::Declared { kind, .. } if kind != VariableKind::Param)
    }
}

impl<'a> Reader<'a> {
    pub fn declare_names(&mut self, block: BlockId) {
        for (declaration, _) in self.body(block) {
            match declaration {
                Declaration::Type(name, ty) => self.declare(block, name, Entity::Type(ty)),
                Declaration::Const(name, value) => self.declare(block, name, Entity::Const(value)),
                Declaration::Define(name, value) => self.declare(block, name, Entity::Define(value)),
                Declaration::Variables(kind, names, _) => {
                    for name in names {
                        self.declare(block, name, Entity::Declared { kind: *kind, ty: None, variable: None });
                    }
                }
                _ => {}
            }
        }
    }

    fn declare(&mut self, block: BlockId, name: &Name, entity: Entity<'a>) {
        self.grow(1, name.span);
        if self.has_given_up() {
            return;
        }
        let text = self.renamed(block, &name.text, name.span);
        let scope = &mut self.scopes[block.0];
        let (earlier, span) = *scope.names.entry(text.clone()).or_insert((entity, name.span));
        if span != name.span {
            let message = format!("`{text}` is declared twice: as `{}` and as `{}`", earlier.noun(), entity.noun());
            let span = if text == name.text { name.span } else { self.blocks[block.0].span };
            self.error(span, message, "remove or rename one of the two");
        }
    }

    /// A name as it reads in a block that may be a copy.
    pub fn renamed(&mut self, block: BlockId, written: &Rc<str>, span: Span) -> Rc<str> {
        let name = self.scopes[block.0].renaming.apply(written);
        self.weigh(if name.len() > written.len() { &name } else { written }, span);
        name
    }

    /// [`Self::look_up`], with the walk through the blocks around made once for each name.
    pub fn resolve(&mut self, block: BlockId, name: &Rc<str>, span: Span) -> Option<(BlockId, Entity<'a>)> {
        let scope = &self.scopes[block.0];
        if let Some(&(entity, _)) = scope.names.get(name) {
            return Some((block, entity));
        }
        let home = scope.homes.get(name).copied().unwrap_or_else(|| {
            self.grow(self.outward(block).count() * (1 + name.len() / 32) / 8, span);
            let home = self.look_up(block, name).map(|(home, _)| home);
            self.scopes[block.0].homes.insert(name.clone(), home);
            home
        })?;
        Some((home, self.scopes[home.0].names[name].0))
    }

    /// What a name, already renamed, means in a block, and the block that declares it.
    pub fn look_up(&self, block: BlockId, name: &str) -> Option<(BlockId, Entity<'a>)> {
        self.outward(block).find_map(|outer| {
            let (entity, _) = *self.scopes[outer.0].names.get(name)?;
            (outer == block || !entity.is_signal()).then_some((outer, entity))
        })
    }

    pub fn suggestion(&self, block: BlockId, name: &str, fits: impl Fn(Entity) -> bool) -> Option<String> {
        let visible = self.outward(block).flat_map(|outer| {
            let names = self.scopes[outer.0].names.iter();
            names.filter(move |(_, (entity, _))| outer == block || !entity.is_signal())
        });
        did_you_mean(name, visible.filter(|(_, (entity, _))| fits(*entity)).map(|(name, _)| name))
    }

    /// Whether a declaration with a syntax error may have been meant to declare this name.
    pub fn is_unread(&self, name: &str) -> bool {
        self.file.unread.contains(name)
    }

    pub fn resolve_types(&mut self, block: BlockId) {
        let renaming = self.scopes[block.0].renaming.clone();
        for (declaration, _) in self.body(block) {
            match declaration {
                _ if self.has_given_up() => return,
                Declaration::Type(name, written) => {
                    let resolved = self.resolve_type(block, written);
                    self.scopes[block.0].types.insert(renaming.apply(&name.text), resolved);
                }
                Declaration::Variables(_, names, written) => {
                    let resolved = self.resolve_type(block, written);
                    for name in names {
                        if let (Entity::Declared { ty, .. }, _) =
                            &mut self.scopes[block.0].names[&renaming.apply(&name.text)]
                        {
                            *ty = ty.or(resolved);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn resolve_type(&mut self, mut block: BlockId, mut written: &'a ast::Type) -> Option<Type> {
        let mut aliases = Set::default();
        let resolved = loop {
            let name = match written {
                ast::Type::Bool => break Some(Type::Bool),
                ast::Type::Range(low, high) => break self.range(block, low, high),
                ast::Type::Enum(symbols) => break Some(self.enumeration(block, symbols)),
                ast::Type::Named(name) => Name { text: self.renamed(block, &name.text, name.span), span: name.span },
            };
            let Some((home, Entity::Type(definition))) = self.resolve(block, &name.text, name.span) else {
                break self.undeclared_type(block, &name);
            };
            if let Some(&known) = self.scopes[home.0].types.get(&name.text) {
                break known;
            }
            if !aliases.insert((home, name.text.clone())) {
                let message = format!("the type `{}` is defined by itself", name.text);
                self.error(name.span, message, "define it as a range such as `0..3`, or an enumeration");
                break None;
            }
            (block, written) = (home, definition);
        };
        for (home, name) in aliases {
            self.scopes[home.0].types.insert(name, resolved);
        }
        resolved
    }

    /// The unbounded types are there only where the model has no type of that name.
    fn undeclared_type(&mut self, block: BlockId, name: &Name) -> Option<Type> {
        match &*name.text {
            _ if self.has_said_enough() || self.is_unread(&name.text) => return None,
            "int" | "integer" => return Some(Type::Unbounded(Unbounded::Int)),
            "real" => return Some(Type::Unbounded(Unbounded::Real)),
            _ => {}
        }
        let built_in = closest(&name.text, ["bool", "boolean", "int", "integer", "real"]);
        let built_in =
            built_in.map(|near| format!("did you mean `{}`?", if near == "boolean" { "bool" } else { near }));
        let help = self.suggestion(block, &name.text, |entity| matches!(entity, Entity::Type(_))).or(built_in);
        let help = help.unwrap_or("a type is `bool`, a range such as `0..3`, `{idle, busy}`, `int` or `real`".into());
        self.error(name.span, format!("there is no type `{}`", name.text), help);
        None
    }

    fn range(&mut self, block: BlockId, low: &'a Expression, high: &'a Expression) -> Option<Type> {
        let span = low.span.to(high.span);
        let (low, high) = (self.constant(block, low), self.constant(block, high));
        let (low, high) = (low?, high?);
        if low.abs().max(high.abs()) > limits::RANGE_END {
            self.error(span, "this range is past the limit of ±2^31", "a range stays within -2147483648..2147483648");
        } else if low > high {
            self.error(span, format!("the range {low}..{high} is empty"), "put the smaller end first");
        } else {
            return Some(Type::Range(low, high));
        }
        None
    }

    /// The names of each body as it is written, for completion and hover.
    pub fn symbols(&self) -> Vec<Symbol> {
        let printer = Printer::new(&self.store);
        let typed = |noun, ty: Option<Type>| match ty {
            Some(ty) => format!("{noun}: {}", printer.type_text(ty)),
            None => String::from(noun),
        };
        let (mut symbols, mut described) = (Vec::new(), Set::default());
        for (index, scope) in self.scopes.iter().enumerate() {
            if !scope.renaming.is_empty() || !described.insert(scope.body) {
                continue;
            }
            let mut add = |name: &str, description| {
                symbols.push(Symbol { name: name.into(), description, scope: self.file.extents[scope.body] });
            };
            for (name, &(entity, _)) in &scope.names {
                let ty = match entity {
                    Entity::Type(_) => scope.types.get(name).copied().flatten(),
                    Entity::Declared { ty, .. } => ty,
                    Entity::Wire(variable) => variable.map(|variable| self.store[variable].ty),
                    Entity::Const(_) | Entity::Define(_) => None,
                };
                let meaning = self.expansions.get(&Expansion::of_const(BlockId(index), name.clone()));
                let value = meaning.copied().flatten().and_then(|meaning| meaning.constant);
                add(name, value.map_or_else(|| typed(entity.noun(), ty), |value| format!("const = {value}")));
            }
            for component in &self.blocks[index].components {
                add(&self.blocks[component.0].name, "component".into());
            }
        }
        symbols.extend(self.enumerations.symbols().map(|(code, of)| Symbol {
            name: self.store.symbol_name(code).into(),
            description: typed("value", Some(Type::Enum(of))),
            scope: self.file.extents[0],
        }));
        symbols
    }
}
