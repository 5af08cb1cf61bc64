//! The names of a text, each with a description, for the editor to complete and explain.

use super::meaning::Expansion;
use super::reader::Reader;
use super::scope::Entity;
use crate::collections::Set;
use crate::logic::{BlockId, Type};
use crate::syntax::ast::Symbol;
use crate::syntax::printer::Printer;

impl Reader<'_> {
    /// The names of each body as it is written. Copies add none.
    pub fn symbols(&self) -> Vec<Symbol> {
        let printer = Printer::new(&self.store);
        let typed = |noun, ty: Option<Type>| match ty {
            Some(ty) => format!("{noun}: {}", printer.type_text(ty)),
            None => String::from(noun),
        };
        let mut symbols = Vec::new();
        let mut described = Set::default();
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
                    Entity::Const(_) | Entity::Index(_) | Entity::Define(_) => None,
                };
                let meaning = self.definitions.expansions.get(&Expansion::of_const(BlockId(index), name.clone()));
                let value = meaning.copied().flatten().and_then(|meaning| self.store.literal(meaning.term?));
                add(name, value.map_or_else(|| typed(entity.noun(), ty), |value| format!("const = {value}")));
            }
            for component in &self.model.blocks[index].components {
                add(&self.model.blocks[component.0].name, "component".into());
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
